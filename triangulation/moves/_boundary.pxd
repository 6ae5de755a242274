# The boundary steps of docs/certificate-format.md, in the manner of _interior.pxd.

from kneser.triangulation.moves._mesh cimport Flag, Mesh, Reason

cdef Reason why_not_shell(Mesh m, int t) noexcept nogil
cdef int shell(Mesh m, int t) except -1 nogil
cdef Reason why_not_open(Mesh m, Flag f) noexcept nogil
cdef int open_book(Mesh m, Flag f) except -1 nogil
cdef Reason why_not_close(Mesh m, Flag f) noexcept nogil
cdef int close_book(Mesh m, Flag f) except -1 nogil
cdef Reason why_not_layer(Mesh m, Flag f) noexcept nogil
cdef int layer(Mesh m, Flag f) except -1 nogil

cdef Flag flag_to_open(Mesh m, Flag f) noexcept nogil
