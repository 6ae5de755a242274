"""Measuring one call, here or in a peer's child process: processor seconds, memory and work."""

import resource
import signal
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from kneser.common.run import Run
from tests.support.oracle import Oracle, OracleFailure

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
    if best < 1:
        repeats = max(1, int(REPEAT_SECONDS / BATCHES / max(best, 1e-6)))
        for _ in range(BATCHES if best < REPEAT_SECONDS else 1):
            start = clock()
            for _ in range(repeats):
                function(*arguments)
            best = min(best, (clock() - start) / repeats)
    return Timing(best, answer)


def time_peer(oracle: Oracle, function, arguments, limit, imports=("regina",)):
    """Time a call in the oracle's process, stopping it after ``limit`` processor seconds.

    Returns the timing and the call's memory, as `with_memory` measures it.
    """
    oracle.ask(_import_all, imports)
    try:
        return oracle.ask(
            with_memory, _time_limited, function, arguments, limit, timeout=20 * limit + 60
        )
    except OracleFailure:
        if oracle.last_exit != -signal.SIGPROF:
            raise
        return Timing(limit, None, finished=False), None


def with_memory(function, *arguments):
    """The call's result, and how far it raised resident memory at its peak (MB; Linux only)."""
    try:
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    except OSError:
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
    """Add up the nodes, LPs and pivots of the searches that end inside the block."""
    counts, leave = Counter(), Run.__exit__

    def counted(run, *error):
        counts.update(nodes=run.nodes, lps=run.lps, pivots=run.pivots)
        leave(run, *error)

    with mock.patch.object(Run, "__exit__", counted):
        yield counts


def _import_all(names):
    for name in names:
        __import__(name)


def _time_limited(function, arguments, limit):
    signal.signal(signal.SIGPROF, signal.SIG_DFL)  # ends the process, even inside C++
    signal.setitimer(signal.ITIMER_PROF, max(limit, 2))
    try:
        # The timer makes the process's clock coarse, but not the thread's.
        return time_call(function, *arguments, clock=time.thread_time)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _peak_after(function, arguments):
    function(*arguments)
    return _peak()


def _peak():
    try:  # on Linux, ru_maxrss includes the parent's size at the fork
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if "VmHWM" in line) / 2**10
    except FileNotFoundError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
