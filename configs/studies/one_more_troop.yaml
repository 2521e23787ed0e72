title: What is one more troop worth to a campaign?
description: >-
  The 50 states and DC, each worth its electoral votes of 2012-2020, against 200 troops. The step
  from one budget to the next is the worth of one more troop, in votes of lead. A safe state gives
  its side a head start of two troops for each vote, and a leaning one half a troop. The leans are
  model-labelled, for illustration: put your own polls in states.csv.
game:
  type: blotto
  troops: [200, 200]
  names: {file: ../data/states.csv, column: state}
  weights: {file: ../data/states.csv, column: votes}
sweep:
  game.troops[0]: {from: 196, to: 204}
  game.head_start:
    named:
      none: [0, 0]
      by lean:
        - {file: ../data/states.csv, column: head_start_1}
        - {file: ../data/states.csv, column: head_start_2}
labels:
  game.troops[0]: Player 1's troops
  game.head_start: Head starts
