"""What the traversal asks of a solver, and the adapter for solvers written in Python."""

from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy

from math import gcd

from kneser.common.errors import LimitExceeded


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


cdef class Transcript:
    """The JSON text of proof tokens, each followed by a comma."""

    def __dealloc__(self):
        free(self.text)

    cdef int reserve(self, size_t more) except -1 nogil:
        cdef char *text
        if self.size + more > self.capacity:
            text = <char *>realloc(self.text, 2 * (self.size + more))
            if text == NULL:
                with gil:
                    raise MemoryError
            self.text, self.capacity = text, 2 * (self.size + more)
        return 0

    cdef int add(self, const char *text, size_t size) except -1 nogil:
        self.reserve(size)
        memcpy(self.text + self.size, text, size)
        self.size += size
        return 0

    cdef int add_integer(self, int64_t value) except -1 nogil:
        cdef char digits[20]
        cdef int count = 0
        self.reserve(22)
        cdef char *end = self.text + self.size
        end[0] = b"-"
        end += value < 0
        value = -value if value < 0 else value
        while True:
            digits[count] = 48 + value % 10
            count += 1
            value //= 10
            if not value:
                break
        while count:
            count -= 1
            end[0] = digits[count]
            end += 1
        end[0] = b","
        self.size = end + 1 - self.text
        return 0

    cdef int add_vector(self, vector) except -1:
        cdef bytes text
        try:
            text = f"[{','.join(map(str, vector))}]".encode()
        except ValueError:
            raise LimitExceeded(
                "the proof holds an integer with more digits than a certificate may; "
                "ask without a certificate"
            ) from None
        return self.add(text, len(text))

    cdef bytes take(self):
        cdef bytes text = self.text[: self.size] if self.size else b""
        self.size = 0
        return text


cdef class NodeSolver:
    """Decides the nodes of one walk.

    The traversal writes ``state`` (FREE, ZERO or POSITIVE for each variable) and reports each
    change. A feasible node leaves in ``support`` exactly the free variables that are not 0 at its
    point, with ``weights`` that guide the choice of a split, and in ``forced`` any that are
    positive at all its points. ``work`` counts nanoseconds by a fixed estimate, not by a clock.
    """

    def __dealloc__(self):
        free(self.support)

    cdef int allocate_for(self, int variables) except -1:
        cdef size_t room = variables + 1
        self.variables = variables
        self.support = <int *>allocate(room * (2 * sizeof(int) + sizeof(float) + 1))
        self.forced = self.support + room
        self.weights = <float *>(self.forced + room)
        self.state = <uint8_t *>(self.weights + room)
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
        """Note that a variable is no longer free."""
        return 0

    cdef int solve(self) except -1 nogil:
        """INFEASIBLE, FEASIBLE, or TOO_HEAVY to hand the node to another solver.

        A solver may also hold variables at 0 until its next ``ascend``, or close the node and
        return SETTLED. It then writes the proof to ``transcript``, unless that is None.
        """
        raise NotImplementedError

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
        """A positive multiple of the feasible node's point, over all variables."""
        raise NotImplementedError

    cdef list take_rays(self):
        """The rays of the nodes that were SETTLED since the last call."""
        return []

    cdef tuple primitive_point(self, int columns):
        return primitive(self.point()[:columns])

    cdef bint point_is_ray(self) noexcept nogil:
        """A quick test, where the point's support is P: if true, it is an extreme ray."""
        return False

    cdef int write_farkas(self, Transcript transcript) except -1 nogil:
        """Write the token that refutes the infeasible node."""
        raise NotImplementedError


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
                self.work += self.decider.cost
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

    cdef int write_farkas(self, Transcript transcript) except -1 nogil:
        with gil:
            transcript.add_vector(self.verdict.farkas)
        return transcript.add(b",", 1)
