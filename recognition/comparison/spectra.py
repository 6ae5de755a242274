"""Telling manifolds apart by the homology and the linking forms of their finite covers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.covers import actions_in_turns
from kneser.recognition.engine.turns import Task
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.algebra.linking import linking_type
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.operations.covers import cover
from kneser.triangulation.triangulation import Triangulation

#: Linking forms are taken at primes below this.
PRIMES = 1 << 16


class Spectrum:
    """The connected covers of one degree of an oriented triangulation with no real boundary."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.covers: list[tuple[Triangulation, AbelianGroup]] = []

    def fill(self, t: Triangulation, degree: int) -> Task[bool]:
        """List the covers. Returns True, so that a caller can tell that it was not cut short."""
        t = t._with_curves(None)
        if degree == 1:
            self.covers.append((t, homology(t, run=self.run)))
            return True
        for work, action in actions_in_turns(t, degree, self.run):
            if action is not None:
                lift = cover(t, action)
                self.covers.append((lift, homology(lift, run=self.run)))
                work += tuning.COVER_HOMOLOGY_WORK * lift.size
            yield work + 5 * degree
        return True

    def primes(self) -> list[int]:
        """The primes at which a linking form may differ from its negative."""
        from flint import fmpz

        orders = {order for _, group in self.covers for order in group.torsion}
        factors = {int(p) for n in orders for p, _ in fmpz(n).factor(trial_limit=PRIMES // 10)}
        return sorted(p for p in factors if p % 4 == 3 and p < PRIMES and fmpz(p).is_prime())

    def at(self, p: int) -> Task[list[tuple[object, int, int]]]:
        """For each cover: its cusps and homology, and its `linking_type` at p, unless p is 0."""
        entries: list[tuple[object, int, int]] = []
        for lift, group in self.covers:
            rank, symbol = 0, 1
            if p and any(order % p == 0 for order in group.torsion):
                rank, symbol = linking_type(simplify(lift, self.run, effort=0), p)
                yield tuning.LINKING_FORM_WORK * lift.size
            entries.append(((lift._boundary_count, group), rank, symbol))
        return entries


def excluded_signs(
    ours: Sequence[tuple[object, int, int]], theirs: Sequence[tuple[object, int, int]]
) -> Iterator[int]:
    """The signs that no homeomorphism has, by two lists from `Spectrum.at`.

    Reversing the orientation negates a form, and -1 is not a square at these primes.
    """
    for sign in 1, -1:
        if Counter(ours) != Counter((x, rank, symbol * sign**rank) for x, rank, symbol in theirs):
            yield sign
