"""Spreading independent work over threads, with results that ignore the thread count."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from kneser.common import tuning
from kneser.common.run import REPORT_INTERVAL, Run

if TYPE_CHECKING:
    from concurrent.futures import Future

Item = TypeVar("Item")
Result = TypeVar("Result")


def ordered_map(
    function: Callable[[Item, Run], Result], items: Iterable[Item], run: Run
) -> Generator[Result, None, None]:
    """Yield ``function(item, run)`` for each item, in order, using ``run.threads`` threads.

    Workers get a branch of ``run`` and must tick it. Closing the generator cancels them.
    """
    if run.threads == 1:
        for item in items:
            run.tick()
            yield function(item, run)
        return

    from concurrent.futures import ThreadPoolExecutor, wait

    queue = iter(items)
    pending: deque[tuple[Future[Result], Run]] = deque()
    pool = ThreadPoolExecutor(run.threads)
    try:
        while True:
            for item in islice(queue, tuning.THREAD_LOOKAHEAD * run.threads - len(pending)):
                branch = run.branch()
                pending.append((pool.submit(function, item, branch), branch))
            if not pending:
                return
            run.tick()
            future, branch = pending[0]
            if future.done() or wait([future], REPORT_INTERVAL).done:
                pending.popleft()
                run.absorb(branch)
                yield future.result()
    finally:
        for _, branch in pending:
            branch.cancelled = True
        pool.shutdown(cancel_futures=True)
