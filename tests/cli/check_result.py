#!/usr/bin/python3
"""Check a result without trusting the solver:  check_result.py CONFIG.yaml RESULT.json

Validates every action, recomputes both best responses over the whole game and compares
them with the reported bounds. Reads games in their inline form, not data files.
Needs Debian's python3-scipy, python3-networkx and python3-yaml.
"""
import json
import sys
from functools import lru_cache

import networkx as nx
import numpy as np
import yaml
from scipy.optimize import linear_sum_assignment

Mix = list[tuple[float, object]]


class Wrong(Exception):
    """The result is not what it claims to be."""


def require(holds: bool, why: str) -> None:
    if not holds:
        raise Wrong(why)


def lead(p: np.ndarray, size: int) -> np.ndarray:
    """For each level below `size`: P(it beats a draw from p) - P(it loses)."""
    p = np.pad(p, (0, max(0, size - len(p))))
    return (2 * np.cumsum(p) - p - 1)[:size]


def levels(mix: Mix, size: int) -> np.ndarray:
    """Row i is the distribution of action[i]."""
    out = np.zeros((len(mix[0][1]), size))
    for p, action in mix:
        out[np.arange(len(action)), action] += p
    return out


def normalised(values: list) -> np.ndarray:
    p = np.array(values, float)
    return p / p.sum()


def limits(game: dict, player: int, fields: int) -> list[tuple[int, int]]:
    """The fewest and the most troops that a Blotto player may put on each field."""
    def per_field(key: str, default: int) -> list[int]:
        given = game.get(key, [None, None])[player]
        return [default if n is None else n for n in (given if isinstance(given, list) else [given] * fields)]

    return list(zip(per_field("minimum", 0), per_field("maximum", game["troops"][player])))


# Each game returns (scale, the most that the other player can win against `player`'s mix).


def blotto(game: dict, player: int, mix: Mix) -> tuple[float, float]:
    own, other = game["troops"][player], game["troops"][1 - player]
    tables = [np.array(t, float) for t in game.get("tables", [])]
    w = np.array(game.get("weights") or [1] * (len(tables) or game["battlefields"]), float)
    for _, x in mix:
        require(len(x) == len(w) and min(x) >= 0 and sum(x) == own, f"not an allocation: {x}")
        require(all(low <= n <= high for n, (low, high) in zip(x, limits(game, player, len(w)))), f"off limits: {x}")
    marginals, scale = levels(mix, own + 1), w.sum()
    if tables:
        scale = sum(wi * np.ptp(t) / 2 for wi, t in zip(w, tables))
        gains = [-p @ t if player == 0 else t @ p for p, t in zip(marginals, tables)]
    elif game.get("payoff") == "ratio":
        i, j = np.ogrid[:own + 1, :other + 1]
        gains = marginals @ ((j - i) / np.maximum(i + j, 1))
    else:
        gains = [lead(p, other + 1) for p in marginals]
    best = np.r_[0.0, np.full(other, -np.inf)]
    for wi, gain, (low, high) in zip(w, gains, limits(game, 1 - player, len(w))):
        step = np.full(other + 1, -np.inf)
        for t in range(low, min(high, other) + 1):
            np.maximum(step[t:], best[:other + 1 - t] + wi * gain[t], out=step[t:])
        best = step
    return scale, best[other]


def colonel_lotto(game: dict, player: int, mix: Mix) -> tuple[float, float]:
    k = game["battlefields"]
    rotated = [(p / k, x[r:] + x[:r]) for p, x in mix for r in range(k)]
    return 1.0, blotto(game, player, rotated)[1] / k


def general_lotto(game: dict, player: int, mix: Mix) -> tuple[float, float]:
    own, other = game["means"][player], game["means"][1 - player]
    steps = np.array(game.get("steps", [-1, 0, 1]), float)
    reach, allowed = len(steps) // 2, game.get("support")
    for _, pair in mix:
        require(all(n >= 0 and n == int(n) and q >= 0 for n, q in pair), f"not a distribution: {pair}")
        require(allowed is None or all(n in allowed for n, _ in pair), f"outside the support: {pair}")
        require(abs(sum(q for _, q in pair) - 1) < 1e-9, f"not a distribution: {pair}")
        require(abs(sum(n * q for n, q in pair) - own) < 1e-9 * (1 + own), f"wrong mean: {pair}")
    atoms = [(int(n), p * q) for p, pair in mix for n, q in pair]
    # Beyond the last number below the gain is constant, so larger numbers only waste the mean.
    n = np.array(allowed or range(max(a for a, _ in atoms) + reach + int(other) + 2))
    side = 1 if player == 0 else -1
    gain = sum(-side * q * steps[np.clip(side * (a - n), -reach, reach) + reach] for a, q in atoms)
    best = max(gain[n == other], default=-np.inf)
    high = n > other
    for low, at_low in zip(n[n < other], gain[n < other]):
        best = max(best, (at_low + (gain[high] - at_low) * (other - low) / (n[high] - low)).max(initial=-np.inf))
    return np.ptp(steps) / 2, best


def smaller_wins(p: np.ndarray, mix: Mix) -> np.ndarray:
    return np.array([-pi * lead(row, len(p)) for pi, row in zip(p, levels(mix, len(p)))])


def ranking_duel(game: dict, _: int, mix: Mix) -> tuple[float, float]:
    p = normalised(game["probabilities"])
    for _, x in mix:
        require(sorted(x) == list(range(len(p))), f"not a ranking: {x}")
    gain = smaller_wins(p, [(q, np.argsort(x)) for q, x in mix])
    return 1.0, gain[linear_sum_assignment(gain, maximize=True)].sum()


def is_search_tree(depths: list, depth: int = 0) -> bool:
    if not depths:
        return True
    if depth not in depths:
        return False
    root = depths.index(depth)
    return is_search_tree(depths[:root], depth + 1) and is_search_tree(depths[root + 1:], depth + 1)


def bst_duel(game: dict, _: int, mix: Mix) -> tuple[float, float]:
    p = normalised(game["probabilities"])
    for _, x in mix:
        require(len(x) == len(p) and is_search_tree(x), f"not a search tree: {x}")
    gain = smaller_wins(p, mix).tolist()

    @lru_cache(None)
    def best(lo: int, hi: int, d: int) -> float:
        return max((gain[r][d] + best(lo, r, d + 1) + best(r + 1, hi, d + 1) for r in range(lo, hi)), default=0.0)

    return 1.0, best(0, len(p), 0)


def matching_duel(game: dict, _: int, mix: Mix) -> tuple[float, float]:
    g = nx.Graph()
    g.add_weighted_edges_from((str(u), str(v), w) for u, v, w in game["edges"])
    given = {str(v): q for v, q in game.get("probabilities", dict.fromkeys(g, 1)).items()}
    p = dict(zip(g, normalised([given.get(v, 0) for v in g])))
    nx.set_edge_attributes(g, 0.0, "gain")
    for q, action in mix:
        edges = [(str(u), str(v)) for u, v in action]
        covered = sorted(v for e in edges for v in e)
        require(all(g.has_edge(*e) for e in edges) and covered == sorted(g), f"not a perfect matching: {action}")
        for e in edges:
            for v in e:
                for rival in g[v].values():
                    rival["gain"] += q * p[v] * np.sign(rival["weight"] - g.edges[e]["weight"])
    for edge in g.edges.values():
        edge["whole"] = int(round((edge["gain"] + 2) * 2**50))
    return 1.0, sum(g.edges[e]["gain"] for e in nx.max_weight_matching(g, True, "whole"))


def matrix(game: dict, player: int, mix: Mix) -> tuple[float, float]:
    m = np.array(game["payoffs"], float)
    theirs = -m if player == 0 else m.T
    require(all(0 <= i < len(theirs) for _, i in mix), "no such row or column")
    return np.ptp(m) / 2, sum(p * theirs[i] for p, i in mix).max()


GAMES = {f.__name__: f for f in (blotto, colonel_lotto, general_lotto, ranking_duel, bst_duel, matching_duel, matrix)}


def check(game: dict, result: dict, tolerance: float = 1e-8) -> float:
    """Return the true gap divided by the scale; raise Wrong if the result overstates anything."""
    conceded = []
    for player in (0, 1):
        mix = [(s["probability"], s["action"]) for s in result["players"][player]["strategy"]]
        total = sum(p for p, _ in mix)
        require(all(p >= 0 for p, _ in mix) and abs(total - 1) < 1e-9, "not a probability distribution")
        scale, best = GAMES[game["type"]](game, player, [(p / total, x) for p, x in mix])
        conceded.append(best)
    lower, upper, scale = -conceded[0], conceded[1], scale or 1.0
    rounding = 1e-11 * scale + 1e-14 * abs(lower)
    require(result["lower_bound"] <= lower + rounding, f"lower bound {result['lower_bound']}, truly {lower}")
    require(result["upper_bound"] >= upper - rounding, f"upper bound {result['upper_bound']}, truly {upper}")
    require(result["lower_bound"] - rounding <= result["value"] <= result["upper_bound"] + rounding,
            "value outside its bounds")
    if result["status"] == "optimal":
        require(upper - lower <= tolerance * scale + rounding, f"called optimal at gap {(upper - lower) / scale:.2e}")
    return (upper - lower) / scale


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with open(sys.argv[1]) as config_file, open(sys.argv[2]) as result_file:
        config, answer = yaml.safe_load(config_file), json.load(result_file)
    try:
        gap = check(config["game"], answer, float(config.get("solver", {}).get("tolerance", 1e-8)))
    except Wrong as fault:
        sys.exit(f"wrong: {fault}")
    print(f"{answer['status']}: relative gap {gap:.2e}")
