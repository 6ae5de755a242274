"""The branching rule for cones, which lists extreme rays or finds a point.

A node holds some variables at 0 (Z) and some at 1 or more (P). A feasible node splits on a free
variable v: first x_v >= 1, with the siblings of v at 0, then x_v = 0. Since the cone is closed
under scaling, every admissible ray lies in exactly one leaf.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.common import tuning
from kneser.lpcore.tree.subtrees import Outcome, Subtree, Walk

from kneser.lpcore.solvers._solver cimport (
    FORCED, FREE, POSITIVE, SETTLED, ZERO, NodeSolver, allocate, primitive,
)
from kneser.lpcore.tree._signs cimport (
    KN_SIGNED_VARIABLES, Signs, kn_deduce, kn_descend_signs, kn_signed_split, kn_start_signs,
    read_signs,
)
from kneser.lpcore.tree._traversal cimport CLOSED, SPLIT, STOP, Traversal

cdef struct Tally:  # of the point's non-zero variables in one group
    float weight
    int count

cdef float OWN_WEIGHT = tuning.OWN_WEIGHT

MOST_SIGNED_VARIABLES = KN_SIGNED_VARIABLES

# Makes a named tuple without a call into Python, which would show in the time of a tiny cone.
cdef object named = tuple.__new__


@cython.final
cdef class ConeTraversal(Traversal):
    """With ``listing`` it reports every admissible extreme ray; otherwise it stops at the first
    admissible point. ``order`` is a permutation of the columns, or empty. A list that needs no
    proof fixes what is forced without a split, also by the signs of any dense ``equations``.
    ``audit(form, state, ray, run)`` is told of each leaf that has no point (``ray=None``) or is
    closed by a null vector (``ray=()``, or the ray).
    """

    cdef list walks
    cdef bint listing, learning, hit
    cdef int columns, variables, group_count, form, chosen
    cdef int *members  # of group g: members[member_start[g] : member_start[g + 1]]
    cdef int *member_start
    cdef int *groups  # of variable v: groups[group_start[v] : group_start[v + 1]]
    cdef int *group_start
    cdef Tally *tallies  # scratch, for each group
    cdef int *trail  # the variables fixed since the walk began, in order
    cdef int *order  # in which to split while no variable is positive
    cdef int *marks  # for each pending "x_v = 0" child, the place of v in the trail
    cdef int trail_size, positives
    cdef int told, deduced  # how much of the trail the solver, and the signs, know of
    cdef Signs *signs

    def __init__(self, NodeSolver solver, exclusive, equations, int columns, int variables,
                 bint listing, bint record, order, audit):
        cdef int g, v, k = 0, count = len(exclusive), size = 0
        for group in exclusive:
            size += len(group)
        self.attach(solver, record, audit)
        self.columns, self.variables = columns, variables
        self.listing = solver.listing = listing
        solver.forcing = listing and not (self.recording or self.auditing)
        if solver.forcing and equations is not None:
            self.signs = <Signs *>allocate(sizeof(Signs))
            read_signs(self.signs, equations, exclusive, variables)
            self.signs.own_weight, self.signs.urgency = tuning.OWN_SIGNED_WEIGHT, tuning.URGENCY
            self.signs.sibling_factors = tuning.SIBLING_FACTORS

        self.members = <int *>allocate((2 * size + 3 * count + 4 * variables + 4) * sizeof(int))
        self.groups = self.members + size
        self.member_start = self.groups + size
        self.tallies, self.group_count = <Tally *>(self.member_start + count + 1), count
        self.trail = <int *>(self.tallies + count)
        self.marks = self.trail + variables
        self.order = self.marks + variables
        self.group_start = self.order + variables
        for v in range(variables):
            self.order[v] = order[v] if v < len(order) else v
        for g in range(count):
            for v in exclusive[g]:
                self.members[k] = v
                self.group_start[v + 2] += 1
                k += 1
            self.member_start[g + 1] = k
        for v in range(variables):
            self.group_start[v + 2] += self.group_start[v + 1]
        for g in range(count):
            for k in range(self.member_start[g], self.member_start[g + 1]):
                v = self.members[k]
                self.groups[self.group_start[v + 1]] = g
                self.group_start[v + 1] += 1

    def __dealloc__(self):
        free(self.members)
        free(self.signs)

    def explore(self, subtree, double budget, int64_t least_pivots, run):
        """Walk the subtree for each of its forms in turn, each starting warm from the one before,
        until one has a point or is declined. Each walk gets the whole budget.

        The outcome leaves out the walks that have no point, no proof and no open node.
        """
        cdef int64_t work = self.solver.work
        cdef bytes state = subtree.node
        cdef const char *root = state
        cdef int first_form = subtree.form, forms = subtree.forms, form, v, positives = 0
        cdef bint finished
        if len(state) != self.variables:
            raise ValueError("the node is not one of this cone")
        for v in range(self.variables):
            positives += root[v] == POSITIVE
        self.begin(run)
        self.walks, self.hit = [], False
        try:
            with nogil:
                self.solver.begin(first_form, forms)
                for form in range(first_form, first_form + forms):
                    self.form, self.positives, self.learning = form, positives, True
                    self.start_at(<const uint8_t *>root)
                    self.solver.start(form)
                    finished = self.depth_first(budget, least_pivots)
                    if not finished or self.listing or self.recording:
                        self.add_walk(finished)
                    if self.hit or self.declined:
                        break
        finally:
            self.report_counts(run)
        return named(Outcome, (self.walks, (self.solver.work - work) / 1000.0, self.declined))

    cdef void start_at(self, const uint8_t *node) noexcept nogil:
        cdef int v
        self.trail_size = self.deduced = 0
        memcpy(self.solver.state, node, self.variables)
        if self.signs:
            kn_start_signs(self.signs)
            for v in range(self.variables):
                if node[v] != FREE:
                    self.fix(v, node[v])
        self.told = self.trail_size

    cdef int add_walk(self, bint finished) except -1 with gil:
        points = self.points + self.solver.take_rays()
        subtrees = self.open_nodes(finished)
        if self.declined:
            subtrees[0] = subtrees[0]._replace(declined=True)
        self.walks.append(named(Walk, (self.form, points, self.proof(), subtrees, b"")))
        self.points = []
        return 0

    cdef object node(self):
        return named(Subtree, (self.solver.state[: self.variables], self.form, 1, False))

    cdef int enter_first(self) except -1 nogil:
        self.marks[self.depth] = self.trail_size
        self.positives += 1
        if self.signs:
            kn_descend_signs(self.signs, self.depth)
        self.make_positive(self.chosen)
        return 0

    cdef inline void fix(self, int v, uint8_t value) noexcept nogil:
        self.solver.state[v] = value
        self.trail[self.trail_size] = v
        self.trail_size += 1

    cdef inline void make_positive(self, int v) noexcept nogil:
        cdef int i, k, g
        self.fix(v, POSITIVE)
        for i in range(self.group_start[v], self.group_start[v + 1]):
            g = self.groups[i]
            for k in range(self.member_start[g], self.member_start[g + 1]):
                if self.solver.state[self.members[k]] == FREE:
                    self.fix(self.members[k], ZERO)

    cdef int enter_second(self, bint solving) except -1 nogil:
        cdef int k, mark = self.marks[self.depth]
        self.positives -= 1
        for k in range(mark + 1, self.trail_size):
            self.solver.state[self.trail[k]] = FREE
        self.told = self.deduced = self.trail_size = mark
        self.fix(self.trail[mark], ZERO)
        return 0

    cdef int solve(self) except -1 nogil:
        cdef int k, size, verdict
        while True:
            if self.signs:
                size = kn_deduce(self.signs, self.depth, self.solver.state, self.trail, self.deduced,
                                 self.trail_size)
                self.deduced = self.trail_size = max(size, -1 - size)
                if size < 0:
                    return SETTLED
            self.solver.all_fixed(self.trail + self.told, self.trail_size - self.told)
            self.told = self.trail_size
            verdict = self.solver.solve()
            if verdict != FORCED:
                return verdict
            for k in range(self.solver.forced_count):
                if self.solver.state[self.solver.forced[k]] == ZERO:
                    return SETTLED
                self.make_positive(self.solver.forced[k])

    cdef int refuted(self) except -1 nogil:
        if self.learning:
            self.learning = False
            self.solver.learn()
        return self.report(None) if self.auditing else 0

    cdef inline int split(self, int v) except -1 nogil:
        self.chosen = v
        if self.recording:
            self.tracer.support_split(v)
        return SPLIT

    cdef int branch(self) except -1 nogil:
        cdef int k, v
        cdef bint admissible = True
        if self.signs:
            v = kn_signed_split(self.signs, self.depth, self.solver.support, self.solver.weights,
                                self.solver.support_size, <int *>&admissible)
        else:
            v = self.best_split(&admissible)
        if not self.listing:
            if admissible:
                with gil:
                    self.points.append(self.solver.primitive_point(self.columns))
                self.hit = True
                return STOP
        elif not self.positives:
            return self.first_free()
        elif not (self.solver.support_size or self.recording or self.auditing) and (
            self.solver.point_is_ray()
        ):
            with gil:
                self.points.append(self.solver.primitive_point(self.columns))
            return CLOSED
        elif admissible and self.solver.may_depend():
            k = self.solver.null_space()
            if k:
                if self.recording or self.auditing or k == 1 and self.solver.may_be_positive():
                    self.close_dependent(k)
                return CLOSED
        return CLOSED if v < 0 else self.split(v)

    cdef inline int best_split(self, bint *admissible) noexcept nogil:
        """The variable to split on, or -1; and whether the point is admissible.

        It has the largest x (sum of its siblings + OWN_WEIGHT x), so both children cut the point off.
        """
        cdef const int *support = self.solver.support
        cdef const float *weights = self.solver.weights
        cdef const int *groups = self.groups
        cdef const int *start = self.group_start
        cdef Tally *tallies = self.tallies
        cdef Tally *tally
        cdef int i, n, v, rivals, conflicts = 0, best = -1, size = self.solver.support_size
        cdef float x, siblings, score, highest = -1
        for n in range(size):
            for i in range(start[support[n]], start[support[n] + 1]):
                tally = tallies + groups[i]
                tally.weight += weights[n]
                tally.count += 1
        for n in range(size):
            v, x, siblings, rivals = support[n], weights[n], 0, 0
            for i in range(start[v], start[v + 1]):
                tally = tallies + groups[i]
                siblings += tally.weight - x
                rivals += tally.count - 1
            conflicts |= rivals
            score = x * (siblings + OWN_WEIGHT * x) if rivals | self.listing else -1
            best = v if score > highest else best
            highest = max(score, highest)
        memset(tallies, 0, self.group_count * sizeof(Tally))
        admissible[0] = not conflicts
        return best

    cdef int first_free(self) except -1 nogil:
        """Split a node with no positive variable, or close it if it is the origin."""
        cdef int k
        for k in range(self.variables):
            if self.solver.state[self.order[k]] == FREE:
                return self.split(self.order[k])
        if self.recording:
            self.tracer.empty_leaf()
        return CLOSED

    cdef int close_dependent(self, int nullity) except -1 with gil:
        """Close a node whose positive columns are dependent: a ray in it has no other support."""
        cdef list vector = self.solver.null_vector()
        cdef int v
        cdef list on_positive = [
            vector[v] for v in range(self.variables) if self.solver.state[v] == POSITIVE
        ]
        ray = ()
        if nullity == 1 and (min(on_positive) > 0 or max(on_positive) < 0):
            ray = primitive([abs(value) for value in vector[: self.columns]])
            on_positive = [abs(value) for value in on_positive]
            self.points.append(ray)
        if self.recording:
            self.tracer.close_by_null_vector(primitive(on_positive))
        if self.auditing:
            self.report(ray)
        return 0

    cdef int report(self, ray) except -1 with gil:
        self.audit(self.form, self.solver.state[: self.variables], ray, self.solver.run)
        return 0
