"""Running inputs in a child process that may hang or die.

Every input runs in such a child, on a laptop and inside a Dask worker alike. So a time limit holds
for any function, and a crash costs neither the driver nor the cluster.

The supervisor sends the function once, and then chunks of inputs. The child appends each outcome
to an unnamed file, and speaks only when a chunk is over. Quick inputs therefore wake nobody, while
after a crash the file shows which input was running, and keeps the outcomes before it.
"""

from __future__ import annotations

import enum
import os
import pickle
import select
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from time import monotonic
from typing import NamedTuple

from kneser.batch.child import BROKEN, DONE, HEADER
from kneser.batch.outcomes import WorkerDied, pack_error
from kneser.common.errors import timed_out
from kneser.common.run import Cancelled

#: Seconds between two looks at a busy child.
POLL_SECONDS = 0.05

#: How long past the time limit a new child may live. Its first input may be late only because of
#: imports; killing the child then would make every later input late as well.
WARM_UP_SECONDS = 0.7

PROGRAM = (
    "import sys; pipes, sys.path[:], sys.argv[1:] = sys.argv[1:5], sys.argv[5:], (); "
    "from kneser.batch.child import serve; serve(*map(int, pipes))"
)


class Task(NamedTuple):
    """A pickled function, and the seconds that it has for each input."""

    function: bytes
    timeout: float


class Chunk(NamedTuple):
    """Pickled inputs, and the seconds after which the rest of them are handed back."""

    inputs: bytes
    size: int
    seconds: float


class Report(NamedTuple):
    """The pickled outcomes of a chunk's first inputs, at least one, and the time that they took."""

    outcomes: list[bytes]
    seconds: float


class Ending(enum.Enum):
    DONE = enum.auto()
    OVERDUE = enum.auto()
    DIED = enum.auto()


class Supervisor:
    """Keeps one child for a task, replacing it when need be. One thread uses it at a time."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._child: Child | None = None

    def run(self, chunk: Chunk, wanted: Callable[[], bool]) -> Report:
        """Work on a chunk. Raises ``Cancelled`` soon after ``wanted`` turns false."""
        try:
            return self._run(chunk, wanted)
        except BaseException:
            self.close()
            raise

    def _run(self, chunk: Chunk, wanted: Callable[[], bool]) -> Report:
        child = self._living_child(wanted)
        start = monotonic()
        ending, outcomes = child.ask((chunk.inputs, 0, chunk.seconds), self.task.timeout, wanted)
        if ending is Ending.DIED and len(outcomes) < chunk.size:
            child = self._living_child(wanted)
            ending, retried = child.ask((chunk.inputs, len(outcomes), 0), self.task.timeout, wanted)
            outcomes += retried
            if ending is Ending.DIED and not retried:
                problem = f"its worker process died twice ({child.fate()})"
                outcomes.append(pack_error(WorkerDied(problem)))
        if ending is Ending.OVERDUE and len(outcomes) < chunk.size:
            outcomes.append(pack_error(timed_out(self.task.timeout)))
        return Report(outcomes, monotonic() - start)

    def _living_child(self, wanted: Callable[[], bool]) -> Child:
        if self._child is not None and self._child.is_alive():
            return self._child
        for _ in range(2):
            self.close()
            child = self._child = Child()
            if child.ask(tuple(self.task), float("inf"), wanted)[0] is Ending.DONE:
                return child
        raise WorkerDied(f"worker processes die before they can start ({child.fate()})")

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None


class Child:
    """One worker process, in a process group of its own so that Ctrl-C reaches only the driver."""

    def __init__(self) -> None:
        with ExitStack() as ours, ExitStack() as theirs:

            def pipe(reader: ExitStack, writer: ExitStack) -> tuple[int, int]:
                ends = os.pipe()
                reader.callback(os.close, ends[0])
                writer.callback(os.close, ends[1])
                return ends

            orders, self._orders = pipe(theirs, ours)
            self._replies, replies = pipe(ours, theirs)
            lifeline, _ = pipe(theirs, ours)
            self._log = ours.enter_context(tempfile.TemporaryFile(buffering=0))
            shared = (orders, replies, self._log.fileno(), lifeline)
            self._process = subprocess.Popen(
                [sys.executable, "-c", PROGRAM, *map(str, shared), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                pass_fds=shared,
                process_group=0,
            )
            self._resources = ours.pop_all()
        self._poller = select.poll()
        self._poller.register(self._replies, select.POLLIN)
        self._grace = WARM_UP_SECONDS

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(
        self, order: tuple[object, ...], timeout: float, wanted: Callable[[], bool]
    ) -> tuple[Ending, list[bytes]]:
        """Give an order, and wait. Unless it ends as ``DONE``, the process is gone afterwards."""
        self._log.seek(0)
        self._log.truncate()
        with suppress(BrokenPipeError), open(self._orders, "wb", closefd=False) as stream:
            pickle.dump(order, stream)
        logged, deadline = 0, monotonic() + timeout + self._grace
        while not (ready := self._poller.poll(1000 * POLL_SECONDS)) and self.is_alive():
            if not wanted():
                raise Cancelled
            if self._logged() > logged:
                logged, deadline = self._logged(), monotonic() + timeout
            elif monotonic() > deadline:
                self._kill()  # the input may have finished in this very moment
                return Ending.DONE if self._logged() > logged else Ending.OVERDUE, self._outcomes()
        reply = os.read(self._replies, 1) if ready else b""
        if reply != DONE:
            self._kill()
        outcomes = self._outcomes()
        if reply == BROKEN:
            raise pickle.loads(outcomes[-1])[1]
        if outcomes:
            self._grace = 0
        return Ending.DONE if reply == DONE else Ending.DIED, outcomes

    def fate(self) -> str:
        code = self._process.returncode
        if code >= 0:
            return f"exit status {code}"
        hint = ", perhaps for want of memory" if code == -signal.SIGKILL else ""
        return f"{signal.strsignal(-code)}{hint}"

    def close(self) -> None:
        self._kill()
        self._resources.close()

    def _kill(self) -> None:
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()

    def _logged(self) -> int:
        return os.fstat(self._log.fileno()).st_size

    def _outcomes(self) -> list[bytes]:
        """The outcomes that were logged in full."""
        self._log.seek(0)
        data, start, outcomes = self._log.read(), HEADER, []
        while (end := start + int.from_bytes(data[start - HEADER : start])) <= len(data):
            outcomes.append(data[start:end])
            start = end + HEADER
        return outcomes
