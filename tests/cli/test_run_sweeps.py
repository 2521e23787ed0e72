"""What `run` makes of a config: sweeps, random instances, steps and the table."""
import json
import os
import pty
import subprocess

import pytest
from pipelines import BLOTTO, RANDOM_BLOTTO, Study
from program import PROGRAM, duelfield, solve, write_config
from pytest import approx

PENNIES = {"type": "moody"}


def stored(study, job, name="result.json"):
    return json.loads(study.file(job, name).read_text())


def test_a_single_game_prints_its_summary_and_fills_the_default_folder(tmp_path):
    config = write_config(tmp_path, BLOTTO, name="small.yaml")
    for _ in ("fresh", "resumed"):
        assert "0.44444444" in duelfield("run", config, cwd=tmp_path).stdout
    folder = tmp_path / "runs" / "small"
    assert (folder / "results.csv").read_text().startswith("status,value,lower_bound,upper_bound,seconds")
    assert (folder / "report.html").exists()


def test_a_product_keeps_the_sweeps_order_and_full_precision(tmp_path):
    study = Study(tmp_path, BLOTTO,
                  sweep={"game.troops": [[6, 5], [12, 10]], "solver.method": ["auto", "double_oracle"]})
    study.run("--jobs", 3)
    assert list(study.rows()[0])[:7] == ["game.troops", "solver.method", "status", "value", "lower_bound",
                                         "upper_bound", "seconds"]
    assert [json.loads(cell) for cell in study.column("game.troops")] == [[6, 5], [6, 5], [12, 10], [12, 10]]
    assert study.column("solver.method") == ["auto", "double_oracle"] * 2
    assert study.values() == approx([4 / 9, 4 / 9, 62 / 129, 62 / 129], abs=1e-7)
    assert study.values() == [stored(study, job)["value"] for job in range(4)]


@pytest.mark.parametrize("values, expected", [
    ({"from": 1, "to": 3}, "1 2 3"),
    ({"from": -0.3, "to": 0.3, "step": 0.1}, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"),
    ({"from": 10, "to": 3, "step": -3}, "10 7 4"),
    ({"from": 1, "to": 1000, "factor": 10}, "1 10 100 1000"),
    ([2, 2], "2 2"),
])
def test_ranges(tmp_path, values, expected):
    study = Study(tmp_path, PENNIES, sweep={"game": {"prize": values}})
    study.run()
    assert study.column("game.prize") == expected.split()
    assert study.values() == approx([float(prize) for prize in expected.split()], abs=1e-8)


def test_paired_lists_move_together(tmp_path):
    study = Study(tmp_path, BLOTTO, sweep={"paired": {"game.troops[0]": [6, 12], "game.troops.1": [5, 10]}})
    study.run()
    assert study.values() == approx([4 / 9, 62 / 129], abs=1e-7)
    study.run("game.troops.1=10")
    assert study.values() == approx([62 / 129], abs=1e-7)


def test_named_games_of_different_types_whose_names_never_become_formulas(tmp_path):
    games = {"=1+1": BLOTTO, "a, \"b\"\nc": {**PENNIES, "prize": -2}}
    study = Study(tmp_path, None, sweep={"game": {"named": games}})
    study.run()
    assert study.column("game") == ["'=1+1", "a, \"b\"\nc"]
    assert study.values() == approx([4 / 9, -2], abs=1e-7)


def test_overrides_win_over_the_sweep(tmp_path):
    study = Study(tmp_path, PENNIES, sweep={"game.prize": [1, 2]})
    study.run("game.prize=7")
    assert study.values() == approx([7])
    study.run("sweep.game.prize=[3,4,5]")
    assert study.values() == approx([3, 4, 5])
    study = Study(tmp_path, None, sweep={"game": {"named": {"a": PENNIES, "b": {**PENNIES, "prize": 1}}}})
    study.run("game.prize=9")
    assert study.values() == approx([9, 9])


LISTED = {"game.troops": [[6, 5], [7, 4]]}
NAMED = {"game": {"named": {"a": BLOTTO, "b": {**BLOTTO, "troops": [7, 4]}}}}


@pytest.mark.parametrize("sweep, overrides, troops", [
    (LISTED, ["sweep.game.troops[1]=[1,2]"], [[6, 1], [6, 2], [7, 1], [7, 2]]),
    ({"game": {"troops": [[6, 5], [7, 4]]}}, ["sweep.game.troops[1]=[1]"], [[6, 1], [7, 1]]),
    (LISTED, ["sweep.game.troops=null"], [[6, 5]]),
    ({"game.troops[1]": {"from": 1, "to": 2}}, ["sweep.game.troops.1.to=3"], [[6, 1], [6, 2], [6, 3]]),
    ({}, ["sweep.game.troops[1].from=1", "sweep.game.troops[1].to=2"], [[6, 1], [6, 2]]),
    ({"paired": {"game.troops[0]": [3, 4], "game.troops[1]": [1, 2]}}, ["sweep.paired.game.troops[0]=[8,9]"],
     [[8, 1], [9, 2]]),
    ({}, ["sweep.paired.game.troops[0]=[8,9]", "sweep.paired.game.troops[1]=[1,2]"], [[8, 1], [9, 2]]),
    ({"solver.time_limit": [50, 60]}, ["solver.time_limit=null"], [[6, 5]]),
    (NAMED, ["game=b", "game.troops[0]=9"], [[9, 4]]),
    (NAMED, ["sweep.game.troops[1]=[1]"], [[6, 1], [7, 1]]),
    (NAMED, ["sweep.game.named.a=null"], [[7, 4]]),
    ({}, ["sweep.game.troops.named.few=[2,1]"], [[2, 1]]),
    (NAMED, ["sweep.game.named.b.troops[0]=8"], [[6, 5], [8, 4]]),
    ({**NAMED, "game.troops[1]": [1, 2]}, ["game=a", "game.troops=[9,9]"], [[9, 1], [9, 2]]),
    ({**NAMED, **LISTED}, ["game=a", "sweep.game.troops=[[3,2]]"], [[3, 2]]),
])
def test_overrides_reach_every_form_of_sweep(tmp_path, sweep, overrides, troops):
    study = Study(tmp_path, BLOTTO, sweep=sweep)
    study.run(*overrides)
    assert [stored(study, job)["game"]["troops"] for job in range(len(study.rows()))] == troops


def test_a_single_game_says_where_its_steps_left_their_files(tmp_path):
    study = Study(tmp_path, BLOTTO, steps=["export"])
    assert f"game.nfg in {study.out}/jobs/" in study.run().stdout


def test_a_benchmark_that_timed_out_shows_no_time_on_the_screen(tmp_path):
    study = Study(tmp_path, BLOTTO, steps=["benchmark"], benchmark={"repetitions": 1},
                  sweep={"solver.time_limit": [1e-9, 60]})
    short, solved = (line.split()[-1] for line in study.run().stdout.splitlines()[1:3])
    assert short == "time_limit" and float(solved) > 0


@pytest.mark.parametrize("sections, message", [
    ({"sweep": {"game.troops.1": [5, -1]}}, "game.troops[1]"),
    ({"sweep": {"game.trops": [[1, 1], [2, 2]]}}, "did you mean 'troops'"),
    ({"sweep": {"game.troops.5": [1]}}, "config.yaml"),
    ({"sweep": {"game.troops.1": []}}, "no values"),
    ({"sweep": {"game.troops.1": 4}}, "expected a list"),
    ({"sweep": {"game.troops.1": {"from": 1, "to": 5, "step": 0}}}, "never leads"),
    ({"sweep": {"game.troops.1": {"from": 1, "to": 1e18}}}, "the limit is 100000"),
    ({"sweep": {f"game.{key}": list(range(100)) for key in "abcdefghijkl"}}, "the limit is 100000"),
    ({"sweep": {"paired": {"game.troops.0": [1, 2], "game.troops.1": [1]}}}, "equally many"),
    ({"sweep": {"seed": [1]}, "repetitions": 2}, "either repetitions"),
    ({"sweep": {"slurm.time": [1]}}, "cannot be swept"),
    ({"sweep": {"game.weights": [{"random": "zipf", "size": 10**9}]}}, "the limit is"),
    ({"sweep": {"game.weights": [{"random": "zipff", "size": 3}]}}, "did you mean 'zipf'"),
    ({"steps": ["solve", "verfy"]}, "did you mean 'verify'"),
    ({"steps": ["evaluate"]}, "strategies: FILE"),
    ({"steps": ["evaluate"], "evaluate": {"strategies": "absent.csv"}}, "absent.csv"),
    ({"steps": ["benchmark"], "benchmark": {"methods": ["simplex"]}}, "unknown method"),
    ({"steps": ["export"], "sweep": {"game.troops.1": [5, 900]}}, "in job game.troops.1=900"),
    ({"limits": {"memory": "2 bananas"}}, "limits.memory"),
    ({"slurm": {"time": "soon"}}, "slurm.time"),
    ({"slurm": {"options": ["--gres", "gpu:1"]}}, "slurm.options[1]"),
    ({"slurm": {"options": ["--array=1-9"]}}, "--array cannot be given"),
])
def test_a_fault_in_any_job_stops_the_run_before_it_writes(tmp_path, sections, message):
    study = Study(tmp_path, BLOTTO, **sections)
    assert message in study.run(expect=2).stderr
    assert not study.out.exists()


def test_a_dry_run_writes_nothing(tmp_path):
    study = Study(tmp_path, PENNIES, sweep={"game.prize": [1, 2, 1]})
    assert study.plan() == [("run", "new"), ("run", "new"), ("skip", "the same as job 1")]
    assert not study.out.exists()


def test_a_result_records_its_draws_and_where_it_came_from(tmp_path):
    study = Study(tmp_path, RANDOM_BLOTTO, seed=7, repetitions=3, sweep={"solver.method": ["auto", "double_oracle"]})
    study.run()
    assert study.column("seed") == ["7", "8", "9"] * 2
    results = [stored(study, job) for job in range(6)]
    weights = [tuple(result["game"]["weights"]) for result in results]
    assert weights[:3] == weights[3:] and len(set(weights)) == 3
    assert all(1 <= weight <= 9 for draw in weights for weight in draw)
    provenance = results[1]["provenance"]
    assert provenance["seed"] == 8 and provenance["machine"]["host"] == os.uname().nodename
    assert provenance["peak_bytes"] > 1e6
    duelfield("verify", study.file(1, "result.json"))
    alone = json.loads(duelfield("solve", study.config, "seed=8", "--json").stdout)
    assert tuple(alone["game"]["weights"]) == weights[1]


def test_draws_never_change(tmp_path):
    """Published studies name their seeds, so these hold on every platform and in every release."""
    weights = {"random": "uniform", "size": 6, "low": 1, "high": 100, "whole": True}
    assert solve(tmp_path, {**BLOTTO, "weights": weights})["game"]["weights"] == [7, 80, 64, 80, 27, 41]


def test_zipf_weights(tmp_path):
    weights = solve(tmp_path, {**BLOTTO, "weights": {"random": "zipf", "size": 8, "exponent": 2}})["game"]["weights"]
    assert weights != sorted(weights, reverse=True) == approx([1 / rank**2 for rank in range(1, 9)])


@pytest.mark.parametrize("density, edges", [(0, 5), (1, 45)])
def test_a_random_graph_always_has_a_perfect_matching(tmp_path, density, edges):
    game = {"type": "matching_duel", "edges": {"random": "graph", "nodes": 10, "density": density},
            "probabilities": {"random": "zipf", "size": 10, "by_node": True}}
    assert len(solve(tmp_path, game)["game"]["edges"]) == edges


def test_evaluate_sample_and_export_steps(tmp_path):
    (tmp_path / "mine.csv").write_text("2,2,2\n")
    study = Study(tmp_path, BLOTTO, steps=["evaluate", "sample", "export"], seed=3,
                  evaluate={"strategies": "mine.csv"}, sample={"count": 20})
    study.run()
    row = study.rows()[0]
    # The best that 5 troops can do against 2, 2, 2 is 3, 2, 0: a win, a tie and a loss.
    assert (float(row["guarantee"]), float(row["exploitability"])) == approx((0, 4 / 9), abs=1e-7)
    drawn = duelfield("sample", study.file(0, "result.json"), "--player", 2, "-n", 20, "--seed", 3).stdout
    assert study.file(0, "sample_2.csv").read_text() == drawn
    exported = solve(tmp_path, {"type": "matrix", "file": str(study.file(0, "game.nfg"))})
    assert exported["value"] == approx(4 / 9, abs=1e-7)


def test_the_benchmark_step_keeps_google_benchmarks_json(tmp_path):
    study = Study(tmp_path, None, steps=["benchmark", "report"],
                  sweep={"game": {"named": {"a/b": BLOTTO, "crash": {**PENNIES, "mood": "crash"}}}},
                  benchmark={"methods": ["auto", "double_oracle"], "repetitions": 2})
    assert "auto crashed" in study.run(expect=1).stderr
    entries = json.loads((study.out / "benchmark.json").read_text())["benchmarks"]
    timings = [entry for entry in entries if entry["run_type"] == "iteration"]
    assert [(entry["name"], entry["label"]) for entry in timings] == [
        (f"solve/game={case}/{method}", label) for case, label in (("a_b", "optimal"), ("crash", "failed"))
        for method in ("auto", "auto", "double_oracle", "double_oracle")]
    assert all(entry["value"] == approx(4 / 9) and entry["peak_bytes"] > 1e6 for entry in timings[:4])
    assert float(study.rows()[0]["auto_seconds"]) == approx((timings[0]["real_time"] + timings[1]["real_time"]) / 2)


def test_a_solve_that_stops_short_is_finished_but_exits_3(tmp_path):
    study = Study(tmp_path, {**BLOTTO, "troops": [60, 50]}, solver={"time_limit": 1e-9})
    study.run(expect=3)
    assert study.plan() == [("skip", "finished: time_limit")]


def test_progress_is_a_bar_only_on_a_terminal(tmp_path):
    study = Study(tmp_path, PENNIES, sweep={"game.prize": [1, 2, 3]})
    plain = study.run().stderr
    assert "3/3 done, 0 failed" in plain and "\r" not in plain and "\x1b" not in plain
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, *study.words, "seed=1"], stderr=theirs, stdout=subprocess.DEVNULL, check=True,
                   env={**os.environ, "TERM": "xterm"})
    shown = b""
    while b"3/3" not in shown:
        shown += os.read(ours, 1 << 16)
    assert b"[########################] 3/3" in shown
