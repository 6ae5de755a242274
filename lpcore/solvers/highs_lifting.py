"""HiGHS for one very large LP, whose basis is too big for dense exact algebra."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import Any, TypeVar

import highspy
import numpy as np
from numpy.typing import NDArray

from kneser.common import tuning
from kneser.common.run import REPORT_INTERVAL, Run
from kneser.lpcore.model.system import Decider, System, value_of
from kneser.lpcore.solvers.highs import Highs
from kneser.lpcore.solvers.highs_threads import run_alone
from kneser.lpcore.solvers.lifting import Entries, sparse_solutions
from kneser.lpcore.solvers.rounding import common_denominator

Proposal = tuple[bool, NDArray[np.float64] | None, int]
Result = TypeVar("Result")


def highs_for(
    system: System, referee: Decider | None, run: Run, previous: Decider | None = None
) -> Highs:
    """The kind of HiGHS solver that suits the size of the system."""
    kind = LiftingHighs if len(system.rows) > tuning.MAX_DENSE_ROWS else Highs
    return kind(system, referee, run, previous)


class LiftingHighs(Highs):
    """Makes a witness exact with sparse factors of the basis, before any dense method is tried."""

    def propose_within(self, lower: NDArray[np.float64], upper: NDArray[np.float64]) -> Proposal:
        """Solve in one go: a long solve that is restarted every few hundred pivots can stall."""
        solve = partial(super().propose_within, lower, upper)
        if self.model is None:
            return solve()
        self.model.setOptionValue("simplex_iteration_limit", min(200 * len(lower), 1 << 30))
        if len(self.system.rows) <= tuning.QUICK_ROWS:
            return solve()
        if len(self.system.rows) > tuning.INTERIOR_ROWS and not self.is_warm:
            self.is_warm = True
            if found := _supervised(self.model, partial(self.by_interior, lower, upper), self.run):
                return found
        return _supervised(self.model, solve, self.run)

    def by_interior(
        self, lower: NDArray[np.float64], upper: NDArray[np.float64]
    ) -> Proposal | None:
        """A basic solution by the interior point method and crossover, which give no dual ray."""
        model = self.model
        model.changeColsBounds(len(lower), self.indices, lower, upper)
        model.setOptionValue("solver", "ipm")
        run_alone(model)
        model.setOptionValue("solver", "simplex")
        if model.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return True, np.array(model.getSolution().col_value), 0
        model.clearSolver()
        return None

    def basic_solutions(
        self, basic: list[int], resting: Mapping[int, int]
    ) -> Iterator[tuple[list[int], int]]:
        levels = [resting.get(j, 0) for j in range(self.system.variables)]
        target = [-value_of(row, levels) for row in self.system.rows]
        if len(basic) == len(target):
            for values, one in sparse_solutions(self.entries(basic), target, self.run):
                found = dict(zip(basic, values, strict=True))
                yield [found.get(j, one * level) for j, level in enumerate(levels)], one
        yield from super().basic_solutions(basic, resting)

    def rays_near(self, y: NDArray[np.float64]) -> Iterator[list[int]]:
        """The row of the basis's inverse that belongs to the one variable that fails."""
        if small := common_denominator(y):
            yield small
        basic = self.basic_variables()
        if len(basic) == len(y):
            rows, columns, values = self.entries(basic)
            products = np.bincount(columns, values * y[rows], len(basic))
            target, failing = [0] * len(basic), abs(products).argmax()
            target[failing] = 1 if products[failing] > 0 else -1
            yield from (
                ray for ray, _ in sparse_solutions((columns, rows, values), target, self.run)
            )
        yield from super().rays_near(y)

    def entries(self, basic: list[int]) -> Entries:
        """The matrix of these basic variables."""
        entries = [
            (i, k, value)
            for k, j in enumerate(basic)
            for i, value in (self.system.by_column[j] if j >= 0 else [(~j, 1)])
        ]
        rows, columns, values = np.array(entries, dtype=np.int64).reshape(-1, 3).T
        return rows, columns, values


def _supervised(model: Any, solve: Callable[[], Result], run: Run) -> Result:
    """Solve on another thread while this one ticks, and stop HiGHS if a tick raises.

    An exception inside one of HiGHS's callbacks ends the process, and on the main thread Ctrl-C
    could raise one anywhere.
    """
    stopping = False

    def look(event: Any) -> None:
        if stopping:
            event.interrupt()

    hooks = model.cbSimplexInterrupt, model.cbIpmInterrupt
    for hook in hooks:
        hook.subscribe(look)
    with ThreadPoolExecutor(1) as pool:
        try:
            future = pool.submit(solve)
            run.tick()
            while not wait([future], REPORT_INTERVAL).done:
                run.tick()
        finally:
            stopping = True
    for hook in hooks:
        hook.unsubscribe(look)
    return future.result()
