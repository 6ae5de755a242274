"""An order in which to hold variables at 0, so that the cone shrinks quickly.

A variable's leverage is the squared length of its axis, projected onto the solutions of the
equations. Zeroing one of low leverage cuts deepest. This only guides the search.
"""

from libc.stdlib cimport free

from kneser.lpcore._solver cimport allocate

#: Shorter vectors than this are taken for 0.
cdef double NEGLIGIBLE = 1e-9


cdef void restrict(double *projection, const double *image, double length, int n) noexcept nogil:
    """Project further, along a row whose projection is ``image``, with squared ``length``."""
    cdef int i, j
    cdef double share
    for i in range(n):
        share = image[i] / length
        if share:
            for j in range(n):
                projection[i * n + j] -= share * image[j]


def by_leverage(equations, exclusive, int n):
    """All columns: each time, the one of least leverage among those with most siblings left.

    Taking one from each group in turn leaves no group wholly free. Columns in several groups, such
    as octagons, wait until the others have made the cone small; so do those in none.
    """
    cdef int i, j, best, groups = len(exclusive)
    cdef double length, coefficient
    cdef double *projection = <double *>allocate(8 * (n + 3) * <size_t>n + 4 * (groups + 1))
    cdef double *image = projection + n * n
    cdef double *row = image + n
    cdef int *group = <int *>(row + n)  # from 1; 0 for none or several
    cdef int *seen = group + n
    cdef int *left = seen + n
    cdef list order = []
    try:
        for i in range(groups):
            for j in exclusive[i]:
                group[j] = 0 if seen[j] else i + 1
                seen[j] = 1
            left[i + 1] = len(exclusive[i])
        for j in range(n):
            projection[j * n + j] = 1
        for equation in equations:
            largest = max(max(equation), -min(equation), 1)
            for j in range(n):
                image[j], row[j] = 0, equation[j] / largest if equation[j] else 0
            for i in range(n):
                if coefficient := row[i]:
                    for j in range(n):
                        image[j] += coefficient * projection[i * n + j]
            length = 0
            for j in range(n):
                length += row[j] * image[j]
            if length > NEGLIGIBLE:
                restrict(projection, image, length, n)

        for i in range(n):
            best = -1
            for j in range(n):
                if seen[j] >= 0 and (best < 0 or left[group[j]] > left[group[best]] or (
                    left[group[j]] == left[group[best]]
                    and projection[j * n + j] < projection[best * n + best]
                )):
                    best = j
            order.append(best)
            seen[best] = -1
            left[group[best]] -= group[best] > 0
            if projection[best * n + best] > NEGLIGIBLE:
                for j in range(n):
                    image[j] = projection[best * n + j]
                restrict(projection, image, image[best], n)
    finally:
        free(projection)
    return order
