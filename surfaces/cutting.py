"""Cutting along a compact embedded surface, which its edge weights w determine.

The discs divide each tetrahedron into balls, the *cells*. We triangulate the boundary of each cell
and cone it from one of its own points. That adds no vertex, and costs about three tetrahedra for a
triangle, six for a quad and ten for an old tetrahedron. Certificates replay it, so the numbering is
fixed exactly.

**Points.** Each point of the surface on an edge becomes two. In a tetrahedron, P(a, b, i) is the
i-th point from vertex a towards b, for i = 0, ..., 2w + 1. The corner a is named (a, a, 0); any
other point is (a, b, i) with a < b. Names compare as tuples.

**Faces.** Take a face that is unglued or less than its partner, with vertices a < b < c. For
(x, y, z) = (a, b, c), (b, c, a), (c, a, b) there are r = (w_xy + w_xz - w_yz) / 2 arcs round x, and
for each s < r the polygon P(x, y, 2s), P(x, y, 2s + 1), P(x, z, 2s + 1), P(x, z, 2s). The central
polygon is P(x, z, 2r), P(x, y, 2r) for the three in turn. Drop repeated points, and fan each
polygon from its first. The partner face gets the images of these triangles.

**Cells.** The triangles of one tetrahedron connect its points into cells. A cell's *apex* is its
point in the most triangles, the least if several are. A side of only one triangle is an *arc*, and
the arcs form cycles, the *caps*. A cap's *hub* is the apex if it holds it, and else its least
point; an octagon's is a new point, named after all others, so that no two edges have the same ends.
Each arc that misses its hub spans a triangle with it.

**Tetrahedra.** In each old tetrahedron in turn, sort all these triangles x < y < z. Each that
misses its apex gives the next tetrahedron, with vertices apex, x, y, z. Faces on the same three
points are glued, and so are the triangles of an old face and their images.
"""

from __future__ import annotations

from itertools import permutations

from kneser.common.errors import LimitExceeded
from kneser.surfaces._surgery import Cutter
from kneser.surfaces.coordinates import Vector
from kneser.triangulation.core.perm import PERMS, Perm
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.triangulation import Triangulation

#: The most points, over all tetrahedra. The result has a little over half as many tetrahedra.
MAX_POINTS = 4_000_000


def cut(t: Triangulation, weights: Vector) -> Triangulation:
    """The complement of a neighbourhood of the surface with these edge weights."""
    return _cutter(t, weights, tracing=False).cut()


def cut_map(t: Triangulation, weights: Vector) -> Map[Triangulation]:
    """`cut`, with the boundary that came from the surface and the images of what it missed."""
    cutter = _cutter(t, weights, tracing=True)
    result = cutter.cut()
    tetrahedra: list[tuple[int, Perm] | None] = [None] * t.size
    edges: list[tuple[int, int] | None] = [None] * len(weights)
    vertices: list[int | None] = [None] * len(t.vertices)
    for i, j, corners in cutter.corner_images:
        old, new = t.tetrahedra[i], result.tetrahedra[j]
        if not any(weights[edge] for edge in old.edges):
            tetrahedra[i] = j, PERMS[0]
        for a, image in corners.items():
            vertices[old.vertices[a]] = new.vertices[image]
        for a, b in permutations(corners, 2):
            edge, direction = old.edge(a, b)
            if direction > 0:
                edges[edge] = new.edge(corners[a], corners[b])
    triangle_of = result._triangle_of
    return Map(t, result, tetrahedra, edges, vertices, [triangle_of[f] for f in cutter.cap_faces])


def _cutter(t: Triangulation, weights: Vector, *, tracing: bool) -> Cutter:
    crossings = sum(map(weights.__getitem__, t._edge_of))
    if 2 * crossings > MAX_POINTS:
        raise LimitExceeded(
            f"cutting along this surface would take over {MAX_POINTS // 2:,} tetrahedra; cut along "
            "a lighter one, such as one copy of each of its components()"
        )
    return Cutter(t, weights, 4 * t.size + 2 * crossings, tracing)
