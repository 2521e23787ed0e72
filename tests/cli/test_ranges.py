"""`ranges`, against LPs over all actions."""
import csv
import json
import os
import random
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from enumeration import Enumerated, matrix_value
from pennies import build_pennies
from program import ROOT, duelfield, write_config
from test_blotto_rules import KEYS, random_game
from test_games_random import bst_duel, colonel_lotto, instance, matrix, polytope, ranking_duel
from test_games_random import security, skew_matrix

SEEDS = range(int(os.environ.get("DUELFIELD_SEEDS", 3)))
ACCURACY = 1e-3


def ranges(folder, game, *arguments, expect=0):
    return json.loads(duelfield("ranges", write_config(folder, game), "--json", *arguments, expect=expect).stdout)


def true_ranges(own_payoffs, amounts):
    """Of each column of `amounts`, over the optimal mixtures of the rows."""
    rows, columns = own_payoffs.shape
    floor = np.full(columns, matrix_value(own_payoffs) - 1e-11)

    def least(objective):
        return linprog(objective, -own_payoffs.T, -floor, np.ones((1, rows)), [1], method="highs").fun

    return [(least(amount), -least(-amount)) for amount in amounts.T]


def assert_agrees(found, payoffs, amounts):
    assert found["status"] == "optimal" and found["tolerance"] <= 1e-8
    for player, own_payoffs in enumerate((payoffs, -payoffs.T)):
        quantities, table = found["players"][player]["quantities"], np.array(amounts[player], float)
        assert len(quantities) == table.shape[1]
        for quantity, amount, (least, most) in zip(quantities, table.T, true_ranges(own_payoffs, table)):
            width = np.ptp(amount)
            assert [quantity["possible_least"], quantity["possible_most"]] == pytest.approx(
                [amount.min(), amount.max()], abs=1e-6)
            assert [quantity["least"], quantity["most"]] == pytest.approx([least, most], abs=ACCURACY * width + 1e-7)
            assert quantity["lower_bound"] <= least + 1e-6 and most - 1e-6 <= quantity["upper_bound"]
            if not 1e-6 < most - least <= ACCURACY * width:
                assert quantity["same_in_all"] == (most - least <= 1e-6)


@pytest.mark.parametrize("weights, troops, expected", [
    ([1, 1, 1], [12, 10], [[(4, 4)] * 3, [(10 / 3, 10 / 3)] * 3]),
    ([1, 1, 1], [10, 10], [[(3, 3.5)] * 3] * 2),
    ([1, 1, 1], [12, 4], [[(4, 4)] * 3, [(1, 5 / 3)] * 3]),
    ([1, 2, 3], [10, 8], [[(1.125, 1.469697), (2.590909, 3), (5.722222, 6.057292)],
                          [(4 / 3, 4 / 3), (10 / 3, 10 / 3), (10 / 3, 10 / 3)]]),
])
@pytest.mark.parametrize("factor", [1, 1e-9])
def test_known_ranges_of_expected_troops(tmp_path, weights, troops, expected, factor):
    found = ranges(tmp_path, {"type": "blotto", "weights": [factor * w for w in weights], "troops": troops})
    for player, budget, ends in zip(found["players"], troops, expected):
        assert np.allclose([(q["least"], q["most"]) for q in player["quantities"]], ends, 0, ACCURACY * budget)
        assert [q["same_in_all"] for q in player["quantities"]] == [least == most for least, most in ends]


@pytest.mark.parametrize("seed, method", list(product(SEEDS, ["auto", "extended_formulation", "column_generation"])))
def test_random_blotto(tmp_path, seed, method):
    rng = random.Random(f"{seed} {method}")
    weights, troops = [rng.randint(1, 6) for _ in range(rng.randint(2, 4))], [rng.randint(0, 8), rng.randint(1, 8)]
    first, second = (np.array([a for a in product(range(n + 1), repeat=len(weights)) if sum(a) == n]) for n in troops)
    found = ranges(tmp_path, {"type": "blotto", "weights": weights, "troops": troops}, f"solver.method={method}")
    assert_agrees(found, np.sign(first[:, None] - second[None]) @ np.array(weights, float), [first, second])


@pytest.mark.parametrize("seed", SEEDS)
def test_blotto_with_further_rules(tmp_path, seed):
    game = random_game(random.Random(seed), "sign", KEYS["sign"])
    whole = Enumerated(game)
    assert_agrees(ranges(tmp_path, game), whole.payoffs, whole.rules.actions)


def amounts_of(game, player, action):
    """The game's quantities in one written action."""
    kind = game["type"]
    if kind == "matrix":
        return np.eye(np.shape(game["payoffs"])[player])[action]
    if kind == "security":
        return action if player == 0 else np.eye(len(game["values"]))[action]
    if kind == "ranking_duel":
        return np.argsort(action) + 1
    if kind == "colonel_lotto":
        return np.bincount(action, minlength=game["troops"][player] + 1) / len(action)
    return action


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", [matrix, skew_matrix, security, ranking_duel, bst_duel, colonel_lotto, polytope])
def test_random_games(tmp_path, kind, seed):
    game = instance(kind, seed)
    whole = Enumerated(game)
    amounts = [[amounts_of(game, player, action) for action in whole.rules.actions[player]] for player in (0, 1)]
    assert_agrees(ranges(tmp_path, game), whole.payoffs, amounts)


def test_kuhn_poker_has_its_family_of_equilibria():
    """The opener bluffs a jack with any chance up to 1/3, and bets a king three times as often (Kuhn 1950)."""
    opener, responder = json.loads(duelfield("ranges", ROOT / "configs/game_tree.yaml", "--json").stdout)["players"]
    ends = {q["name"]: (q["least"], q["most"]) for q in opener["quantities"]}
    expected = {"Jack: bet": (0, 1 / 3), "King: bet": (0, 1), "Queen: bet": (0, 0),
                "Queen, facing a bet: call": (1 / 3, 2 / 3)}
    assert np.allclose([ends[name] for name in expected], list(expected.values()), 0, ACCURACY)
    assert all(q["same_in_all"] for q in responder["quantities"])


def test_a_matching_duel_and_an_endless_game(tmp_path):
    # Two nodes prefer each matching, so every mixture is an equilibrium.
    square = ranges(tmp_path, {"type": "matching_duel", "edges": [[0, 1, 4], [2, 3, 1], [0, 2, 2], [1, 3, 3]]})
    ends = [(q["least"], q["most"]) for q in square["players"][1]["quantities"]]
    assert np.allclose(ends, [(2, 4), (3, 4), (1, 2), (1, 3)], 0, 2 * ACCURACY)
    # Against a mean of 1, a mean of 2 must be uniform on 1 and 3 (Hart 2008).
    lotto = ranges(tmp_path, {"type": "general_lotto", "means": [2, 1]}, "--player", 1)
    chances = {q["name"]: (q["least"], q["most"]) for q in lotto["players"][0]["quantities"] if q["most"] > ACCURACY}
    assert lotto["within_embedding"] and set(chances) == {"1", "3"}
    assert np.allclose(list(chances.values()), 0.5, 0, ACCURACY)


BLOTTO = {"type": "blotto", "weights": [1, 1, 1], "troops": [12, 4], "names": ["north", "east", "south"]}


def test_picking_and_the_summary(tmp_path):
    config = write_config(tmp_path, BLOTTO)
    printed = duelfield("ranges", config, "--player", 2, "--quantity", "east").stdout
    lines = [line.split() for line in printed.splitlines()]
    assert ["east", "1.000", "1.667", "varies"] in lines and not any("north" in line for line in lines)
    assert "did you mean 'east'" in duelfield("ranges", config, "--quantity", "eats", expect=2).stderr
    assert "--coordinate: must be from 0 to" in duelfield("ranges", config, "--coordinate", 999, expect=2).stderr


def test_a_time_limit_leaves_true_bounds(tmp_path):
    found = ranges(tmp_path, BLOTTO, "solver.time_limit=0", expect=3)
    assert found["status"] == "time_limit"
    for quantity in found["players"][1]["quantities"]:
        assert quantity["lower_bound"] <= 1 and quantity["upper_bound"] >= 5 / 3 and quantity["same_in_all"] is None


def test_a_plugin_without_quantities_has_its_coordinates(tmp_path):
    build_pennies(tmp_path / "plugins")
    for picked, count in (([], 2), (["--coordinate", 1], 1)):
        found = ranges(tmp_path, {"type": "pennies"}, "--plugin-path", tmp_path / "plugins", *picked)
        quantities = found["players"][0]["quantities"]
        assert len(quantities) == count and quantities[-1]["name"] == "coordinate 1"
        assert quantities[-1]["same_in_all"] and quantities[-1]["most"] == pytest.approx(0.5, abs=ACCURACY)


def test_the_step_adds_columns_and_refuses_a_wrong_name_first(tmp_path):
    def run(name, expect):
        config = write_config(tmp_path, BLOTTO, sweep={"game.troops[1]": [4, 10]}, steps=["ranges"],
                              ranges={"quantities": [name]})
        return duelfield("run", config, "--out", tmp_path / "run", expect=expect)

    assert "ranges.quantities: unknown quantity 'west'" in run("west", 2).stderr and not (tmp_path / "run").exists()
    run("east", 0)
    rows = list(csv.DictReader((tmp_path / "run/results.csv").read_text().splitlines()))
    assert [(row["varying_1"], row["varying_2"]) for row in rows] == [("0", "1"), ("0", "0")]
    assert [float(row["most_2_east"]) for row in rows] == pytest.approx([5 / 3, 10 / 3], abs=0.004)
