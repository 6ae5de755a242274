"""Crushing a normal surface, after Jaco and Rubinstein.

The tetrahedra without quads are kept, in their order and with their vertex labels. Each of their
faces follows its gluing. In a tetrahedron with quads, entered by face f, it leaves by the face g
that the quad pairs with f, composing the swap (f g) and then that face's gluing. It is glued to the
first kept tetrahedron that it reaches, or left unglued if it reaches the boundary.
"""

from __future__ import annotations

from itertools import count

from kneser.surfaces import _surgery
from kneser.surfaces.coordinates import Vector
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.triangulation import Triangulation


def crush(t: Triangulation, quads: Vector) -> Triangulation:
    """The result of crushing a surface with these quads. Only their types matter."""
    return _surgery.crush(t, quads)


def crush_map(t: Triangulation, quads: Vector) -> Map[Triangulation]:
    """`crush`, with the record of where each tetrahedron went."""
    numbers = count()
    images = [
        None if any(quads[3 * i : 3 * i + 3]) else (next(numbers), PERMS[0]) for i in range(t.size)
    ]
    return Map(t, crush(t, quads), images)
