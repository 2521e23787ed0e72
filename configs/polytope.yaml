# An inspector divides 8 hours among three routes, and a smuggler divides 10 tonnes. Each hour on a
# route seizes a share of what passes there, and a little of what passes nearby.
game:
  type: polytope
  payoffs:
    - [0.10, 0.02, 0.00]
    - [0.01, 0.06, 0.01]
    - [0.00, 0.02, 0.04]
  player1:
    names: [road, rail, sea]
    upper: 4
    constraints:
      - {coefficients: [1, 1, 1], equals: 8}
      - {coefficients: {rail: 1, sea: 2}, at_most: 9}  # Fuel.
  player2:
    names: [road, rail, sea]
    upper: [10, 5, 6]
    constraints:
      - {coefficients: [1, 1, 1], equals: 10}
