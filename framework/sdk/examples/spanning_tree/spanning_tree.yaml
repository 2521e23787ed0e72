# duelfield solve spanning_tree.yaml --plugin-path build
# Two fully linked groups of four nodes, with three more valuable links between them.
game:
  type: spanning_tree
  links: [[a, b, 1], [a, c, 1], [a, d, 1], [b, c, 1], [b, d, 1], [c, d, 1],
          [w, x, 1], [w, y, 1], [w, z, 1], [x, y, 1], [x, z, 1], [y, z, 1],
          [a, w, 2], [b, x, 2], [c, y, 3]]
