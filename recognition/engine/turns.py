"""Computations that take turns, so that a lucky one need not wait for an unlucky one.

A *task* is a generator. It yields the work that it has just done, in estimated microseconds, and
returns its result. The estimates never come from a clock, so the winner of a race is reproducible.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import Protocol, TypeVar, cast

Result = TypeVar("Result")
Task = Generator[float, None, Result]


def finish(task: Task[Result]) -> Result:
    """Run a task to its end."""
    try:
        while True:
            next(task)
    except StopIteration as stop:
        return cast("Result", stop.value)


def costed(task: Task[Result]) -> tuple[float, Result]:
    """Run a task to its end, and return its work with its result."""
    work = 0.0
    try:
        while True:
            work += next(task)
    except StopIteration as stop:
        return work, cast("Result", stop.value)


def first_answer(*tasks: Task[Result | None], delay: float = 0) -> Task[Result | None]:
    """The first result other than None, if there is one, when the tasks share the work equally.

    Task i joins in when the first has done i² times the work ``delay``, or if all before it end.
    """
    spent = {task: i * i * delay for i, task in enumerate(tasks)}
    while spent:
        task = min(spent, key=spent.__getitem__)
        try:
            work = next(task)
        except StopIteration as stop:
            if stop.value is not None:
                return cast("Result", stop.value)
            del spent[task]
        else:
            spent[task] += work
            yield work
    return None


def slowed(task: Task[Result], factor: float) -> Task[Result]:
    """The same task, with its share in `first_answer` divided by ``factor``."""
    try:
        while True:
            yield factor * next(task)
    except StopIteration as stop:
        return cast("Result", stop.value)


def favoured(
    task: Task[Result | None], work: float, more: float = 8, less: float = 2
) -> Task[Result | None]:
    """The same task, with ``more`` times its share for about this much work, and after that with
    its share divided by ``less``."""
    early = yield from slowed(within(task, work), 1 / more)
    return (yield from slowed(task, less)) if early is None else early


def within(task: Task[Result], work: float) -> Task[Result | None]:
    """The task's result, or None once it has done this much more work. It may then be resumed."""
    try:
        while work > 0:
            spent = next(task)
            work -= spent
            yield spent
    except StopIteration as stop:
        return cast("Result", stop.value)
    return None


class Resumable(Protocol):
    """A search that can be advanced by some work, and says whether it has then ended."""

    @property
    def work(self) -> float: ...

    def advance(self, work: float | None = None) -> bool: ...


def searched(search: Resumable, step: float = 2000) -> Task[None]:
    """Advance a search to its end, in steps of about this much work."""
    ended = False
    while not ended:
        before = search.work
        ended = search.advance(step)
        yield search.work - before
