"""Timing one call, here or in a peer's child process, in processor seconds."""

import resource
import signal
import time
from typing import Any, NamedTuple

from tests.support.oracle import Oracle, OracleFailure

#: Quick calls are repeated for about this long, in batches, and the best batch counts.
REPEAT_SECONDS = 0.15
BATCHES = 5


class Timing(NamedTuple):
    seconds: float
    answer: Any
    finished: bool = True


def time_call(function, *arguments, clock=time.process_time):
    """The time of one call, and its answer."""
    start = clock()
    answer = function(*arguments)
    best = clock() - start
    if best < 1:
        repeats = max(1, int(REPEAT_SECONDS / BATCHES / max(best, 1e-6)))
        for _ in range(BATCHES if best < REPEAT_SECONDS else 1):
            start = clock()
            for _ in range(repeats):
                function(*arguments)
            best = min(best, (clock() - start) / repeats)
    return Timing(best, answer)


def time_peer(oracle: Oracle, function, arguments, limit, imports=("regina",)):
    """Time a call in the oracle's process, stopping it after ``limit`` processor seconds."""
    oracle.ask(_import_all, imports)
    try:
        return oracle.ask(_time_limited, function, arguments, limit, timeout=20 * limit + 60)
    except OracleFailure:
        if oracle.last_exit != -signal.SIGPROF:
            raise
        return Timing(limit, None, finished=False)


def peak_megabytes(function, *arguments):
    """The peak resident memory of a fresh process that makes the call."""
    oracle = Oracle()
    try:
        return oracle.ask(_peak_after, function, arguments, timeout=3600)
    finally:
        oracle.close()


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
    try:  # on Linux, ru_maxrss includes the parent's size at the fork
        with open("/proc/self/status") as status:
            return next(int(line.split()[1]) for line in status if "VmHWM" in line) / 2**10
    except FileNotFoundError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
