"""Bounds on the norm that need no search."""

from __future__ import annotations

from kneser.common.run import Run
from kneser.triangulation.algebra.fox import alexander
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.links.diagram import mates_of_strands
from kneser.triangulation.links.link import Link
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.triangulation import Triangulation


def alexander_bound(t: Triangulation, primitive: Shifts, run: Run) -> int:
    """A lower bound on the norm of a primitive class (McMullen; Friedl and Kim).

    If the Alexander polynomial of its cyclic cover is not 0, the norm is at least its degree less
    1, or less 2 in a closed manifold.
    """
    degree = max(alexander(t, [primitive], run), default=(0,))[0]
    return max(0, degree - 1 - t.is_closed)


def diagram_genus(knot: Link) -> int:
    """The genus of the surface that Seifert's algorithm gives: a disc for each circle of the
    smoothed diagram, and a band for each crossing."""
    [strand] = knot._strands
    mate, circles = mates_of_strands([strand]), Partition()
    entries = {(end // 4, end % 2): end for end in strand}
    joins = sum(circles.join(end, mate[entries[end // 4, 1 - end % 2] ^ 2]) for end in strand)
    return (1 + knot.crossing_count - (len(strand) - joins or 1)) // 2
