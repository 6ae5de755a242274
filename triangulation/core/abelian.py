"""Finitely generated abelian groups."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from kneser.common import markup
from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput
from kneser.common.wording import digits


@dataclass(frozen=True, init=False, repr=False)
class AbelianGroup:
    """The sum of ``rank`` copies of Z and of cyclic groups with the orders in ``torsion``.

    The orders are stored as invariant factors, each dividing the next, so equal means isomorphic.

    >>> print(AbelianGroup(2, [2, 3, 4]))
    2 Z + Z_2 + Z_12
    """

    rank: int
    torsion: tuple[int, ...]

    def __init__(self, rank: int = 0, torsion: Iterable[int] = ()) -> None:
        if not isinstance(torsion, Iterable):
            raise InvalidInput(f"torsion must be a list of orders, not {torsion!r}")
        orders = [integer(order, "the order of a cyclic group", least=1) for order in torsion]
        object.__setattr__(self, "rank", integer(rank, "rank", least=0))
        object.__setattr__(self, "torsion", _invariant_factors(orders))

    @property
    def is_trivial(self) -> bool:
        """The group has one element."""
        return not self.rank and not self.torsion

    def __add__(self, other: AbelianGroup) -> AbelianGroup:
        """The direct sum."""
        if not isinstance(other, AbelianGroup):
            return NotImplemented
        return AbelianGroup(self.rank + other.rank, self.torsion + other.torsion)

    def __str__(self) -> str:
        terms = [(self.rank, "Z")] if self.rank else []
        terms += [(len(list(run)), f"Z_{digits(order)}") for order, run in groupby(self.torsion)]
        return " + ".join(name if k == 1 else f"{k} {name}" for k, name in terms) or "0"

    def __repr__(self) -> str:
        return f"<AbelianGroup {self}>"

    def _repr_html_(self) -> str:
        return markup.text(self)


def _invariant_factors(orders: list[int]) -> tuple[int, ...]:
    """Sort into a chain of divisors, using Z_a + Z_b = Z_gcd + Z_lcm."""
    chain: list[int] = []
    for order in sorted(orders):
        chain.append(order)
        for i in reversed(range(1, len(chain))):
            a, b = chain[i - 1], chain[i]
            if b % a == 0:
                break
            chain[i - 1], chain[i] = math.gcd(a, b), math.lcm(a, b)
    return tuple(order for order in chain if order > 1)
