"""The two sides of a connected normal surface, followed point by point."""

from ..core.algebra import dot
from ..core.triangulation import Partition, Triangulation
from ..core.values import Vector, require
from .equations import arcs, weight


def crossings(piece: Triangulation, surface: Vector) -> Vector:
    """How often each edge crosses a surface forwards, less backwards; the first that is not 0 is
    positive. The surface, an admissible standard vector, must be connected and two-sided."""
    sides, points = _joined_sides(piece, surface)
    chosen, net = sides.find((*points[0], True)), [0] * len(piece.edges)
    for e, i in points:
        to_head, to_tail = (sides.find((e, i, way)) == chosen for way in (True, False))
        require(to_head != to_tail, "the surface is not connected, or has only one side")
        net[e] += 1 if to_head else -1
    return max(tuple(net), tuple(-x for x in net))


def is_two_sided(piece: Triangulation, surface: Vector) -> bool:
    """Whether an admissible standard vector, which must be connected, has two sides."""
    sides, points = _joined_sides(piece, surface)
    pairs = {frozenset(sides.find((*point, way)) for way in (True, False)) for point in points}
    require(len(pairs) == 1, "the surface is not connected")
    return len(pairs.pop()) == 2


def _joined_sides(piece: Triangulation, surface: Vector) -> tuple[Partition, list[tuple[int, int]]]:
    """The sides of the points on edges, joined along every arc; and those points."""
    weights = [dot(weight(*edge), surface) for edge in piece.first_appearances]
    direction = {}
    for e, wedges in enumerate(piece.edges):
        for t, a, b, _, _ in wedges:
            direction[t, a, b], direction[t, b, a] = (e, True), (e, False)

    def side(t: int, a: int, b: int, i: int, faces_b: bool) -> tuple[int, int, bool]:
        """A side of point i from a on the edge ab, as the edge, the point's place from the edge's
        tail, and whether the side faces the edge's head."""
        e, forwards = direction[t, a, b]
        return (e, i, faces_b) if forwards else (e, weights[e] - 1 - i, not faces_b)

    sides = Partition()
    for t, f in [*piece.unglued, *((t, f) for t, f, u, p in piece.glued if (t, f) < (u, p[f]))]:
        for v in {0, 1, 2, 3} - {f}:
            a, b = {0, 1, 2, 3} - {f, v}
            for i in range(dot(arcs(t, v, f), surface)):
                for away in False, True:
                    sides.join(side(t, v, a, i, away), side(t, v, b, i, away))

    points = [(e, i) for e, count in enumerate(weights) for i in range(count)]
    require(points, "the surface is empty")
    return sides, points
