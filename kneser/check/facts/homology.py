"""First homology, with integer coefficients."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from math import gcd, lcm
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..core.algebra import Row, combination, tally
from ..core.triangulation import Triangulation
from ..core.values import Vector


class Homology(NamedTuple):
    """H₁: the sum of ``rank`` copies of Z and a cyclic group of each order in ``torsion``."""

    rank: int
    torsion: Vector


_FOUND: WeakKeyDictionary[Triangulation, Homology] = WeakKeyDictionary()


def homology(piece: Triangulation) -> Homology:
    """From the dual 2-complex: a generator for each gluing off the tree, a relator an edge."""
    if piece not in _FOUND:
        letters = {}
        for t, f, u, p in piece.glued:
            if (t, f) not in piece.tree and (t, f) < (u, p[f]):
                letters[t, f], letters[u, p[f]] = (4 * t + f, 1), (4 * t + f, -1)
        orders = diagonal(
            tally(letters[t, c] for t, _, _, c, _ in wedges if (t, c) in letters)
            for wedges in piece.internal_edges
        )
        _FOUND[piece] = Homology(len(letters) // 2 - len(orders), tuple(n for n in orders if n > 1))
    return _FOUND[piece]


def invariant_factors(orders: Iterable[int]) -> Vector:
    """Those of a sum of finite cyclic groups, largest first: Z/a + Z/b is Z/lcm + Z/gcd."""
    factors: list[int] = []
    for order in orders:
        for i, factor in enumerate(factors):
            factors[i], order = lcm(factor, order), gcd(factor, order)
        if order > 1:
            factors.append(order)
    return tuple(factors)


def diagonal(matrix: Iterable[Row]) -> list[int]:
    """The non-zero entries, made positive, of a diagonal form reached by unimodular operations.

    Each round takes a least entry, and reduces its column and then its row by it. Either it is
    left alone in both, or a smaller entry appears. Short rows go first, to keep the matrix sparse.
    """
    rows: dict[int, Row] = {}
    holders: defaultdict[int, set[int]] = defaultdict(set)
    queue: list[tuple[int, int, int]] = []

    def priority(i: int) -> tuple[int, int, int]:
        return min(map(abs, rows[i].values())), len(rows[i]), i

    def put(i: int, row: Row) -> None:
        for j in rows.pop(i, ()):
            holders[j].remove(i)
        if row:
            rows[i] = row
            for j in row:
                holders[j].add(i)
            heapq.heappush(queue, priority(i))

    for i, row in enumerate(matrix):
        put(i, row)
    entries = []
    while queue:
        least, length, i = heapq.heappop(queue)
        if i not in rows or priority(i) != (least, length, i):
            continue  # the row has changed since
        row = rows[i]
        j = min(row, key=lambda k: (abs(row[k]), len(holders[k])))
        for other in holders[j] - {i}:
            put(other, combination((1, rows[other]), (-(rows[other][j] // row[j]), row)))
        if len(holders[j]) == 1:
            rest = {k: entry % least for k, entry in row.items() if entry % least}
            row = {j: row[j], **rest} if rest else {}
            if not rest:
                entries.append(least)
        put(i, row)
    return entries
