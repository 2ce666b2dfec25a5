title: Linear codes and their matrices
seed: change this text
exercises:
  - id: span
    code: {family: random, n: 7, k: 3, d: {one_of: [2, 3, 4]}, matrix: G, form: any}
    message: random
    ask:
      - encode
      - {kind: codewords, points: 2}
      - minimum_distance
      - {kind: standard_generator, points: 2}
      - {kind: parity_check_matrix, points: 2}

  - id: checks
    code: {family: random, n: {one_of: [7, 8]}, k: 4, d: 3}
    message: random
    received: {errors: {one_of: [0, 1]}}
    ask: [rate, encode, is_codeword]

  - id: ternary
    text: Over GF(3), the signs matter.
    code: {family: random, q: 3, n: 5, k: 2, d: 3, matrix: G}
    message: random
    ask: [encode, {kind: standard_parity_check, points: 2}]
