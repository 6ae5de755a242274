"""The normal surfaces that surround edges."""

from __future__ import annotations

from collections.abc import Set

from kneser.surfaces.coordinates import Discs, Vector
from kneser.triangulation.core.perm import EDGE_NUMBER
from kneser.triangulation.triangulation import Triangulation


def link_quads(t: Triangulation, edge: int) -> Vector:
    """The quads of the surface to which the frontier of an edge's neighbourhood normalises.

    Wherever a triangle has two sides in the subcomplex, the frontier is pushed across it. That is
    an isotopy or a compression, so a sphere or disc gives only spheres and discs.
    """
    edge_of = t._edge_of
    inside, queue = {edge}, [edge]
    for member in queue:
        for tet, (a, b, *others) in t._embeddings(1, member):
            for c in others:
                sides = {edge_of[6 * tet + EDGE_NUMBER[end, c]] for end in (a, b)}
                if sides & inside:
                    queue += sides - inside
                    inside |= sides
    return _frontier_quads(t, inside)


def _frontier_quads(t: Triangulation, edges: Set[int]) -> Vector:
    """A quad for each appearance of one of the edges that touches no other in its tetrahedron."""
    edge_of = t._edge_of
    quads = [0] * (3 * t.size)
    for edge in edges:
        for tet, (a, b, c, d) in t._embeddings(1, edge):
            touching = (EDGE_NUMBER[x, y] for x in (a, b) for y in (c, d))
            if not any(edge_of[6 * tet + e] in edges for e in touching):
                quads[3 * tet + min(EDGE_NUMBER[a, b], EDGE_NUMBER[c, d])] += 1
    return tuple(quads)


def thin_link(t: Triangulation, edge: int) -> Discs | None:
    """The frontier of an edge's neighbourhood, if it is normal as it stands."""
    quads = _frontier_quads(t, {edge})
    if sum(quads) < t.edges[edge].degree:
        return None
    ends = t.edges[edge].vertices
    triangles = [int(vertex in ends) for vertex in t._vertex_of]
    for tet, p in t.edges[edge].embeddings:
        triangles[4 * tet + p[0]] = triangles[4 * tet + p[1]] = 0
    return Discs(tuple(triangles), quads)


def thin_edges(t: Triangulation, discs: Discs) -> Vector:
    """The edges whose thin link is a rational multiple of the surface.

    Such an edge is one of the two that any one of the quads misses.
    """
    column = next((j for j, count in enumerate(discs.quads) if count), None)
    if column is None or discs.octagons or discs.spun:
        return ()
    tet, k = divmod(column, 3)
    missed = [t._edge_of[6 * tet + e] for e in (k, 5 - k)]
    count, total, start = discs.quads[column], sum(discs.quads), t._edge_start
    return tuple(
        edge
        for edge in sorted(set(missed))
        if count * (start[edge + 1] - start[edge]) == total * missed.count(edge)  # a quick test
        and (link := thin_link(t, edge)) is not None
        and link.scaled(count) == discs.scaled(link.quads[column])
    )
