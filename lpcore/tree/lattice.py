"""Coordinates for the integer points of a face, in which splitting makes quick progress.

They only guide the search: any integer form may be split on.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from kneser.common.run import Run
from kneser.lpcore.model.program import Program, standard_rows
from kneser.lpcore.model.system import Box, SparseRow
from kneser.lpcore.solvers.boxes import open_direction

#: FLINT's matrix of integers.
Matrix = Any


def lattice_coordinates(program: Program, box: Box, run: Run) -> tuple[SparseRow, ...]:
    """Integer forms on the columns, best to split on first, which are the coordinates in a basis
    of the integer points of the smallest face that holds the box.

    The first basis vectors account for the variables that lie in a finite range, narrowest first,
    so that a clash of parities shows at once. The rest are LLL-reduced, longest first.
    """
    from flint import fmpz_mat

    zeros = _zeros_of_face(program, box, run)
    live = [j for j in range(program.columns) if j not in zeros]
    places = {j: k for k, j in enumerate(live)}
    forms = [*(((j, 1),) for j in range(program.columns)), *program.forms]

    def matrix(rows: Sequence[SparseRow]) -> Matrix:
        used = [[(places[j], a) for j, a in row if j in places] for row in rows]
        result = fmpz_mat(sum(map(bool, used)), len(live))
        for i, row in enumerate(filter(None, used)):
            for k, a in row:
                result[i, k] = a
        return result

    vanishing = [*program.equations, *(forms[v] for v in sorted(zeros) if v >= program.columns)]
    basis = _integer_kernel(matrix(vanishing)) if live else None
    if basis is None:
        return ()
    run.tick()
    widths = {
        v: high - low
        for v, (low, high) in enumerate(zip(*box, strict=True))
        if v not in zeros and low > -math.inf and high < math.inf
        if v >= program.columns or low == high
    }
    narrow = matrix([forms[v] for v in sorted(widths, key=widths.__getitem__)])
    echelon, transform = (basis * narrow.transpose()).hnf(transform=True)
    vectors, rank = (transform * basis).tolist(), echelon.rank()
    reduced = fmpz_mat(vectors[rank:]).lll().tolist()[::-1] if vectors[rank:] else []
    run.tick()
    return _dual_forms(fmpz_mat(vectors[:rank] + reduced), live)


def _integer_kernel(matrix: Matrix) -> Matrix | None:
    """A basis, as rows, of the integer x with ``matrix`` x = 0. None if there is only 0.

    The rows of a rational basis X are linear forms on the kernel. They generate the dual lattice,
    and dividing X by a basis of that leaves a basis of the lattice itself.
    """
    from flint import fmpz_mat

    solutions, nullity = matrix.nullspace()
    if not nullity:
        return None
    rational = fmpz_mat([row[:nullity] for row in solutions.tolist()])
    dual = fmpz_mat(rational.hnf().tolist()[:nullity])
    return dual.transpose().solve(rational.transpose()).numer_denom()[0]


def _dual_forms(basis: Matrix, columns: Sequence[int]) -> tuple[SparseRow, ...]:
    """Integer forms on few of these columns, each 1 on its own basis vector and 0 on the others."""
    from flint import fmpz_mat

    images = dict(zip(columns, basis.transpose().tolist(), strict=True))
    chosen: list[int] = []
    generated: list[list[int]] = []
    for j in sorted(columns, key=lambda j: sum(map(abs, images[j]))):
        larger = list(filter(any, fmpz_mat([*generated, images[j]]).hnf().tolist()))
        if larger != generated:
            chosen.append(j)
            generated = larger
            if len(larger) == basis.nrows() and fmpz_mat(larger).is_one():
                break
    rows = fmpz_mat([images[j] for j in chosen]).hnf(transform=True)[1].tolist()[: basis.nrows()]
    return tuple(tuple((j, int(a)) for j, a in zip(chosen, f, strict=True) if a) for f in rows)


def _zeros_of_face(program: Program, box: Box, run: Run) -> set[int]:
    """The variables that vanish wherever those that the box holds at 0 do, and no variable has a
    sign that the box forbids."""
    face = Box(
        [0 if low >= 0 else -math.inf for low in box.lower],
        [0 if low == high == 0 else math.inf for low, high in zip(*box, strict=True)],
    )
    rows = standard_rows(program)
    unseen = [v for v, low in enumerate(face.lower) if low == 0]
    while ray := open_direction(rows, face, tuple((v, 1) for v in unseen), run):
        unseen = [v for v in unseen if not ray[v]]
    return set(unseen)
