"""HiGHS for the nodes of a program.

A proposed point only guides the next split, so it is made exact only when it may be the answer.
That a box is empty is always exact: a Farkas vector that is tested in integers shows it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from kneser.common.run import Run
from kneser.lpcore.model.system import Bound, Box, Estimate, SparseRow, System, Verdict, value_of
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.solvers.boxes import PplBoxes
from kneser.lpcore.solvers.highs_lifting import highs_for
from kneser.lpcore.solvers.rounding import common_denominator

#: A proposed value this near to an integer is taken for it, until an exact test disagrees.
TOLERANCE = 1e-6

#: Beyond this size, HiGHS's tolerances hide whether a number is an integer.
TRUSTED = 10**7

_UNBOUNDED = (highspy.HighsModelStatus.kUnbounded, highspy.HighsModelStatus.kUnboundedOrInfeasible)
_STATUSES = {int(status): status for status in highspy.HighsBasisStatus.__members__.values()}


class HighsBoxes:
    """A `BoxDecider` that minimises the variable ``minimised``, unless that is -1.

    The ``referee`` takes the nodes whose witnesses fail; without one, they are declined.
    ``basis`` is empty, or one that `basis` returned for the same rows.
    """

    def __init__(
        self, system: System, minimised: int, basis: bytes, referee: PplBoxes | None, run: Run
    ) -> None:
        self.system, self.referee, self.run = system, referee, run
        self.highs = highs_for(system, None, run)
        self.cost, self.minimised = self.highs.cost, minimised
        self.box = Box([], [])
        self.values: NDArray[np.float64] | None = None
        model, width = self.highs.model, system.variables
        if model is not None and minimised >= 0:
            model.changeColCost(minimised, 1.0)
        if model is not None and len(basis) == width + len(system.rows):
            start, statuses = highspy.HighsBasis(), [_STATUSES[status] for status in basis]
            start.col_status, start.row_status = statuses[:width], statuses[width:]
            start.valid = True
            model.setBasis(start)
            self.highs.is_warm = True

    def basis(self) -> bytes:
        """The present basis as plain data, or nothing if there is none."""
        basis = None if self.highs.model is None else self.highs.model.getBasis()
        if basis is None or not basis.valid:
            return b""
        return bytes(map(int, [*basis.col_status, *basis.row_status]))

    def propose(self, lower: list[Bound], upper: list[Bound]) -> Estimate | Verdict | None:
        self.box, model = Box(lower, upper), self.highs.model
        answer = self._solve()
        if answer is None and model is not None:
            if self.minimised >= 0 and model.getModelStatus() in _UNBOUNDED:
                model.changeColCost(self.minimised, 0.0)
            model.clearSolver()  # a long run of warm starts can end in a bad basis
            answer = self._solve()
        return answer or self._refer()

    def confirm(self) -> Verdict | None:
        self.cost = self.highs.cost
        return self._exact_point(0) or self._refer()

    def _solve(self) -> Estimate | Verdict | None:
        lower, upper = np.array(self.box, dtype=float)
        feasible, values, pivots = self.highs.propose_within(lower, upper)
        self.cost = self.highs.cost + pivots * (2 + len(self.system.rows) / 50)
        self.run.tick()
        if values is None or not np.isfinite(values).all():
            return None
        largest = abs(values).max(initial=0)
        if not feasible:
            for y in self.highs.rays_near(values / largest) if largest else ():
                if self._refutes(y):
                    return Verdict(None, primitive(y), pivots)
            return None
        self.values = values = values.clip(lower, upper)
        if largest >= TRUSTED:
            return self._exact_point(pivots)
        nearest = values.round()
        return Estimate(np.where(abs(values - nearest) < TOLERANCE, nearest, values), pivots)

    def _refutes(self, y: Sequence[int]) -> bool:
        """Whether (y A) x is negative all over the box, though it is 0 on every solution."""
        greatest = 0
        for a, low, high in zip(self.system.combination(y), *self.box, strict=True):
            if a:
                corner = high if a > 0 else low
                if math.isinf(corner):
                    return False
                greatest += a * int(corner)
        return greatest < 0

    def _exact_point(self, pivots: int) -> Verdict | None:
        """The proposed point in small fractions, or else the exact solution for its basis."""
        assert self.values is not None
        extended = np.append(self.values, 1)
        small = common_denominator(extended / abs(extended).max())
        if small and self._holds(small):
            return Verdict(small, (), pivots)
        basic = self.highs.basic_variables()
        resting = dict(enumerate(map(round, self.values.tolist())))
        for j in basic:
            resting.pop(j, None)
        for x, one in self.highs.basic_solutions(basic, resting):
            if self._holds([*x, one]):
                return Verdict([*x, one], (), pivots)
        return None

    def _holds(self, point: list[int]) -> bool:
        rows: Sequence[SparseRow] = self.system.rows
        return (
            point[-1] > 0
            and self.box.holds(point[:-1], point[-1])
            and not any(value_of(row, point) for row in rows)
        )

    def _refer(self) -> Verdict | None:
        return None if self.referee is None else self.referee.propose(*self.box)
