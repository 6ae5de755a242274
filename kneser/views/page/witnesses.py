"""The surface or the angle structure that a step of a proof exhibits."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from kneser.angles.structure import times_pi
from kneser.check.core.triangulation import Triangulation as Piece
from kneser.questions._manifolds import triangulation_of
from kneser.surfaces.surface import NormalSurface
from kneser.views import wording
from kneser.views.discs import disc_counts, draw_surface
from kneser.views.page.elements import Fragment, details, facts, figure, table, tag

#: The most tetrahedra in the picture of a surface.
MAX_DRAWN = 16


def shown(piece: Piece, coords: str, vector: Sequence[int], *, is_open: bool) -> Fragment:
    """A surface with its topology and picture, or angles as a table."""
    if coords == "angle":
        return details("The angles", _angles(vector), is_open=is_open)
    surface = NormalSurface(triangulation_of(piece.table), vector, coords)
    return details(
        f"The surface: {wording.topology(surface)}",
        facts(surface._facts()),
        _picture(surface),
        details(f"Its {coords} coordinates", tag("code", " ".join(map(str, vector)))),
        is_open=is_open,
    )


def _angles(vector: Sequence[int]) -> Fragment:
    *angles, pi = vector
    words = [times_pi(Fraction(angle, pi)) for angle in angles]
    rows = [[tet, *words[3 * tet : 3 * tet + 3]] for tet in range(len(words) // 3)]
    header = ["tetrahedron", "edges 01, 23", "edges 02, 13", "edges 03, 12"]
    return table("angles", header, rows, len(rows))


def _picture(surface: NormalSurface) -> Fragment:
    """The discs. Of a large piece, only the first tetrahedra that hold more than triangles."""
    size = surface.triangulation.size
    if size <= MAX_DRAWN:
        return figure(draw_surface(surface, columns=4))
    holders = [tet for tet, counts in enumerate(disc_counts(surface)) if any(counts[4:])]
    drawn = holders[:MAX_DRAWN] or range(MAX_DRAWN)
    caption = (
        f"The discs in {len(drawn)} of the {size:,} tetrahedra. "
        f"There are quads{' or octagons' * bool(surface.octagons)} in {len(holders):,}."
    )
    return figure(draw_surface(surface, tetrahedra=drawn, columns=4), caption)
