"""Comparing diagrams that show many summands, one summand at a time.

A directed knot is a sum of directed prime knots in only one way (Schubert). So two knots are the
same just if they have the same prime summands, either all as they are or all reversed.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.knots import factors_of
from kneser.recognition.engine.diagrams import shown_summands
from kneser.recognition.engine.subjects import exterior_of
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.algebra.fox import alexander
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

#: Whether two knots are isotopic, their directions aside.
Test = Callable[[Link, Link], bool]


def same_summands(
    a: Link | Triangulation, b: Link | Triangulation, mirror: bool, same: Test, run: Run
) -> bool | None:
    """Whether two knots are the same, if their `shown_summands` are many and settle it."""
    if not (isinstance(a, Link) and isinstance(b, Link)):
        return None
    ours, theirs = ([s for s in shown_summands(k) if isinstance(s, Link)] for k in (a, b))
    if max(len(ours), len(theirs)) < tuning.MANY_SUMMANDS:
        return None
    kinds = _Kinds(same, run)
    wanted = kinds.count(ours)
    for summands in [theirs, [s.mirror() for s in theirs]][: 1 + mirror]:
        if kinds.count(summands) == wanted or kinds.count([*map(_reverse, summands)]) == wanted:
            return True
    return None if kinds.has_composite else False


class _Kinds:
    """The directed knots that have been met, each under the first of its diagrams."""

    def __init__(self, same: Test, run: Run) -> None:
        self._same, self._run, self.has_composite = same, run, False
        self._first: dict[str, Link | None] = {}  # by signature; None for the unknot
        self._met = defaultdict[tuple[int, ...], list[Link]](list)  # by Alexander polynomial

    def count(self, knots: list[Link]) -> Counter[Link]:
        """How often each kind occurs, other than the unknot."""
        kinds = []
        for knot in knots:
            self._run.tick()
            signature = knot.signature(mirror=False, reverse=False)
            if signature not in self._first:
                self._first[signature] = self._kind(knot)
            kinds.append(self._first[signature])
        return Counter(filter(None, kinds))

    def _kind(self, knot: Link) -> Link | None:
        """If K is J or its reverse, then it is J just if J # K is J # J, directions aside."""
        t = exterior_of(knot)[0]
        polynomial = alexander(t, dual_basis(t), self._run)
        alike = self._met[tuple(sorted(map(abs, polynomial.values())))]
        for other in alike:
            if self._same(other, knot) and self._same(_sum(other, other), _sum(other, knot)):
                return other
        if not (factors := factors_of(knot, self._run)):
            return None
        self.has_composite |= len(factors) > 1
        alike.append(knot)
        return knot


def _reverse(knot: Link) -> Link:
    return Link._from_passes([knot._passes()[0][::-1]])


def _sum(a: Link, b: Link) -> Link:
    later = [step._replace(crossing=step.crossing + a.crossing_count) for step in b._passes()[0]]
    return Link._from_passes([a._passes()[0] + later])
