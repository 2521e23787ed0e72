title: Which method is fastest, and how does that change with size?
description: >-
  Random Blotto games, of which every method gets the same draws. A solve that reaches the time
  limit is shown as such.
game:
  type: blotto
  troops: [10, 8]
  weights: {random: uniform, size: 8, low: 1, high: 20, whole: true}
solver:
  time_limit: 10
  threads: 1
sweep:
  game.troops: [[5, 4], [10, 8], [20, 16], [40, 32]]
repetitions: 2
steps: [benchmark, report]
benchmark:
  methods: [auto, extended_formulation, column_generation, double_oracle]
  repetitions: 3
labels:
  game.troops: Each player's troops
