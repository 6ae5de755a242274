"""Spreading independent work over threads, with results that ignore the thread count."""

from __future__ import annotations

import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from typing import TYPE_CHECKING, Generic, TypeVar

from kneser.common import tuning
from kneser.common.run import REPORT_INTERVAL, Run

if TYPE_CHECKING:
    from queue import SimpleQueue

Item = TypeVar("Item")
Result = TypeVar("Result")


class _Call(Generic[Item, Result]):
    """One call on another thread. ``busy`` is locked until it has a result or an error."""

    __slots__ = ("branch", "busy", "error", "item", "result")
    result: Result

    def __init__(self, item: Item, branch: Run) -> None:
        self.item, self.branch = item, branch
        self.error: BaseException | None = None
        self.busy = threading.Lock()
        self.busy.acquire()


def ordered_map(
    function: Callable[[Item, Run], Result], items: Iterable[Item], run: Run
) -> Generator[Result, None, None]:
    """Yield ``function(item, run)`` for each item, in order, using ``run.threads`` threads.

    Workers get a branch of ``run`` and must tick it. Closing the generator cancels them. An
    iterator that has run dry may give more items later, as long as a result is still to come.
    """
    if run.threads == 1:
        for item in items:
            run.tick()
            yield function(item, run)
        return

    from queue import SimpleQueue

    source = iter(items)
    calls: SimpleQueue[_Call[Item, Result] | None] = SimpleQueue()
    pending: deque[_Call[Item, Result]] = deque()
    threads: list[threading.Thread] = []

    def has_room() -> bool:
        """Whether to take another item before yielding the next result.

        Two for each thread are always taken. Making an item may be slow, so more are taken only
        while the next result is not ready.
        """
        return len(pending) < 2 * run.threads or (
            len(pending) < tuning.THREAD_LOOKAHEAD * run.threads and pending[0].busy.locked()
        )

    try:
        while True:
            for item in source if has_room() else ():
                pending.append(_Call(item, run.branch()))
                calls.put(pending[-1])
                if len(threads) < run.threads:
                    thread = threading.Thread(target=_serve, args=(function, calls), daemon=True)
                    thread.start()
                    threads.append(thread)
                if not has_room():
                    break
            if not pending:
                return
            run.tick()
            if pending[0].busy.acquire(timeout=REPORT_INTERVAL):
                call = pending.popleft()
                run.absorb(call.branch)
                if call.error is not None:
                    raise call.error
                yield call.result
    finally:
        for call in pending:
            call.branch.cancelled = True
        for _ in threads:
            calls.put(None)
        for thread in threads:  # a collected generator closes anywhere, even as Python exits
            if thread is not threading.current_thread() and not sys.is_finalizing():
                thread.join()


def spread_map(
    test: Callable[[Item, Run], Result], items: Sequence[Item], run: Run
) -> Generator[Result, None, None]:
    """`ordered_map`, or the same on the run's `Workers` and through their checkpoint.

    So ``test`` is a module's function, perhaps with Kneser's values bound by ``partial``, and has
    no effect but its result. Items are JSON. A result may come back with lists in place of tuples.
    """
    mapper = ordered_map if run.workers is None else run.workers._map
    results = mapper(test, items, run)
    if run.forecasts is None or len(items) < tuning.FORECAST_TESTS:
        return results
    return _counted(results, len(items), run.forecasts)


def _counted(
    results: Generator[Result, None, None], total: int, forecasts: dict[int, tuple[float, float]]
) -> Generator[Result, None, None]:
    """The same results, with the number of tests done and to come kept in `Run.forecasts`.

    A long search puts far larger numbers there, so while one runs it decides the fraction shown.
    """
    try:
        for done, result in enumerate(results, 1):
            forecasts[id(results)] = done, total - done
            yield result
    finally:
        forecasts.pop(id(results), None)
        results.close()


def _serve(
    function: Callable[[Item, Run], Result], calls: SimpleQueue[_Call[Item, Result] | None]
) -> None:
    while call := calls.get():
        try:
            call.branch.tick()
            call.result = function(call.item, call.branch)
        except BaseException as error:
            call.error = error
        call.busy.release()
