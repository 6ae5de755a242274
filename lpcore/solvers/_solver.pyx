"""What the traversal asks of a solver, and the adapter for solvers written in Python."""

from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from math import gcd

from kneser.lpcore.model.system import Verdict

cdef object named = tuple.__new__  # makes a named tuple without a call into Python


cdef void *allocate(size_t size) except NULL nogil:
    """Zeroed memory."""
    cdef void *memory = calloc(size + 1, 1)
    if memory == NULL:
        with gil:
            raise MemoryError
    return memory


cpdef tuple primitive(list vector):
    """The vector divided by the greatest common divisor of its entries."""
    divisor = gcd(*vector)
    return tuple(vector if divisor <= 1 else [value // divisor for value in vector])


cdef class NodeSolver:
    """Decides the nodes of one walk. ``work`` counts nanoseconds by a fixed estimate, not a clock.

    For a cone, the traversal writes ``state`` (FREE, ZERO or POSITIVE for each variable) and
    reports each change. A feasible node leaves in ``support`` exactly the free variables that are
    not 0 at its point, with ``weights`` that guide the choice of a split.

    For a program, the traversal writes ``lower`` and ``upper``, which are whole or infinite, and
    the state is ZERO where they are equal. A feasible node leaves about its point in ``values``.
    """

    def __dealloc__(self):
        free(self.multipliers)
        free(self.lower)

    def decide(self, bytes state, run, bint explain):
        """The `Verdict` on one node of a cone, outside any tree, with a primitive point.
        None if the solver declines."""
        cdef int k, verdict
        cdef int64_t pivots = self.pivots
        if len(state) != self.variables:
            raise ValueError("the node is not one of this cone")
        self.run = run
        memcpy(self.state, <const char *>state, self.variables)
        with nogil:
            self.begin(-1, 1)
            self.start(-1)
            verdict = self.solve()
        if verdict == DECLINED:
            return None
        if verdict == FEASIBLE:
            return named(Verdict, (self.primitive_point(self.variables), (), self.pivots - pivots))
        farkas = ()
        if explain:
            self.explain()
            farkas = self.wide_multipliers if self.multiplier_count < 0 else [
                self.multipliers[k] for k in range(self.multiplier_count)
            ]
        return named(Verdict, (None, farkas, self.pivots - pivots))

    cdef int allocate_for(self, int variables) except -1:
        cdef size_t room = variables + 1
        self.variables = variables
        self.multipliers = <int64_t *>allocate(room * (8 + 2 * sizeof(int) + sizeof(float) + 1))
        self.support = <int *>(self.multipliers + room)
        self.forced = self.support + room
        self.weights = <float *>(self.forced + room)
        self.state = <uint8_t *>(self.weights + room)
        return 0

    cdef int allocate_bounds(self) except -1:
        self.lower = <double *>allocate(3 * <size_t>self.variables * sizeof(double))
        self.upper = self.lower + self.variables
        self.values = self.upper + self.variables
        return 0

    cdef int begin(self, int first_form, int forms) except -1 nogil:
        """Forget all earlier walks, and prepare for one with each of these forms, in order."""
        return 0

    cdef int learn(self) except -1 nogil:
        """Take the node just solved as the warm start for the next form."""
        return 0

    cdef int start(self, int form) except -1 nogil:
        """Start at the node in ``state``, with this form (-1 for none) as the last inequality."""
        return 0

    cdef int descend(self) except -1 nogil:
        """Remember the node, for the matching ``ascend``."""
        return 0

    cdef void ascend(self) noexcept nogil:
        pass

    cdef int fixed(self, int variable) except -1 nogil:
        """Note that a variable is no longer free, or has tighter bounds."""
        return 0

    cdef int all_fixed(self, const int *variables, int count) except -1 nogil:
        """The same for each of several variables."""
        cdef int k
        for k in range(count):
            self.fixed(variables[k])
        return 0

    cdef int solve(self) except -1 nogil:
        """INFEASIBLE, FEASIBLE, or DECLINED to hand the node to another solver.

        A solver may also hold variables at 0 until its next ``ascend``, or close the node and
        return SETTLED. It then tells its steps to ``tracer``, unless that is None.

        With ``forcing``, it may stop early and return FORCED. It then leaves in ``forced`` some free
        variables that are positive at all the node's points.
        """
        raise NotImplementedError

    cdef int confirm(self) except -1 nogil:
        """Decide a feasible node of a program again, if its ``values`` were only a proposal."""
        return FEASIBLE

    cdef int may_depend(self) except -1 nogil:
        """A quick test at a feasible node: if false, the positive columns are independent."""
        return True

    cdef int null_space(self) except -1 nogil:
        """The nullity of the positive columns, at a feasible node."""
        raise NotImplementedError

    cdef bint may_be_positive(self) noexcept nogil:
        """A quick test, at nullity 1: if false, no null vector is positive on all of P."""
        return True

    cdef list null_vector(self):
        """A vector of that null space, over all variables, with a 0 on P if the nullity is not 1."""
        raise NotImplementedError

    cdef list point(self):
        """A positive multiple of the node's point. For a program, that multiple comes last."""
        raise NotImplementedError

    cdef list take_rays(self):
        """The rays of the nodes that were SETTLED since the last call."""
        return []

    cdef tuple primitive_point(self, int columns):
        return primitive(self.point()[:columns])

    cdef bint point_is_ray(self) noexcept nogil:
        """A quick test, where the point's support is P: if true, it is an extreme ray."""
        return False

    cdef int explain(self) except -1 nogil:
        """Leave the infeasible node's Farkas vector in ``multipliers``, with its length in
        ``multiplier_count``; or, with a count of -1, in the sequence ``wide_multipliers``."""
        raise NotImplementedError

    cdef int trace_refutation(self, Tracer tracer) except -1 nogil:
        self.explain()
        if self.multiplier_count >= 0:
            return tracer.farkas_leaf(self.multipliers, self.multiplier_count)
        with gil:
            tracer.close_by_farkas(self.wide_multipliers)
        return 0


cdef class PythonSolver(NodeSolver):
    """Adapts a ``system.Decider``, which takes whole nodes and holds the GIL."""

    cdef object make_decider, decider, verdict, null_vectors

    def __init__(self, make_decider, int variables):
        self.make_decider = make_decider
        self.allocate_for(variables)

    cdef int begin(self, int first_form, int forms) except -1 nogil:
        with gil:
            self.decider = None
        return 0

    cdef int start(self, int form) except -1 nogil:
        with gil:
            self.decider = self.make_decider(form, self.run, self.decider)
            self.verdict = None
        return 0

    cdef bint still_fits(self) except -1:
        """Whether the last point, scaled up, lies in this node too."""
        cdef int v
        if self.verdict is None or self.verdict.point is None:
            return False
        for v, value in enumerate(self.verdict.point):
            if self.state[v] == (ZERO if value else POSITIVE):
                return False
        return True

    cdef int solve(self) except -1 nogil:
        cdef int v
        with gil:
            self.run.tick()
            if not self.still_fits():
                self.verdict = self.decider.decide(self.state[: self.variables])
                self.work += <int64_t>(1000 * self.decider.cost)
                if self.verdict is None:
                    return DECLINED
                self.pivots += self.verdict.pivots
            if self.verdict.point is None:
                return INFEASIBLE
            point = self.verdict.point
            largest = max(point, default=0)
            self.support_size = 0
            for v in range(len(point)):
                if self.state[v] == FREE and point[v]:
                    self.support[self.support_size] = v
                    self.weights[self.support_size] = point[v] / largest
                    self.support_size += 1
            return FEASIBLE

    cdef int null_space(self) except -1 nogil:
        with gil:
            self.null_vectors = self.decider.system.null_space(self.state[: self.variables])
            return len(self.null_vectors)

    cdef list null_vector(self):
        return self.null_vectors[0]

    cdef list point(self):
        return self.verdict.point

    cdef int explain(self) except -1 nogil:
        with gil:
            self.wide_multipliers, self.multiplier_count = self.verdict.farkas, -1
        return 0


cdef class PythonBoxSolver(PythonSolver):
    """Adapts a ``system.BoxDecider`` in the same way, for the nodes of a program."""

    def __init__(self, decider, int variables):
        self.decider = decider
        self.allocate_for(variables)
        self.allocate_bounds()

    cdef int begin(self, int first_form, int forms) except -1 nogil:
        return 0

    cdef int start(self, int form) except -1 nogil:
        return 0

    cdef int solve(self) except -1 nogil:
        cdef int v
        with gil:
            self.run.tick()
            lower = [self.lower[v] for v in range(self.variables)]
            upper = [self.upper[v] for v in range(self.variables)]
            return self.take(self.decider.propose(lower, upper))

    cdef int confirm(self) except -1 nogil:
        with gil:
            return FEASIBLE if self.verdict is not None else self.take(self.decider.confirm())

    cdef int take(self, answer) except -1:
        cdef int v
        self.work += <int64_t>(1000 * self.decider.cost)
        if answer is None:
            return DECLINED
        self.pivots += answer.pivots
        self.verdict = answer if isinstance(answer, Verdict) else None
        if self.verdict is not None and answer.point is None:
            return INFEASIBLE
        for v, value in enumerate(answer.values if self.verdict is None else estimates(answer.point)):
            self.values[v] = value
        return FEASIBLE


cdef list estimates(list point):
    """Floats for numerators followed by their denominator. Huge values are cut down."""
    one = point[-1]
    most = one << 100
    return [max(-most, min(value, most)) / one for value in point[:-1]]
