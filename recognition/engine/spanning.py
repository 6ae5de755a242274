"""Spanning surfaces of a knot that need no search, and the upper bounds that they give.

The *price* of a spanning surface is 1 − χ if it is non-orientable, and 2 − χ if it is orientable.
The crosscap number is at most any price.
"""

from __future__ import annotations

import random

from kneser.common import tuning
from kneser.common.run import Run
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.links.diagram import mates_of_code
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


def state_surface_price(knot: Link, run: Run) -> int:
    """The least price that a seeded random walk through the diagram's Kauffman states finds.

    A state smooths every crossing. Its circles bound discs, and a half-twisted band at each
    crossing makes them a spanning surface, which is orientable only for Seifert's state. Changing
    one smoothing splits a circle or joins two.
    """
    mate = mates_of_code(knot.pd_code())
    crossings = len(mate) // 4
    # The smoothing s joins the end e to e ^ s. Seifert's joins each entrance to an exit.
    seifert = [0] * crossings
    for step in knot._passes()[0]:
        seifert[step.crossing] = 1 if step.sign > 0 else 3
    state, rng = seifert.copy(), random.Random(run.seed)
    circles = _count_circles(mate, state)
    best = 2 + crossings - circles
    for _ in range(tuning.STATE_STEPS * crossings):
        run.tick()
        c = rng.randrange(crossings)
        splits = 4 * c + 2 in _circle(mate, state, 4 * c)
        if splits or rng.random() < tuning.STATE_DOWNHILL:
            state[c] ^= 2
            circles += 1 if splits else -1
            best = min(best, 1 + crossings - circles + (state == seifert))
    return best


def _circle(mate: list[int], state: list[int], start: int) -> set[int]:
    """The ends of arcs that lie on one circle of a state."""
    ends, end = set(), start
    while end not in ends:
        partner = end ^ state[end // 4]
        ends |= {end, partner}
        end = mate[partner]
    return ends


def _count_circles(mate: list[int], state: list[int]) -> int:
    unseen, circles = set(range(len(mate))), 0
    while unseen:
        unseen -= _circle(mate, state, next(iter(unseen)))
        circles += 1
    return circles


def parity_surface_price(t: Triangulation, meridian: int) -> int:
    """The price of the normal surface that meets just the edges that are odd in H₁ = Z.

    The exterior ``t`` has one vertex, and the meridian as an edge. The odd edges are a cocycle, so
    they are crossed by one disc or none in each tetrahedron.
    """
    odd = _odd_edges(t)
    vector = []
    for tet in t.tetrahedra:
        far = {v for v in (1, 2, 3) if odd >> tet.edges[v - 1] & 1}
        near = {0, 1, 2, 3} - far
        vector += [int({v} in (near, far)) for v in range(4)]
        vector += [int(near == {0, v}) for v in (1, 2, 3)]
    parts = NormalSurface._trusted(t, tuple(vector), "standard").components()
    surface = next(part for part, _ in parts if part.edge_weights[meridian])
    return 1 - surface.euler_characteristic + surface.is_orientable


def _odd_edges(t: Triangulation) -> int:
    """The one non-empty set of edges that meets every triangle evenly, as bits."""
    incidence = [0] * len(t.edges)
    for triangle in t.triangles:
        for edge in triangle.edges:
            incidence[edge] ^= 1 << triangle.index
    pivots: dict[int, tuple[int, int]] = {}
    for edge, triangles in enumerate(incidence):
        edges = 1 << edge
        while pivot := pivots.get(triangles.bit_length()):
            triangles, edges = triangles ^ pivot[0], edges ^ pivot[1]
        if not triangles:
            return edges
        pivots[triangles.bit_length()] = triangles, edges
    raise AssertionError("a knot exterior has a double cover")
