"""The Euler characteristic and the ends of a surface that spins into cusps.

Give each disc, along an edge of degree d, an angle of 1/d of a turn. Its *curvature* is 1, less ½
for each arc (1 on an unglued face), plus its angles, and the curvatures of a compact surface sum to
χ. Curvature can be moved across an arc, by changing the angles at both of its ends. Near a cusp,
move it until every triangle is flat and no essential simple curve turns. By the Gauss–Bonnet
formula the ends then count for nothing, and χ is the curvature of the finitely many other discs.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from math import gcd

from kneser.common.errors import PreconditionError
from kneser.surfaces.coordinates import Discs, quad_pairing
from kneser.triangulation.core.peripheral import Lift, Side
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER
from kneser.triangulation.markings.curves import across, corners, is_odd, lift_of
from kneser.triangulation.triangulation import Triangulation

#: The curvature that leaves each triangle by each side. The two views of a side are opposite.
Transfer = defaultdict[Side, Fraction]


def euler_characteristic(t: Triangulation, discs: Discs, boundary_arcs: int) -> int:
    """χ of a spun surface, which is that of the compact surface left by cutting off its ends."""
    triangles, turns = discs.triangles, discs.turns
    sides = 3 * sum(triangles) + 4 * sum(turns)
    total = sum(map(sum, discs[:3])) - Fraction(sides + boundary_arcs, 2)
    for tet in range(t.size):
        quads = turns[3 * tet : 3 * tet + 3]
        for a, b in EDGE_ENDS:
            points = triangles[4 * tet + a] + triangles[4 * tet + b]
            total += (points + sum(quads) - quads[quad_pairing(a, b)]) * _angle(t, tet, a, b)
    for vertex in discs.spun:
        total += _Cusp(t, discs, vertex, "euler_characteristic").curvature_moved_to_quads()
    assert total.denominator == 1
    return total.numerator


def count_ends(t: Triangulation, discs: Discs) -> int:
    """The number of half-open annuli in which the surface spins into the cusps."""
    return sum(_Cusp(t, discs, vertex, "boundary_curves").ends() for vertex in discs.spun)


def _angle(t: Triangulation, tet: int, a: int, b: int) -> Fraction:
    return Fraction(1, t.edges[t._edge_of[6 * tet + EDGE_NUMBER[a, b]]].degree)


class _Cusp:
    """The torus round a vertex into which a surface spins. A Klein bottle is read in its cover.

    ``way_back`` is a spanning tree: for each triangle but the first, its side towards the first.
    ``height`` is the number of sheets that the surface climbs on the way out along that tree.
    """

    def __init__(self, t: Triangulation, discs: Discs, vertex: int, purpose: str) -> None:
        if t._link_euler[vertex]:
            raise PreconditionError(
                f"{purpose} is infinite or undefined, since the surface spins into vertex "
                f"{vertex}, whose link is neither a torus nor a Klein bottle"
            )
        self.t, self.turns = t, discs.turns
        tet, v = divmod(t._vertex_of.index(vertex), 4)
        self.triangles: list[Lift] = [(tet, v, 0)]
        self.height = {self.triangles[0]: 0}
        self.way_back: dict[Lift, Side] = {}
        self.behind: dict[Side, Side] = {}
        for tet, v, sheet in self.triangles:
            for side in ((tet, v, f, sheet) for f in corners(v)):
                other = self.behind[side] = across(t, side)[0]
                if (beyond := lift_of(other)) not in self.height:
                    self.height[beyond] = self._height_beyond(side)
                    self.way_back[beyond] = other
                    self.triangles.append(beyond)

    def ends(self) -> int:
        """The ends are the components of a cyclic cover, so their number divides every climb.

        The cover of a Klein bottle by a torus doubles them.
        """
        return gcd(*map(self._climb, self.behind)) // self._sheets()

    def curvature_moved_to_quads(self) -> Fraction:
        """What the quads gain once every triangle is flat, and two crossing curves do not turn."""
        transfer = self._flattening()
        first = self._loop(next(filter(self._climb, self.behind)))
        along_first = self._along(first)
        second = next(
            loop for loop in map(self._loop, self.behind) if self._added_turning(loop, along_first)
        )
        # Moving curvature round one loop turns the other, by their intersection number.
        for loop, along in (second, along_first), (first, self._along(second)):
            turning = self._turning(loop) + self._added_turning(loop, transfer)
            amount = -turning / self._added_turning(loop, along)
            for side, unit in along.items():
                transfer[side] += amount * unit
        lost = sum((amount * self._quads(side) for side, amount in transfer.items()), Fraction())
        return -lost / self._sheets()

    def _flattening(self) -> Transfer:
        """Move every triangle's curvature along the tree to the first, where it sums to 0."""
        transfer: Transfer = defaultdict(Fraction)
        for tet, v, sheet in reversed(self.way_back):
            held = sum(_angle(self.t, tet, v, w) - transfer[tet, v, w, sheet] for w in corners(v))
            side = self.way_back[tet, v, sheet]
            transfer[side] = held - Fraction(1, 2)
            transfer[self.behind[side]] = -transfer[side]
        return transfer

    def _loop(self, side: Side) -> list[Side]:
        """The exits of the simple loop that a side closes in the tree; none for a tree's side."""
        here, there = self._path_back(side), self._path_back(self.behind[side])
        while here and there and here[-1] == there[-1]:
            del here[-1], there[-1]
        loop = [side, *there, *(self.behind[step] for step in reversed(here))]
        return loop if self.behind[side] not in loop else []

    def _path_back(self, side: Side) -> list[Side]:
        path = []
        while (step := self.way_back.get(lift_of(side))) is not None:
            path.append(step)
            side = self.behind[step]
        return path

    def _along(self, loop: list[Side]) -> Transfer:
        """The transfer of one turn all the way round a loop."""
        transfer: Transfer = defaultdict(Fraction)
        for side in loop:
            transfer[side], transfer[self.behind[side]] = Fraction(1), Fraction(-1)
        return transfer

    def _bends(self, loop: list[Side]) -> list[tuple[int, Side, Side]]:
        """In each triangle of a loop: ±1 for left or right, its entrance, and its exit."""
        bends = []
        for before, leaving in zip(loop[-1:] + loop, loop, strict=False):
            entering = self.behind[before]
            (_, v, a, sheet), b = entering, leaving[2]
            is_left = is_odd((v, a, b, 6 - v - a - b)) == bool(sheet)
            bends.append((1 if is_left else -1, entering, leaving))
        return bends

    def _turning(self, loop: list[Side]) -> Fraction:
        total = Fraction()
        for sign, (tet, v, a, _), (_, _, b, _) in self._bends(loop):
            total += sign * _angle(self.t, tet, v, 6 - v - a - b)
        return total

    def _added_turning(self, loop: list[Side], transfer: Transfer) -> Fraction:
        """Each angle loses half of what leaves by the two sides that meet at it."""
        losses = (s * (transfer.get(a, 0) + transfer.get(b, 0)) for s, a, b in self._bends(loop))
        return Fraction(-sum(losses), 2)

    def _quads(self, side: Side) -> int:
        """The quads' arcs that are parallel to a side, in its tetrahedron."""
        tet, v, f, _ = side
        return self.turns[3 * tet + quad_pairing(v, f)]

    def _height_beyond(self, side: Side) -> int:
        return self.height[lift_of(side)] + self._quads(side) - self._quads(self.behind[side])

    def _climb(self, side: Side) -> int:
        """The number of sheets that the surface climbs round the loop that a side closes."""
        return self._height_beyond(side) - self.height[lift_of(self.behind[side])]

    def _sheets(self) -> int:
        """2 for a Klein bottle, and 1 for a torus."""
        return 1 + ((*self.triangles[0][:2], 1) in self.height)
