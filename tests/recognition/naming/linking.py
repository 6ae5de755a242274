"""The linking form on the Z₃ summands of homology: an independent check of orientations.

The quadratic form x ∪ βx on H¹(M; Z₃), with β the Bockstein map, adds over connected sums, and
changes its sign with the orientation.
"""

from itertools import pairwise

from flint import nmod_mat


def discriminant(t):
    """That of the form modulo its radical, ±1, for a closed oriented triangulation."""
    tetrahedra = list(t.tetrahedra)

    def path(tet: int, *corners: int) -> list[tuple[int, int]]:
        return [tetrahedra[tet].edge(a, b) for a, b in pairwise(corners) if a != b]

    # Each triangle's boundary, and the edge of the dual graph through it, pushed onto the edges.
    boundaries, duals = [], []
    for tet, face, other, p in t.gluings():
        a, b, c = (v for v in range(4) if v != face)
        boundaries.append(path(tet, a, b, c, a) if face % 2 else path(tet, a, c, b, a))
        duals.append(path(tet, 0, a) + path(other, p[a], 0))
    equations = nmod_mat(len(boundaries), len(t.edges), 3)
    for row, boundary in enumerate(boundaries):
        for edge, sign in boundary:
            equations[row, edge] += sign
    kernel, dimension = equations.nullspace()
    cocycles = [[int(kernel[e, k]) for e in range(len(t.edges))] for k in range(dimension)]

    def along(x: list[int], paths: list[list[tuple[int, int]]]) -> list[int]:
        return [sum(sign * x[edge] for edge, sign in steps) for steps in paths]

    values = [(along(x, duals), along(x, boundaries)) for x in cocycles]
    form = [
        [sum(u * (v // 3) for u, v in zip(x, dy, strict=True)) % 3 for _, dy in values]
        for x, _ in values
    ]
    # A symmetric matrix is non-singular on any maximal set of independent rows.
    echelon, rank = nmod_mat(dimension, dimension, [e for row in form for e in row], 3).rref()
    pivots = [next(j for j in range(dimension) if echelon[i, j]) for i in range(rank)]
    minor = nmod_mat(rank, rank, [form[i][j] for i in pivots for j in pivots], 3)
    return 1 if int(minor.det()) == 1 else -1
