"""The invariants of Turaev and Viro: sums over colourings of a triangulation's edges."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag, integer
from kneser.common.errors import LimitExceeded
from kneser.common.run import Options, Run
from kneser.recognition.quantum.contraction import Contraction
from kneser.recognition.quantum.cyclotomic import Cyclotomic
from kneser.recognition.quantum.weights import FACE_EDGES, Number, Shape, Weights
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation

#: A tetrahedron has some r⁶/100 colourings, so nothing ends beyond this level.
MAX_LEVEL = 64

_weights = functools.lru_cache(maxsize=8)(Weights)


def turaev_viro(
    t: object, r: int, *, parity: bool = True, **options: Unpack[Options]
) -> Cyclotomic:
    """The Turaev–Viro invariant at level ``r`` ≥ 3, exactly, as Regina gives it.

    ζ has order 2r. If r is odd, ``parity=False`` takes order r instead, which is another
    invariant. The manifold need not be orientable or connected. Boundary, real or ideal, is coned
    to points, which get no weight.

    >>> print(turaev_viro("fvPQcdecedekrsnrs", 4))
    1/4
    """
    t, r = load(t), integer(r, "r", least=3)
    order = 2 * r if flag(parity, "parity") or r % 2 == 0 else r
    if r > MAX_LEVEL:
        raise LimitExceeded(f"r must be at most {MAX_LEVEL}, but is {r}")
    require(t, "a Turaev–Viro invariant")
    with Run(**options) as run:
        return state_sum(t, r, order, run)


def state_sum(t: Triangulation, r: int, order: int, run: Run) -> Cyclotomic:
    """`turaev_viro` at a root of unity of this order, within a larger search."""
    weights = _weights(r, order)
    value = weights.one
    for component in [t] if t.is_connected and t.size else t.components():
        value = value * _invariant(component, weights, run) % weights.modulus
    coefficients = (value[i] for i in range(weights.modulus.degree()))
    return Cyclotomic(order, tuple(Fraction(int(c.p), int(c.q)) for c in coefficients))


def _invariant(t: Triangulation, weights: Weights, run: Run) -> Number:
    """The state sum of a connected triangulation, with the weights of the interior vertices."""
    punctures = t._boundary_euler.count(2)
    t = simplify(t._with_curves(None).cone_boundary(), run)
    bits = (weights.r - 2).bit_length()
    shapes = [_shape(t, tet) for tet in range(t.size)]
    edges = [t._edge_of[6 * tet : 6 * tet + 6] for tet in range(t.size)]
    contraction = Contraction(edges, bits, weights.modulus, run)
    total = 0 * weights.one
    for allowed in _parity_classes(t, weights.r, run):
        tables = [
            weights.table(shape, tuple(allowed[edge] for edge in own), run)
            for shape, own in zip(shapes, edges, strict=True)
        ]
        total += contraction.sum(tables)
    vertices = t._link_euler.count(2) - punctures
    factor = weights.vertex if vertices >= 0 else weights.inverse(weights.vertex)
    return total * factor ** abs(vertices) % weights.modulus


def _parity_classes(t: Triangulation, r: int, run: Run) -> Iterator[list[range]]:
    """Split the admissible colourings into classes, each given as the colours of every edge.

    The colours of a triangle have an even sum, so their parities are a cocycle modulo 2. Fixing it
    halves the colours of each edge. Where there are many cocycles, one class holds everything.
    """
    count = t._count(1)
    rows: dict[int, int] = {}  # the triangles' equations as masks of edges, by their highest edge
    for slot in t._triangle_slots[::2]:
        run.tick()
        a, b, c = (1 << t._edge_of[6 * (slot // 4) + e] for e in FACE_EDGES[slot % 4])
        row = a ^ b ^ c
        while row:
            highest = row.bit_length() - 1
            row ^= rows.setdefault(highest, row)
    free = [edge for edge in range(count) if edge not in rows]
    if len(free) > tuning.MAX_PARITY_RANK:
        yield [range(r - 1)] * count
        return
    for choice in itertools.product((False, True), repeat=len(free)):
        odd = sum(1 << edge for edge in itertools.compress(free, choice))
        for edge in sorted(rows):
            odd |= (rows[edge] & odd).bit_count() % 2 << edge
        yield [range(odd >> edge & 1, r - 1, 2) for edge in range(count)]


def _shape(t: Triangulation, tet: int) -> Shape:
    """Which edges of a tetrahedron are one, and which edges and triangles first appear in it."""
    edges, triangles = t._edge_of[6 * tet : 6 * tet + 6], t._triangle_of[4 * tet : 4 * tet + 4]
    edge_slots, start, triangle_slots = t._edge_slots, t._edge_start, t._triangle_slots
    return Shape(
        tuple(map(edges.index, edges)),
        tuple(e for e in range(6) if edge_slots[start[edges[e]]] == 6 * tet + e),
        tuple(f for f in range(4) if triangle_slots[2 * triangles[f]] == 4 * tet + f),
    )
