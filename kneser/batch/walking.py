"""The walks of one tree search: from the checkpoint, or else from the workers.

A walk that spends its budget gives back the subtrees that it left open, so hard subtrees are split
again and again.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator
from contextlib import closing
from functools import partial

from kneser.batch.checkpoint import Checkpoint, search_name
from kneser.batch.crew import Crew
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.searches import Order, Outcome, Problem, on_threads, walk

Outcomes = Generator[Outcome, None, None]


def walked(
    crew: Crew, checkpoint: Checkpoint | None, problem: Problem, orders: deque[Order], run: Run
) -> Outcomes:
    """The outcome of each order in turn. The caller may add orders between two outcomes.

    A search stays in this process, and out of the checkpoint, until it proves long.
    """
    with crew.noting_faults():
        name = checkpoint.stored_name(problem, orders[0][0], run) if checkpoint else None
        first, work = [], 0.0
        while name is None:
            run.tick()
            order = orders.popleft()
            first.append((order[0], outcome := walk(problem, order, run)))
            work += outcome.work
            if work >= tuning.WORK_BEFORE_WORKERS:
                name = search_name(problem, run)
                while checkpoint and first:
                    checkpoint.add_outcome(name, *first.pop(0))
            yield outcome
        if checkpoint is None:
            yield from _computed(crew, problem, orders, run)
        else:
            yield from _recalled_or_computed(crew, checkpoint, name, problem, orders, run)


def _recalled_or_computed(
    crew: Crew, checkpoint: Checkpoint, name: str, problem: Problem, orders: deque[Order], run: Run
) -> Outcomes:
    """Each outcome is in the file before it is yielded."""
    line: deque[tuple[Order, int | None]] = deque()
    missing: deque[Order] = deque()
    with closing(_computed(crew, problem, missing, run)) as computed:
        while True:
            while orders:
                order = orders.popleft()
                line.append((order, place := checkpoint.find(name, order[0].to_json())))
                if place is None:
                    missing.append(order)
            (subtree, _), place = line.popleft()
            if place is None:
                checkpoint.add_outcome(name, subtree, outcome := next(computed))
            else:
                run.tick()
                outcome = checkpoint.outcome(place, problem)
            yield outcome


def _computed(crew: Crew, problem: Problem, orders: deque[Order], run: Run) -> Outcomes:
    if crew.is_here:
        return on_threads(problem, orders, run)
    return crew.results(partial(walk, problem), orders, run)
