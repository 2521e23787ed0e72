"""Small games in full, straight from their rules, and their values by one linear programme.

Nothing here shares code or method with the plugins. Each game gives a Rules.
"""
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product
from typing import Callable, NamedTuple

import numpy as np
from scipy.optimize import linprog

# Far more numbers than an equilibrium of the tests' General Lotto games uses.
LOTTO_NUMBERS = 30


class Rules(NamedTuple):
    actions: list  # For each player, every action in its written form.
    payoff: Callable  # Of two written actions.
    is_legal: Callable = None  # Of a player and an action. By default, whether it is listed.


def duel(probabilities, actions, quality):
    p = np.array(probabilities) / sum(probabilities)
    return Rules([actions, actions], lambda a, b: p @ np.sign(np.subtract(quality(a), quality(b))))


def ranking_duel(game):
    items = range(len(game["probabilities"]))
    return duel(game["probabilities"], [list(order) for order in permutations(items)],
                lambda order: [-order.index(item) for item in items])


def search_trees(keys, depth=0):
    return [left + [depth] + right for root in range(keys) for left in search_trees(root, depth + 1)
            for right in search_trees(keys - root - 1, depth + 1)] or [[]]


def bst_duel(game):
    return duel(game["probabilities"], search_trees(len(game["probabilities"])), np.negative)


def matching_duel(game):
    weight = {(str(u), str(v)): w for u, v, w in game["edges"]}
    nodes = sorted({node for edge in weight for node in edge})
    sizes = [len(nodes) // 2] if game.get("perfect", True) else range(len(nodes) // 2 + 1)
    matchings = [[list(edge) for edge in edges] for size in sizes for edges in combinations(weight, size)
                 if len({node for edge in edges for node in edge}) == 2 * size]
    nodes += game.get("isolated", [])
    unmatched = min(weight.values()) - 1
    given = {str(node): p for node, p in game.get("probabilities", dict.fromkeys(nodes, 1)).items()}
    return duel([given.get(node, 0) for node in nodes], matchings,
                lambda edges: [next((weight[u, v] for u, v in edges if node in (u, v)), unmatched) for node in nodes])


def blotto(game, number=float):
    """With `weights`. Strengths are compared as fractions."""
    fields = range(len(game["weights"]))

    def each(given, default):
        listed = given if isinstance(given, list) else [given] * len(fields)
        return [Fraction(str(default if entry is None else entry)) for entry in listed]

    least, most, head_start, effectiveness, cost = (
        [each(given, default) for given in game.get(key, [None, None])] for key, default in
        (("minimum", 0), ("maximum", 10**9), ("head_start", 0), ("effectiveness", 1), ("cost", 0)))
    ties, exponent = each(game.get("ties"), 0), each(game.get("exponent"), 1)

    @cache
    def worth(i, x, y):
        s, t = (effectiveness[p][i] * troops + head_start[p][i] for p, troops in enumerate((x, y)))
        if "tables" in game:
            u = game["tables"][i][x][y]
        elif game.get("payoff") == "ratio":
            u = (s ** exponent[i] - t ** exponent[i]) / (s ** exponent[i] + t ** exponent[i]) if s + t else ties[i]
        else:
            u = ties[i] if s == t else 1 if s > t else -1
        return number(game["weights"][i] * u - cost[0][i] * x + cost[1][i] * y)

    actions = [[list(action) for action in product(range(troops + 1), repeat=len(fields))
                if (sum(action) <= troops if game.get("spend") == "at_most" else sum(action) == troops)
                and all(least[p][i] <= action[i] <= most[p][i] for i in fields)]
               for p, troops in enumerate(game["troops"])]
    return Rules(actions, lambda a, b: sum(map(worth, fields, a, b)))


def colonel_lotto(game):
    splits = [[list(corps) for corps in combinations_with_replacement(range(troops + 1), game["battlefields"])
               if sum(corps) == troops] for troops in game["troops"]]
    return Rules(splits, lambda a, b: Fraction(int(np.sign(np.subtract.outer(a, b)).sum()), len(a) * len(b)))


def general_lotto(game):
    numbers = game.get("support", range(LOTTO_NUMBERS))
    steps = game.get("steps", [-1, 0, 1])
    reach = len(steps) // 2

    def outcome(x, y):
        if "table" in game:
            return game["table"][numbers.index(x)][numbers.index(y)]
        return steps[max(-reach, min(reach, x - y)) + reach]

    def pairs(mean):
        return [[[n, 1]] for n in numbers if n == mean] + [
            [[low, (high - mean) / (high - low)], [high, (mean - low) / (high - low)]]
            for low, high in product(numbers, numbers) if low < mean < high]

    def is_legal(player, pair):
        return (all(n in numbers and p > 0 for n, p in pair) and np.isclose(sum(p for _, p in pair), 1)
                and np.isclose(sum(n * p for n, p in pair), game["means"][player]))

    return Rules([pairs(mean) for mean in game["means"]],
                 lambda a, b: sum(p * q * outcome(x, y) for x, p in a for y, q in b), is_legal)


def matrix(game):
    rows = game["payoffs"]
    return Rules([list(range(len(rows))), list(range(len(rows[0])))], lambda i, j: rows[i][j])


def security(game):
    costs, budget = [Fraction(str(cost)) for cost in game["costs"]], Fraction(str(game["budget"]))
    covers = [list(cover) for cover in product((0, 1), repeat=len(costs)) if np.dot(cover, costs) <= budget]
    return Rules([covers, list(range(len(costs)))], lambda cover, target: (cover[target] - 1) * game["values"][target])


def half_spaces(player, size):
    """(A, b) such that the player's set is A x <= b."""
    def each(key, default):
        given = player.get(key, default)
        return given if isinstance(given, list) else [given] * size

    rows = [{"coefficients": unit, "at_least": lower, "at_most": upper}
            for unit, lower, upper in zip(np.eye(size), each("lower", 0), each("upper", None))]
    sides = [(sign * np.array(row["coefficients"], float), sign * limit)
             for row in rows + player.get("constraints", [])
             for sign, key in ((1, "at_most"), (-1, "at_least"))
             if (limit := row.get("equals", row.get(key))) is not None]
    return np.array([a for a, _ in sides]), np.array([b for _, b in sides])


def polytope(game):
    m = np.array(game["payoffs"], float)
    sets = [half_spaces(game["player1"], m.shape[0]), half_spaces(game["player2"], m.shape[1])]

    def is_legal(player, point):
        a, b = sets[player]
        return np.all(a @ point <= b + 1e-9)

    def vertices(player):
        a, b = sets[player]
        bases = (list(rows) for rows in combinations(range(len(b)), a.shape[1]))
        points = (np.linalg.solve(a[rows], b[rows]) for rows in bases if abs(np.linalg.det(a[rows])) > 1e-9)
        return [point for point in points if is_legal(player, point)]

    return Rules([vertices(0), vertices(1)], lambda x, y: np.array(x) @ m @ np.array(y), is_legal)


GAMES = {game.__name__: game for game in (
    blotto, ranking_duel, bst_duel, matching_duel, colonel_lotto, general_lotto, matrix, security, polytope)}


def matrix_value(payoffs):
    rows, columns = payoffs.shape
    solution = linprog(np.r_[np.zeros(rows), -1], np.c_[-payoffs.T, np.ones(columns)], np.zeros(columns),
                       [np.r_[np.ones(rows), 0]], [1], [(0, None)] * rows + [(None, None)], method="highs")
    assert solution.success
    return -solution.fun


class Enumerated:
    def __init__(self, game):
        self.rules = GAMES[game["type"]](game)
        first, second = self.rules.actions
        self.payoffs = np.array([[self.rules.payoff(a, b) for b in second] for a in first], float)
        self.value = matrix_value(self.payoffs)

    def guarantees(self, result):
        """What each strategy of a result secures against every reply."""
        mixes = [[(play["probability"], play["action"]) for play in player["strategy"]] for player in result["players"]]
        is_legal = self.rules.is_legal or (lambda player, action: action in self.rules.actions[player])
        for player, mix in enumerate(mixes):
            assert abs(sum(p for p, _ in mix) - 1) < 1e-12
            assert all(p > 0 and is_legal(player, action) for p, action in mix)
        first, second = self.rules.actions
        return (min(sum(p * self.rules.payoff(a, b) for p, a in mixes[0]) for b in second),
                max(sum(p * self.rules.payoff(a, b) for p, b in mixes[1]) for a in first))
