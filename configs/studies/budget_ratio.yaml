title: What is a larger campaign budget worth?
description: >-
  The 50 states and DC, each worth its electoral votes of 2012-2020. Player 1 has 200 troops, and
  player 2 from a tenth of that to as many.
game:
  type: blotto
  troops: [200, 200]
  names: [AL, AK, AZ, AR, CA, CO, CT, DE, DC, FL, GA, HI, ID, IL, IN, IA, KS, KY, LA, ME, MD, MA, MI,
          MN, MS, MO, MT, NE, NV, NH, NJ, NM, NY, NC, ND, OH, OK, OR, PA, RI, SC, SD, TN, TX, UT, VT,
          VA, WA, WV, WI, WY]
  weights: [9, 3, 11, 6, 55, 9, 7, 3, 3, 29, 16, 4, 4, 20, 11, 6, 6, 8, 8, 4, 10, 11, 16, 10, 6, 10,
            3, 5, 6, 4, 14, 5, 29, 15, 3, 18, 7, 7, 20, 4, 9, 3, 11, 38, 6, 3, 13, 12, 5, 10, 3]
sweep:
  game.troops[1]: {from: 20, to: 200, step: 20}
labels:
  game.troops[1]: Player 2's troops
