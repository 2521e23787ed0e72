# Two search engines order six results for the query "jaguar". Listing them by popularity is the
# best plan for an engine with no rival, but a rival can beat it.
game:
  type: ranking_duel
  names: [car, cat, football team, guitar, aircraft, operating system]
  probabilities: [30, 25, 18, 12, 9, 6]
