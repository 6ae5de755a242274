"""Reidemeister moves that add no crossing, on the ``mate`` array of `diagram`.

A move is named by an end e. The region that holds e is its orbit under e → turn(mate[e]), and the
move is of type I, II or III as that has one, two or three sides.
"""

from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from kneser.triangulation.core._memory cimport resized, zeroed

cdef enum:
    GONE = -1  # the mate of each end of a crossing that has been removed
    # The walk gives up after this many moves of type III for each that was open to it at once.
    PATIENCE = 40
    # All walks together make at most this many, so that one record of a certificate holds them.
    MAX_SLIDES = 1 << 21


cdef struct Stack:
    int* items
    char* holds
    int size


cdef inline void push(Stack* stack, int end) noexcept nogil:
    if not stack.holds[end]:
        stack.holds[end] = True
        stack.items[stack.size] = end
        stack.size += 1


cdef inline int take(Stack* stack, int index) noexcept nogil:
    cdef int end = stack.items[index]
    stack.size -= 1
    stack.items[index] = stack.items[stack.size]
    stack.holds[end] = False
    return end


cdef class _Diagram:
    cdef int* mate
    cdef Stack changed  # ends whose regions have not been looked at since they changed
    cdef Stack triangles  # holds the least end of each triangle that admits a move, and stale ends
    cdef int* moves
    cdef int move_count

    def __cinit__(self, list mate):
        cdef int ends = len(mate)
        self.mate = <int*>resized(NULL, ends, sizeof(int))
        self.moves = <int*>resized(NULL, ends + MAX_SLIDES, sizeof(int))
        self.changed.items = <int*>resized(NULL, ends, sizeof(int))
        self.changed.holds = <char*>zeroed(ends, 1)
        self.triangles.items = <int*>resized(NULL, ends, sizeof(int))
        self.triangles.holds = <char*>zeroed(ends, 1)
        for end in range(ends):
            self.mate[end] = mate[end]
            push(&self.changed, end)

    def __dealloc__(self):
        free(self.mate)
        free(self.moves)
        free(self.changed.items)
        free(self.changed.holds)
        free(self.triangles.items)
        free(self.triangles.holds)

    cdef inline int after(self, int end) noexcept nogil:
        """The next end round a region."""
        return (self.mate[end] & ~3) | ((self.mate[end] + 1) & 3)

    cdef inline bint is_level(self, int end) noexcept nogil:
        """Whether the arc passes over at both of its ends, or under at both."""
        return (end ^ self.mate[end]) & 1 == 0

    cdef int move_type(self, int a) noexcept nogil:
        """1, 2 or 3, or 0 if the region admits no move."""
        if self.mate[a] == GONE:
            return 0
        cdef int b = self.after(a)
        if b == a:
            return 1
        cdef int c = self.after(b)
        if c == a:
            return 2 if self.is_level(a) else 0
        if self.after(c) != a or a >> 2 == b >> 2 or b >> 2 == c >> 2 or c >> 2 == a >> 2:
            return 0
        return 3 if self.is_level(a) or self.is_level(b) or self.is_level(c) else 0

    cdef inline void join(self, int a, int b) noexcept nogil:
        self.mate[a], self.mate[b] = b, a
        push(&self.changed, a)
        push(&self.changed, b)

    cdef void remove(self, int crossing) noexcept nogil:
        cdef int end
        for end in range(4 * crossing, 4 * crossing + 2):
            self.join(self.mate[end], self.mate[end ^ 2])
            self.mate[end] = self.mate[end ^ 2] = GONE

    cdef void slide(self, int end) noexcept nogil:
        """Type III: along each side, the two crossings change places. ``end ^ 2`` undoes it."""
        cdef int[3] sides = [end, self.after(end), self.after(self.after(end))]
        cdef int i, p, q, before, beyond
        for i in range(3):
            p = sides[i]
            q = self.mate[p]
            before, beyond = self.mate[p ^ 2], self.mate[q ^ 2]
            if before != q ^ 2:  # else the component has only these two crossings
                self.join(before, q)
                self.join(p ^ 2, q ^ 2)
                self.join(p, beyond)
            else:
                self.join(p, q)
                self.join(before, beyond)

    cdef inline void log(self, int end) noexcept nogil:
        self.moves[self.move_count] = end
        self.move_count += 1

    cdef bint reduce(self) noexcept nogil:
        """Make every move of type I or II, and note the triangles. False if there was no move."""
        cdef int end, kind, other, count = self.move_count
        while self.changed.size:
            end = take(&self.changed, self.changed.size - 1)
            kind = self.move_type(end)
            if kind == 3:
                other = self.after(end)
                push(&self.triangles, min(end, other, self.after(other)))
            elif kind:
                self.log(end)
                if kind == 2:
                    self.remove(self.mate[end] >> 2)
                self.remove(end >> 2)
        return self.move_count > count

    cdef void simplify(self, uint64_t state) noexcept nogil:
        """Walk at random by moves of type III, reducing where possible. Undo the fruitless tail."""
        self.reduce()
        cdef int index, end, slides = 0, useful = self.move_count, widest = self.triangles.size
        while self.triangles.size and slides < MAX_SLIDES:
            if self.move_count - useful >= PATIENCE * widest:
                break
            state = state * 6364136223846793005ULL + 1442695040888963407ULL
            index = ((state >> 32) * self.triangles.size) >> 32
            end = take(&self.triangles, index)
            if self.move_type(end) == 3:
                slides += 1
                self.log(end)
                self.slide(end)
                if self.reduce():
                    useful, widest = self.move_count, 0
                widest = max(widest, self.triangles.size)
        while self.move_count > useful:
            self.move_count -= 1
            self.slide(self.moves[self.move_count] ^ 2)


def simplify(list mate, uint64_t seed):
    """The mates after simplifying, with -1 at the crossings that are gone, and the moves made."""
    cdef _Diagram diagram = _Diagram(mate)
    with nogil:
        diagram.simplify(seed)
    return (
        [diagram.mate[end] for end in range(len(mate))],
        [diagram.moves[i] for i in range(diagram.move_count)],
    )
