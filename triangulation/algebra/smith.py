"""The abelian group that a sparse integer matrix presents, in exact arithmetic.

`_elimination` has usually done all the work in machine words. What it leaves is reduced here:
by sparse pivots while there are any, then block by block with FLINT's Hermite form.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from kneser.common import tuning
from kneser.common.run import Run
from kneser.triangulation.core.abelian import AbelianGroup

if TYPE_CHECKING:
    from kneser.common.library_process import LibraryProcess

Row = dict[int, int]


def cokernel(
    columns: int, orders: tuple[int, ...], rows: Iterable[Row] | None, run: Run | None = None
) -> AbelianGroup:
    """Z^columns modulo the diagonal matrix ``orders``, or else modulo the rows."""
    if rows is None:
        return _diagonal_cokernel(columns, orders)
    run = run or Run()
    matrix = _SparseMatrix(rows, run)
    diagonal = list(matrix.pivot_out())
    for block in matrix.blocks():
        diagonal += _dense_diagonal(block, run)
    return AbelianGroup(columns - len(diagonal), diagonal)


@lru_cache(maxsize=4096)
def _diagonal_cokernel(columns: int, orders: tuple[int, ...]) -> AbelianGroup:
    return AbelianGroup(columns - len(orders), orders)


class _SparseMatrix:
    def __init__(self, rows: Iterable[Row], run: Run) -> None:
        self.run = run
        distinct = {frozenset(row.items()): row for row in rows}
        self.rows = {i: dict(row) for i, row in enumerate(distinct.values())}
        self.queue: list[tuple[int, int]] = []
        self.holders: dict[int, set[int]] = defaultdict(set)
        for i, row in self.rows.items():
            for column in row:
                self.holders[column].add(i)

    def pivot_out(self) -> Iterator[int]:
        """Split off and yield the entries that divide their row and column, short rows first.

        That leaves entries which are quotients of minors of the original matrix. When there is no
        such pivot, Euclid's algorithm makes one. Entries could then explode, so it starts only
        once from each row, and only while that is short and within Hadamard's bound on minors.
        """
        bits = sum(sum(map(abs, row.values())).bit_length() for row in self.rows.values())
        self.queue = sorted((len(row), i) for i, row in self.rows.items())
        for start in list(self.rows):
            yield from self._dividing_pivots()
            row = self.rows.get(start)
            if (
                row
                and len(row) <= tuning.SHORT_SMITH_ROW
                and not max(map(abs, row.values())) >> bits
            ):
                self._gather_column(self._gather_row(row))
        yield from self._dividing_pivots()

    def _dividing_pivots(self) -> Iterator[int]:
        while self.queue:
            self.run.tick()
            length, i = heapq.heappop(self.queue)
            row = self.rows.get(i)
            if row and len(row) == length and (column := self._dividing_column(row)) is not None:
                del self.rows[i]
                for j in row:
                    self.holders[j].remove(i)
                for other in list(self.holders[column]):
                    self._subtract(other, self.rows[other][column] // row[column], row)
                yield abs(row[column])

    def _dividing_column(self, row: Row) -> int | None:
        g = math.gcd(*row.values())
        candidates = (
            j
            for j, entry in row.items()
            if abs(entry) == g
            and (g == 1 or all(self.rows[i][j] % g == 0 for i in self.holders[j]))
        )
        return min(candidates, key=lambda j: len(self.holders[j]), default=None)

    def _gather_row(self, row: Row) -> int:
        """Leave one entry in a row, by column operations, and return its column."""
        while True:
            column = min(row, key=lambda j: (abs(row[j]), len(self.holders[j])))
            if len(row) == 1:
                return column
            multiples = {j: entry // row[column] for j, entry in row.items() if j != column}
            for i in list(self.holders[column]):
                self._subtract(i, self.rows[i][column], multiples)

    def _gather_column(self, column: int) -> None:
        """Leave one entry in a column, by row operations. Long rows come last, to limit fill."""
        keeper, *others = sorted(self.holders[column], key=lambda i: len(self.rows[i]))
        for i in others:
            while column in self.rows[i]:
                pivot_row = self.rows[keeper]
                self._subtract(i, self.rows[i][column] // pivot_row[column], pivot_row)
                if column in self.rows[i]:
                    keeper, i = i, keeper

    def _subtract(self, i: int, factor: int, row: Row) -> None:
        self.run.tick()
        target = self.rows[i]
        for j, entry in row.items():
            target[j] = target.get(j, 0) - factor * entry
            self.holders[j].add(i)
            if not target[j]:
                del target[j]
                self.holders[j].remove(i)
        heapq.heappush(self.queue, (len(target), i))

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


@cache
def _flint() -> LibraryProcess:
    from kneser.common.library_process import LibraryProcess  # slow to import, and seldom needed

    script = Path(__file__).with_name("hermite.py")
    return LibraryProcess("FLINT", script, "the matrix may be too large for the memory")


def _dense_diagonal(block: list[list[int]], run: Run) -> list[int]:
    """The non-zero entries of a diagonal form. FLINT cannot be interrupted, so a block that may
    take it long goes to a child process."""
    if len(block) == 1 or len(block[0]) == 1:
        return [math.gcd(*(entry for row in block for entry in row))]

    from kneser.triangulation.algebra import hermite

    bits = sum(max(map(abs, row)).bit_length() + 1 for row in block)
    if len(block) * len(block[0]) * bits * (1 + bits // 4096) <= tuning.QUICK_SMITH_BLOCK:
        return hermite.diagonal(block)
    entries: list[int] = _flint().ask(("diagonal", block), run)
    return entries
