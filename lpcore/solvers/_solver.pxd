from libc.stdint cimport int64_t, uint8_t

from kneser.lpcore.model._tracer cimport Tracer

# What a node says of a variable. These equal the constants of pricing.h.
cdef enum:
    FREE = 0
    ZERO = 1
    POSITIVE = 2

# What a solver says of a node.
cdef enum:
    INFEASIBLE = 0
    FEASIBLE = 1
    DECLINED = 2
    SETTLED = 3
    FORCED = 4


cdef void *allocate(size_t size) except NULL nogil
cpdef tuple primitive(list vector)


cdef class NodeSolver:
    cdef int variables
    cdef uint8_t *state
    cdef int *support
    cdef float *weights
    cdef int *forced
    cdef int support_size, forced_count
    cdef double *lower
    cdef double *upper
    cdef double *values
    cdef int64_t *multipliers
    cdef int multiplier_count
    cdef object wide_multipliers
    cdef bint listing, forcing
    cdef int64_t work, pivots
    cdef object run
    cdef Tracer tracer

    cdef int allocate_for(self, int variables) except -1
    cdef int allocate_bounds(self) except -1
    cdef int begin(self, int first_form, int forms) except -1 nogil
    cdef int learn(self) except -1 nogil
    cdef int start(self, int form) except -1 nogil
    cdef int descend(self) except -1 nogil
    cdef void ascend(self) noexcept nogil
    cdef int fixed(self, int variable) except -1 nogil
    cdef int all_fixed(self, const int *variables, int count) except -1 nogil
    cdef int solve(self) except -1 nogil
    cdef int confirm(self) except -1 nogil
    cdef int may_depend(self) except -1 nogil
    cdef int null_space(self) except -1 nogil
    cdef bint may_be_positive(self) noexcept nogil
    cdef list null_vector(self)
    cdef list point(self)
    cdef tuple primitive_point(self, int columns)
    cdef bint point_is_ray(self) noexcept nogil
    cdef list take_rays(self)
    cdef int explain(self) except -1 nogil
    cdef int trace_refutation(self, Tracer tracer) except -1 nogil
