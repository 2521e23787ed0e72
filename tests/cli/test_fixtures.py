"""Version 1 results, which every later release must open. Never write them again.

test_run_resume.py does the same for the run folder beside them.
"""
import csv
import json

import pytest

from program import ROOT, duelfield

RESULTS = ROOT / "tests" / "fixtures" / "results_v1"
each_result = pytest.mark.parametrize("path", sorted(RESULTS.glob("*.json")), ids=lambda path: path.stem)


def test_every_bundled_game_has_one():
    games = {folder.name for folder in (ROOT / "plugins").iterdir() if folder.is_dir()} - {"common"}
    assert {json.loads(path.read_text())["game"]["type"] for path in RESULTS.glob("*.json")} == games


@each_result
def test_it_verifies_unless_a_bound_is_edited(tmp_path, path):
    duelfield("verify", path)
    result = json.loads(path.read_text())
    result["lower_bound"] -= 1e-6 * result["scale"]
    (tmp_path / "edited.json").write_text(json.dumps(result))
    assert "lower_bound: is" in duelfield("verify", tmp_path / "edited.json", expect=1).stderr


@each_result
@pytest.mark.parametrize("player", [1, 2])
def test_a_sample_has_each_likely_action_and_no_more(path, player):
    plays = json.loads(path.read_text())["players"][player - 1]["strategy"]
    table = duelfield("sample", path, "--player", player, "--count", 2000, "--seed", 1).stdout
    rows = [tuple(row) for row in csv.reader(table.splitlines())][1:]
    assert len(rows) == 2000
    assert sum(play["probability"] > 0.01 for play in plays) <= len(set(rows)) <= len(plays)


@each_result
def test_its_report_holds_its_bounds(tmp_path, path):
    duelfield("report", path, "--out", tmp_path / "report.html")
    assert str(json.loads(path.read_text())["lower_bound"]) in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("command", ["verify", "sample", "report"])
def test_a_newer_format_is_refused_by_name(tmp_path, command):
    newer = tmp_path / "newer.json"
    newer.write_text(json.dumps({**json.loads((RESULTS / "blotto.json").read_text()), "format": 2}))
    assert "newer.json:1: format: result format 2 is newer" in duelfield(command, newer, expect=2).stderr
