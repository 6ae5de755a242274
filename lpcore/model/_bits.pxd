"""Sets of small integers, as arrays of ``words`` 64-bit words, and a little word arithmetic."""

from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int64_t, uint64_t

ctypedef uint64_t word

cdef extern from * nogil:
    int lowest_bit "__builtin_ctzll"(word)
    # Below this size, a sum of two products fits a word.
    const int64_t NARROW "((int64_t)1 << 31)"


cdef inline void add(word* bits, Py_ssize_t member) noexcept nogil:
    bits[member >> 6] |= <word>1 << (member & 63)


cdef inline bint has(const word* bits, Py_ssize_t member) noexcept nogil:
    return bits[member >> 6] >> (member & 63) & 1


cdef inline bint within(const word* part, const word* whole, int words) noexcept nogil:
    cdef int w
    for w in range(words):
        if part[w] & ~whole[w]:
            return False
    return True


cdef inline bint meet(const word* a, const word* b, int words) noexcept nogil:
    cdef int w
    for w in range(words):
        if a[w] & b[w]:
            return True
    return False


cdef inline int bit_count(word x) noexcept nogil:
    """Spelt out, because the builtin is a library call on a processor of unknown age."""
    x -= (x >> 1) & 0x5555555555555555ULL
    x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL)
    return <int>((((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56)


cdef inline int64_t gcd(int64_t a, int64_t b) noexcept nogil:
    """For ``a, b >= 0``."""
    while b:
        a, b = b, a % b
    return a


cdef inline int64_t clamped(number) except? -1:
    """The number, or ``NARROW`` if it is not narrow."""
    cdef int overflow
    cdef int64_t small = PyLong_AsLongLongAndOverflow(number, &overflow)
    return small if not overflow and -NARROW < small < NARROW else NARROW
