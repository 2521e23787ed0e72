# Twelve troops against ten, each split into three corps. The value is 62/387.
game:
  type: colonel_lotto
  troops: [12, 10]
  battlefields: 3
