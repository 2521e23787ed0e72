title: How badly does the best solution for one player alone do once it has a rival?
description: >-
  Every duel is symmetric and worth 0, so the exploitability is the rival's margin: P(win) -
  P(loss).
sweep:
  game:
    named:
      ranking:
        type: ranking_duel
        probabilities: {random: uniform, size: 12}
      search tree:
        type: bst_duel
        probabilities: {random: uniform, size: 12}
      matching:
        type: matching_duel
        edges: {random: graph, nodes: 12, density: 0.5}
        probabilities: {random: uniform, size: 12, by_node: true}
repetitions: 20
steps: [solve, verify, evaluate, report]
evaluate:
  action: one_player_optimum
labels:
  game: Duel
