"""A basis of H¹ with integer coefficients, and the coordinates of a class in it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from kneser.triangulation.algebra._elimination import express_faces
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.memo import remembered
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.classes import Shifts, value_on


class _Basis(NamedTuple):
    """H¹ in Hermite normal form. A row holds a class's values on the meridians, and then its
    shifts on ``faces``: one side of each face that is not in a spanning forest of the dual graph.
    """

    rows: list[list[int]]
    faces: list[int]


def dual_basis(t: CellComplex) -> tuple[Shifts, ...]:
    """A basis of H¹, dual to the meridians if those are a basis of H₁ modulo torsion."""
    rows, faces = _basis(t)
    return tuple(_on_both_sides(t, faces, row[len(row) - len(faces) :]) for row in rows)


def coordinates(t: CellComplex, shifts: Shifts) -> tuple[int, ...]:
    """The coefficients of a class in `dual_basis`."""
    rows, faces = _basis(t)
    adj, cut = t._adj, {side for face in faces for side in (face, _partner(t, face))}
    level: dict[int, int] = {}  # the gain along the forest, from the root to each tetrahedron
    for root in range(t.size):
        queue = [] if root in level else [root]
        level.setdefault(root, 0)
        for tet in queue:
            for slot in range(4 * tet, 4 * tet + 4):
                if adj[slot] >= 0 and slot not in cut and adj[slot] not in level:
                    level[adj[slot]] = level[tet] + shifts.get(slot, 0)
                    queue.append(adj[slot])
    rest = _on_meridians(t, shifts)
    rest += [level[face // 4] + shifts.get(face, 0) - level[adj[face]] for face in faces]
    coefficients = []
    for row in rows:
        pivot = next(j for j, entry in enumerate(row) if entry)
        coefficients.append(factor := rest[pivot] // row[pivot])
        rest = [x - factor * y for x, y in zip(rest, row, strict=True)]
    return tuple(coefficients)


@remembered
def _basis(t: CellComplex) -> _Basis:
    """The classes are the integer solutions of the few relations that elimination leaves.

    The Hermite form depends only on the forest. If the values on the meridians form a unimodular
    matrix, it makes that the identity.
    """
    from flint import fmpz_mat

    require(t, "cohomology")
    columns, relations, expressions = express_faces(t)
    faces, width = list(expressions), len(relations)
    augmented = [
        [relation.get(j, 0) for relation in relations] + [int(i == j) for i in range(columns)]
        for j in range(columns)
    ]
    rows = []
    for row in fmpz_mat(augmented).hnf().tolist():
        if not any(row[:width]):
            x = [int(entry) for entry in row[width:]]
            values = [sum([x[j] * a for j, a in loop.items()]) for loop in expressions.values()]
            rows.append(_on_meridians(t, _on_both_sides(t, faces, values)) + values)
    return _Basis([[*map(int, row)] for row in fmpz_mat(rows).hnf().tolist()], faces)


def _on_meridians(t: CellComplex, shifts: Shifts) -> list[int]:
    return [value_on(t, shifts, meridian) for meridian, _ in t._curves or ()]


def _on_both_sides(t: CellComplex, faces: Iterable[int], values: Iterable[int]) -> Shifts:
    shifts = {face: value for face, value in zip(faces, values, strict=True) if value}
    return shifts | {_partner(t, face): -value for face, value in shifts.items()}


def _partner(t: CellComplex, slot: int) -> int:
    return 4 * t._adj[slot] + PERMS[t._perm[slot]][slot % 4]
