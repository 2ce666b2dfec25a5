title: Convolutional codes
seed: change this text
exercises:
  - id: encoder
    code:
      family: convolutional
      generators: {one_of: [[111, 101], [101, 111], [111, 110], [110, 111]]}
      k: 5
    message: random
    received: {errors: 1}
    ask:
      - {kind: state_table, points: 2}
      - encode
      - free_distance
      - {kind: path_metrics, step: 3, points: 2}
      - {kind: decoded_message, points: 2}

  - id: danger
    code:
      family: convolutional
      generators: {one_of: [[110, 101], [1001, 1110], [1101, 1111], [1011, 1101], [101, 011], [111, 100]]}
      k: 4
    ask: [is_catastrophic]

  - id: soft
    text: A receiver that keeps how sure it is of each bit can survive more errors.
    code: {family: convolutional, generators: [111, 101], k: 3}
    levels: [1, -1]
    soft: {errors: 3}
    ask: [{kind: decoded_message, points: 3}]
