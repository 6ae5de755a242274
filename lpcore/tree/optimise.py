"""Exact branch and bound over the integer points of a cone.

Every constraint and the cost get a column of their own, so a node is a box, and beating the best
point so far is one more bound. A node is dropped only when its box is provably empty.

The search first splits on which columns vanish. That is a finite tree, and each leaf lies in one
admissible face. There it splits on coordinates in a reduced basis of the face's integer points,
which may be very far apart. A face is unbounded, so that alone might never end. But if a box has no
end in the direction r, and x - r is in the box, then x - r is as good as x; so the search may keep
to the points within r of some wall. Each use of this lowers the dimension of the open directions.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.model.system import SparseRow, sparse
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.tree.relaxation import Bound, Box, Relaxation
from kneser.lpcore.tree.search import Point

Proposal = Sequence[float] | Sequence[Fraction]

#: A proposed value this near to an integer is taken for it, until an exact test disagrees.
TOLERANCE = 1e-6

#: Within a face, one level of the search in this many closes off an open direction.
CLOSING_PERIOD = 8


class Range(NamedTuple):
    """The constraint low <= form(x) <= high."""

    form: Sequence[int]
    low: Bound = -math.inf
    high: Bound = math.inf


class Unbounded(PreconditionError):
    """The objective has no least value."""


def minimise(
    cone: Cone,
    run: Run,
    *,
    positive: Sequence[int] | None,
    nonzero: Sequence[int],
    objective: Sequence[int],
) -> Point | None:
    """The answer of `Cone.find` with an objective."""
    ranges = [Range(cone._spread(((j, 1),)), 1) for j in nonzero]
    if positive is not None:
        ranges.append(Range(positive, 1))
    return integer_point(cone, ranges, run, objective=objective)


def integer_point(
    cone: Cone,
    ranges: Sequence[Range],
    run: Run,
    *,
    objective: Sequence[int] | None = None,
    gaps: Sequence[Sequence[int]] = (),
) -> Point | None:
    """An integer point of the cone, within the ranges, with a 0 in each set of columns in ``gaps``.

    It minimises the objective, if there is one. None proves that there is no such point.

    Raises:
        Unbounded: if the objective has no lower bound on such points.
    """
    best = _Search(cone, ranges, objective, gaps, run).solve()
    return None if best is None else tuple(best[: cone.columns])


class _Search:
    """The columns are the cone's, its slacks, one for each range, and last the cost.

    Without an objective the cost is the sum of the coordinates, and the first point is the answer.
    """

    def __init__(
        self,
        cone: Cone,
        ranges: Sequence[Range],
        objective: Sequence[int] | None,
        gaps: Sequence[Sequence[int]],
        run: Run,
    ) -> None:
        self.run, self.gaps, self.groups = run, gaps, cone.exclusive
        self.optimising = objective is not None
        equations, inequalities = cone._sparse_rows()
        self.cone_columns = cone.columns + len(inequalities)
        forms: list[SparseRow] = list(inequalities)
        bounds: list[tuple[Bound, Bound]] = [(0, math.inf)] * self.cone_columns
        for form, low, high in ranges:  # turned, if need be, to have a lower bound
            if low > -math.inf or high < math.inf:
                forms.append(sparse(form if low > -math.inf else [-a for a in form]))
                bounds.append((low, high) if low > -math.inf else (-high, math.inf))
        forms.append(sparse([1] * cone.columns if objective is None else objective))
        self.may_descend = any(a < 0 for _, a in forms[-1])
        bounds.append((-math.inf if self.may_descend else 0, math.inf))
        self.cost = len(bounds) - 1
        self.rows = [*equations, *((*row, (cone.columns + i, -1)) for i, row in enumerate(forms))]
        self.root = Box(*zip(*bounds, strict=True))
        self.relaxation = Relaxation(self.rows, len(bounds), self.cost, run)
        self.siblings: dict[int, set[int]] = {}
        for group in self.groups:
            for j in group:
                self.siblings.setdefault(j, set()).update(k for k in group if k != j)
        self.best: Sequence[int] | None = None

    def solve(self) -> Sequence[int] | None:
        """Dive from the open node of least cost, again and again."""
        order = itertools.count()
        heap: list[tuple[float | Fraction, int, Box]] = [(0, 0, self.root)]
        while heap and not self.finished():
            boxes = [heapq.heappop(heap)[2]]
            while boxes and not self.finished():
                box = self.improving(boxes[0])
                x = self.relaxation.propose(box)
                if x is None:
                    break
                boxes = self.split_support(box, x)
                for other in boxes[1:]:
                    heapq.heappush(heap, (x[self.cost], -next(order), other))
        return self.best

    def finished(self) -> bool:
        return self.best is not None and not self.optimising

    def improving(self, box: Box) -> Box:
        """Visit a node: the part of its box that would beat the best point."""
        self.run.nodes += 1
        self.run.tick()
        return box if self.best is None else box.at_most([self.cost], self.best[self.cost] - 1)

    def split_support(self, box: Box, x: Proposal) -> list[Box]:
        """The children of a node, the most promising first, given a point of its relaxation."""
        for gap in self.gaps:
            if all(x[j] > TOLERANCE for j in gap):
                return self.split_gap(box, gap, x)
        clash, worst = 0.0, -1
        for group in self.groups:
            used = [(float(min(x[j], 1e100)), j) for j in group if x[j] > TOLERANCE]
            if len(used) > 1:
                top, j = max(used)
                clash, worst = max((clash, worst), (top * (sum(u for u, _ in used) - 0.7 * top), j))
        if worst >= 0:
            return self.split_column(box, worst)
        if self.offer(_scaled(x)) | self.offer([round(value) for value in x]):
            return self.split_cost(box)
        for gap in self.gaps:
            if all(box.upper[j] for j in gap):
                return self.split_gap(box, gap, x)
        undecided = [
            j
            for j, rest in self.siblings.items()
            if box.upper[j] and any(box.upper[k] for k in rest)
        ]
        if undecided:
            return self.split_column(box, max(undecided, key=lambda j: x[j]))
        self.search_face(box)
        return []

    def split_column(self, box: Box, j: int) -> list[Box]:
        return [box.at_least(j, 1).at_most(list(self.siblings[j]), 0), box.at_most([j], 0)]

    def split_gap(self, box: Box, gap: Sequence[int], x: Proposal) -> list[Box]:
        free = [j for j in gap if not box.lower[j]]
        if not free:
            return []
        j = min(free, key=lambda j: x[j])
        return [box.at_most([j], 0), box.at_least(j, 1)]

    def split_cost(self, box: Box) -> list[Box]:
        """After a new best point, bisect the cost: without HiGHS, proposals ignore it."""
        middle = self.halfway(box)
        return [box.at_most([self.cost], middle), box.at_least(self.cost, middle + 1)]

    def halfway(self, box: Box) -> int:
        """The cost halfway from the best to the box's least, or twice as far out if it has none."""
        assert self.best is not None
        low, high = box.lower[self.cost], self.best[self.cost]
        return high - abs(high) - 1 if low == -math.inf else (int(low) + high) // 2

    def creeps(self, box: Box, x: Proposal) -> bool:
        """Whether an exact proposal gains little, so that following it might take tiny steps."""
        exact = isinstance(x[0], Fraction)
        return exact and self.best is not None and x[self.cost] > self.halfway(box)

    def offer(self, x: Sequence[int]) -> bool:
        """Keep the point if it meets every constraint and is the best yet."""
        if (
            not x
            or (self.best is not None and x[self.cost] >= self.best[self.cost])
            or not self.root.holds(x)
            or any(sum(x[j] > 0 for j in group) > 1 for group in self.groups)
            or any(all(x[j] for j in gap) for gap in self.gaps)
            or not self.relaxation.solves(x)
        ):
            return False
        self.best = x
        self.run.found += 1
        if self.descends(self.root.at_most([j for j in range(self.cone_columns) if not x[j]], 0)):
            raise _unbounded()
        return True

    def descends(self, box: Box) -> bool:
        """Whether the cost falls for ever along some direction of the box."""
        return self.may_descend and self.relaxation.direction(box, {self.cost: -1}) is not None

    def search_face(self, box: Box) -> None:
        """Finish a node all of whose points are admissible."""
        box = box.at_most(self.forced_zeros(box), 0)
        bottomless = self.descends(self.root.at_most(_zeros(box, self.cone_columns), 0))
        basis = _lattice_basis(self.rows, box, range(self.cone_columns, self.cost))
        width = self.cost + 1
        rows = [
            ((j, -1), *((width + k, vector[j]) for k, vector in enumerate(basis) if vector[j]))
            for j in range(width)
        ]
        relaxation = Relaxation(rows, width + len(basis), self.cost, self.run)
        if bottomless:  # any point at all then settles the whole question
            box = Box((*box.lower[:-1], -math.inf), (*box.upper[:-1], math.inf))
        free = len(basis) * (math.inf,)
        stack = [(Box(box.lower + tuple(-a for a in free), box.upper + free), 1)]
        while stack and not self.finished():
            box, depth = stack.pop()
            improving = self.improving(box)
            box = box if bottomless else improving
            x = relaxation.propose(box)
            if x is not None and _fractional(x, width) is None:
                x = relaxation.confirmed(box, x)
            if x is None:
                continue
            j = _fractional(x, width)
            if j is not None and not bottomless and self.creeps(box, x):
                j, children = None, self.split_cost(box)
            elif j is not None:
                children = [] if depth % CLOSING_PERIOD else self.near_walls(box)
                children = children or _split_value(box, j, x[j])
            elif bottomless:
                raise _unbounded()
            else:
                self.offer([int(value) for value in x[:width]])
                children = self.split_cost(box)
            stack += [(child, depth + (j is not None)) for child in reversed(children)]

    def forced_zeros(self, box: Box) -> list[int]:
        """The columns that vanish on the whole face that the box's zeros define."""
        face = Box(
            tuple(0 if j < self.cone_columns else -math.inf for j in range(self.cost + 1)),
            (math.inf,) * (self.cost + 1),
        ).at_most(_zeros(box, self.cone_columns), 0)
        unseen = list(range(self.cone_columns))
        while ray := self.relaxation.direction(face, dict.fromkeys(unseen, 1)):
            unseen = [j for j in unseen if not ray[j]]
        return unseen

    def near_walls(self, box: Box) -> list[Box]:
        """Split into the parts within an open direction of each wall. Empty if there is none."""
        width = self.cost + 1
        own = Box(box.lower[:width], box.upper[:width])
        ray = self.relaxation.direction(own, dict.fromkeys(range(self.cone_columns), 1))
        children = []
        for j, step in enumerate(ray or ()):
            if step > 0 and box.lower[j] > -math.inf:
                children.append(box.at_most([j], box.lower[j] + step - 1))
                box = box.at_least(j, box.lower[j] + step)
        return children


def _unbounded() -> Unbounded:
    return Unbounded("the objective has no least value on this cone; add constraints that bound it")


def _zeros(box: Box, columns: int) -> list[int]:
    return [j for j in range(columns) if not box.upper[j]]


def _scaled(x: Proposal) -> Sequence[int]:
    """The primitive integer vector in the direction of a proposal; empty if it is not clear."""
    if not any(x):
        return ()
    if isinstance(x[0], Fraction):
        exact = [Fraction(value) for value in x]
        scale = math.lcm(*(value.denominator for value in exact))
        return primitive([int(value * scale) for value in exact])
    import numpy as np

    from kneser.lpcore.solvers.rounding import common_denominator

    values = np.array(x)
    return common_denominator(values / abs(values).max()) or ()


def _fractional(x: Proposal, start: int) -> int | None:
    """The first column from ``start`` on whose value is no integer."""
    margin = 0 if isinstance(x[0], Fraction) else TOLERANCE
    return next((j for j in range(start, len(x)) if margin < x[j] % 1 < 1 - margin), None)


def _split_value(box: Box, j: int, value: float | Fraction) -> list[Box]:
    floor = math.floor(value)
    children = [box.at_most([j], floor), box.at_least(j, floor + 1)]
    return children if round(value) == floor else children[::-1]


def _lattice_basis(rows: Sequence[SparseRow], box: Box, ranged: range) -> list[list[int]]:
    """A basis of the integer solutions that vanish where the box does, best to split on first.

    The first vectors account for the ``ranged`` columns with two bounds, narrowest first, so that a
    clash of parities shows at once. The rest are LLL-reduced, longest first.
    """
    from flint import fmpz_mat

    live = [j for j, (low, high) in enumerate(zip(*box, strict=True)) if low or high]
    if not live:
        return []
    narrow = sorted(
        (j for j in ranged if j in live and box.upper[j] < math.inf),
        key=lambda j: box.upper[j] - box.lower[j],
    )
    forms = [*map(dict, rows), *({j: 1} for j in narrow)]
    matrix = fmpz_mat(len(live), len(forms), [form.get(j, 0) for j in live for form in forms])
    echelon, transform = matrix.hnf(transform=True)
    first: list[list[int]] = []
    rest: list[list[int]] = []
    for image, vector in zip(echelon.tolist(), transform.tolist(), strict=True):
        if not any(image[: len(rows)]):
            (first if any(image) else rest).append(vector)
    basis = []
    for vector in first + (fmpz_mat(rest).lll().tolist()[::-1] if rest else []):
        entries = dict(zip(live, map(int, vector), strict=True))
        basis.append([entries.get(j, 0) for j in range(len(box.lower))])
    return basis
