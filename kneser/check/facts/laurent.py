"""The dimension of a module over the Laurent polynomials with coefficients modulo a prime."""

from collections.abc import Iterable
from math import gcd

from ..core.reading import Steps
from ..core.values import require

#: Maps an exponent to its coefficient, and holds no zeros.
Polynomial = dict[int, int]
#: Maps a column to its entry, and holds no zeros.
PolynomialRow = dict[int, Polynomial]

#: The products of two terms that all eliminations may take, plus one for each byte of the file.
SPARE_PRODUCTS = 1 << 27


def _span(entry: Polynomial) -> int:
    return max(entry) - min(entry)


def dimension(
    matrix: Iterable[PolynomialRow], columns: Iterable[int], modulus: int, steps: Steps
) -> int | None:
    """The dimension of the module with these relations and generators, or None if it is infinite.

    Euclid's algorithm leaves one row with an entry in some column. That entry adds its span, and
    the row and the column go. The modulus need not be prime: each pivot must end in units, so the
    result holds modulo every prime that divides it.
    """
    rows, total = dict(enumerate(matrix)), 0
    holders: dict[int, set[int]] = {j: set() for j in columns}
    for i, row in rows.items():
        for j in row:
            holders[j].add(i)
    while holders:
        if not all(holders.values()):
            return None
        column = _easiest(rows, holders)
        while True:
            i = min(holders[column], key=lambda i: (_span(rows[i][column]), len(rows[i]), i))
            pivot = rows[i][column]
            top, span = max(pivot), _span(pivot)
            require(gcd(pivot[top] * pivot[top - span], modulus) == 1, "the modulus is not prime")
            if len(holders[column]) == 1:
                break
            inverse, terms = pow(pivot[top], -1, modulus), sum(map(len, rows[i].values()))
            for k in holders[column] - {i}:
                row = rows[k]
                while (entry := row.get(column)) and _span(entry) >= span:
                    steps.spend(terms + len(entry), "products of terms", SPARE_PRODUCTS)
                    add(row, rows[i], -entry[max(entry)] * inverse, max(entry) - top, modulus)
                for j in rows[i]:
                    (holders[j].add if j in row else holders[j].discard)(k)
        total += span
        for j in rows.pop(i):
            holders[j].remove(i)
        del holders[column]
    return total


def _easiest(rows: dict[int, PolynomialRow], holders: dict[int, set[int]]) -> int:
    """A column with a short entry, whose elimination fills in little. Any would do."""
    return min(
        (_span(entry), (len(row) - 1) * (len(holders[j]) - 1), j)
        for row in rows.values()
        for j, entry in row.items()
    )[2]


def add(row: PolynomialRow, other: PolynomialRow, factor: int, power: int, modulus: int) -> None:
    """Add to a row the other times a monomial."""
    for j, entry in other.items():
        target = row.setdefault(j, {})
        for exponent, coefficient in entry.items():
            if value := (target.pop(exponent + power, 0) + factor * coefficient) % modulus:
                target[exponent + power] = value
        if not target:
            del row[j]
