"""Components, sides, orientability and boundary curves of a compact embedded surface.

The arcs of the surface form a graph, whose vertices are its points on the edges. The discs only
fill in cycles of that graph, so each of these properties is a count of its orbits.
"""

from __future__ import annotations

from kneser.surfaces._discs import arc_pairings, edge_weights
from kneser.surfaces.coordinates import Discs, Vector
from kneser.surfaces.orbits import count_orbits, double_cover, orbit_profiles
from kneser.triangulation.triangulation import Triangulation

_EDGES_AT_VERTEX = ((0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5))


class ArcGraph:
    """The arcs of a surface, as pairings between the intervals of its points on each edge."""

    def __init__(self, t: Triangulation, discs: Discs, *, boundary_only: bool = False) -> None:
        turns = discs.turns
        self.weights = edge_weights(t, discs.triangles, turns)
        self.pairings, self.twisted = arc_pairings(
            t, discs.triangles, turns, self.weights, boundary_only
        )

    def count(self) -> int:
        """The number of components."""
        return count_orbits(self.weights, self.pairings)

    def is_two_sided(self) -> bool:
        """The direction of an edge picks a side, which an arc that reverses its points swaps."""
        return self._cover_is_trivial([pairing[5] for pairing in self.pairings])

    def is_orientable(self) -> bool:
        """A side and an orientation of the manifold near an edge together orient the surface."""
        pairs = zip(self.pairings, self.twisted, strict=True)
        return self._cover_is_trivial([pairing[5] ^ twist for pairing, twist in pairs])

    def _cover_is_trivial(self, swaps: list[bool]) -> bool:
        return count_orbits(*double_cover(self.weights, self.pairings, swaps)) == 2 * self.count()


def count_boundary_curves(t: Triangulation, discs: Discs) -> int:
    """The number of curves on unglued faces."""
    graph = ArcGraph(t, discs, boundary_only=True)
    bounded = t._table("edge_bounded")
    lengths = [
        w if on_boundary else 0 for w, on_boundary in zip(graph.weights, bounded, strict=True)
    ]
    return count_orbits(lengths, graph.pairings)


def components(t: Triangulation, discs: Discs) -> list[tuple[Discs, int]]:
    """The distinct components, each with its number of copies."""
    graph = ArcGraph(t, discs)
    profiles = orbit_profiles(graph.weights, graph.pairings)
    if graph.weights in profiles:
        return [(discs, 1)]
    return [(_discs_with_weights(t, w), copies) for w, copies in profiles.items()]


def _discs_with_weights(t: Triangulation, weights: Vector) -> Discs:
    """The discs of the embedded surface with the given edge weights.

    Add the weights of opposite edges. Triangles give the same to all three sums. A quad of type k
    gives 2 less to sum k than to the others, and an octagon 2 more.
    """
    edge_of = t._table("edge_of")
    triangles: list[int] = []
    quads, octagons = [0] * (3 * t.size), [0] * (3 * t.size)
    for tet in range(t.size):
        w = [weights[edge] for edge in edge_of[6 * tet : 6 * tet + 6]]
        sums = [w[k] + w[5 - k] for k in range(3)]
        low, middle, high = sorted(sums)
        quads[3 * tet + sums.index(low)] = (middle - low) // 2
        octagons[3 * tet + sums.index(high)] = (high - middle) // 2
        # In one of its three faces, a vertex has no arcs round it but those of its triangles.
        triangles += [
            min(w[a] + w[b] - w[5 - c], w[a] + w[c] - w[5 - b], w[b] + w[c] - w[5 - a]) // 2
            for a, b, c in _EDGES_AT_VERTEX
        ]
    return Discs(tuple(triangles), tuple(quads), tuple(octagons) if any(octagons) else ())
