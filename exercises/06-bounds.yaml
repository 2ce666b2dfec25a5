title: Bounds, weights and new codes from old
seed: change this text
exercises:
  - id: bounds
    n: {one_of: [9, 10, 11, 12, 13]}
    d: {one_of: [3, 5]}
    ask:
      - {kind: bound, id: singleton, name: singleton}
      - {kind: bound, id: hamming, name: hamming}
      - {kind: bound, id: gilbert, name: gilbert_varshamov}

  - id: weights
    code: {family: random, n: 7, k: 3, d: {one_of: [2, 3]}, matrix: G}
    ask:
      - {kind: weight_distribution, points: 2}
      - {kind: probability, event: undetected, p: 0.1}
      - {kind: minimum_distance, id: extended, derive: extended}
      - {kind: generator_matrix, id: dual, derive: dual, points: 2}

  - id: reed_muller
    code: {family: reed_muller, r: 1, m: 3}
    message: random
    received: {errors: 1}
    ask: [encode, message_polynomial]

  - id: design
    ask: [{kind: design, n: {one_of: [9, 10]}, k: 4, d: 4, points: 3}]
