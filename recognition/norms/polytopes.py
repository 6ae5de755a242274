"""Polytopes that are symmetric about the origin, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm

from kneser.common.run import Run
from kneser.lpcore.cone import Cone

Vector = tuple[int, ...]
Point = tuple[Fraction, ...]


def pairing(a: Sequence[int | Fraction], b: Sequence[int]) -> int | Fraction:
    return sum(x * y for x, y in zip(a, b, strict=True))


def direction(point: Sequence[int | Fraction]) -> Vector:
    """The greater of the two primitive integer vectors on the line of a point, which is not 0."""
    scale = lcm(*(x.denominator for x in point))
    whole = [int(x * scale) for x in point]
    divisor = gcd(*whole) * (1 if next(filter(None, whole)) > 0 else -1)
    return tuple(x // divisor for x in whole)


def slab_vertices(widths: Mapping[Vector, int], run: Run) -> list[Point]:
    """The vertices of the set of y, in the span of the keys a, with each |a·y| ≤ ``widths[a]``.

    For a basis of keys, the slacks of a·y ≤ width serve as coordinates that are never negative.
    """
    from flint import fmpz_mat

    normals = [a for a in widths if any(a)]
    if not normals:
        return []
    echelon, scale, rank = fmpz_mat(normals).transpose().rref()
    table = [[int(x) for x in row] for row in echelon.tolist()[:rank]]
    basis = [normals[next(j for j, x in enumerate(row) if x)] for row in table]
    limits = [widths[a] for a in basis]
    rows: list[list[int | Fraction]] = []
    for a, factors in zip(normals, zip(*table, strict=True), strict=True):
        centre, width = pairing(factors, limits), abs(int(scale)) * widths[a]
        rows += [*factors, width - centre], [*(-x for x in factors), width + centre]
    spanning = fmpz_mat(basis)
    solver = (spanning.transpose() * (spanning * spanning.transpose()).inv()).tolist()
    inverse = [[Fraction(int(x.p), int(x.q)) for x in row] for row in solver]
    vertices = []
    for *slacks, one in Cone((), inequalities=rows, columns=rank + 1)._rays(
        "double-description", run
    ):
        values = [limit * one - slack for limit, slack in zip(limits, slacks, strict=True)]
        vertices.append(tuple(Fraction(pairing(row, values), one) for row in inverse))
    return sorted(vertices)


def annihilator(vectors: Iterable[Vector], dimension: int) -> list[Vector]:
    """The basis, in Hermite form, of the integer vectors that pair to 0 with all of these."""
    from flint import fmpz_mat

    listed = list(vectors)
    rows = [
        [v[i] for v in listed] + [int(i == j) for j in range(dimension)] for i in range(dimension)
    ]
    form = fmpz_mat(rows).hnf().tolist()
    return [tuple(map(int, row[len(listed) :])) for row in form if not any(row[: len(listed)])]
