"""Timing Regina and SnapPy, in a child process under a time limit."""

import signal
import time

import cloudpickle

from bench.timing import Timing, time_call, time_once, with_memory
from tests.support.oracle import Oracle, OracleFailure


class Peers:
    """Times calls in one child process. No call is timed twice, unless for a longer limit."""

    def __init__(self):
        self.oracle, self.known = Oracle(), {}

    def time(self, package, function, arguments, limit):
        """The timing of a call that is stopped after ``limit`` processor seconds, and its MB."""
        key = cloudpickle.dumps((function, arguments))
        timing, _ = self.known.get(key, (Timing(0, None, finished=False), None))
        if not timing.finished and timing.seconds < limit:
            try:
                self.known[key] = self.oracle.ask(
                    _limited, package, function, arguments, limit, timeout=20 * limit + 60
                )
            except OracleFailure:
                if self.oracle.last_exit != -signal.SIGPROF:
                    raise
                self.known[key] = Timing(limit, None, finished=False), None
        return self.known[key]


def _limited(package, function, arguments, limit):
    __import__(package)
    clock = time.thread_time  # the timer makes the process's clock coarse, but not the thread's
    signal.signal(signal.SIGPROF, signal.SIG_DFL)  # ends the process, even inside C++
    signal.setitimer(signal.ITIMER_PROF, limit)
    try:
        first, megabytes = with_memory(lambda: time_once(function, *arguments, clock=clock))
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return time_call(function, *arguments, clock=clock, first=first), megabytes
