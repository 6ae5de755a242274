from libc.stdint cimport int64_t, uint8_t

# What a node says of a variable. These equal the constants of pricing.h.
cdef enum:
    FREE = 0
    ZERO = 1
    POSITIVE = 2

cdef enum:
    INFEASIBLE = 0
    FEASIBLE = 1
    TOO_HEAVY = 2
    SETTLED = 3


cdef void *allocate(size_t size) except NULL nogil
cpdef tuple primitive(list vector)


cdef class Transcript:
    cdef char *text
    cdef size_t size, capacity
    cdef int reserve(self, size_t more) except -1 nogil
    cdef int add(self, const char *text, size_t size) except -1 nogil
    cdef int add_integer(self, int64_t value) except -1 nogil
    cdef int add_vector(self, vector) except -1
    cdef bytes take(self)


cdef class NodeSolver:
    cdef int variables
    cdef uint8_t *state
    cdef int *support
    cdef float *weights
    cdef int *forced
    cdef int support_size, forced_count
    cdef bint listing
    cdef int64_t work, pivots
    cdef object run
    cdef Transcript transcript

    cdef int allocate_for(self, int variables) except -1
    cdef int begin(self, int first_form, int forms) except -1 nogil
    cdef int learn(self) except -1 nogil
    cdef int start(self, int form) except -1 nogil
    cdef int descend(self) except -1 nogil
    cdef void ascend(self) noexcept nogil
    cdef int fixed(self, int variable) except -1 nogil
    cdef int solve(self) except -1 nogil
    cdef int may_depend(self) except -1 nogil
    cdef int null_space(self) except -1 nogil
    cdef bint may_be_positive(self) noexcept nogil
    cdef list null_vector(self)
    cdef list point(self)
    cdef tuple primitive_point(self, int columns)
    cdef bint point_is_ray(self) noexcept nogil
    cdef list take_rays(self)
    cdef int write_farkas(self, Transcript transcript) except -1 nogil
