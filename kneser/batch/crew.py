"""The processes or the cluster of one `Workers`, which call functions within a question's run."""

from __future__ import annotations

import pickle
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from kneser.batch.dispatch import LineDispatcher
from kneser.batch.engine import Plan, open_pool
from kneser.batch.outcomes import pack
from kneser.common.errors import KneserError, SearchTimeout
from kneser.common.run import Progress, Run

if TYPE_CHECKING:
    from kneser.batch.pools import Pool


class Crew:
    """Starts its pool on first use. Any number of threads may give it work.

    With ``is_here`` there is no pool, and the caller does the work. ``has_fault`` tells of an
    error that says nothing about the question, which should therefore be asked again.
    """

    def __init__(self, jobs: int, scheduler: object) -> None:
        self.is_here = jobs == 1 and scheduler is None
        self.has_fault = False
        self._plan = Plan(jobs, scheduler)
        self._lock = threading.Lock()
        self._pool: Pool | None = None

    def pool(self) -> Pool:
        with self._lock:
            if self._pool is None:
                self._pool = open_pool(_call, self._plan)
            return self._pool

    def close(self) -> None:
        if self._pool is not None:
            self._pool.close()

    @contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except (KneserError, MemoryError, OSError) as error:
            if not isinstance(error, SearchTimeout):
                self.has_fault = True
            raise

    def results(
        self, function: Callable[[Any, Run], Any], line: deque[Any], run: Run
    ) -> Generator[Any, None, None]:
        """``function(item, run)`` for each item in turn. The caller may add to the line."""
        shared = pack((function, {"seed": run.seed, "solver": run.solver, "audit": run.audit}))
        with self.noting_faults():
            for outcomes in LineDispatcher(self.pool(), shared, line):
                run.tick()
                for _, (answer, error) in outcomes:
                    if error is not None:
                        raise error
                    result, counts = answer
                    run.absorb(counts)
                    yield result


# The rest runs on the workers.


def _call(order: tuple[bytes, Any]) -> tuple[Any, Progress]:
    shared, item = order
    function, options = _unpacked(shared)
    run = Run(**options)
    return function(item, run), run.progress()


@lru_cache(maxsize=8)
def _unpacked(shared: bytes) -> Any:
    """A problem keeps its solvers between walks, so each worker holds on to the latest few."""
    return pickle.loads(shared)
