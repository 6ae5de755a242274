"""Running inputs in a child process that may hang or die.

Every input runs in such a child, on a laptop and inside a Dask worker alike. So a time limit holds
for any function, and a crash costs neither the driver nor the cluster.

The supervisor sends the function once, and then chunks of inputs. The child appends each outcome
to an unnamed file, and speaks only when a chunk is over. Quick inputs therefore wake nobody, while
after a crash the file shows which input was running, and keeps the outcomes before it.

A pool from a library does not do this. Pebble 5.2 times a chunk as a whole, and loses all of it to
one late input; with one input to a chunk, ``is_sphere`` on the closed census of 5 tetrahedra took
it 3.5 times our processor time. Its busy workers also outlive a driver that is killed.
"""

from __future__ import annotations

import enum
import math
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from kneser.batch.child import HEADER
from kneser.batch.outcomes import WorkerDied, pack_error
from kneser.common.child_process import ChildDied, ChildProcess
from kneser.common.errors import timed_out
from kneser.common.run import Cancelled

#: How long past the time limit a new child may live. Its first input may be late only because of
#: imports; killing the child then would make every later input late as well.
WARM_UP_SECONDS = 0.7


class TimedFunction(NamedTuple):
    """A pickled function, and the seconds that it has for each input."""

    pickled: bytes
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


class _OverdueError(Exception):
    """No outcome has been logged for longer than the time limit."""


class Supervisor:
    """Keeps one child for a function, replacing it when need be. One thread uses it at a time."""

    def __init__(self, function: TimedFunction) -> None:
        self._function = function
        self._child: LoggingChild | None = None

    def run(self, chunk: Chunk, wanted: Callable[[], bool]) -> Report:
        """Work on a chunk. Raises ``Cancelled`` soon after ``wanted`` turns false."""
        try:
            return self._run(chunk, wanted)
        except BaseException:
            self.close()
            raise

    def _run(self, chunk: Chunk, wanted: Callable[[], bool]) -> Report:
        child, timeout = self._living_child(wanted), self._function.timeout
        start = monotonic()
        ending, outcomes = child.ask(("work", chunk.inputs, 0, chunk.seconds), timeout, wanted)
        if ending is Ending.DIED and len(outcomes) < chunk.size:
            child = self._living_child(wanted)
            ending, retried = child.ask(("work", chunk.inputs, len(outcomes), 0), timeout, wanted)
            outcomes += retried
            if ending is Ending.DIED and not retried:
                problem = f"its worker process died twice ({child.fate})"
                outcomes.append(pack_error(WorkerDied(problem)))
        if ending is Ending.OVERDUE and len(outcomes) < chunk.size:
            outcomes.append(pack_error(timed_out(timeout)))
        return Report(outcomes, monotonic() - start)

    def _living_child(self, wanted: Callable[[], bool]) -> LoggingChild:
        if self._child is not None and self._child.process.is_alive():
            return self._child
        for _ in range(2):
            self.close()
            child = self._child = LoggingChild()
            order = ("load", *self._function, child.log.fileno())
            if child.ask(order, math.inf, wanted)[0] is Ending.DONE:
                return child
        raise WorkerDied(f"worker processes die before they can start ({child.fate})")

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
            self._child = None


class LoggingChild:
    """One worker process, with the file of its outcomes. ``fate`` says how it died, if it has."""

    def __init__(self) -> None:
        self.log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self.process = ChildProcess(Path(__file__).with_name("child.py"), files=[self.log.fileno()])
        self.fate = ""
        self._grace = WARM_UP_SECONDS

    def ask(
        self, order: tuple[object, ...], timeout: float, wanted: Callable[[], bool]
    ) -> tuple[Ending, list[bytes]]:
        """Give an order, and wait. Unless it ends as ``DONE``, the process is gone afterwards."""
        self.log.seek(0)
        self.log.truncate()
        logged, deadline = 0, monotonic() + timeout + self._grace

        def watch() -> None:
            nonlocal logged, deadline
            if not wanted():
                raise Cancelled
            if self._logged() > logged:
                logged, deadline = self._logged(), monotonic() + timeout
            elif monotonic() > deadline:
                raise _OverdueError

        try:
            fault = self.process.call(order, watch)
        except _OverdueError:  # the input may have finished in the moment before the kill
            return Ending.DONE if self._logged() > logged else Ending.OVERDUE, self._outcomes()
        except ChildDied as fate:
            self.fate = str(fate)
            return Ending.DIED, self._outcomes()
        if fault is not None:
            raise fault
        if outcomes := self._outcomes():
            self._grace = 0
        return Ending.DONE, outcomes

    def close(self) -> None:
        self.process.close()
        self.log.close()

    def _logged(self) -> int:
        return os.fstat(self.log.fileno()).st_size

    def _outcomes(self) -> list[bytes]:
        """The outcomes that were logged in full."""
        self.log.seek(0)
        data, start, outcomes = self.log.read(), HEADER, []
        while (end := start + int.from_bytes(data[start - HEADER : start])) <= len(data):
            outcomes.append(data[start:end])
            start = end + HEADER
        return outcomes
