title: Parity bits and check digits
seed: change this text
exercises:
  - id: even
    code: {family: parity, n: 8}
    message: random
    received: {errors: {one_of: [1, 2]}, anywhere: yes}
    ask:
      - encode
      - {kind: is_codeword, text: 'Does this word pass the check?'}
      - kind: manual
        id: why
        points: 2
        text: Exactly which patterns of errors does one parity bit fail to notice, and why?
        rubric: One point for "an even number of errors", and one for the reason.
        solution: >
          Each error changes the parity of the number of ones. So an even number of errors
          restores it, and an odd number never does.

  - id: repeat
    text: Sending a bit several times lets the receiver take a vote.
    code: {family: repetition, n: {one_of: [5, 7, 9]}}
    received: {errors: 2}
    ask: [decoded_message, errors_corrected, rate]

  - id: grid
    text: With a check on every row and every column, a single error shows where they cross.
    code: {family: rectangular, rows: 3, columns: 3}
    message: random
    received: {errors: 1}
    ask: [encode, error_position]

  - id: isbn
    code: {family: isbn10}
    ask:
      - {kind: check_bits, id: digit, message: random, text: Find the check digit of this book number.}
      - {kind: fill_erasures, id: smudge, received: {erasures: 1}}

  - id: internet
    code: {family: checksum, bits: 4, k: 12}
    message: random
    ask: [{kind: check_bits, id: checksum, text: Find the checksum of this message.}]
