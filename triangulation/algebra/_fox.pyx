"""One value of the Alexander polynomial, modulo a prime: microseconds, where the whole takes long.

Take a presentation with one relator fewer than generators, and a map φ onto Z. Without the column
of generator g, the Fox matrix has the determinant ±tᵏ Δ(t) (t^φ(g) − 1) / (t − 1). The unit ±tᵏ
cancels from the product of the values at x and at 1/x.
"""

from libc.stdint cimport INT64_MIN, int64_t, uint64_t
from libc.stdlib cimport free, llabs
from libc.string cimport memset

from kneser.triangulation.algebra._elimination cimport Spine, dual_spine
from kneser.triangulation.core._gluings cimport Gluings
from kneser.triangulation.core._memory cimport zeroed

cdef extern from *:
    bint __builtin_mul_overflow(int64_t, int64_t, int64_t*) nogil
    bint __builtin_sub_overflow(int64_t, int64_t, int64_t*) nogil

cdef enum:
    PRIME = 2147483647
    ROOT = 48271  # a primitive root


cdef inline uint64_t times(uint64_t a, uint64_t b) noexcept nogil:
    return a * b % <uint64_t>PRIME


cdef uint64_t power(uint64_t base, uint64_t exponent) noexcept nogil:
    cdef uint64_t result = 1
    while exponent:
        if exponent & 1:
            result = times(result, base)
        base, exponent = times(base, base), exponent >> 1
    return result


cdef inline uint64_t inverse(uint64_t a) noexcept nogil:
    return a if a == 1 or a == PRIME - 1 else power(a, PRIME - 2)


cdef bint subtract(int64_t* x, const int64_t* y, int64_t factor, int length) noexcept nogil:
    """Take a multiple of y from x. False on overflow."""
    cdef int i
    cdef int64_t product
    for i in range(length):
        if y[i] and (
            __builtin_mul_overflow(y[i], factor, &product)
            or __builtin_sub_overflow(x[i], product, &x[i])
            or x[i] == INT64_MIN
        ):
            return False
    return True


cdef int64_t* map_onto_z(const Spine* spine, int64_t* space, int64_t** columns) noexcept nogil:
    """The values on the generators of the one map onto Z, or NULL if b₁ > 1 or on overflow.

    Each column holds a generator's exponent sums, above a column of the identity. Euclid's
    algorithm leaves one column with an entry in each row in turn, and that column is set aside.
    """
    cdef int rows = spine.relations, height = rows + spine.generators, left = spine.generators
    cdef int r, i, least, others
    for i in range(left):
        columns[i] = space + i * height
        columns[i][rows + i] = 1
    for r in range(rows):
        for i in range(spine.start[r], spine.start[r + 1]):
            columns[abs(spine.letters[i]) - 1][r] += 1 if spine.letters[i] > 0 else -1
    for r in range(rows):
        left -= 1
        others = 1
        while others:
            least = -1
            for i in range(left + 1):
                if columns[i][r] and (least < 0 or llabs(columns[i][r]) < llabs(columns[least][r])):
                    least = i
            if least < 0:
                return NULL
            columns[least], columns[left] = columns[left], columns[least]
            others = 0
            for i in range(left):
                if columns[i][r]:
                    if not subtract(
                        columns[i] + r, columns[left] + r, columns[i][r] // columns[left][r],
                        height - r,
                    ):
                        return NULL
                    others += columns[i][r] != 0
    return columns[0] + rows


cdef uint64_t fox_minor(
    const Spine* spine, const uint64_t* image, int sign, int omitted, uint64_t* space,
    uint64_t** rows,
) noexcept nogil:
    """The Fox matrix's minor without one column, where each letter a goes to image[sign * a]."""
    cdef int r, i, letter, size = spine.relations
    cdef uint64_t prefix, after
    cdef uint64_t* entry
    memset(space, 0, <size_t>size * spine.generators * sizeof(uint64_t))
    for r in range(size):
        rows[r], prefix = space + r * spine.generators, 1
        for i in range(spine.start[r], spine.start[r + 1]):
            letter = spine.letters[i]
            entry, after = &rows[r][abs(letter) - 1], times(prefix, image[sign * letter])
            entry[0] = (entry[0] + (prefix if letter > 0 else PRIME - after)) % <uint64_t>PRIME
            prefix = after
        rows[r][omitted] = rows[r][size]
    return determinant(rows, size)


cdef uint64_t determinant(uint64_t** rows, int size) noexcept nogil:
    """Rows are scaled in place of dividing by pivots, and the scales divided out at the end."""
    cdef uint64_t product = 1, scales = 1, pivot, factor
    cdef int r, i, j
    for r in range(size):
        for i in range(r, size):
            if rows[i][r]:
                break
        else:
            return 0
        if i != r:
            rows[i], rows[r], product = rows[r], rows[i], PRIME - product
        pivot = rows[r][r]
        product = times(product, pivot)
        for i in range(r + 1, size):
            if rows[i][r]:
                factor, scales = PRIME - rows[i][r], times(scales, pivot)
                for j in range(r + 1, size):
                    rows[i][j] = (pivot * rows[i][j] + factor * rows[r][j]) % <uint64_t>PRIME
    return times(product, inverse(scales))


cdef int64_t value_of(const Spine* spine, void* space, void* lines, uint64_t* image) noexcept nogil:
    """`alexander_value`, with -1 for None. There is room in image on both sides of 0."""
    cdef const int64_t* values = map_onto_z(spine, <int64_t*>space, <int64_t**>lines)
    cdef uint64_t back = inverse(ROOT), product = 1
    cdef int g, sign, omitted = -1
    if values == NULL:
        return -1
    for g in range(spine.generators):
        sign = -1 if values[g] < 0 else 1
        image[sign * (g + 1)] = power(ROOT, llabs(values[g]))
        image[-sign * (g + 1)] = power(back, llabs(values[g]))
        if image[g + 1] != 1:
            omitted = g
    for sign in range(-1, 2, 2):  # some image is not 1, since the values have no common factor
        product = times(
            product, fox_minor(spine, image, sign, omitted, <uint64_t*>space, <uint64_t**>lines)
        )
    product = times(product, times(ROOT - 1, back - 1))
    return times(product, inverse(times(image[omitted + 1] - 1, image[-omitted - 1] - 1)))


def alexander_value(Gluings t not None):
    """Δ(x) Δ(1/x) modulo 2³¹ − 1, for x = 48271, of a valid connected manifold with boundary.

    It is 1 for a solid torus. None means that b₁ is not 1, that the spine has a spare relator, as
    at an internal vertex, or that 64 bits overflowed. The time is cubic at worst.
    """
    cdef Spine spine = dual_spine(t)
    cdef size_t n = spine.generators
    cdef uint64_t* space = NULL
    cdef int64_t value = -1
    try:
        if spine.relations == spine.generators - 1:
            space = <uint64_t*>zeroed(2 * n * n + 3 * n + 1, sizeof(uint64_t))
            with nogil:
                value = value_of(&spine, space + 3 * n + 1, space + 2 * n + 1, space + n)
    finally:
        free(space)
        free(spine.start)
    return None if value < 0 else value
