"""The search of a face for simplicial cones that may hold new elements of a Hilbert basis.

`hilbert` gives the argument. The forms in λ that must be integers generate a lattice, which is kept
as a triangular basis in machine words. A form too large for words is passed over. That only prunes
less, and the simplicial cone is then reported without its lattice.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy, memset

from kneser.lpcore.model._bits cimport NARROW, add, bit_count, clamped, lowest_bit, within, word

cdef enum:
    TICK_VISITS = 256
    MAX_REMEMBERED = 2_000_000  # the record of searched faces is dropped at this size


cdef struct Pyramid:
    int height       # the number of apexes
    int64_t* basis   # form i has i + 1 entries, and starts at `row(i)`
    bint complete    # whether the basis accounts for every form so far


@cython.final
cdef class Pyramids:
    """Calls ``report(apexes, lattice or None)`` for the simplicial cones of the faces searched.

    The first ray of a face is its apex. ``rays`` must be a list of tuples of one length.
    """

    cdef object report, run
    cdef set seen
    cdef Py_ssize_t columns, words, face_words, visits
    cdef list blocks  # owns the memory of the next three
    cdef int64_t* entries
    cdef word* supports
    cdef word* key  # a face's support, followed by the apexes
    cdef const word* members  # the rays of the maximal face; its faces are sets of positions here
    cdef const word* vanishing  # for each column, the members that are 0 on it

    def __init__(self, list rays, report, run):
        cdef Py_ssize_t i, j
        self.report, self.run, self.seen, self.blocks = report, run, set(), []
        self.columns = len(rays[0]) if rays else 0
        self.words = self.columns // 64 + 1
        self.entries = <int64_t*>block(self.blocks, len(rays) * self.columns)
        self.supports = block(self.blocks, len(rays) * self.words)
        self.key = block(self.blocks, self.words + self.columns + 1)
        for i in range(len(rays)):
            run.tick()
            for j in range(self.columns):
                self.entries[i * self.columns + j] = clamped(rays[i][j])
                if self.entries[i * self.columns + j]:
                    add(self.supports + i * self.words, j)

    def search(self, list face):
        """Search the face with these rays, given as increasing indices."""
        cdef list scratch = []
        cdef Py_ssize_t size = len(face) // 64 + 1, k, j
        cdef word* members = block(scratch, len(face))
        cdef word* vanishing = block(scratch, (self.columns + 1) * size)
        cdef word* whole = vanishing + self.columns * size
        for k in range(len(face)):
            members[k] = face[k]
            add(whole, k)
            for j in range(self.columns):
                if not self.entries[members[k] * self.columns + j]:
                    add(vanishing + j * size, k)
        self.members, self.vanishing, self.face_words = members, vanishing, size
        self._visit(whole, Pyramid(0, NULL, True))

    cdef int _visit(self, const word* face, Pyramid above) except -1:
        """Search the pyramid with the apexes in ``key`` over this face."""
        cdef Py_ssize_t apex = self._note_support(face), size = self.face_words, count = 0, k, j
        if apex < 0:
            return self._report(above) if above.height else 0
        key = (<char*>self.key)[: (self.words + above.height) * sizeof(word)]
        if key in self.seen:
            return 0
        if len(self.seen) == MAX_REMEMBERED:
            self.seen.clear()
        self.seen.add(key)
        self.visits += 1
        if self.visits % TICK_VISITS == 0 or above.height > 64:
            self.run.tick()

        for j in range(self.words):
            count += bit_count(self.supports[apex * self.words + j])
        cdef list scratch = []
        cdef word* parts = block(scratch, count * (size + 2) + 3 * row(above.height + 2))
        cdef word* columns = parts + count * size
        cdef word* owners = columns + count
        cdef int64_t* basis = <int64_t*>(owners + count)
        cdef Pyramid pyramid
        self._find_facets(face, apex, parts, columns, owners)
        for k in range(count):
            if owners[k] != <word>k:
                continue
            if not above.height:
                self._visit(parts + k * size, above)
            self.key[self.words + above.height] = apex
            pyramid = raised(above, basis)
            for j in range(k, count):
                if owners[j] == <word>k:
                    self._require_integer(&pyramid, columns[j])
            if basis[0] != 1:
                pyramid.height -= last_is_integer(pyramid)
                self._visit(parts + k * size, pyramid)
        return 0

    cdef Py_ssize_t _note_support(self, const word* face) noexcept:
        """Put the face's support in ``key``. Return its first ray, or -1 if it has none."""
        cdef Py_ssize_t first = -1, ray, v, w
        cdef word rest
        memset(self.key, 0, self.words * sizeof(word))
        for v in range(self.face_words):
            rest = face[v]
            while rest:
                ray = self.members[64 * v + lowest_bit(rest)]
                rest &= rest - 1
                first = ray if first < 0 else first
                for w in range(self.words):
                    self.key[w] |= self.supports[ray * self.words + w]
        return first

    cdef void _find_facets(
        self, const word* face, Py_ssize_t apex, word* parts, word* columns, word* owners
    ) noexcept:
        """List the apex's columns, and for each the part of the face on which it vanishes.

        The maximal parts are the facets that miss the apex. The owner of such a part is the first
        that equals it; any other has none (-1).
        """
        cdef Py_ssize_t size = self.face_words, count = 0, j, k, w
        for j in range(self.columns):
            if self.entries[apex * self.columns + j]:
                for w in range(size):
                    parts[count * size + w] = face[w] & self.vanishing[j * size + w]
                columns[count] = j
                count += 1
        for k in range(count):
            owners[k] = k
            for j in range(count):
                if j != k and within(parts + k * size, parts + j * size, size):
                    if not within(parts + j * size, parts + k * size, size):
                        owners[k] = <word>-1
                        break
                    if j < k:
                        owners[k] = owners[j]
                        break

    cdef void _require_integer(self, Pyramid* pyramid, Py_ssize_t column) noexcept:
        """Add the form that gives this column. The basis is followed by room for two copies."""
        cdef Py_ssize_t length = row(pyramid.height), i
        cdef int64_t* saved = pyramid.basis + length
        cdef int64_t* form = saved + length
        for i in range(pyramid.height):
            form[i] = self.entries[self.key[self.words + i] * self.columns + column]
            if form[i] == NARROW:
                pyramid.complete = False
                return
        memcpy(saved, pyramid.basis, length * sizeof(int64_t))
        if not insert(pyramid.basis, form, pyramid.height):
            memcpy(pyramid.basis, saved, length * sizeof(int64_t))
            pyramid.complete = False

    cdef int _report(self, Pyramid simplex) except -1:
        cdef int i, k
        cdef list apexes = [self.key[self.words + i] for i in range(simplex.height)]
        lattice = [[simplex.basis[row(i) + k] for k in range(i + 1)] for i in range(simplex.height)]
        self.report(apexes, lattice if simplex.complete else None)
        return 0


cdef word* block(list owner, Py_ssize_t words) except NULL:
    """Zeroed words that last as long as ``owner``."""
    cdef bytearray memory = bytearray((words + 1) * sizeof(word))
    owner.append(memory)
    return <word*><char*>memory


cdef inline Py_ssize_t row(Py_ssize_t i) noexcept:
    return i * (i + 1) // 2


cdef Pyramid raised(Pyramid pyramid, int64_t* basis) noexcept:
    """A copy in ``basis`` with one more apex, of whose λ nothing is known."""
    if pyramid.height:
        memcpy(basis, pyramid.basis, row(pyramid.height) * sizeof(int64_t))
    memset(basis + row(pyramid.height), 0, (pyramid.height + 1) * sizeof(int64_t))
    return Pyramid(pyramid.height + 1, basis, pyramid.complete)


cdef bint last_is_integer(Pyramid pyramid) noexcept:
    """Whether the last form, which is reduced, is the last λ alone."""
    cdef const int64_t* form = pyramid.basis + row(pyramid.height - 1)
    cdef int k
    for k in range(pyramid.height - 1):
        if form[k]:
            return False
    return form[pyramid.height - 1] == 1


cdef bint insert(int64_t* basis, int64_t* form, int height) noexcept:
    """Clear the form from its end, by Euclid's algorithm. False if the numbers grow too large."""
    cdef int64_t* pivot
    cdef int i, k
    for i in range(height - 1, -1, -1):
        pivot = basis + row(i)
        if form[i] < 0:
            for k in range(i + 1):
                form[k] = -form[k]
        while form[i]:
            if pivot[i] and not subtract(form, pivot, i):
                return False
            for k in range(i + 1 if form[i] else 0):
                form[k], pivot[k] = pivot[k], form[k]
    pivot = basis + row(height - 1)
    for i in range(height - 2, -1, -1):
        if basis[row(i) + i] and not subtract(pivot, basis + row(i), i):
            return False
    return True


cdef inline bint subtract(int64_t* form, const int64_t* pivot, int i) noexcept:
    """Reduce entry i of the form by a multiple of the pivot, if all entries stay narrow."""
    cdef int64_t quotient = form[i] // pivot[i]
    cdef bint narrow = True
    cdef int k
    for k in range(i + 1 if quotient else 0):
        form[k] -= quotient * pivot[k]
        narrow &= llabs(form[k]) < NARROW
    return narrow
