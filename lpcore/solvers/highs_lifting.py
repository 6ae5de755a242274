"""HiGHS for one very large LP, whose basis is too big for dense exact algebra."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from typing import Any, TypeVar

import highspy
import numpy as np
from numpy.typing import NDArray

from kneser.common.run import REPORT_INTERVAL, Run
from kneser.lpcore.model.system import POSITIVE, ZERO
from kneser.lpcore.solvers.highs import Highs
from kneser.lpcore.solvers.highs_threads import run_alone
from kneser.lpcore.solvers.lifting import Entries, sparse_solutions
from kneser.lpcore.solvers.rounding import common_denominator

Proposal = tuple[bool, NDArray[np.float64] | None, int]
Result = TypeVar("Result")

#: An LP with at most this many rows ends too soon to need stopping.
QUICK_ROWS = 500

#: With more rows than this, the simplex method can take minutes to find a point.
INTERIOR_ROWS = 2000


class LiftingHighs(Highs):
    """Makes a witness exact with sparse factors of the basis, before any dense method is tried."""

    tried_interior = False

    def propose(self, state: bytes) -> Proposal:
        """Solve in one go: a long solve that is restarted every few hundred pivots can stall."""
        if self.model is None:
            return super().propose(state)
        self.model.setOptionValue("simplex_iteration_limit", min(200 * len(state), 1 << 30))
        if len(self.system.rows) <= QUICK_ROWS:
            return super().propose(state)
        if len(self.system.rows) > INTERIOR_ROWS and not self.tried_interior:
            self.tried_interior = True
            if found := _supervised(self.model, partial(self.by_interior, state), self.run):
                return found
        return _supervised(self.model, partial(super().propose, state), self.run)

    def by_interior(self, state: bytes) -> Proposal | None:
        """A basic solution by the interior point method and crossover, which give no dual ray."""
        model, held = self.model, np.frombuffer(state, dtype=np.uint8)
        lower, upper = 1.0 * (held == POSITIVE), np.where(held == ZERO, 0, np.inf)
        model.changeColsBounds(len(state), self.indices, lower, upper)
        model.setOptionValue("solver", "ipm")
        run_alone(model)
        model.setOptionValue("solver", "simplex")
        if model.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            return True, np.array(model.getSolution().col_value), 0
        model.clearSolver()
        return None

    def points_near(self, x: NDArray[np.float64], state: bytes) -> Iterator[list[int]]:
        """The basic solution: the variables outside the basis are at their lower bounds."""
        if small := common_denominator(x):
            yield small
        basic = self.basic_variables()
        resting = {j for j, held in enumerate(state) if held == POSITIVE}.difference(basic)
        target = [-sum([value for j, value in row if j in resting]) for row in self.system.rows]
        if len(basic) == len(target):
            for values, one in sparse_solutions(self.entries(basic), target, self.run):
                found = dict(zip(basic, values, strict=True))
                yield [found.get(j, one * (j in resting)) for j in range(len(state))]
        yield from super().points_near(x, state)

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
