# duelfield solve stake_doubling.yaml --plugin-path build
# The instance of Afiouni, Černý, Ling and Kroer with 30 fields. It is worth 311.148113.
game:
  type: stake_doubling
  troops: [100, 50]
  weights: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
            16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30]
