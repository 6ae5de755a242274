"""The connected covers of a given degree, as transitive actions of the fundamental group."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.representations import (
    Permutation,
    Representation,
    coset_search,
    on_faces,
)
from kneser.triangulation.algebra.spine import Spine
from kneser.triangulation.triangulation import Triangulation


def actions(
    t: Triangulation, degree: int, run: Run, work: float = math.inf
) -> Iterator[Representation]:
    """One action for each connected cover of a connected triangulation with so many sheets, from 2.

    That is one for each conjugacy class of subgroups of this index. The list is complete unless it
    would take more than about ``work`` microseconds. `operations.covers.cover` builds the covers.
    """
    for spent, action in actions_in_turns(t, degree, run):
        if action is not None:
            yield action
        if (work := work - spent) <= 0:
            return


def some_actions(t: Triangulation, degree: int, run: Run) -> Iterator[Representation]:
    """The first few `actions`, as far as a short search finds them."""
    return islice(actions(t, degree, run, tuning.COVER_SEARCH_WORK), tuning.COVERS_PER_DEGREE)


def actions_in_turns(
    t: Triangulation, degree: int, run: Run
) -> Iterator[tuple[float, Representation | None]]:
    """For each short turn of the search for `actions`, its work, and the action if it found one."""
    spine = Spine(t, run)
    search = coset_search(spine, degree)
    while not search.exhausted:
        run.tick()
        before = search.steps
        images = search.advance(tuning.LETTERS_PER_TURN) or [[]]
        is_new = len(images[0]) == degree and _is_least(images[: spine.rank])
        work = (search.steps - before) / tuning.LETTERS_PER_MICROSECOND
        yield work, on_faces(spine, images) if is_new else None


def _is_least(generators: Sequence[Permutation]) -> bool:
    """Whether no other base point gives a smaller table. The search finds each table once."""
    tables = [_table(generators, sheet) for sheet in range(len(generators[0]))]
    return tables[0] == min(tables)


def _table(generators: Sequence[Permutation], base: int) -> list[int]:
    """The action, with the sheets numbered in the order in which they are reached from a base."""
    order, table = [base], []
    for sheet in order:
        for permutation in generators:
            if permutation[sheet] not in order:
                order.append(permutation[sheet])
            table.append(order.index(permutation[sheet]))
    return table
