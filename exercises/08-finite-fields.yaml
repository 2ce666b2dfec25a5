title: Finite fields
seed: change this text
exercises:
  - id: prime
    q: {one_of: [11, 13, 17]}
    expression: {operations: 3}
    element: random
    ask: [field_value, element_order]

  - id: moduli
    polynomial:
      one_of: [x^4 + x^3 + x^2 + x + 1, x^4 + x^2 + 1, x^5 + x + 1, x^5 + x^2 + 1, x^5 + x^4 + 1]
    ask: [is_irreducible, is_primitive]

  - id: sixteen
    q: 16
    modulus: {one_of: [x^4 + x + 1, x^4 + x^3 + 1]}
    element: random
    ask:
      - {kind: field_table, points: 3}
      - {kind: field_value, id: sum, expression: {operations: 1}}
      - {kind: field_value, id: quotient, expression: {operations: 3}}
      - element_order
      - {kind: minimal_polynomial, points: 2}

  - id: cosets
    n: {one_of: [9, 15, 17, 21]}
    ask: [{kind: cyclotomic_cosets, points: 2}, cyclic_code_count]
