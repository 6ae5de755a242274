"""Timing Regina and SnapPy, in a child process under a time limit."""

import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec

import cloudpickle

from bench.timing import Timing, time_call, time_once, with_memory
from tests.support.oracle import Oracle, OracleFailure

#: The seconds by which a first call may be slower than its repeats.
WARMING = 0.5


@dataclass(frozen=True)
class Method:
    """One way in which a peer reaches an answer. A shortcut that does not apply returns None.

    ``label`` names it in the tables. It is not ``proven`` if floating point decides its answer.
    """

    function: Callable
    label: str
    package: str = "regina"
    proven: bool = True

    def __call__(self, *arguments):
        return self.function(*arguments)


def method(label, package="regina", proven=True):
    """A decorator that makes a `Method`."""
    return lambda function: Method(function, label, package, proven)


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

    def fastest(self, methods, arguments, limit, check):
        """What a case records of the fastest method. ``check`` is called on each one's answer.

        Once a method has answered, those after it get little more than its time.
        """
        best = {}
        for method in (method for method in methods if find_spec(method.package)):
            timing, megabytes = self.time(method.package, method.function, arguments, limit)
            if timing.finished:
                if timing.answer is None:
                    continue
                check(timing.answer)
                limit = min(limit, timing.seconds + WARMING)
            elif best and best["peer_stopped"]:
                best["peer_method"] += f", or {method.label}"
            if not best or (timing.finished and _beats(timing, best)):
                best = {
                    "peer": method.package,
                    "peer_method": method.label,
                    "peer_seconds": timing.seconds,
                    "peer_stopped": not timing.finished,
                    "peer_megabytes": megabytes,
                }
        return best


def _beats(timing, best):
    return best["peer_stopped"] or timing.seconds < best["peer_seconds"]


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
