seed: pinned
exercises:
  - id: bch
    code: {family: bch, n: 15, designed_distance: 5}
    message: random
    received: {errors: 2}
    ask: [encode, syndrome]
  - id: rs
    code: {family: reed_solomon, q: 8, n: 7, k: 3}
    received: {errors: 2}
    ask: [syndrome]
  - id: points
    code: {family: reed_solomon, q: 7, k: 3, points: [0, 1, 2, 3, 4, 5, 6]}
    received: {errors: 2}
    ask: [corrected_word]
  - id: hard
    code: {family: convolutional, generators: [111, 101], k: 5}
    received: {errors: 2}
    ask: [decoded_message]
  - id: soft
    code: {family: convolutional, generators: [111, 101], k: 4}
    soft: {errors: 3, count: 2}
    levels: [1, -1]
    ask: [decoded_message]
  - id: field
    q: 16
    expression: {operations: 3}
    element: random
    polynomial: {degree: 3}
    ask: [field_value, element_order, is_irreducible]
  - id: prime
    q: 13
    expression: {operations: 4}
    ask: [field_value]
