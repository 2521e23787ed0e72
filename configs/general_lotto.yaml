# Two random whole numbers, with means 2.5 and 4. A lead of one wins 2, and any larger lead wins 3.
# The value is -19/18, against every distribution over all the non-negative integers.
game:
  type: general_lotto
  means: [2.5, 4]
  steps: [-3, -2, 0, 2, 3]
