"""A basis of H¹ with integer coefficients, and the coordinates of a class in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from kneser.common import tuning
from kneser.triangulation.algebra._elimination import express_faces
from kneser.triangulation.algebra.smith import Row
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
    faces, rows = list(expressions), []
    for x in _solutions(columns, relations):
        values = [sum([x[j] * a for j, a in loop.items()]) for loop in expressions.values()]
        rows.append(_on_meridians(t, _on_both_sides(t, faces, values)) + values)
    return _Basis([[*map(int, row)] for row in fmpz_mat(rows).hnf().tolist()], faces)


def _solutions(columns: int, relations: list[Row]) -> list[list[int]]:
    """A basis of the integer solutions. FLINT takes cubic time, so it gets only long relations."""
    from flint import fmpz_mat

    long = [relation for relation in relations if len(relation) > tuning.SHORT_SMITH_ROW]
    short = [relation for relation in relations if len(relation) <= tuning.SHORT_SMITH_ROW]
    basis = _sparse_solutions(columns, short)
    if not long or not basis:
        return basis
    rows = [[sum([x[j] * a for j, a in relation.items()]) for relation in long] + x for x in basis]
    echelon = fmpz_mat(rows).hnf().tolist()
    return [[*map(int, row[len(long) :])] for row in echelon if not any(row[: len(long)])]


def _sparse_solutions(columns: int, relations: list[Row]) -> list[list[int]]:
    """A basis of the integer solutions of short relations, which are imposed one at a time.

    Euclid's algorithm changes the basis until at most one vector fails the relation, and that
    vector is dropped. ``holders[j]`` names the vectors that have an entry in column j.
    """
    basis = {j: {j: 1} for j in range(columns)}
    holders = [{j} for j in range(columns)]
    for relation in sorted(relations, key=len):
        values: Counter[int] = Counter()
        for j, a in relation.items():
            values.update({i: a * basis[i][j] for i in holders[j]})
        while len(failing := [i for i, value in values.items() if value]) > 1:
            least = min(failing, key=lambda i: (abs(values[i]), len(basis[i])))
            for i in failing:
                if i != least:
                    factor, values[i] = divmod(values[i], values[least])
                    for j, entry in basis[least].items():
                        basis[i][j] = basis[i].get(j, 0) - factor * entry
                        holders[j].add(i)
        for i in failing:
            for j in basis.pop(i):
                holders[j].remove(i)
    return [[x.get(j, 0) for j in range(columns)] for x in basis.values()]


def _on_meridians(t: CellComplex, shifts: Shifts) -> list[int]:
    return [value_on(t, shifts, meridian) for meridian, _ in t._curves or ()]


def _on_both_sides(t: CellComplex, faces: Iterable[int], values: Iterable[int]) -> Shifts:
    shifts = {face: value for face, value in zip(faces, values, strict=True) if value}
    return shifts | {_partner(t, face): -value for face, value in shifts.items()}


def _partner(t: CellComplex, slot: int) -> int:
    return 4 * t._adj[slot] + PERMS[t._perm[slot]][slot % 4]
