"""Whole searches of a program: for any solution, or for one of least cost."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from kneser.common import tuning
from kneser.common.errors import PreconditionError, SearchTimeout
from kneser.common.run import Run
from kneser.lpcore.model.program import Program, Solution, standard_rows
from kneser.lpcore.model.system import Bound, Box
from kneser.lpcore.solvers.boxes import open_direction
from kneser.lpcore.tree.program_problem import ProgramProblem
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.scheduler import Scheduler


class Unbounded(PreconditionError):
    """The objective has no least value."""


class Search:
    """Is there a solution? An objective steers each node's LP, but the first solution ends it.

    Afterwards ``solution`` is a point that the program accepts, or None. With ``record`` and no
    solution, ``tree`` is the proof. HiGHS starts from the basis of the search ``warm``.
    """

    def __init__(
        self, program: Program, run: Run, *, record: bool = False, warm: Search | None = None
    ) -> None:
        self.solution: Solution | None = None
        self.tree = Tree() if record else None
        self.problem = ProgramProblem(program, record=record)
        self._run = run
        self._basis: bytes = warm._basis if warm else b""
        roots, trees = self.problem.roots(self._basis), [self.tree] if self.tree else []
        self._scheduler = Scheduler(self.problem, roots, run, trees, gradual=True)

    @property
    def work(self) -> float:
        """The work done so far."""
        return self._scheduler.work

    def advance(self, work: float | None = None) -> bool:
        """Search for about so much more work, or to the end. Return whether it has ended."""
        walk = self._scheduler.first_point(work)
        if walk is not None:
            self.solution, self.tree = Solution(walk.points[0][:-1], walk.points[0][-1]), None
            self._basis = walk.basis
            self._run.found += 1
        return self._scheduler.finished


class Minimisation:
    """The least integer target for which the program has a solution, by one `Search` after another.

    No solution costs ``low`` - 1 or less, and with ``record``, ``tree`` proves that for the program
    with that target, unless the caller gave ``low``. The best ``solution`` so far costs at most
    ``high``, which starts as the cost of an ``incumbent`` that the caller has. The search has ended
    when the two meet, or when ``low`` has passed the program's own target.

    Targets alternate between just below the best cost, which is often the last search, and halfway
    down to ``low``. With ``upward`` they first rise by 1 from the optimum of the LP, which suits
    a program whose LP is nearly sharp.
    """

    def __init__(
        self,
        program: Program,
        run: Run,
        *,
        record: bool = False,
        low: int | None = None,
        incumbent: int | None = None,
        upward: bool = False,
    ) -> None:
        if program.objective is None:
            raise ValueError("there is no objective to minimise")
        self.low: Bound = -math.inf if low is None else low
        self.high: Bound = math.inf if incumbent is None else incumbent
        self.solution: Solution | None = None
        self.tree: Tree | None = None
        self.work = 0.0
        self._program, self._objective = program, program.objective
        self._run, self._record = run, record
        self._latest: Search | None = None
        self._searches = self._plan(upward)
        self._current: Search | None = next(self._searches, None)

    def advance(self, work: float | None = None) -> bool:
        """Search for about so much more work, or to the end. Return whether it has ended.

        Raises:
            Unbounded: if solutions have no least cost.
            SearchTimeout: whose ``partial`` is the best solution so far.
        """
        stop = math.inf if work is None else self.work + work
        try:
            while self._current is not None and self.work < stop:
                before = self._current.work
                ended = self._current.advance(stop - self.work)
                self.work += self._current.work - before
                if ended:
                    self._current = next(self._searches, None)
        except SearchTimeout as error:
            error.partial = self.solution
            raise
        return self._current is None

    @property
    def _is_open(self) -> bool:
        return self.low < self.high and self.low <= self._program.target

    def _plan(self, upward: bool) -> Iterator[Search]:
        """Yield each search, which must have ended before the next is asked for."""
        if upward and self._is_open:
            yield from self._start_from_relaxation()
            for _ in range(tuning.MAX_UPWARD_STEPS):
                if self._is_open and self.low > -math.inf:
                    yield from self._try(self.low)
        halving = False
        while self._is_open:
            top = min(self.high - 1, self._program.target)
            if not halving or top == math.inf:
                target = top
            elif self.low == -math.inf:
                target = top - abs(top) - 1
            else:
                target = (self.low + top) // 2
            halving = self.solution is not None and not halving
            yield from self._try(target)

    def _start_from_relaxation(self) -> Iterator[Search]:
        low = None if self.low == -math.inf else int(self.low)
        relaxed = Minimisation(self._program.relaxed(), self._run, record=self._record, low=low)
        with suppress(Unbounded):
            if relaxed._current is not None:
                yield relaxed._current
                yield from relaxed._searches
            self.low, self.tree, self._latest = relaxed.low, relaxed.tree, relaxed._latest

    def _try(self, target: Bound) -> Iterator[Search]:
        program = replace(self._program, target=target)
        search = self._latest = Search(program, self._run, record=self._record, warm=self._latest)
        yield search
        if search.solution is None:
            self.low, self.tree = target + 1, search.tree
            return
        self.solution = search.solution
        self.high = math.ceil(search.solution.value(self._objective))
        if self.low == -math.inf and self._descends_from(search.solution):
            raise Unbounded(
                "the objective has no least value on this cone; add constraints that bound it"
            )

    def _descends_from(self, solution: Solution) -> bool:
        """Whether the cost falls for ever along a direction within the solution's support.

        There are finitely many supports, so this happens in the end if costs have no least value.
        """
        program, x = self._program, solution.numerators
        if all(a >= 0 or not x[j] for j, a in self._objective):
            return False
        lower, upper = program.box
        box = Box(lower, [0 if v < len(x) and not x[v] else high for v, high in enumerate(upper)])
        falling = ((program.variables - 1, -1),)
        return open_direction(standard_rows(program), box, falling, self._run) is not None
