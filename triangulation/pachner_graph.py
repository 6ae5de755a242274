"""Searches of the Pachner graph, from anything that `load` takes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Unpack

from kneser.common.arguments import integer
from kneser.common.run import Options, Run
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.moves.move import Move
from kneser.triangulation.moves.pachner import MEMORY, shortest_path, walk_from
from kneser.triangulation.triangulation import Triangulation


def retriangulations(
    t: object, *, height: int = 1, memory: int = MEMORY, **options: Unpack[Options]
) -> Iterator[Triangulation]:
    """Yield ``t``, then each triangulation that 2-3 and 3-2 moves reach from it, nearest first.

    No triangulation on the way has more than ``t.size + height`` tetrahedra. Each comes once up to
    isomorphism, with a numbering of its own and without peripheral curves: `pachner_path` gives
    moves that carry them there. `LimitExceeded` is raised if the search outgrows ``memory`` bytes.
    """
    start = _searchable(t)
    height = integer(height, "height", least=0)
    return _walk(start, height, integer(memory, "memory", least=1), Run(**options))


def _walk(start: Triangulation, height: int, memory: int, run: Run) -> Iterator[Triangulation]:
    with run:
        yield start
        yield from walk_from(start, height, run, memory)


def pachner_path(
    a: object, b: object, *, height: int = 1, memory: int = MEMORY, **options: Unpack[Options]
) -> list[Move] | None:
    """The fewest Pachner moves that, applied in turn to ``a``, make it isomorphic to ``b``.

    No triangulation on the way has more than ``height`` tetrahedra beyond the larger of the two, or
    a number of vertices that is not between theirs. So 1-4 and 4-1 moves occur only if those
    differ. None means that there is no such path; it does not prove the manifolds different.
    """
    start, end = _searchable(a), _searchable(b)
    height, memory = integer(height, "height", least=0), integer(memory, "memory", least=1)
    with Run(**options) as run:
        return shortest_path(start, end, height, run, memory)


def _searchable(t: object) -> Triangulation:
    loaded = load(t)
    require(loaded, "a search of the Pachner graph", connected=True)
    return loaded
