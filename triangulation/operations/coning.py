"""Coning the real boundary to points."""

from __future__ import annotations

from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import REAL, Flow, PeripheralCurves
from kneser.triangulation.markings.classes import Shifts, value_on
from kneser.triangulation.markings.curves import corners
from kneser.triangulation.operations._rewriting import cone


def cone_boundary(t: T) -> T:
    """Attach the cone on each real boundary component.

    Numbering: the old tetrahedra stay as they are. One is appended for each unglued face, in order
    of (tetrahedron, face), and is glued to that face f by the identity, so its vertex f is the
    apex. Two cones whose bases meet along an edge are glued along the faces over that edge.
    """
    if not t.has_boundary:
        return t
    result = cone(t)
    if t._curves is None:
        return result
    adj = result._adj

    def lifted(flow: Flow) -> Flow:
        return {
            (tet, k, s, sheet) if k < REAL else (adj[4 * tet + k - REAL], k - REAL, s, 1 - sheet): n
            for (tet, k, s, sheet), n in flow.items()
        }

    return result._with_curves(PeripheralCurves([*map(lifted, pair)] for pair in t._curves))


def coned_class(t: CellComplex, coned: CellComplex, shifts: Shifts) -> Shifts:
    """A class of ``t`` in its `cone_boundary`. Two cones differ by the gain round their edge."""
    result = dict(shifts)
    for slot in range(4 * t.size):
        tet, face = divmod(slot, 4)
        for side in corners(face) if t._adj[slot] < 0 else ():
            if gain := value_on(t, shifts, {(tet, REAL + face, side, 0): -1}):
                result[4 * coned._adj[slot] + side] = gain
    return result
