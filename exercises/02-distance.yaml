title: Distance, and what it buys
seed: change this text
exercises:
  - id: metric
    word: {length: 11}
    pair: {length: 9}
    ask: [weight, distance]

  - id: list
    text: A code need not have any structure. This one is just a list.
    code:
      words:
        one_of:
          - [1100000, 0011100, 1010011, 0101111]
          - [11100000, 10011100, 01011011, 00100111]
          - [10000111, 01110011, 01001100, 10111000, 11010110]
          - [111000000, 100111100, 010110011]
      shuffle: true
    received: {errors: 1}
    ask: [minimum_distance, errors_detected, errors_corrected, corrected_word, rate]

  - id: channel
    ask:
      - {kind: probability, id: one, event: errors, count: 1, n: {one_of: [7, 8, 9, 10]}, p: 0.05}
      - {kind: probability, id: many, event: errors, more_than: 1, n: 7, p: {one_of: [0.01, 0.02, 0.1]}}

  - id: build
    ask:
      - kind: example
        id: code
        points: 2
        of: words
        where: {length: {one_of: [5, 6]}, size: 4, minimum_distance: '>= 3'}
      - kind: manual
        id: balls
        points: 2
        text: Show that if $d \ge 2t + 1$, no word is within distance $t$ of two codewords.
        rubric: One point for using the triangle inequality, and one for the contradiction.
        solution: >
          If $y$ were within $t$ of both $u$ and $v$, then
          $d(u, v) \le d(u, y) + d(y, v) \le 2t$, which is less than $d$.
