"""Components, sides, orientability and boundary curves of a compact embedded surface.

The arcs of the surface form a graph, whose vertices are its points on the edges. The discs only
fill in cycles of that graph, so each of these properties is a count of its orbits.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kneser.surfaces._discs import arc_pairings
from kneser.surfaces.coordinates import Discs, Vector
from kneser.surfaces.orbits import count_lifted_orbits, count_orbits, double_cover, orbit_profiles
from kneser.triangulation.algebra.cohomology import coordinates
from kneser.triangulation.markings.classes import shifts_of_edges
from kneser.triangulation.triangulation import Triangulation

_EDGES_AT_VERTEX = ((0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5))


class Topology(NamedTuple):
    """The number of components, and whether all are two-sided, and orientable."""

    components: int
    is_two_sided: bool
    is_orientable: bool


def topology(t: Triangulation, discs: Discs, weights: Vector) -> Topology:
    """Count components, and compare with their number in two double covers.

    The direction of an edge picks a side of the surface, which an arc swaps if it reverses the
    order of points. A side and an orientation of the manifold together orient the surface.
    """
    pairings, twisted = arc_pairings(t, discs.triangles, discs.turns, weights, False)
    count = count_orbits(weights, pairings)
    swaps = [pairing[5] for pairing in pairings]
    two_sided = orientable = count_lifted_orbits(weights, pairings, swaps) == 2 * count
    if any(twisted):
        mirrors = [swap != twist for swap, twist in zip(swaps, twisted, strict=True)]
        orientable = count_lifted_orbits(weights, pairings, mirrors) == 2 * count
    return Topology(count, two_sided, orientable)


def count_boundary_curves(t: Triangulation, discs: Discs, weights: Vector) -> int:
    """The number of curves on unglued faces."""
    if not t.has_boundary:
        return 0
    pairings, _ = arc_pairings(t, discs.triangles, discs.turns, weights, True)
    lengths = [w * bounded for w, bounded in zip(weights, t._edge_bounded, strict=True)]
    return count_orbits(lengths, pairings)


def components(t: Triangulation, discs: Discs, weights: Vector) -> dict[Discs, int]:
    """The distinct components, each with its number of copies."""
    pairings, _ = arc_pairings(t, discs.triangles, discs.turns, weights, False)
    profiles = orbit_profiles(weights, pairings)
    if weights in profiles:
        return {discs: 1}
    return {discs_with_weights(t, profile): copies for profile, copies in profiles.items()}


def cohomology_class(t: Triangulation, discs: Discs, weights: Vector) -> Vector:
    """The class of a connected two-sided surface, with the greater of its two signs."""
    crossings = net_crossings(t, discs, weights)
    assert crossings is not None
    found = coordinates(t, shifts_of_edges(t, crossings))
    return max(found, tuple(-x for x in found))


def net_crossings(t: Triangulation, discs: Discs, weights: Vector) -> Vector | None:
    """The cocycle that counts each edge's crossings of a connected surface, with the greater of its
    two signs; or None if the surface has only one side.

    Each side of the surface is an orbit of the double cover, and its profile counts the points at
    which an edge crosses towards that side, and away from it.
    """
    pairings, _ = arc_pairings(t, discs.triangles, discs.turns, weights, False)
    cover = double_cover(weights, pairings, [pairing[5] for pairing in pairings])
    side = next(iter(orbit_profiles(*cover))) if pairings else (0,) * 2 * len(weights)
    if sum(side) > sum(weights):
        return None
    crossings = tuple(towards - away for towards, away in zip(side[::2], side[1::2], strict=True))
    return max(crossings, tuple(-x for x in crossings))


def discs_with_weights(t: Triangulation, weights: Vector) -> Discs:
    """The discs of the embedded surface with the given edge weights."""
    edge_of = t._edge_of
    return discs_by_tetrahedron(
        [weights[edge] for edge in edge_of[6 * tet : 6 * tet + 6]] for tet in range(t.size)
    )


def discs_by_tetrahedron(weights: Iterable[Sequence[int]]) -> Discs:
    """The discs of an embedded surface, from the weights of the six edges of each tetrahedron.

    Add the weights of opposite edges. Triangles give the same to all three sums. A quad of type k
    gives 2 less to sum k than to the others, and an octagon 2 more.
    """
    triangles, quads, octagons = list[int](), list[int](), list[int]()
    for w in weights:
        sums = [w[k] + w[5 - k] for k in range(3)]
        low, middle, high = sorted(sums)
        quads += [(middle - low) // 2 if total == low else 0 for total in sums]
        octagons += [(high - middle) // 2 if total == high else 0 for total in sums]
        # In one of its three faces, a vertex has no arcs round it but those of its triangles.
        triangles += [
            min(w[a] + w[b] - w[5 - c], w[a] + w[c] - w[5 - b], w[b] + w[c] - w[5 - a]) // 2
            for a, b, c in _EDGES_AT_VERTEX
        ]
    return Discs(tuple(triangles), tuple(quads), tuple(octagons) if any(octagons) else ())
