title: Blotto on three equal fields, exactly
description: >-
  Player 1's expected lead in fields, as a fraction that is proved in rational arithmetic, for each
  pair of budgets up to 12.
game:
  type: blotto
  battlefields: 3
  troops: [12, 10]
solver:
  exact: true
sweep:
  game.troops[0]: {from: 1, to: 12, step: 1}
  game.troops[1]: {from: 1, to: 12, step: 1}
labels:
  game.troops[0]: Player 1's troops
  game.troops[1]: Player 2's troops
