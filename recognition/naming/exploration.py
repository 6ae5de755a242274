"""A stream of small triangulations of one manifold, for something recognisable to turn up in."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.triangulation.moves.pachner import shortest_path, walk_from
from kneser.triangulation.moves.simplify import scramble, simplify
from kneser.triangulation.triangulation import Triangulation


class Visit(NamedTuple):
    """A triangulation, and one near it in the Pachner graph that has the manifold's orientation."""

    t: Triangulation
    origin: Triangulation

    def oriented(self, run: Run) -> Triangulation:
        """A triangulation isomorphic to ``t`` that has the orientation as well."""
        t = self.origin
        if self.t is not t:
            for move in shortest_path(t, self.t, tuning.NAMING_HEIGHT, run) or ():
                t = t.apply(move)
        return t


def handedness(source: Triangulation, target: Triangulation) -> int:
    """1 or -1 if all isomorphisms keep or reverse the orientation of tetrahedron 0, and else 0."""
    images = (m.tetrahedron(0) for m in source.isomorphisms(target))
    return sum({p.sign * target.tetrahedra[tet].orientation for tet, p in filter(None, images)})


def explore(t: Triangulation, run: Run) -> Iterator[Visit | None]:
    """Yield new triangulations without end, and None for each one that has come before.

    Random restarts move far, and so suit large triangulations with a small flaw. Breadth-first
    search also finds those that simplification would destroy, being larger than the smallest.
    """
    seen: set[str] = set()

    def visit(candidate: Triangulation, origin: Triangulation) -> Visit | None:
        known = len(seen)
        seen.add(candidate.isosig())
        return Visit(candidate, origin) if len(seen) > known else None

    seeds = count(run.seed << 20)
    current = smallest = simplify(t, run, grow=True)
    yield visit(current, current)
    centre, wide = smallest, walk_from(smallest, tuning.NAMING_HEIGHT, run)
    for lap in count(1):
        for attempt in range(tuning.NAMING_RESTARTS):
            shaken = scramble(current, 2 + attempt * current.size // 4, next(seeds))
            effort = int(attempt % 4 == 3)
            result = simplify(shaken, run, seed=next(seeds), effort=effort, grow=True)
            yield visit(result, result)
            if result.size <= smallest.size + tuning.NAMING_DRIFT:
                current = result
            if result.size <= smallest.size:
                smallest = result
        if smallest.size < centre.size or lap % tuning.NAMING_LAPS == 0:
            centre, wide = smallest, walk_from(smallest, tuning.NAMING_HEIGHT, run)
        for origin, nearby in (
            (current, walk_from(current, tuning.NAMING_HEIGHT, run)),
            (centre, wide),
        ):
            for neighbour in islice(nearby, tuning.NAMING_NODES * (lap if nearby is wide else 1)):
                yield visit(neighbour, origin)
                if neighbour.size < smallest.size:
                    current = smallest = Visit(neighbour, origin).oriented(run)
