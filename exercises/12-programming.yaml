title: Encoders and decoders in Python
seed: change this text
text: Fill in the functions in `solution.py`, and hand that file in. A notebook will do as well.
exercises:
  - id: hamming
    text: The columns of this Hamming code's matrix are in an order of your own.
    code: {family: hamming, r: 4, shuffle: true}
    ask:
      - {kind: program, id: encode, function: encode, points: 2}
      - {kind: program, id: syndrome, function: syndrome, points: 2}
      - {kind: program, id: correct, function: corrected_word, points: 3}

  - id: extended
    text: This code corrects one error, and detects two.
    conventions: {decoding: bounded}
    code: {family: hamming, r: 3, extended: last}
    ask: [{kind: program, id: decode, function: decoded_message, points: 3}]

  - id: any
    text: Your function is tried on this code, and on smaller ones.
    code: {G: [1000011011, 0100101101, 0010110110, 0001111000]}
    ask: [{kind: program, id: distance, function: minimum_distance, points: 2}]
