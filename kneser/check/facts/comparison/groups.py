"""Invariants of one oriented table: its homology, and its linking form at a prime."""

from collections.abc import Iterable
from itertools import combinations

from ...core.algebra import Row, combination, tally
from ...core.triangulation import Triangulation
from ..covers import Work
from ..homology import Homology, homology, invariant_factors


def outline(t: Triangulation) -> tuple[int, Homology]:
    """The number of boundary components, and H₁ by its invariant factors."""
    rank, torsion = homology(t)
    return len(t.boundary), Homology(rank, invariant_factors(torsion))


def linking_type(t: Triangulation, p: int, work: Work) -> tuple[int, int]:
    """The rank of the linking form modulo p, and the Legendre symbol of its discriminant.

    The table is oriented, and has no unglued face.
    """
    edge = {}
    for e, wedges in enumerate(t.edges):
        for u, a, b, _, _ in wedges:
            edge[u, a, b], edge[u, b, a] = (e, 1), (e, -1)
    boundaries, detours = [], []
    for u, f, v, gluing in t.glued:
        if (u, f) < (v, gluing[f]):
            a, b, c = (x for x in range(4) if x != f)
            rim = tally(edge[u, x, y] for x, y in ((a, b), (b, c), (c, a)))
            boundaries.append(combination(((-1) ** f, rim)))
            detours.append(tally(edge[s] for s in ((u, 0, a), (v, gluing[a], 0)) if s in edge))

    def values(x: Row, chains: list[Row]) -> list[int]:
        return [sum(n * x.get(e, 0) for e, n in chain.items()) for chain in chains]

    cocycles = _kernel(boundaries, len(t.edges), p, work)
    work.spend(len(cocycles) ** 2 * (len(cocycles) + len(detours)))
    duals = [[n // p for n in values(x, boundaries)] for x in cocycles]
    pushed = [values(x, detours) for x in cocycles]
    form = [{j: sum(map(int.__mul__, y, x)) for j, x in enumerate(pushed)} for y in duals]
    # A symmetric form is non-degenerate on any largest set of independent columns.
    basis = set(_echelon(form, p, work))
    minor = [{j: n for j, n in form[i].items() if j in basis} for i in sorted(basis)]
    pivots = _echelon(minor, p, work)
    discriminant = (-1) ** sum(i > j for i, j in combinations(pivots, 2))
    for j, row in pivots.items():
        discriminant *= row[j]
    return len(basis), 1 if pow(discriminant, p // 2, p) == 1 else -1


def _echelon(rows: Iterable[Row], p: int, work: Work) -> dict[int, Row]:
    """Each row less multiples of earlier ones, modulo p, by its first column. Zeros are dropped."""
    pivots: dict[int, Row] = {}
    for row in rows:
        while (row := {j: n % p for j, n in row.items() if n % p}) and (j := min(row)) in pivots:
            work.spend(len(row) + len(pivots[j]))
            row = combination((1, row), (-row[j] * pow(pivots[j][j], -1, p), pivots[j]))
        if row:
            pivots[j] = row
    return pivots


def _kernel(rows: Iterable[Row], columns: int, p: int, work: Work) -> list[Row]:
    """A basis of the solutions modulo p."""
    pivots, basis = _echelon(rows, p, work), []
    for free in (j for j in range(columns) if j not in pivots):
        x = {free: 1}
        for j, row in sorted(pivots.items(), reverse=True):
            work.spend(len(row))
            x[j] = -sum(n * x.get(k, 0) for k, n in row.items()) * pow(row[j], -1, p) % p
        basis.append(x)
    return basis
