"""The one scheduler: it runs a search as rounds of walks, each with a budget of work.

Which subtrees make a round, and their budgets, never depend on the clock or on the number of
threads. So neither do the tree, the order of the rays or the point that is found.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Generator, Iterable, Sequence
from typing import Protocol

from kneser.common import tuning
from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.lpcore.model.system import ZERO
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.subtrees import Outcome, Subtree, Walk


class Problem(Protocol):
    """What is searched. It can be pickled, and any number of threads may explore it at once."""

    #: Whether every point is wanted, and not only the first.
    listing: bool

    #: The budget of a walk in the first round.
    first_budget: float

    def explore(self, subtree: Subtree, budget: float, run: Run) -> Outcome:
        """Search until the budget is spent, visiting at least one node.

        The outcome depends on the arguments alone, and never on earlier calls.
        """
        ...


class Scheduler:
    """Keeps the frontier of open subtrees, and records each walk in its place in a proof.

    ``trees`` is empty, or has a tree for each form. Walks run on the threads of ``run``, or on its
    ``workers``. With ``gradual``, rounds start small, so that a short search stays depth first.
    """

    def __init__(
        self,
        problem: Problem,
        roots: Iterable[Subtree],
        run: Run,
        trees: Sequence[Tree] = (),
        *,
        gradual: bool = False,
    ) -> None:
        self.work = 0.0
        self._problem, self._run, self._trees = problem, run, trees
        self._budget = problem.first_budget
        self._workers = run.workers if run.workers and run.workers.takes(problem) else None
        self._full_round = tuning.ROUND_SIZE if self._workers is None else tuning.SPREAD_ROUND_SIZE
        self._round_size = 1 if gradual else self._full_round
        self._round: deque[tuple[Subtree, Tree | None]] = deque([(root, None) for root in roots])
        self._waiting: dict[int, list[tuple[Subtree, Tree | None]]] = {}  # a stack for each form
        self._declined = False

    @property
    def finished(self) -> bool:
        return not self._round and not self._waiting

    def frontier(self) -> list[Subtree]:
        """The subtrees that are left. A scheduler with these as its roots finishes the search."""
        stacks = self._round, *self._waiting.values()
        return [subtree for stack in stacks for subtree, _ in stack]

    def walks(self, work: float | None = None) -> Generator[Walk, None, None]:
        """Yield each walk as it ends, for about so much work or to the end of the search."""
        stop = math.inf if work is None else self.work + work
        while self.work < stop and (self._round or self._waiting):
            if not self._round:
                self._start_round()
            outcomes = self._explore([subtree for subtree, _ in self._round])
            try:
                for outcome in outcomes:
                    self.work += outcome.work
                    if outcome.declined and not self._problem.listing:
                        # HiGHS needs its warm starts, so it takes this subtree and all later ones.
                        self._declined = True
                        break
                    tree = self._round.popleft()[1]
                    for walk in outcome.walks:
                        if walk.open or self._trees:
                            self._keep(walk, tree)
                    yield from outcome.walks
                    if self.work >= stop:
                        break
            finally:
                if isinstance(outcomes, Generator):
                    outcomes.close()  # drops the walks that other threads have begun

    def first_point(self, work: float | None = None) -> Walk | None:
        """Search on for about so much work. A walk that finds a point ends the search."""
        walks = self.walks(work)
        for walk in walks:
            if walk.points:
                walks.close()
                self._round.clear()
                self._waiting.clear()
                return walk
        return None

    def _explore(self, subtrees: list[Subtree]) -> Iterable[Outcome]:
        problem, budget, run = self._problem, self._budget, self._run
        if self._declined:
            subtrees = [subtree._replace(declined=True) for subtree in subtrees]
        if self._workers is not None:
            outcomes: Iterable[Outcome] = self._workers.explore(problem, subtrees, budget, run)
            return outcomes
        if len(subtrees) == 1:  # most cones need only one walk
            run.tick()
            return (problem.explore(subtrees[0], budget, run),)
        return ordered_map(lambda item, part: problem.explore(item, budget, part), subtrees, run)

    def _keep(self, walk: Walk, tree: Tree | None) -> None:
        trees: Sequence[Tree | None] = [None] * len(walk.open)
        if self._trees:
            trees = (tree or self._trees[walk.form]).record(walk.proof, len(walk.open))
        if walk.open:
            stack = self._waiting.setdefault(walk.form, [])
            stack += zip(walk.open[::-1], trees[::-1], strict=True)

    def _start_round(self) -> None:
        """Take the latest subtrees of each form, in equal shares."""
        self._budget = min(2 * self._budget, tuning.LAST_BUDGET)
        self._round_size = min(self._round_size + 1, self._full_round)
        stacks = self._waiting.values()
        share = min(self._round_size // len(stacks), max(map(len, stacks))) or 1
        chosen = [stack.pop() for _ in range(share) for stack in stacks if stack]
        if self._problem.listing:  # large first, so that threads end together
            chosen.reverse()
            chosen.sort(key=lambda item: item[0].node.count(ZERO))
        self._round.extend(chosen)
        self._waiting = {form: stack for form, stack in self._waiting.items() if stack}
