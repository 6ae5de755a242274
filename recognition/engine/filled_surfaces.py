"""The surfaces of an exterior that close up when its meridian is filled, and their sides then.

An *exterior* is a marked ideal triangulation with one vertex, which is a cusp.
"""

from __future__ import annotations

from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.surfaces.coordinates import Vector, reoriented
from kneser.surfaces.cutting import Cutting
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.slopes import peripheral_pairs, spin_forms
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.unspinning import unspun
from kneser.triangulation.operations.coning import attach_balls, unglued_faces
from kneser.triangulation.triangulation import Triangulation

MERIDIAN = 1, 0


def climbs(t: Triangulation) -> tuple[Vector, Vector]:
    """Two forms on the quads: the intersection numbers of a surface's ends with the meridian, and
    with the longitude. Each counts the sheets of the surface that a walk along the curve climbs."""
    meridians, longitudes = spin_forms(t, *peripheral_pairs(t)[0])
    return longitudes, tuple(-entry for entry in meridians)


def meridian_cone(t: Triangulation) -> Cone:
    """The quad vectors of the surfaces that are closed, or whose ends are meridians."""
    cone = matching_cone(t, "quad")
    return Cone._trusted((*cone.equations, climbs(t)[0]), cone.exclusive, (), cone.columns)


def filled_euler(surface: NormalSurface) -> int:
    """χ of a surface of the `meridian_cone`, once discs have closed it up."""
    return surface.euler_characteristic + surface.boundary_curves


def truncated_surface(compact: Triangulation, spun: NormalSurface) -> NormalSurface:
    """A spun surface of an exterior, in the oriented truncation that a marked piece makes."""
    plain = unspun(spun)
    moved = reoriented(plain.vector("standard"), "standard", plain.triangulation._orientation)
    return NormalSurface._trusted(compact, moved, "standard")


def capped_sides(surface: NormalSurface, recording: bool) -> list[Piece]:
    """Cut a compact exterior along a surface bounded by meridians, and attach the solid torus.

    The discs that close up the surface cut the solid torus into balls.
    """
    bare = surface.triangulation._with_curves(None)
    t, caps, _ = Cutting(bare, surface.edge_weights).oriented(())
    in_surface = {4 * tet + p[3] for tet, p, _ in caps}
    filled = attach_balls(t, [face for face in unglued_faces(t) if face not in in_surface])
    return [Piece(side, recording) for side in filled.components()]


def filled_sides(exterior: MarkedPiece, surface: NormalSurface, run: Run) -> list[MarkedPiece]:
    """Cut an exterior along a closed surface with χ < 0, and fill the side that has the cusp."""
    (cusp,), sides = exterior.labels, exterior.cut(surface).parts
    for side in sides:
        if cusp in side.labels:
            side.fill(cusp, MERIDIAN, run)
    return sides
