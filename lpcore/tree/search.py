"""Whole searches of a cone: for every admissible extreme ray, or for one point."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Point as Point
from kneser.lpcore.solvers.selection import Solver
from kneser.lpcore.tree.cone_problem import ConeProblem
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.scheduler import Scheduler
from kneser.lpcore.tree.subtrees import Subtree, Walk


def stream_rays(
    cone: ConeRows, run: Run, *, tree: Tree | None = None, zero: Sequence[int] = ()
) -> Iterator[Point]:
    """Yield each admissible extreme ray that is 0 on ``zero`` once, as a primitive vector."""
    return ray_search(cone, run, tree=tree, zero=zero).points()


def ray_search(
    cone: ConeRows,
    run: Run,
    *,
    tree: Tree | None = None,
    zero: Sequence[int] = (),
    gradual: bool = False,
) -> Scheduler:
    """The search of `stream_rays`, whose ``points(work)`` advances it by so much work.

    A ``gradual`` one starts depth first, which suits a caller who may stop early.
    """
    problem = ConeProblem(cone, listing=True, record=tree is not None)
    return Scheduler(problem, problem.roots(zero), run, [tree] if tree else (), gradual)


class PointSearch:
    """Is there an admissible x, positive on ``nonzero``, with form(x) > 0 for one of the forms?

    With ``forms=None`` only ``nonzero`` is asked. The forms take turns with growing budgets, since
    one may find at once what the others would take hours over. Each warm-starts the next, so
    list similar forms together.

    Afterwards ``hit`` is the form's index and the point, or None. With ``record`` and no hit,
    ``trees`` holds a proof for each form.
    """

    def __init__(
        self,
        cone: ConeRows,
        forms: Sequence[Sequence[int]] | None,
        run: Run,
        *,
        nonzero: Sequence[int] = (),
        record: bool = False,
    ) -> None:
        self.hit: tuple[int, Point] | None = None
        self.trees: list[Tree] = []
        self.problem = ConeProblem(cone, forms or (), listing=False, record=record)
        self._run = run
        indices = range(-1, 0) if forms is None else range(len(forms))
        if record:
            empty = Tree()
            self.trees = [empty.sibling() for _ in indices]
        state = self.problem.state(positive=nonzero, with_form=forms is not None)
        roots = [
            Subtree(state, i, min(tuning.CHAIN_LENGTH, indices.stop - i))
            for i in indices[:: tuning.CHAIN_LENGTH]
            if state is not None
        ]
        self._scheduler = Scheduler(self.problem, roots, run, self.trees)
        is_wide = self.problem.variables >= tuning.VARIABLES_FOR_RIVAL and not self.problem.large
        self._rivals = roots if is_wide and len(indices) == 1 and run.solver == "auto" else []

    @property
    def work(self) -> float:
        """The work done so far."""
        return self._scheduler.work

    def advance(self, work: float | None = None) -> bool:
        """Search for about so much more work, or to the end. Return whether it has ended."""
        walk = self._race(work) if self._rivals else self._scheduler.first_point(work)
        if walk is None:
            return self._scheduler.finished
        self.hit, self.trees = (max(walk.form, 0), walk.points[0]), []
        self._run.found += 1
        if self._run.audit:
            from kneser.lpcore.solvers.ppl import audit_point

            audit_point(self.problem.system(walk.form), walk.points[0], self._run)
        return True

    def _race(self, work: float | None) -> Walk | None:
        """Once the kernel has searched for a while, give HiGHS as much work, from the root.

        In a wide, sparse cone HiGHS starts from a vertex of small support, which often breaks no
        group, while the kernel's may take thousands of splits to mend. Only a point is kept from
        that walk, so a proof that there is none is the kernel's alone.
        """
        stop = math.inf if work is None else self.work + work
        walk = self._scheduler.first_point(min(stop, tuning.WORK_BEFORE_RIVAL) - self.work)
        if walk is not None or self._scheduler.finished or self.work < tuning.WORK_BEFORE_RIVAL:
            return walk
        rival = self.problem.new_traversal(Solver.HIGHS, self._run)
        walks = rival.explore(self._rivals.pop(), tuning.WORK_BEFORE_RIVAL, 0, self._run).walks
        if walks and walks[0].points:
            self._scheduler.end()
            return walks[0]
        return self._scheduler.first_point(stop - self.work)
