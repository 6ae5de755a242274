"""Sweeps on a real Dask scheduler with two worker processes."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time

import pytest

import kneser as kn
from kneser.batch.dispatch import Dispatcher
from kneser.batch.outcomes import pack
from kneser.batch.supervisor import Report
from kneser.cli.main import main
from kneser.common import tuning
from tests.batch.jobs import calls, gated_square, lines, misbehave, wait_for
from tests.batch.test_kinds_of_input import disagreements
from tests.batch.test_resume import kill_driver_then_resume
from tests.cli.test_frame import COMMAND
from tests.support.cluster import Cluster
from tests.support.oracle import ask, needs

pytestmark = needs("distributed")

SHORT_WALKS = {"WORK_BEFORE_WORKERS": 0, "FIRST_FINDING_BUDGET": 1, "LEAST_PIVOTS_PER_ROW": 0}

#: The command, which kills itself when it has stored ten walks.
KILLED_MIDWAY = f"""
import itertools, os, signal, sys
from kneser.batch.checkpoint import Checkpoint
from kneser.cli.main import main
from kneser.common import tuning
vars(tuning).update({SHORT_WALKS})
walks, add = itertools.count(), Checkpoint.add
Checkpoint.add = lambda *a: add(*a) if next(walks) < 10 else os.kill(os.getpid(), signal.SIGKILL)
main(sys.argv[1:])
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as started:
        yield started


def test_both_workers_take_part_and_order_is_kept(cluster):
    def whose(number):
        time.sleep(0.1 if number < 8 else 0)
        return number, os.getppid()

    results = list(kn.sweep(whose, range(500), scheduler=cluster.client))
    assert [result.answer[0] for result in results] == list(range(500))
    assert {result.answer[1] for result in results} == {worker.pid for worker in cluster.workers}
    assert cluster.client.status == "running"


def test_deadly_and_endless_inputs_are_reported_and_spare_the_cluster(cluster, tmp_path):
    orders = [(what, tmp_path) for what in ("die", "sleep", "die-once")]
    died, late, retried = kn.sweep(misbehave, orders, scheduler=cluster.address, timeout=1)
    assert isinstance(died.error, kn.WorkerDied)
    assert isinstance(late.error, kn.SearchTimeout)
    assert retried.answer == "die-once"
    assert calls(tmp_path, "die") == 2
    assert [worker.poll() for worker in cluster.workers] == [None, None]


@needs("regina", "snappy")
def test_every_kind_of_input_loads_alike(cluster, tmp_path):
    assert ask(disagreements, tmp_path, cluster.address) == []


def test_a_census_from_the_command(cluster, tmp_path):
    path = tmp_path / "census.txt"
    assert main(["census", "-t4", "-ifos", str(path), "--scheduler", cluster.address]) == 0
    assert lines(path) == [t.isosig() for t in kn.census(4, orientable=True, finite=True)]


def test_a_killed_driver_frees_the_workers_and_loses_nothing(cluster, tmp_path):
    kill_driver_then_resume(tmp_path, cluster.address)


@pytest.mark.parametrize(
    ("command", "question"),
    [("surfaces", "vertex-surfaces"), ("is zero-efficient", "zero-efficient")],
)
def test_a_proof_is_killed_and_resumed_on_the_cluster(
    cluster, tmp_path, monkeypatch, command, question
):
    for name, value in SHORT_WALKS.items():
        monkeypatch.setattr(tuning, name, value)
    t, proof = "svLLLvMvPQQQQefghllkplmqnqropprrfppgvbrefcleddkvjbc", tmp_path / "spread.cert"
    words = [*command.split(), t, "--certificate", str(proof), "--scheduler", cluster.address]
    with subprocess.Popen([sys.executable, "-c", KILLED_MIDWAY, *words]) as driver:
        assert driver.wait(timeout=120) == -signal.SIGKILL
    assert not proof.exists()
    assert len(lines(f"{proof}.subtrees")) == 10
    assert main([*words, "--resume"]) == 0
    assert list(tmp_path.iterdir()) == [proof]
    kn.prove(question, t).save(tmp_path / "plain.cert")
    assert proof.read_bytes() == (tmp_path / "plain.cert").read_bytes()


def test_a_killed_worker_loses_nothing(tmp_path):
    with Cluster(tmp_path) as cluster:

        def kill_a_busy_worker():
            try:
                wait_for(lambda: lines(tmp_path / "waiting"))
                busy = int(lines(tmp_path / "waiting")[0].split()[1])
                (worker,) = (worker for worker in cluster.workers if worker.pid == busy)
                worker.kill()
                worker.wait()
            finally:
                (tmp_path / "open").touch()

        killer = threading.Thread(target=kill_a_busy_worker)
        killer.start()
        inputs = [(number, tmp_path) for number in range(60)]
        results = kn.sweep(gated_square, inputs, scheduler=cluster.client, output=tmp_path / "out")
        assert [result.answer for result in results] == [n * n for n in range(60)]
        killer.join()
        assert sum(worker.poll() is None for worker in cluster.workers) == 1
        assert len(lines(tmp_path / "out")) == 60

        inputs = [("a", tmp_path), ("sleep", tmp_path)]
        results = kn.sweep(misbehave, inputs, scheduler=cluster.client)
        next(results)
        cluster.client.close()
        with pytest.raises(kn.KneserError, match="cluster stopped answering"):
            next(results)


def test_a_lost_scheduler_is_told_in_one_line(tmp_path):
    with Cluster(tmp_path) as cluster:
        line = f"census -t9 -ifoMs {tmp_path / 'out'} --scheduler {cluster.address}"
        pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen([*COMMAND, *line.split()], **pipes) as driver:
            try:
                wait_for(lambda: lines(tmp_path / "out.progress"))
                cluster.client.close()
                cluster.processes[0].kill()
                said = driver.communicate(timeout=120)[1]
            finally:
                driver.kill()
    assert said.startswith("kneser: the cluster stopped answering")
    assert (driver.returncode, said.count("\n")) == (1, 1), said


def test_an_input_that_takes_whole_machines_down_is_singled_out():
    class FragilePool:
        def width(self):
            return 2

        def chunk_seconds(self):
            return 1

        def submit(self, chunk, position, deliver):
            inputs = pickle.loads(chunk.inputs)
            deliver(None if 77 in inputs else Report([pack((n, None)) for n in inputs], 0))

    outcomes = [outcome for run in Dispatcher(FragilePool(), iter(range(99))) for _, outcome in run]
    assert [answer for answer, _ in outcomes] == [*range(77), None, *range(78, 99)]
    assert isinstance(outcomes[77][1], kn.WorkerDied)


@pytest.mark.parametrize("scheduler", [8786, "", "nonsense://127.0.0.1:1"])
def test_a_wrong_scheduler_is_named(scheduler):
    with pytest.raises(kn.InvalidInput, match="scheduler"):
        list(kn.sweep(abs, [1], scheduler=scheduler))
