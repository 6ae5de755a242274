"""The Euclidean triangles in which a complete hyperbolic structure meets its cusps, and tilts.

The triangulation is oriented and ideal. The shapes are floating-point numbers, which give a guess,
or Arb's complex balls, which give a proof: the arithmetic here is the same for both.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.core.perm import EDGE_NUMBER, PERMS
from kneser.triangulation.triangulation import Triangulation

#: A ``complex`` or an ``acb``.
Number = Any

#: The sides of a triangle as vectors, each under the number of the corner that it faces.
Triangle = dict[int, Number]

#: For two vertices v and a, the other two in the order that makes (v, a, b, c) even.
_OTHERS = {(p[0], p[1]): (p[2], p[3]) for p in PERMS if p.sign > 0}


def shape_at(z: Number, a: int, b: int) -> Number:
    """The shape at the edge ab of a tetrahedron whose shape at the edge 01 is z."""
    column = min(EDGE_NUMBER[a, b], 5 - EDGE_NUMBER[a, b])
    return z if column == 0 else 1 / (1 - z) if column == 1 else 1 - 1 / z


def triangle_with(z: Number, v: int, side: int, vector: Number) -> Triangle:
    """The triangle at vertex v of a tetrahedron of shape z, given one of its sides."""
    a, b = _OTHERS[v, side]
    return {side: vector, b: -vector * shape_at(z, v, a), a: -vector / shape_at(z, v, b)}


def cross_section(t: Triangulation, shapes: Sequence[Number]) -> list[list[Triangle]]:
    """The triangle at each vertex of each tetrahedron, when all cusps have the same area."""
    adj, perm = t._adj, t._perm
    triangles: dict[int, Triangle] = {}
    for root in range(4 * t.size):
        if root in triangles:
            continue
        cusp, area = {root: triangle_with(shapes[root // 4], root % 4, (root + 1) % 4, 1)}, 0
        queue = [root]
        for corner in queue:
            tet, v = divmod(corner, 4)
            for side, vector in cusp[corner].items():
                other, p = adj[4 * tet + side], PERMS[perm[4 * tet + side]]
                if (beyond := 4 * other + p[v]) not in cusp:
                    cusp[beyond] = triangle_with(shapes[other], p[v], p[side], -vector)
                    queue.append(beyond)
            first, second, _ = cusp[corner].values()
            area += abs((first.conjugate() * second).imag)
        scale = area**0.5
        for corner, triangle in cusp.items():
            triangles[corner] = {side: vector / scale for side, vector in triangle.items()}
    return [[triangles[4 * tet + v] for v in range(4)] for tet in range(t.size)]


def tilts(z: Number, triangles: Sequence[Triangle]) -> list[Number]:
    """The tilts of the four faces of a tetrahedron, by Weeks's formula.

    If the two tilts at every face have a negative sum, the triangulation is Epstein and Penner's
    canonical decomposition. A sum of 0 means that the face lies inside one of its cells.
    """
    turns = [w / abs(w) for w in (shape_at(z, 0, k) for k in (1, 2, 3))]
    # The edge from v to a is opposite or equal to the edge from 0 to v ^ a.
    radii = [abs(triangles[v][v ^ 1]) / (2 * turns[0].imag) for v in range(4)]
    return [radii[f] - sum(radii[f ^ k] * turns[k - 1].real for k in (1, 2, 3)) for f in range(4)]


def translation(section: Sequence[Sequence[Triangle]], curve: Flow) -> Number:
    """Twice the vector by which a closed curve on a cusp moves its plane.

    Each strand runs between the midpoints of two sides. With corner a at 0, the others lie at the
    side that faces c, and at minus the side that faces b.
    """
    total = 0
    for (tet, v, side, _), strands in curve.items():
        b, c = _OTHERS[v, v ^ 1]
        if side == b:
            total += strands * section[tet][v][c]
        elif side == c:
            total -= strands * section[tet][v][b]
    return total
