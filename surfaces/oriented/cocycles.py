"""Classes in H¹ as cocycles on the edges, in a triangulation with the fewest vertices."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from kneser.triangulation.core.partition import tree_potential
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER, PERMS
from kneser.triangulation.triangulation import Triangulation

Cocycle = tuple[int, ...]


def has_fewest_vertices(t: Triangulation) -> bool:
    """Whether a compact connected orientable triangulation is closed with one vertex, or else is
    bounded by tori, with one vertex on each and no other."""
    return not any(t._boundary_euler) and t._count(0) == max(1, t._real_boundary_count)


def edge_ends(t: Triangulation) -> list[tuple[int, int, int]]:
    """For each edge, the tetrahedron where it first appears, and its tail and head in that."""
    ends: list[tuple[int, int, int]] = []
    for place, edge in enumerate(t._edge_of):
        if edge == len(ends):
            a, b = EDGE_ENDS[place % 6]
            ends.append((place // 6, a, b))
    return ends


def gain(t: Triangulation, cocycle: Sequence[int], tet: int, a: int, b: int) -> int:
    """The value of a cocycle on the way from vertex a of a tetrahedron to its vertex b."""
    place = 6 * tet + EDGE_NUMBER[a, b]
    value = cocycle[t._edge_of[place]]
    return value if PERMS[t._edge_perm[place]][0] == a else -value


def reduced(t: Triangulation, cocycle: Sequence[int]) -> Cocycle:
    """The one cocycle of the same class that is 0 on the first spanning tree of the edges."""
    if t._count(0) == 1:
        return tuple(cocycle)
    ends = [(t._vertex_of[4 * tet + a], t._vertex_of[4 * tet + b]) for tet, a, b in edge_ends(t)]
    level = tree_potential((*pair, x) for pair, x in zip(ends, cocycle, strict=True))
    return tuple(x + level[a] - level[b] for (a, b), x in zip(ends, cocycle, strict=True))


def boundary_curves(t: Triangulation, cocycle: Sequence[int]) -> int:
    """The fewest boundary curves that a surface in the class can have."""
    return sum(gcd(*(cocycle[edge] for edge in torus.edges)) for torus in t.boundary_components)


def boundary_arcs(t: Triangulation, cocycle: Sequence[int]) -> list[tuple[int, int, int, int, int]]:
    """The arcs of the curves that cross each boundary edge only as the cocycle says.

    For each vertex v of each unglued face f of a tetrahedron, in order: the tetrahedron, f, v, and
    the numbers of arcs round v that have v on their positive side, and on their negative side.
    """
    arcs = []
    for tet, f in (divmod(slot, 4) for slot, other in enumerate(t._adj) if other < 0):
        corners = [v for v in range(4) if v != f]
        for v in corners:
            rises = [gain(t, cocycle, tet, w, v) for w in corners if w != v]
            arcs.append((tet, f, v, max(0, min(rises)), max(0, -max(rises))))
    return arcs
