"""The linking form on the Z₃ summands of homology, which orients a summand L(3,1).

Crushing may delete an L(3,1), and homology tells only that it was there. The quadratic form
x ∪ βx on H¹(M; Z₃), with β the Bockstein map, adds over connected sums, and is <1> or <-1> on
L(3,1) according to its orientation. So its discriminant gives the product of the signs.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import finish
from kneser.triangulation.constructions.families import lens
from kneser.triangulation.moves.simplify import scramble
from kneser.triangulation.triangulation import Triangulation

#: How often to start again after a crush that deletes too many L(3,1) to tell their signs.
RETRIES = 50


def lens_signs(
    t: Triangulation, is_lens: Callable[[Triangulation], bool], run: Run
) -> Iterator[int]:
    """The sign of each summand L(3,1) of a closed oriented triangulation; too few on failure.

    ``is_lens`` recognises L(3,1) among 0-efficient triangulations.
    """
    unit = discriminant(lens(3, 1))
    waiting, retries = [t], 0
    while waiting:
        piece = Piece(waiting.pop())
        if not _threes(piece.t):
            continue
        piece.simplify(run, seed=run.seed + retries)
        whole = piece.t
        surface = finish(sphere_or_disc(piece, run))
        if surface is None:
            if is_lens(whole):
                yield unit * discriminant(whole)
            continue
        parts = [part.t for part in piece.crush(surface)]
        lost = _threes(whole) - sum(map(_threes, parts))
        product = unit**lost * math.prod(map(discriminant, [whole, *parts])) if lost else 1
        if lost <= 1 or (lost, product) == (2, -1):
            yield from [product, 1][:lost]
            waiting += parts
        elif (retries := retries + 1) <= RETRIES:
            waiting.append(scramble(whole, 10 * whole.size, run.seed + retries))


def _threes(t: Triangulation) -> int:
    return sum(order % 3 == 0 for order in t.homology().torsion)


def discriminant(t: Triangulation) -> int:
    """That of the form modulo its radical, ±1, for a closed oriented triangulation."""
    from flint import nmod_mat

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
