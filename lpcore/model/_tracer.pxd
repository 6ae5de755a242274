from libc.stdint cimport int64_t

from kneser.lpcore.model._buffer cimport Buffer


cdef class Tracer:
    cdef Buffer text
    cdef size_t size

    cdef int write(self, const char *text) except -1 nogil
    cdef int write_integer(self, int64_t value) except -1 nogil
    cdef int write_array(self, const int64_t *values, int count) except -1 nogil
    cdef int write_member(self, const char *name, const int64_t *values, int count) except -1 nogil
    cdef int write_json(self, token) except -1

    cdef int support_split(self, int variable) except -1 nogil
    cdef int bound_split(self, int variable, int64_t bound, bint above) except -1 nogil
    cdef int set_split(self, int group, int place) except -1 nogil
    cdef int farkas_leaf(self, const int64_t *multipliers, int count) except -1 nogil
    cdef int null_leaf(self, const int64_t *vector, int count) except -1 nogil
    cdef int nonzero_leaf(self, int index) except -1 nogil
    cdef int empty_leaf(self) except -1 nogil
    cpdef bytes take(self)
