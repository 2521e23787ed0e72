# duelfield solve interdiction.yaml --plugin-path build
# The towns and roads are invented.
game:
  type: interdiction
  roads: {file: roads.csv, columns: [from, to, km, detection]}
  origin: Harbour
  destination: Capital
  checkpoints: 2
