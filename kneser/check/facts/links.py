"""The exterior of a knot or link, with its meridians and longitudes, from its diagram."""

from itertools import pairwise
from typing import Any

from ..core.claims import SubjectKind
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Partition, Table
from ..core.values import require
from .cocycles import Pair, curve_through
from .knots import Strand, arcs, arcs_of, follow, labels_of, octahedra, turn
from .markings import Marked
from .reidemeister import after_moves
from .wording import compact_json

LINK_OCTAHEDRA = Theorem(
    "The octahedral decomposition of a link",
    "four tetrahedra at each crossing of a connected diagram, in which every component passes both "
    "over and under, triangulate the link's exterior, and the format's curves there are its "
    "meridians and longitudes",
    f"Weeks, Computation of hyperbolic structures in knot theory, 2005; {IN_THE_FORMAT}",
)


def exterior(strands: list[Strand]) -> Marked:
    """The exterior of a link. Torus i is round component i.

    Its longitude runs with the component, and has linking number 0 with it.
    """
    strands = _prepared(strands)
    table = octahedra(arcs_of(strands))
    return Marked(table, {i: _curves(table, strand) for i, strand in enumerate(strands)}, [])


def strands_of(code: Any) -> list[Strand]:
    """The components, each from its least label. One that never passes under runs towards the
    lesser neighbour of that label."""
    labels = labels_of(code)
    across, strands = arcs(labels), []
    seen: set[int] = set()
    for start in sorted(across, key=lambda place: (labels[place], labels[turn(place, 2)], place)):
        if start not in seen:
            strand = follow(across, start)
            if any(place % 4 == 2 for place in strand):
                strand = follow(across, across[start])
            require(
                all(place % 4 != 2 for place in strand), "a crossing starts at its outgoing arc"
            )
            seen.update(strand, (turn(place, 2) for place in strand))
            strands.append(strand)
    return strands


def _prepared(strands: list[Strand]) -> list[Strand]:
    """The same link after Reidemeister moves: connected, with each strand both over and under."""
    new = 2 * sum(map(len, strands))  # the first place of the next crossing
    for strand in strands:
        if len({place % 2 for place in strand}) == 1:
            strand += [new, new + 3]
            new += 4
    touching = Partition((own[0] // 4, place // 4) for own in strands for place in own)
    last = {touching.find(strand[0] // 4): strand for strand in strands}
    for upper, lower in pairwise(last.values()):
        upper += [new + 3, new + 5]
        lower += [new, new + 4]
        new += 8
    return strands


def _curves(table: Table, strand: Strand) -> Pair:
    """The meridian circles an arc from an over-pass to an under-pass. The curve that keeps to the
    left of the strand links it as often as it writhes, so the longitude has that many fewer turns.
    """
    neighbours = zip([strand[-1], *strand], strand, strict=False)
    over, under = next((i, j) for i, j in neighbours if i % 2 > j % 2)
    circle = [(turn(over, 2), 2, 3), (turn(under, 3), 3, 0), (under, 2, 3), (turn(over, 1), 3, 1)]
    left = [(turn(place, 3), 3, 1 - place % 2) for place in strand]
    left += [(turn(place, 2), 2, 3) for place in strand]
    passed_under = {place // 4 for place in strand if place % 2 == 0}
    writhe = sum(place % 4 - 2 for place in strand if place % 2 and place // 4 in passed_under)
    # These are the sides by which the curves leave corners, so -1 strands enter by them.
    meridian = [(*side, -1) for side in circle]
    longitude = [*((*side, -1) for side in left), *((*side, writhe) for side in circle)]
    return curve_through(table, meridian), curve_through(table, longitude)


def recorded_exterior(strands: list[Strand], steps: Steps) -> Marked:
    """`exterior`, as a step of the proof."""
    with steps.step() as step:
        piece = exterior(strands)
        steps.uses(LINK_OCTAHEDRA)
        step.text, step.size = "Triangulate the link's exterior from its diagram.", piece.size
    return piece


def _subject(code: Any, steps: Steps) -> Marked:
    return recorded_exterior(after_moves(strands_of(code), steps), steps)


LINK = SubjectKind("link", _subject, lambda code: f"the link with PD code {compact_json(code)}")
