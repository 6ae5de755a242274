"""The linear program {x in a box : A x = 0}, decided exactly as one node of a cone.

Bounds may have any size. This is how pplpy takes a program's nodes, and how the others take those
whose bounds doubles cannot hold.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from kneser.common.errors import KneserError
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO, Bound, Box, SparseRow, Verdict
from kneser.lpcore.solvers.selection import Solver, decide_node


def decide_box(
    rows: Sequence[SparseRow],
    box: Box,
    run: Run,
    *,
    explain: bool = False,
    solver: Solver | None = None,
) -> Verdict:
    """A point, as numerators followed by their denominator h; or else, if ``explain``, a y for
    which (y A) x < 0 all over the box. No lower bound may exceed its upper bound.

    Each x is written with variables that are at least 0: as lower h + u, or upper h - u, or u - v.
    """
    written: list[list[tuple[int, int]]] = []
    ceilings: list[SparseRow] = []
    count = 1  # h is variable 0
    for low, high in zip(*box, strict=True):
        if low == high:
            written.append([(0, int(low))])
        elif low > -math.inf:
            written.append([(0, int(low)), (count, 1)])
            if high < math.inf:
                ceilings.append(((0, int(high - low)), (count, -1)))
        elif high < math.inf:
            written.append([(0, int(high)), (count, -1)])
        else:
            written.append([(count, 1), (count + 1, -1)])
        count = max(count, written[-1][-1][0] + 1)

    def rewritten(row: SparseRow) -> SparseRow:
        terms: dict[int, int] = {}
        for j, a in row:
            for k, b in written[j]:
                terms[k] = terms.get(k, 0) + a * b
        return tuple(sorted(term for term in terms.items() if term[1]))

    cone = ConeRows._trusted_sparse((tuple(map(rewritten, rows)), tuple(ceilings)), (), count)
    state = bytes([POSITIVE, *[FREE] * (cone._variables - 2), ZERO])
    u, farkas, pivots = decide_node(cone, state, run, explain=explain, solver=solver)
    if u is None:
        return Verdict(None, farkas[: len(rows)], pivots)
    return Verdict([*(sum(a * u[k] for k, a in terms) for terms in written), u[0]], (), pivots)


def open_direction(
    rows: Sequence[SparseRow], box: Box, form: SparseRow, run: Run
) -> list[int] | None:
    """A primitive solution of the rows along which the box has no end and the form is positive."""
    lower, upper = box.recession()
    cone = Box([*lower, 1], [*upper, math.inf])
    point = decide_box([*rows, (*form, (len(lower), -1))], cone, run).point
    if point is None:
        return None
    divisor = math.gcd(*point[:-2])
    return [value // divisor for value in point[:-2]]


def audit_empty_box(rows: Sequence[SparseRow], box: Box, run: Run) -> None:
    """Raise unless pplpy agrees that the box holds no solution of the rows."""
    if decide_box(rows, box, run, solver=Solver.PPL).point is not None:
        raise KneserError(f"audit failed: pplpy disagrees about the node {box}; please report this")


class PplBoxes:
    """A `BoxDecider` whose every answer is pplpy's."""

    def __init__(self, rows: Sequence[SparseRow], variables: int, run: Run, record: bool) -> None:
        self.rows, self.run, self.record = rows, run, record
        self.cost = 100 + len(rows) ** 2 * variables / 50
        self.box = Box([], [])

    def propose(self, lower: list[Bound], upper: list[Bound]) -> Verdict:
        self.box = Box(lower, upper)
        return self.confirm()

    def confirm(self) -> Verdict:
        verdict = decide_box(self.rows, self.box, self.run, explain=self.record, solver=Solver.PPL)
        self.run.lps -= 1  # the traversal counts the node, and its pivots
        self.run.pivots -= verdict.pivots
        return verdict
