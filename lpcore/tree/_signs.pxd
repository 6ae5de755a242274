"""The deductions of ``signs.h``, and setting them up for a cone."""

from libc.stdint cimport uint8_t

cdef extern from "lpcore/tree/signs.h" nogil:
    enum:
        KN_SIGNED_VARIABLES
        KN_SIGNED_ROWS
        KN_SIDE_MEMBERS

    ctypedef struct Signs "kn_signs":
        float own_weight, urgency
        float[3] sibling_factors

    void kn_add_member(Signs *signs, int row, bint negative, int v)
    void kn_add_sibling(Signs *signs, int v, int sibling)
    void kn_start_signs(Signs *signs)
    void kn_descend_signs(Signs *signs, int depth)
    int kn_deduce(Signs *signs, int depth, uint8_t *state, int *trail, int start, int size)
    int kn_signed_split(const Signs *signs, int depth, const int *support, const float *weights,
                        int size, int *admissible)


cdef inline int read_signs(Signs *signs, equations, exclusive, int variables) except -1:
    """Fill zeroed memory. The equations are dense; any that are too long, or too many, are unused."""
    cdef int[KN_SIGNED_VARIABLES] side
    cdef int[3] counts
    cdef int v, sibling, row = 0
    for equation in equations[:KN_SIGNED_ROWS]:
        counts[0] = counts[1] = counts[2] = 0
        for v, value in enumerate(equation):
            side[v] = (value < 0) if value else 2
            counts[side[v]] += 1
        if max(counts[0], counts[1]) <= KN_SIDE_MEMBERS:
            for v in range(len(equation)):
                if side[v] < 2:
                    kn_add_member(signs, row, side[v], v)
            row += 1
    for v in range(variables):
        kn_add_sibling(signs, v, v)
    for group in exclusive:
        for v in group:
            for sibling in group:
                kn_add_sibling(signs, v, sibling)
    return 0
