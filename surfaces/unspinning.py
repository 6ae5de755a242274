"""A spun surface, with its ends cut off, as a compact normal surface in the truncation.

In one tetrahedron the discs divide it into regions that form a tree: a *spine* that crosses the
quads, with two rays at each end that cross the triangles. Put each vertex of the truncation in one
of these regions. An edge then meets the surface once for each step between its ends in the tree.

What has to be chosen is the *depth* of each end of an edge: how many triangles it lies beyond.
Depths that are harmonic on the cusp have no local extremum. So the surface meets the boundary in
essential curves alone, and all that is cut off is its spinning ends.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, permutations

from kneser.surfaces.coordinates import Vector, quad_pairing
from kneser.surfaces.pieces import discs_by_tetrahedron
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.triangulation import Triangulation

#: A tetrahedron, one of its vertices, and the other end of an edge at that vertex.
End = tuple[int, int, int]
#: A region: the vertex whose ray holds it, and its depth. At depth 0 it is an end of the spine.
Region = tuple[int, int]


def unspun(surface: NormalSurface) -> NormalSurface:
    """The surface with its ends cut off, in ``truncate()`` of its triangulation.

    It must be embedded and have no octagon. Every face must be glued, and every vertex ideal.
    Vertex links are left out.
    """
    t, quads = surface.triangulation, surface.vector("quad")
    depth, weights = _depths(t, quads), list[list[int]]()
    for tet in range(t.size):
        own = quads[3 * tet : 3 * tet + 3]
        near = {(v, w): (v, depth[tet, v, w]) for v, w in permutations(range(4), 2)}
        weights += (_weights(regions, own) for regions in _parts(near, own))
    vector = discs_by_tetrahedron(weights).vector("standard")
    return NormalSurface._trusted(t.truncate(), vector, "standard")


def _depths(t: Triangulation, quads: Vector) -> dict[End, int]:
    """The depths, which round down a harmonic function, and are at least 0 at each cusp."""
    from flint import fmpq_mat

    number, offset = _ends_of_edges(t, quads)
    size = 1 + max(number.values())
    laplacian, flux = [[0] * size for _ in range(size)], [0] * size
    for tet in range(t.size):
        for v, a, b, _ in PERMS:
            here, there = (tet, v, a), (tet, v, b)
            laplacian[number[here]][number[here]] += 1
            laplacian[number[here]][number[there]] -= 1
            flux[number[here]] += offset[there] - offset[here]
    cusp = {end: t._vertex_of[4 * end[0] + end[1]] for end in number}
    for root in {cusp[end]: i for end, i in number.items()}.values():
        laplacian[root][root] += 1  # each cusp's rows sum to 0, so this puts its root at 0
    level = fmpq_mat(laplacian).solve(fmpq_mat(size, 1, flux))
    depth = {end: int(level[i, 0].floor()) + offset[end] for end, i in number.items()}
    least: dict[int, int] = {}
    for end, value in depth.items():
        least[cusp[end]] = min(value, least.get(cusp[end], value))
    return {end: value - least[cusp[end]] for end, value in depth.items()}


def _ends_of_edges(t: Triangulation, quads: Vector) -> tuple[dict[End, int], dict[End, int]]:
    """Number the ends of the edges, and say how the depth of each changes on the way round it.

    The arcs at a corner of a face are first those of the quads, and then those of the triangles.
    """
    number: dict[End, int] = {}
    offset: dict[End, int] = {}
    count = 0
    for first in range(t.size):
        for v, w, f, g in PERMS:
            tet, depth, is_new = first, 0, (first, v, w) not in number
            while (tet, v, w) not in number:
                number[tet, v, w], offset[tet, v, w] = count, depth
                depth += quads[3 * tet + quad_pairing(v, f)]
                tet, p = t._adj[4 * tet + f], PERMS[t._perm[4 * tet + f]]
                v, w, f, g = p[v], p[w], p[g], p[f]
                depth -= quads[3 * tet + quad_pairing(v, g)]
            count += is_new
    return number, offset


def _parts(near: dict[tuple[int, int], Region], quads: Vector) -> Iterator[list[Region]]:
    """The regions of the vertices of the 28 parts of a tetrahedron, in the order of `truncate`."""
    centre = 0, 0
    middle = [(max(_across_spine(f, quads), default=0), 0) for f in range(4)]
    for f, x in near:
        a, b = {0, 1, 2, 3} - {f, x}
        side = {f: centre, x: middle[f], a: near[a, b], b: near[b, a]}
        yield [side[v] for v in range(4)]
    for f, v in near:
        yield [centre if w == f else middle[f] if w == v else near[v, w] for w in range(4)]
    for v in range(4):
        yield [centre if w == v else near[v, w] for w in range(4)]


def _across_spine(v: int, quads: Vector) -> list[int]:
    """The vertices that the quads separate from ``v``."""
    return [w for w in range(4) if w != v and sum(quads) > quads[quad_pairing(v, w)]]


def _weights(regions: list[Region], quads: Vector) -> list[int]:
    """The six edge weights of a tetrahedron whose vertices lie in these regions."""
    return [
        abs(x - y) if v == w else x + y + sum(quads) - quads[quad_pairing(v, w)]
        for (v, x), (w, y) in combinations(regions, 2)
    ]
