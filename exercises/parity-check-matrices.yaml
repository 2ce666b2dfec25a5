# The matrices and words are those of section 8.3 of T. W. Judson,
# "Abstract Algebra: Theory and Applications". The wording is ours.
title: Parity-check and generator matrices
conventions:
  generator: columns
exercises:
  - id: canonical
    text: We work over $\mathbb{Z}_2$. The code is the null space of $H$.
    code:
      H: [011100, 110010, 101001]
    message: [001, 110]
    ask:
      - is_canonical
      - parity_equations
      - {kind: standard_generator, points: 2}
      - encode
      - {kind: codewords, points: 2}
      - minimum_distance

  - id: detecting
    code:
      H: [11100, 10010, 11001]
    received: 01000
    ask: [syndrome, is_codeword, detects_single]

  - id: zero_column
    text: This matrix differs from the last in a single entry.
    code:
      H: [11100, 10000, 11001]
    ask:
      - detects_single
      - kind: manual
        id: why
        points: 2
        text: Explain how the columns of a matrix show whether its code detects every single error.
        rubric: One point for "no zero column"; one for saying that the syndrome of a single error is a column.
        solution: >
          An error in position $i$ alone has the syndrome $He_i$, which is column $i$.
          It is noticed unless that column is zero.

  - id: correcting
    code:
      H: [1110, 1001, 1100]
    ask: [corrects_single, is_canonical, codewords]

  - id: counting
    ask:
      - {kind: max_message_bits, r: 3}
      - {kind: check_bits_needed, k: 20}
