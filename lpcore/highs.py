"""The HiGHS solver: it proposes a point or a dual ray, and integers confirm it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from kneser.common.run import Run
from kneser.lpcore._solver import primitive
from kneser.lpcore.rounding import NOISE, common_denominator, nearest_relation
from kneser.lpcore.system import POSITIVE, ZERO, Decider, System, Verdict

#: HiGHS runs for at most this many simplex iterations between two looks at the clock.
ITERATIONS_PER_SLICE = 500

#: HiGHS refuses coefficients of this size.
MAX_COEFFICIENT = 10**15

SETTINGS = {
    "output_flag": False,
    "presolve": "off",  # presolve would discard the basis, and with it the warm start
    "solver": "simplex",
    "simplex_iteration_limit": ITERATIONS_PER_SLICE,
    "simplex_scale_strategy": 0,
}


class Highs:
    """Decides nodes by changing the bounds of one model. The ``referee`` settles every node whose
    witness does not survive exact arithmetic."""

    def __init__(self, system: System, referee: Decider, run: Run) -> None:
        self.system, self.referee, self.run = system, referee, run
        self.cost = 100_000 + 50 * sum(map(len, system.rows))
        self.indices = np.arange(system.variables, dtype=np.int32)
        self.model = _model(system)

    def decide(self, state: bytes) -> Verdict:
        feasible, values, pivots = self.propose(state)
        largest = 0.0 if values is None else abs(values).max(initial=0)
        if feasible and POSITIVE not in state:
            return Verdict([0] * len(state))
        if values is not None and 0 < largest < np.inf:
            if feasible:
                for x in self.points_near(values / largest):
                    if self.system.admits(state, x):
                        return Verdict(x, (), pivots)
            else:
                for y in self.rays_near(values / largest, state):
                    if self.system.refutes(state, y):
                        return Verdict(None, primitive(y), pivots)
        return self.referee.decide(state)

    def propose(self, state: bytes) -> tuple[bool, NDArray[np.float64] | None, int]:
        """HiGHS's verdict, its point or dual ray (None if it has neither), and its pivots."""
        held = np.frombuffer(state, dtype=np.uint8)
        return self.propose_within(_LOWER[held], _UPPER[held])

    def propose_within(
        self, lower: NDArray[np.float64], upper: NDArray[np.float64]
    ) -> tuple[bool, NDArray[np.float64] | None, int]:
        """The same, for any bounds on the variables."""
        model = self.model
        if model is None:
            return False, None, 0
        model.changeColsBounds(len(lower), self.indices, lower, upper)
        pivots = 0
        while True:
            model.run()
            pivots += max(0, model.getInfoValue("simplex_iteration_count")[1])
            status = model.getModelStatus()
            if status != highspy.HighsModelStatus.kIterationLimit or pivots > 100 * len(lower):
                break
            self.run.tick()
        if status == highspy.HighsModelStatus.kOptimal:
            return True, np.array(model.getSolution().col_value), pivots
        if status == highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = model.getDualRay()
            if has_ray:
                return False, np.asarray(ray), pivots
        return False, None, pivots

    def points_near(self, x: NDArray[np.float64]) -> Iterator[list[int]]:
        """Exact candidates for the point, the cheapest first."""
        if small := common_denominator(x):
            yield small
        yield nearest_relation(self.system.by_column, x)

    def rays_near(self, y: NDArray[np.float64], state: bytes) -> Iterator[list[int]]:
        """Exact candidates for the dual ray: at last, a relation among the rows in its support,
        on the columns where it is tight."""
        if small := common_denominator(y):
            yield small
        shares = y.tolist()
        tight = [
            held != ZERO and abs(sum(shares[i] * value for i, value in column)) <= NOISE
            for held, column in zip(state, self.system.by_column, strict=True)
        ]
        yield nearest_relation(
            [[term for term in row if tight[term[0]]] for row in self.system.rows], y
        )


_LOWER = np.array([0.0, 0.0, 1.0])
_UPPER = np.array([np.inf, 0.0, np.inf])


def _model(system: System) -> Any:
    """The feasibility problem in HiGHS, or None if its numbers are out of HiGHS's range."""
    terms = [term for column in system.by_column for term in column]
    if any(abs(value) >= MAX_COEFFICIENT for _, value in terms):
        return None
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = system.variables, len(system.rows)
    lp.col_cost_ = lp.col_lower_ = lp.col_upper_ = np.zeros(system.variables)
    lp.row_lower_ = lp.row_upper_ = np.zeros(len(system.rows))
    lp.a_matrix_.start_ = np.cumsum([0, *map(len, system.by_column)])
    lp.a_matrix_.index_ = [i for i, _ in terms]
    lp.a_matrix_.value_ = [float(value) for _, value in terms]
    model = highspy.Highs()
    for option, value in SETTINGS.items():
        model.setOptionValue(option, value)
    model.passModel(lp)
    return model
