# What is a larger campaign budget worth? The 50 states and DC, by their electoral votes of
# 2012-2020 in alphabetical order. Player 1 has 200 troops, and player 2 from a tenth of that to all.
game:
  type: blotto
  troops: [200, 200]
  weights: [9, 3, 11, 6, 55, 9, 7, 3, 3, 29, 16, 4, 4, 20, 11, 6, 6, 8, 8, 4, 10, 11, 16, 10, 6, 10,
            3, 5, 6, 4, 14, 5, 29, 15, 3, 18, 7, 7, 20, 4, 9, 3, 11, 38, 6, 3, 13, 12, 5, 10, 3]
sweep:
  game.troops[1]: {from: 20, to: 200, step: 20}
