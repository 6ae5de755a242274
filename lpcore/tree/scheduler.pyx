"""The one scheduler: it runs a search as rounds of walks, each with a budget of work.

Which subtrees make a round, and their budgets, never depend on the clock or on the number of
threads. So neither do the tree, the order of the rays or the point that is found.

It is compiled because most cones need only one walk, and its overhead would show in their time.
"""

cimport cython
from libc.math cimport INFINITY

from kneser.common import tuning
from kneser.common.threads import ordered_map

from kneser.lpcore.solvers._solver cimport ZERO


@cython.final
cdef class Scheduler:
    """Keeps the frontier of open subtrees, and records each walk in its place in a proof.

    ``trees`` is empty, or has a tree for each form. Walks run on the threads of ``run``, or on its
    ``workers``. With ``gradual``, rounds start small, so that a short search stays depth first.
    """

    cdef readonly double work
    cdef object problem, run, trees, workers
    cdef double budget
    cdef int round_size, full_round
    cdef list round  # the subtrees still to come in this round, each with its tree, the next last
    cdef dict waiting  # for each form, a stack of the same
    cdef bint declined

    def __init__(self, problem, roots, run, trees=(), bint gradual=False):
        self.problem, self.run, self.trees = problem, run, trees
        self.budget = problem.first_budget
        self.workers = run.workers if run.workers and run.workers.takes(problem) else None
        self.full_round = tuning.ROUND_SIZE if self.workers is None else tuning.SPREAD_ROUND_SIZE
        self.round_size = 1 if gradual else self.full_round
        self.round, self.waiting = [(root, None) for root in roots], {}
        self.round.reverse()

    @property
    def finished(self):
        return not self.round and not self.waiting

    def frontier(self):
        """The subtrees that are left. A scheduler with these as its roots finishes the search."""
        return [item[0] for stack in (self.round, *self.waiting.values()) for item in stack[::-1]]

    def walks(self, work=None):
        """Yield each walk as it ends, for about so much work or to the end of the search."""
        cdef double stop = INFINITY if work is None else self.work + work
        while self.work < stop and (self.round or self.waiting):
            if not self.round:
                self.start_round()
            outcomes = self.explore([item[0] for item in reversed(self.round)])
            try:
                for outcome in outcomes:
                    self.work += outcome.work
                    if outcome.declined and not self.problem.listing:
                        # HiGHS needs its warm starts, so it takes this subtree and all later ones.
                        self.declined = True
                        break
                    tree = self.round.pop()[1]
                    for walk in outcome.walks:
                        self.keep(walk, tree)
                    for walk in outcome.walks:
                        yield walk
                    if self.work >= stop:
                        break
            finally:
                if type(outcomes) is not list and hasattr(outcomes, "close"):
                    outcomes.close()  # drops the walks that other threads have begun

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
                self.round, self.waiting = [], {}
                return walk
        return None

    cdef explore(self, list subtrees):
        if self.declined:
            subtrees = [subtree._replace(declined=True) for subtree in subtrees]
        if self.workers is not None:
            return self.workers.explore(self.problem, subtrees, self.budget, self.run)
        if len(subtrees) > 1:
            return on_threads(self.problem, subtrees, self.budget, self.run)
        self.run.tick()
        return [self.problem.explore(subtrees[0], self.budget, self.run)]

    cdef keep(self, walk, tree):
        subtrees = walk.open
        if self.trees:
            trees = (tree or self.trees[walk.form]).record(walk.proof, len(subtrees))
        else:
            trees = [None] * len(subtrees)
        if subtrees:
            self.waiting.setdefault(walk.form, []).extend(zip(subtrees[::-1], trees[::-1]))

    cdef start_round(self):
        """Take the latest subtrees of each form, in equal shares."""
        self.budget = min(2 * self.budget, tuning.LAST_BUDGET)
        self.round_size = min(self.round_size + 1, self.full_round)
        stacks = self.waiting.values()
        share = min(self.round_size // len(stacks), max(map(len, stacks))) or 1
        self.round = [stack.pop() for _ in range(share) for stack in stacks if stack]
        if self.problem.listing:  # large subtrees first, so that threads end together
            self.round.sort(key=zeros, reverse=True)
        else:
            self.round.reverse()
        self.waiting = {form: stack for form, stack in self.waiting.items() if stack}


def zeros(item):
    return item[0].node.count(<int>ZERO)


def on_threads(problem, subtrees, budget, run):
    return ordered_map(lambda subtree, part: problem.explore(subtree, budget, part), subtrees, run)
