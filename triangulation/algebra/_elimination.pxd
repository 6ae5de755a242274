from kneser.triangulation.core._gluings cimport Gluings


# Relation r is letters[start[r]:start[r + 1]]. The letter g + 1 is generator g, and -(g + 1) its
# inverse.
cdef struct Spine:
    int generators, relations
    int* start               # owns the block
    int* letters


cdef Spine dual_spine(Gluings t) except *
