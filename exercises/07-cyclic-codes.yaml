title: CRCs and cyclic codes
seed: change this text
exercises:
  - id: crc
    code: {family: crc, g: {one_of: [x^4 + x + 1, x^4 + x^3 + 1, x^4 + x^2 + x + 1]}, k: 8}
    message: random
    received: {errors: 2}
    ask: [check_bits, syndrome]

  - id: factors
    n: {one_of: [6, 9, 10, 12, 14]}
    ask:
      - {kind: factor, polynomial: {degree: 6}, points: 2}
      - cyclic_code_count

  - id: seven
    code: {family: cyclic, n: 7, g: {one_of: [1 + x + x^3, 1 + x^2 + x^3]}}
    message: random
    received: {errors: 1, anywhere: yes}
    ask: [check_polynomial, encode, syndrome, corrected_word]

  - id: product
    code:
      family: cyclic
      n: 15
      g: {one_of: [(1 + x)(1 + x + x^4), (1 + x)(1 + x^3 + x^4), (1 + x + x^2)(1 + x + x^4)]}
      encoding: multiply
    received: {errors: 0}
    ask:
      - dimension
      - {kind: decoded_message, text: This word arrived without errors. Find its message.}
