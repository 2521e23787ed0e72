title: Eight swing states of the 2020 US presidential election
description: >-
  Each state is worth its electoral votes. Two campaigns spread 61 and 45 units of effort over them,
  and the larger effort takes a state.
game:
  type: blotto
  troops: [61, 45]
  names: [Pennsylvania, Michigan, North Carolina, Florida, Georgia, Ohio, Arizona, Wisconsin]
  weights: [20, 16, 15, 29, 16, 18, 11, 10]
