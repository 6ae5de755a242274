"""Where a surface meets the boundary, in the basis of the peripheral curves."""

from __future__ import annotations

from itertools import permutations

from kneser.common.errors import PreconditionError
from kneser.surfaces.coordinates import Discs, Slope, Vector, quad_pairing
from kneser.surfaces.orbits import Pairing, orbit_profiles
from kneser.triangulation.core.peripheral import REAL, Flow, Side
from kneser.triangulation.markings.curves import across, corners, intersection, lifts
from kneser.triangulation.triangulation import Triangulation


def peripheral_pairs(t: Triangulation) -> list[tuple[Flow, Flow]]:
    """The meridian and longitude of each boundary component that has them."""
    if t.peripheral_curves is not None:
        return list(t.peripheral_curves)
    if t.is_closed:
        return []
    raise PreconditionError(
        "slopes are written in peripheral curves, and this triangulation has none; load it from "
        "SnapPy, a .tri file, a link or a name such as 'm004(0,0)', or let with_curves() pick "
        "some (--with-curves in the command)"
    )


def is_cusp(curve: Flow) -> bool:
    """Whether a curve lies round an ideal vertex, rather than on unglued faces."""
    return next(iter(curve))[1] < REAL


def spin_forms(t: Triangulation, meridian: Flow, longitude: Flow) -> tuple[Vector, Vector]:
    """The slope (m, l) at a cusp, as two linear forms on the quads.

    Follow a curve round the cusp, keeping to one sheet of the surface. The number of sheets that
    it climbs is its intersection number with the surface's ends, and each quad that it passes
    moves it up or down by one. The signs are SnapPy's.
    """

    def climb(curve: Flow, sign: int) -> Vector:
        form = [0] * (3 * t.size)
        for (tet, v, face, _), strands in curve.items():
            form[3 * tet + quad_pairing(v, face)] += sign * strands
        return tuple(form)

    return climb(longitude, 1), climb(meridian, -1)


def cusp_slope(t: Triangulation, discs: Discs, meridian: Flow, longitude: Flow) -> Slope:
    """The class of the ends of a surface that spins into a cusp."""
    turns = discs.turns
    m, n = (
        sum(a * x for a, x in zip(form, turns, strict=True))
        for form in spin_forms(t, meridian, longitude)
    )
    return m, n


def real_slope(t: Triangulation, discs: Discs, meridian: Flow, longitude: Flow) -> Slope:
    """The class of an embedded surface's curves on a real torus, all directed alike.

    Give each side of a triangle an interval: the points at which a curve could enter by it. Then
    each curve is two orbits, one for each direction, and an orbit's profile gives its flow.
    """
    tet, k, _, sheet = next(iter(meridian))
    sides = [(u, j, s, h) for u, j, h in lifts(t, (tet, k, sheet)) for s in corners(j)]
    behind = {side: across(t, side) for side in sides}
    lengths, pairings = _directed_arcs(discs, behind)
    m = n = 0
    for profile, copies in orbit_profiles(lengths, pairings).items():
        entering = dict(zip(sides, profile, strict=True))
        flow = {side: entering[side] - entering[behind[side][0]] for side in sides}
        slope = intersection(flow, longitude), intersection(meridian, flow)
        if slope > (0, 0):
            m, n = m + copies * slope[0], n + copies * slope[1]
    return m, n


def _directed_arcs(
    discs: Discs, behind: dict[Side, tuple[Side, tuple[int, ...]]]
) -> tuple[list[int], list[Pairing]]:
    """Pair the points on each side, counted from its lesser end, with those on the next side."""
    turns = discs.turns
    number = {side: i for i, side in enumerate(behind)}

    def arcs(side: Side, corner: int) -> int:
        tet, face = side[0], side[1] - REAL
        return discs.triangles[4 * tet + corner] + turns[3 * tet + quad_pairing(corner, face)]

    lengths = [sum(arcs(side, v) for v in corners(side[1]) if v != side[2]) for side in behind]
    pairings = []
    for side, i in number.items():
        tet, k, s, sheet = side
        for corner, leaving in permutations([v for v in corners(k) if v != s]):
            following, image = behind[tet, k, leaving, sheet]
            j, width = number[following], arcs(side, corner)
            top, next_top = _is_upper_end(side, corner), _is_upper_end(following, image[corner])
            start, next_start = top * (lengths[i] - width), next_top * (lengths[j] - width)
            pairings.append((i, start, j, next_start, width, top != next_top))
    return lengths, pairings


def _is_upper_end(side: Side, corner: int) -> bool:
    return corner == max(v for v in corners(side[1]) if v != side[2])
