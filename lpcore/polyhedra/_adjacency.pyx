"""The combinatorial half of a double description step: which pairs of rays to combine.

Two rays are adjacent when no third has its support inside the union of theirs. Burton
("Computational topology with Regina", 2013) finds such a *witness* by walking a trie of supports.
Here each node splits on a coordinate that halves its rays, not on the next in order, and records
the coordinates that all of its rays use. A second trie, of the rays on the negative side, spares
the loop over all pairs: a whole subtree is passed over when its shared coordinates clash with the
positive ray's, are too many for a two-dimensional face, or already cover a recent witness.
"""

cimport cython
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.lpcore.model._bits cimport add, bit_count, has, lowest_bit, meet, within
from kneser.lpcore.model._buffer cimport reserve

cdef enum:
    LEAF = 12  # rays that are cheaper to scan than to split
    SAMPLE = 16  # rays consulted in choosing a split
    WITNESSES = 8  # recent witnesses that are tried before the trie
    TICK_WORK = 1 << 21  # about 10 ms


cdef struct Node:  # in preorder, so a leaf is a node whose `after` is the next one
    int low, high, after


@cython.no_gc
cdef class Adjacency:
    def __dealloc__(self):
        free(self.conflicts.data)
        free(self.scratch.data)
        free(self.tally.data)
        free(self.positions.data)
        free(self.pairs.data)
        release(&self.everything)
        release(&self.negatives)

    cdef int prepare(self, int columns, int words, exclusive, run) except -1:
        """Record, for each column, the other columns of the groups that hold it."""
        cdef size_t row = words * sizeof(word)
        cdef Py_ssize_t column
        cdef int w
        self.run, self.columns, self.words = run, columns, words
        self.everything.words = self.negatives.words = words
        reserve(&self.conflicts, columns * row)
        reserve(&self.scratch, (2 + WITNESSES) * row)
        cdef word* conflicts = <word*>self.conflicts.data
        cdef word* members = <word*>self.scratch.data
        memset(conflicts, 0, columns * row)
        for group in exclusive:
            memset(members, 0, row)
            for column in group:
                add(members, column)
            for column in group:
                for w in range(words):
                    conflicts[column * words + w] |= members[w]
                conflicts[column * words + (column >> 6)] &= ~(<word>1 << (column & 63))
        return 0

    cdef int spend(self, Py_ssize_t work) except -1 nogil:
        """Count work, in memory reads, and now and then let the run stop the search."""
        self.work += work
        if self.work > TICK_WORK:
            self.work = 0
            with gil:
                self.run.tick()
        return 0

    cdef int find_pairs(
        self, const word* supports, const signed char* signs, Py_ssize_t count, int limit
    ) except -1 nogil:
        """Fill ``pairs`` with each compatible adjacent (positive ray, negative ray).

        No two-dimensional face may have more than ``limit`` non-zero coordinates.
        """
        cdef Py_ssize_t i
        self._fill(&self.everything, supports, NULL, count)
        self._fill(&self.negatives, supports, signs, count)
        reserve(&self.positions, count * sizeof(int))
        cdef int* positions = <int*>self.positions.data
        memset(positions, -1, count * sizeof(int))
        for i in range(self.negatives.size):
            positions[(<int*>self.negatives.rays.data)[i]] = i
        cdef const int* rays = <int*>self.everything.rays.data
        self.pair_count = 0
        for i in range(count):  # in the trie's order, where neighbours walk alike
            if signs[rays[i]] > 0:
                self._neighbours(
                    rays[i], <word*>self.everything.supports.data + i * self.words, limit
                )
        return 0

    cdef int _fill(
        self, Trie* trie, const word* supports, const signed char* signs, Py_ssize_t count
    ) except -1 nogil:
        """Build the trie of the negative rays, or of all if ``signs`` is null."""
        cdef int words = self.words, w
        cdef Py_ssize_t i, size = 0
        reserve(&trie.rays, count * sizeof(int))
        reserve(&trie.supports, count * words * sizeof(word))
        for i in range(count):
            if signs == NULL or signs[i] < 0:
                (<int*>trie.rays.data)[size] = i
                for w in range(words):
                    (<word*>trie.supports.data)[size * words + w] = supports[i * words + w]
                size += 1
        trie.size, trie.node_count = size, 0
        return self._grow(trie, 0, size)

    cdef int _grow(self, Trie* trie, int low, int high) except -1 nogil:
        """Append the subtree of the rays at positions ``low`` to ``high``."""
        cdef Py_ssize_t words = self.words, index = trie.node_count, right, i, w
        cdef const word* supports = <word*>trie.supports.data
        cdef int middle = low
        cdef word* shared
        trie.node_count += 1
        reserve(&trie.nodes, trie.node_count * sizeof(Node))
        reserve(&trie.shared, trie.node_count * words * sizeof(word))
        if high - low > LEAF:
            self.spend(high - low + 64 * SAMPLE)
            reserve(&self.tally, 64 * words)
            middle = partition(trie, low, high, even_split(trie, low, high, <char*>self.tally.data))
        if low < middle < high:
            self._grow(trie, low, middle)
            right = trie.node_count
            self._grow(trie, middle, high)
            shared = <word*>trie.shared.data
            for w in range(words):
                shared[index * words + w] = (
                    shared[(index + 1) * words + w] & shared[right * words + w]
                )
        else:
            shared = <word*>trie.shared.data + index * words
            for w in range(words):
                shared[w] = ~<word>0
                for i in range(low, high):
                    shared[w] &= supports[i * words + w]
        (<Node*>trie.nodes.data)[index] = Node(low, high, trie.node_count)
        return 0

    cdef int _neighbours(self, int ray, const word* support, int limit) except -1 nogil:
        """Append the pairs of one positive ray."""
        cdef Walk walk
        cdef Py_ssize_t words = self.words, index = 0, i, found, work = 0
        cdef const Node* nodes = <Node*>self.negatives.nodes.data
        cdef const word* shared = <word*>self.negatives.shared.data
        cdef const word* supports = <word*>self.negatives.supports.data
        cdef const int* rays = <int*>self.negatives.rays.data
        cdef int* pair
        cdef Node node
        walk.words, walk.limit, walk.support, walk.witness_count = words, limit, support, 0
        walk.forbidden = <word*>self.scratch.data
        walk.union_ = walk.forbidden + words
        walk.witnesses = walk.union_ + words
        forbid(walk.forbidden, support, <word*>self.conflicts.data, self.columns, words)
        while index < self.negatives.node_count:
            node = nodes[index]
            work += 2
            if hopeless(&walk, shared + index * words, node.low, node.high):
                index = node.after
                continue
            index += 1
            if node.after != index:
                continue
            for i in range(node.low, node.high):
                if hopeless(&walk, supports + i * words, i, i + 1):
                    continue
                found = witness(&self.everything, walk.union_, ray, rays[i], &work)
                if found >= 0:
                    remember(&walk, &self.everything, found, <int*>self.positions.data)
                    continue
                reserve(&self.pairs, (self.pair_count + 1) * 2 * sizeof(int))
                pair = <int*>self.pairs.data + 2 * self.pair_count
                pair[0], pair[1] = ray, rays[i]
                self.pair_count += 1
            self.spend(work + LEAF)
            work = 0
        return self.spend(work)


cdef struct Walk:  # of one positive ray through the trie of negative rays
    int words, limit
    const word* support
    word* forbidden  # the columns that clash with the support
    word* union_
    word* witnesses  # the supports of the latest ones, in a ring
    int[WITNESSES] witness_positions  # in the trie of negative rays, or -1
    Py_ssize_t witness_count


cdef inline void forbid(
    word* forbidden, const word* support, const word* conflicts, int columns, int words
) noexcept nogil:
    cdef Py_ssize_t column, v, w
    cdef word rest
    memset(forbidden, 0, words * sizeof(word))
    for v in range(words):
        rest = support[v]
        while rest:
            column = 64 * v + lowest_bit(rest)
            if column >= columns:
                return
            rest &= rest - 1
            for w in range(words):
                forbidden[w] |= conflicts[column * words + w]


cdef inline bint hopeless(Walk* walk, const word* shared, int low, int high) noexcept nogil:
    """Whether no negative ray from ``low`` to ``high``, all non-zero on ``shared``, can pair.

    If one may, this leaves the union of ``shared`` and the positive support in ``union_``.
    """
    cdef int words = walk.words, size = 0, w, k
    if meet(shared, walk.forbidden, words):
        return True
    for w in range(words):
        walk.union_[w] = walk.support[w] | shared[w]
        size += bit_count(walk.union_[w])
    if size > walk.limit:
        return True
    for k in range(min(walk.witness_count, <Py_ssize_t>WITNESSES)):
        if within(walk.witnesses + k * words, walk.union_, words):
            if not low <= walk.witness_positions[k] < high:  # no ray testifies against itself
                return True
    return False


cdef inline void remember(
    Walk* walk, const Trie* everything, Py_ssize_t found, const int* positions
) noexcept nogil:
    cdef Py_ssize_t slot = walk.witness_count % WITNESSES
    memcpy(
        walk.witnesses + slot * walk.words,
        <word*>everything.supports.data + found * walk.words,
        walk.words * sizeof(word),
    )
    walk.witness_positions[slot] = positions[(<int*>everything.rays.data)[found]]
    walk.witness_count += 1


cdef inline Py_ssize_t witness(
    const Trie* trie, const word* union_, int a, int b, Py_ssize_t* work
) noexcept nogil:
    """The position of a ray other than ``a`` and ``b`` with support in ``union_``, or -1."""
    cdef Py_ssize_t words = trie.words, index = 0, i, steps = 0
    cdef const Node* nodes = <Node*>trie.nodes.data
    cdef const word* shared = <word*>trie.shared.data
    cdef const word* supports = <word*>trie.supports.data
    cdef const int* rays = <int*>trie.rays.data
    while index < trie.node_count:
        steps += 2
        if not within(shared + index * words, union_, words):
            index = nodes[index].after
            continue
        if nodes[index].after == index + 1:
            steps += LEAF
            for i in range(nodes[index].low, nodes[index].high):
                if within(supports + i * words, union_, words) and a != rays[i] != b:
                    work[0] += steps
                    return i
        index += 1
    work[0] += steps
    return -1


cdef int even_split(const Trie* trie, int low, int high, char* tally) noexcept nogil:
    """The coordinate that is non-zero in nearest to half of a sample of the rays."""
    cdef Py_ssize_t words = trie.words, size = min(high - low, <int>SAMPLE), k, w, position
    cdef int best = 0, best_score = 0, score
    cdef word rest
    memset(tally, 0, 64 * words)
    for k in range(size):
        position = low + k * (high - low) // size
        for w in range(words):
            rest = (<word*>trie.supports.data)[position * words + w]
            while rest:
                tally[64 * w + lowest_bit(rest)] += 1
                rest &= rest - 1
    for k in range(64 * words):
        score = tally[k] * (size - tally[k])
        if score > best_score:
            best, best_score = k, score
    return best


cdef int partition(Trie* trie, int low, int high, int column) noexcept nogil:
    """Move the rays that vanish on ``column`` to the front, and return where the others start."""
    cdef Py_ssize_t words = trie.words, middle = low, i, w
    cdef word* supports = <word*>trie.supports.data
    cdef int* rays = <int*>trie.rays.data
    cdef bint vanishes
    for i in range(low, high):  # swapping every time avoids a branch that is hard to predict
        vanishes = not has(supports + i * words, column)
        rays[i], rays[middle] = rays[middle], rays[i]
        for w in range(words):
            supports[i * words + w], supports[middle * words + w] = (
                supports[middle * words + w], supports[i * words + w]
            )
        middle += vanishes
    return middle


cdef void release(Trie* trie) noexcept nogil:
    free(trie.rays.data)
    free(trie.supports.data)
    free(trie.nodes.data)
    free(trie.shared.data)
