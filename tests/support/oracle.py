"""Calls to Regina and SnapPy, in a child process with limits on time and memory.

``ask(function, *arguments)`` runs the function in the child, so the function itself must import
``regina`` or ``snappy``, and must return plain data.
"""

import atexit
import importlib.util
import os
import pickle
import resource
import select
import subprocess
import sys
import traceback
from pathlib import Path

import cloudpickle
import pytest

ROOT = Path(__file__).resolve().parents[2]
MEMORY_LIMIT = 6 << 30


class OracleFailure(Exception):
    """The oracle raised, crashed or ran out of memory."""


class OracleTimeout(OracleFailure):
    """The oracle passed its time limit."""


def needs(*packages):
    """Mark a test that skips unless the packages are installed."""
    missing = [name for name in packages if importlib.util.find_spec(name) is None]
    return pytest.mark.skipif(bool(missing), reason=f"needs {', '.join(missing)}")


class Oracle:
    """One child process, started on first use and again after a failure."""

    def __init__(self):
        self.child = None
        self.last_exit = None

    def ask(self, function, *arguments, timeout=120):
        if self.child is None:
            self.child = subprocess.Popen(
                [sys.executable, "-m", "tests.support.oracle"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=ROOT,
            )
        self.last_exit = None
        try:
            cloudpickle.dump((function, arguments), self.child.stdin)
            self.child.stdin.flush()
            if not select.select([self.child.stdout], [], [], timeout)[0]:
                raise OracleTimeout(f"no answer in {timeout} s")
            succeeded, value = pickle.load(self.child.stdout)
        except BaseException as error:
            self.close()
            if isinstance(error, EOFError | BrokenPipeError):
                raise OracleFailure("the oracle's process died") from None
            raise
        if not succeeded:
            raise OracleFailure(value)
        return value

    def close(self):
        if self.child is not None:
            self.child.kill()
            self.child.communicate()
            self.last_exit = self.child.returncode
            self.child = None


def serve():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever the oracle prints must not mix with the replies
    while sys.stdin.buffer.peek(1):
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = pickle.dumps((True, function(*arguments)))
        except Exception:
            reply = pickle.dumps((False, traceback.format_exc()))
        replies.write(reply)
        replies.flush()


_shared = Oracle()
atexit.register(_shared.close)
ask = _shared.ask

if __name__ == "__main__":
    serve()
