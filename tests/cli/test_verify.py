"""`verify` trusts nothing in a result."""
import copy
import json

import pytest

from program import duelfield, solve

GAME = {"type": "blotto", "troops": [12, 10], "weights": [1, 2, 3]}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    return solve(tmp_path_factory.mktemp("solved"), GAME)


@pytest.fixture
def result(solved):
    return copy.deepcopy(solved)


def verify(folder, result, expect):
    path = folder / "result.json"
    path.write_text(json.dumps(result, indent=1))
    return duelfield("verify", path, expect=expect).stderr


def bare(result):
    """With only the fields that outside scripts rely on."""
    keys = ["format", "status", "value", "lower_bound", "upper_bound", "scale", "game", "players"]
    return {**{key: result[key] for key in keys}, "solver": {"method": "unheard_of", "seconds": 1}}


def plays(result, player=0):
    return result["players"][player]["strategy"]


def move_probability(result, amount):
    plays(result)[0]["probability"] -= amount
    plays(result)[1]["probability"] += amount


def test_an_honest_result_passes(tmp_path, result):
    verify(tmp_path, {**result, "notes": "anything"}, 0)
    verify(tmp_path, bare(result), 0)


@pytest.mark.parametrize("shape", [dict, bare])
@pytest.mark.parametrize("change", [1e-7, -1e-7])
@pytest.mark.parametrize("key", ["lower_bound", "upper_bound", "value", "scale"])
def test_an_edited_number_fails(tmp_path, result, key, change, shape):
    result[key] += change
    assert f": {key}: is " in verify(tmp_path, shape(result), 1)


@pytest.mark.parametrize("edit, message", [
    (lambda r: plays(r)[0].update(probability=plays(r)[0]["probability"] + 1e-10), "sum to"),
    (lambda r: move_probability(r, 1e-6), "lower_bound"),
    (lambda r: move_probability(r, 2), "strategy[0].probability: is negative"),
    (lambda r: plays(r, 1).pop(0), "players[1].strategy: the probabilities sum to"),
    (lambda r: plays(r).clear(), "sum to 0"),
    (lambda r: plays(r, 1)[0].update(action=[10, 0, 0]), "upper_bound"),
    (lambda r: plays(r)[0].update(action=[13, 0, 0]), "strategy[0].action: is illegal"),
    (lambda r: plays(r)[0].update(action=[11.5, 0.5, 0]), "is illegal"),
    (lambda r: plays(r)[0].update(action="all in"), "is illegal"),
    (lambda r: plays(r).append({"probability": 0, "action": [1]}), "is illegal"),
    (lambda r: r["game"].update(weights=[3, 2, 1]), "lower_bound"),
    (lambda r: r.update(status="stalled"), "within the tolerance"),
    (lambda r: r.update(status="perfect"), "no known status"),
])
def test_an_edited_claim_fails(tmp_path, result, edit, message):
    edit(result)
    assert message in verify(tmp_path, result, 1)


@pytest.mark.parametrize("shape", [dict, bare])
def test_an_unsolved_game_cannot_be_called_optimal(tmp_path, shape):
    result = shape(solve(tmp_path, GAME, expect=3, time_limit=0))
    verify(tmp_path, result, 0)
    assert "above the tolerance" in verify(tmp_path, {**result, "status": "optimal"}, 1)


@pytest.mark.parametrize("edit, message", [
    (lambda r: r.update(format=2, players=None), "result format 2 is newer"),
    (lambda r: r.pop("format"), "is no Duelfield result"),
    (lambda r: r.pop("upper_bound"), "upper_bound: is missing"),
    (lambda r: r.update(value=float("nan")), "not valid JSON"),
    (lambda r: r["players"].pop(), "a list of 2 players"),
    (lambda r: plays(r)[2].update(probability="1/2"), "players[0].strategy[2].probability: expected a number"),
    (lambda r: r["game"].update(weights={"file": "weights.csv"}), "game.weights: expected a list"),
])
def test_a_malformed_result_is_bad_input(tmp_path, result, edit, message):
    (tmp_path / "weights.csv").write_text("1\n2\n3\n")
    edit(result)
    assert message in verify(tmp_path, result, 2)


SIMPLEX = {"constraints": [{"coefficients": [1, 1], "equals": 1}]}


@pytest.mark.parametrize("region", [{"constraints": [{"coefficients": [1, 1], "at_most": 1}]}, {"upper": 0.5}])
@pytest.mark.parametrize("claim", ["crossed", "swapped", "shifted"])
def test_points_just_outside_a_polytope_gain_nothing(tmp_path, region, claim):
    game = {"type": "polytope", "payoffs": [[1, 0], [0, 1]], "player1": region, "player2": SIMPLEX}
    result = solve(tmp_path, game, tolerance=1e-12)
    verify(tmp_path, result, 0)
    gain = 4e-10
    result["players"][0]["strategy"] = [{"probability": 1, "action": [0.5 + gain] * 2}]
    lower, upper = {"crossed": (0.5 + gain, 0.5), "swapped": (0.5, 0.5 + gain), "shifted": (0.5 + gain,) * 2}[claim]
    result.update(lower_bound=lower, upper_bound=upper, value=(lower + upper) / 2)
    assert "_bound: is " in verify(tmp_path, result, 1)


def test_stated_bounds_never_cross(tmp_path):
    result = solve(tmp_path, {"type": "matrix", "payoffs": [[1, 0], [2, 1]]})
    result["lower_bound"] = result["upper_bound"] + 1e-13
    assert "above the upper bound" in verify(tmp_path, result, 1)
