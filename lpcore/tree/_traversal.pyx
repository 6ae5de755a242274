"""The one tree traversal, for listing extreme rays and for finding a point, over any solver.

A node holds some variables at 0 (Z) and some at 1 or more (P). A feasible node splits on a free
variable v: first x_v >= 1, with the siblings of v at 0, then x_v = 0. Since the cone is closed
under scaling, every admissible ray lies in exactly one leaf. Subtrees share nothing, so a walk can
stop anywhere and hand back the nodes that it left open.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.lpcore.solvers._solver cimport (
    FREE, INFEASIBLE, POSITIVE, SETTLED, TOO_HEAVY, ZERO, NodeSolver, Transcript, allocate,
    primitive,
)

cdef enum:
    CLOSED = -1
    STOP = -2
    AGAIN = -4
    TRANSCRIPT_LIMIT = 500_000  # bytes of proof after which a walk hands back

cdef struct Tally:  # of the point's non-zero variables in one group
    float weight
    int count

# Branch on the largest x * (sum of its siblings + OWN_WEIGHT * x): both children cut off the point.
cdef float OWN_WEIGHT = 0.3


@cython.final
cdef class Walk:
    """What one walk found.

    ``open`` lists the states of the subtrees that follow ``proof`` in preorder. If ``heavy``, the
    solver declined the first of them.
    """

    cdef readonly list points, open
    cdef readonly bytes proof
    cdef readonly bint heavy
    cdef readonly int form


@cython.final
cdef class Traversal:
    """Walks subtrees with one solver, on one thread at a time.

    With ``listing`` it reports every admissible extreme ray; otherwise it stops at the first
    admissible point. ``order`` is a permutation of the columns, or empty.
    ``audit(form, state, ray)`` is told of each leaf that has no point
    (``ray=None``) or is closed by a null vector (``ray=()``, or the ray).
    """

    cdef NodeSolver solver
    cdef Transcript transcript
    cdef object audit
    cdef list walks, points
    cdef bint listing, auditing, recording, learning, heavy, hit
    cdef int columns, variables, group_count, form
    cdef int *members  # of group g: members[member_start[g] : member_start[g + 1]]
    cdef int *member_start
    cdef int *groups  # of variable v: groups[group_start[v] : group_start[v + 1]]
    cdef int *group_start
    cdef Tally *tallies  # scratch, for each group
    cdef int *trail  # the variables fixed since the walk began, in order
    cdef int *order  # in which to split while no variable is positive
    cdef int *marks  # for each pending "x_v = 0" child, the place of v in the trail
    cdef int trail_size, depth, positives
    cdef int64_t nodes

    def __init__(self, NodeSolver solver, exclusive, int columns, int variables, *, bint listing,
                 bint record, audit, order):
        cdef int g, v, k = 0, count = len(exclusive), size = 0
        for group in exclusive:
            size += len(group)
        self.solver, self.columns, self.variables = solver, columns, variables
        self.listing, self.recording, self.auditing = listing, record, audit is not None
        self.audit, solver.listing = audit, listing
        if record:
            self.transcript = solver.transcript = Transcript()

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

    def explore(self, int first_form, int forms, bytes state, int64_t budget, int64_t least_pivots,
                run):
        """Walk the subtree at ``state`` for each of ``forms`` forms in turn, or until one has a
        point. Each walk starts warm from the one before. ``first_form`` is -1 for no form.

        A walk stops once it has spent both ``budget`` nanoseconds and ``least_pivots`` pivots.
        Returns the walks that have anything to tell, and the work done.
        """
        cdef NodeSolver solver = self.solver
        cdef int64_t work = solver.work
        cdef const char *root = state
        cdef int form, v, positives = 0
        if len(state) != self.variables:
            raise ValueError("the node is not one of this cone")
        for v in range(self.variables):
            positives += root[v] == POSITIVE
        self.walks, self.points, self.nodes, solver.pivots, solver.run = [], [], 0, 0, run
        self.hit = False
        try:
            with nogil:
                self.solver.begin(first_form, forms)
                for form in range(first_form, first_form + forms):
                    self.form, self.positives, self.learning = form, positives, True
                    self.trail_size = self.depth = self.heavy = 0
                    memcpy(self.solver.state, root, self.variables)
                    self.solver.start(form)
                    v = self.depth_first(self.solver.work + budget, self.solver.pivots + least_pivots)
                    if not v or self.listing or self.recording:
                        self.add_walk(v)
                    if self.hit:
                        break
        finally:
            run.nodes += self.nodes
            run.lps += self.nodes
            run.pivots += solver.pivots
        return self.walks, solver.work - work

    cdef int depth_first(self, int64_t deadline, int64_t pivots) except -1 nogil:
        """Return whether the subtree was finished."""
        cdef int v
        while True:
            v = self.visit()
            if v == STOP:
                return False
            if v == AGAIN:
                continue
            if v != CLOSED:
                if self.recording:
                    self.transcript.add_integer(v)
                self.marks[self.depth] = self.trail_size
                self.depth += 1
                self.solver.descend()
                self.make_positive(v)
                self.positives += 1
            elif self.depth:
                self.solver.ascend()
                self.solver.fixed(self.backtrack())
            else:
                return True
            if self.solver.work > deadline and self.solver.pivots >= pivots or (
                self.recording and self.transcript.size > TRANSCRIPT_LIMIT
            ):
                return False

    cdef int add_walk(self, bint finished) except -1 with gil:
        cdef Walk walk = Walk.__new__(Walk)
        walk.form, walk.points, walk.heavy, walk.open = self.form, self.points, self.heavy, []
        walk.points += self.solver.take_rays()
        walk.proof = self.transcript.take() if self.recording else b""
        if not finished:
            walk.open.append(self.solver.state[: self.variables])
        while self.depth:
            self.solver.ascend()
            self.backtrack()
            walk.open.append(self.solver.state[: self.variables])
        self.walks.append(walk)
        self.points = []
        return 0

    cdef inline int fix(self, int v, uint8_t value) except -1 nogil:
        self.solver.state[v] = value
        self.trail[self.trail_size] = v
        self.trail_size += 1
        return self.solver.fixed(v)

    cdef inline int make_positive(self, int v) except -1 nogil:
        cdef int i, k, g
        self.fix(v, POSITIVE)
        for i in range(self.group_start[v], self.group_start[v + 1]):
            g = self.groups[i]
            for k in range(self.member_start[g], self.member_start[g + 1]):
                if self.solver.state[self.members[k]] == FREE:
                    self.fix(self.members[k], ZERO)
        return 0

    cdef inline int backtrack(self) noexcept nogil:
        """Move to the latest pending child, and return the variable that it holds at 0."""
        self.depth -= 1
        self.positives -= 1
        cdef int k, mark = self.marks[self.depth]
        for k in range(mark + 1, self.trail_size):
            self.solver.state[self.trail[k]] = FREE
        self.trail_size = mark + 1
        self.solver.state[self.trail[mark]] = ZERO
        return self.trail[mark]

    cdef inline int visit(self) except -3 nogil:
        """Decide the node. Return the variable to split on, or CLOSED, STOP or AGAIN."""
        cdef int k, v, verdict = self.solver.solve()
        cdef bint admissible = True
        if verdict == TOO_HEAVY:
            self.heavy = True
            return STOP
        self.nodes += 1
        if verdict == SETTLED:
            return CLOSED
        if self.learning and verdict == INFEASIBLE:
            self.learning = False
            self.solver.learn()
        if verdict == INFEASIBLE:
            if self.recording:
                self.solver.write_farkas(self.transcript)
            if self.auditing:
                self.report(None)
            return CLOSED

        if self.solver.forced_count and not (self.recording or self.auditing):
            return self.fix_forced()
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
        return v

    cdef inline int fix_forced(self) except -3 nogil:
        """Make the forced variables positive at once: only a proof needs their empty children."""
        cdef int k
        for k in range(self.solver.forced_count):
            if self.solver.state[self.solver.forced[k]] == ZERO:
                return CLOSED
            self.make_positive(self.solver.forced[k])
        return AGAIN

    cdef inline int best_split(self, bint *admissible) noexcept nogil:
        """The best variable of the point's support; and whether the point is admissible."""
        cdef const int *support = self.solver.support
        cdef const float *weights = self.solver.weights
        cdef const int *groups = self.groups
        cdef const int *start = self.group_start
        cdef Tally *tallies = self.tallies
        cdef Tally *tally
        cdef int i, n, v, rivals, conflicts = 0, best = CLOSED, size = self.solver.support_size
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

    cdef int first_free(self) except -3 nogil:
        """Split a node with no positive variable, or close it if it is the origin."""
        cdef int k
        for k in range(self.variables):
            if self.solver.state[self.order[k]] == FREE:
                return self.order[k]
        if self.recording:
            self.transcript.add(b"null,", 5)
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
            self.transcript.add(b'{"null":', 8)
            self.transcript.add_vector(primitive(on_positive))
            self.transcript.add(b"},", 2)
        if self.auditing:
            self.report(ray)
        return 0

    cdef int report(self, ray) except -1 with gil:
        self.audit(self.form, self.solver.state[: self.variables], ray, self.solver.run)
        return 0
