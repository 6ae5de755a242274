from libc.stdint cimport int64_t

from kneser.lpcore.model._tracer cimport Tracer
from kneser.lpcore.solvers._solver cimport NodeSolver

# What a branching rule makes of a node.
cdef enum:
    SPLIT = 0  # it has chosen two children
    CLOSED = 1  # the node is a leaf
    STOP = 2  # the walk ends here, and leaves the node open


cdef class Traversal:
    cdef NodeSolver solver
    cdef Tracer tracer
    cdef object audit
    cdef list points
    cdef bint recording, auditing, declined
    cdef int depth
    cdef int64_t nodes

    cdef int attach(self, NodeSolver solver, bint record, audit) except -1
    cdef int begin(self, run) except -1
    cdef int report_counts(self, run) except -1
    cdef int depth_first(self, double budget, int64_t least_pivots) except -1 nogil
    cdef int settle(self, int verdict) except -1 nogil
    cdef list open_nodes(self, bint finished)
    cdef bytes proof(self)

    cdef int solve(self) except -1 nogil
    cdef int branch(self) except -1 nogil
    cdef int refuted(self) except -1 nogil
    cdef int enter_first(self) except -1 nogil
    cdef int enter_second(self, bint solving) except -1 nogil
    cdef object node(self)
