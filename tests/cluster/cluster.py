"""A Slurm cluster of two nodes on this machine. It needs a network namespace of its own."""
import os
import subprocess
import time
from pathlib import Path

PATIENCE = 120  # seconds
CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001 CPUs=1
NodeName=two NodeHostname=localhost NodeAddr=127.0.0.1 Port=17002 CPUs=1
PartitionName=all Nodes=one,two Default=YES State=UP
"""


class Cluster:
    def __init__(self, folder):
        self.folder, self.daemons = Path(folder), []
        self.log = self.folder / "daemons.log"
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_"))}
        self.environment["SLURM_CONF"] = f"{folder}/slurm.conf"

    def ask(self, *command):
        return subprocess.run(command, env=self.environment, check=True, text=True,
                              stdout=subprocess.PIPE, timeout=PATIENCE).stdout.splitlines()

    def until(self, condition, what):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if time.monotonic() > deadline or any(one.poll() for one in self.daemons):
                raise RuntimeError(f"waited in vain for {what}:\n{self.log.read_text()[-5000:]}")
            time.sleep(0.2)

    def set_up_network(self):
        if self.ask("ip", "-oneline", "address"):
            raise RuntimeError("this is no fresh network namespace; use ./run test-cluster")
        self.ask("hostname", "localhost")
        self.ask("ip", "link", "set", "lo", "up")
        # Without an address beside the loopback's, looking up even that one fails.
        self.ask("ip", "link", "add", "near", "type", "veth", "peer", "name", "far")
        self.ask("ip", "address", "add", "192.0.2.1/24", "dev", "near")
        self.ask("ip", "link", "set", "near", "up")

    def launch(self, *command):
        with open(self.log, "ab") as log:
            self.daemons.append(subprocess.Popen(command, env=self.environment, stdout=log,
                                                 stderr=log, stdin=subprocess.DEVNULL))

    def start(self):
        folder = self.folder
        self.set_up_network()
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        folder.chmod(0o755)  # munged insists that all can reach its socket
        self.launch("munged", "--foreground", f"--socket={folder}/munge.socket",
                    *(f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")))
        self.until((folder / "munge.socket").exists, "munged")
        self.launch("slurmctld", "-D")
        for node in "one", "two":
            self.launch("slurmd", "-D", "-N", node)
        self.until(lambda: self.ask("sinfo", "--noheader", "--format=%D %t") == ["2 idle"],
                   "the nodes")

    def stop(self):
        while self.daemons:
            daemon = self.daemons.pop()
            daemon.terminate()
            try:
                daemon.wait(10)
            except subprocess.TimeoutExpired:
                daemon.kill()
                daemon.wait()
