"""An order in which to hold variables at 0, so that the cone shrinks quickly.

A variable's leverage score is the squared length of its axis, projected onto the solutions of the
equations. Zeroing one of low leverage cuts deepest. This only guides the search.
"""

from libc.math cimport fabs, sqrt
from libc.stdlib cimport free

from kneser.lpcore.solvers._solver cimport allocate

#: Shorter vectors than this are taken for 0.
cdef double NEGLIGIBLE = 1e-9

#: Larger coefficients are cut down to this, which a float can hold.
cdef object HUGE = 10**100


cdef struct Space:  # the solutions: what is orthogonal to `rank` orthonormal vectors of length n
    int n, rank
    double *normals
    double *leverage


cdef void restrict(Space *space, const int *support, const double *row, int size) noexcept nogil:
    """Impose one more equation, given by its non-zero coefficients."""
    cdef int i, j, k, n = space.n
    cdef double *image = space.normals + space.rank * n
    cdef double *normal
    cdef double share, length = 0
    for k in range(size):
        image[support[k]] = row[k]
    for i in range(space.rank):
        normal, share = space.normals + i * n, 0
        for k in range(size):
            share += row[k] * normal[support[k]]
        if fabs(share) > NEGLIGIBLE:
            for j in range(n):
                image[j] -= share * normal[j]
    for k in range(size):
        length += row[k] * image[support[k]]
    share = 1 / sqrt(length) if length > NEGLIGIBLE and space.rank < n else 0
    for j in range(n):
        image[j] *= share
        space.leverage[j] -= image[j] * image[j]
    space.rank += share > 0


def by_leverage(equations, exclusive, int n):
    """All columns: each time, the one of least leverage among those with most siblings left.

    Taking one from each group in turn leaves no group wholly free. Columns in several groups, such
    as octagons, wait until the others have made the cone small; so do those in none.
    """
    cdef int i, j, best, size, groups = len(exclusive)
    cdef double largest, one = 1
    cdef Space space = Space(n, 0, <double *>allocate(8 * (n + 5) * <size_t>n + 4 * groups + 4), NULL)
    cdef double *leverage = space.normals + (n + 1) * n
    cdef double *row = leverage + n
    cdef int *support = <int *>(row + n)
    cdef int *group = support + n  # from 1; 0 for none or several
    cdef int *seen = group + n
    cdef int *left = seen + n
    cdef list order = []
    try:
        for i in range(groups):
            for j in exclusive[i]:
                group[j] = 0 if seen[j] else i + 1
                seen[j] = 1
            left[i + 1] = len(exclusive[i])
        space.leverage = leverage
        for j in range(n):
            leverage[j] = 1
        for equation in equations:
            size, largest = 0, 0
            for j, value in enumerate(equation):
                if value:
                    support[size], row[size] = j, max(-HUGE, min(value, HUGE))
                    largest = max(largest, fabs(row[size]))
                    size += 1
            for j in range(size):
                row[j] /= largest
            restrict(&space, support, row, size)

        for i in range(n):
            best = -1
            for j in range(n):
                if seen[j] >= 0 and (best < 0 or left[group[j]] > left[group[best]] or (
                    left[group[j]] == left[group[best]] and leverage[j] < leverage[best]
                )):
                    best = j
            order.append(best)
            seen[best] = -1
            left[group[best]] -= group[best] > 0
            if leverage[best] > NEGLIGIBLE:
                restrict(&space, &best, &one, 1)
    finally:
        free(space.normals)
    return order
