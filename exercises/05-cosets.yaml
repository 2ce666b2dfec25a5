title: Cosets and decoding tables
seed: change this text
exercises:
  - id: array
    code: {family: random, n: 5, k: 2, d: 3, form: scattered}
    received: {errors: 1}
    ask: [codewords, coset, {kind: standard_array, points: 3}, corrected_word]

  - id: table
    text: A table of syndromes does the work of the whole array.
    code: {family: random, n: 6, k: 3, d: 3, form: scattered}
    received: {errors: 1}
    ask:
      - {kind: syndrome_table, points: 3}
      - syndrome
      - decoded_message
      - {kind: probability, event: decoded, p: {one_of: [0.05, 0.1, 0.2]}}

  - id: proof
    ask:
      - kind: manual
        id: syndromes
        points: 2
        text: Prove that two words have the same syndrome exactly when they lie in the same coset.
        rubric: One point for using linearity, and one for covering both directions.
        solution: >
          $Hu^T = Hv^T$ holds exactly when $H(u - v)^T = 0$. That says that $u - v$ is a codeword,
          which is what it means to share a coset.
