"""Checking files side by side."""

import runpy
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from .reports import outcome_of
from .sharing import check_shared


def side_by_side(paths: list[str], jobs: int) -> Iterator[dict[str, Any]]:
    """The outcome of each file, in order. If there are processes to spare, each file is shared."""
    outcome = partial(outcome_of, check=partial(check_shared, jobs=jobs // len(paths)))
    jobs, done = min(jobs, len(paths)), 0
    if jobs == 1:
        yield from map(outcome, paths)
        return
    # A process that starts afresh must first make this folder a package, as `__main__` does.
    script = str(Path(__file__).with_name("__main__.py"))
    with ProcessPoolExecutor(jobs, initializer=runpy.run_path, initargs=(script,)) as pool:
        try:
            for described in pool.map(outcome, paths):
                done += 1
                yield described
        except BrokenExecutor:
            error = "a process died before this file was checked; try fewer --jobs"
            yield from ({"error": error} for _ in paths[done:])
