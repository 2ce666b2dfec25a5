student: in-a-hurry
canonical:
  encode: [1, 0, 1, 0, 1, 0, 1]
  syndrome: [1, 1, 2]
  error_pattern:
  corrected_word: 1010101
  decoded_message: 1010101
scattered:
  check_positions: [0, 2, 4]
cosets:
  codewords: [00000, 01101, 10011, 11110]
  count: eight
