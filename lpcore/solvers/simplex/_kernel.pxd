cimport cython
from libc.stdint cimport int64_t

from kneser.lpcore.solvers._solver cimport NodeSolver
from kneser.lpcore.solvers.simplex._tableau cimport Tableau


cdef class Kernel(NodeSolver):
    cdef Tableau root  # the independent rows, then a row for each form
    cdef Tableau warm  # the same in the basis last learnt, with the forms to come, the next one last
    cdef Tableau spare  # entries only, for packing
    cdef Tableau *stack
    cdef int depth, stack_size
    cdef int equations, rank, form_slack, refuted_row
    cdef int row_room, column_room, labels
    cdef bint record, has_form, declined, root_is_declined
    cdef int64_t limit, next_tick, patience, unpacked_pivots

    cdef int allocate_labels(self, Tableau *t, size_t rows) except -1 nogil
    cdef int solve_equations(self, int slacks) except -1 nogil
    cdef void retire(self, Tableau *t, int column) noexcept nogil
    @cython.final
    cdef int pivot(self, Tableau *t, int row, int column) except -1 nogil
    @cython.final
    cdef int count(self, int pivots, int64_t work) except -1 nogil
    @cython.final
    cdef int spend(self, int64_t work) except -1 nogil
    @cython.final
    cdef Tableau *level(self, int depth) except NULL nogil
    cdef int load(self, Tableau *to, const Tableau *t, int first, int count) except -1 nogil
    @cython.final
    cdef int positive_columns(self) noexcept nogil
    cdef list basic_values(self, const Tableau *t, int column)
    cdef int explain_wide(self, int sign, int slack, int slack_sign) except -1 with gil
