"""Thurston's gluing equations for an oriented ideal triangulation whose vertices are all tori.

The columns are those of the angle equations. Column 3t stands for Log z, where z is the shape of
tetrahedron t at its edges 01 and 23; the next two stand for Log 1/(1 - z) and Log (1 - 1/z). The
imaginary parts of these are the angles. Each equation says that a sum of them is a multiple of 2πi.
"""

from __future__ import annotations

from typing import NamedTuple

from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER
from kneser.triangulation.markings.curves import corners, intersection, is_odd, some_curves
from kneser.triangulation.triangulation import Triangulation

Row = tuple[int, ...]


class Equation(NamedTuple):
    """The sum of the logarithms, with the coefficients in ``row``, is 2πi times ``turns``."""

    row: Row
    turns: int


def edge_equations(t: Triangulation) -> list[Equation]:
    """One equation for each edge, less one for each cusp, which the others imply.

    Adding up the edges at a cusp, each as often as it ends there, gives whole triangles of the link
    and so an identity. An edge can be left out for each pivot of the matrix of these identities.
    """
    from flint import fmpz_mat

    vertex_of, edge_of = t._vertex_of, t._edge_of
    rows = [[0] * (3 * t.size) for _ in t.edges]
    slot_of = {}
    for slot, edge in enumerate(edge_of):
        rows[edge][_column(*divmod(slot, 6))] += 1
        slot_of[edge] = slot
    ends = fmpz_mat(len(t.vertices), len(rows))
    for edge, slot in slot_of.items():
        for v in EDGE_ENDS[slot % 6]:
            ends[vertex_of[slot // 6 * 4 + v], edge] += 1
    echelon = ends.rref()[0].tolist()
    implied = {next(edge for edge, entry in enumerate(row) if entry) for row in echelon}
    return [Equation(tuple(row), 1) for edge, row in enumerate(rows) if edge not in implied]


def cusp_equations(t: Triangulation) -> list[Equation]:
    """For each cusp, that one essential curve has no holonomy, which makes the cusp complete."""
    return [Equation(_holonomy(t, first), 0) for first, _ in some_curves(t) or ()]


def slope_row(t: Triangulation, slope: Flow) -> Row:
    """The logarithm of the holonomy of a slope, in a triangulation with one cusp.

    A flow may hide loops round vertices of the link, and each would add 2πi. So the slope is first
    written in two simple closed curves, which hide none.
    """
    first, second = next(iter(some_curves(t) or ()))
    slope = {(tet, v, side, 0): strands for (tet, v, side, _), strands in slope.items()}
    p, q = intersection(slope, second), intersection(first, slope)
    return tuple(
        p * x + q * y for x, y in zip(_holonomy(t, first), _holonomy(t, second), strict=True)
    )


def _holonomy(t: Triangulation, curve: Flow) -> Row:
    """The corners that a simple closed curve cuts off on one side, less those on the other."""
    row = [0] * (3 * t.size)
    for (tet, v, entrance, sheet), strands in curve.items():
        if strands > 0:
            first, second = (side for side in corners(v) if side != entrance)
            leaves_by_first = curve.get((tet, v, first, sheet), 0) < 0
            way_out, corner = (first, second) if leaves_by_first else (second, first)
            sign = -1 if is_odd((v, entrance, way_out, corner)) else 1
            row[_column(tet, EDGE_NUMBER[v, corner])] += sign
    return tuple(row)


def _column(tet: int, edge: int) -> int:
    return 3 * tet + min(edge, 5 - edge)
