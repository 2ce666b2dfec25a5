# One exercise for each way of drawing. variants.json has what they drew.
seed: pinned
exercises:
  - {id: greedy, code: {family: random, n: 9, k: 4, d: 3}, message: {count: 2}, received: {errors: 1, count: 3}, ask: [length]}
  - {id: free, code: {family: random, n: 7, k: 3, form: scattered}, received: random, ask: [length]}
  - {id: sampled, code: {family: random, n: 20, k: 8, d: 4, form: any, matrix: G}, message: random, received: {errors: 3, from: message}, ask: [length]}
  - {id: lexicode, code: {family: random, n: 23, k: 12, d: 7}, received: {errors: 2}, ask: [length]}
  - {id: bch, code: {family: random, n: 30, k: 20, d: 5}, ask: [length]}
  - {id: simplex, code: {family: random, n: 30, k: 4, d: 16}, ask: [length]}
  - {id: mds, code: {family: random, q: 8, n: 9, k: 4, d: 6}, message: random, received: {flip: [2, 3]}, ask: [length]}
  - {id: ternary, code: {family: random, q: 3, n: 12, k: 6, d: 6}, received: {errors: 2}, ask: [length]}
  - {id: shuffled, code: {family: hamming, r: 3, shuffle: true}, received: {errors: 1}, ask: [length]}
  - {id: shared, code: {family: hamming, r: 3, parity: odd}, received: {errors: 1, anywhere: yes}, ask: [length]}
  - {id: listed, code: {words: [011010, 011100, 110111, 110000]}, received: {errors: 1}, ask: [length]}
  - {id: options, code: {family: crc, g: {one_of: [1011, 1101, 10011]}, k: 9}, message: random, ask: [length]}
  - {id: erased, code: {family: hamming, r: 3}, received: {erasures: 3}, ask: [length]}
  - {id: words, word: {length: 9}, pair: {length: 5}, ask: [weight, distance]}
