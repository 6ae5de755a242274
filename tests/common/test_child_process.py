"""Functions in a child process."""

import subprocess
import sys

import pytest

from kneser.common.child_process import ChildDied, ChildProcess
from tests.batch.jobs import is_gone, lines, wait_for

SCRIPT = """
import os, sys
from kneser.common.child_process import serve

def spin(path):
    with open(path, "w") as file:
        print(os.getpid(), file=file)
    sum(range(10**13))

sys.platform = os.environ.get("PRETENDED_PLATFORM", sys.platform)
serve(spin, len, os._exit)
"""

PARENT = """
import sys
from kneser.common.child_process import ChildProcess
ChildProcess(sys.argv[1]).call(("spin", sys.argv[2]), lambda: None)
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    return tmp_path / "script.py"


def test_calls_are_answered_until_the_child_dies(script):
    child = ChildProcess(script)
    assert [child.call(("len", "x" * n), int) for n in (0, 10**6)] == [0, 10**6]
    with pytest.raises(ChildDied, match="exit status 3"):
        child.call(("_exit", 3), int)


def test_an_exception_while_waiting_kills_the_child(script, tmp_path):
    child = ChildProcess(script)
    with pytest.raises(ZeroDivisionError):
        child.call(("spin", tmp_path / "pid"), lambda: 1 / 0)
    assert not child.is_alive()


@pytest.mark.parametrize("platform", [sys.platform, "darwin"])
def test_a_busy_child_dies_silently_with_its_parent(script, tmp_path, monkeypatch, platform):
    monkeypatch.setenv("PRETENDED_PLATFORM", platform)
    command = [sys.executable, "-c", PARENT, script, tmp_path / "pid"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as parent:
        try:
            wait_for(lambda: lines(tmp_path / "pid"))
        finally:
            parent.kill()
        assert parent.stderr.read() == b""
    wait_for(lambda: is_gone(int(lines(tmp_path / "pid")[0])))
