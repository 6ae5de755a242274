"""The Euler characteristic and the ends of a surface that spins into cusps.

Give each disc, along an edge of degree d, an angle of 1/d of a turn. Its *curvature* is 1, less ½
for each arc (1 on an unglued face), plus its angles, and the curvatures of a compact surface sum to
χ. Curvature can be moved across an arc, by changing the angles at both of its ends. Near a cusp,
move it until every triangle is flat and no essential simple curve turns. By the Gauss–Bonnet
formula the ends then count for nothing, and χ is the curvature of the finitely many other discs.

That is linear in the discs, so its coefficients are found once for each triangulation.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from kneser.common.errors import PreconditionError
from kneser.surfaces.coordinates import Discs, Vector, quad_pairing
from kneser.surfaces.slopes import is_cusp, spin_forms
from kneser.triangulation.core.memo import remembered
from kneser.triangulation.core.peripheral import Flow, Side
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER
from kneser.triangulation.markings._flows import torus_bases
from kneser.triangulation.markings.curves import across, corners, is_odd, lift_of, lifts
from kneser.triangulation.triangulation import Triangulation

#: The curvature that leaves each triangle by each side. The two views of a side are opposite.
Transfer = defaultdict[Side, Fraction]


class _Form(NamedTuple):
    """A linear form with rational coefficients, over a common denominator."""

    numerators: Vector
    denominator: int

    @classmethod
    def of(cls, coefficients: list[Fraction]) -> _Form:
        common = lcm(*(a.denominator for a in coefficients))
        return cls(tuple(int(a * common) for a in coefficients), common)

    def __call__(self, x: Iterable[int]) -> Fraction:
        return Fraction(sum(map(mul, self.numerators, x)), self.denominator)


class _Cusp(NamedTuple):
    """Forms on the quads, for a torus or Klein bottle. The latter is read in its cover.

    ``gain`` is the curvature that is moved to the quads. ``climbs`` are the numbers of sheets that
    a surface climbs round the two curves of a basis.
    """

    gain: _Form
    climbs: tuple[Vector, Vector]
    is_klein_bottle: bool


def euler_characteristic(t: Triangulation, discs: Discs, boundary_arcs: int) -> int:
    """χ of a spun surface, which is that of the compact surface left by cutting off its ends."""
    turns = discs.turns
    total = sum(map(sum, discs[:3])) + _angles_less_arcs(t)((*discs.triangles, *turns))
    total += sum(cusp.gain(turns) for cusp in _cusps_met(t, discs, "euler_characteristic"))
    total -= Fraction(boundary_arcs, 2)
    assert total.denominator == 1
    return total.numerator


def count_ends(t: Triangulation, discs: Discs) -> int:
    """The number of half-open annuli in which the surface spins into the cusps.

    At one cusp they are the components of a cyclic cover, so their number divides every climb. The
    cover of a Klein bottle by a torus doubles them.
    """
    turns = discs.turns
    return sum(
        gcd(*(sum(map(mul, climb, turns)) for climb in cusp.climbs)) // (1 + cusp.is_klein_bottle)
        for cusp in _cusps_met(t, discs, "boundary_curves")
    )


def _cusps_met(t: Triangulation, discs: Discs, purpose: str) -> list[_Cusp]:
    for vertex in discs.spun:
        if t._link_euler[vertex]:
            raise PreconditionError(
                f"{purpose} is infinite or undefined, since the surface spins into vertex "
                f"{vertex}, whose link is neither a torus nor a Klein bottle"
            )
    return [_cusps(t)[vertex] for vertex in discs.spun]


@remembered
def _angles_less_arcs(t: Triangulation) -> _Form:
    """The angles of each triangle and then of each quad, less ½ for each of its arcs."""
    triangles, quads = [Fraction(-3, 2)] * (4 * t.size), [Fraction(-2)] * (3 * t.size)
    for tet in range(t.size):
        for a, b in EDGE_ENDS:
            angle = _angle(t, tet, a, b)
            triangles[4 * tet + a] += angle
            triangles[4 * tet + b] += angle
            for kind in {0, 1, 2} - {quad_pairing(a, b)}:
                quads[3 * tet + kind] += angle
    return _Form.of(triangles + quads)


@remembered
def _cusps(t: Triangulation) -> dict[int, _Cusp]:
    """The cusp at each vertex whose link is a torus or a Klein bottle."""
    cusps = {}
    for x, y, is_klein_bottle in torus_bases(t, ()):
        if is_cusp(x):
            gain = [Fraction()] * (3 * t.size)
            for (tet, v, f, _), amount in _straightening(t, x, y).items():
                gain[3 * tet + quad_pairing(v, f)] -= amount / (1 + is_klein_bottle)
            tet, v, _, _ = next(iter(x))
            cusp = _Cusp(_Form.of(gain), spin_forms(t, x, y), is_klein_bottle)
            cusps[t._vertex_of[4 * tet + v]] = cusp
    return cusps


def _straightening(t: Triangulation, x: Flow, y: Flow) -> Transfer:
    """A transfer after which the triangles are flat, and two crossing simple curves do not turn."""
    transfer = _flattening(t, next(iter(x)))
    # Moving curvature round one curve turns the other, by their intersection number.
    for curve, other in (x, y), (y, x):
        turning = _turning(t, curve) + _added_turning(curve, transfer)
        amount = -turning / _added_turning(curve, other)
        for side, strands in other.items():
            transfer[side] += amount * strands
    return transfer


def _flattening(t: Triangulation, root: Side) -> Transfer:
    """Move every triangle's curvature along a tree to the root's, where it sums to 0."""
    transfer: Transfer = defaultdict(Fraction)
    for (tet, v, sheet), back in reversed(lifts(t, lift_of(root)).items()):
        if back is not None:
            held = sum(_angle(t, tet, v, w) - transfer[tet, v, w, sheet] for w in corners(v))
            transfer[back] = held - Fraction(1, 2)
            transfer[across(t, back)[0]] = -transfer[back]
    return transfer


def _bends(curve: Flow) -> list[tuple[int, Side, Side]]:
    """In each triangle of a simple curve: ±1 for left or right, its entrance, and its exit."""
    exits = {lift_of(side): side for side, strands in curve.items() if strands < 0}
    bends = []
    for entrance in (side for side, strands in curve.items() if strands > 0):
        leaving = exits[lift_of(entrance)]
        (_, v, a, sheet), b = entrance, leaving[2]
        is_left = is_odd((v, a, b, 6 - v - a - b)) == bool(sheet)
        bends.append((1 if is_left else -1, entrance, leaving))
    return bends


def _turning(t: Triangulation, curve: Flow) -> Fraction:
    """The total angle through which a simple curve turns left, in turns."""
    total = Fraction()
    for sign, (tet, v, a, _), (_, _, b, _) in _bends(curve):
        total += sign * _angle(t, tet, v, 6 - v - a - b)
    return total


def _added_turning(curve: Flow, transfer: Mapping[Side, Fraction | int]) -> Fraction:
    """The turning that a transfer adds to a curve.

    Each angle loses half of what leaves by the two sides that meet at it.
    """
    losses = (sign * (transfer.get(a, 0) + transfer.get(b, 0)) for sign, a, b in _bends(curve))
    return Fraction(-sum(losses), 2)


def _angle(t: Triangulation, tet: int, a: int, b: int) -> Fraction:
    return Fraction(1, t.edges[t._edge_of[6 * tet + EDGE_NUMBER[a, b]]].degree)
