"""HiGHS for one very large LP, whose basis is too big for dense exact algebra."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kneser.common.run import Run
from kneser.lpcore.highs import Highs
from kneser.lpcore.lifting import Entries, sparse_solutions
from kneser.lpcore.rounding import common_denominator
from kneser.lpcore.system import POSITIVE


class LiftingHighs(Highs):
    """Makes a witness exact with sparse factors of the basis, before any dense method is tried."""

    def propose(self, state: bytes) -> tuple[bool, NDArray[np.float64] | None, int]:
        """Solve in one go: a long solve that is restarted every few hundred pivots can stall."""
        if self.model is None:
            return super().propose(state)
        self.model.setOptionValue("simplex_iteration_limit", min(200 * len(state), 1 << 30))
        with _ticking(self.model, self.run):
            return super().propose(state)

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

    def rays_near(self, y: NDArray[np.float64], state: bytes) -> Iterator[list[int]]:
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
        yield from super().rays_near(y, state)

    def entries(self, basic: list[int]) -> Entries:
        """The matrix of these basic variables."""
        entries = [
            (i, k, value)
            for k, j in enumerate(basic)
            for i, value in (self.system.by_column[j] if j >= 0 else [(~j, 1)])
        ]
        rows, columns, values = np.array(entries, dtype=np.int64).reshape(-1, 3).T
        return rows, columns, values


@contextmanager
def _ticking(model: Any, run: Run) -> Iterator[None]:
    """Tick at each of HiGHS's iterations. An error stops HiGHS, and is raised once it is out."""
    errors: list[BaseException] = []

    def tick(event: Any) -> None:
        try:
            run.tick()
        except BaseException as error:
            errors.append(error)
        if errors:
            event.interrupt()

    model.cbSimplexInterrupt.subscribe(tick)
    try:
        yield
    finally:
        model.cbSimplexInterrupt.unsubscribe(tick)
    if errors:
        raise errors[0]
