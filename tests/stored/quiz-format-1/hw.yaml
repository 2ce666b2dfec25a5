seed: stored
exercises:
  - {id: x, code: {family: hamming, r: 4}, received: {errors: 1}, ask: [syndrome, corrected_word]}
  - {id: y, code: {G: [111]}, ask: [{kind: program, function: encode}]}
