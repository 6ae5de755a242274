"""Listing the rays of a cone of choices, by propagation under the one traversal.

In a *cone of choices*, the last column is a scale s and the others come in consecutive triples.
The triples are the first exclusive groups, and the last equations say that each sums to s. There
are no inequalities. So every admissible ray is a vector of 0s and 1s that chooses one column from
each triple.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.model._tracer import Tracer
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO
from kneser.lpcore.solvers._propagator import Propagator
from kneser.lpcore.solvers._solver import NodeSolver
from kneser.lpcore.solvers.selection import Solver
from kneser.lpcore.tree.cone_problem import ConeProblem
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.scheduler import Scheduler
from kneser.lpcore.tree.search import stream_rays
from kneser.lpcore.tree.subtrees import Outcome, Subtree

#: The last two variables of every node: the scale, and the slack of the form that there is not.
_SCALED = bytes([POSITIVE, ZERO])


class _Propagating(ConeProblem):
    """Puts a `Propagator` in front of the solver that would have taken the walk."""

    from_origin = signed = False

    def __init__(self, cone: ConeRows, record: bool) -> None:
        ConeProblem.__init__(self, cone, listing=True, record=record)
        lp_work = cone._heights[0] ** 2 * cone._columns / 16_000
        self.patience = min(tuning.LEAST_PATIENCE + lp_work, tuning.MOST_PATIENCE)
        self.least_pivots = 0

    def explore(self, subtree: Subtree, budget: float, run: Run) -> Outcome:
        budget = max(budget, tuning.LPS_PER_WALK * self.patience)
        return ConeProblem.explore(self, subtree, budget, run)

    def new_solver(self, solver: Solver, run: Run) -> NodeSolver:
        cone = self.cone
        rows, choices = cone._sparse_rows()[0], cone._columns // 3
        lp_solver = partial(ConeProblem.new_solver, self, solver)
        groups = cone._exclusive[choices:]
        return Propagator(choices, rows[: len(rows) - choices], groups, lp_solver, self.patience)


def stream_choices(cone: ConeRows, run: Run, tree: Tree | None = None) -> Iterator[Sequence[int]]:
    """Yield each admissible ray of a cone of choices once, as bytes or as a tuple.

    Asking for a solver or an audit sends every node to an LP. So does a proof for a cone with
    groups beyond its triples, since no Farkas vector follows from those.
    """
    scale = cone._columns - 1
    if not run.is_automatic or (tree and len(cone._exclusive) > scale // 3):
        return stream_rays(cone, run, tree=tree)
    if tree:
        tracer = Tracer()
        tracer.split_on_support(scale)
        tree, unscaled = tree.record(tracer.take(), 2)
        _record_origin(cone, unscaled)
    root = Subtree(bytes([FREE]) * scale + _SCALED)
    return Scheduler(
        _Propagating(cone, tree is not None), [root], run, [tree] if tree else ()
    ).points()


def _record_origin(cone: ConeRows, tree: Tree) -> None:
    """With the scale at 0, the row of each triple holds its columns at 0."""
    height, choices, tracer = cone._heights[0], cone._columns // 3, Tracer()
    for choice in range(choices):
        farkas = [0] * height
        farkas[height - choices + choice] = -1
        for v in cone._exclusive[choice]:
            tracer.split_on_support(v)
            tracer.close_by_farkas(farkas)
        [tree] = tree.record(tracer.take(), 1)
    tracer.close_as_empty()
    tree.record(tracer.take(), 0)
