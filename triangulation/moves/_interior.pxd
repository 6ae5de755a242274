# The interior steps of docs/certificate-format.md, and the moves made of two steps.
#
# why_not_x returns NULL if the move is legal, and otherwise the condition that fails. x makes the
# move, and must directly follow a why_not_x that allowed it, whose scratch results it may use.

from kneser.triangulation.moves._mesh cimport Flag, Kind, Mesh, Reason

cdef Reason why_not_pachner(Mesh m, Flag f, Kind kind) noexcept nogil
cdef int pachner(Mesh m, Flag f, Kind kind) except -1 nogil
cdef Reason why_not_four_four(Mesh m, Flag f) noexcept nogil
cdef int four_four(Mesh m, Flag f) except -1 nogil
cdef Reason why_not_two_zero(Mesh m, Flag f) noexcept nogil
cdef int two_zero(Mesh m, Flag f) except -1 nogil
cdef Reason why_not_two_one(Mesh m, Flag f) noexcept nogil
cdef int two_one(Mesh m, Flag f) except -1 nogil
cdef Reason why_not_collapse(Mesh m, Flag f) noexcept nogil
cdef int collapse(Mesh m, Flag f) except -1 nogil
cdef Reason why_not_pinch(Mesh m, Flag f) noexcept nogil
cdef int pinch(Mesh m, Flag f) except -1 nogil

cdef Flag flag_to_collapse(Mesh m, int edge) noexcept nogil
