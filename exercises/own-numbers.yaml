# Every student gets their own numbers. Change the seed, and keep it secret.
title: Encoding and decoding
seed: change this text
text: Give words as strings of bits. You may add working before an answer, or a remark after it.
exercises:
  - id: code
    code: {family: random, n: 8, k: 4, d: 3}
    message: random
    received: {errors: 1, count: 2}
    ask: [standard_generator, encode, syndrome, corrected_word, decoded_message]

  - id: hamming
    text: This Hamming code has its positions in an order of your own.
    code: {family: hamming, r: 3, shuffle: true}
    received: {errors: 1}
    ask: [check_positions, syndrome, error_position]

  - id: small
    code: {family: random, n: 6, k: 2, d: {one_of: [2, 3, 4]}, matrix: G, form: any}
    ask: [codewords, minimum_distance, {kind: parity_check_matrix, points: 2}]

  - id: crc
    code: {family: crc, g: {one_of: [x^3 + x + 1, x^3 + x^2 + 1]}, k: 6}
    message: random
    ask:
      - check_bits
      - kind: manual
        id: single
        points: 2
        text: Explain why a generator with two or more terms detects every single error.
        rubric: One point for writing the error as $x^i$, and one for why $g$ cannot divide it.
        solution: The error is $x^i$, whose only divisors are powers of $x$, and $g$ is not one.
