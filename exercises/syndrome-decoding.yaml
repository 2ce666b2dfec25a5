# The Hamming matrices and their words are those of A. S. Menon's lecture notes on syndrome
# decoding. The code of length 5 is from section 8.4 of T. W. Judson,
# "Abstract Algebra: Theory and Applications". The wording is ours.
title: Syndrome decoding
marking:
  feedback: solutions
exercises:
  - id: canonical
    text: Here $H$ has the canonical form $(A \mid I_3)$.
    code:
      H: [0111100, 1011010, 1101001]
    message: 1010
    received: 1000101
    ask: [encode, syndrome, error_pattern, corrected_word, decoded_message]

  - id: scattered
    text: The unit columns of $H$ need not stand together.
    code:
      H: [0111001, 1101010, 0001111]
    message: 1101
    ask: [check_positions, encode]

  - id: positional
    text: Each column of this matrix is its own position, written in binary.
    code:
      H: [0001111, 0110011, 1010101]
    received: 1001010
    ask:
      - syndrome
      - error_position
      - decoded_message
      - canonical_form

  - id: cosets
    code:
      H: [01100, 10010, 11001]
    ask:
      - codewords
      - kind: answer
        id: count
        text: Into how many cosets does the code split $\mathbb{Z}_2^\VAR{length}$?
        type: number
        answer: \VAR{q ** (length - dimension)}
        solution: There are $2^\VAR{length}$ words, and each coset has \VAR{size} of them.
      - {kind: coset, received: 11001}
      - {kind: error_pattern, id: leader, received: 11001, text: Give a leader of that coset.}
      - {kind: syndrome_table, points: 2}
      - {kind: corrected_word, received: 01111}
