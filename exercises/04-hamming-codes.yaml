title: Hamming codes
seed: change this text
exercises:
  - id: own
    text: The columns of this matrix are all the non-zero words of length 3, in an order of your own.
    code: {family: hamming, r: 3, shuffle: true}
    message: random
    received: {errors: 1}
    ask: [encode, syndrome, error_position, decoded_message]

  - id: positional
    text: In Hamming's own layout, the syndrome spells out the position of the error.
    code: {family: hamming, r: 4, layout: positional}
    message: random
    received: {errors: 1}
    ask: [encode, syndrome, corrected_word]

  - id: extended
    text: One more parity bit tells a double error from a single one.
    conventions: {decoding: bounded}
    code: {family: hamming, r: 3, extended: last}
    ask:
      - {kind: corrected_word, id: first, received: {errors: {one_of: [1, 2]}, anywhere: yes}}
      - {kind: corrected_word, id: second, received: {errors: {one_of: [1, 2]}, anywhere: yes}}

  - id: sizes
    ask:
      - {kind: check_bits_needed, k: {one_of: [10, 16, 26, 27, 32, 57, 64, 100]}}
      - {kind: max_message_bits, r: {one_of: [5, 6, 7, 8]}}
