"""Exact linear algebra on sparse integer rows."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import gcd

#: Maps a column to its entry, and holds no zeros.
Row = dict[int, int]


def combination(*terms: tuple[int, Row]) -> Row:
    """The sum of the given multiples of rows."""
    total: Row = {}
    for factor, row in terms:
        for j, entry in row.items():
            total[j] = total.get(j, 0) + factor * entry
    return {j: entry for j, entry in total.items() if entry}


def tally(entries: Iterable[tuple[int, int]]) -> Row:
    """The row that adds up these pairs of a column and an entry."""
    return combination(*((entry, {j: 1}) for j, entry in entries))


def dot(row: Row, x: Sequence[int] | Mapping[int, int]) -> int:
    return sum(entry * x[j] for j, entry in row.items())


def primitive(row: Row) -> Row:
    """The row divided by the greatest common divisor of its entries."""
    common = gcd(*row.values())
    return {j: entry // common for j, entry in row.items()} if common > 1 else row


def rank(rows: Iterable[Row]) -> int:
    """The rank over the rationals, by elimination without fractions."""
    echelon: dict[int, Row] = {}
    for row in rows:
        while row and (pivot := echelon.get(j := min(row))):
            row = primitive(combination((pivot[j], row), (-row[j], pivot)))
        if row:
            echelon[min(row)] = row
    return len(echelon)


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
