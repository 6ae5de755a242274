"""Compressing a surface that has boundary, in a manifold whose own boundary is incompressible.

Cut along the surface. The boundary of the result is made of the surface's copies and of P, what is
left of the old boundary. They meet in the *rims*. A disc compresses the surface only if it keeps
off P, so we glue P to one half of DP × {0} in the product DP × I, where DP is P's double.

Suppose that no component of P is a disc. Then P is incompressible, and the rims are essential. A
compressing disc of the new manifold meets the product in discs, whose boundaries are trivial in DP.
Those that cross a rim therefore make a bigon with it, and can be simplified. So the new boundary
compresses exactly when the surface does.
"""

from __future__ import annotations

from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.surfaces.cutting import Cutting
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.peripheral import REAL
from kneser.triangulation.core.perm import IDENTITY
from kneser.triangulation.markings.curves import component_of
from kneser.triangulation.operations._rewriting import cone
from kneser.triangulation.operations.coning import unglued_faces
from kneser.triangulation.triangulation import Triangulation


def guarded_sides(surface: NormalSurface, run: Run) -> list[Piece] | None:
    """Pieces of which one has a compressing disc exactly when the surface, or its double, has.

    They are the sides of the surface, with the products glued on to *guard* the old boundary.
    None means that a curve of the surface bounds a disc in the boundary, so that it compresses. The
    surface is compact and connected, with boundary and χ ≤ 0, and the manifold is orientable.
    """
    cutting = Cutting(surface.triangulation._with_curves(None), surface.edge_weights)
    run.tick()
    cut, old_faces = cutting.result, _beside_the_surface(cutting)
    guarded = _with_products(cut, old_faces)
    run.tick()
    apexes = (guarded._vertex_of[4 * j + face % 4] for j, face in enumerate(old_faces, cut.size))
    if any(guarded._link_euler[apex] == 2 for apex in apexes):
        return None
    return [Piece(side) for side in guarded.components()]


def _beside_the_surface(cutting: Cutting) -> list[int]:
    """The faces 4i + f of P, but for those in boundary components that the surface missed."""
    cut, caps = cutting.result, {4 * tet + p[3] for tet, p, _ in cutting.caps}
    home = {face: component_of(cut, face // 4, REAL + face % 4) for face in unglued_faces(cut)}
    met = {home[face] for face in caps}
    return [face for face in home if face not in caps and home[face] in met]


def _with_products(t: Triangulation, faces: list[int]) -> Triangulation:
    """Attach the cone on the double of the surface made of these faces. Its apexes are DP × {1}.

    The cones on the faces themselves are appended in order, and then their mirror images.
    """
    builder = Builder()
    builder.insert(cone(t, faces))
    adj, perm, cones = builder.adj, builder.perm, len(faces)
    for slot in range(4 * t.size, 4 * builder.add(cones)):
        tet, face = divmod(slot, 4)
        if adj[slot] < 0:  # over a rim
            builder.join(tet, face, tet + cones, IDENTITY)
        elif adj[slot] >= t.size:
            adj[slot + 4 * cones], perm[slot + 4 * cones] = adj[slot] + cones, perm[slot]
    return builder.build(Triangulation)
