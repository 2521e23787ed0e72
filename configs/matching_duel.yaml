# Two services pair up six people, and a random person joins the one that found them the better
# partner. The graph is two triangles with three rungs, so it has odd cycles.
game:
  type: matching_duel
  edges:
    - [Ann, Ben, 9]
    - [Ben, Cem, 7]
    - [Cem, Ann, 4]
    - [Dia, Eli, 2]
    - [Eli, Fay, 6]
    - [Fay, Dia, 8]
    - [Ann, Dia, 5]
    - [Ben, Eli, 3]
    - [Cem, Fay, 8]
  probabilities: {Ann: 1, Ben: 2, Cem: 2, Dia: 1, Eli: 3, Fay: 1}
