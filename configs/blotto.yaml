# Four fields with limits. Player 1 must garrison every field, and player 2 can bring at most three
# troops to the last.
game:
  type: blotto
  troops: [10, 8]
  weights: [1, 2, 3, 4]
  minimum: [1, 0]
  maximum: [null, [8, 8, 8, 3]]
