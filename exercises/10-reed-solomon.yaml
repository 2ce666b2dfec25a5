title: Reed-Solomon codes
seed: change this text
exercises:
  - id: values
    text: A polynomial of low degree is fixed by a few of its values, so the others are spare.
    code: {family: reed_solomon, q: 7, k: 3, points: [0, 1, 2, 3, 4, 5]}
    message: random
    ask: [encode, {kind: fill_erasures, received: {erasures: 3}, points: 2}]

  - id: welch
    text: One symbol is wrong. Use the method of Berlekamp and Welch.
    code: {family: reed_solomon, q: {one_of: [7, 11]}, k: 2, points: [1, 2, 3, 4]}
    received: {errors: 1}
    ask: [{kind: error_locator, points: 2}, message_polynomial]

  - id: roots
    code: {family: reed_solomon, q: 8, n: 7, k: 3, first_root: {one_of: [0, 1]}}
    received: {errors: 2}
    ask:
      - {kind: generator_polynomial, points: 2}
      - {kind: syndrome, points: 2}
      - {kind: error_locator, points: 2}
      - {kind: error_pattern, points: 2}

  - id: bytes
    code: {family: reed_solomon, q: 256, n: 255, k: {one_of: [223, 231, 239, 245]}}
    hide: [code]
    text: A Reed-Solomon code turns \VAR{k} bytes into \VAR{n}.
    ask:
      - {kind: errors_corrected, text: 'How many wrong bytes can it always correct?'}
      - kind: answer
        id: burst
        text: How many bits long may a burst be, if it is to be corrected wherever it starts?
        type: number
        answer: \VAR{8 * (errors_corrected - 1) + 1}
        solution: >
          It may touch \VAR{errors_corrected} bytes. At worst it starts with the last bit of one,
          and can then fill \VAR{errors_corrected - 1} more.
