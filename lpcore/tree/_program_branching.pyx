"""The branching rule for programs, whose nodes are boxes.

It reads the solver's point in floating point, which is safe because every split is sound wherever
it is made. Where it sees nothing to split on, the walk stops with the exact point, and
`kneser.lpcore.tree.refinement` takes over.
"""

from collections import namedtuple

cimport cython
from libc.math cimport INFINITY, fabs, floor, isinf
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from kneser.common import tuning
from kneser.lpcore.model.system import Box

from kneser.lpcore.model._buffer cimport Buffer, reserve
from kneser.lpcore.solvers._solver cimport FEASIBLE, FREE, ZERO, NodeSolver, allocate
from kneser.lpcore.tree._traversal cimport CLOSED, SPLIT, STOP, Traversal

#: Finite bounds are smaller than this here, so that doubles hold them and the fractions between.
FAR = 1 << 36

#: What one walk found. Each open node is the bounds that have changed, and the integer splits that
#: it has left. ``point`` is the exact point of the first, if the rule had no split for it.
BoxWalk = namedtuple("BoxWalk", "proof open point declined work")

cdef double LARGEST_SPLIT = FAR - 2
cdef double OWN_WEIGHT = tuning.OWN_WEIGHT

cdef enum:
    NOTHING = -2  # no split was found
    BY_SET = 0  # first the rivals of a set are 0, then the set is
    FIRST_ABOVE = 1  # first x >= bound, then x <= bound - 1
    FIRST_BELOW = 2  # first x <= bound, then x >= bound + 1


cdef struct Split:
    int kind, subject  # a set, or a variable
    double bound
    int mark, splits_left  # the size of the trail, and what the children have left


cdef struct Change:  # a variable's bounds before they were tightened
    int variable
    double low, high


cdef struct Lists:  # list i is items[start[i] : start[i + 1]]
    int count
    int *start
    int *items


cdef Lists flattened(lists) except *:
    cdef int i, k = 0, count = len(lists), size = sum(map(len, lists))
    cdef int *start = <int *>allocate((count + size + 1) * sizeof(int))
    cdef int *items = start + count + 1
    for i in range(count):
        for item in lists[i]:
            items[k] = item
            k += 1
        start[i + 1] = k
    return Lists(count, start, items)


cdef object exact(double bound):
    return bound if isinf(bound) else <object><int64_t>bound


@cython.final
cdef class ProgramTraversal(Traversal):
    """Looks for a solution of a program. ``integral`` has an entry for each variable, and
    ``priorities`` pairs the variables that must be whole with their priorities, highest first.
    ``audit(box, run)`` is told of each infeasible leaf.
    """

    cdef int variables, trail_size, splits_left
    cdef Lists members, sets_of, with_zero  # columns of each set; sets of each variable
    cdef Lists groups  # of sets, which are numbered consecutively
    cdef Lists tables  # holds the next four
    cdef int *group_of
    cdef int *integral
    cdef int *whole
    cdef int *priority
    cdef int whole_count
    cdef Buffer trail, splits
    cdef Split chosen
    cdef bint has_point

    def __init__(self, NodeSolver solver, program, integral, priorities, *, bint record, audit):
        self.attach(solver, record, audit)
        self.variables, self.whole_count = len(integral), len(priorities)
        sets, groups, group_of, sets_of = [], [], [], [()] * self.variables
        for group in program.exclusive:
            groups.append(range(len(sets), len(sets) + len(group)))
            for columns in group:
                for j in columns:
                    sets_of[j] += (len(sets),)
                sets.append(columns)
                group_of.append(len(groups) - 1)
        self.members = flattened(sets)
        self.sets_of = flattened(sets_of)
        self.groups = flattened(groups)
        self.with_zero = flattened(program.with_zero)
        self.tables = flattened(
            [group_of, integral, [v for v, _ in priorities], [rank for _, rank in priorities]]
        )
        self.group_of = self.tables.items
        self.integral = self.tables.items + self.tables.start[1]
        self.whole = self.tables.items + self.tables.start[2]
        self.priority = self.tables.items + self.tables.start[3]

    def __dealloc__(self):
        free(self.members.start)
        free(self.sets_of.start)
        free(self.groups.start)
        free(self.with_zero.start)
        free(self.tables.start)
        free(self.trail.data)
        free(self.splits.data)

    def explore(self, box, int splits, double budget, int64_t least_pivots, run):
        """Walk the subtree of a box that is not empty, and in which the rivals of positive columns
        are 0. A path may make so many integer ``splits``."""
        cdef NodeSolver solver = self.solver
        cdef int64_t work = solver.work
        cdef int v
        cdef bint finished
        lower, upper = box
        if len(lower) != self.variables or len(upper) != self.variables:
            raise ValueError("the node is not one of this program")
        for v in range(self.variables):
            self.set_bounds(v, lower[v], upper[v])
        self.begin(run)
        self.trail_size, self.splits_left, self.has_point = 0, splits, False
        try:
            with nogil:
                self.solver.begin(-1, 1)
                self.solver.start(-1)
                finished = self.depth_first(budget, least_pivots)
        finally:
            self.report_counts(run)
        point = solver.point() if self.has_point else None
        nodes = self.open_nodes(finished)
        return BoxWalk(self.proof(), nodes, point, self.declined, (solver.work - work) / 1000.0)

    cdef object node(self):
        cdef int k, v
        cdef list changes = []
        for k in range(self.trail_size):
            v = (<Change *>self.trail.data)[k].variable
            changes.append((v, exact(self.solver.lower[v]), exact(self.solver.upper[v])))
        return changes, self.splits_left

    cdef int refuted(self) except -1 nogil:
        cdef int v
        if self.auditing:
            with gil:
                lower = [exact(self.solver.lower[v]) for v in range(self.variables)]
                upper = [exact(self.solver.upper[v]) for v in range(self.variables)]
                self.audit(Box(lower, upper), self.solver.run)
        return 0

    # Choosing a split

    cdef int branch(self) except -1 nogil:
        cdef int verdict, step = self.choose()
        if step == NOTHING:
            verdict = self.solver.confirm()
            step = self.choose() if verdict == FEASIBLE else self.settle(verdict)
        self.has_point = step == NOTHING
        return STOP if self.has_point else step

    cdef int choose(self) except -1 nogil:
        """SPLIT, CLOSED or NOTHING. Once a path has no integer splits left, it decides every
        exclusion, violated or not, so that the refinement gets a node within one face."""
        cdef int k = self.most_fractional(), step
        cdef bint may_split = k >= 0 and self.splits_left > 0
        if may_split and self.priority[k] > 0:
            return self.split_value(self.whole[k])
        step = self.split_exclusion(False)
        if step != NOTHING or k < 0:
            return step
        return self.split_value(self.whole[k]) if may_split else self.split_exclusion(True)

    cdef int most_fractional(self) noexcept nogil:
        """The place in ``whole`` of the variable of highest priority that is not whole, or -1."""
        cdef int k, best = -1
        cdef double x, distance, furthest = 0
        for k in range(self.whole_count):
            if best >= 0 and self.priority[k] < self.priority[best]:
                break
            x = self.solver.values[self.whole[k]]
            distance = 0.5 - fabs(x - floor(x) - 0.5)
            if distance > furthest and fabs(x) < LARGEST_SPLIT and (
                self.solver.lower[self.whole[k]] < x < self.solver.upper[self.whole[k]]
            ):
                best, furthest = k, distance
        return best

    cdef int split_value(self, int v) except -1 nogil:
        """Split at the variable's value, with the nearer side first."""
        cdef double x = self.solver.values[v], below = floor(x)
        if x - below > 0.5:
            return self.split(FIRST_ABOVE, v, below + 1, self.splits_left - 1)
        return self.split(FIRST_BELOW, v, below, self.splits_left - 1)

    cdef int split_exclusion(self, bint undecided) except -1 nogil:
        """Split on a constraint that the point violates; or on any ``undecided`` by the box."""
        cdef const double *marks = self.solver.upper if undecided else self.solver.values
        cdef int i, v
        for i in range(self.with_zero.count):
            if self.has_no_zero(i, marks):
                v = self.nearest_to_zero(i)
                if v >= 0:
                    return self.split(FIRST_BELOW, v, 0, self.splits_left)
                if self.recording:
                    self.tracer.nonzero_leaf(i)
                return CLOSED
        i = self.most_contested_set(marks)
        if i < 0:
            return NOTHING
        v = self.largest_member(i)
        if self.integral[v]:
            return self.split(FIRST_ABOVE, v, 1, self.splits_left)
        return self.split(BY_SET, i, 0, self.splits_left)

    cdef inline bint has_no_zero(self, int i, const double *marks) noexcept nogil:
        cdef int k
        for k in range(self.with_zero.start[i], self.with_zero.start[i + 1]):
            if not marks[self.with_zero.items[k]] > 0:
                return False
        return True

    cdef int nearest_to_zero(self, int i) noexcept nogil:
        """The least column of this set that may still be 0, or -1."""
        cdef int k, v, best = -1
        for k in range(self.with_zero.start[i], self.with_zero.start[i + 1]):
            v = self.with_zero.items[k]
            if not self.solver.lower[v] and (
                best < 0 or self.solver.values[v] < self.solver.values[best]
            ):
                best = v
        return best

    cdef inline double total(self, int s, const double *numbers) noexcept nogil:
        cdef int k
        cdef double result = 0
        for k in range(self.members.start[s], self.members.start[s + 1]):
            result += numbers[self.members.items[k]]
        return result

    cdef int most_contested_set(self, const double *marks) noexcept nogil:
        """Among the groups in which two sets have a positive mark, the set that scores highest
        by the rule for cones. -1 if there is no such group."""
        cdef int g, s, marked, best = -1
        cdef double x, weight, score, highest = -1
        for g in range(self.groups.count):
            marked, weight = 0, 0
            for s in range(self.groups.start[g], self.groups.start[g + 1]):
                marked += self.total(s, marks) > 0
            if marked < 2:
                continue
            for s in range(self.groups.start[g], self.groups.start[g + 1]):
                weight += self.total(s, self.solver.values)
            for s in range(self.groups.start[g], self.groups.start[g + 1]):
                x = self.total(s, self.solver.values)
                score = x * (weight - x + OWN_WEIGHT * x)
                if score > highest and self.total(s, marks) > 0:
                    best, highest = s, score
        return best

    cdef int largest_member(self, int s) noexcept nogil:
        cdef int k, v, best = -1
        for k in range(self.members.start[s], self.members.start[s + 1]):
            v = self.members.items[k]
            if self.solver.upper[v] and (best < 0 or self.solver.values[v] > self.solver.values[best]):
                best = v
        return best

    cdef int split(self, int kind, int subject, double bound, int splits_left) except -1 nogil:
        self.chosen = Split(kind, subject, bound, self.trail_size, splits_left)
        if not self.recording:
            return SPLIT
        if kind == BY_SET:
            self.tracer.set_split(
                self.group_of[subject], subject - self.groups.start[self.group_of[subject]]
            )
        elif bound == 1 and kind == FIRST_ABOVE:
            self.tracer.support_split(subject)
        else:
            self.tracer.bound_split(subject, <int64_t>bound, kind == FIRST_ABOVE)
        return SPLIT

    # Moving through the tree

    cdef int enter_first(self) except -1 nogil:
        cdef Split split = self.chosen
        reserve(&self.splits, (self.depth + 1) * sizeof(Split))
        (<Split *>self.splits.data)[self.depth], self.splits_left = split, split.splits_left
        if split.kind == BY_SET:
            return self.zero_rivals(split.subject, True)
        if split.kind == FIRST_ABOVE:
            return self.raise_lower(split.subject, split.bound, True)
        return self.tighten(split.subject, -INFINITY, split.bound, True)

    cdef int enter_second(self, bint solving) except -1 nogil:
        cdef Split split = (<Split *>self.splits.data)[self.depth]
        cdef Change change
        while self.trail_size > split.mark:
            self.trail_size -= 1
            change = (<Change *>self.trail.data)[self.trail_size]
            self.set_bounds(change.variable, change.low, change.high)
        self.splits_left = split.splits_left
        if split.kind == BY_SET:
            return self.zero_set(split.subject, solving)
        if split.kind == FIRST_ABOVE:
            return self.tighten(split.subject, -INFINITY, split.bound - 1, solving)
        return self.raise_lower(split.subject, split.bound + 1, solving)

    cdef inline void set_bounds(self, int v, double low, double high) noexcept nogil:
        self.solver.lower[v], self.solver.upper[v] = low, high
        self.solver.state[v] = ZERO if low == high else FREE

    cdef int tighten(self, int v, double low, double high, bint solving) except -1 nogil:
        cdef Change before = Change(v, self.solver.lower[v], self.solver.upper[v])
        if low <= before.low and high >= before.high:
            return 0
        reserve(&self.trail, (self.trail_size + 1) * sizeof(Change))
        (<Change *>self.trail.data)[self.trail_size] = before
        self.trail_size += 1
        self.set_bounds(v, max(low, before.low), min(high, before.high))
        return self.solver.fixed(v) if solving else 0

    cdef int raise_lower(self, int v, double bound, bint solving) except -1 nogil:
        """Only columns lie in sets, and a bound that rises makes a column positive."""
        cdef int k
        self.tighten(v, bound, INFINITY, solving)
        for k in range(self.sets_of.start[v], self.sets_of.start[v + 1]):
            self.zero_rivals(self.sets_of.items[k], solving)
        return 0

    cdef int zero_rivals(self, int s, bint solving) except -1 nogil:
        cdef int rival, g = self.group_of[s]
        for rival in range(self.groups.start[g], self.groups.start[g + 1]):
            if rival != s:
                self.zero_set(rival, solving)
        return 0

    cdef int zero_set(self, int s, bint solving) except -1 nogil:
        cdef int k
        for k in range(self.members.start[s], self.members.start[s + 1]):
            self.tighten(self.members.items[k], -INFINITY, 0, solving)
        return 0
