# A port authority can pay for 10 hours of patrols, and loses a site's value if it is hit unguarded.
game:
  type: security
  names: [ferry terminal, fuel depot, container yard, bridge, marina, power station]
  values: [90, 75, 40, 60, 15, 80]
  costs: [4.5, 3.2, 5.1, 2.4, 1.3, 3.9]
  budget: 10
