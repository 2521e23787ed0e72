"""`run --executor slurm` against real controllers, nodes and accounting, which listen on loopback only."""
import json
import os
import shutil
import time

import pytest
from pipelines import MOODY, RANDOM_BLOTTO, Gate, Study, on_shared_disk, wait_until
from program import duelfield
from pytest import approx
from slurm_site import running_site, slurm

SLURM = ("--executor", "slurm")
PENNIES = {"type": "moody"}


@pytest.fixture(scope="module", autouse=True)
def site(tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("slurm")) as running:
        yield running


def tasks(fields="%i", *options):
    lines = slurm("squeue", "--noheader", "--array", f"--format={fields}", *options).splitlines()
    return [line for line in lines if line and not line.startswith("CLUSTER")]


def wrap(monkeypatch, folder, command, script):
    """Puts a shell script in place of one of Slurm's commands, which it knows as $REAL."""
    (folder / "bin").mkdir(exist_ok=True)
    (folder / "bin" / command).write_text(f"#!/bin/sh\nREAL={shutil.which(command)}\n{script}\n")
    (folder / "bin" / command).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder / 'bin'}:{os.environ['PATH']}")


def arrays(study):
    return "--name=" + ",".join(folder.name for folder in (study.out / "slurm").iterdir())


def test_batches_in_several_arrays_give_the_local_values_whatever_the_path(tmp_path):
    sections = {"sweep": {"game.troops.1": [3, 4, 5]}, "repetitions": 5,
                "slurm": {"partition": "other", "time": "1:30:00", "memory": "1.5G", "batch": 2}}
    local = Study(tmp_path / "local", RANDOM_BLOTTO, **sections)
    local.run()
    remote = Study(tmp_path / "a 'b' \"c\" $(d) `e` %j \\ ;f", RANDOM_BLOTTO, **sections)
    assert remote.run(*SLURM).stderr.count("Submitted") == 3
    assert tasks("%l %m %T", "--states=all", "--partition=other") == ["1:30:00 1.50G COMPLETED"] * 8
    for name in ("game.troops.1", "seed", "status", "value", "lower_bound", "upper_bound", "job"):
        assert remote.column(name) == local.column(name)
    assert "Submitted" not in remote.run(*SLURM).stderr


def test_short_jobs_share_a_task_and_fail_alone(tmp_path):
    study = Study(tmp_path, {"type": "moody"}, sweep={"game.mood": ["calm", "crash", "hang", "content"]},
                  limits={"time": 3})
    assert "4 jobs in 1 task" in study.run(*SLURM, expect=1).stderr
    assert study.column("status") == ["optimal", "failed", "failed", "optimal"]


def test_live_jobs_are_not_submitted_twice(tmp_path):
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game(), sweep={"game.prize": [1, 2, 3, 4, 5]})
    study.run(*SLURM, "--detach")
    assert study.column("status") == ["pending"] * 5
    assert study.plan() == [("skip", "queued or running on Slurm")] * 5
    assert "still working" in study.run(expect=2).stderr
    study.run("--gather", expect=3)
    assert "Submitted 1 job " in study.run(*SLURM, "--detach", "sweep.game.prize=[1,2,3,4,5,6]").stderr
    assert len(tasks()) == 6
    gate.open()
    study.run(*SLURM, "sweep.game.prize=[1,2,3,4,5,6]")
    assert study.values() == approx([1, 2, 3, 4, 5, 6])
    assert len(gate.arrivals()) == 6


def test_cancelled_and_timed_out_tasks_fail_and_rerun(tmp_path):
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game(), sweep={"game.prize": [1, 2, 3]}, slurm={"time": 10})
    with study.started(*SLURM) as waiting:
        wait_until(lambda: len(gate.arrivals()) == 3)
        cancelled, late, _ = sorted(tasks())
        slurm("scancel", cancelled)
        slurm("scontrol", "update", f"JobId={late}", "EndTime=now+2")
        wait_until(lambda: len(tasks()) == 1, pause=0.5)
        gate.open()
        assert waiting.wait(timeout=120) == 1
    assert study.column("status") == ["failed", "failed", "optimal"]
    assert [reason.split()[-1] for reason in study.column("reason")[:2]] == ["CANCELLED", "TIMEOUT"]
    assert "DUE TO TIME LIMIT" in study.file(1, "log.txt").read_text()
    assert "Submitted 2 jobs" in study.run(*SLURM).stderr
    assert study.values() == approx([1, 2, 3])


def test_fail_fast_cancels_the_other_tasks(tmp_path):
    study = Study(tmp_path, {"type": "moody"}, sweep={"game.mood": ["crash", "hang"]})
    study.run(*SLURM, "--fail-fast", expect=1)
    assert not tasks()


def test_the_users_defaults_for_slurms_commands_hide_no_task(tmp_path, monkeypatch):
    for name, value in {"SQUEUE_PARTITION": "other", "SQUEUE_FORMAT2": "jobid", "SCANCEL_PARTITION": "other",
                        "SBATCH_WAIT": "1"}.items():
        monkeypatch.setenv(name, value)
    study = Study(tmp_path, {"type": "moody"}, sweep={"game.mood": ["crash", "hang"]})
    study.run(*SLURM, "--fail-fast", expect=1)
    assert "crashed" in study.column("reason")[0] and study.column("reason")[1].endswith("CANCELLED")


def test_a_refused_submission_loses_nothing(tmp_path):
    study = Study(tmp_path, {"type": "moody"}, slurm={"partition": "no such"})
    assert "partition" in study.run(*SLURM, expect=2).stderr
    assert "failed" not in study.plan()[0][1]
    study.run(*SLURM, "slurm.partition=usual")
    assert study.column("status") == ["optimal"]


def test_a_step_that_is_added_while_jobs_are_queued_follows_them(tmp_path):
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game(), steps=["solve"])
    study.run(*SLURM, "--detach")
    wait_until(gate.arrivals)
    with study.started(*SLURM, "steps=[sample]") as waiting:
        wait_until(lambda: "sample" in (study.out / "run.json").read_text())
        gate.open()
        assert waiting.wait(timeout=120) == 0
    assert study.file(0, "sample_1.csv").exists()
    assert json.loads(study.file(0, "result.json").read_text())["provenance"]["config"]["steps"] == ["solve"]


@pytest.mark.parametrize("disk", [{"miss": 600}, {"lag": 8}])
def test_outcomes_that_the_file_system_hides_are_not_lost(tmp_path, disk):
    study = Study(tmp_path, PENNIES, sweep={"game.prize": [1, 2, 3]})
    study.run(*SLURM, env=on_shared_disk(**disk))
    assert study.values() == approx([1, 2, 3])
    assert not list(study.out.glob("jobs/*/lost.json"))


def test_an_outcome_that_turns_up_after_its_job_was_given_up_counts(tmp_path):
    study = Study(tmp_path, {**PENNIES, "prize": 2, "mood": "chatter"})
    study.run(*SLURM, "--detach")
    wait_until(lambda: not tasks(), pause=0.2)
    written = {file: file.read_bytes() for file in study.out.glob("jobs/*/*")}
    for log in study.out.glob("slurm/*/0.log"):
        os.utime(log, (0, 0))  # The task ended long ago, so nothing is waited for.
    study.run("--gather", expect=1, env=on_shared_disk(lag=600))
    assert all(file.read_bytes() == before for file, before in written.items())
    study.run("--gather")
    assert study.values() == approx([2]) and study.plan() == [("skip", "finished: optimal")]


@pytest.mark.parametrize("section, request_", [
    ({"batch": 2}, "21:00 300M 2 normal (null)"),
    ({"partition": "brief"}, "11:00 300M 2 normal (null)"),
    ({"partition": "brief", "batch": 3}, "25:00 300M 2 normal (null)"),
    ({"time": 5, "memory": "1G", "cpus": 1, "constraint": "fast"}, "5:00 1G 1 normal fast"),
    ({"options": ["--mem-per-cpu=100M", "--time=7"]}, "7:00 100M 2 normal (null)"),
])
def test_a_task_asks_for_what_its_jobs_need_unless_told_otherwise(tmp_path, section, request_):
    section = {**section, "options": ["--hold", *section.get("options", [])]}
    study = Study(tmp_path, PENNIES, sweep={"game.prize": [1, 2, 3]}, solver={"threads": 2},
                  limits={"time": 600, "memory": "300M"}, slurm=section)
    study.run(*SLURM, "--detach")
    requests = set(tasks("%l %m %c %q %f", arrays(study)))
    slurm("scancel", arrays(study))
    assert requests == {request_}


def test_a_throttle_holds_across_arrays(tmp_path):
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game(), sweep={"game.prize": [1, 2, 3, 4]}, slurm={"throttle": 2})
    with study.started(*SLURM) as waiting:
        wait_until(lambda: sorted(tasks("%r")) == ["Dependency", "JobArrayTaskLimit", "None", "None"], pause=0.2)
        gate.open()
        assert waiting.wait(timeout=120) == 0


def test_plugins_are_found_though_nothing_is_exported(tmp_path):
    study = Study(tmp_path / "100%a", PENNIES)
    environment = {**os.environ, "SBATCH_EXPORT": "NONE", "DUELFIELD_PLUGIN_PATH": MOODY.name}
    duelfield("run", study.config, "--out", study.out, *SLURM, env=environment, cwd=MOODY.parent)
    assert study.column("status") == ["optimal"]


def test_a_controllers_restart_is_outlasted_with_few_questions(tmp_path, monkeypatch, site):
    asked = tmp_path / "asked"
    wrap(monkeypatch, tmp_path, "squeue", f'"$REAL" "$@"; code=$?; echo "$code $*" >> {asked}; exit $code')
    gate = Gate(tmp_path)
    study = Study(tmp_path, gate.game())
    start = time.monotonic()
    with study.started(*SLURM) as waiting:
        wait_until(gate.arrivals)
        with site.controller_down():
            wait_until(lambda: asked.exists() and any(line[0] != "0" for line in asked.read_text().splitlines()))
        gate.open()
        assert waiting.wait(timeout=120) == 0
    questions = asked.read_text().splitlines()
    assert all("--user=0" in question for question in questions)
    assert len(questions) <= (time.monotonic() - start) / 2


@pytest.mark.parametrize("accepted", [False, True])
def test_a_submission_without_an_answer_is_neither_lost_nor_doubled(tmp_path, monkeypatch, accepted):
    wrap(monkeypatch, tmp_path, "sbatch", f"""
        mkdir {tmp_path}/once 2>/dev/null || exec "$REAL" "$@"
        {'"$REAL" "$@"' if accepted else ''}
        echo 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation' >&2
        exit 1""")
    study = Study(tmp_path, PENNIES)
    study.run(*SLURM)
    assert len(tasks("%i", "--states=all", arrays(study))) == 1


def test_another_cluster_is_followed_and_says_why_forgotten_tasks_ended(tmp_path, monkeypatch):
    gate = Gate(tmp_path)
    study = Study(tmp_path / "50%", gate.game(), sweep={"game.prize": [1, 2, 3]}, slurm={"time": 10, "throttle": 1})
    study.run(*SLURM, "--detach", env={**os.environ, "SBATCH_CLUSTERS": "far"})
    wait_until(gate.arrivals)
    assert not tasks() and study.plan() == [("skip", "queued or running on Slurm")] * 3
    study.run("--gather", expect=3)
    running, = tasks("%i", "--clusters=far", "--states=running")
    slurm("scancel", "--clusters=far", "--state=pending", arrays(study))
    slurm("scontrol", "--clusters=far", "update", f"JobId={running}", "EndTime=now+2")
    wait_until(lambda: not tasks("%i", "--clusters=far", "--states=all"), pause=0.5)
    unaccounted = Study(shutil.copytree(tmp_path / "50%", tmp_path / "copy"), gate.game())
    study.run("--gather", expect=1)
    assert [reason.split()[-1] for reason in study.column("reason")] == ["TIMEOUT", "CANCELLED", "CANCELLED"]
    wrap(monkeypatch, tmp_path, "sacct", "echo 'Slurm accounting storage is disabled' >&2; exit 1")
    unaccounted.run("--gather", expect=1)
    assert [reason.split()[-1] for reason in unaccounted.column("reason")] == ["TIMEOUT", "it", "it"]


def test_a_cap_on_queued_tasks_is_met_by_waves_or_by_batches(tmp_path):
    sections = {"sweep": {"game.prize": [1, 2, 3, 4, 5]}, "slurm": {"clusters": "far", "qos": "capped"}}
    waves, detached = (Study(tmp_path / name, PENNIES, **sections) for name in ("waves", "detached"))
    assert "Waiting for room" in waves.run(*SLURM).stderr
    assert waves.values() == approx([1, 2, 3, 4, 5])
    assert "5 jobs in 3 tasks" in detached.run(*SLURM, "--detach").stderr
    assert "Submitted" not in detached.run(*SLURM).stderr
    assert detached.values() == approx([1, 2, 3, 4, 5])


def test_batches_shrink_to_the_time_that_a_qos_allows(tmp_path):
    study = Study(tmp_path, PENNIES, sweep={"game.prize": {"from": 1, "to": 201}}, limits={"time": 900},
                  slurm={"clusters": "far", "qos": "hasty", "options": ["--hold"]})
    assert "MaxWall" in study.run(*SLURM, "slurm.time=60", expect=2).stderr
    assert "201 jobs in 201 tasks" in study.run(*SLURM, "--detach").stderr
    slurm("scancel", "--clusters=far", arrays(study))


def test_an_array_that_the_first_release_recorded_is_followed(tmp_path):
    study = Study(tmp_path, PENNIES, slurm={"options": ["--hold"]})
    study.run(*SLURM, "--detach")
    array, = (study.out / "slurm").iterdir()
    number = json.loads((array / "state.json").read_text())["number"]
    (array / "state.json").unlink()
    jobs = json.loads((array / "array.json").read_text())["tasks"]
    (array / "array.json").write_text(json.dumps({"format": 1, "number": number, "tasks": jobs}))
    study.run("--gather", expect=3)
    slurm("scancel", number)
    study.run("--gather", expect=1)
    assert study.column("reason") == [f"Slurm task {number}_0 ended before the job finished: CANCELLED"]


def test_a_python_game_runs_on_nodes_that_get_none_of_our_environment(tmp_path):
    from python_package import ENVIRONMENT, command
    study = Study(tmp_path, {"type": "guess"}, sweep={"game.count": [2, 4]})
    command(*study.words, *SLURM, "--plugin", "python_games.py", cwd=os.path.dirname(__file__),
            env={**ENVIRONMENT, "SLURM_CONF": os.environ["SLURM_CONF"], "SBATCH_EXPORT": "NONE"})
    assert study.values() == approx([1 / 2, 1 / 4])
