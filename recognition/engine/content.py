"""Telling from homology which summands a crush has deleted."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from kneser.common.run import Run
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.triangulation import Triangulation


class Content(NamedTuple):
    """The rank of H₁, and how many of its torsion orders 2 and 3 divide.

    These add over connected sums. So what a crush loses counts the sphere bundles, the RP³ and the
    L(3,1) that it has deleted.
    """

    rank: int
    twos: int
    threes: int

    @classmethod
    def of(cls, triangulations: Iterable[Triangulation], run: Run) -> Content:
        groups = [homology(t, run=run) for t in triangulations]
        orders = [order for group in groups for order in group.torsion]
        twos, threes = (sum(order % p == 0 for order in orders) for p in (2, 3))
        return cls(sum(group.rank for group in groups), twos, threes)

    def less(self, other: Content) -> Content:
        return Content(self.rank - other.rank, self.twos - other.twos, self.threes - other.threes)
