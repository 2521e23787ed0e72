"""`marginals`, against sums over a result's actions."""
import csv
import json
from collections import Counter

import pytest

from pennies import build_pennies
from program import ROOT, duelfield, write_config


def solved(folder, config, *arguments):
    duelfield("solve", config, "--out", folder / "result.json", *arguments)
    return json.loads((folder / "result.json").read_text())


def table(folder, *arguments):
    return list(csv.reader(duelfield("marginals", folder / "result.json", *arguments).stdout.splitlines()))


def items(game, player, action):
    """The labels of the rows to which an action adds, and how much."""
    names = game.get("names") or game.get(("row_names", "column_names")[player])
    return {
        "blotto": lambda: [((names[field], str(troops)), 1) for field, troops in enumerate(action)],
        "ranking_duel": lambda: [((names[item], str(position)), 1) for position, item in enumerate(action, 1)],
        "colonel_lotto": lambda: [((str(size),), 1 / len(action)) for size in action],
        "matrix": lambda: [((names[action],), 1)],
    }[game["type"]]()


@pytest.mark.parametrize("game, header", [
    ({"type": "blotto", "troops": [7, 5], "weights": [1, 2, 3], "names": ["a, b", 'say "c"', "Zürich"]},
     ["field", "troops"]),
    ({"type": "ranking_duel", "probabilities": [3, 2, 2], "names": ["x", "y", "z"]}, ["item", "position"]),
    ({"type": "colonel_lotto", "troops": [8, 6], "battlefields": 3}, ["troops"]),
    ({"type": "matrix", "payoffs": [[4, 1], [1, 2]], "row_names": ["u", "d"], "column_names": ["l", "r"]},
     ["row_or_column"]),
])
def test_each_row_is_a_sum_over_the_actions(tmp_path, game, header):
    expected = Counter()
    for player, entry in enumerate(solved(tmp_path, write_config(tmp_path, game))["players"]):
        for play in entry["strategy"]:
            for labels, share in items(game, player, play["action"]):
                expected[(str(player + 1), *labels)] += share * play["probability"]
    first, *rows = table(tmp_path)
    assert first == ["player", *header, "probability"]
    assert {tuple(row[:-1]): float(row[-1]) for row in rows if float(row[-1])} == pytest.approx(dict(expected))
    assert all(0 <= float(row[-1]) <= 1 for row in rows)
    assert table(tmp_path, "--player", 2)[1:] == [row for row in rows if row[0] == "2"]


@pytest.mark.parametrize("name, header", [
    ("general_lotto", "number,probability"), ("bst_duel", "key,depth,probability"), ("polytope", "variable,value"),
    ("matching_duel", "source,target,probability"), ("security", "target,probability"),
])
def test_the_other_games_have_their_columns(tmp_path, name, header):
    solved(tmp_path, ROOT / "configs" / f"{name}.yaml")
    first, *rows = table(tmp_path)
    assert ",".join(first) == "player," + header and {row[0] for row in rows} == {"1", "2"}


def test_a_game_tree_has_its_behaviour_strategy(tmp_path):
    solved(tmp_path, ROOT / "configs/game_tree.yaml")
    first, *rows = table(tmp_path)
    assert first == ["player", "number", "information_set", "move", "reach", "probability"] and len(rows) == 24
    chance = {(player, label, move): float(probability) for player, _, label, move, _, probability in rows}
    bluff = chance["1", "Jack", "bet"]
    assert chance["1", "King", "bet"] == pytest.approx(3 * bluff, abs=1e-6)
    assert chance["1", "Queen, facing a bet", "call"] == pytest.approx(bluff + 1 / 3, abs=1e-6)
    assert chance["1", "Jack, facing a bet", "fold"] == pytest.approx(1, abs=1e-6)
    assert [float(a[-1]) + float(b[-1]) for a, b in zip(rows[::2], rows[1::2])] == pytest.approx([1] * 12)


def test_a_plugin_without_labels_has_its_coordinates(tmp_path):
    path = ["--plugin-path", build_pennies(tmp_path / "plugins").parent]
    solved(tmp_path, write_config(tmp_path, {"type": "pennies"}), *path)
    first, *rows = table(tmp_path, "--player", 1, *path)
    assert first == ["player", "coordinate", "marginal"] and [row[1] for row in rows] == ["0", "1"]
    assert [float(row[2]) for row in rows] == pytest.approx([0.5, 0.5])
