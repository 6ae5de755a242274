"""Several processes that share a file give what one would."""

import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import kneser as kn
from kneser.check import sharing
from kneser.check.checking import judge
from kneser.check.core.reading import read
from kneser.check.core.values import Refusal
from kneser.check.facts import reductions
from tests.batch.jobs import is_gone, wait_for
from tests.check.documents import FIXTURES, accept, document, fixture, proved, refuse

FOLDER = Path(sharing.__file__).parent


def as_file(value):
    return io.BytesIO(json.dumps(value).encode())


def refusals(value, jobs):
    """Run each process's share here, and return the messages of those that refuse."""
    messages = []
    for job in range(jobs):
        header, steps = read(as_file(value))
        steps.job, steps.jobs = job, jobs
        try:
            judge(header, steps)
        except Refusal as refusal:
            messages.append(str(refusal))
    return messages


@pytest.mark.parametrize("name", ["haken-no.json", "crosscap-seifert.cert"])
def test_the_processes_alone_give_the_claim(name, monkeypatch):
    expected = kn.verify(FIXTURES / name)
    monkeypatch.delattr(sharing, "check")
    assert kn.verify(FIXTURES / name, jobs=3) == expected


@pytest.mark.parametrize("name", ["rays", "sphere-no", "crosscap-filling"])
def test_each_false_leaf_is_found_by_just_one_process(name):
    forged, count = fixture(name), 0
    for tokens in (record[1] for record in forged["steps"] if record[0] == "tree"):
        for i, token in enumerate(tokens):
            if type(token) is list and count < 12:
                tokens[i] = [0] * len(token)
                assert len(refusals(forged, 3)) == 1
                tokens[i], count = token, count + 1
    assert count
    assert not refusals(forged, 3)


def test_the_first_fault_is_reported():
    forged = fixture("rays")
    tokens = forged["steps"][0][1]
    leaves = [i for i, token in enumerate(tokens) if type(token) is not int]
    tokens[leaves[0]], tokens[leaves[1]] = [], None
    assert len(set(refusals(forged, 2))) == 2
    with pytest.raises(Refusal, match="a Farkas vector must have"):
        sharing.check_shared(as_file(forged), 2)


class TestParts:
    @pytest.fixture
    def marked(self):
        return proved("haken", kn.examples.poincare(), shortcuts=False)

    def test_the_marks_are_optional_and_new(self, marked, monkeypatch):
        bare = [record for record in marked["steps"] if record[0] not in ("begin", "end")]
        assert marked["steps"].count(["begin"]) > 2
        claim = accept(marked | {"steps": bare})
        refuse(marked | {"version": 1}, "needs version 2")
        monkeypatch.delattr(sharing, "check")
        assert sharing.check_shared(as_file(marked), 2) == accept(marked) == claim

    def test_a_false_part_is_found_by_just_one_process(self, marked):
        steps = marked["steps"]
        for i in (i for i, record in enumerate(steps) if record == ["begin"]):
            end = steps.index(["end"], i)
            forged = marked | {"steps": [*steps[: i + 1], ["done"], ["done"], *steps[end:]]}
            assert len(refusals(forged, 2)) == 1

    def test_misplaced_marks_hide_nothing(self, marked):
        steps = marked["steps"]
        i, j = steps.index(["begin"]), steps.index(["end"])
        for forged in (
            [*steps[:i], *steps[i + 1 :]],
            [*steps[:j], *steps[j + 1 :]],
            [*steps[:j], *steps[j + 2 :]],  # two parts as one
            [*steps[:j], ["done"], *steps[j:]],
            [*steps[:j], ["end", 0], *steps[j + 1 :]],
            [*steps[:i], ["begin", 0], *steps[i + 1 :]],
            [*steps[: i + 1], *steps[j:]],
            [*steps[: i + 1], *steps[i : j + 1], *steps[j:]],
        ):
            assert all(refusals(marked | {"steps": forged}, jobs) for jobs in (1, 2, 3))

    def test_sharing_does_not_raise_a_limit(self, marked, monkeypatch):
        header, steps = read(as_file(marked))
        judge(header, steps)
        enough = steps._spent["tetrahedra"] - len(json.dumps(marked))
        monkeypatch.setattr(reductions, "SPARE_TETRAHEDRA", enough)
        assert not refusals(marked, 1)
        monkeypatch.setattr(reductions, "SPARE_TETRAHEDRA", enough - 1)
        assert all(refusals(marked, jobs) for jobs in (1, 2, 3))


def test_without_processes_the_file_is_still_checked(monkeypatch):
    monkeypatch.setattr(sharing, "SERVE", "raise SystemExit")
    assert sharing.check_shared(as_file(fixture("rays")), 2) == accept(fixture("rays"))
    with pytest.raises(kn.InvalidInput, match="jobs"):
        kn.verify(FIXTURES / "rays.json", jobs=0)


def children_of(process):
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    return [int(pid) for children in lists for pid in children.read_text().split()]


@pytest.fixture
def slow(tmp_path):
    steps = [["truncate"], *[["moves", []]] * 20_000, ["done"]]
    path = tmp_path / "slow"
    path.write_text(json.dumps(document("solid-torus", "cPcbbbiht", False, steps)) + " " * 10**7)
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("victim", ["command", "worker"])
def test_a_kill_proves_nothing_and_leaves_no_process(victim, slow):
    words = [sys.executable, FOLDER, "--jobs", "2", slow, slow]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        wait_for(lambda: len(children_of(process)) >= 2)
        started = children_of(process)
        os.kill(process.pid if victim == "command" else started[-1], signal.SIGKILL)
        wait_for(lambda: all(map(is_gone, started)))
        assert b"Proved" not in process.stdout.read()
    assert process.returncode


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("command", [[FOLDER], ["-m", "kneser", "verify"]], ids=["alone", "kneser"])
def test_ctrl_c_ends_every_process(command, slow):
    words = [sys.executable, *command, "--jobs", "2", slow]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process:
        try:
            wait_for(lambda: len(children_of(process)) == 2)
            started = children_of(process)
            wait_for(lambda: all(len([*Path(f"/proc/{p}/task").iterdir()]) == 2 for p in started))
        finally:
            process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode in (130, -signal.SIGINT)
    wait_for(lambda: all(map(is_gone, started)))
