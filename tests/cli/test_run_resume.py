"""What `run` does when jobs, disks and machines fail, and when inputs change."""
import errno
import json
import random
import resource
import shutil
import signal
import time

import pytest
from pipelines import BLOTTO, MOODY, RANDOM_BLOTTO, Gate, Study, is_alive, on_shared_disk, wait_until
from program import BUILD, ROOT, duelfield
from pytest import approx

PENNIES = {"type": "moody"}
SKIP = ("skip", "finished: optimal")


@pytest.mark.parametrize("key", ["mood", "first_mood"])
@pytest.mark.parametrize("mood, limits, reason", [
    ("crash", {}, "signal 6"),
    ("exit", {}, "exited with code 0"),
    ("throw", {}, "a tantrum"),
    ("hang", {"time": 2}, "time limit"),
    ("hoard", {"memory": "300M"}, "memory limit"),
])
def test_a_misbehaving_plugin_fails_its_job_alone(tmp_path, key, mood, limits, reason):
    study = Study(tmp_path, PENNIES, sweep={f"game.{key}": ["calm", mood, "content"]}, limits=limits)
    assert reason in study.run(expect=1).stderr
    assert study.column("status") == ["optimal", "failed", "optimal"]
    assert reason in study.rows()[1]["reason"] and study.rows()[1]["value"] == ""
    log = study.file(1, "log.txt").read_text()
    assert reason in log and (mood != "crash" or "last words" in log)


def test_what_a_plugin_prints_goes_to_its_log_and_blas_has_one_thread(tmp_path):
    study = Study(tmp_path, {**PENNIES, "mood": "chatter"})
    study.run()
    assert "BLAS threads: 1" in study.file(0, "log.txt").read_text()


def test_fail_fast_and_the_resume_after_it(tmp_path):
    study = Study(tmp_path, PENNIES, sweep={"game.mood": ["calm", "crash", "content"]})
    study.run("--fail-fast", "--jobs", 1, expect=1)
    assert study.column("status") == ["optimal", "failed", "pending"]
    assert [why.split(":")[0] for _, why in study.plan()] == ["finished", "failed last time", "has not started"]


def test_a_longer_sweep_runs_only_its_new_jobs_even_in_a_moved_folder(tmp_path):
    study = Study(tmp_path / "here", PENNIES, sweep={"game.prize": [1, 2]})
    study.run()
    before = study.finished()
    (tmp_path / "here").rename(tmp_path / "there")
    study = Study(tmp_path / "there", PENNIES, sweep={"game.prize": [0, 1, 2]}, limits={"time": 600})
    assert study.plan() == [("run", "new"), SKIP, SKIP]
    study.run()
    assert before.items() < study.finished().items()
    assert study.values() == approx([0, 1, 2], abs=1e-8)


def test_changed_inputs_rerun(tmp_path):
    (tmp_path / "fields.csv").write_text("weight\n1\n1\n1\n")
    (tmp_path / "mine.csv").write_text("2,2,2\n")
    study = Study(tmp_path, {**BLOTTO, "weights": {"file": "fields.csv", "column": "weight"}},
                  steps=["evaluate"], evaluate={"strategies": "mine.csv"})
    study.run()
    assert study.plan() == [SKIP]
    assert study.plan("solver.tolerance=1e-6") == [("run", "its config changed")]
    for name, text in (("fields.csv", "weight\n2\n2\n2\n"), ("mine.csv", "6,0,0\n")):
        (tmp_path / name).write_text(text)
        assert study.plan() == [("run", "a data file changed")]
        study.run()
    assert (study.values()[0], float(study.rows()[0]["guarantee"])) == approx((8 / 9, -2), abs=1e-7)


def test_rebuilt_code_reruns(tmp_path, monkeypatch):
    def rebuild(file):
        file.write_bytes(file.read_bytes() + b"\0")

    plugins = shutil.copytree(MOODY, tmp_path / "plugins")
    study = Study(tmp_path, PENNIES, plugins=plugins)
    study.run()
    rebuild(plugins / "moody.so")
    assert study.plan() == [("run", "the plugin changed")]
    study.run()
    (tmp_path / "bin").mkdir()
    shutil.copy(BUILD / "bin" / "duelfield", tmp_path / "bin")
    (tmp_path / "lib").symlink_to(BUILD / "lib")
    monkeypatch.setattr("program.PROGRAM", tmp_path / "bin" / "duelfield")
    assert study.plan() == [SKIP]
    rebuild(tmp_path / "bin" / "duelfield")
    assert study.plan() == [("run", "the program changed")]


def test_damaged_files_are_not_taken_for_finished_ones(tmp_path):
    study = Study(tmp_path, PENNIES, sweep={"game.prize": [1, 2, 3, 4]})
    study.run()
    study.file(0, "result.json").write_text("{")
    study.file(1, "outcome.json").write_text("")
    study.file(2, "outcome.json").unlink()
    assert [verdict for verdict, _ in study.plan()] == ["run", "run", "run", "skip"]
    study.run()
    assert [json.loads(study.file(job, "result.json").read_text())["value"] for job in range(4)] == approx([1, 2, 3, 4])


def test_a_sweep_killed_at_random_moments_ends_as_an_undisturbed_one(tmp_path):
    sections = {"sweep": {"game.troops.1": {"from": 1, "to": 6}}, "repetitions": 12}
    calm, killed = (Study(tmp_path / name, RANDOM_BLOTTO, **sections) for name in ("calm", "killed"))
    calm.run()
    chance, finished, kills = random.Random(1), {}, 0
    while len(finished) < 72:
        with killed.started("--jobs", "2") as process:
            # Half the kills come from the start, and the others once the run has made progress.
            if kills % 2:
                wait_until(lambda: len(killed.finished()) > len(finished), pause=0.002)
            time.sleep(chance.uniform(0, 0.03))
        kills += 1
        assert process.returncode in (0, -signal.SIGKILL)
        assert finished.items() <= killed.finished().items(), "a finished job ran again"
        finished = killed.finished()
    killed.run()
    assert killed.finished() == finished
    for name in ("job", "status", "value", "lower_bound", "upper_bound"):
        assert killed.column(name) == calm.column(name)


@pytest.mark.parametrize("first, second", [(0, 0), (errno.ENOSYS, errno.ENOSYS), (0, errno.ENOLCK), (errno.ENOLCK, 0)])
def test_a_second_run_is_refused_and_jobs_die_with_the_first(tmp_path, first, second):
    first, second = on_shared_disk(lock_error=first), on_shared_disk(lock_error=second)
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game(), sweep={"game.prize": [1, 2, 3]})
    with study.started("--jobs", "2", env=first):
        wait_until(lambda: len(gate.arrivals()) == 2)
        assert "another run" in study.run(expect=2, env=second).stderr
        assert len(gate.arrivals()) == 2
    wait_until(lambda: not any(map(is_alive, gate.arrivals())))
    assert study.plan() == [("run", "did not finish last time")] * 2 + [("run", "has not started")]
    gate.open()
    study.run(env=second)
    assert study.values() == approx([1, 2, 3])
    assert not list(study.out.glob(".claim*"))


def test_without_locks_a_claim_from_another_machine_stands_until_it_is_deleted(tmp_path):
    study = Study(tmp_path, PENNIES)
    study.out.mkdir()
    claim = study.out / ".claim 4242 1 0 elsewhere"
    claim.touch()
    no_locks = on_shared_disk(lock_error=errno.ENOSYS)
    assert f"4242 on elsewhere; if that has ended, delete '{claim}'" in study.run(expect=2, env=no_locks).stderr
    claim.unlink()
    study.run(env=no_locks)


@pytest.mark.parametrize("hung", [False, True])
def test_ctrl_c_writes_the_table_and_leaves_the_job_to_be_resumed(tmp_path, hung):
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game())
    with study.started() as process:
        wait_until(gate.arrivals)
        process.send_signal(signal.SIGINT)
        if not hung:
            time.sleep(1)
            gate.open()
        assert process.wait(timeout=60) == 130
    assert study.column("status") == ["pending" if hung else "interrupted"]
    assert study.plan() == [("run", "did not finish last time")]


def test_a_full_disk_is_an_error_that_leaves_earlier_results_whole(tmp_path):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    study = Study(tmp_path, BLOTTO, sweep={"game.troops.0": [6]})
    study.run()
    table, finished = study.rows(), study.finished()
    study = Study(tmp_path, BLOTTO, sweep={"game.troops.0": [6, 7]}, steps=["solve", "verify", "sample"],
                  sample={"count": 1000})
    assert "cannot be written" in study.run(expect=2, preexec_fn=fill_disk).stderr
    assert (study.rows(), study.finished()) == (table, finished)
    duelfield("verify", study.file(0, "result.json"))
    study.run()
    assert study.column("status") == ["optimal"] * 2


def test_a_users_own_table_is_not_overwritten(tmp_path):
    study = Study(tmp_path, BLOTTO)
    study.out.mkdir()
    (study.out / "results.csv").write_text("mine")
    study.run(expect=2)
    assert (study.out / "results.csv").read_text() == "mine"


def test_a_version_1_folder_opens_and_a_newer_one_is_refused(tmp_path):
    study = Study(tmp_path, BLOTTO)
    shutil.copytree(ROOT / "tests" / "fixtures" / "run_v1", study.out)
    (study.out / "results.csv").unlink()
    study.run("--gather", expect=1)
    assert study.column("status") == ["optimal", "optimal", "failed"]
    assert [float(value) for value in study.column("value")[:2]] == approx([4 / 9, 2], abs=1e-7)
    duelfield("verify", study.file(0, "result.json"))
    duelfield("report", study.out)
    manifest = study.out / "run.json"
    manifest.write_text(manifest.read_text().replace('"format": 1', '"format": 2'))
    assert "format 2" in study.run(expect=2).stderr
    assert "format 2" in duelfield("report", study.out, expect=2).stderr
