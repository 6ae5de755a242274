"""The public questions on incompressible surfaces, which read a Seifert structure first."""

from __future__ import annotations

from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag
from kneser.common.errors import PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.candidates import budget, likely_tori
from kneser.recognition.decomposition.primes import prime_pieces
from kneser.recognition.decomposition.reading import is_visibly_haken
from kneser.recognition.decomposition.small import decide_small
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.subjects import require_torus_boundary
from kneser.recognition.questions.essential import is_essential
from kneser.recognition.questions.essential_surface import surface_of_closed, surface_of_large
from kneser.recognition.questions.haken import decide_haken
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the search for an essential surface"


def is_haken(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a closed orientable manifold is irreducible and has an incompressible surface.

    The surface is two-sided and not a sphere. The candidates are spread over ``threads``. With
    ``shortcuts=False`` no edge is drilled, and each vertex surface of the closed triangulation is
    cut open and searched, even one that plainly bounds a handlebody.

    >>> is_haken("gLALQbccefffemkbemi"), is_haken("fvPQcdecedekrsnrs")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        if shortcuts and (seen := is_visibly_haken(manifold, run)) is not None:
            return seen
        return bool(decide_haken(Piece(manifold), run, shortcuts).answer)


def find_essential_surface(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface | None:
    """A closed connected two-sided incompressible surface that is not parallel to the boundary.

    It is None if there is no such surface; a sphere never counts. The manifold is orientable and
    connected. Either it is closed, or it is irreducible and bounded by real or ideal tori, as the
    exterior of a knot or of a link that is not split is.

    >>> find_essential_surface("gLALQbccefffemkbemi").euler_characteristic
    0
    >>> find_essential_surface("cPcbbbiht") is None  # the figure-eight knot is small
    True
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require_torus_boundary(manifold, PURPOSE)
        if manifold.is_closed:
            seen = is_visibly_haken(manifold, run) if shortcuts else None
            if seen is False:
                return None
            torus = _likely_torus(manifold, run) if seen else None
            return torus or surface_of_closed(manifold, run, shortcuts)
        if decide_small(manifold, run, shortcuts):
            return None
        if prime_pieces(MarkedPiece(manifold), run).total > 1:
            raise PreconditionError(
                f"{PURPOSE} needs a manifold that is closed or irreducible, but this one is "
                "reducible; take each of the summands of decompose()"
            )
        return surface_of_large(manifold, run, shortcuts)


def _likely_torus(t: Triangulation, run: Run) -> NormalSurface | None:
    """An essential torus of a large closed triangulation, if a limited search finds one.

    A surface that is dual to a class is quicker still, so this is only for finite H₁.
    """
    if t.size < tuning.LEAST_READ_SIZE or homology(t, run=run).rank:
        return None
    budgets = (budget(t, doublings, run) for doublings in tuning.LIKELY_TORUS_DOUBLINGS)
    tori = (torus for work in budgets for torus in likely_tori(t, work, run))
    return next((torus for torus in tori if is_essential(torus, run, shortcuts=True)), None)
