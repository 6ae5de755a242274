from kneser.triangulation.moves._mesh cimport Flag, Kind, Mesh

# Takes the vertex numbers and sheets of one tetrahedron to those of `tet`.
cdef struct Frame:
    int tet
    int q
    bint flip


cdef class Carrier:
    cdef Mesh m
    cdef dict cargo
    cdef int count
    cdef Frame opened

    cdef int prepare(self, Kind kind, Flag f) except -1
    cdef int mend(self, Flag f) except -1
    cdef object curves(self)

    cdef int put(self, int tet, int key, object n) except -1
    cdef int send(self, Frame to, int key, int hub, object n) except -1
    cdef list unload(self, int tet, int faces)
    cdef int pachner(self, Flag f, int spanning) except -1
    cdef int flatten(self, Flag f, bint in_pairs) except -1
    cdef int fold(self, Flag f, bint shut) except -1
    cdef int shell(self, int t) except -1
    cdef int layer(self, Flag f) except -1
    cdef dict flow(self, int tet, int key)
