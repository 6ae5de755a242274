"""Invertible 2 × 2 integer matrices: changes of basis in a torus."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kneser.common.wording import digits


class Matrix(NamedTuple):
    """The rows give a new basis in terms of an old one: f' = a f + b o and o' = c f + d o."""

    a: int
    b: int
    c: int
    d: int

    @classmethod
    def of(cls, rows: Sequence[Sequence[int]]) -> Matrix:
        (a, b), (c, d) = rows
        return cls(a, b, c, d)

    @property
    def rows(self) -> tuple[tuple[int, int], tuple[int, int]]:
        return (self.a, self.b), (self.c, self.d)

    def __matmul__(self, other: Matrix) -> Matrix:
        a, b, c, d = self
        p, q, r, s = other
        return Matrix(a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s)

    def __neg__(self) -> Matrix:
        return Matrix(-self.a, -self.b, -self.c, -self.d)

    def __str__(self) -> str:
        return "[ {},{} | {},{} ]".format(*map(digits, self))

    @property
    def det(self) -> int:
        return self.a * self.d - self.b * self.c

    @property
    def trace(self) -> int:
        return self.a + self.d

    def inverse(self) -> Matrix:
        det = self.det
        return Matrix(det * self.d, -det * self.b, -det * self.c, det * self.a)


UNIT = Matrix(1, 0, 0, 1)
EXCHANGE = Matrix(0, 1, 1, 0)


def signs(fibre: int, base: int) -> Matrix:
    """Multiply f and o by these signs."""
    return Matrix(fibre, 0, 0, base)


def twist(k: int) -> Matrix:
    """Replace o by o + k f."""
    return Matrix(1, 0, k, 1)


def completion(a: int, b: int) -> Matrix:
    """A matrix of determinant 1 whose first row is the coprime pair (a, b)."""
    if b == 0:
        return signs(a, a)
    d = pow(a, -1, abs(b))
    return Matrix(a, b, (a * d - 1) // b, d)


def complexity(*matrices: Matrix) -> tuple[int, ...]:
    """A key that prefers small entries, then zeros, then positive entries."""
    entries = [entry for matrix in matrices for entry in matrix]
    return (
        max(map(abs, entries), default=0),
        -entries.count(0),
        sum(e < 0 for e in entries),
        *entries,
    )
