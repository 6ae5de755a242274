"""`Workers`: the long searches of any question, on processes or a cluster, with a checkpoint.

The question runs in the caller's process, as always. It finds the workers in its `Run`: the
scheduler of each tree search calls `Workers._walk`, and `spread_map` calls `Workers._map`.
"""

from __future__ import annotations

import os
import weakref
from collections import deque
from collections.abc import Container, Generator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NoReturn, Self

from kneser.batch.checkpoint import Checkpoint
from kneser.batch.crew import Crew
from kneser.batch.engine import checked_jobs
from kneser.batch.mapping import Mapper, Test
from kneser.batch.pools import available_cores
from kneser.batch.results_file import Record
from kneser.batch.walking import Outcomes, walked
from kneser.common.arguments import file_name
from kneser.common.errors import InvalidInput
from kneser.common.run import Run
from kneser.lpcore.searches import Order, Problem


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
        self._crew = Crew(checked_jobs(jobs, scheduler) or available_cores(), scheduler)
        self._mapper = Mapper(self._crew)
        self._checkpoint: Checkpoint | None = None
        self._resources = ExitStack()
        self._resources.callback(self._crew.close)
        self._finalizer = weakref.finalize(self, self._resources.close)
        if scheduler is not None:  # a wrong address should not wait for a long search
            self._crew.pool()
        if checkpoint is not None:
            self._keep(Path(file_name(checkpoint, "checkpoint")), {}, (), resume=True)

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

    def _walk(self, problem: Problem, orders: deque[Order], run: Run) -> Outcomes:
        self._check_open()
        return walked(self._crew, self._checkpoint, problem, orders, run)

    def _map(self, test: Test, items: Sequence[Any], run: Run) -> Generator[Any, None, None]:
        self._check_open()
        return self._mapper.results(self._checkpoint, test, items, run)

    def _check_open(self) -> None:
        if not self._finalizer.alive:
            raise InvalidInput("these Workers have been closed; make new ones")
