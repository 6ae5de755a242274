"""Choosing the solver for each walk."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from kneser.common.run import Run
from kneser.lpcore.model.system import POSITIVE, ZERO, Decider, System, Verdict, sparse
from kneser.lpcore.solvers._solver import NodeSolver, PythonSolver
from kneser.lpcore.solvers.simplex._kernel import Kernel
from kneser.lpcore.tree._ordering import by_leverage
from kneser.lpcore.tree._traversal import Traversal, Walk

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone
    from kneser.lpcore.tree.proof import Tree

#: ``auto`` leaves a cone to HiGHS if its dense tableau has more entries than this.
MAX_KERNEL_ENTRIES = 1_000_000

#: ``auto`` turns to HiGHS when wider entries make a pivot cost more nanoseconds than this. A list
#: takes few pivots at each node, so there HiGHS's cost for a node pays much later.
MAX_FINDING_PIVOT_WORK = 200_000
MAX_LISTING_PIVOT_WORK = 2_000_000

#: With more rows than this, HiGHS's witnesses are made exact by sparse methods first.
MAX_DENSE_ROWS = 150

#: Ordering the columns takes cubic time, so wider cones keep their own order.
MAX_ORDERED_COLUMNS = 400

#: Starting a walk costs about a pivot for each row, so it goes on for at least this many a row.
LEAST_PIVOTS_PER_ROW = 6


class Task(NamedTuple):
    """A subtree to walk: its form (-1 for none), its root, and where its proof goes.

    ``heavy`` says that the kernel has declined the root. A task may stand for the same root with
    several consecutive ``forms``, which then warm-start one another.
    """

    form: int
    state: bytes
    tree: Tree | None = None
    heavy: bool = False
    forms: int = 1


class _UnconfirmedError(Exception):
    """HiGHS's witness has failed, on a cone that the kernel can take back."""


class _NoReferee:
    """Stands in for pplpy where the kernel is the quicker way to an exact verdict."""

    cost = 0

    def __init__(self, system: System) -> None:
        self.system = system

    def decide(self, state: bytes) -> Verdict:
        raise _UnconfirmedError


class Explorer:
    """Walks subtrees of one problem. Any number of threads may call `walk` at once.

    The result of a walk depends on its arguments and on `declined`, never on earlier walks.
    """

    #: Whether walks can meet nodes with no positive variable.
    from_origin = True

    #: Set this, while no walk runs, to treat every task as heavy.
    declined = False

    def __init__(
        self,
        cone: Cone,
        forms: Sequence[Sequence[int]],
        *,
        listing: bool,
        record: bool,
    ) -> None:
        self.cone, self.forms = cone, forms
        self.listing, self.record = listing, record
        equations, inequalities = cone._heights
        self.variables = cone._columns + inequalities + 1
        self.least_pivots = LEAST_PIVOTS_PER_ROW * (equations + inequalities)
        self.large = (equations + inequalities) * self.variables > MAX_KERNEL_ENTRIES
        self.limit = MAX_LISTING_PIVOT_WORK if listing else MAX_FINDING_PIVOT_WORK
        self.idle: tuple[list[Traversal], list[Traversal]] = ([], [])  # kernel, Python solvers
        self.order: Sequence[int] = ()
        if listing and self.from_origin and 0 < cone._columns <= MAX_ORDERED_COLUMNS:
            self.order = by_leverage(cone.equations, cone._exclusive, cone._columns)
        self.systems: dict[int, System] = {}

    def state(
        self, zero: Iterable[int] = (), positive: Sequence[int] = (), *, with_form: bool = False
    ) -> bytes | None:
        """A node as a solver takes it, with the siblings of P at 0. None if it is contradictory."""
        state = bytearray(self.variables)
        state[-1] = POSITIVE if with_form else ZERO
        for v in zero:
            state[v] = ZERO
        for v in positive:
            if state[v] == ZERO:
                return None
            state[v] = POSITIVE
        for group in self.cone._exclusive if positive else ():
            count = sum(state[v] == POSITIVE for v in group)
            if count > 1:
                return None
            for v in group if count else ():
                state[v] = state[v] or ZERO
        return bytes(state)

    def walk(self, task: Task, budget: int, run: Run) -> tuple[list[Walk], int]:
        """The walks that have anything to tell, and their work. A budget of 0 buys one node."""
        if run.solver != "auto":
            return self._walk(run.solver != "kernel", task, budget, run)
        if self.large or not (task.heavy or self.declined):
            return self._walk(self.large, task, budget, run)
        try:
            return self._walk(True, task, budget, run)
        except _UnconfirmedError:
            return self._unlimited._walk(False, task, budget, run)

    @cached_property
    def _unlimited(self) -> Explorer:
        twin = copy(self)
        twin.limit, twin.idle = 0, ([], [])
        return twin

    def _walk(self, slow: bool, task: Task, budget: int, run: Run) -> tuple[list[Walk], int]:
        idle = self.idle[slow]
        try:
            traversal = idle.pop()
        except IndexError:
            traversal = self.new_traversal(slow, run)
        least_pivots = self.least_pivots if budget else 0
        result = traversal.explore(task.form, task.forms, task.state, budget, least_pivots, run)
        idle.append(traversal)
        return result

    def new_solver(self, slow: bool, run: Run) -> NodeSolver:
        if slow:
            return PythonSolver(self.decider, self.variables)
        return Kernel(
            self.cone.equations,
            self.cone.inequalities,
            self.forms,
            self.cone._columns,
            run,
            record=self.record,
            limit=self.limit if run.solver == "auto" else 0,
        )

    def new_traversal(self, slow: bool, run: Run) -> Traversal:
        cone = self.cone
        return Traversal(
            self.new_solver(slow, run),
            cone._exclusive,
            cone._columns,
            self.variables,
            listing=self.listing,
            record=self.record,
            order=self.order,
            audit=self.audit if run.audit else None,
        )

    def system(self, form: int) -> System:
        system = self.systems.get(form)
        if system is None:
            row = sparse(self.forms[form]) if form >= 0 else None
            system = System(*self.cone._sparse_rows(), row, self.cone._columns)
            self.systems = {form: system}  # one only: there may be thousands of forms
        return system

    def decider(self, form: int, run: Run, previous: Decider | None) -> Decider:
        from kneser.lpcore.solvers.ppl import Referee

        system = self.system(form)
        referee: Decider = Referee(system, run, record=self.record)
        if run.solver == "ppl":
            return referee
        if run.solver == "auto" and not self.large:
            referee = _NoReferee(system)
        if len(system.rows) > MAX_DENSE_ROWS:
            from kneser.lpcore.solvers.highs_lifting import LiftingHighs

            return LiftingHighs(system, referee, run, previous)
        from kneser.lpcore.solvers.highs import Highs

        return Highs(system, referee, run, previous)

    def audit(self, form: int, state: bytes, ray: tuple[int, ...] | None, run: Run) -> None:
        from kneser.lpcore.solvers.ppl import Referee, audit_leaf

        audit_leaf(Referee(self.system(form), run), state, ray)
