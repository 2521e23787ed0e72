"""The paper's algorithm on the bundled games. tests/unit/ellipsoid_test.cpp covers its parts."""
import pytest
from program import duelfield, solve, write_config

TINY_GAMES = [
    {"type": "blotto", "weights": [2, 3], "troops": [3, 2]},
    {"type": "blotto", "weights": [1, 2], "troops": [0, 4], "payoff": "ratio"},
    {"type": "colonel_lotto", "battlefields": 3, "troops": [5, 4]},
    {"type": "general_lotto", "means": [4, 3], "support": [0, 1, 3, 7, 10]},
    {"type": "general_lotto", "means": [1.5, 1]},
    {"type": "ranking_duel", "probabilities": [4, 3, 2]},
    {"type": "bst_duel", "probabilities": [4, 3, 2]},
    {"type": "matching_duel", "edges": [[0, 1, 1], [2, 3, 6], [0, 2, 2], [1, 3, 4], [0, 3, 3], [1, 2, 5]]},
    {"type": "matrix", "payoffs": [[3, -1, 0], [-2, 4, 1]]},
]


@pytest.mark.parametrize("game", TINY_GAMES, ids=lambda game: game["type"])
def test_agrees_with_auto(tmp_path, game):
    result = solve(tmp_path, game, method="ellipsoid", tolerance=1e-4)
    assert (result["status"], result["solver"]["method"]) == ("optimal", "ellipsoid")
    assert result["value"] == pytest.approx(solve(tmp_path, game)["value"], abs=1e-4 * result["scale"])


@pytest.mark.parametrize("factor, shift", [(1, 0), (1e-9, 0), (1e12, 0), (1, 1e6)])
def test_reaches_the_default_tolerance_at_any_scale(tmp_path, factor, shift):
    payoffs = [[entry * factor + shift for entry in row] for row in [[1, -2, -3], [-1, 1, 5], [7, 1, -3]]]
    result = solve(tmp_path, {"type": "matrix", "payoffs": payoffs}, method="ellipsoid")
    assert result["value"] == pytest.approx(factor + shift, rel=0, abs=1e-8 * result["scale"])


def test_a_time_limit_leaves_true_bounds(tmp_path):
    game = {"type": "blotto", "battlefields": 3, "troops": [6, 5]}
    result = solve(tmp_path, game, expect=3, method="ellipsoid", time_limit=0.05)
    assert result["status"] == "time_limit"
    assert result["lower_bound"] <= 4 / 9 <= result["upper_bound"]


def test_refuses_a_large_game(tmp_path):
    config = write_config(tmp_path, {"type": "blotto", "battlefields": 5, "troops": [3, 20]})
    message = duelfield("solve", config, "solver.method=ellipsoid", expect=2).stderr
    assert "solver.method" in message and "24" in message and "auto" in message
