"""Bounds on the norm that need no search."""

from __future__ import annotations

from itertools import pairwise

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.diagrams import shown_summands
from kneser.triangulation.algebra.fox import alexander
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.links.diagram import mates_of_strands
from kneser.triangulation.links.link import Link
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.triangulation import Triangulation

_PRIME = 2**31 - 1


def alexander_bound(t: Triangulation, primitive: Shifts, run: Run) -> int:
    """A lower bound on the norm of a primitive class (McMullen; Friedl and Kim).

    If the Alexander polynomial of its cyclic cover is not 0, the norm is at least its degree less
    1, or less 2 in a closed manifold.
    """
    degree = max(alexander(t, [primitive], run), default=(0,))[0]
    return max(0, degree - 1 - t.is_closed)


def diagram_bound(knot: Link) -> int | None:
    """The same bound for a knot, straight from its diagram; or None if that is too large.

    Between its under-passes the knot has arcs 0, 1, ... Under-pass i relates arcs i and i + 1 to
    the arc above, by a row of A + (t − 1) B. Without the last row and arc 0, A is unimodular. The
    polynomial is det(1 + (t − 1) A⁻¹B). Its degree modulo a prime is no larger than its own.
    For an alternating diagram the degree is twice `diagram_genus` (Crowell; Murasugi).
    """
    from flint import nmod_mat, nmod_poly

    [strand], size = knot._strands, knot.crossing_count - 1
    if all((end + before) % 2 for before, end in pairwise(strand)):
        return max(0, 2 * diagram_genus(knot) - 1)
    if not 1 < size < tuning.MAX_DENSE_CROSSINGS:
        return _bound_of_sum(knot) if size > 1 else 0
    unders, above = list[int](), {}
    for end in strand:
        if end % 2:
            above[end // 4] = len(unders) % (size + 1), end % 4 == 3
        else:
            unders.append(end // 4)
    rows, total = [], [0] * (size + 1)  # A takes differences of rows, so its inverse takes sums
    for i, crossing in enumerate(unders[:-1]):
        arc, is_positive = above[crossing]
        total[arc] += 1 if is_positive else -1
        total[i + (not is_positive)] -= 1 if is_positive else -1
        rows.append(total[1:])
    in_s = nmod_poly(nmod_mat(rows, _PRIME).charpoly().coeffs()[::-1], _PRIME)
    coefficients = in_s(nmod_poly([1, -1], _PRIME)).coeffs()  # s = 1 − t
    return max(0, len(coefficients) - next(i for i, c in enumerate(coefficients) if c) - 2)


def _bound_of_sum(knot: Link) -> int | None:
    """`diagram_bound` from the `shown_summands`, over which the polynomial multiplies."""
    degree = 0
    for summand in shown_summands(knot):
        assert isinstance(summand, Link)
        if (
            summand.crossing_count == knot.crossing_count
            or (bound := diagram_bound(summand)) is None
        ):
            return None
        degree += bound and bound + 1
    return max(0, degree - 1)


def diagram_genus(knot: Link) -> int:
    """The genus of the surface that Seifert's algorithm gives: a disc for each circle of the
    smoothed diagram, and a band for each crossing."""
    [strand] = knot._strands
    mate, circles = mates_of_strands([strand]), Partition()
    entries = {(end // 4, end % 2): end for end in strand}
    joins = sum(circles.join(end, mate[entries[end // 4, 1 - end % 2] ^ 2]) for end in strand)
    return (1 + knot.crossing_count - (len(strand) - joins or 1)) // 2
