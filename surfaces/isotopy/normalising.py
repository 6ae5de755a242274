"""Making a surface normal, when it is normal in every face but not in every tetrahedron.

Such a surface is given by quad coordinates that need not be admissible. Two types of quad in one
tetrahedron stand for the disjoint curves with the same arcs, such as an octagon, and each curve
bounds a disc. There are infinitely many triangles at each corner, so the surface may spin.

To be rid of such a curve, slide one face across the tetrahedron, until its arcs are parallel to
those of the other three. Some arc then has both ends on one side. Push the surface off those two
points, and so on while there are such arcs. That is an isotopy, but for compressions on the way.

The points on an edge have the odd numbers, and the gaps between them the even ones.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from kneser.common import tuning
from kneser.common.run import Run
from kneser.surfaces.coordinates import Vector, quad_pairing
from kneser.triangulation.core.perm import IDENTITY, PERMS
from kneser.triangulation.triangulation import Triangulation

#: A tetrahedron, one of its faces, and the vertex of that face that the side lacks.
Side = tuple[int, int, int]
#: The end of an arc: a side, and the number of a point on its edge.
End = tuple[Side, int]


def normalised(
    t: Triangulation, quads: Sequence[int], first: tuple[int, int], run: Run
) -> Vector | None:
    """The quads of the normal surface, in a triangulation with no unglued face.

    ``first`` is a tetrahedron and a face. That face is slid first, so its arcs need not be those of
    the surface. None means that it gave up: a spun surface can be pushed on for ever.
    """
    left, (tet, face) = tuning.MOST_PUSHES, first
    while crowded := [i for i in range(t.size) if quads[3 * i : 3 * i + 3].count(0) < 2]:
        run.tick()
        arcs, tet = _Arcs(t, quads), tet if tet in crowded else crowded[0]
        arcs.slide(tet, face, sum(quads[3 * tet : 3 * tet + 3]))
        if (left := arcs.tighten(left)) < 0:
            return None
        quads = arcs.quads()
    return tuple(quads)


class _Arcs:
    """The arcs in every face. They are normal round the face's centre, except where ``_joined``."""

    def __init__(self, t: Triangulation, quads: Sequence[int]) -> None:
        self._t = t
        self._edge: dict[Side, int] = {}
        #: The vertex towards which the numbers of the points fall.
        self._tail: dict[Side, int] = {}
        #: The gap between the arcs round the two ends of a side.
        self._centre: dict[Side, int] = {}
        self._sides: list[list[Side]] = []
        for edge in t.edges:
            gap, sides = 0, list[Side]()
            for tet, (a, _, c, d) in edge.embeddings:
                before, after = (tet, d, c), (tet, c, d)
                self._centre[before] = gap
                gap += 2 * (
                    quads[3 * tet + quad_pairing(a, c)] - quads[3 * tet + quad_pairing(a, d)]
                )
                self._centre[after] = gap
                self._edge[before] = self._edge[after] = edge.index
                self._tail[before] = self._tail[after] = a
                sides += before, after
            self._sides.append(sides)
        self._joined: dict[End, End] = {}
        self._gone: defaultdict[int, set[int]] = defaultdict(set)

    def slide(self, tet: int, face: int, reach: int) -> None:
        """Make a face's arcs parallel to the other three's. Only those within reach can change."""
        beyond, p = self._t._adj[4 * tet + face], PERMS[self._t._perm[4 * tet + face]]
        parallel: dict[End, End] = {}
        for lacked in {0, 1, 2, 3} - {face}:
            centre = self._centre[tet, face, lacked]
            for start in range(centre - 2 * reach - 1, centre + 2 * reach + 2, 2):
                (_, here, there), point = (tet, face, lacked), start
                while there != face:  # go on into the other face at this edge
                    (_, here, there), point = self._partner(((tet, there, here), point))
                for u, q in (tet, IDENTITY), (beyond, p):
                    ends = ((u, q[face], q[lacked]), start), ((u, q[face], q[here]), point)
                    parallel[ends[0]], parallel[ends[1]] = ends[1], ends[0]
        self._joined.update(parallel)

    def tighten(self, left: int) -> int:
        """Push the surface off the arcs that return to their side, until there are none.

        Return how many of the ``left`` pushes remain, or −1 if they did not suffice.
        """
        pairs: list[tuple[int, int, int]] = []
        while pairs := pairs or self._returning_arcs():
            edge, low, high = pairs.pop()
            if self._gone[edge] & {low, high} or self._next(edge, low, 2) != high:
                continue
            if (left := left - 1) < 0:
                return -1
            self._gone[edge] |= {low, high}
            for own in self._sides[edge]:
                one, other = self._partner((own, low)), self._partner((own, high))
                self._joined[one], self._joined[other] = other, one
        return left

    def quads(self) -> list[int]:
        """The quads that have the arcs as they are now, with a 0 in each tetrahedron."""
        quads = []
        for tet in range(self._t.size):
            # Along the edge from 0 to b, the centres of faces c and d differ by Q(0, c) − Q(0, d).
            own = [self._depth((tet, c, 3)) - self._depth((tet, 3, c)) for c in (1, 2)] + [0]
            quads += [count - min(own) for count in own]
        return quads

    def _returning_arcs(self) -> list[tuple[int, int, int]]:
        return [
            (edge, low, high)
            for (side, low), (other, high) in self._joined.items()
            if side == other and low < high and low not in self._gone[edge := self._edge[side]]
        ]

    def _partner(self, end: End) -> End:
        """The other end of an arc."""
        if end in self._joined:
            return self._joined[end]
        (tet, face, lacked), distance = end[0], end[1] - self._centre[end[0]]
        tail = self._tail[end[0]]
        corner = tail if distance < 0 else 6 - face - lacked - tail
        side = tet, face, 6 - face - lacked - corner
        return side, self._centre[side] + (-1 if self._tail[side] == corner else 1) * abs(distance)

    def _next(self, edge: int, point: int, step: int) -> int:
        """The nearest point of an edge, in the direction of the step, that has not been removed."""
        point += step
        while point in self._gone[edge]:
            point += step
        return point

    def _depth(self, side: Side) -> int:
        """The number of arcs round vertex 0 that end on a side, less a constant of its edge."""
        edge, tail, point = self._edge[side], self._tail[side], self._centre[side] + 1

        def is_round_tail(point: int) -> bool:
            return self._partner((side, point))[0][2] != tail

        point = self._next(edge, point, -2)
        while not is_round_tail(point):
            point = self._next(edge, point, -2)
        while is_round_tail(following := self._next(edge, point, 2)):
            point = following
        count = point // 2 - sum(gone < point for gone in self._gone[edge])
        return count if tail == 0 else -count
