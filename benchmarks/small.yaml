exercises:
  - id: hamming
    code: {H: [0111100, 1011010, 1101001]}
    message: 1011
    received: 1000101
    ask: [encode, syndrome, error_pattern, corrected_word, decoded_message, minimum_distance]
