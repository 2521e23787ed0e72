"""check-plugin finds each mistake, in the right check, and accuses no correct plugin."""
import json
import os
import re
import shutil

import pytest

from program import BUILD, duelfield, write_config
from sdk import check_plugin, failures, sdk_plugin

FAULTY = sdk_plugin("faulty")
TOO_MANY_TO_LIST = ["game.numbers=40", "game.picks=[9, 8]"]

# The fault, the one check that must fail, and words of its counter-example.
MISTAKES = [
    ("create_throws", "game", "out of order"),
    ("resolve_drifts", "parameters", "'numbers' was 8, and a second pass makes it 9"),
    ("embeds_out_of_range", "actions", "gave coordinate 7, but the dimension is 7"),
    ("throws", "actions", "the oracle is out of order in best_response(player 0, objective ["),
    ("gives_nan", "actions", "NaN"),
    ("writes_mirrored", "written form", "which reads back as"),
    ("takes_second_best", "oracle, positive", "is worth"),
    ("ignores_signs", "oracle, negative", "objective [-"),
    ("takes_all_that_tie", "oracle, ties", "which read_action refuses"),
    ("empty_on_zero", "oracle, zero", "objective [0, 0, 0"),
    ("absolute_epsilon", "oracle, scaled", "e-1"),
    ("understates_error", "error bound", "is understated"),
    ("reads_anything", "read_action", '"no such action"'),
    ("reads_repeats", "read_action", "So the action is illegal"),
    ("rounds_fractions", "read_action", ".25"),
    ("reading_throws", "read_action", "no first pick"),
    ("matrix_disagrees", "direct payoff", "by the direct payoff, but"),
    ("range_too_narrow", "payoff range", "states the range"),
    ("claims_symmetry", "symmetry", "is refused for player 1"),
    ("joins_unequal_coordinates", "orbits", "joins the coordinates 0 and 1"),
    ("spreads_elsewhere", "orbits", "the average over its orbit"),
    ("relaxation_cuts", "relaxation", "constraint 1, with the terms {0: 1, 4: 1}, sums to 2"),
    ("relaxation_cuts_by_extras", "relaxation", "cuts off the action [0, "),
    ("relaxation_unbounded", "relaxation", "without end"),
    ("guess_too_short", "working set", "one entry per coordinate"),
    ("restricted_gives_up", "restricted oracle", "gave nothing"),
    ("repair_changes_nothing", "repair", "uses a forbidden coordinate"),
    ("restricted_strays", "restricted oracle", "leaves those coordinates"),
    ("restricted_is_beaten", "restricted oracle", "is worth"),
    ("formulation_cuts", "formulation", "cuts off the action"),
    ("formulation_too_loose", "formulation", "is more than the hull"),
    ("formulation_ignores_used", "formulation", "not zero on the other coordinates"),
    ("exact_matrix_disagrees", "exact", "by the exact matrix"),
    ("exact_matrix_overflows", "exact", "but the dimension is 7"),
    ("exact_oracle_rounds", "exact", "objective 2^100 * ["),
    ("view_lacks_a_label", "display", "values: expected 6 probabilities"),
    ("extra_column", "display", "does not match the action"),
    ("names_too_few", "coordinate names", "no such name"),
    ("figure_is_a_text", "statistics", "not a map from names to numbers"),
    ("names_illegal_action", "named actions", "gave [], which read_action refuses"),
    ("breaks_ties_by_turns", "repeatability", "at first"),
    ("static_scratch", "threads", "a second game"),
    ("member_scratch", "threads", "declared thread-safe"),
    ("prints", "silence", "thinking"),
]
OF_SMALL_GAMES = [
    ("overlooks_a_number", "oracle, positive", "but [0, "),
    ("lists_twice", "actions", "gave [0, 1, 2] twice"),
    ("lists_too_few", "enumerator", "leaves out [4, 5, 6]"),
]


@pytest.mark.parametrize("fault, check, words", MISTAKES + OF_SMALL_GAMES)
def test_each_mistake_fails_its_own_check_only(fault, check, words):
    found = failures(check_plugin(FAULTY, f"game.fault={fault}", expect=1))
    assert list(found) == [check]
    assert words in found[check]


@pytest.mark.parametrize("fault, check", [mistake[:2] for mistake in MISTAKES])
def test_mistakes_are_found_without_enumeration(fault, check):
    assert list(failures(check_plugin(FAULTY, f"game.fault={fault}", *TOO_MANY_TO_LIST, expect=1))) == [check]


def test_an_action_that_the_oracle_never_gives_is_found_through_read_action():
    found = failures(check_plugin(FAULTY, "game.fault=overlooks_a_number", *TOO_MANY_TO_LIST, expect=1))
    assert "the oracle overlooks it" in found["read_action"]


def test_a_counter_example_is_true():
    text = failures(check_plugin(FAULTY, "game.fault=takes_second_best", expect=1))["oracle, positive"]
    objective, given, better = map(json.loads, re.findall(r"\[.*?\]", text))
    worths = [sum(objective[pick] for pick in action) for action in (given, better)]
    assert re.findall(r"worth (\d+)", text) == [str(worth) for worth in worths]
    assert worths[0] < worths[1]


def test_a_matrix_that_is_not_skew_is_shown_by_its_entries():
    found = failures(check_plugin(FAULTY, "game.fault=matrix_not_skew", "game.picks=[2, 2]", expect=1))
    assert list(found) == ["symmetry"]
    assert "M[1][3] is -0.5" in found["symmetry"] and "M[3][1] is 1" in found["symmetry"]


@pytest.mark.parametrize("fault, words", [
    ("keeps_to_window", "which is better for player"),
    ("misstates_payoff", "but by the rules that pays"),
    ("widens_too_little", "still does not hold"),
])
def test_mistakes_of_unbounded_games(fault, words):
    found = failures(check_plugin(sdk_plugin("faulty_unbounded"), f"game.fault={fault}", expect=1))
    assert list(found) == ["unbounded"]
    assert words in found["unbounded"]


@pytest.mark.parametrize("plugin, overrides", [
    ("faulty", []),
    ("faulty", ["game.picks=[3, 3]"]),
    ("faulty", TOO_MANY_TO_LIST),
    ("faulty", ["game.fault=approximate"]),
    ("faulty", ["game.fault=approximate", *TOO_MANY_TO_LIST]),
    ("faulty_unbounded", []),
    ("hide_and_seek", ["game.prizes=[0, 2, 2, 1e9]", "game.picks=[4, 2]"]),
])
def test_correct_plugins_pass(plugin, overrides):
    assert "0 failed" in check_plugin(sdk_plugin(plugin), *overrides).stdout


@pytest.mark.parametrize("fault, words", [("crashes", "signal 11"), ("hangs", "hung"), ("exits", "exit")])
def test_the_checker_outlives_the_plugin(fault, words):
    limit = ["--call-limit", 2] if fault == "hangs" else []
    done = check_plugin(FAULTY, f"game.fault={fault}", *limit, expect=1)
    assert words in failures(done)["actions"]
    assert "in best_response(player 0, objective [" in failures(done)["actions"]
    assert "3 passed, 1 failed" in done.stdout


def test_a_library_that_cannot_be_loaded_fails(tmp_path):
    assert "in loading the library" in failures(check_plugin(sdk_plugin("dies_on_load"), expect=1))["library"]
    (tmp_path / "text.so").write_text("no library")
    assert "text.so" in failures(check_plugin(tmp_path / "text.so", expect=1))["library"]
    assert "no such file" in check_plugin(tmp_path / "absent.so", expect=2).stderr


def test_without_a_config_the_projects_own_is_used_or_one_is_asked_for(tmp_path):
    (tmp_path / "build").mkdir()
    library = shutil.copy(sdk_plugin("hide_and_seek"), tmp_path / "build")
    request = check_plugin(library, expect=2).stderr
    assert "prizes" in request and "name a small config" in request
    write_config(tmp_path, {"type": "hide_and_seek", "prizes": [1, 2, 3]}, "hide_and_seek.yaml")
    done = check_plugin("hide_and_seek.so", cwd=tmp_path / "build")
    assert "dimensions 3 and 3, from ../hide_and_seek.yaml" in done.stdout


def test_without_a_config_a_bundled_game_uses_its_example():
    assert "configs/blotto.yaml" in check_plugin(BUILD / "lib/duelfield/plugins/blotto.so").stdout


def test_a_config_is_read_as_solve_reads_it(tmp_path):
    blotto = BUILD / "lib/duelfield/plugins/blotto.so"
    game = {"type": "blotto", "troops": [3, 2], "weights": {"random": "zipf", "size": 5}}
    assert "dimensions 20 and 15" in check_plugin(blotto, write_config(tmp_path, game, seed=4)).stdout
    for sections in ({"seed": "x"}, {"solvr": {}}, {"solver": {"tolerance": -1}}):
        config = write_config(tmp_path, game, **sections)
        assert check_plugin(blotto, config, expect=2).stderr == duelfield("solve", config, expect=2).stderr


def test_every_command_says_what_it_made_of_a_data_file(tmp_path):
    (tmp_path / "w.csv").write_text("state,votes\na,15\nb,23\nc,41\nd,37\ne,116\n")
    game = {"type": "blotto", "troops": [3, 2], "weights": {"file": "w.csv", "column": "votes"}}
    config = write_config(tmp_path, game)
    for command in (["solve"], ["ranges"], ["check-plugin", BUILD / "lib/duelfield/plugins/blotto.so"]):
        done = duelfield(*command, config)
        assert re.search(r"warning: \S*w.csv:6", done.stderr) and "5 rows of 'votes'" in done.stdout + done.stderr


def test_a_bad_config_is_the_users_fault(tmp_path):
    other = write_config(tmp_path, {"type": "blotto"})
    assert "the library holds the game 'faulty'" in check_plugin(FAULTY, other, expect=2).stderr
    refused = write_config(tmp_path, {"type": "hide_and_seek", "prizes": [1], "picks": [1, 2]})
    assert "config.yaml:5: game.picks" in check_plugin(sdk_plugin("hide_and_seek"), refused, expect=2).stderr


@pytest.mark.parametrize("fault, words", [("throws", "out of order"), ("gives_nan", "NaN")])
def test_solve_names_a_plugin_that_misbehaves(tmp_path, fault, words):
    config = write_config(tmp_path, {"type": "faulty", "fault": fault})
    done = duelfield("solve", config, "--plugin-path", FAULTY.parent, expect=4)
    assert "plugin 'faulty'" in done.stderr and words in done.stderr


def test_code_is_loaded_only_from_folders_that_the_user_names(tmp_path):
    """A planted library marks its loading. Neither the current folder, a config nor a result reaches it."""
    for name in ("planted.so", "blotto.so", "libduelfield.so.1", "libfmt.so.9"):
        shutil.copy(sdk_plugin("dies_on_load"), tmp_path / name)
    mark = tmp_path / "loaded"
    here = {"cwd": tmp_path, "env": {**os.environ, "MARK": str(mark), "DUELFIELD_PLUGIN_PATH": ":"}}
    config = write_config(tmp_path, {"type": "blotto", "troops": [3, 2], "battlefields": 2})
    result = json.loads(duelfield("solve", config, "--json", **here).stdout)
    for name in ("planted", "./planted.so", str(tmp_path / "planted.so")):
        duelfield("solve", config, f"game.type={name}", expect=2, **here)
        forged = {**result, "game": {"type": name}, "plugin": {"library": str(tmp_path / "planted.so")}}
        (tmp_path / "result.json").write_text(json.dumps(forged))
        assert duelfield("verify", "result.json", expect=None, **here).returncode in (1, 2)
    assert not mark.exists()
    duelfield("games", "--plugin-path", ".", expect=None, **here)
    assert mark.exists()
