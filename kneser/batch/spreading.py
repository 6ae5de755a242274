"""`Workers`: the long tree searches of any question, on processes or a cluster, with a checkpoint.

The question runs in the caller's process, as always. The scheduler of each of its searches hands
its line of subtrees to `Workers._walk` in place of threads. A walk that spends its budget gives
back the subtrees that it left open, so hard subtrees are split again and again.
"""

from __future__ import annotations

import os
import pickle
import threading
import weakref
from collections import deque
from collections.abc import Container, Generator
from contextlib import ExitStack, closing
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, Self

from kneser.batch.checkpoint import Checkpoint, search_name
from kneser.batch.dispatch import LineDispatcher
from kneser.batch.engine import Plan, checked_jobs, open_pool
from kneser.batch.outcomes import pack
from kneser.batch.pools import available_cores
from kneser.common import tuning
from kneser.common.arguments import file_name
from kneser.common.errors import InvalidInput, KneserError, SearchTimeout
from kneser.common.run import Progress, Run
from kneser.lpcore.searches import Order, Outcome, Problem, on_threads

if TYPE_CHECKING:
    from kneser.batch.pools import Pool
    from kneser.batch.results_file import Record

Outcomes = Generator[Outcome, None, None]


class Workers:
    """Processes or a cluster, and a checkpoint, for the long searches inside a question.

    Give it as ``workers`` to `prove`, or to any function that takes ``solver``. The answer and the
    certificate are the same as without it. One object serves any number of questions.

    Args:
        jobs: the number of local processes; by default, one for each core. With 1, searches stay in
            this process, on their ``threads``.
        scheduler: the address of a Dask scheduler, or a ``Client``, to use in their place.
        checkpoint: a file that keeps what the long searches have done. After a kill or a timeout,
            ask again with the same file. Delete it when you have the answer.

    >>> from kneser import is_haken
    >>> with Workers(jobs=2) as workers:
    ...     is_haken("gLALQbccefffemkbemi", workers=workers)
    True
    """

    def __init__(
        self,
        *,
        jobs: int | None = None,
        scheduler: object = None,
        checkpoint: str | os.PathLike[str] | None = None,
    ) -> None:
        self._plan = Plan(checked_jobs(jobs, scheduler) or available_cores(), scheduler)
        self._resources = ExitStack()
        self._finalizer = weakref.finalize(self, self._resources.close)
        self._lock = threading.Lock()
        self._pool: Pool | None = None
        self._checkpoint: Checkpoint | None = None
        #: The last error that came from the workers or the file, and not from the question.
        self._fault: BaseException | None = None
        if checkpoint is not None:
            self._keep(Path(file_name(checkpoint, "checkpoint")), {}, (), resume=True)
        if scheduler is not None:  # a wrong address should not wait for a long search
            self._opened_pool()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise InvalidInput("Workers serve one process; a sweep has its own jobs and scheduler")

    def close(self) -> None:
        """End the processes, and release the checkpoint. A ``Client`` of yours stays open."""
        self._finalizer()

    def _keep(self, path: Path, job: Record, defaults: Container[str], *, resume: bool) -> None:
        if not path.parent.is_dir():
            raise InvalidInput(f"cannot write {path}: there is no directory {path.parent}")
        self._checkpoint = Checkpoint(path, job, defaults, resume=resume)
        self._resources.callback(self._checkpoint.close)

    def _discard_checkpoint(self) -> None:
        if self._checkpoint is not None:
            self._checkpoint.discard()

    def _opened_pool(self) -> Pool:
        with self._lock:
            if self._pool is None:
                self._pool = self._resources.enter_context(closing(open_pool(_explore, self._plan)))
            return self._pool

    def _walk(self, problem: Problem, orders: deque[Order], run: Run) -> Outcomes:
        """As `on_threads`. A search stays here, and out of the checkpoint, until it proves long."""
        if not self._finalizer.alive:
            raise InvalidInput("these Workers have been closed; make new ones")
        checkpoint = self._checkpoint
        try:
            name = checkpoint.stored_name(problem, orders[0][0], run) if checkpoint else None
            first, work = [], 0.0
            while name is None:
                run.tick()
                subtree, budget = orders.popleft()
                first.append((subtree, outcome := problem.explore(subtree, budget, run)))
                work += outcome.work
                if work >= tuning.WORK_BEFORE_WORKERS:
                    name = search_name(problem, run)
                    while checkpoint and first:
                        checkpoint.add(name, *first.pop(0))
                yield outcome
            if checkpoint is None:
                yield from self._computed(problem, orders, run)
            else:
                yield from self._recalled_or_computed(checkpoint, name, problem, orders, run)
        except (KneserError, MemoryError, OSError) as error:
            if not isinstance(error, SearchTimeout):
                self._fault = error
            raise

    def _recalled_or_computed(
        self, checkpoint: Checkpoint, name: str, problem: Problem, orders: deque[Order], run: Run
    ) -> Outcomes:
        """Each outcome is in the file before it is yielded."""
        line: deque[tuple[Order, int | None]] = deque()
        missing: deque[Order] = deque()
        with closing(self._computed(problem, missing, run)) as computed:
            while True:
                while orders:
                    order = orders.popleft()
                    line.append((order, place := checkpoint.find(name, order[0])))
                    if place is None:
                        missing.append(order)
                (subtree, _), place = line.popleft()
                if place is None:
                    checkpoint.add(name, subtree, outcome := next(computed))
                else:
                    run.tick()
                    outcome = checkpoint.read(place, problem)
                yield outcome

    def _computed(self, problem: Problem, orders: deque[Order], run: Run) -> Outcomes:
        if self._plan.jobs == 1 and self._plan.scheduler is None:
            yield from on_threads(problem, orders, run)
            return
        search = pack((problem, {"seed": run.seed, "solver": run.solver, "audit": run.audit}))
        for results in LineDispatcher(self._opened_pool(), search, orders):
            run.tick()
            for _, (answer, error) in results:
                if error is not None:
                    raise error
                outcome, counts = answer
                run.absorb(counts)
                yield outcome


# The rest runs on the workers.


def _explore(item: tuple[bytes, Order]) -> tuple[Outcome, Progress]:
    search, order = item
    problem, options = _unpacked(search)
    run = Run(**options)
    return problem.explore(*order, run), run.progress()


@lru_cache(maxsize=8)
def _unpacked(search: bytes) -> Any:
    """A problem keeps its solvers between walks, so each worker holds on to the latest few."""
    return pickle.loads(search)
