"""The public questions on incompressible surfaces, which read a Seifert structure first."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.reading import is_visibly_haken
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.questions.essential_surface import essential_surface
from kneser.recognition.questions.haken import decide_haken
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats.loading import load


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
    connected. Either it is closed, or it is irreducible and bounded by one real or ideal torus, as
    the exterior of a knot is.

    >>> find_essential_surface("gLALQbccefffemkbemi").euler_characteristic
    0
    >>> find_essential_surface("cPcbbbiht") is None  # the figure-eight knot is small
    True
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        if shortcuts and is_visibly_haken(manifold, run) is False:
            return None
        return essential_surface(manifold, run, shortcuts)
