"""Candidates for a Hilbert basis, in integers of any size, and the minimal ones among them."""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memset

from kneser.lpcore.model._bits cimport add, within, word
from kneser.lpcore.model._buffer cimport Buffer, reserve

cdef enum:
    TICK_WORK = 1 << 21  # comparisons of supports; about 10 ms


@cython.final
cdef class Sieve:
    """Starts with the rays, and keeps each point offered that is not above one that it has."""

    cdef object run
    cdef list points, terms  # `terms` holds the non-zero (column, entry) of each point
    cdef Buffer supports
    cdef Py_ssize_t columns, words, ray_count, work

    def __init__(self, list rays, run):
        self.run, self.points, self.terms, self.ray_count = run, [], [], len(rays)
        self.columns = len(rays[0]) if rays else 0
        self.words = self.columns // 64 + 1
        for ray in rays:
            self._stage(ray)
            self._keep(ray)

    def __dealloc__(self):
        free(self.supports.data)

    def offer_parallelepiped(self, list apexes, list lattice, volume):
        """Offer each integer point Σ λ_i ray_i with every λ_i in [0, 1) and the first above 0.

        Form i of the lattice, with i + 1 entries, leaves as many values for λ_i as its last entry.
        ``volume`` is the product of those, and so a common denominator.
        """
        cdef list shares, form, total
        cdef Py_ssize_t i, k, j
        for index in range(volume // lattice[0][0], volume):  # its digits choose among the values
            shares, total, place = [], [0] * self.columns, volume
            for i in range(len(apexes)):
                form, owed = lattice[i], 0
                for k in range(i):
                    owed -= form[k] * shares[k]
                place //= form[i]
                share = (owed % volume + index // place % form[i] * volume) // form[i]
                shares.append(share)
                if share:
                    for j, entry in <list>self.terms[apexes[i]]:
                        total[j] += share * entry
            point = tuple([entry // volume if entry else 0 for entry in total])
            if not self._is_above(point, self._stage(point), 0):
                self._keep(point)

    def minimal(self):
        """The points that are above no other."""
        cdef Py_ssize_t i
        cdef list kept = self.points[: self.ray_count]
        for i in range(self.ray_count, len(self.points)):
            if not self._is_above(self.points[i], <word*>self.supports.data + i * self.words, i + 1):
                kept.append(self.points[i])
        return kept

    cdef word* _stage(self, tuple point) except NULL:
        """Write the point's support where the next one kept will have it."""
        cdef Py_ssize_t j
        reserve(&self.supports, (len(self.points) + 1) * self.words * sizeof(word))
        cdef word* support = <word*>self.supports.data + len(self.points) * self.words
        memset(support, 0, self.words * sizeof(word))
        for j in range(self.columns):
            if point[j]:
                add(support, j)
        self._spend(100 * self.columns)
        return support

    cdef int _keep(self, tuple point) except -1:
        self.points.append(point)
        self.terms.append([(j, entry) for j, entry in enumerate(point) if entry])
        return 0

    cdef bint _is_above(self, tuple point, const word* support, Py_ssize_t start) except -1:
        """Whether the point is at least one of those from ``start`` on, in every column."""
        cdef const word* supports = <word*>self.supports.data
        cdef Py_ssize_t words = self.words, i, j
        self._spend(len(self.points) - start)
        for i in range(start, len(self.points)):
            if within(supports + i * words, support, words):
                for j, entry in <list>self.terms[i]:
                    if entry > point[j]:
                        break
                else:
                    return True
                self.work += 20
        return False

    cdef int _spend(self, Py_ssize_t work) except -1:
        self.work += work
        if self.work > TICK_WORK:
            self.work = 0
            self.run.tick()
        return 0
