"""Coordinates for the integer points of a face, in which splitting makes quick progress.

They only guide the search: any integer form may be split on.
"""

from __future__ import annotations

import math

from kneser.common.run import Run
from kneser.lpcore.model.program import Program, standard_rows
from kneser.lpcore.model.system import Box, SparseRow
from kneser.lpcore.solvers.boxes import open_direction


def lattice_coordinates(program: Program, box: Box, run: Run) -> tuple[SparseRow, ...]:
    """Integer forms on the columns, best to split on first, which are the coordinates in a basis
    of the integer points of the smallest face that holds the box.

    The first basis vectors account for the variables that lie in a finite range, narrowest first,
    so that a clash of parities shows at once. The rest are LLL-reduced, longest first.
    """
    from flint import fmpz_mat

    zeros = _zeros_of_face(program, box, run)
    live = [j for j in range(program.columns) if j not in zeros]
    if not live:
        return ()
    forms = [*(((j, 1),) for j in range(program.columns)), *program.forms]
    widths = {
        v: high - low
        for v, (low, high) in enumerate(zip(*box, strict=True))
        if v not in zeros and low > -math.inf and high < math.inf
        if v >= program.columns or low == high
    }
    vanishing = [*program.equations, *(forms[v] for v in sorted(zeros) if v >= program.columns)]
    rows = [dict(row) for row in vanishing if any(j not in zeros for j, _ in row)]
    height = len(rows)
    rows += (dict(forms[v]) for v in sorted(widths, key=widths.__getitem__))
    matrix = fmpz_mat(len(live), len(rows), [row.get(j, 0) for j in live for row in rows])
    echelon, transform = matrix.hnf(transform=True)
    first: list[list[int]] = []
    rest: list[list[int]] = []
    for image, vector in zip(echelon.tolist(), transform.tolist(), strict=True):
        if not any(image[:height]):
            (first if any(image) else rest).append(vector)
    run.tick()
    basis = first + (fmpz_mat(rest).lll().tolist()[::-1] if rest else [])
    if not basis:
        return ()
    # The basis spans all integer points of its subspace, so its Hermite form is the identity.
    duals = fmpz_mat(basis).transpose().hnf(transform=True)[1].tolist()[: len(basis)]
    return tuple(tuple((j, int(a)) for j, a in zip(live, f, strict=True) if a) for f in duals)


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
