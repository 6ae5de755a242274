"""The order of a module over a ring of Laurent polynomials, from a sparse presentation.

Entries are FLINT's multivariate polynomials, over the integers or over a prime field. Monomials are
units, so a row may be multiplied by one to clear its negative exponents, and the order is defined
only up to a unit.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

from kneser.common.run import Run

#: An ``fmpz_mpoly`` or an ``nmod_mpoly``.
Polynomial = Any

#: For each column, the coefficient of each tuple of exponents, which may be negative.
LaurentRow = Mapping[int, Mapping[tuple[int, ...], int]]

_Row = dict[int, Polynomial]


def module_order(
    rows: Iterable[LaurentRow], columns: Iterable[int], ring: Any, run: Run
) -> Polynomial:
    """The greatest common divisor of the minors that use all the columns, with no monomial factor.

    ``ring`` is FLINT's context of the polynomials. Entries in other columns are ignored. The time
    is exponential in the number of rows beyond that of the columns, so keep it to one or two.
    """
    left = set(columns)
    over_field = hasattr(ring, "modulus")

    def is_unit(entry: Polynomial) -> bool:
        return len(entry) == 1 and (over_field or abs(entry.leading_coefficient()) == 1)

    core = _without_unit_pivots([_cleared(row, left, ring) for row in rows], left, is_unit, run)
    order = ring.constant(0)
    for square in combinations(core, len(left)):
        order = order.gcd(_determinant(square, ring, run))
        if is_unit(order):
            break
    return order / _monomial_factor(order, ring) if order else order


def _cleared(row: LaurentRow, columns: set[int], ring: Any) -> _Row:
    """The row times the monomial that makes its least exponents 0."""
    least = [min(powers) for powers in zip(*(e for entry in row.values() for e in entry))]  # noqa: B905
    entries = {
        j: ring.from_dict({tuple(map(int.__sub__, e, least)): c for e, c in entry.items()})
        for j, entry in row.items()
        if j in columns
    }
    return {j: entry for j, entry in entries.items() if entry}


def _monomial_factor(polynomial: Polynomial, ring: Any) -> Polynomial:
    return ring.from_dict({polynomial.term_content().monoms()[0]: 1})


def _without_unit_pivots(
    rows: list[_Row], columns: set[int], is_unit: Callable[[Polynomial], bool], run: Run
) -> list[_Row]:
    """Use each unit entry to remove its row and its column, which keeps the module.

    Returns the rows that are left and not 0, and updates ``columns``. Short rows and short columns
    go first, so that the matrix stays sparse.
    """
    holders: dict[int, set[int]] = {j: set() for j in columns}
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)
    queue = sorted((len(row), i) for i, row in enumerate(rows))
    while queue:
        length, i = heapq.heappop(queue)
        row = rows[i]
        units = [j for j in row if is_unit(row[j])] if len(row) == length else []
        if not units:
            continue
        run.tick()
        column = min(units, key=lambda j: len(holders[j]))
        for j in row:
            holders[j].remove(i)
        pivot, rows[i] = row.pop(column), {}
        columns.remove(column)
        for k in holders.pop(column):
            entry = rows[k].pop(column)
            common = pivot.gcd(entry)
            scale, factor = pivot / common, entry / common
            other = rows[k] = {j: scale * value for j, value in rows[k].items()}
            for j, value in row.items():
                other[j] = other.get(j, 0) - factor * value
                holders[j].add(k)
                if not other[j]:
                    del other[j]
                    holders[j].remove(k)
            heapq.heappush(queue, (len(other), k))
    return [row for row in rows if row]


def _determinant(square: Sequence[_Row], ring: Any, run: Run) -> Polynomial:
    """The determinant up to sign, by Bareiss's method, with the pivots that have fewest terms.

    A step only rescales the rows that miss its column. That is put off: each row is held with the
    pivot of the last step that it took part in.
    """
    previous = ring.constant(1)
    rows = [(dict(row), previous) for row in square]
    while rows:
        if not all(row for row, _ in rows):
            return ring.constant(0)
        _, i, column = min((len(x), i, j) for i, (r, _) in enumerate(rows) for j, x in r.items())
        top, last = rows.pop(i)
        if last is not previous:
            top = {j: x * previous / last for j, x in top.items()}
        previous = top.pop(column)
        for k, (row, last) in enumerate(rows):
            if (entry := row.pop(column, None)) is not None:
                run.tick()
                sums = ((j, previous * row.get(j, 0) - entry * top.get(j, 0)) for j in row | top)
                rows[k] = {j: x / last for j, x in sums if x}, previous
    return previous
