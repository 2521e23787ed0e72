"""Blotto through the program, against known values and an independent checker."""
import random

import pytest
from check_result import check
from program import ROOT, duelfield, solve, write_config

STATES = [9, 3, 11, 6, 55, 9, 7, 3, 3, 29, 16, 4, 4, 20, 11, 6, 6, 8, 8, 4, 10, 11, 16, 10, 6, 10, 3, 5, 6, 4, 14, 5,
          29, 15, 3, 18, 7, 7, 20, 4, 9, 3, 11, 38, 6, 3, 13, 12, 5, 10, 3]
ONE_TO_TEN = list(range(1, 11))
METHODS = ["auto", "relax_and_cut", "extended_formulation", "column_generation", "double_oracle"]


def blotto(weights, first, second, **more):
    return {"type": "blotto", "troops": [first, second], "weights": weights, **more}


def solved(folder, game, **solver):
    result = solve(folder, game, **solver)
    assert result["status"] == "optimal"
    check(game, result, solver.get("tolerance", 1e-8))
    fields = len(result["players"][0]["strategy"][0]["action"])
    for troops, player in zip(game["troops"], result["players"]):
        assert len(player["strategy"]) <= fields * (troops + 1) + 1
    return result


@pytest.mark.parametrize("weights, first, second, value", [
    ([1] * 3, 6, 5, 4 / 9), ([1] * 3, 12, 10, 62 / 129), ([1] * 3, 100, 70, 0.89958408), ([1, 1], 50, 41, 2 / 5),
    ([3, 5, 7], 100, 83, 2.61215608), ([81, 9, 18, 24], 40, 30, 49.9606021), ([1, 2, 3, 4, 5], 40, 33, 2.57587530),
    ([20, 1, 2, 3, 4], 100, 90, 10.8778535), ([20, 16, 15, 29, 16, 18, 11, 10], 61, 45, 35.1608797),
    ([1] * 10, 50, 9, 8.2), (ONE_TO_TEN, 30, 25, 8.3375), (ONE_TO_TEN, 60, 50, 8.92869875),
    (ONE_TO_TEN, 100, 80, 10.8721167), (ONE_TO_TEN, 100, 15, 49.1250036), ([1] * 20, 30, 25, 2.5),
    (STATES, 200, 100, 264.491957), (STATES, 400, 330, 92.514334), (STATES, 1000, 800, 107.230545),
    (STATES, 538, 538, 0),
])
def test_known_values(tmp_path, weights, first, second, value):
    result = solved(tmp_path, blotto(weights, first, second))
    assert result["scale"] == sum(weights)
    assert result["value"] == pytest.approx(value, abs=1e-8 * sum(weights))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("factor", [1e-9, 1, 1e12])
def test_the_unit_of_the_weights_does_not_matter(tmp_path, method, factor):
    result = solved(tmp_path, blotto([factor] * 3, 12, 10), method=method)
    assert result["value"] / factor == pytest.approx(62 / 129, abs=3e-8)
    result = solved(tmp_path, blotto([factor, 2 * factor, 4 * factor], 5, 8, payoff="ratio"), method=method)
    assert result["value"] / factor == pytest.approx(-5 / 3, abs=7e-8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("game, value", [
    (blotto([1, 2], 0, 0), 0), (blotto([1, 2, 3], 0, 2), -5), (blotto([7], 3, 2), 7), (blotto([0, 0], 4, 3), 0),
    (blotto([0, 5, 0], 4, 3), 5), (blotto([1, 1], 4, 4, minimum=[[4, 0], 0]), 0),
    (blotto([3, 1], 6, 3, maximum=[[2, 6], None]), -2),
])
def test_degenerate_games(tmp_path, method, game, value):
    assert solved(tmp_path, game, method=method)["value"] == pytest.approx(value, abs=1e-7)


@pytest.mark.parametrize("method", METHODS)
def test_tables_may_be_shifted(tmp_path, method):
    draw = random.Random(1)
    tables = [[[draw.randint(-5, 5) for _ in range(6)] for _ in range(8)] for _ in range(3)]
    shifted = [[[entry + 1e6 for entry in row] for row in table] for table in tables]
    plain, moved = (solved(tmp_path, blotto([1, 2, 3], 7, 5, tables=t), method=method) for t in (tables, shifted))
    assert moved["scale"] == plain["scale"]
    assert moved["value"] - 6e6 == pytest.approx(plain["value"], abs=1e-8 * plain["scale"])


@pytest.mark.parametrize("weights", [[1] * 20, [1] * 12 + [2] * 9])
def test_equal_fields_at_sizes_where_parity_matters(tmp_path, weights):
    solved(tmp_path, blotto(weights, 1001, 777))


@pytest.mark.parametrize("game", [
    blotto([49, 70, 14, 74, 32, 2, 94, 28, 53, 36, 24], 75, 87),
    blotto([17, 78, 81, 66, 36, 15, 91, 47, 30, 64, 63, 51, 4, 21, 1, 63, 88, 58, 52], 1018, 841),
])
def test_one_cut_settles_a_parity_obstacle(tmp_path, game):
    assert solved(tmp_path, game, method="relax_and_cut")["solver"]["rounds"] == 2


def test_random_tables_with_a_dominant_field(tmp_path):
    draw = random.Random(2)
    tables = [[[draw.randint(-99, 99) for _ in range(51)] for _ in range(61)] for _ in range(8)]
    results = [solved(tmp_path, blotto([20] + [1] * 7, 60, 50, tables=tables), method=method)
               for method in ("auto", "extended_formulation", "column_generation")]
    assert max(each["lower_bound"] for each in results) <= min(each["upper_bound"] for each in results) + 1e-9


@pytest.mark.parametrize("tolerance", [1e-3, 1e-11])
def test_other_tolerances(tmp_path, tolerance):
    solved(tmp_path, blotto(ONE_TO_TEN, 60, 50), tolerance=tolerance)


def test_a_tolerance_below_rounding_ends_honestly(tmp_path):
    game = blotto([3.1, 5.2, 7.3, 2.9], 23, 17)
    result = solve(tmp_path, game, expect=None, tolerance=1e-300)
    assert result["status"] == ("optimal" if result["lower_bound"] == result["upper_bound"] else "stalled")
    assert check(game, result) < 1e-10


def test_strategies_repeat_whatever_the_threads(tmp_path):
    game = blotto(ONE_TO_TEN, 100, 15)
    first, *others = (solve(tmp_path, game, threads=threads)["players"] for threads in (1, 2, 2))
    assert others == [first, first]


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_leaves_true_bounds(tmp_path, method):
    game = blotto([20, 1, 2, 3, 4], 400, 370)
    result = solve(tmp_path, game, expect=3, method=method, time_limit=0.2)
    assert result["status"] == "time_limit"
    check(game, result)


def test_the_swing_states_are_solved_by_relax_and_cut():
    summary = duelfield("solve", ROOT / "configs" / "swing_states.yaml").stdout
    for expected in ("optimal", "relax_and_cut", "35.1608", "Pennsylvania"):
        assert expected in summary


@pytest.mark.parametrize("changes, message", [
    ({"minimum": [3, 0]}, "player 1's minimums sum to 9, more than the 6 troops"),
    ({"maximum": [None, [1, 1, 2]]}, "player 2's maximums sum to 4, but all 5 troops must be spent"),
    ({"minimum": [[3, 0, 0], 0], "maximum": [[2, 6, 6], None]}, "minimum on Field 1 is 3, above the maximum of 2"),
    ({"minimum": [[1, 1], 0]}, "has 2 entries for 3 fields"),
    ({"maximum": [2.5, None]}, "expected a whole number of at least 0, got 2.5"),
    ({"names": ["a"]}, "gives 1 fields, but 'weights' gives 3"),
    ({"tables": [[[0]]] * 3}, "has 1 rows, but player 1's 0 to 6 troops need 7"),
    ({"tables": [[[0] * 6] * 7] * 3, "payoff": "sign"}, "cannot be given together with 'tables'"),
    ({"troops": [90000, 90000], "payoff": "ratio"}, "past the limit"),
    ({"troops": [90000, 1], "weights": [1] * 9000}, "past the limit"),
])
def test_refusals_give_the_reason(tmp_path, changes, message):
    config = write_config(tmp_path, {**blotto([1, 2, 3], 6, 5), **changes})
    assert message in duelfield("solve", config, expect=2).stderr
