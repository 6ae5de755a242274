"""The classes of a marked piece's slopes in rational homology."""

import heapq
from collections import defaultdict
from fractions import Fraction
from math import lcm

from ...core.algebra import Row, combination, primitive, tally
from ..cocycles import Shifts, Slope, require_closed_class
from ..markings import Marked


class Periods:
    """The values that a basis of H¹(piece; Q) takes on the marked tori."""

    def __init__(self, piece: Marked) -> None:
        self._values = [piece.peripheral_values(shifts) for shifts in _basis(piece)]

    def of(self, label: int, slope: Slope) -> list[int]:
        return [
            slope[0] * values[label][0] + slope[1] * values[label][1] for values in self._values
        ]


def _basis(piece: Marked) -> list[Shifts]:
    """Cocycles that vanish on the spanning tree: one for each face that elimination leaves free."""
    back = {4 * t + f: 4 * u + p[f] for t, f, u, p in piece.glued if (t, f) not in piece.tree}
    letters = {j: (min(j, k), 1 if j < k else -1) for j, k in back.items()}
    walks = ([4 * t + c for t, _, _, c, _ in wedges] for wedges in piece.internal_edges)
    pivots = _eliminate([tally(letters[j] for j in walk if j in letters) for walk in walks])
    basis = []
    for free in (j for j, k in back.items() if j < k and j not in pivots):
        value = {free: Fraction(1)}
        for j, row in reversed(pivots.items()):
            if rest := sum(entry * value[k] for k, entry in row.items() if k in value):
                value[j] = Fraction(-rest, row[j])
        scale = lcm(*(x.denominator for x in value.values()))
        shifts = {j: int(scale * x) for j, x in value.items()}
        shifts |= {back[j]: -shift for j, shift in shifts.items()}
        require_closed_class(piece, shifts)
        basis.append(shifts)
    return basis


def _eliminate(rows: list[Row]) -> dict[int, Row]:
    """Equivalent rows by their pivots, each of which is in no later row. Short rows go first."""
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)
    queue, pivots = sorted((len(row), i) for i, row in enumerate(rows)), {}
    while queue:
        length, i = heapq.heappop(queue)
        if not length or len(row := rows[i]) != length:
            continue
        j = min(row, key=lambda k: len(holders[k]))
        pivots[j], rows[i] = row, {}
        for other in holders.pop(j):
            if j in rows[other]:
                rows[other] = primitive(combination((row[j], rows[other]), (-rows[other][j], row)))
                heapq.heappush(queue, (len(rows[other]), other))
                for k in rows[other]:
                    holders[k].add(other)
    return pivots
