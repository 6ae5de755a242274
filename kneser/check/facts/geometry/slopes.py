"""Slopes on a torus, and matrices of determinant ±1 whose rows are slopes."""

from ..cocycles import Slope

Matrix = tuple[Slope, Slope]

UNIT: Matrix = (1, 0), (0, 1)


def meet(u: Slope, v: Slope) -> int:
    """The intersection number u·v. It is also the determinant of the matrix with these rows."""
    return u[0] * v[1] - u[1] * v[0]


def image(slope: Slope, rows: Matrix) -> Slope:
    """The combination of the rows that has the entries of ``slope`` as coefficients."""
    (p, q), ((a, b), (c, d)) = slope, rows
    return p * a + q * c, p * b + q * d


def times(first: Matrix, *others: Matrix) -> Matrix:
    """The product, from left to right."""
    for other in others:
        first = image(first[0], other), image(first[1], other)
    return first


def inverse(rows: Matrix) -> Matrix:
    ((a, b), (c, d)), sign = rows, meet(*rows)
    return (sign * d, -sign * b), (-sign * c, sign * a)


def complement(u: Slope) -> Slope:
    """A slope v with u·v = 1, for a primitive u."""
    p, q = u
    if not q:
        return 0, p
    d = pow(p, -1, abs(q))
    return (p * d - 1) // q, d
