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
from kneser.triangulation.core.perm import EDGE_NUMBER, IDENTITY, PERMS
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.triangulation import Triangulation


def crush(t: Triangulation, quads: Vector) -> Triangulation:
    """The result of crushing a surface with these quads. Only their types matter."""
    return _surgery.crush(t, quads)


def crush_map(t: Triangulation, quads: Vector, weights: Vector) -> Map[Triangulation]:
    """`crush`, with the record of where each part went.

    The surface shrinks to points. So an edge that it crosses falls into pieces, and has no image.
    A kept tetrahedron's corner that a triangle cuts off becomes such a point, and not the old
    vertex, which therefore has an image only where a kept corner has no triangle.
    """
    numbers = count()
    images = [None if _quad(quads, i) else (next(numbers), IDENTITY) for i in range(t.size)]
    target = crush(t, quads)
    followed = Map(t, target, images)
    edges = [None if w else image for w, image in zip(weights, followed._edges, strict=True)]
    corners: list[set[int]] = [set() for _ in t.vertices]
    for i, image in enumerate(images):
        crossings = [weights[edge] for edge in t.tetrahedra[i].edges]
        for v in range(4):
            a, b = v ^ 1, v ^ 2
            opposite = crossings[EDGE_NUMBER[a, b]]
            if image and crossings[EDGE_NUMBER[v, a]] + crossings[EDGE_NUMBER[v, b]] == opposite:
                corners[t._vertex_of[4 * i + v]].add(target._vertex_of[4 * image[0] + v])
    vertices = [found.pop() if len(found) == 1 else None for found in corners]
    return Map(t, target, images, edges, vertices, curves=())


def crushed_class(t: Triangulation, quads: Vector, shifts: Shifts) -> Shifts:
    """A class of ``t`` in ``crush(t, quads)``: the sum of the shifts on the way to each gluing."""
    kept = [i for i in range(t.size) if not _quad(quads, i)]
    adj, perm, result = t._adj, t._perm, {}
    for new, slot in enumerate(4 * i + f for i in kept for f in range(4)):
        total = 0
        while adj[slot] >= 0:
            total += shifts.get(slot, 0)
            if not (pairing := _quad(quads, adj[slot])):
                result[new] = total
                break
            slot = 4 * adj[slot] + (PERMS[perm[slot]][slot % 4] ^ pairing)
    return {slot: shift for slot, shift in result.items() if shift}


def _quad(quads: Vector, tet: int) -> int:
    """The q for which a tetrahedron's quads pair each vertex v with v xor q, or 0 if none."""
    return next((k + 1 for k in range(3) if quads[3 * tet + k]), 0)
