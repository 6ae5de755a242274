"""Walking subtrees on threads, ahead of the scheduler that will take their outcomes in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator
from contextlib import closing
from functools import partial

from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.lpcore.tree.subtrees import Order, Outcome, Problem


def walk(problem: Problem, order: Order, run: Run) -> Outcome:
    return problem.explore(*order, run)


def on_threads(problem: Problem, orders: deque[Order], run: Run) -> Generator[Outcome, None, None]:
    """The outcome of each order in turn. The caller may add orders between two outcomes.

    The threads work on while the caller pauses. Since it may never come back, their lead starts
    small, and grows with the outcomes that it has taken.
    """
    source = _Rationed(orders, 2 * run.threads)
    with closing(ordered_map(partial(walk, problem), source, run)) as outcomes:
        for outcome in outcomes:
            source.allowed += 2
            yield outcome


class _Rationed:
    """Takes orders from the front of a line. It runs dry for as long as no more are allowed."""

    def __init__(self, orders: deque[Order], allowed: int) -> None:
        self._orders, self.allowed = orders, allowed

    def __iter__(self) -> _Rationed:
        return self

    def __next__(self) -> Order:
        if not (self._orders and self.allowed):
            raise StopIteration
        self.allowed -= 1
        return self._orders.popleft()
