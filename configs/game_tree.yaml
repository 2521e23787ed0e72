# Kuhn poker: three cards, one each, and one round of betting. The opener loses 1/18 a hand.
game:
  type: game_tree
  file: data/kuhn_poker.efg
