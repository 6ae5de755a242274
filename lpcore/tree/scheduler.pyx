"""The one scheduler: it runs a search as a line of walks, each with a budget of work.

Subtrees join the line in rounds. Which they are, and their budgets, depend only on the work done so
far, and outcomes are taken in the order of the line. So the tree, the order of the rays and the
point that is found are the same on any number of threads, processes or machines.

It is compiled because most cones need only one walk, and its overhead would show in their time.
"""

cimport cython
from libc.math cimport INFINITY, sqrt

from collections import deque

from kneser.common import tuning
from kneser.lpcore.tree.ahead import on_threads
from kneser.lpcore.tree.forecast import Forecast

from kneser.lpcore.solvers._solver cimport ZERO


@cython.final
cdef class Scheduler:
    """Keeps the frontier of open subtrees, and records each walk in its place in a proof.

    ``trees`` is empty, or has a tree for each form. Walks run on the threads of ``run``, or on its
    ``workers``, which go on while the search pauses. With ``gradual``, rounds start small, so that
    a short search stays depth first. ``narrow`` may replace the subtrees that a walk leaves open.
    """

    cdef readonly double work
    cdef object problem, run, trees, narrow, forecast
    cdef double budget
    cdef Py_ssize_t round_size
    cdef Py_ssize_t overlap  # the next round joins the line when only so many are left in it
    cdef object line  # the next subtrees, each with its tree and its budget
    cdef dict waiting  # for each form, a stack of the other subtrees, each with its tree
    cdef object orders, outcomes  # to and from the threads or workers, or None
    cdef bint declined  # whether the kernel has given the rest of the search up to HiGHS

    def __init__(self, problem, roots, run, trees=(), bint gradual=False, narrow=None):
        self.problem, self.run, self.trees, self.narrow = problem, run, trees, narrow
        self.budget = budget = problem.first_budget
        self.round_size = 1 if gradual else tuning.ROUND_SIZE
        self.line, self.waiting = deque([(root, None, budget) for root in roots]), {}
        if run.forecasts is not None:
            self.forecast = Forecast(self.frontier(), run.forecasts)

    @property
    def finished(self):
        return not self.line and not self.waiting

    def frontier(self):
        """The subtrees that are left. A scheduler with these as its roots finishes the search."""
        stacks = [stack[::-1] for stack in self.waiting.values()]
        return [item[0] for items in (self.line, *stacks) for item in items]

    def walks(self, work=None):
        """Yield each walk as it ends, for about so much work or to the end of the search."""
        cdef double stop = INFINITY if work is None else self.work + work
        while self.work < stop and (self.line or self.waiting):
            if self.waiting and len(self.line) <= self.overlap:
                self.start_round()
            outcome = self.next_outcome()
            self.work += outcome.work
            if outcome.declined and not self.problem.listing:
                # HiGHS needs its warm starts, so it takes this subtree and all later ones.
                self.declined = True
                self.dismiss()
                continue
            self.keep(outcome)
            if not self.line and not self.waiting:
                self.end()
            for walk in outcome.walks:
                yield walk

    def points(self, work=None):
        """Yield the points of those walks."""
        for walk in self.walks(work):
            self.run.found += len(walk.points)
            yield from walk.points

    def first_point(self, work=None):
        """Search on for about so much work. A walk that finds a point ends the search."""
        walks = self.walks(work)
        for walk in walks:
            if walk.points:
                walks.close()
                self.end()
                return walk
        return None

    cdef next_outcome(self):
        """The outcome for the first subtree in the line."""
        run = self.run
        if self.outcomes is None:
            if run.workers is not None:
                walker = run.workers._walk
            elif len(self.line) > 1 and run.threads > 1 and self.is_worth_threads():
                walker = on_threads
            else:
                run.tick()
                subtree, budget = self.order(self.line[0])
                return self.problem.explore(subtree, budget, run)
            self.orders = deque([self.order(item) for item in self.line])
            self.outcomes = walker(self.problem, self.orders, run)
        try:
            return next(self.outcomes)
        except BaseException:
            self.dismiss()
            raise

    cdef is_worth_threads(self):
        if self.work >= tuning.WORK_BEFORE_THREADS:
            return True
        return self.problem.variables >= tuning.VARIABLES_FOR_THREADS

    cdef tuple order(self, tuple item):
        return item[0]._replace(declined=True) if self.declined else item[0], item[2]

    cdef dismiss(self):
        """Drop the walks that threads or workers have begun."""
        if self.outcomes is not None:
            self.outcomes.close()
            self.orders = self.outcomes = None

    cpdef end(self):
        """Give up the rest of the search."""
        self.dismiss()
        self.line.clear()
        self.waiting.clear()
        self.forecast = None

    cdef keep(self, outcome):
        """Replace the first subtree in the line by what its walks have left open."""
        subtree, tree, _ = self.line.popleft()
        left = None if self.forecast is None else []
        for walk in outcome.walks:
            subtrees = walk.open
            if self.trees:
                trees = (tree or self.trees[walk.form]).record(walk.proof, len(subtrees))
            else:
                trees = [None] * len(subtrees)
            if subtrees:
                if self.narrow is not None:
                    subtrees = self.narrow(subtrees)
                self.waiting.setdefault(walk.form, []).extend(zip(subtrees[::-1], trees[::-1]))
                if left is not None:
                    left += subtrees
        if left is not None:
            self.forecast.add(subtree, outcome.work, left)

    cdef start_round(self):
        """Take the latest subtrees of each form, in equal shares."""
        cdef list chosen
        self.grow()
        stacks = self.waiting.values()
        share = min(self.round_size // len(stacks), max(map(len, stacks))) or 1
        budget = self.budget
        chosen = [(*stack.pop(), budget) for _ in range(share) for stack in stacks if stack]
        if self.problem.listing and not self.overlap:  # large ones first, so threads end together
            chosen.reverse()
            chosen.sort(key=count_zeros)
        self.line.extend(chosen)
        if self.outcomes is not None:
            self.orders.extend([self.order(item) for item in chosen])
        self.waiting = {form: stack for form, stack in self.waiting.items() if stack}

    cdef grow(self):
        """Set the budget and the size of the next round.

        In a long search rounds overlap, so that no worker waits for a round's last walk. Small
        budgets waste time in handing walks over, and large ones in waiting for the very last walk.
        If budgets and rounds grow as the square root of the work, both shares tend to 0.
        """
        self.budget = min(2 * self.budget, tuning.LAST_BUDGET)
        if self.work < tuning.LONG_SEARCH:
            self.round_size = min(self.round_size + 1, tuning.ROUND_SIZE)
            return
        self.budget = max(tuning.LAST_BUDGET, sqrt(self.work * tuning.HANDOVER_WORK))
        walks = min(int(self.work / self.budget), tuning.MAX_ROUND_SIZE)
        self.overlap = self.round_size = max(self.round_size, walks, tuning.LEAST_LONG_ROUND)


def count_zeros(item):
    return item[0].node.count(<int>ZERO)
