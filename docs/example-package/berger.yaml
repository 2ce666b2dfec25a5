title: Berger codes
exercises:
  - id: berger
    code: {family: berger, k: 5}
    message: 10010
    received: 10000011
    ask:
      - {kind: encode, expect: 10010011}
      - is_codeword
      - kind: answer
        id: direction
        text: One bit of \VAR{received} changed in the message. Which way?
        type: direction
        answer: 1 to 0
