"""Checking files side by side."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from multiprocessing import parent_process
from typing import Any

from .reports import outcome_of
from .sharing import START, check_shared, exit_after


def side_by_side(paths: list[str], jobs: int) -> Iterator[dict[str, Any]]:
    """The outcome of each file, in order. If there are processes to spare, each file is shared."""
    outcome = partial(outcome_of, check=partial(check_shared, jobs=jobs // len(paths)))
    jobs, done = min(jobs, len(paths)), 0
    if jobs == 1:
        yield from map(outcome, paths)
        return
    script = START + "from check.pool import follow_parent; follow_parent()"
    with ProcessPoolExecutor(jobs, initializer=exec, initargs=(script, {})) as pool:
        try:
            for described in pool.map(outcome, paths):
                done += 1
                yield described
        except BrokenExecutor:
            error = "a process died before this file was checked; try fewer --jobs"
            yield from ({"error": error} for _ in paths[done:])


def follow_parent() -> None:
    """End this worker with the command, be that killed. It would else wait for files for ever."""
    if parent := parent_process():
        exit_after(parent.join)
