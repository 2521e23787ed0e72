"""The benchmark runs, and its verdicts follow from its figures. Nothing here is timed."""
import json
import subprocess
import sys

import pytest
from program import BUILD, PROGRAM, ROOT, duelfield

sys.path.insert(0, str(ROOT / "bench"))
import random_games  # noqa: E402
import summary  # noqa: E402


def script(name, *arguments, expect=0):
    done = subprocess.run([sys.executable, "-B", ROOT / "bench" / name, *map(str, arguments)],
                          capture_output=True, text=True, timeout=600)
    assert done.returncode == expect, done.stdout + done.stderr
    return done.stdout


def summarise(folder, *runs, expect=0):
    """Each run is a name after `solve/`, a status, seconds, and perhaps counters."""
    entries = [{"name": f"solve/{name}/manual_time", "run_type": "iteration", "label": status, "real_time": seconds,
                **dict(*counters)} for name, status, seconds, *counters in runs]
    (folder / "run.json").write_text(json.dumps({"benchmarks": entries}))
    return script("summary.py", folder / "run.json", expect=expect)


def row(text, title):
    line = next(line for line in text.partition("## Targets")[2].splitlines() if line.startswith(f"| {title}"))
    return [cell.strip() for cell in line.strip("|").split("|")]


def test_smoke_run(tmp_path):
    script("run.py", "--smoke", "--build", BUILD, "--out", tmp_path)
    cases = summary.read_cases(tmp_path / "benchmark.json")
    assert set(cases["solve/tiny_blotto"]) == {
        "auto", "auto_1_thread", "flow_lp_highs", "flow_lp_clp", "matrix_lp", "double_oracle", "ellipsoid"}
    for name, case in cases.items():
        for method, timing in case.items():
            # On a busy machine a baseline may lose its race, or use up its few seconds.
            excused = timing.status == "time_limit" and not method.startswith("auto")
            assert timing.status == "optimal" or excused, (name, method)
            assert timing.seconds > 0 and timing.megabytes > 1
    assert cases["solve/tiny_matrix"]["matrix_lp"].entries[0]["value"] == pytest.approx(1 / 2)
    assert "kernel/oracle_blotto" in (tmp_path / "benchmark.json").read_text()
    assert "tiny_ranking" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("method", ["flow_lp_highs", "flow_lp_clp"])
def test_the_flow_lp_gives_a_known_value(method):
    outcome = json.loads(script("baselines.py", method, '{"weights": [1, 1, 1], "troops": [12, 10]}', 60))
    assert outcome["value"] == pytest.approx(62 / 129, abs=1e-7)


def test_every_target_has_its_case():
    names = script("run.py", "--large", "--list", "--build", BUILD).split()
    assert {f"{target.case}/auto" for target in summary.TARGETS} | {f"{summary.YARDSTICK}/flow_lp_clp"} <= set(names)
    assert script("run.py", "--list", "--filter", "random_1/auto_|tiny_matrix/ell", "--build", BUILD).split() == [
        "solve/random_1/auto_1_thread", "solve/tiny_matrix/ellipsoid"]
    script("run.py", "--filter", "nothing of this name", "--build", BUILD, expect=2)


@pytest.mark.parametrize("ours, highs, clp, measured, verdict", [
    (("optimal", 0.1), ("optimal", 20), ("time_limit", 21), "200× (100 ms)", "met"),
    (("optimal", 0.1), ("optimal", 20), ("optimal", 5), "50× (100 ms)", "MISSED"),
    (("optimal", 0.1), ("optimal", 20), ("failed", 1), "200× (100 ms)", "met"),
    (("optimal", 0.1), ("time_limit", 30), ("time_limit", 30), "more than 300× (100 ms)", "met"),
    (("optimal", 0.1), ("optimal", 20), ("time_limit", 5), "more than 50× (100 ms)", "unknown"),
    (("stalled", 0.1), ("optimal", 20), ("time_limit", 21), "stalled", "MISSED"),
])
def test_the_faster_flow_lp_counts(tmp_path, ours, highs, clp, measured, verdict):
    text = summarise(tmp_path, ("graded_10_100v80/auto", *ours), ("graded_10_100v80/flow_lp_highs", *highs),
                     ("graded_10_100v80/flow_lp_clp", *clp))
    assert row(text, "1…10")[2::3] == [measured, verdict]


@pytest.mark.parametrize("seconds, peak, verdict", [(8, 9e8, "met"), (13, 9e8, "MISSED"), (8, 11e8, "MISSED")])
def test_a_target_in_yardsticks_and_memory(tmp_path, seconds, peak, verdict):
    text = summarise(tmp_path, ("graded_10_60v50/flow_lp_highs", "optimal", 4),
                     ("states_2000v1500/auto", "optimal", seconds, {"peak_bytes": peak}))
    assert row(text, "51 states")[-1] == verdict


def test_random_games_are_judged_by_their_geometric_mean(tmp_path):
    runs = [(f"random_{n}/auto", "optimal", 0.01) for n in range(8)]
    runs += [(f"random_{n}/flow_lp_highs", "optimal", 1 if n % 2 else 16) for n in range(8)]
    assert row(summarise(tmp_path, *runs), "8 random")[2::3] == ["400×", "MISSED"]


@pytest.mark.parametrize("value, code", [(2.5, 0), (3.001, 1)])
def test_a_value_outside_the_bounds_fails_the_run(tmp_path, value, code):
    bounds = {"value": 2, "lower_bound": 1, "upper_bound": 3, "scale": 10}
    text = summarise(tmp_path, ("a/auto", "time_limit", 1, bounds), ("a/flow_lp_clp", "optimal", 1, {"value": value}),
                     expect=code)
    assert ("disagree" in text) == bool(code)


def test_the_sweep_covers_every_bundled_game_and_the_stated_budgets():
    assert set(random_games.GENERATORS) == {path.stem for path in (BUILD / "lib/duelfield/plugins").glob("*.so")}
    rng = random_games.random.Random(1)
    pairs = [sorted(random_games.budgets(rng, 5, 300)) for _ in range(5000)]
    assert (min(low for low, _ in pairs), max(high for _, high in pairs)) == (5, 300)
    assert (min(high / low for low, high in pairs), max(high / low for low, high in pairs)) == (1, 10)


def test_the_sweep_lists_and_keeps_what_is_not_optimal(tmp_path):
    sweep = ["no_cliffs.py", "--game", "matrix", "--count", 2, "--jobs", 2, "--program", PROGRAM, "--out", tmp_path]
    assert "matrix: 2 of 2 optimal" in script(*sweep)
    assert "NOT OPTIMAL matrix-7: time_limit" in script(*sweep, "--first-seed", 7, "--time-limit", 1e-9, expect=1)
    duelfield("solve", tmp_path / "matrix-7" / "config.yaml")
