"""Actions of a group with two generators on the projective line over a prime field.

The group of a hyperbolic manifold has about one irreducible representation in PSL(2, p) for each
prime p, even if it acts on no set of a dozen points. Finding nothing proves nothing.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.representations import Permutation, Representation, on_faces
from kneser.recognition.engine.turns import Task
from kneser.triangulation.algebra.spine import Spine, Word
from kneser.triangulation.triangulation import Triangulation

Matrix = Sequence[Sequence[int]]


def projective_representation(t: Triangulation, run: Run) -> Task[Representation | None]:
    """Look for a representation that is not trivial, if the `Spine` has two free generators."""
    spine = Spine(t, run)
    letters = sum(map(len, spine.relators))
    for p in tuning.PROJECTIVE_FIELDS if spine.rank == 2 else ():
        for trace in range(p // 2 + 1):
            if matrices := _solution(spine, _pairs(trace, p), p, run):
                return on_faces(spine, [_on_line(matrix, p) for matrix in matrices])
            yield letters * (3 + p**2 / 40)
    return None


def _pairs(x: int, p: int) -> list[tuple[Matrix, Matrix]]:
    """Pairs A, B in SL(2, p) with tr A = x, one for most values of ±tr B and tr AB.

    The three traces determine an irreducible pair up to conjugacy (Fricke).
    """
    by_traces = {}
    for y, a, b in product(range(p // 2 + 1), range(4), range(1, p)):
        c = (a * (y - a) - 1) * pow(b, -1, p) % p
        by_traces[y, (x * a + b - c) % p] = (a, b), (c, y - a)
    return [(((x, -1), (1, 0)), second) for second in by_traces.values()]


def _solution(spine: Spine, pairs: list[tuple[Matrix, Matrix]], p: int, run: Run) -> list[Matrix]:
    """A matrix for each generator, if one of the pairs makes every relator ±1."""
    import numpy as np

    images = list(np.array(pairs).swapaxes(0, 1))  # of each generator, for all pairs at once
    identity, signs = (
        np.tile(np.eye(2, dtype=int), (len(pairs), 1, 1)),
        2 * np.eye(2, dtype=int) - 1,
    )

    def value(word: Word) -> np.ndarray:
        result = identity
        for letter in word:
            run.tick()
            m = images[letter // 2]
            result = result @ (m[:, ::-1, ::-1].swapaxes(1, 2) * signs if letter % 2 else m) % p
        return result

    for word in spine.definitions:
        images.append(value(word))
    holds = np.ones(len(pairs), dtype=bool)
    for m in map(value, spine.constraints):
        holds &= (m[:, 0, 1] == 0) & (m[:, 1, 0] == 0) & (m[:, 0, 0] == m[:, 1, 1])
    return [m[holds.argmax()].tolist() for m in images] if holds.any() else []


def _on_line(matrix: Matrix, p: int) -> Permutation:
    """The action on the row vectors (z, 1) and, as point p, (1, 0)."""
    (a, b), (c, d) = matrix
    rows = [*((z * a + c, z * b + d) for z in range(p)), (a, b)]
    return [u * pow(v, -1, p) % p if v % p else p for u, v in rows]
