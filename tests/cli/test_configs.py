"""Configs, overrides and data files, as people write them."""
import json
import os
import subprocess

import pytest

from pennies import build_pennies
from program import duelfield, solve, write_config

STATES = "State,Électeurs,Notes\nno,3,\nSão Paulo,010,\"a, b\nc\"\n007,1/2,\n"
FROM_STATES = {"type": "blotto", "troops": [4, 3], "weights": {"file": "states.csv", "column": "électeurs"},
               "names": {"file": "states.csv", "column": "state"}}


def errors(folder, text, *overrides):
    (folder / "c.yaml").write_text(text)
    return duelfield("solve", "c.yaml", *overrides, cwd=folder, expect=2).stderr.splitlines()


def test_all_faults_come_together_each_with_its_place(tmp_path):
    text = """\
game:
  type: blotto
  troops: [5, -1]
  wieghts: [1]
  payoff: ration
  names: {file: absent.csv, column: name}
  weights:
    - 1
    - many
solver:
  method: double_orcale
  tolerance: 0
solvr: {}
"""
    assert errors(tmp_path, text, "solver.threads=1.5") == [
        "error: command line: solver.threads: must be a whole number from 1 to 1024, got 1.5",
        "error: c.yaml:3: game.troops[1]: must be at least 0, got -1",
        "error: c.yaml:4: game.wieghts: unknown key 'wieghts'; did you mean 'weights'?",
        "error: c.yaml:5: game.payoff: unknown choice 'ration'; did you mean 'ratio'?",
        "error: c.yaml:6: game.names: absent.csv: cannot be read: No such file or directory",
        "error: c.yaml:9: game.weights[1]: expected a finite number, got 'many'",
        "error: c.yaml:11: solver.method: unknown method 'double_orcale'; did you mean 'double_oracle'?",
        "error: c.yaml:12: solver.tolerance: must be above 0, got 0",
        "error: c.yaml:13: solvr: unknown section 'solvr'; did you mean 'solver'?",
    ]


@pytest.mark.parametrize("text, message", [
    ("", "c.yaml: is empty"),
    ("- 1", "is no config"),
    ("solver: {}", "game: is missing"),
    ("game: blotto", "expected a map with a type"),
    ("game:\n  type: bloto", "c.yaml:2: game.type: unknown game 'bloto'; did you mean 'blotto'?"),
    ("game:\n  tpye: blotto", "did you mean 'type'"),
    ("\ngame:\n  type: blotto", "c.yaml:2: game.troops: is missing; give a list of 2 whole numbers"),
    ("game: {type: blotto, troops: [1.5, 2], battlefields: 2}", "expected a whole number, got 1.5"),
    ("game: {type: blotto, troops: [1, 2, 3], battlefields: 2}", "needs exactly 2 items, got 3"),
    ("game: {type: blotto, troops: [1, 2], weights: [.nan]}", "expected a finite number"),
    ("game: {type: blotto, troops: [1, 2], weights: w.csv}", "write {file: w.csv}"),
    ("game:\n  type: blotto\n  troops: [1, 2]\n  weights: [1]\n  names: [a, b]", "c.yaml:5: game.names: gives 2"),
])
def test_one_fault_gives_one_message(tmp_path, text, message):
    [error] = errors(tmp_path, text)
    assert message in error


def test_a_flood_of_faults_is_counted(tmp_path):
    shown = errors(tmp_path, "game: {type: matrix, payoffs: [[1]]}\n" + "".join(f"k{i}: 1\n" for i in range(3000)))
    assert shown[49].startswith("error: c.yaml:51: k49:") and shown[50:] == ["error: and 2950 more faults"]


def test_a_german_locale_changes_nothing(tmp_path):
    if subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"]).returncode != 0:
        pytest.skip("needs the package locales")
    # glibc never frees its copy of LOCPATH.
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE", "LSAN_OPTIONS": "detect_leaks=0"}
    assert subprocess.check_output(["locale", "decimal_point"], env=german) == b",\n"
    (tmp_path / "m.csv").write_text("0.125,1500\n1e3,0.5\n")
    (tmp_path / "m.nfg").write_text('NFG 1 R "" { "" "" } { 2 2 } 0.125 -0.125 1e3 -1e3 1500 -1500 0.5 -0.5')
    for source in {"payoffs": [[0.125, 1500], [1000, 0.5]]}, {"file": "m.csv"}, {"file": "m.nfg"}:
        config = write_config(tmp_path, {"type": "matrix", **source})
        summary = duelfield("solve", config, "--out", tmp_path / "r.json", env=german).stdout
        assert json.loads((tmp_path / "r.json").read_text())["game"]["payoffs"] == [[0.125, 1500], [1000, 0.5]]
        assert "600.150" in summary
        duelfield("verify", tmp_path / "r.json", env=german)


@pytest.mark.parametrize("encoding, line_end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_encodings_names_and_numbers(tmp_path, encoding, line_end):
    text = """\
game:
  <<: {type: blotto, troops: [1, 1]}
  troops: [010, 12.0]
  weights: [1/4, 25%, 1e-3, "0.125"]
  names: [no, null, 007, Zürich]
sweep: {game.payoff: [sign, ratio]}
"""
    (tmp_path / "c.yaml").write_bytes(text.replace("\n", line_end).encode(encoding))
    done = duelfield("solve", tmp_path / "c.yaml", "--json")
    assert json.loads(done.stdout)["game"] == {
        "type": "blotto", "troops": [10, 12], "weights": [0.25, 0.25, 0.001, 0.125],
        "names": ["no", "null", "007", "Zürich"]}


@pytest.mark.parametrize("data", [
    STATES.encode(),
    "Census;;;\r\n;;;\r\n STATE ;Électeurs;;\r\nno;3;;\r\nSão Paulo;10,0;;\r\n007;0,5;;\r\n;;;\r\n".encode("cp1252"),
    "state\tÉlecteurs\nno\t3\nSão Paulo\t1e1\n007\t50%\n".encode("utf-16"),
])
def test_columns_are_read_into_the_result(tmp_path, data):
    (tmp_path / "states.csv").write_bytes(data)
    out = tmp_path / "r.json"
    duelfield("solve", write_config(tmp_path, FROM_STATES), "--out", out, cwd="/")
    game = json.loads(out.read_text())["game"]
    assert (game["weights"], game["names"]) == ([3, 10, 0.5], ["no", "São Paulo", "007"])
    (tmp_path / "states.csv").unlink()
    duelfield("verify", out)


@pytest.mark.parametrize("old, new, message", [
    ("1/2", "", "states.csv:5: expected a number, but the cell is empty"),
    ("1/2", "half", "states.csv:5: expected a number, got 'half'"),
    ("1/2", '"1,234"', "states.csv:5: '1,234' could mean 1234 or 1.234"),
    ("1/2", "-1", "game.weights[2]: must be at least 0, got -1 (states.csv:5)"),
    ("Électeurs", "Électeur", "did you mean 'Électeur'"),
])
def test_a_fault_in_a_data_file_names_its_line(tmp_path, old, new, message):
    (tmp_path / "states.csv").write_text(STATES.replace(old, new))
    [error] = errors(tmp_path, json.dumps({"game": FROM_STATES}))
    assert message in error


def test_blotto_tables_from_files(tmp_path):
    tables = [[[0, -1], [2, 0.5], [1, 3]], [[1, 0], [0, 2], [-4, 1]]]
    (tmp_path / "a.csv").write_text("0,-1\n2,0.5\n1,3\n")
    (tmp_path / "b.csv").write_text("x\\y;0;1\n0;1;0\n1;0;2\n2;-4;1\n")
    game = {"type": "blotto", "troops": [2, 1], "tables": [{"file": "a.csv"}, {"file": "b.csv"}]}
    assert solve(tmp_path, game)["game"]["tables"] == tables


def test_every_shape_of_parameter(tmp_path):
    build_pennies(tmp_path)
    (tmp_path / "t.csv").write_text("node,p,q\n007,1,2\nfile,3,4\n")
    game = {"type": "pennies", "fair": "no", "odds": {"file": "t.csv", "key": "node", "column": "q"},
            "grid": {"file": "t.csv", "columns": ["q", "p"]}, "notes": "t.csv"}
    config = write_config(tmp_path, game)
    result = json.loads(duelfield("solve", config, "--json", "--plugin-path", tmp_path).stdout)
    assert result["game"] == {
        "type": "pennies", "rounds": 1, "fair": False, "odds": {"007": 2, "file": 4}, "grid": [[2, 1], [4, 3]],
        "notes": {"path": "t.csv", "text": "node,p,q\n007,1,2\nfile,3,4\n",
                  "rows": [["node", "p", "q"], [7, 1, 2], ["file", 3, 4]]}}
    done = duelfield("solve", config, "game.odds={file: 0.5}", "--json", "--plugin-path", tmp_path)
    assert json.loads(done.stdout)["game"]["odds"] == {"file": 0.5}
    result["game"]["notes"] = "t.csv"
    (tmp_path / "r.json").write_text(json.dumps(result))
    error = duelfield("verify", "r.json", "--plugin-path", tmp_path, cwd=tmp_path, expect=2).stderr
    assert "only a config may name a data file" in error
