"""`run --executor slurm` against a real controller and node, which listen on loopback only."""
import ipaddress
import os
import shutil
import socket
import subprocess
from pathlib import Path

import pytest
from pipelines import RANDOM_BLOTTO, Gate, Study, wait_until
from pytest import approx

SLURM = ("--executor", "slurm")
CONFIG = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=3
KillWait=2
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=usual Nodes=node Default=YES
PartitionName=other Nodes=node
"""


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return first.getsockname()[1], second.getsockname()[1]


def listening_addresses(ports):
    rows = [line.split() for table in Path("/proc/net").glob("tcp*") for line in table.read_text().splitlines()[1:]]
    sockets = [row[1].split(":") for row in rows if row[3] == "0A"]
    return [ipaddress.ip_address(bytes.fromhex(address)[::-1]) for address, port in sockets if int(port, 16) in ports]


def loopback_host():
    """A host name for the daemons, which bind to its address, and the command that gives it to them."""
    try:
        if {entry[4][0] for entry in socket.getaddrinfo(socket.gethostname(), None, socket.AF_INET)} == {"127.0.0.1"}:
            return socket.gethostname().split(".")[0], []
    except socket.gaierror:
        pass
    renamed = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]
    if subprocess.run([*renamed, "true"], capture_output=True).returncode != 0:
        pytest.skip("Slurm's daemons cannot be kept to loopback here")
    return "localhost", renamed


@pytest.fixture(scope="module", autouse=True)
def cluster(tmp_path_factory):
    daemons = [shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin") for name in ("slurmctld", "slurmd")]
    if os.geteuid() != 0 or not all(daemons):
        pytest.skip("Slurm's daemons need root, and the packages that `./dev test` installs")
    host, prefix = loopback_host()
    folder, ports = tmp_path_factory.mktemp("slurm"), free_ports()
    (folder / "spool").mkdir()
    (folder / "slurm.conf").write_text(CONFIG.format(host=host, ports=ports, folder=folder))
    with pytest.MonkeyPatch.context() as patch, open(folder / "daemons.log", "w") as log:
        patch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        # They accept any local client, so they must not outlive even a test run that is killed.
        running = [subprocess.Popen(["setpriv", "--pdeathsig", "KILL", *prefix, *command], stdout=log, stderr=log)
                   for command in ([daemons[0], "-D"], [daemons[1], "-D", "-N", "node"])]
        try:
            wait_until(lambda: len(listening_addresses(ports)) >= 2 or any(d.poll() is not None for d in running))
            assert all(daemon.poll() is None for daemon in running), (folder / "daemons.log").read_text()
            assert all(address.is_loopback for address in listening_addresses(ports))
            wait_until(lambda: "idle" in slurm("sinfo", "--noheader", "--format=%T"), pause=0.2)
            yield
            slurm("scancel", "--user=root")
            wait_until(lambda: not tasks(), pause=0.2)
        finally:
            for daemon in running:
                daemon.kill()
                daemon.wait()


def tasks(fields="%i", *options):
    return slurm("squeue", "--noheader", "--array", f"--format={fields}", *options).splitlines()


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
