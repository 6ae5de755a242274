"""A cone as a problem for the scheduler: all its rays, or a point at which a form is positive."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import POSITIVE, ZERO, System, sparse
from kneser.lpcore.solvers._solver import NodeSolver
from kneser.lpcore.solvers.selection import Solver, cone_solver, solvers_for
from kneser.lpcore.tree._cone_branching import MOST_SIGNED_VARIABLES, ConeTraversal
from kneser.lpcore.tree._ordering import by_leverage
from kneser.lpcore.tree.subtrees import Outcome, Subtree


class ConeProblem:
    """Explores subtrees of one cone, and keeps the traversals that are not in use for later."""

    #: Whether walks can meet nodes with no positive variable.
    from_origin = True
    #: Whether the traversal is to draw conclusions from the signs of the equations.
    signed = True

    def __init__(
        self, cone: ConeRows, forms: Sequence[Sequence[int]] = (), *, listing: bool, record: bool
    ) -> None:
        self.cone, self.forms = cone, forms
        self.listing, self.record = listing, record
        equations, inequalities = cone._heights
        self.variables = cone._columns + inequalities + 1
        self.least_pivots = tuning.LEAST_PIVOTS_PER_ROW * (equations + inequalities)
        self.large = (equations + inequalities) * self.variables > tuning.MAX_KERNEL_ENTRIES
        self.first_budget: float = (
            tuning.FIRST_LISTING_BUDGET if listing else tuning.FIRST_FINDING_BUDGET
        )
        self.order: Sequence[int] = ()
        if listing and self.from_origin and 0 < cone._columns <= tuning.MAX_ORDERED_COLUMNS:
            self.order = by_leverage(cone.equations, cone._exclusive, cone._columns)
        self._idle: dict[Solver, list[ConeTraversal]] = {}
        self._systems: dict[int, System] = {}

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_idle": {}, "_systems": {}}

    def statement(self) -> object:
        """See `Problem.statement`."""
        cone, kind = self.cone, (self.listing, self.record, self.from_origin)
        return kind, cone._columns, cone._sparse_rows(), cone._exclusive, [*map(sparse, self.forms)]

    def state(
        self, zero: Iterable[int] = (), positive: Sequence[int] = (), *, with_form: bool = False
    ) -> bytes | None:
        """A node, with the siblings of ``positive`` at 0 as well. None if that is contradictory."""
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

    def roots(self, zero: Iterable[int] = (), positive: Sequence[int] = ()) -> list[Subtree]:
        """The subtree without a form at this node, unless the node is contradictory."""
        state = self.state(zero, positive)
        return [] if state is None else [Subtree(state)]

    def explore(self, subtree: Subtree, budget: float, run: Run) -> Outcome:
        """See `Problem.explore`. A budget of 0 visits exactly one node."""
        for solver in solvers_for(run, self.large, subtree.declined):
            idle = self._idle.setdefault(solver, [])
            try:
                traversal = idle.pop() if idle else self.new_traversal(solver, run)
            except IndexError:  # another thread has taken the last one
                traversal = self.new_traversal(solver, run)
            outcome = traversal.explore(subtree, budget, self.least_pivots if budget else 0, run)
            idle.append(traversal)
            if not outcome.declined:
                break
        return outcome

    def new_solver(self, solver: Solver, run: Run) -> NodeSolver:
        limit = tuning.MAX_LISTING_PIVOT_WORK if self.listing else tuning.MAX_FINDING_PIVOT_WORK
        return cone_solver(solver, self.cone, self.forms, self.system, run, self.record, limit)

    def new_traversal(self, solver: Solver, run: Run) -> ConeTraversal:
        cone = self.cone
        return ConeTraversal(
            self.new_solver(solver, run),
            cone._exclusive,
            cone.equations if self.signed and self.variables <= MOST_SIGNED_VARIABLES else None,
            cone._columns,
            self.variables,
            self.listing,
            self.record,
            self.order,
            self.audit if run.audit else None,
        )

    def system(self, form: int) -> System:
        system = self._systems.get(form)
        if system is None:
            system = self.cone._system(sparse(self.forms[form]) if form >= 0 else None)
            self._systems = {form: system}  # one only: there may be thousands of forms
        return system

    def audit(self, form: int, state: bytes, ray: tuple[int, ...] | None, run: Run) -> None:
        from kneser.lpcore.solvers.ppl import Referee, audit_leaf

        audit_leaf(Referee(self.system(form), run), state, ray)
