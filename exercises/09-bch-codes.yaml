title: BCH codes
seed: change this text
exercises:
  - id: design
    code:
      family: bch
      n: 15
      designed_distance: {one_of: [5, 7]}
      modulus: {one_of: [x^4 + x + 1, x^4 + x^3 + 1]}
    message: random
    ask: [{kind: generator_polynomial, points: 2}, {kind: encode, points: 2}]

  - id: decode
    text: The word below has two errors.
    code: {family: bch, n: 15, designed_distance: 5, first_root: 1}
    received: {errors: 2}
    ask: [{kind: syndrome, points: 2}, {kind: error_locator, points: 2}, error_position, corrected_word]

  - id: bound
    ask:
      - kind: manual
        id: even
        points: 2
        text: Show that $S_{2j} = S_j^2$ for every received word of a binary BCH code.
        rubric: One point for squaring term by term, and one for the coefficients being 0 or 1.
        solution: >
          In characteristic 2, the square of a sum is the sum of the squares, and each coefficient
          of $y$ is its own square. So $y(x)^2 = y(x^2)$. Now put $x = a^j$.
