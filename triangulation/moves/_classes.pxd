from kneser.triangulation.moves._mesh cimport Flag, Kind, Mesh


cdef class ClassCarrier:
    cdef Mesh m
    cdef list level

    cdef int prepare(self, Kind kind, Flag f) except -1

    cdef object gain(self, int tet, int face)
    cdef object gain_round(self, Flag f)
    cdef int pachner(self, Flag f, int spanning) except -1
    cdef int flatten(self, Flag f, bint in_pairs) except -1
