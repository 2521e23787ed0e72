# duelfield solve hide_and_seek.yaml --plugin-path build
game:
  type: hide_and_seek
  prizes: [1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144]
  picks: [4, 3]
