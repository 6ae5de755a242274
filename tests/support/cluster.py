"""A Dask scheduler and two workers, as separate processes on loopback, with no dashboard."""

import json
import subprocess
import sys
import time

from kneser.batch.cluster import import_distributed
from tests.support.oracle import ROOT

#: The ``dask`` command, in the form that the manual gives for where SnapPy is installed.
DASK = "import sys; sys.modules['snappy'] = None; from dask.cli import run_cli; run_cli()"


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def __enter__(self):
        distributed = import_distributed()
        contact = self.folder / "scheduler.json"
        try:
            self._start("scheduler", "--port", "0", "--scheduler-file", contact)
            while not (contact.exists() and contact.read_text().endswith("}")):
                assert self.processes[0].poll() is None, "the scheduler did not start"
                time.sleep(0.05)
            self.address = json.loads(contact.read_text())["address"]
            options = ["--nthreads", "1", "--no-nanny", "--local-directory", self.folder]
            self.workers = [self._start("worker", self.address, *options) for _ in range(2)]
            self.client = distributed.Client(self.address, set_as_default=False)
            self.client.wait_for_workers(2, timeout=120)
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *_):
        self.client.close()
        self._stop()

    def _start(self, role, *options):
        command = [sys.executable, "-c", DASK, role, *map(str, options)]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        with (self.folder / "log").open("a") as log:
            self.processes.append(subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log))
        return self.processes[-1]

    def _stop(self):
        for process in self.processes:
            process.kill()
            process.wait()
