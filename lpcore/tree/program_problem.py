"""A program as a problem for the scheduler: one solution, or the proof that there is none."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from typing import Any

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model._tracer import Tracer
from kneser.lpcore.model.program import Program, Solution, standard_rows
from kneser.lpcore.model.system import Box, SparseRow, System
from kneser.lpcore.solvers._solver import NodeSolver, PythonBoxSolver
from kneser.lpcore.solvers.boxes import PplBoxes, audit_empty_box, decide_box
from kneser.lpcore.solvers.selection import KERNELS, Solver, solvers_for
from kneser.lpcore.solvers.simplex._bounded import BoundedKernel
from kneser.lpcore.tree._program_branching import FAR, BoxWalk, ProgramTraversal
from kneser.lpcore.tree.refinement import box_of, refine, tightened
from kneser.lpcore.tree.subtrees import BoxNode, Outcome, Subtree, Walk

Defined = tuple[SparseRow, ...]


def _without_trial(node: BoxNode) -> BoxNode:
    """The node with no integer splits left, if it has used any, so that `refine` takes it next.

    This is for the open nodes beside a path that has used up its ``TRIAL_SPLITS``. If a clash of
    parities stopped that path, they would otherwise take time exponential in the splits.
    """
    has_begun = not node.defined and node.splits < tuning.TRIAL_SPLITS
    return node._replace(splits=0) if has_begun else node


class ProgramProblem:
    """Explores subtrees of one program, and keeps the kernels that are not in use for later."""

    listing = False

    def __init__(self, program: Program, *, record: bool) -> None:
        program.check()
        self.program, self.record = program, record
        self.variables = program.variables
        self.first_budget: float = tuning.FIRST_PROGRAM_BUDGET
        self.height = len(program.equations) + len(program.forms)
        # A set that must have a 0 takes a subtree for each member, so the first LP matters little.
        most = (
            tuning.MAX_KERNEL_ENTRIES if program.with_zero else tuning.MAX_KERNEL_ENTRIES_FOR_ONE_LP
        )
        self.large = self.height * program.variables > most
        self._idle: dict[Solver, list[tuple[Defined, ProgramTraversal]]] = {}

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_idle": {}}

    def statement(self) -> object:
        """See `Problem.statement`."""
        return self.record, {f.name: getattr(self.program, f.name) for f in fields(self.program)}

    def roots(self, basis: bytes = b"") -> list[Subtree]:
        """The whole program, with the rivals of its positive columns at 0."""
        program = self.program
        lower, upper = program.box
        rivals = program.rivals(j for j in program.bounds if lower[j] > 0)
        splits = program.max_splits
        if splits is None:
            splits = tuning.TRIAL_SPLITS + tuning.SPLITS_PER_VARIABLE * len(program.split_on or ())
        bounds = tuple((j, lower[j], min(upper[j], 0)) for j in dict.fromkeys(rivals))
        return [Subtree(BoxNode(bounds, (), splits, basis))]

    def explore(self, subtree: Subtree, budget: float, run: Run) -> Outcome:
        """See `Problem.explore`."""
        for solver in solvers_for(run, self.large, subtree.declined):
            outcome = self._explore(solver, subtree, budget, run)
            if not outcome.declined:
                break
        return outcome

    def _explore(self, solver: Solver, subtree: Subtree, budget: float, run: Run) -> Outcome:
        """Walk in compiled code, and refine each node at which that stops without a solution."""
        assert isinstance(subtree.node, BoxNode)
        stack, proof, work = [subtree.node], b"", 0.0
        while True:
            node = stack.pop()
            walk, basis = self._walk(solver, node, max(budget - work, 0), run)
            proof, work = proof + walk.proof, work + walk.work
            for changes, splits in reversed(walk.open):
                stack.append(tightened(node, changes)._replace(splits=splits, basis=basis))
            if walk.point is not None:
                if solution := self._solution(walk.point):
                    found = Walk(-1, [(*solution.numerators, solution.denominator)], b"", [], basis)
                    return Outcome([found], work)
                if self.program.split_on is None and self.program.max_splits is None:
                    stack = [_without_trial(node) for node in stack]
                tracer = Tracer()
                stack += reversed(refine(self.program, stack.pop(), walk.point, tracer, run))
                proof += tracer.take() if self.record else b""
                work += self._python_work()
            if not stack or work >= budget or walk.point is None:
                subtrees = [Subtree(node) for node in reversed(stack)]
                return Outcome([Walk(-1, [], proof, subtrees, basis)], work, walk.declined)

    def _python_work(self) -> float:
        """The estimated work of one node that is handled outside compiled code."""
        return 200 + self.height * self.program.variables / 10

    def _solution(self, point: list[int]) -> Solution | None:
        """The point in lowest terms, or its least whole multiple, if the program accepts it."""
        x, one = point[: self.program.columns], point[-1]
        divisor = math.gcd(one, *x)
        numerators = tuple(value // divisor for value in x)
        candidates = (Solution(numerators, d) for d in dict.fromkeys((one // divisor, 1)))
        return next(filter(self.program.accepts, candidates), None)

    def _walk(
        self, solver: Solver, node: BoxNode, budget: float, run: Run
    ) -> tuple[BoxWalk, bytes]:
        """One walk, and the basis in which it ended."""
        run.tick()
        box = box_of(self.program, node)
        if any(low > high for low, high in zip(*box, strict=True)) or any(
            FAR <= abs(bound) < math.inf for bounds in box for bound in set(bounds)
        ):
            return self._decide_one(node, box, run), b""
        if solver in KERNELS:
            return self._walk_on_kernel(solver, node, box, budget, run), b""
        rows = standard_rows(self.program, node.defined)
        referee = PplBoxes(rows, len(box.lower), run, self.record)
        if solver is Solver.PPL:
            traversal = self._traversal(PythonBoxSolver(referee, len(box.lower)), node.defined, run)
            return traversal.explore(box, node.splits, budget, 0, run), b""
        from kneser.lpcore.solvers.highs_boxes import HighsBoxes

        system = System(rows, (), None, len(box.lower) - 1)
        fallback = None if solver is Solver.HIGHS else referee
        highs = HighsBoxes(system, self._minimised, node.basis, fallback, run)
        traversal = self._traversal(PythonBoxSolver(highs, len(box.lower)), node.defined, run)
        budget = budget and max(budget, tuning.LEAST_HIGHS_NODES * highs.cost)
        return traversal.explore(box, node.splits, budget, 0, run), highs.basis()

    def _walk_on_kernel(
        self, solver: Solver, node: BoxNode, box: Box, budget: float, run: Run
    ) -> BoxWalk:
        idle = self._idle.setdefault(solver, [])
        try:
            defined, traversal = idle.pop()
        except IndexError:
            defined = None
        if defined != node.defined:
            program = self.program
            kernel = BoundedKernel(
                program.equations,
                [*program.forms, *node.defined],
                program.columns,
                self._minimised,
                run,
                record=self.record,
                limit=0 if solver is Solver.KERNEL else tuning.MAX_FINDING_PIVOT_WORK,
            )
            traversal = self._traversal(kernel, node.defined, run)
        least_pivots = tuning.LEAST_PIVOTS_PER_ROW * self.height if budget else 0
        walk = traversal.explore(box, node.splits, budget, least_pivots, run)
        idle.append((node.defined, traversal))
        return walk

    def _decide_one(self, node: BoxNode, box: Box, run: Run) -> BoxWalk:
        """Visit a node that compiled code cannot take: its box is empty, or has huge bounds."""
        tracer, rows = Tracer(), standard_rows(self.program, node.defined)
        run.nodes += 1
        if any(low > high for low, high in zip(*box, strict=True)):
            tracer.close_as_empty()
        else:
            point, farkas, _ = decide_box(rows, box, run, explain=self.record)
            if point is not None:
                return BoxWalk(b"", [([], node.splits)], list(point), False, self._python_work())
            if run.audit:
                audit_empty_box(rows, box, run)
            tracer.close_by_farkas(farkas)
        return BoxWalk(tracer.take() if self.record else b"", [], None, False, self._python_work())

    @property
    def _minimised(self) -> int:
        """The variable to minimise, or -1."""
        return -1 if self.program.objective is None else self.program.variables - 1

    def _traversal(self, solver: NodeSolver, defined: Defined, run: Run) -> ProgramTraversal:
        program = self.program
        priorities: Sequence[tuple[int, int]] = ()
        if not program.is_scalable:  # otherwise a multiple of any admissible point will do
            ranked = sorted(program.priorities.items(), key=lambda item: -item[1])
            first = max([0, *program.priorities.values()]) + len(defined)
            priorities = [(program.variables + k, first - k) for k in range(len(defined))] + ranked
        return ProgramTraversal(
            solver,
            program,
            program.is_integral + [True] * len(defined),
            priorities,
            record=self.record,
            audit=partial(audit_empty_box, standard_rows(program, defined)) if run.audit else None,
        )
