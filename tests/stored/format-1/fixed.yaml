exercises:
  - id: x
    code: {H: [01100, 10010, 11001]}
    received: 01111
    ask: [syndrome, error_position, codewords, generator_matrix, syndrome_table, standard_array, rate, is_linear]
