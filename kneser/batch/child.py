"""The program of a worker process. ``supervisor`` starts it and describes the conversation."""

import fcntl
import os
import pickle
import signal
import sys
from collections.abc import Callable
from time import monotonic
from typing import Any

from kneser.batch.outcomes import Failed, pack_data, pack_error
from kneser.common.errors import InvalidInput, KneserError, timed_out

#: Bytes in the length that precedes each outcome in the log.
HEADER = 8
DONE, BROKEN = b".", b"!"


def serve(orders: int, replies: int, log: int, lifeline: int) -> None:
    _die_with_supervisor(lifeline)
    with open(orders, "rb") as stream:
        try:
            packed_function, timeout = pickle.load(stream)
            function = pickle.loads(packed_function)
            while True:
                os.write(replies, DONE)
                if not stream.peek(1):
                    return
                chunk, first, seconds = pickle.load(stream)
                _work(function, pickle.loads(chunk)[first:], timeout, seconds, log)
        except Exception as error:
            problem = InvalidInput(
                f"a worker process could not load the function or its inputs ({error!r}); "
                "what they import must be installed wherever the workers run"
            )
            _append(log, pack_error(error if isinstance(error, OSError) else problem))
            os.write(replies, BROKEN)


def _work(
    function: Callable[[Any], Any], inputs: list[Any], timeout: float, seconds: float, log: int
) -> None:
    """Log the outcomes of the first inputs: at least one, and more until the seconds are used."""
    stop = monotonic() + seconds
    for item in inputs:
        start = monotonic()
        outcome = _attempt(function, item)
        now = monotonic()
        _append(log, pack_error(timed_out(timeout)) if now - start > timeout else outcome)
        if now >= stop:
            break
    sys.stdout.flush()


def _attempt(function: Callable[[Any], Any], item: Any) -> bytes:
    if type(item) is Failed:
        return pack_error(item.error)
    try:
        answer = function(item)
    except BaseException as error:  # even an attempt to exit concerns this input alone
        if not isinstance(error, KneserError):
            import traceback

            error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__)))
        return pack_error(error)
    try:
        return pack_data((answer, None))
    except Exception as error:
        return pack_error(InvalidInput(f"the answer cannot be sent back from its worker: {error}"))


def _append(log: int, outcome: bytes) -> None:
    rest = len(outcome).to_bytes(HEADER) + outcome
    while rest:
        rest = rest[os.write(log, rest) :]


def _die_with_supervisor(lifeline: int) -> None:
    """Have the system end this process group when the other end of a pipe closes.

    On Linux the signal is fatal by itself, even in compiled code. Elsewhere it needs a handler.
    """
    fatal = signal.SIG_DFL if sys.platform == "linux" else lambda *_: os.killpg(0, signal.SIGKILL)
    signal.signal(signal.SIGIO, fatal)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
