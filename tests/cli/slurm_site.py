"""Two clusters of one node each, and their accounting. The daemons listen on loopback only.

`near` is the local one. `far` forgets a task soon after its end, and enforces the limits of a QOS.
"""
import contextlib
import ipaddress
import os
import shutil
import socket
import subprocess
from pathlib import Path

import pytest
from pipelines import wait_until

CLUSTER = """\
ClusterName={name}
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
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort={accounting_port}
KillWait=2
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000 Features=fast
PartitionName=usual Nodes=node Default=YES
PartitionName=other Nodes=node
PartitionName=brief Nodes=node MaxTime=25
"""
DIFFERENCES = {"near": "MaxArraySize=3\nMessageTimeout=2\n", "far": "MinJobAge=2\nAccountingStorageEnforce=limits\n"}
ACCOUNTING = """\
AuthType=auth/none
DbdHost={host}
DbdAddr=127.0.0.1
DbdPort={port}
CommunicationParameters=NoInAddrAny
SlurmUser=root
PidFile={folder}/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=localhost
StorageUser=root
"""
DAEMONS = ("mariadbd", "slurmdbd", "slurmctld", "slurmd")


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def free_ports(count):
    with contextlib.ExitStack() as held:
        return [held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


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


class Site:
    def __init__(self, folder):
        self.folder = folder
        self.programs = {name: shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin") for name in DAEMONS}
        if os.geteuid() != 0 or not all(self.programs.values()):
            pytest.skip("Slurm's daemons need root, and the packages that `./dev test` installs")
        self.host, self.prefix = loopback_host()
        self.accounting_port, *ports = free_ports(5)
        self.ports = {"near": ports[:2], "far": ports[2:]}
        self.running = {}

    def start(self, daemon, cluster, *arguments):
        settings = {"SLURM_CONF": str(self.folder / cluster / "slurm.conf"),
                    "MYSQL_UNIX_PORT": str(self.folder / "database.socket")}
        # They accept any local client, so they must not outlive even a test run that is killed.
        with open(self.folder / "daemons.log", "a") as log:
            self.running[daemon, cluster] = subprocess.Popen(
                ["setpriv", "--pdeathsig", "KILL", *self.prefix, self.programs[daemon], *arguments],
                stdout=log, stderr=log, env={**os.environ, **settings})

    def await_daemons(self, condition):
        def are_alive():
            return all(daemon.poll() is None for daemon in self.running.values())

        wait_until(lambda: condition() or not are_alive(), pause=0.1)
        assert are_alive(), (self.folder / "daemons.log").read_text()

    def await_ports(self, ports):
        self.await_daemons(lambda: len(listening_addresses(ports)) >= len(ports))
        assert all(address.is_loopback for address in listening_addresses(ports))

    def set_up(self):
        for name, ports in self.ports.items():
            (self.folder / name / "spool").mkdir(parents=True)
            (self.folder / name / "slurm.conf").write_text(DIFFERENCES[name] + CLUSTER.format(
                name=name, host=self.host, ports=ports, folder=self.folder / name,
                accounting_port=self.accounting_port))
        accounting = self.folder / "near" / "slurmdbd.conf"
        accounting.write_text(ACCOUNTING.format(host=self.host, port=self.accounting_port, folder=self.folder))
        accounting.chmod(0o600)
        database = ["--no-defaults", "--user=root", f"--datadir={self.folder}/database",
                    "--innodb-flush-log-at-trx-commit=0", "--innodb-file-per-table=0", "--innodb-log-file-size=8M"]
        subprocess.run(["mariadb-install-db", *database, "--skip-test-db"], capture_output=True, check=True)
        self.start("mariadbd", "near", *database, "--skip-networking", f"--socket={self.folder}/database.socket")
        self.await_daemons((self.folder / "database.socket").exists)
        self.start("slurmdbd", "near", "-D")
        self.await_ports([self.accounting_port])
        for change in ("add cluster near", "add cluster far", "add qos capped MaxSubmitJobsPerUser=3",
                       "add qos hasty MaxWall=25 Flags=DenyOnLimit"):
            slurm("sacctmgr", "--immediate", *change.split())
        for name in self.ports:
            self.start("slurmctld", name, "-D")
            self.start("slurmd", name, "-D", "-N", "node")
        self.await_ports([port for ports in self.ports.values() for port in ports])
        self.await_daemons(lambda: subprocess.run(["sinfo", "--clusters=all", "--partition=usual", "--format=%T"],
                                                  capture_output=True, text=True).stdout.count("idle") == 2)

    @contextlib.contextmanager
    def controller_down(self):
        controller = self.running.pop(("slurmctld", "near"))
        controller.terminate()
        controller.wait()
        try:
            yield
        finally:
            self.start("slurmctld", "near", "-D")
            self.await_ports(self.ports["near"])


@contextlib.contextmanager
def running_site(folder):
    site = Site(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SLURM_CONF", str(folder / "near" / "slurm.conf"))
        try:
            site.set_up()
            yield site
            slurm("scancel", "--clusters=all", "--user=root")
            wait_until(lambda: "root" not in slurm("squeue", "--clusters=all", "--format=%u"), pause=0.2)
        finally:
            for daemon in site.running.values():
                daemon.kill()
                daemon.wait()
