"""The inner loops of the search for permutation representations.

Generator g is the letter 2g, and its inverse the letter 2g + 1. A word acts from left to right.
"""

from libc.stdint cimport int64_t
from libc.stdlib cimport free
from libc.string cimport memset

from kneser.triangulation.core._memory cimport zeroed

cdef enum:
    UNSET = -1


cdef class Words:
    """Words, end to end: word i is letters[start[i]:start[i + 1]]."""

    cdef int count
    cdef int* start
    cdef int* letters

    def __cinit__(self, words):
        cdef int i, end = 0
        self.count = len(words)
        self.start = <int*>zeroed(self.count + 1, sizeof(int))
        self.letters = <int*>zeroed(sum(map(len, words)), sizeof(int))
        for i, word in enumerate(words):
            for letter in word:
                self.letters[end] = letter
                end += 1
            self.start[i + 1] = end

    def __dealloc__(self):
        free(self.start)
        free(self.letters)


cdef int64_t inverse(int64_t a, int64_t p) noexcept nogil:
    """The inverse of a unit modulo the prime p."""
    return 1 if a == 1 else (p - p // a) * inverse(p % a, p) % p


def shifts(Words words, int rank, multipliers, int p):
    """A basis of the vectors b for which x_g : a -> multipliers[g] a + b[g] acts on Z/p.

    The first ``rank`` generators are free. Each other one equals the next of the words, which
    holds only earlier generators; the words left over are relators. The multipliers must be a
    homomorphism to the units, and p a prime below 2^15.
    """
    cdef int generators = len(multipliers), g, i, j, k, letter, pivots = 0
    cdef int rows = rank + words.count
    cdef int64_t* m = <int64_t*>zeroed(2 * generators + <size_t>(rows + 1) * rank, sizeof(int64_t))
    cdef int64_t* pivot_row = m + 2 * generators    # [column]: its row, or 0 if it is free
    cdef int64_t* forms = pivot_row + rank          # row g is b[g] in terms of the free ones
    cdef int64_t* row
    cdef int64_t* other
    cdef int64_t factor
    try:
        for g in range(generators):
            m[2 * g] = multipliers[g]
            m[2 * g + 1] = inverse(m[2 * g], p)
        with nogil:
            for g in range(rank):
                forms[<size_t>g * rank + g] = 1
            for i in range(words.count):
                row = forms + <size_t>(rank + i) * rank
                for k in range(words.start[i], words.start[i + 1]):
                    letter = words.letters[k]
                    other = forms + <size_t>(letter // 2) * rank
                    factor = p - m[letter] if letter % 2 else 1
                    for j in range(rank):
                        row[j] = <unsigned>(m[letter] * row[j] + factor * other[j]) % <unsigned>p
            for i in range(generators, rows):
                pivots += eliminate(forms, i, generators, rows, rank, p, pivot_row)
        basis = []
        for j in range(rank if pivots < rank else 0):
            if not pivot_row[j]:
                values = [
                    p - forms[pivot_row[k] * rank + j] if pivot_row[k] else int(k == j)
                    for k in range(rank)
                ]
                basis.append([dot(forms + <size_t>g * rank, values) % p for g in range(generators)])
        return basis
    finally:
        free(m)


cdef int64_t dot(const int64_t* row, list values) except -1:
    cdef int64_t total = 0
    cdef Py_ssize_t k
    for k in range(len(values)):
        total += row[k] * <int64_t>values[k]
    return total


cdef bint eliminate(
    int64_t* matrix, int i, int first, int last, int width, int p, int64_t* pivot_row
) noexcept nogil:
    """One Gauss-Jordan step modulo p on row i, among rows first to last. False if it is zero."""
    cdef int64_t* row = matrix + <size_t>i * width
    cdef int64_t* other
    cdef int64_t factor
    cdef int column = 0, j, k
    while column < width and not row[column]:
        column += 1
    if column == width:
        return False
    factor = inverse(row[column], p)
    for j in range(width):
        row[j] = row[j] * factor % p
    for k in range(first, last):
        other = matrix + <size_t>k * width
        if k != i and other[column]:
            factor = p - other[column]
            for j in range(width):
                other[j] = (other[j] + factor * row[j]) % p
    pivot_row[column] = i
    return True


cdef class CosetSearch:
    """Sims's low-index search for the transitive actions on 2 to ``degree`` sheets.

    It branches on the first ``rank`` generators, which must determine the others through the
    relators. ``rotations`` holds every cyclic rotation of every relator, sorted by first letter.
    """

    cdef Words rotations
    cdef int letters, branching, degree, sheets, depth, filled
    cdef int* first     # [letter]: the first rotation that starts with it or with a later letter
    cdef int* image     # [letter * degree + sheet], or UNSET
    cdef int* trail     # the entries of `image` in the order in which they were set, in pairs
    cdef int* stack     # for each open choice: its position, next target, `filled` and `sheets`
    cdef readonly int64_t steps

    def __cinit__(self, Words rotations, int generators, int rank, int degree):
        cdef int i
        self.rotations, self.degree = rotations, degree
        self.letters, self.branching = 2 * generators, 2 * rank
        self.first = <int*>zeroed(self.letters + 1, sizeof(int))
        self.image = <int*>zeroed(self.letters * degree, sizeof(int))
        self.trail = <int*>zeroed(self.letters * degree, sizeof(int))
        self.stack = <int*>zeroed(4 * (rank * degree + 1), sizeof(int))
        memset(self.image, UNSET, self.letters * degree * sizeof(int))
        for i in range(rotations.count):
            self.first[rotations.letters[rotations.start[i]] + 1] += 1
        for i in range(self.letters):
            self.first[i + 1] += self.first[i]
        self.stack[3] = 1
        self.depth = 1 if rank else 0

    def __dealloc__(self):
        free(self.first)
        free(self.image)
        free(self.trail)
        free(self.stack)

    @property
    def exhausted(self):
        return self.depth == 0

    def advance(self, int64_t steps):
        """Follow about that many letters. Returns each generator's permutation, or None so far."""
        cdef bint found = False
        cdef int g, a
        steps += self.steps
        with nogil:
            while self.depth and not found and self.steps < steps:
                found = self.try_next()
        if not found:
            return None
        return [
            [self.image[2 * g * self.degree + a] for a in range(self.sheets)]
            for g in range(self.letters // 2)
        ]

    cdef bint try_next(self) noexcept nogil:
        """Try the next target of the latest choice. True if that completes an action."""
        cdef int* choice = self.stack + 4 * (self.depth - 1)
        cdef int position = choice[0], target = choice[1]
        cdef int letter = position % self.branching, sheet = position // self.branching
        self.steps += 1
        while self.filled > choice[2]:
            self.filled -= 1
            self.image[self.trail[self.filled]] = UNSET
        if target > choice[3] or target == self.degree:
            self.depth -= 1
            return False
        choice[1] += 1
        self.sheets = choice[3] + (target == choice[3])
        if self.image[(letter ^ 1) * self.degree + target] != UNSET:
            return False
        self.join(sheet, letter, target)
        if not self.deduce(choice[2]):
            return False
        while position < self.sheets * self.branching and UNSET != self.image[
            position % self.branching * self.degree + position // self.branching
        ]:
            position += 1
        if position == self.sheets * self.branching:
            return self.sheets > 1 and self.filled == self.letters * self.sheets
        choice[4], choice[5], choice[6], choice[7] = position, 0, self.filled, self.sheets
        self.depth += 1
        return False

    cdef inline void join(self, int sheet, int letter, int target) noexcept nogil:
        cdef int forth = letter * self.degree + sheet, back = (letter ^ 1) * self.degree + target
        self.image[forth], self.image[back] = target, sheet
        self.trail[self.filled], self.trail[self.filled + 1] = forth, back
        self.filled += 2

    cdef bint deduce(self, int done) noexcept nogil:
        """Follow every relator through each new entry, filling single gaps. False on a clash."""
        cdef const int* word = self.rotations.letters
        cdef const int* start = self.rotations.start
        cdef int letter, sheet, r, i, j, ahead, behind, step
        while done < self.filled:
            letter, sheet = self.trail[done] // self.degree, self.trail[done] % self.degree
            done += 1
            for r in range(self.first[letter], self.first[letter + 1]):
                i, j, ahead, behind = start[r], start[r + 1], sheet, sheet
                while i < j:
                    step = self.image[word[i] * self.degree + ahead]
                    if step == UNSET:
                        break
                    ahead, i = step, i + 1
                while i < j:
                    step = self.image[(word[j - 1] ^ 1) * self.degree + behind]
                    if step == UNSET:
                        break
                    behind, j = step, j - 1
                self.steps += 2 + start[r + 1] - start[r] - (j - i)
                if i == j and ahead != behind:
                    return False
                if i + 1 == j:
                    self.join(ahead, word[i], behind)
        return True
