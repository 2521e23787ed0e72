title: How fast does discrete Blotto approach the continuous game?
description: >-
  The budgets keep the ratio 5 : 4, at which the continuous game is worth (1 - 4/5) x 55 = 11.
game:
  type: blotto
  troops: [5, 4]
  weights: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
sweep:
  paired:
    game.troops[0]: {from: 5, to: 320, factor: 2}
    game.troops[1]: {from: 4, to: 256, factor: 2}
labels:
  game.troops[0]: Player 1's troops
  game.troops[1]: Player 2's troops
