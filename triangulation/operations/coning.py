"""Coning the real boundary, or a part of it, to points."""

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
    result = cone(t, unglued_faces(t))
    if t._curves is None:
        return result
    adj = result._adj

    def lifted(flow: Flow) -> Flow:
        return {
            (tet, k, s, sheet) if k < REAL else (adj[4 * tet + k - REAL], k - REAL, s, 1 - sheet): n
            for (tet, k, s, sheet), n in flow.items()
        }

    return result._with_curves(PeripheralCurves([*map(lifted, pair)] for pair in t._curves))


def unglued_faces(t: CellComplex) -> list[int]:
    """Each unglued face f of a tetrahedron i, as 4i + f."""
    return [slot for slot, neighbour in enumerate(t._adj) if neighbour < 0]


def attach_balls(t: T, faces: list[int]) -> T:
    """Attach a ball along each of some planar surfaces in the boundary, made of these faces.

    Along an annulus that is a 2-handle. The cone on a planar surface is pinched at its apex, where
    the cones on its circles meet. So those are coned in their turn.
    """
    pinched = cone(t, faces)
    return cone(pinched, [slot for slot in unglued_faces(pinched) if slot >= 4 * t.size])


def coned_class(t: CellComplex, coned: CellComplex, shifts: Shifts) -> Shifts:
    """A class of ``t`` in its `cone_boundary`. Two cones differ by the gain round their edge."""
    result = dict(shifts)
    for slot in range(4 * t.size):
        tet, face = divmod(slot, 4)
        for side in corners(face) if t._adj[slot] < 0 else ():
            if gain := value_on(t, shifts, {(tet, REAL + face, side, 0): -1}):
                result[4 * coned._adj[slot] + side] = gain
    return result
