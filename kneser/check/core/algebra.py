"""Exact linear algebra on sparse integer rows."""

import struct
from collections.abc import Iterable, Mapping, Sequence
from math import gcd
from operator import mul

#: Maps a column to its entry, and holds no zeros.
Row = dict[int, int]

#: Packing pays for rows of at most this many columns, which have been combined this many times.
MAX_PACKED, PACK_AFTER = 512, 8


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


class Matrix:
    """Rows that are to be combined many times. Each is packed as the integer Σ aⱼ 2^(32j).

    That is linear, so combining the packed rows gives Σ cⱼ 2^(32j) for c = yA. It is used only if
    max |y| times each column's sum of |a| is below 2³¹, so that 0 < cⱼ + 2³¹ < 2³². After adding
    ``bias``, those are then the digits in base 2³², and flipping their top bits gives cⱼ as int32.
    """

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self.rows, self.width, self.uses = rows, width, 0
        self.limit = 0  # on each |y|, so that none passes until the rows are packed

    def combine(self, y: Sequence[int]) -> Sequence[int]:
        """yA, where y has an entry for each row."""
        self.uses += 1
        if self.uses == PACK_AFTER and self.width <= MAX_PACKED:
            sums = tally((j, abs(a)) for row in self.rows for j, a in row.items())
            self.limit = 2**31 // max(sums.values(), default=1)
            self.packed = [sum(a << 32 * j for j, a in row.items()) for row in self.rows]
            self.bias = sum(2**31 << 32 * j for j in range(self.width))
        if y and -self.limit < min(y) and max(y) < self.limit:
            fields = sum(map(mul, y, self.packed), self.bias) ^ self.bias
            return struct.unpack(f"<{self.width}i", fields.to_bytes(4 * self.width, "little"))
        return combine(y, self.rows, self.width)


def combine(y: Sequence[int], rows: Sequence[Row], width: int) -> list[int]:
    """yA, entry by entry."""
    c = [0] * width
    for factor, row in zip(y, rows, strict=True):
        if factor:
            for j, entry in row.items():
                c[j] += factor * entry
    return c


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
