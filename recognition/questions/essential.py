"""Whether a closed surface is essential (Burton, Coward and Tillmann; Haraway)."""

from __future__ import annotations

from kneser.common.run import Run
from kneser.recognition.engine.compression import (
    boundary_complexity,
    incompressible_pieces,
    sides_of,
    some_side_compresses,
)
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions.handlebodies import decide_solid_torus
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.operations.tori import fold_across
from kneser.triangulation.triangulation import Triangulation


def is_essential(surface: NormalSurface, run: Run, shortcuts: bool) -> bool:
    """Whether a closed connected surface with χ ≤ 0 is incompressible, and not boundary-parallel.

    The manifold is closed, or is irreducible and bounded by incompressible tori. So whatever
    compresses in a side is the surface. If there is boundary, a side that is T² × I does not lie
    between two copies of the surface, for it would be the only side: so it ends at a cusp.
    """
    sides = sides_of(surface)
    if some_side_compresses(sides, run):
        return False
    if surface.triangulation.is_closed:
        return True
    return not any(is_thickened_torus(side.t, run, shortcuts) for side in sides)


def is_thickened_torus(t: Triangulation, run: Run, shortcuts: bool) -> bool:
    """Whether an irreducible orientable manifold is T² × I.

    With the homology of T² × I, it is exactly when the three ways to fold shut a boundary torus of
    two triangles all give solid tori (Haraway).
    """
    if [b.euler_characteristic for b in t.boundary_components] != [0, 0]:
        return False
    groups = [homology(t, 1, relative, run=run) for relative in (False, True)]
    if groups != [AbelianGroup(2), AbelianGroup(1)]:
        return False
    pieces = finish(incompressible_pieces(Piece(t), run))
    if pieces is None:
        return False
    (efficient,) = (piece.t for piece in pieces if boundary_complexity(piece.t))
    return all(
        decide_solid_torus(Piece(fold_across(efficient, edge)), run, shortcuts)
        for edge in efficient.boundary_components[0].edges
    )
