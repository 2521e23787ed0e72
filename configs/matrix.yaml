# Rock, paper, scissors, except that player 1's rock wins double.
game:
  type: matrix
  row_names: [rock, paper, scissors]
  column_names: [rock, paper, scissors]
  payoffs:
    - [0, -1, 2]
    - [1, 0, -1]
    - [-1, 1, 0]
