"""A game made of the kit's sets conforms, and has the value of full enumeration by every method."""
import json
import random
import re
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from enumeration import matrix_value
from program import duelfield, write_config
from sdk import check_plugin, sdk_plugin

LIBRARY = sdk_plugin("kit_game")
CASES = pytest.mark.parametrize("thrifty, room", [(False, [1, 1, 1, 1]), (True, [2, 2]), (True, [3, 1, 2])])


def config_of(folder, thrifty, room):
    matrix = random.Random(len(room)).choices([-1, -0.5, 0, 0.25, 1], k=12 * 4 * len(room))
    return write_config(folder, {"type": "kit_game", "thrifty": thrifty, "room": room, "matrix": matrix}), matrix


@CASES
def test_every_extension_is_offered_and_conforms(tmp_path, thrifty, room):
    report = check_plugin(LIBRARY, config_of(tmp_path, thrifty, room)[0]).stdout
    for check in ("relaxation", "restricted oracle", "formulation", "enumerator", "coordinate names", "exact"):
        assert re.search(f"^ok +{check}", report, re.M)


@CASES
def test_the_value_is_that_of_full_enumeration(tmp_path, thrifty, room):
    config, matrix = config_of(tmp_path, thrifty, room)
    amounts = [a for a in product(range(4), range(1, 4), range(2)) if sum(a) == 3 or thrifty and sum(a) < 3]
    slots = [s for s in product(range(len(room)), repeat=4) if all(s.count(slot) <= room[slot] for slot in s)]
    first = np.array([np.eye(4)[list(a)].ravel() for a in amounts])
    second = np.array([np.eye(len(room))[list(s)].ravel() for s in slots])
    expected = matrix_value(first @ np.reshape(matrix, (12, -1)) @ second.T)
    for method in ("auto", "relax_and_cut", "extended_formulation", "column_generation"):
        done = duelfield("solve", config, f"solver.method={method}", "--json", "--plugin-path", LIBRARY.parent)
        assert json.loads(done.stdout)["value"] == pytest.approx(expected, abs=1e-6)
    done = duelfield("solve", config, "solver.exact=true", "--json", "--plugin-path", LIBRARY.parent)
    assert Fraction(json.loads(done.stdout)["exact_value"]) == Fraction(expected).limit_denominator(10**5)


def test_the_summary_and_the_report_name_the_heaviest_coordinates(tmp_path):
    matrix = np.zeros((12, 8))
    matrix[4 + 3] = 1  # All three units on the second field.
    game = {"type": "kit_game", "thrifty": False, "room": [2, 2], "matrix": matrix.ravel().tolist()}
    plugins = ["--plugin-path", LIBRARY.parent]
    summary = duelfield("solve", write_config(tmp_path, game), "--out", tmp_path / "result.json", *plugins).stdout
    assert re.search(r"^ +manned: 3 +1\b", summary, re.M) and "manned: 2" not in summary
    duelfield("report", tmp_path / "result.json", "--out", tmp_path / "page.html", *plugins)
    page = (tmp_path / "page.html").read_text()
    assert "manned: 3" in page and "manned: 2" not in page
