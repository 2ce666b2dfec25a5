seed: stored
exercises:
  - id: own
    code: {family: random, n: 7, k: 4, d: 3}
    received: {errors: 1, count: 2}
    ask: [syndrome, {kind: encode, message: random}]
  - id: crc
    code: {family: crc, g: 1011, k: 5}
    message: random
    ask: [check_bits]
  - id: listed
    code: {words: [0111, 1000, 1011], shuffle: true}
    ask: [minimum_distance, {kind: answer, text: Pick one., options: [one, two], answer: two}]
