"""Listing the rays of a cone of choices, by propagation under the one traversal.

In a *cone of choices*, the last column is a scale s and the others come in consecutive triples.
The triples are the first exclusive groups, and the last equations say that each sums to s. There
are no inequalities. So every admissible ray is a vector of 0s and 1s that chooses one column from
each triple.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from kneser.common.run import Run
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO
from kneser.lpcore.solvers._propagator import Propagator
from kneser.lpcore.solvers._solver import NodeSolver
from kneser.lpcore.tree._traversal import Walk
from kneser.lpcore.tree.explorer import Explorer, Task
from kneser.lpcore.tree.search import stream_rays, walk_rays

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone
    from kneser.lpcore.tree.proof import Tree

#: The last two variables of every node: the scale, and the slack of the form that there is not.
_SCALED = bytes([POSITIVE, ZERO])

#: Bounds on the nanoseconds without a point after which an LP is tried.
LEAST_PATIENCE = 50_000
MOST_PATIENCE = 20_000_000

#: A walk has time for about this many LPs, or it would never get to one.
LPS_PER_WALK = 12


class _Propagating(Explorer):
    """Puts a `Propagator` in front of the solver that would have taken the walk."""

    from_origin = False

    def __init__(self, cone: Cone, record: bool) -> None:
        Explorer.__init__(self, cone, (), listing=True, record=record)
        lp_work = cone._heights[0] ** 2 * cone._columns // 16
        self.patience = min(LEAST_PATIENCE + lp_work, MOST_PATIENCE)
        self.least_pivots = 0

    def walk(self, task: Task, budget: int, run: Run) -> tuple[list[Walk], int]:
        return Explorer.walk(self, task, max(budget, LPS_PER_WALK * self.patience), run)

    def new_solver(self, slow: bool, run: Run) -> NodeSolver:
        cone = self.cone
        rows, choices = cone._sparse_rows()[0], cone._columns // 3
        backstop = partial(Explorer.new_solver, self, slow)
        return Propagator(
            choices, rows[: len(rows) - choices], cone._exclusive[choices:], backstop, self.patience
        )


def stream_choices(cone: Cone, run: Run, tree: Tree | None = None) -> Iterator[Sequence[int]]:
    """Yield each admissible ray of a cone of choices once, as bytes or as a tuple.

    Asking for a solver or an audit sends every node to an LP. So does a proof for a cone with
    groups beyond its triples, since no Farkas vector follows from those.
    """
    scale = cone._columns - 1
    if not run.is_automatic or (tree and len(cone._exclusive) > scale // 3):
        return stream_rays(cone, run, tree=tree)
    if tree:
        tree, unscaled = tree.record(b"%d," % scale, 2)
        _record_origin(cone, unscaled)
    explorer = _Propagating(cone, tree is not None)
    return walk_rays(explorer, bytes([FREE]) * scale + _SCALED, run, tree)


def _record_origin(cone: Cone, tree: Tree) -> None:
    """With the scale at 0, the row of each triple holds its columns at 0."""
    height, choices = cone._heights[0], cone._columns // 3
    for choice in range(choices):
        before = height - choices + choice
        leaf = b"[%b-1%b]" % (b"0," * before, b",0" * (height - before - 1))
        [tree] = tree.record(b"".join(b"%d,%b," % (v, leaf) for v in cone._exclusive[choice]), 1)
    tree.record(b"null,", 0)
