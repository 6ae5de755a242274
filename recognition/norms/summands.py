"""The norm of a class in any manifold, as a sum over the pieces that crushing leaves.

The norm adds over connected sums, and is 0 on all that crushing deletes. A sphere or disc is
crushed only when it gets in the search's way, so most manifolds stay in one piece.
"""

from __future__ import annotations

from math import gcd

from kneser.common import tuning
from kneser.common.errors import SearchTimeout
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.norms.bounds import alexander_bound
from kneser.recognition.norms.search import Knowledge, Taut, taut_or_sphere
from kneser.recognition.norms.subjects import ClassPiece
from kneser.surfaces.oriented.cocycles import boundary_curves, has_fewest_vertices, reduced
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.markings.classes import Shifts, shifts_of_edges
from kneser.triangulation.triangulation import Triangulation


def norm_of(root: ClassPiece, run: Run, shortcuts: bool, low: int | None = None) -> int:
    """The norm of a piece's class. The piece keeps the reason."""
    root.make_compact(run)
    return sum(summand.norm for summand in taut_summands(root, run, shortcuts, low))


def proved_norm(t: Triangulation, cls: Shifts, run: Run, shortcuts: bool) -> Verdict:
    """The norm of a class, with the steps of a certificate."""
    root = MarkedPiece(t, True, [cls], curves=False)
    [stated] = root.subject()["classes"]
    return Verdict(norm_of(root, run, shortcuts), [("class", stated), *root.reduction()])


def taut_summands(
    root: ClassPiece, run: Run, shortcuts: bool, low: int | None = None
) -> list[Taut]:
    """A taut surface in each piece on which the class is not 0. Their norms add up to the root's.

    The root must be compact, with the fewest vertices. Each crush lowers the number of tetrahedra,
    and nothing raises it before a piece is finished. A piece with too many vertices and b₁ > 0 has
    a sphere or disc to crush (Jaco and Rubinstein 2003, 5.1 and 5.15).

    ``low`` is the Alexander bound of the root's primitive class, if the caller has it already.
    """
    pieces, found = [root], list[Taut]()
    while pieces:
        piece = pieces.pop()
        cocycle = reduced(piece.t, piece.cocycle())
        if not (multiple := gcd(*cocycle)):
            continue
        result: Taut | NormalSurface | None
        if has_fewest_vertices(piece.t):
            size = max(map(abs, cocycle)) // multiple
            if shortcuts and low is None and size <= tuning.MAX_ALEXANDER_CLASS:
                primitive = shifts_of_edges(piece.t, [x // multiple for x in cocycle])
                low = alexander_bound(piece.t, primitive, run)
            known = Knowledge(low or 0, from_alexander=bool(low))
            try:
                result = finish(taut_or_sphere(piece, cocycle, known, run))
            except SearchTimeout as error:
                error.partial = sum(taut.norm for taut in found) + multiple * known.low
                raise
        else:
            result = finish(sphere_or_disc(Piece(piece.t), run, restarts=False))
        assert result is not None
        low = None
        if isinstance(result, Taut):
            found.append(result)
            continue
        for part in piece.crush(result):
            part.simplify(run)
            pieces.append(part)
    return found


def whole_taut_surface(
    root: ClassPiece, run: Run, shortcuts: bool, low: int | None = None
) -> NormalSurface:
    """A taut surface for a class that is not 0, in a triangulation of the root's own manifold.

    Crushing cannot be undone. So if the norm was found in smaller pieces, the root is searched
    again for a surface that has it. Each boundary curve that crushing has lost bounds a disc.
    """
    first = root.fork()
    summands = taut_summands(first, run, shortcuts, low)
    if summands and summands[0].piece is first:
        return summands[0].unoriented()
    cocycle = reduced(root.t, root.cocycle())
    norm, discs = sum(taut.norm for taut in summands), boundary_curves(root.t, cocycle)
    for piece, surface, multiple in summands:
        own = sum(abs(n) for part, n in surface.parts if part.euler_characteristic == 1)
        discs += multiple * own - boundary_curves(piece.t, piece.cocycle())
    known = Knowledge(norm // gcd(*cocycle), discs // gcd(*cocycle))
    result = finish(taut_or_sphere(root, cocycle, known, run))
    assert isinstance(result, Taut)
    return result.unoriented()
