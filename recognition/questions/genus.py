"""The genus of a knot, and a Seifert surface that has it."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.errors import SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.subjects import exterior_of, load_knot, require_knot_exterior
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.norms.bounds import diagram_bound, diagram_genus
from kneser.recognition.norms.subjects import GeneratorPiece
from kneser.recognition.norms.summands import norm_of, proved_norm, whole_taut_surface
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.links.link import Link, simplified
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the genus"


def genus(knot: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> int:
    """The least genus of an orientable surface that a knot bounds.

    The knot is a diagram, or an exterior in the 3-sphere or any other homology sphere. With
    ``shortcuts=False`` the answer comes from the LP alone, never from the Alexander polynomial or
    from Seifert's algorithm.

    >>> genus("cPcbbbiht"), genus("DT:[(4,8,12,2,-16,-18,6,-20,-22,-14,-10)]")  # 4₁, Conway
    (1, 3)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        subject, low = _with_bound(knot, shortcuts)
        if isinstance(subject, Link) and low is not None and low >= 2 * diagram_genus(subject) - 1:
            return genus_of_norm(low)
        piece = GeneratorPiece(knot_exterior(subject, run))
        try:
            return genus_of_norm(norm_of(piece, run, shortcuts, low))
        except SearchTimeout as error:
            error.partial = error.partial and genus_of_norm(error.partial)
            raise


def prove_genus(subject: Triangulation | Link, run: Run, shortcuts: bool) -> Verdict:
    t = knot_exterior(subject, run)
    norm, steps = proved_norm(t, dual_basis(t)[0], run, shortcuts)
    return Verdict(genus_of_norm(norm), steps)


def seifert_surface(
    knot: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface:
    """A connected orientable surface of least genus, with a longitude as its boundary.

    It lies in a simplified exterior with real boundary. See `genus`. `taut_surface` gives the same
    in an exterior that keeps the meridian, which takes a little longer.

    >>> surface = seifert_surface("cPcbbbiht")
    >>> surface.genus, surface.is_orientable, surface.boundary_curves
    (1, True, 1)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        subject, low = _with_bound(knot, shortcuts)
        piece = GeneratorPiece(knot_exterior(subject, run))
        piece.make_compact(run)
        return whole_taut_surface(piece, run, shortcuts, low)


def _with_bound(knot: object, shortcuts: bool) -> tuple[Link | Triangulation, int | None]:
    """An exterior or a simplified diagram, and the Alexander bound if that is quick to have."""
    subject = load_knot(knot, PURPOSE)
    if not isinstance(subject, Link):
        return subject, None
    subject = simplified(subject)
    return subject, diagram_bound(subject) if shortcuts else None


def genus_of_norm(norm: int) -> int:
    """The genus g of a knot whose generator of H¹ has this norm, which is max(0, 2g − 1)."""
    return (norm + 1) // 2


def knot_exterior(knot: Link | Triangulation, run: Run) -> Triangulation:
    """The exterior of a diagram, or a triangulation that has the homology of one."""
    t, from_diagram = exterior_of(knot)
    if not from_diagram:
        require_knot_exterior(t, PURPOSE, run, "thurston_norm takes other manifolds")
    return t
