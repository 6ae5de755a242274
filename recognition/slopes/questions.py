"""The slopes of the essential surfaces in a manifold that is bounded by one torus."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag, integer
from kneser.common.errors import PreconditionError, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.common.wording import counted
from kneser.recognition.decomposition.merging import merge
from kneser.recognition.decomposition.meridians import find_meridian, with_meridian
from kneser.recognition.decomposition.parts import Parts
from kneser.recognition.decomposition.primes import prime_pieces
from kneser.recognition.decomposition.search import find_parts
from kneser.recognition.engine.exteriors import make_ideal
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.subjects import homology_handlebody_genus, load_manifold
from kneser.recognition.slopes.homological import longitude, reduced
from kneser.recognition.slopes.search import SlopeSearch
from kneser.triangulation.markings.seams import Slope
from kneser.triangulation.triangulation import Triangulation

Slopes = tuple[Slope, ...]

PURPOSE = "the search for boundary slopes"


def boundary_slopes(
    t: object, *, effort: int = 1, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> tuple[Slopes, Slopes]:
    """The slopes that are proven to bound an essential surface, and all those that may.

    Both are sorted, and the first lies within the second. ``(p, q)`` is the slope p/q: p meridians
    and q longitudes, with q > 0 except in (1, 0). If the triangulation has no peripheral curves,
    those of a knot in the 3-sphere are looked for, and otherwise `with_curves` picks some. The
    manifold is connected and orientable, and is bounded by one real or ideal torus.

    ``effort`` multiplies the work spent on making the two equal, which is some 20 seconds at most.
    With ``shortcuts=False``, no theorem on spun surfaces is used.

    >>> proven, possible = boundary_slopes("cPcbbbiht")  # the figure-eight knot
    >>> proven, proven == possible
    (((-4, 1), (0, 1), (4, 1)), True)
    """
    effort, shortcuts = integer(effort, "effort", least=0), flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        exterior = _exterior(t, run)
        root = MarkedPiece(exterior)
        sign = 1 if root.in_curves_of(exterior) == root.t else -1

        def written(slopes: Iterable[Slope]) -> Slopes:
            return tuple(sorted(reduced(p, sign * q) for p, q in slopes))

        # An essential surface can be moved off every sphere, so the closed summands play no part.
        (prime,) = (piece for piece in prime_pieces(root, run).pieces if piece.labels)
        parts = find_parts(prime.fork(), 1, run)
        fibred, is_seifert = _seifert_slopes(parts, prime.labels[0])
        if is_seifert:
            return written(fibred), written(fibred)
        ideal = shortcuts and not parts.seams
        search = SlopeSearch(prime, [*fibred, longitude(prime.t)], ideal, run)
        try:
            search.advance(effort * tuning.SLOPE_WORK)
        except SearchTimeout as error:
            error.partial = written(search.proven), written(search.proven | search.open)
            raise
        return written(search.proven), written(search.proven | search.open)


def _exterior(subject: object, run: Run) -> Triangulation:
    """The manifold, checked, with the curves in which its slopes are written."""
    t = load_manifold(subject, PURPOSE)
    if (tori := len(t.boundary_components)) != 1:
        raise PreconditionError(
            f"{PURPOSE} needs a knot, or a manifold bounded by one torus, but this has "
            + counted(tori, "boundary torus", "boundary tori")
            + "; fill() all but one" * (tori > 1)
        )
    if t.peripheral_curves is None and homology_handlebody_genus(t, run) == 1:
        piece = MarkedPiece(t)
        make_ideal(piece, run)
        with suppress(PreconditionError):
            return with_meridian(piece.t, find_meridian(piece, PURPOSE, run)[0])
    return t.with_curves()


def _seifert_slopes(parts: Parts, label: int) -> tuple[set[Slope], bool]:
    """The slopes that a Seifert piece at the boundary gives, and whether it is the whole manifold.

    An essential annulus lies in such a piece, which holds a vertical one unless it is a solid
    torus. In the whole, every essential surface is vertical or horizontal (Waldhausen), and the
    horizontal ones have the slope along which filling makes the Euler number 0.
    """
    spaces, joints, _, _ = merge(parts)
    for piece, end, matrix in joints:
        if end == label:
            a, b, c, d = matrix.inverse()  # the fibre is (a, b), and the section is (c, d)
            if len(joints) > 1:
                return {reduced(a, b)}, False
            x, y = spaces[piece].euler_number.as_integer_ratio()
            horizontal = reduced(y * c - x * a, y * d - x * b)
            is_solid_torus = spaces[piece].orbifold_characteristic > 0
            return {horizontal} if is_solid_torus else {horizontal, reduced(a, b)}, True
    return set(), False
