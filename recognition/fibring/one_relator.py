"""A shortcut to yes where π₁ has two generators and one relator (Brown, 1987).

It reads the relator by syllables, so it does not mind how often a fibre winds round a long layered
solid torus. That is where developing the cover is slow.
"""

from __future__ import annotations

from itertools import accumulate

from kneser.common import tuning
from kneser.common.run import Run
from kneser.triangulation.algebra.group import fundamental_group
from kneser.triangulation.algebra.spine import Spine
from kneser.triangulation.triangulation import Triangulation


def fibres_by_one_relator(t: Triangulation, run: Run) -> bool:
    """Whether b₁ = 1, and a presentation shows that the manifold fibres. False proves nothing.

    Let a class be 0 on neither generator. Its kernel is finitely generated exactly when, along the
    cyclically reduced relator, its running total is least just once and greatest just once.
    The manifold then fibres (Stallings). It is irreducible, since the kernel could not be finitely
    generated in a proper free product, and no summand is simply connected (Perelman).
    """
    if not t.is_ideal or t.size < tuning.ONE_RELATOR_SIZE:
        return False
    if Spine(t, run).rank > tuning.ONE_RELATOR_RANK:
        return False
    group = fundamental_group(t, run)
    if len(group.generators) != 2 or len(group.words) != 1:
        return False
    [relator] = group.words
    on_a, on_b = (sum(exponent for g, exponent in relator if g == i) for i in (0, 1))
    if not on_a or not on_b:
        return False
    totals = list(accumulate(exponent * (-on_a if g else on_b) for g, exponent in relator))
    return totals.count(min(totals)) == totals.count(max(totals)) == 1
