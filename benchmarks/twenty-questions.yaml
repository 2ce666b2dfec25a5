title: Twenty questions
seed: a benchmark needs no secret
marking: {feedback: solutions}
exercises:
  - id: random
    code: {family: random, n: 8, k: 4, d: 3}
    message: {count: 2}
    received: {errors: 1, count: 2}
    ask: [standard_generator, encode, syndrome, error_pattern, corrected_word, decoded_message]
  - id: hamming
    code: {family: hamming, r: 3, shuffle: true}
    received: {errors: 1}
    ask: [check_positions, syndrome, error_position]
  - id: small
    code: {family: random, n: 6, k: 3, d: 3, matrix: G, form: any}
    ask: [codewords, minimum_distance, parity_check_matrix, rate]
  - id: crc
    code: {family: crc, g: x^4 + x + 1, k: 10}
    message: random
    received: {errors: 2}
    ask: [check_bits, is_codeword]
