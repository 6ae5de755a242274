"""Whole searches, scheduled as rounds of budgeted walks.

Which walks make a round, and their budgets, never depend on the clock or on the number of threads.
So neither do the tree, the order of the rays or the point that is found.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO
from kneser.lpcore.tree._traversal import Walk
from kneser.lpcore.tree.explorer import Explorer, Task

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone
    from kneser.lpcore.tree.proof import Tree

Point = tuple[int, ...]

#: The variables held at 0, and those held at 1 or more.
Node = tuple[tuple[int, ...], tuple[int, ...]]
ROOT: Node = ((), ())

#: Budgets of one walk, in estimated nanoseconds. They double from round to round.
FIRST_LISTING_BUDGET = 1_000_000
FIRST_FINDING_BUDGET = 100_000
LAST_BUDGET = 10_000_000

#: The walks in a round, where there are that many. More keep more threads busy.
ROUND_SIZE = 256

#: The forms in one chain of warm starts. Each pivot of the chain updates a row for every one.
CHAIN_LENGTH = 64


def _node(state: bytes) -> Node:
    held = list(enumerate(state[:-1]))
    return tuple(v for v, s in held if s == ZERO), tuple(v for v, s in held if s == POSITIVE)


def _follow_up(walk: Walk, tree: Tree | None) -> list[Task]:
    """Record a walk, and return the tasks that it leaves, the first in preorder last."""
    trees = tree.record(walk.proof, len(walk.open)) if tree else None
    return [
        Task(walk.form, state, trees[k] if trees else None, walk.heavy and k == 0)
        for k, state in enumerate(walk.open)
    ][::-1]


def _round(
    explorer: Explorer, tasks: list[Task], budget: int, run: Run
) -> Generator[tuple[list[Walk], int], None, None]:
    return ordered_map(lambda task, branch: explorer.walk(task, budget, branch), tasks, run)


def stream_rays(
    cone: Cone, run: Run, *, tree: Tree | None = None, node: Node = ROOT
) -> Iterator[Point]:
    """Yield each admissible extreme ray in the node once, as a primitive vector."""
    explorer = Explorer(cone, (), listing=True, record=tree is not None)
    return walk_rays(explorer, explorer.state(*node), run, tree)


def walk_rays(
    explorer: Explorer,
    state: bytes | None,
    run: Run,
    tree: Tree | None = None,
    narrow: Callable[[bytes], bytes] | None = None,
) -> Iterator[Point]:
    """Yield the rays that a listing explorer finds below this state.

    ``narrow`` may replace the last node that a walk leaves open by a part of it.
    """
    if state is None:
        return
    run.tick()
    # The first walk is the last for most cones, so it skips the machinery of rounds.
    budget = FIRST_LISTING_BUDGET
    tasks = [Task(-1, state, tree)]
    results: Iterable[tuple[list[Walk], int]] = (explorer.walk(tasks[0], budget, run),)
    waiting: list[Task] = []
    while True:
        for ([walk], _), task in zip(results, tasks):  # noqa: B905
            if walk.open and narrow:
                walk.open[-1] = narrow(walk.open[-1])
            if walk.open or tree:
                waiting += _follow_up(walk, task.tree)
            run.found += len(walk.points)
            yield from walk.points
        if not waiting:
            return
        tasks, waiting = waiting[-ROUND_SIZE:], waiting[:-ROUND_SIZE]
        tasks.sort(key=lambda task: task.state.count(ZERO))  # large first, so threads end together
        budget = min(2 * budget, LAST_BUDGET)
        results = _round(explorer, tasks, budget, run)


def split_rays(cone: Cone, run: Run, parts: int) -> tuple[list[Point], list[Node]]:
    """Some rays, and about ``parts`` disjoint nodes that hold all the others."""
    explorer = Explorer(cone, (), listing=True, record=False)
    state = explorer.state()
    waiting = [Task(-1, state)] if state else []
    rays: list[Point] = []
    while 0 < len(waiting) < parts:
        run.tick()
        task = max(waiting, key=lambda task: task.state.count(FREE))
        waiting.remove(task)
        [walk], _ = explorer.walk(task, 0, run)
        rays += walk.points
        waiting += _follow_up(walk, None)
    return rays, [_node(task.state) for task in waiting]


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
        cone: Cone,
        forms: Sequence[Sequence[int]] | None,
        run: Run,
        *,
        nonzero: Sequence[int] = (),
        record: bool = False,
    ) -> None:
        self.hit: tuple[int, Point] | None = None
        self.trees: list[Tree] = []
        self._run = run
        self._explorer = Explorer(cone, forms or (), listing=False, record=record)
        indices = range(-1, 0) if forms is None else range(len(forms))
        if record:
            from kneser.lpcore.tree.proof import Tree

            empty = Tree()
            self.trees = [empty.sibling() for _ in indices]
        state = self._explorer.state(positive=nonzero, with_form=forms is not None)
        self._turn = [
            Task(i, state, None, False, min(CHAIN_LENGTH, indices.stop - i))
            for i in indices[::CHAIN_LENGTH]
            if state is not None
        ]
        self._waiting: dict[int, list[Task]] = {}
        self._budget = FIRST_FINDING_BUDGET

    def advance(self, work: float | None = None) -> bool:
        """Search for about ``work`` microseconds, or to the end. Returns whether it has ended."""
        left = float("inf") if work is None else 1000 * work
        while self._turn and left > 0:
            # Walks that other threads have begun beyond the last one used are dropped.
            done, declined = 0, False
            results = _round(self._explorer, self._turn, self._budget, self._run)
            for (walks, spent), task in zip(results, self._turn):  # noqa: B905
                left -= spent
                if declined := any(walk.heavy for walk in walks):
                    break
                done += 1
                for walk in walks:
                    self._take(walk, task.tree or (self.trees[walk.form] if self.trees else None))
                if self.hit or left <= 0:
                    break
            results.close()
            # HiGHS needs its warm starts, so it takes this task whole, and all the later ones.
            self._explorer.declined |= declined
            self._turn = [] if self.hit else self._turn[done:] or self._next_turn()
        return not self._turn

    def _next_turn(self) -> list[Task]:
        self._budget = min(2 * self._budget, LAST_BUDGET)
        self._waiting = {form: tasks for form, tasks in self._waiting.items() if tasks}
        share = ROUND_SIZE // max(1, len(self._waiting)) or 1
        stacks = self._waiting.values()
        return [tasks.pop() for _ in range(share) for tasks in stacks if tasks]

    def _take(self, walk: Walk, tree: Tree | None) -> None:
        if not walk.points:
            self._waiting.setdefault(walk.form, []).extend(_follow_up(walk, tree))
            return
        self.hit, self.trees = (max(walk.form, 0), walk.points[0]), []
        self._run.found += 1
        if self._run.audit:
            from kneser.lpcore.solvers.ppl import audit_point

            audit_point(self._explorer.system(walk.form), walk.points[0], self._run)
