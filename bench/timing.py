"""Measuring one call, here or in a peer's child process: processor seconds, memory and work."""

import ctypes
import resource
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from kneser import SearchTimeout
from kneser.common.run import Run
from tests.support.oracle import Oracle

#: Quick calls are repeated for about this long, in batches, and the best batch counts.
REPEAT_SECONDS = 0.15
BATCHES = 5


class Timing(NamedTuple):
    seconds: float
    answer: Any
    finished: bool = True


def time_once(function, *arguments, clock=time.process_time):
    start = clock()
    answer = function(*arguments)
    return Timing(clock() - start, answer)


def time_call(function, *arguments, clock=time.process_time, first=None):
    """The time of one call, and its answer. ``first`` is the timing of a call already made."""
    best, answer, _ = first or time_once(function, *arguments, clock=clock)
    for batch in range(BATCHES):
        if best >= (REPEAT_SECONDS if batch else 1):
            break
        repeats = max(1, int(REPEAT_SECONDS / BATCHES / max(best, 1e-6)))
        start = clock()
        for _ in range(repeats):
            function(*arguments)
        best = min(best, (clock() - start) / repeats)
    return Timing(best, answer)


def measure(function, *arguments, clock=time.process_time):
    """One of Kneser's calls: its answer, and a record of its time, memory and work.

    A search that runs out of time or memory has no answer, and its record says ``stopped``.
    """

    def attempt():
        start = clock()
        try:
            return time_once(function, *arguments, clock=clock)
        except (SearchTimeout, MemoryError):
            return Timing(clock() - start, None, finished=False)

    with counting() as counts:
        timing, megabytes = with_memory(attempt)
    if timing.finished:
        timing = time_call(function, *arguments, clock=clock, first=timing)
    record = {"seconds": timing.seconds, "stopped": not timing.finished, "megabytes": megabytes}
    return timing.answer, record | counts


def with_memory(function, *arguments):
    """The call's result, and how far it raised resident memory at its peak (MB; Linux only)."""
    try:
        ctypes.CDLL(None).malloc_trim(0)  # or the call could reuse what earlier ones freed
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    except (AttributeError, OSError):
        return function(*arguments), None
    before = _peak()
    return function(*arguments), _peak() - before


def peak_megabytes(function, *arguments):
    """The peak resident memory of a fresh process that makes the call."""
    oracle = Oracle()
    try:
        return oracle.ask(_peak_after, function, arguments, timeout=3600)
    finally:
        oracle.close()


@contextmanager
def counting():
    """Add up the nodes and pivots of the searches that end inside the block."""
    counts, leave = Counter(nodes=0, pivots=0), Run.__exit__

    def counted(run, *error):
        counts.update(nodes=run.nodes, pivots=run.pivots)
        leave(run, *error)

    with mock.patch.object(Run, "__exit__", counted):
        yield counts


def _peak_after(function, arguments):
    function(*arguments)
    return _peak()


def _peak():
    try:  # on Linux, ru_maxrss includes the parent's size at the fork
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if "VmHWM" in line) / 2**10
    except FileNotFoundError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
