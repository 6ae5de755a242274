"""The program of a worker process. ``supervisor`` starts it and describes the conversation."""

import os
import pickle
import sys
from collections.abc import Callable
from time import monotonic
from typing import Any

from kneser.batch.outcomes import Failed, pack_data, pack_error, unpack_outcome
from kneser.common.child_process import serve
from kneser.common.errors import InvalidInput, KneserError, timed_out

#: Bytes in the length that precedes each outcome in the log.
HEADER = 8


class Worker:
    """Each method returns None, or else an error that ends the whole batch."""

    def load(self, function: bytes, timeout: float, log: int) -> Exception | None:
        """Take the pickled function, its seconds for each input, and the file for its outcomes."""
        self._timeout, self._log = timeout, log
        try:
            self._function = pickle.loads(function)
        except Exception as error:
            return _not_loaded(error)
        return None

    def work(self, inputs: bytes, first: int, seconds: float) -> Exception | None:
        """Log outcomes from input ``first`` on: at least one, and more until the seconds pass."""
        try:
            items = pickle.loads(inputs)[first:]
        except Exception as error:
            return _not_loaded(error)
        stop = monotonic() + seconds
        try:
            for item in items:
                start = monotonic()
                outcome = _attempt(self._function, item)
                now = monotonic()
                self._append(outcome if now - start <= self._timeout else self._late(outcome))
                if now >= stop:
                    break
            sys.stdout.flush()
        except OSError as error:
            return error
        return None

    def _late(self, outcome: bytes) -> bytes:
        """An outcome past the time limit is a timeout. A search's own keeps what it had found."""
        _, error = unpack_outcome(outcome)
        return pack_error(timed_out(self._timeout, getattr(error, "partial", None)))

    def _append(self, outcome: bytes) -> None:
        rest = len(outcome).to_bytes(HEADER) + outcome
        try:
            while rest:
                rest = rest[os.write(self._log, rest) :]
        except OSError as error:
            from kneser.common.atomic import write_failed

            raise write_failed("a worker's temporary file (see TMPDIR)", error) from None


def _not_loaded(error: Exception) -> InvalidInput:
    return InvalidInput(
        f"a worker process could not load the function or its inputs ({error!r}); "
        "what they import must be installed wherever the workers run"
    )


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


if __name__ == "__main__":
    worker = Worker()
    serve(worker.load, worker.work)
