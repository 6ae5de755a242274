"""Many independent tests within one question: from the checkpoint, or else from the workers.

A test gives the same result wherever it runs, so the clock may decide where that is.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from functools import partial
from time import monotonic
from typing import Any

from kneser.batch.checkpoint import Checkpoint
from kneser.batch.crew import Crew
from kneser.batch.fingerprints import fingerprint
from kneser.common import tuning
from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.common.version import VERSION
from kneser.lpcore.searches import Order, Outcome, Problem, walk

Test = Callable[[Any, Run], Any]


class Mapper:
    """Serves `spread_map`. Results go in the checkpoint once tests have taken some time in all."""

    def __init__(self, crew: Crew) -> None:
        self._crew = crew
        self._seconds = 0.0

    def results(
        self, checkpoint: Checkpoint | None, test: Test, items: Sequence[Any], run: Run
    ) -> Generator[Any, None, None]:
        if checkpoint is None or not items:
            yield from self._computed(test, items, run)
            return
        name = fingerprint((test, run.seed, run.solver, run.audit, VERSION), "tests")
        places = [checkpoint.find(name, item) for item in items]
        missing = [item for item, place in zip(items, places, strict=True) if place is None]
        with closing(self._computed(test, missing, run)) as computed:
            for item, place in zip(items, places, strict=True):
                run.tick()
                if place is not None:
                    yield checkpoint.answer(place)
                    continue
                start = monotonic()
                result = next(computed)
                self._seconds += monotonic() - start
                if _is_long(self._seconds):
                    # What JSON cannot hold, such as a search tree, is computed again on resuming.
                    with suppress(TypeError), self._crew.noting_faults():
                        checkpoint.add(name, item, result)
                yield result

    def _computed(self, test: Test, items: Sequence[Any], run: Run) -> Generator[Any, None, None]:
        """Tests run here until the rest promise to be worth sending."""
        if self._crew.is_here:
            yield from ordered_map(test, items, run)
            return
        seconds = 0.0
        for done, item in enumerate(items):
            if done and _is_long(seconds / done * (len(items) - done)):
                yield from self._sent(test, items[done:], run)
                return
            run.tick()
            start = monotonic()
            result = test(item, run)
            seconds += monotonic() - start
            yield result

    def _sent(self, test: Test, items: Sequence[Any], run: Run) -> Generator[Any, None, None]:
        """A test that meets a long search comes back, so that all the workers can share that."""
        with self._crew.noting_faults():
            width = self._crew.pool().width()
        most = min(width * tuning.TEST_WORK_PER_WORKER, tuning.MAX_TEST_WORK)
        with closing(self._crew.results(partial(_try, test, most), deque(items), run)) as results:
            for item, (is_done, result) in zip(items, results, strict=False):
                yield result if is_done else test(item, run)


def _is_long(seconds: float) -> bool:
    return 1e6 * seconds >= tuning.WORK_BEFORE_WORKERS


# The rest runs on the workers.


class _TooLong(BaseException):
    """Unwinds a test, past anything in it that catches errors."""


class _Impatient:
    """Takes the place of `Workers` within a test. It gives up on a search past ``most`` work."""

    def __init__(self, most: float) -> None:
        self._most = most

    def _walk(
        self, problem: Problem, orders: deque[Order], run: Run
    ) -> Generator[Outcome, None, None]:
        work = 0.0
        while work <= self._most:
            outcome = walk(problem, orders.popleft(), run)
            work += outcome.work
            yield outcome
        raise _TooLong

    _map = staticmethod(ordered_map)


def _try(test: Test, most: float, item: Any, run: Run) -> tuple[bool, Any]:
    """Whether the test ended without meeting a long search, and its result if so."""
    run.workers = _Impatient(most)
    try:
        return True, test(item, run)
    except _TooLong:
        return False, None
