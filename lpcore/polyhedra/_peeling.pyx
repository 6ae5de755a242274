"""Setting aside the rays that no other element of a Hilbert basis needs.

A column is a ray's *own* if no compatible ray is non-zero there. If a ray's entries in its own
columns have no common divisor, then its coefficient in any integer point of a face is an integer.
Taking that many copies away leaves an integer point in the opposite facet. So the basis is this
ray and the basis of the faces without it, in which further rays may have columns of their own.
"""

from libc.stdlib cimport free
from libc.string cimport memcpy

from kneser.lpcore.model._bits cimport add, has, meet, word
from kneser.lpcore.solvers._solver cimport allocate

from math import gcd

cdef enum:
    TICK_WORK = 1 << 23  # words compared; about 10 ms


def peel(list rays, exclusive, run):
    """Split admissible rays into those that can be set aside and the rest, each in order."""
    cdef Py_ssize_t count = len(rays), columns = len(rays[0]) if rays else 0
    cdef Py_ssize_t words = columns // 64 + 1, i, j, left = count, before = count + 1, work = 0
    cdef word* own = <word*>allocate((2 * count + 1) * words * sizeof(word) + count)
    cdef word* supports = own + words
    cdef word* clashes = supports + count * words
    cdef char* aside = <char*>(clashes + count * words)
    cdef tuple ray
    try:
        for i in range(count):
            ray = rays[i]
            for j in range(columns):
                if ray[j]:
                    add(supports + i * words, j)
        for group in exclusive:
            _forbid(tuple(group), supports, clashes, count, words)
        while 0 < left < before:
            before = left
            for i in range(count):
                if aside[i]:
                    continue
                memcpy(own, supports + i * words, words * sizeof(word))
                for j in range(count):
                    if j != i and not aside[j]:
                        if not _yield_to(own, clashes + i * words, supports + j * words, words):
                            break
                else:
                    if _coprime(rays[i], own):
                        aside[i] = True
                        left -= 1
                work += count * words
                if work > TICK_WORK:
                    work = 0
                    run.tick()
        return (
            [rays[i] for i in range(count) if aside[i]],
            [rays[i] for i in range(count) if not aside[i]],
        )
    finally:
        free(own)


cdef int _forbid(
    tuple group, const word* supports, word* clashes, Py_ssize_t count, Py_ssize_t words
) except -1:
    """A ray that uses one column of the group clashes with the others."""
    cdef Py_ssize_t i, j, k
    for j in group:
        for i in range(count):
            if has(supports + i * words, j):
                for k in group:
                    if k != j:
                        add(clashes + i * words, k)
    return 0


cdef inline bint _yield_to(
    word* own, const word* clashes, const word* other, Py_ssize_t words
) noexcept nogil:
    """Give up the columns of another ray, if it is compatible. Return whether any may be left."""
    cdef Py_ssize_t w
    cdef word kept = 0
    if meet(clashes, other, words):
        return True
    for w in range(words):
        own[w] &= ~other[w]
        kept |= own[w]
    return kept != 0


cdef bint _coprime(tuple ray, const word* columns) except -1:
    cdef Py_ssize_t j
    divisor = 0
    for j in range(len(ray)):
        if has(columns, j):
            divisor = gcd(divisor, ray[j]) if divisor else ray[j]
            if divisor == 1:
                return True
    return False
