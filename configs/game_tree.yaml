# Three cards, one each, and one round of betting. The opener loses 1/18 a hand.
title: Kuhn poker
game:
  type: game_tree
  file: data/kuhn_poker.efg
