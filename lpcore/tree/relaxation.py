"""The linear program at a node of a branch and bound: {x : A x = 0, lower <= x <= upper}.

HiGHS proposes a point, which only guides the search. That a box is empty is always exact: a Farkas
vector checked in integers shows it, or else the cone's own solvers do.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.model.system import SparseRow, System
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.tree.search import PointSearch

#: An integer, or ±inf for no bound. Python compares the two kinds exactly.
Bound = int | float

#: Beyond this size, HiGHS's tolerances hide whether a number is an integer.
TRUSTED = 10**7

#: So that every program has an optimum, a cost with no lower bound is followed only this far below
#: twice its upper bound. A fixed distance would reach a distant optimum in equal steps.
HORIZON = 64


class Box(NamedTuple):
    lower: tuple[Bound, ...]
    upper: tuple[Bound, ...]

    def at_least(self, j: int, bound: Bound) -> Box:
        lower = self.lower
        return Box((*lower[:j], max(lower[j], bound), *lower[j + 1 :]), self.upper)

    def at_most(self, columns: Sequence[int], bound: Bound) -> Box:
        upper = list(self.upper)
        for j in columns:
            upper[j] = min(upper[j], bound)
        return Box(self.lower, tuple(upper))

    def holds(self, x: Sequence[Bound]) -> bool:
        return all(a <= b <= c for a, b, c in zip(self.lower, x, self.upper, strict=True))

    def recession(self) -> Box:
        """The directions in which the box has no end."""
        return Box(
            tuple(bound if bound == -math.inf else 0 for bound in self.lower),
            tuple(bound if bound == math.inf else 0 for bound in self.upper),
        )


class Relaxation:
    """The rows of A, and the column ``cost`` that proposals minimise."""

    def __init__(self, rows: Sequence[SparseRow], columns: int, cost: int, run: Run) -> None:
        self.system = System(rows, (), None, columns - 1)
        self.cost, self.run = cost, run
        self.guide = None
        if run.solver in ("auto", "highs"):
            from kneser.lpcore.solvers.highs import Highs
            from kneser.lpcore.solvers.ppl import Referee

            self.guide = Highs(self.system, Referee(self.system, run), run)
            if self.guide.model is not None:
                self.guide.model.changeColCost(cost, 1.0)

    def solves(self, x: Sequence[int]) -> bool:
        return not any(sum([a * x[j] for j, a in row]) for row in self.system.rows)

    def propose(self, box: Box) -> Sequence[float] | Sequence[Fraction] | None:
        """A point of low cost in or near the box, or None if the box is provably empty."""
        if self.guide is None:
            return self.exact_point(box)
        import numpy as np

        try:
            lower, upper = np.array(box, dtype=float)
        except OverflowError:
            return self.exact_point(box)
        if (lower > upper).any():
            return None
        if lower[self.cost] == -math.inf:
            lower[self.cost] = 2 * min(upper[self.cost], 0) - HORIZON
        feasible, values, pivots = self.guide.propose_within(lower, upper)
        self.run.lps += 1
        self.run.pivots += pivots
        if values is not None and feasible:
            values = values.clip(lower, upper)
            if abs(values).max() < TRUSTED:
                point: list[float] = values.tolist()
                return point
        elif values is not None and values.any() and not self.run.audit:
            rays = self.guide.rays_near(values / abs(values).max())
            if np.isfinite(values).all() and any(self.refutes(box, y) for y in rays):
                return None
        return self.exact_point(box)

    def refutes(self, box: Box, y: Sequence[int]) -> bool:
        """Whether (y A) x is negative all over the box, though it is 0 on every solution."""
        greatest: Bound = 0
        for a, low, high in zip(self.system.combination(y), *box, strict=True):
            if a:
                corner = high if a > 0 else low
                if isinstance(corner, float):
                    return False
                greatest += a * corner
        return greatest < 0

    def confirmed(self, box: Box, x: Iterable[float | Fraction]) -> list[Fraction] | None:
        """The nearest integer point if that is a solution in the box, else any solution."""
        point = [round(value) for value in x]
        if box.holds(point) and self.solves(point):
            return [Fraction(value) for value in point]
        return self.exact_point(box)

    def exact_point(self, box: Box) -> list[Fraction] | None:
        """Some solution in the box."""
        found = self._solve(box, None)
        return None if found is None else [Fraction(x, found[1]) for x in found[0]]

    def direction(self, box: Box, form: dict[int, int]) -> tuple[int, ...] | None:
        """A primitive solution along which the box has no end and the sparse form is positive."""
        found = self._solve(box.recession(), form)
        return None if found is None else primitive(found[0])

    def _solve(self, box: Box, form: dict[int, int] | None) -> tuple[list[int], int] | None:
        """A solution as numerators and a denominator h, from a cone in which x_j is written with
        variables that are at least 0: as lower h + u, or upper h - u, or u - v."""
        written: list[list[tuple[int, int]]] = []
        ceilings: list[SparseRow] = []
        count = 1  # h is variable 0
        for low, high in zip(*box, strict=True):
            if low > high:
                return None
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

        def rewritten(row: Sequence[tuple[int, int]]) -> SparseRow:
            terms: dict[int, int] = {}
            for j, a in row:
                for k, b in written[j]:
                    terms[k] = terms.get(k, 0) + a * b
            return tuple(sorted(term for term in terms.items() if term[1]))

        equations = tuple(filter(None, map(rewritten, self.system.rows)))
        cone = Cone._trusted_sparse((equations, tuple(ceilings)), (), count)
        forms = None if form is None else [cone._spread(rewritten(list(form.items())))]
        search = PointSearch(cone, forms, self.run, nonzero=[0])
        search.advance()
        if search.hit is None:
            return None
        self.run.found -= 1  # a point of the relaxation is not yet an answer
        u = search.hit[1]
        return [sum(a * u[k] for k, a in terms) for terms in written], u[0]
