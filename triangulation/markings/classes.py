"""Classes in H¹ with integer coefficients, as cocycles on the dual graph or on the edges.

A class travels as `Shifts`: what a path gains on leaving tetrahedron t by face f, under the key
4t + f. The two sides of a face have opposite shifts, those round an internal edge sum to 0, and
zeros are left out. The dual graph keeps away from the vertices, so this serves ideal
triangulations too, where a cocycle on the edges would have to vanish on every cusp.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.memo import remembered
from kneser.triangulation.core.peripheral import REAL, Flow
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.core.preconditions import require

Shifts = dict[int, int]


def combined(coefficients: Iterable[int], basis: Iterable[Shifts]) -> Shifts:
    """The sum of these multiples of classes."""
    total: Counter[int] = Counter()
    for factor, shifts in zip(coefficients, basis, strict=True):
        total.update({slot: factor * shift for slot, shift in shifts.items()})
    return {slot: shift for slot, shift in total.items() if shift}


def value_on(t: CellComplex, shifts: Shifts, curve: Flow) -> int:
    """The value of a class on a peripheral curve, or on any strands that leave triangles."""
    adj, perm, total = t._adj, t._perm, 0
    for (tet, k, side, _), strands in curve.items():
        if strands < 0 and k < REAL:
            total -= strands * shifts.get(4 * tet + side, 0)
        elif strands < 0:  # they go round a boundary edge, to the next unglued face
            slot, behind = 4 * tet + side, k - REAL
            while adj[slot] >= 0:
                total -= strands * shifts.get(slot, 0)
                p = PERMS[perm[slot]]
                slot, behind = 4 * adj[slot] + p[behind], p[slot % 4]
    return total


def edge_cocycle(t: CellComplex, shifts: Shifts) -> tuple[int, ...]:
    """The same class as a cocycle on the edges of a compact triangulation.

    Each vertex is placed in the tetrahedron of its first corner. Its link is simply connected, so
    the gain from there to any other of its corners is well defined.
    """
    require(t, "a cocycle on the edges", compact=True)
    steps, ends = _corner_forest(t)
    gain = [0] * (4 * t.size)
    for corner, slot, other in steps:
        gain[other] = gain[corner] + shifts.get(slot, 0)
    return tuple([gain[tail] - gain[head] for tail, head in ends])


@remembered
def _corner_forest(t: CellComplex) -> tuple[list[tuple[int, int, int]], list[tuple[int, int]]]:
    """Steps (corner, slot, next corner) that span each vertex link, and each edge's two corners."""
    adj, perm = t._adj, t._perm
    steps, seen = [], bytearray(4 * t.size)
    for root in range(4 * t.size):
        queue = [] if seen[root] else [root]
        seen[root] = True
        for corner in queue:
            for slot in corner ^ 1, corner ^ 2, corner ^ 3:
                other = 4 * adj[slot] + PERMS[perm[slot]][corner % 4]
                if other >= 0 and not seen[other]:
                    seen[other] = True
                    steps.append((corner, slot, other))
                    queue.append(other)
    places = (t._edge_slots[start] for start in t._edge_start[:-1])
    ends = ((4 * (place // 6), PERMS[t._edge_perm[place]]) for place in places)
    return steps, [(first + p[0], first + p[1]) for first, p in ends]


def shifts_of_edges(t: CellComplex, cocycle: Sequence[int]) -> Shifts:
    """The class of a cocycle on the edges. Each tetrahedron is placed at its vertex 0."""

    def height(corner: int) -> int:
        tet, v = divmod(corner, 4)
        place = 6 * tet + v - 1  # the edge 0v
        forwards = PERMS[t._edge_perm[place]][0] == 0
        return v and cocycle[t._edge_of[place]] * (1 if forwards else -1)

    shifts = {}
    for tet, face, other, p in t.gluings():
        if shift := height(4 * tet + (face ^ 1)) - height(4 * other + p[face ^ 1]):
            shifts[4 * tet + face], shifts[4 * other + p[face]] = shift, -shift
    return shifts
