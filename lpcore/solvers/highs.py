"""The HiGHS solver: it proposes a point or a dual ray, and integers confirm it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model.system import (
    POSITIVE,
    Decider,
    System,
    Verdict,
    null_basis,
    resting_values,
)
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.solvers.highs_threads import run_alone
from kneser.lpcore.solvers.rounding import common_denominator

#: HiGHS refuses coefficients of this size.
MAX_COEFFICIENT = 10**15

SETTINGS = {
    "output_flag": False,
    "presolve": "off",  # presolve would discard the basis, and with it the warm start
    "solver": "simplex",
    "simplex_iteration_limit": tuning.ITERATIONS_PER_SLICE,
    "simplex_scale_strategy": 0,
}


class Highs:
    """Decides nodes by changing the bounds of one model. The ``referee`` settles every node whose
    witness does not survive exact arithmetic. Without one, such a node is declined.

    It takes over the model, and so the basis, of a ``previous`` one whose last row alone differs.
    """

    #: Whether the model has a basis that is worth starting from.
    is_warm = False

    def __init__(
        self, system: System, referee: Decider | None, run: Run, previous: Decider | None = None
    ) -> None:
        self.system, self.referee, self.run = system, referee, run
        self.cost = 100 + sum(map(len, system.rows)) / 20
        self.indices = np.arange(system.variables, dtype=np.int32)
        if isinstance(previous, Highs) and previous.model and _in_range(system.rows[-1]):
            self.model: Any = previous.model
            old, new = dict(previous.system.rows[-1]), dict(system.rows[-1])
            for j in sorted({j for j, _ in old.items() ^ new.items()}):
                self.model.changeCoeff(len(system.rows) - 1, j, new.get(j, 0))
        else:
            self.model = _model(system)

    def decide(self, state: bytes) -> Verdict | None:
        verdict = self.confirmed(state)
        if verdict is None and self.model is not None:
            self.model.clearSolver()  # a long run of warm starts can end in a bad basis
            verdict = self.confirmed(state)
        return verdict if verdict or self.referee is None else self.referee.decide(state)

    def confirmed(self, state: bytes) -> Verdict | None:
        """HiGHS's verdict with an exact witness, or None."""
        feasible, values, pivots = self.propose(state)
        self.run.tick()
        largest = 0.0 if values is None else abs(values).max(initial=0)
        if feasible and POSITIVE not in state:
            return Verdict([0] * len(state))
        if values is not None and 0 < largest < np.inf:
            if feasible:
                for x in self.points_near(values / largest, state):
                    if self.system.admits(state, x):
                        return Verdict(x, (), pivots)
                    self.run.tick()
            else:
                for y in self.rays_near(values / largest):
                    if self.system.refutes(state, y):
                        return Verdict(None, primitive(y), pivots)
                    self.run.tick()
        return None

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
            run_alone(model)
            pivots += max(0, model.getInfoValue("simplex_iteration_count")[1])
            status = model.getModelStatus()
            if status != highspy.HighsModelStatus.kIterationLimit or pivots > 100 * len(lower):
                break
            self.run.tick()
        if status == highspy.HighsModelStatus.kOptimal:
            return True, np.array(model.getSolution().col_value), pivots
        if status == highspy.HighsModelStatus.kUnbounded:  # asking for a ray would clear the status
            return False, None, pivots
        _, has_ray, ray = model.getDualRay()  # worth a test even if HiGHS doubts it
        return False, np.asarray(ray) if has_ray else None, pivots

    def points_near(self, x: NDArray[np.float64], state: bytes) -> Iterator[list[int]]:
        """Exact candidates for the point: its small fractions, or else the exact basic solution."""
        if small := common_denominator(x):
            yield small
        basic = self.basic_variables()
        yield from (point for point, _ in self.basic_solutions(basic, resting_values(state, basic)))

    def basic_solutions(
        self, basic: list[int], resting: Mapping[int, int]
    ) -> Iterator[tuple[list[int], int]]:
        """Candidates for `System.basic_solution`, where ``basic`` is as `basic_variables` gives."""
        yield self.system.basic_solution([j for j in basic if j >= 0], resting)

    def rays_near(self, y: NDArray[np.float64]) -> Iterator[list[int]]:
        """Exact candidates for the dual ray: its small fractions, or else the exact row of the
        basis's inverse, which is orthogonal to every basic column but the one that fails."""
        if small := common_denominator(y):
            yield small
        shares = y.tolist()

        def product(j: int) -> float:
            column = self.system.by_column[j] if j >= 0 else [(~j, 1)]
            return abs(sum(float(shares[i]) * value for i, value in column))

        tight = set(sorted(self.basic_variables(), key=product)[:-1])
        rows = [[term for term in row if term[0] in tight] for row in self.system.rows]
        largest = abs(y).argmax()
        for relation in null_basis(rows, [i for i in range(len(rows)) if ~i not in tight]):
            sign = 1 if (relation[largest] > 0) == (shares[largest] > 0) else -1
            yield [sign * value for value in relation]

    def basic_variables(self) -> list[int]:
        """The basis: columns, and ~i for HiGHS's own slack of row i."""
        basis, basic = self.model.getBasis(), highspy.HighsBasisStatus.kBasic
        return [j for j, status in enumerate(basis.col_status) if status == basic] + [
            ~i for i, status in enumerate(basis.row_status) if status == basic
        ]


_LOWER = np.array([0.0, 0.0, 1.0])
_UPPER = np.array([np.inf, 0.0, np.inf])


def _in_range(terms: Iterable[tuple[int, int]]) -> bool:
    return all(abs(value) < MAX_COEFFICIENT for _, value in terms)


def _model(system: System) -> Any:
    """The feasibility problem in HiGHS, or None if its numbers are out of HiGHS's range."""
    terms = [term for column in system.by_column for term in column]
    if not _in_range(terms):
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
