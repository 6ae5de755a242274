"""The abelian group that a sparse integer matrix presents, in exact arithmetic.

`_elimination` has usually done all the work in machine words. What it leaves is reduced here:
by sparse pivots while there are any, then block by block with FLINT's Hermite form.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from kneser.triangulation.algebra.abelian import AbelianGroup

Row = dict[int, int]


def cokernel(columns: int, orders: tuple[int, ...], rows: Iterable[Row] | None) -> AbelianGroup:
    """Z^columns modulo the diagonal matrix ``orders``, or else modulo the rows."""
    if rows is None:
        return _diagonal_cokernel(columns, orders)
    matrix = _SparseMatrix(rows)
    diagonal = list(matrix.pivot_out())
    for block in matrix.blocks():
        diagonal += _dense_diagonal(block)
    return AbelianGroup(columns - len(diagonal), diagonal)


@lru_cache(maxsize=4096)
def _diagonal_cokernel(columns: int, orders: tuple[int, ...]) -> AbelianGroup:
    return AbelianGroup(columns - len(orders), orders)


class _SparseMatrix:
    def __init__(self, rows: Iterable[Row]) -> None:
        distinct = {frozenset(row.items()): row for row in rows}
        self.rows = {i: dict(row) for i, row in enumerate(distinct.values())}
        self.holders: dict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for column in row:
                self.holders[column].add(i)

    def pivot_out(self) -> Iterator[int]:
        """Remove and yield entries that divide their row and column, short rows first.

        Entries stay small: each is a quotient of two minors of the original matrix.
        """
        queue = sorted((len(row), i) for i, row in self.rows.items())
        while queue:
            length, i = heapq.heappop(queue)
            row = self.rows.get(i)
            if not row or len(row) != length or (column := self._pivot_column(row)) is None:
                continue
            del self.rows[i]
            for j in row:
                self.holders[j].remove(i)
            for other in list(self.holders[column]):
                self._subtract(other, self.rows[other][column] // row[column], row)
                heapq.heappush(queue, (len(self.rows[other]), other))
            yield abs(row[column])

    def _pivot_column(self, row: Row) -> int | None:
        g = math.gcd(*row.values())
        candidates = (
            j
            for j, entry in row.items()
            if abs(entry) == g
            and (g == 1 or all(self.rows[i][j] % g == 0 for i in self.holders[j]))
        )
        return min(candidates, key=lambda j: len(self.holders[j]), default=None)

    def _subtract(self, i: int, factor: int, row: Row) -> None:
        target = self.rows[i]
        for j, entry in row.items():
            target[j] = target.get(j, 0) - factor * entry
            self.holders[j].add(i)
            if not target[j]:
                del target[j]
                self.holders[j].remove(i)

    def blocks(self) -> Iterator[list[list[int]]]:
        """Dense copies of the non-zero blocks, which share no row or column."""
        while self.rows:
            block = [self.rows.popitem()[1]]
            columns = []
            for row in block:
                for j in row:
                    if j in self.holders:
                        columns.append(j)
                        block += [self.rows.pop(i) for i in self.holders.pop(j) if i in self.rows]
            if columns:
                yield [[row.get(j, 0) for j in columns] for row in block]


def _dense_diagonal(block: list[list[int]]) -> list[int]:
    """The non-zero entries of a diagonal form: Hermite forms by rows and columns in turn.

    Hermite forms are reduced, so entries never pass the determinant (Kannan and Bachem).
    """
    if len(block) == 1 or len(block[0]) == 1:
        return [math.gcd(*(entry for row in block for entry in row))]

    from flint import fmpz_mat

    while True:
        rows = [row for row in fmpz_mat(block).hnf().tolist() if any(row)]
        entries = [int(entry) for row in rows for entry in row if entry]
        if len(entries) == len(rows):
            return entries
        block = [list(column) for column in zip(*rows, strict=True)]
