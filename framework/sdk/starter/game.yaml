# duelfield solve @NAME@.yaml --plugin-path build
game:
  type: "@NAME@"
  visibility: [1, 0.9, 0.4, 0.8, 0.2, 0.7, 1]   # open ground at the ends, cover in between
  start: [0, 4]                                 # the seeker's cell, then the hider's
  steps: 12
