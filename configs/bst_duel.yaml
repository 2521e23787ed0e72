# Two search trees on the days of the week, in alphabetical order. Whoever reaches the wanted day in
# fewer steps wins.
game:
  type: bst_duel
  names: [Friday, Monday, Saturday, Sunday, Thursday, Tuesday, Wednesday]
  probabilities: [22, 18, 15, 13, 12, 11, 9]
