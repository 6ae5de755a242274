"""The exterior of a link, triangulated from its diagram with four tetrahedra for each crossing.

**The construction** (after Weeks). Tetrahedron 4c + k lies in the corner of crossing c between its
ends k and k + 1 (mod 4), which are entries k and k + 1 of the crossing in a PD code. Every gluing
is by the permutation 0132.

- Face (k + 1) % 2 of tetrahedron 4c + k is glued to tetrahedron 4c + (k + 1) % 4.
- If an arc joins end k of crossing c to end j of crossing d (taken both ways round), face 3 of
  tetrahedron 4c + k is glued to face 2 of tetrahedron 4d + (j - 1) % 4.

The knot with no crossings is first given a kink, which makes its code [(1, 1, 2, 2)].

**Why it is the exterior.** Let the diagram lie on the equator of S³. Join the link to the poles by
vertical walls: above every arc to the north pole, and below it to the south pole. If the diagram
is connected, its regions are discs, and the walls cut the complement into one spindle for each.
Slice each spindle from its axis to the middle of every arc around it. That leaves a piece for each
corner. Shrink the link to ideal points, and flatten the bigons in the walls, which lie above an
over-strand and below an under-strand: the piece becomes a tetrahedron. Its vertices 0 and 1 are
the north and south poles, and 2 and 3 the strands at ends k and k + 1. Flattening changes
nothing unless the bigons close up in a ring, which takes a component that never passes over, or
never under. A knot has no such component and is connected; a link is first made so by Reidemeister
moves.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from kneser.common.run import Run
from kneser.triangulation.core._gluings import from_tables
from kneser.triangulation.core.peripheral import PeripheralCurves, Side
from kneser.triangulation.core.perm import CODE
from kneser.triangulation.links.diagram import (
    Strand,
    kink,
    mates_of_strands,
    pieces,
    self_writhe,
    turn,
)
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation

_GLUING = (0, 1, 3, 2)


def exterior(strands: Sequence[Strand], run: Run, *, ideal: bool = True) -> Triangulation:
    """The simplified exterior, with a meridian and longitude for each component, in order.

    It is oriented throughout, since only then do moves keep the orientation of tetrahedron 0.
    """
    t = simplify(raw_exterior(strands, curves=True), run, grow=True)
    return t if ideal else simplify(t.truncate().orient(), run, grow=True)


def raw_exterior(strands: Sequence[Strand], *, curves: bool = False) -> Triangulation:
    """The construction above, before any move: oriented, with two finite vertices."""
    if not strands:
        return Triangulation.from_isosig("bkaagj")  # the empty link leaves the whole 3-sphere
    strands = _cured(strands)
    mate = mates_of_strands(strands)
    neighbours = []
    for tet, other_end in enumerate(mate):
        around = [turn(tet, -1), turn(tet)] if tet % 2 == 0 else [turn(tet), turn(tet, -1)]
        neighbours += [*around, mate[turn(tet)], turn(other_end, -1)]
    t = from_tables(Triangulation, neighbours, [CODE[_GLUING]] * len(neighbours))
    if not curves:
        return t
    return t._with_curves(PeripheralCurves(_basis(strand, neighbours) for strand in strands))


def _cured(strands: Sequence[Strand]) -> list[Strand]:
    """The same link in a connected diagram, with every component passing both over and under."""
    cured = list(strands)
    crossings = sum(map(len, strands)) // 2
    for i, strand in enumerate(strands):
        if len({end % 2 for end in strand}) < 2:
            cured[i] += kink(crossings)
            crossings += 1
    piece = pieces(mates_of_strands(cured))
    chosen = list({piece[strand[0] // 4]: i for i, strand in enumerate(cured)}.values())
    for upper, lower in pairwise(chosen):  # slide each piece over the next
        cured[upper] += (4 * crossings + 3, 4 * crossings + 5)
        cured[lower] += (4 * crossings, 4 * crossings + 4)
        crossings += 2
    return cured


def _basis(strand: Strand, neighbours: Sequence[int]) -> tuple[dict[Side, int], dict[Side, int]]:
    """The meridian and longitude of one component.

    A strand that enters by end e has on its left the corners e - 1 and then e - 2, and on its right
    e and then e + 1. Keeping to the left gives the curve whose linking number with the component is
    its writhe. The meridian circles an arc that runs from an over-pass to an under-pass: it crosses
    from left to right above the strand at the second, and returns below it at the first.
    """
    start = next(i for i, end in enumerate(strand) if end % 2 == 0 and strand[i - 1] % 2 == 1)
    over, under = strand[start - 1], strand[start]
    around = [(turn(over, 2), 2, 3), (turn(under, -1), 3, 0), (under, 2, 3), (turn(over), 3, 1)]
    along = [
        step for end in strand for step in [(turn(end, -1), 3, 1 - end % 2), (turn(end, 2), 2, 3)]
    ]

    def flow(*paths: tuple[int, list[tuple[int, int, int]]]) -> dict[Side, int]:
        total: dict[Side, int] = defaultdict(int)
        for copies, exits in paths:
            for tet, vertex, face in exits:
                total[tet, vertex, face, 0] -= copies
                total[neighbours[4 * tet + face], _GLUING[vertex], _GLUING[face], 0] += copies
        return total

    return flow((1, around)), flow((1, along), (-self_writhe(strand), around))
