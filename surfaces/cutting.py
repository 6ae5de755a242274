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

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import combinations, compress

from kneser.common.errors import LimitExceeded
from kneser.surfaces._surgery import Cutter
from kneser.surfaces.coordinates import Vector
from kneser.triangulation.core.peripheral import REAL
from kneser.triangulation.core.perm import IDENTITY, Perm
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.markings.curves import (
    Fragment,
    Pair,
    carried,
    component_of,
    components_with_curves,
    with_pairs,
)
from kneser.triangulation.markings.maps import Map, kept_in_order
from kneser.triangulation.markings.seams import Cap
from kneser.triangulation.operations.relabelling import REFLECTION, oriented
from kneser.triangulation.triangulation import Triangulation

#: The most points, over all tetrahedra. The result has a little over half as many tetrahedra.
MAX_POINTS = 4_000_000


def cut(t: Triangulation, weights: Vector) -> Triangulation:
    """The complement of a neighbourhood of the surface with these edge weights.

    The boundary components that the surface misses keep their curves.
    """
    return Cutting(t, weights).result if t._curves else _cutter(t, weights, tracing=False).cut()


class Cutting:
    """`cut`, with what is needed to follow markings through it."""

    def __init__(self, t: Triangulation, weights: Vector) -> None:
        self._source, self._weights = t, weights
        self._cutter = _cutter(t, weights, tracing=True)
        bare = self._cutter.cut()
        self.caps, self._signs = self._cutter.caps, self._cutter.signs
        #: For each pair of the old curves, whether the surface misses its boundary component.
        self.kept: list[bool] = []
        self.result = with_pairs(bare, self._carried_curves()) if t._curves else bare

    def oriented(self, classes: Iterable[Shifts]) -> tuple[Triangulation, list[Cap], list[Shifts]]:
        """For an oriented source: the result relabelled to have its orientation, with the caps
        and the given classes in that."""
        faces, signs = self._cutter.faces_made, self._signs
        moved = [{new: shifts[old] for old, new in faces if old in shifts} for shifts in classes]
        result, moved = oriented(self.result, signs, moved)
        caps = [(j, p if signs[j] > 0 else REFLECTION @ p, names) for j, p, names in self.caps]
        return result, caps, moved

    def map(self) -> Map[Triangulation]:
        """The images of all that the surface missed."""
        t, result = self._source, self.result
        tetrahedra: list[tuple[int, Perm] | None] = [None] * t.size
        edges: list[tuple[int, int] | None] = [None] * len(self._weights)
        vertices: list[int | None] = [None] * len(t.vertices)
        for i, a, j, k, near, whole in self._cutter.corners:
            old, new = t.tetrahedra[i], result.tetrahedra[j]
            if not any(self._weights[edge] for edge in old.edges):
                tetrahedra[i] = j, IDENTITY
            vertices[old.vertices[a]] = new.vertices[k]
            for end in whole:
                edge, direction = old.edge(a, near[end])
                if direction > 0 and not self._weights[edge]:
                    edges[edge] = new.edge(k, end)
        opened = [result._triangle_of[4 * j + p[3]] for j, p, _ in self.caps]
        anchors = [(a // 4, b // 4, self._signs[b // 4]) for a, b in self._cutter.faces_made]
        curves = kept_in_order(self.kept)
        return Map(t, result, tetrahedra, edges, vertices, opened, anchors, curves, self.caps)

    def _carried_curves(self) -> list[Pair]:
        t = self._source
        fragments: dict[tuple[int, int], list[Fragment]] = defaultdict(list)
        for i, v, j, k, near, whole in self._cutter.corners:
            flipped = self._signs[j] < 0
            fragments[i, v].append((j, k, flipped, near))
            for ends in combinations(whole, 2):  # an old face that has not been divided
                face = {k: v} | {end: near[end] for end in ends}
                if k < ends[0]:
                    old, new = REAL + 6 - sum(face.values()), REAL + 6 - sum(face)
                    if t._adj[4 * i + old - REAL] < 0:
                        fragments[i, old].append((j, new, flipped, face))
        pieces = Counter(old for old, _ in self._cutter.faces_made if t._adj[old] < 0)
        met = {component_of(t, old // 4, REAL + old % 4) for old, n in pieces.items() if n > 1}
        self.kept = [name not in met for name in components_with_curves(t)]
        return list(compress(carried(t, lambda tet, k: fragments[tet, k]), self.kept))


def _cutter(t: Triangulation, weights: Vector, *, tracing: bool) -> Cutter:
    crossings = sum(map(weights.__getitem__, t._edge_of))
    if 2 * crossings > MAX_POINTS:
        raise LimitExceeded(
            f"cutting along this surface would take over {MAX_POINTS // 2:,} tetrahedra; cut along "
            "a lighter one, such as one copy of each of its components()"
        )
    return Cutter(t, weights, 4 * t.size + 2 * crossings, tracing)
