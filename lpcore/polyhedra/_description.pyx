"""The arithmetic half of the double description method: a cone held as its admissible rays."""

cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.limits cimport INT_MAX
from libc.stdint cimport int64_t
from libc.stdlib cimport free, llabs, qsort
from libc.string cimport memcpy, memset

from kneser.lpcore.polyhedra._adjacency cimport Adjacency
from kneser.lpcore.model._bits cimport NARROW, add, bit_count, clamped, gcd, word
from kneser.lpcore.model._buffer cimport Buffer, refuse, reserve

import math

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void*)


cdef object ZERO = 0  # most entries are this very object


cdef struct Term:
    Py_ssize_t column
    int64_t coefficient


@cython.final
@cython.no_gc
cdef class Description:
    """The admissible extreme rays of a cone in the orthant, which can be cut down row by row.

    The cone starts as the orthant, or as the one whose admissible rays are ``start`` and which
    at most ``rank`` equations define. If inequalities define it too, they must be the first
    cuts. ``slacks`` is the number of inequalities to come.

    Inadmissible rays are never needed: a support only grows when rays combine, and a witness
    against an admissible pair is admissible. Coordinates are machine words until a step might
    overflow, and Python integers from then on.
    """

    cdef Adjacency adjacency
    cdef Py_ssize_t columns, words, count, next_slack, slack_end, term_count
    cdef int excess  # no face has more non-zero coordinates and slacks than its dimension plus this
    cdef bint separates  # whether the present row has rays on both sides
    cdef int64_t largest  # bounds the coordinates
    cdef Buffer coordinates, supports, values, signs, terms, table
    cdef list wide

    def __init__(self, int columns, exclusive, int slacks, run, start=None, int rank=0):
        cdef Py_ssize_t i, j
        self.columns, self.next_slack, self.slack_end = columns, columns, columns + slacks
        self.words = max(1, (self.slack_end + 63) // 64)
        self.count = columns if start is None else len(start)
        self.excess, self.largest = rank, 1
        self._reserve(self.count)
        self.adjacency = Adjacency.__new__(Adjacency)
        self.adjacency.prepare(columns, self.words, exclusive, run)
        memset(self.supports.data, 0, self.count * self.words * sizeof(word))
        memset(self.coordinates.data, 0, self.count * columns * sizeof(int64_t))
        for i in range(self.count):
            if start is None:
                self._ray(i)[i] = 1
                add(self._support(i), i)
                continue
            for j, x in enumerate(start[i]):
                if x is not ZERO and x:
                    self._ray(i)[j] = clamped(x)
                    self.largest = max(self.largest, self._ray(i)[j])
                    add(self._support(i), j)
        if self.largest >= NARROW:
            self.wide = [tuple(ray) for ray in start]

    def __dealloc__(self):
        free(self.coordinates.data)
        free(self.supports.data)
        free(self.values.data)
        free(self.signs.data)
        free(self.terms.data)
        free(self.table.data)

    def __len__(self):
        return self.count

    def intersect(self, equations):
        """Impose the equations, each time taking one that involves the fewest new columns.

        A column is old once it, or one that it excludes, is in an imposed equation. That keeps
        the cuts within few groups, where most pairs of rays clash and so add nothing.
        """
        cdef Py_ssize_t words = self.words, total = len(equations), left, i, j, w, best
        cdef int fewest, new
        cdef Buffer space = Buffer(NULL, 0)
        cdef const word* conflicts = <word*>self.adjacency.conflicts.data
        cdef list rows = list(equations)
        reserve(&space, (total + 1) * words * sizeof(word))
        cdef word* reach = <word*>space.data
        cdef word* old = reach + total * words
        try:
            memset(reach, 0, (total + 1) * words * sizeof(word))
            for i in range(total):
                self._read(rows[i], 0)
                for j in range(self.term_count):
                    add(reach + i * words, (<Term*>self.terms.data)[j].column)
                    for w in range(words):
                        reach[i * words + w] |= conflicts[
                            (<Term*>self.terms.data)[j].column * words + w
                        ]
            for left in range(total, 0, -1):
                best, fewest = 0, INT_MAX
                for i in range(left):
                    new = 0
                    for w in range(words):
                        new += bit_count(reach[i * words + w] & ~old[w])
                    if new < fewest:
                        best, fewest = i, new
                for w in range(words):
                    old[w] |= reach[best * words + w]
                    reach[best * words + w] = reach[(left - 1) * words + w]
                self._cut(rows[best], False)
                rows[best] = rows[left - 1]
        finally:
            free(space.data)

    def bound(self, inequalities):
        """Impose ``row . x >= 0`` for each row, in order."""
        for row in inequalities:
            if self.next_slack == self.slack_end:
                raise IndexError("more inequalities than there are slacks")
            self._cut(row, True)

    def rays(self, image=None):
        """The primitive rays, or their images under the matrix ``image``, in increasing order."""
        cdef Py_ssize_t height = self.columns if image is None else len(image), i, k, j
        cdef bint fits = self.wide is None
        reserve(&self.values, height * sizeof(int64_t))
        cdef int64_t* ends = <int64_t*>self.values.data
        self.term_count = 0
        for k in range(0 if image is None else height):
            fits &= self._read(image[k], self.term_count)
            ends[k] = self.term_count
        if not fits:
            return self._wide_rays(image)

        reserve(&self.table, self.count * (height + 1) * sizeof(int64_t))
        cdef int64_t* row = <int64_t*>self.table.data
        for i in range(self.count):
            row[0], j = height, 0
            if image is None:
                memcpy(row + 1, self._ray(i), height * sizeof(int64_t))
            for k in range(0 if image is None else height):
                row[k + 1] = value(<Term*>self.terms.data + j, ends[k] - j, self._ray(i))
                j = ends[k]
            row += height + 1
            self.adjacency.spend(self.term_count + height)
        row = <int64_t*>self.table.data
        with nogil:
            qsort(row, self.count, (height + 1) * sizeof(int64_t), compare_rows)
        cdef list rays = []
        for i in range(self.count):
            rays.append(as_tuple(row + i * (height + 1) + 1, height))
            self.adjacency.spend(4 * height)
        return rays

    cdef list _wide_rays(self, image):
        self._widen()
        if image is None:
            return sorted(self.wide)
        rows, rays = [sparse(row) for row in image], []
        for ray in self.wide:
            rays.append(tuple([wide_value(row, ray) for row in rows]))
            self.adjacency.spend(20 * self.term_count)
        return sorted(rays)

    cdef inline int64_t* _ray(self, Py_ssize_t i) noexcept nogil:
        return <int64_t*>self.coordinates.data + i * self.columns

    cdef inline word* _support(self, Py_ssize_t i) noexcept nogil:
        return <word*>self.supports.data + i * self.words

    cdef int _reserve(self, Py_ssize_t count) except -1 nogil:
        if count > INT_MAX:
            refuse(count * self.columns * sizeof(int64_t))
        reserve(&self.coordinates, count * self.columns * sizeof(int64_t))
        reserve(&self.supports, count * self.words * sizeof(word))
        reserve(&self.values, count * sizeof(int64_t))
        return reserve(&self.signs, count)

    cdef int _read(self, row, Py_ssize_t first) except -1:
        """Store the row's terms from ``first`` on. Return whether its values fit a word."""
        cdef tuple entries = tuple(row)
        cdef Py_ssize_t j
        cdef int64_t coefficient, norm = 0
        if len(entries) != self.columns:
            raise IndexError("a row has the wrong length")
        reserve(&self.terms, (first + self.columns) * sizeof(Term))
        for j in range(self.columns):
            coefficient = 0 if entries[j] is ZERO else clamped(entries[j])
            if coefficient:
                (<Term*>self.terms.data)[first] = Term(j, coefficient)
                norm += llabs(coefficient)
                first += 1
        self.term_count = first
        return norm < NARROW and self.largest < NARROW

    cdef int _widen(self) except -1:
        if self.wide is None:
            self.wide = [as_tuple(self._ray(i), self.columns) for i in range(self.count)]
        return 0

    cdef int _cut(self, row, bint inequality) except -1:
        """One step: keep the rays that satisfy the row, and add those where edges cross it."""
        cdef bint done = False
        if self._read(row, 0) and self.wide is None:
            with nogil:
                done = self._evaluate()
                if done:
                    self._pair()
                    self._combine()
                    self._discard(inequality)
        if not done:
            self._cut_wide(sparse(row), inequality)
        return 0

    cdef int _evaluate(self) except -1 nogil:
        """Find the row's value and sign on each ray. Return whether the values are narrow."""
        cdef Py_ssize_t i
        cdef int64_t x
        for i in range(self.count):
            x = value(<Term*>self.terms.data, self.term_count, self._ray(i))
            if llabs(x) >= NARROW:
                return False
            (<int64_t*>self.values.data)[i] = x
            (<signed char*>self.signs.data)[i] = (x > 0) - (x < 0)
        self.adjacency.spend(self.count * self.term_count + self.columns)
        return True

    cdef int _pair(self) except -1 nogil:
        """Find the pairs to combine, and append the signs and supports of their new rays."""
        cdef Py_ssize_t i, w
        cdef bint positive = False, negative = False
        cdef const signed char* signs = <signed char*>self.signs.data
        for i in range(self.count):
            positive |= signs[i] > 0
            negative |= signs[i] < 0
        self.adjacency.pair_count = 0
        self.separates = positive and negative
        if self.separates:
            self.adjacency.find_pairs(self._support(0), signs, self.count, self.excess + 2)
        cdef const int* pairs = <int*>self.adjacency.pairs.data
        self._reserve(self.count + self.adjacency.pair_count)
        memset(<signed char*>self.signs.data + self.count, 0, self.adjacency.pair_count)
        for i in range(self.adjacency.pair_count):
            for w in range(self.words):
                self._support(self.count + i)[w] = (
                    self._support(pairs[2 * i])[w] | self._support(pairs[2 * i + 1])[w]
                )
        return 0

    cdef int _combine(self) except -1 nogil:
        cdef Py_ssize_t columns = self.columns, i, j
        cdef const int* pairs = <int*>self.adjacency.pairs.data
        cdef const int64_t* values = <int64_t*>self.values.data
        cdef const int64_t* a
        cdef const int64_t* b
        cdef int64_t* new
        cdef int64_t above, below, divisor, bits = 0
        for i in range(self.adjacency.pair_count):
            a, b = self._ray(pairs[2 * i]), self._ray(pairs[2 * i + 1])
            above, below = values[pairs[2 * i]], -values[pairs[2 * i + 1]]
            new, divisor = self._ray(self.count + i), 0
            for j in range(columns):
                new[j] = below * a[j] + above * b[j]
                if new[j] == 1:
                    divisor = 1
            for j in range(columns):
                if divisor == 1:
                    break
                if new[j] and new[j] != divisor:
                    divisor = gcd(new[j], divisor)
            if divisor > 1:
                for j in range(columns):
                    if new[j]:
                        new[j] //= divisor
            for j in range(columns):
                bits |= new[j]
            self.adjacency.spend(2 * columns)
        self.largest |= bits
        return 0

    cdef int _cut_wide(self, list row, bint inequality) except -1:
        cdef Py_ssize_t i
        cdef list values = []
        self._widen()
        for i in range(self.count):
            values.append(wide_value(row, self.wide[i]))
            (<signed char*>self.signs.data)[i] = (values[i] > 0) - (values[i] < 0)
            self.adjacency.spend(20 * len(row) + 1)
        with nogil:
            self._pair()
        cdef const int* pairs = <int*>self.adjacency.pairs.data
        for i in range(self.adjacency.pair_count):
            a, b = self.wide[pairs[2 * i]], self.wide[pairs[2 * i + 1]]
            above, below = values[pairs[2 * i]], -values[pairs[2 * i + 1]]
            new = [below * x + above * y for x, y in zip(a, b)]
            divisor = math.gcd(*new)
            self.wide.append(tuple([x // divisor for x in new]))
            self.adjacency.spend(50 * self.columns)
        self._discard(inequality)
        del self.wide[self.count :]
        return 0

    cdef int _discard(self, bint inequality) except -1 nogil:
        """Drop the rays that break the row, filling each gap with the last ray."""
        cdef const signed char* signs = <signed char*>self.signs.data
        cdef Py_ssize_t count = self.count + self.adjacency.pair_count, i
        for i in range(self.count - 1, -1, -1):
            if signs[i] > 0 and inequality:
                add(self._support(i), self.next_slack)
            elif signs[i]:
                count -= 1
                if i == count:
                    continue
                memcpy(self._support(i), self._support(count), self.words * sizeof(word))
                if self.wide is None:
                    memcpy(self._ray(i), self._ray(count), self.columns * sizeof(int64_t))
                else:
                    with gil:
                        self.wide[i] = self.wide[count]
        self.excess += inequality or self.separates  # any other equation only selects faces
        self.next_slack += inequality
        self.count = count
        return 0


cdef inline int64_t value(const Term* terms, Py_ssize_t count, const int64_t* ray) noexcept nogil:
    cdef int64_t total = 0
    cdef Py_ssize_t k
    for k in range(count):
        total += terms[k].coefficient * ray[terms[k].column]
    return total


cdef int compare_rows(const void* first, const void* second) noexcept nogil:
    """Each row starts with the number of entries that follow."""
    cdef const int64_t* a = <const int64_t*>first
    cdef const int64_t* b = <const int64_t*>second
    cdef Py_ssize_t j
    for j in range(1, a[0] + 1):
        if a[j] != b[j]:
            return -1 if a[j] < b[j] else 1
    return 0


cdef list sparse(row):
    return [(j, c) for j, c in enumerate(row) if c]


cdef wide_value(list terms, tuple ray):
    total = 0
    for j, c in terms:
        total += c * ray[j]
    return total


cdef tuple as_tuple(const int64_t* numbers, Py_ssize_t count):
    cdef tuple result = PyTuple_New(count)
    cdef Py_ssize_t j
    for j in range(count):
        number = <object>numbers[j]
        Py_INCREF(number)
        PyTuple_SET_ITEM(result, j, number)
    PyObject_GC_UnTrack(<void*>result)  # as the collector would, after scanning every entry
    return result
