"""The part of a Pachner graph that a search has reached.

A node is an isomorphism class, stored as a *key*: its gluings, read breadth-first from the best
start. Only starts with the least edge degrees compete, which usually leaves one. That makes a key
many times cheaper than a signature, and it can also tell which edges are kept.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from kneser.triangulation.core._gluings cimport (
    EDGE_ENDS, EDGE_NUMBER, FACE_ORDERING, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, from_arrays,
    glue,
)
from kneser.triangulation.core._memory cimport resized
from kneser.triangulation.moves._interior cimport pachner, why_not_pachner
from kneser.triangulation.moves._mesh cimport *

cdef enum:
    #: Tetrahedra read between two looks at the clock.
    TICK = 1 << 20
    #: Up to this many tetrahedra, the entries of a key fit 16 bits.
    SMALL = 2700


# A record is this header and then a key, padded with zeros to whole words. The key lists the size,
# then for each tetrahedron its kept edges, if any edge is kept, and for each face not yet met
# 0 if it is unglued, else 1 + 24 × the tetrahedron beyond + the permutation.
cdef struct Header:
    uint32_t hash
    int words  # in the key
    int parent


cdef inline Header* header(const int* record) noexcept nogil:
    return <Header*>record


cdef inline const int* key(const int* record) noexcept nogil:
    return record + sizeof(Header) // sizeof(int)


cdef inline const int* after(const int* record) noexcept nogil:
    return key(record) + header(record).words


cdef inline bint same_key(const int* x, const int* y) noexcept nogil:
    return (
        header(x).hash == header(y).hash
        and header(x).words == header(y).words
        and memcmp(key(x), key(y), sizeof(int) * header(x).words) == 0
    )


cdef inline uint64_t mixed(uint64_t x) noexcept nogil:
    x *= 0x9E3779B97F4A7C15ULL
    return x ^ x >> 29


cdef inline int room(Ints* ints, Py_ssize_t count) except -1 nogil:
    return grow(ints, count + count // 2) if ints.capacity < count else 0


@cython.final
cdef class Graph:
    """Nodes in the order found, joined by 2-3 and 3-2 moves, and by 1-4 and 4-1 moves within the
    range of vertex counts. Many threads may `expand` at once, but not during `add`."""

    cdef int ceiling, fewest_vertices, most_vertices
    cdef bint keeping, wide
    cdef int64_t memory
    cdef Ints records
    cdef int64_t* start    # of each node's record
    cdef int* table        # of nodes, by hash, with linear probing; -1 where empty
    cdef int64_t slots     # in the table: a power of 2, and twice the room in start
    cdef readonly int count
    cdef readonly bint full

    def __init__(self, Mesh root not None, int ceiling, vertices, int64_t memory, run):
        cdef int i
        self.ceiling, self.memory, self.wide = ceiling, memory, ceiling > SMALL
        self.fewest_vertices, self.most_vertices = vertices or (root.vertex_count,) * 2
        for i in range(root.edge_pool.count):
            self.keeping |= root.edges[root.edge_pool.order[i]].marks & KEPT != 0
        cdef Explorer explorer = Explorer(self, run)
        explorer.write(root, -1)
        self.insert(explorer.found.items)

    def __dealloc__(self):
        free(self.records.items)
        free(self.start)
        free(self.table)

    cdef inline const int* record(self, int node) noexcept nogil:
        return self.records.items + self.start[node]

    cdef const int* checked(self, int node) except NULL:
        if not 0 <= node < self.count:
            raise IndexError(node)
        return self.record(node)

    cdef inline int entry(self, const int* record, Py_ssize_t i) noexcept nogil:
        if self.wide:
            return key(record)[i]
        return <uint32_t>key(record)[i >> 1] >> 16 * (i & 1) & 0xFFFF

    cdef int* slot(self, const int* record) noexcept nogil:
        cdef int64_t i = header(record).hash & (self.slots - 1)
        while self.table[i] >= 0 and not same_key(self.record(self.table[i]), record):
            i = (i + 1) & (self.slots - 1)
        return self.table + i

    cdef int insert(self, const int* record) except -1 nogil:
        cdef Py_ssize_t length = after(record) - record
        cdef int node
        if self.count and self.slot(record)[0] >= 0:
            return 0
        # The table and the starts take 16 bytes a node when full, and twice that after doubling.
        cdef int64_t need = 4 * (self.records.count + length) + 32 * <int64_t>self.count
        if self.count and need > self.memory:
            self.full = True
            return 0
        if 2 * <int64_t>self.count == self.slots:
            self.start = <int64_t*>resized(self.start, max(self.slots, 32), sizeof(int64_t))
            self.table = <int*>resized(self.table, max(2 * self.slots, 64), sizeof(int))
            self.slots = max(2 * self.slots, 64)
            memset(self.table, 0xFF, self.slots * sizeof(int))
            for node in range(self.count):
                self.slot(self.record(node))[0] = node
        room(&self.records, self.records.count + length)
        memcpy(self.records.items + self.records.count, record, sizeof(int) * length)
        self.slot(record)[0], self.start[self.count] = self.count, self.records.count
        self.records.count += length
        self.count += 1
        self.full = self.count == 1 << 30
        return 0

    cdef int decode(self, const int* record, Snapshot into) except -1 nogil:
        cdef Py_ssize_t at = 1
        cdef int t, face, entry, size = self.entry(record, 0)
        into.reserve(size)
        into.size = into.next_name = size
        memset(into.adj, 0xFF, 4 * sizeof(int) * size)
        memset(into.perm, 0, 4 * <size_t>size)
        for t in range(size):
            into.name[t], into.kept[t] = t, self.entry(record, at) if self.keeping else 0
            at += self.keeping
            for face in range(4):
                if into.adj[4 * t + face] < 0:
                    entry = self.entry(record, at) - 1
                    at += 1
                    if entry >= 0:
                        glue(into.adj, into.perm, t, face, entry // 24, entry % 24)
        return 0

    def expand(self, int first, int stop, run):
        """The records of the new neighbours of a range of nodes, or None if they pass the limit."""
        cdef Explorer explorer = Explorer(self, run)
        cdef int node
        self.checked(first)
        self.checked(stop - 1)
        with nogil:
            for node in range(first, stop):
                self.decode(self.record(node), explorer.snapshot)
                explorer.base.restore(explorer.snapshot)
                explorer.explore(explorer.base, node)
        if explorer.done:
            return None
        return PyBytes_FromStringAndSize(<char*>explorer.found.items, 4 * explorer.found.count)

    def add(self, bytes records):
        """Add what `expand` returned. At the limit on memory, stop and set `full`."""
        if records is None:
            self.full = True
            return
        cdef const int* record = <const int*><const char*>records
        cdef const int* end = record + len(records) // 4
        with nogil:
            while record < end and not self.full:
                self.insert(record)
                record = after(record)

    def parent(self, int node):
        """The node from which this one was first reached, or -1 for the root."""
        return header(self.checked(node)).parent

    def size(self, int node):
        return self.entry(self.checked(node), 0)

    def find(self, Graph other not None, int node):
        """Our number for a node of a graph with the same ceiling, or -1."""
        return self.slot(other.checked(node))[0]

    def triangulation(self, cls, int node):
        cdef Snapshot gluings = Snapshot.__new__(Snapshot)
        self.decode(self.checked(node), gluings)
        return from_arrays(cls, gluings.size, gluings.adj, gluings.perm)

    def lead(self, Mesh mesh not None, int node, run):
        """Make a move that takes the mesh to this node, which must be its neighbour."""
        cdef Explorer explorer = Explorer(self, run)
        explorer.goal = self.checked(node)
        mesh.save(explorer.snapshot)
        mesh.restore(explorer.snapshot)
        explorer.explore(mesh, -1)
        if not explorer.done:
            raise ValueError("the node is no neighbour of the mesh")


@cython.final
cdef class Explorer:
    """One thread's working space. It collects new neighbours, or else looks for a goal."""

    cdef Graph graph
    cdef object run
    cdef Mesh base, child
    cdef Snapshot snapshot
    cdef Ints found, starts, order, image, text, best
    cdef const int* goal
    cdef bint done
    cdef int64_t work

    def __init__(self, Graph graph not None, run):
        self.graph, self.run, self.snapshot = graph, run, Snapshot.__new__(Snapshot)
        self.base, self.child = Mesh.__new__(Mesh), Mesh.__new__(Mesh)

    def __dealloc__(self):
        free(self.found.items)
        free(self.starts.items)
        free(self.order.items)
        free(self.image.items)
        free(self.text.items)
        free(self.best.items)

    cdef int tick(self) except -1 with gil:
        self.work = 0
        self.run.tick()
        return 0

    cdef int explore(self, Mesh m, int node) except -1 nogil:
        """Visit the neighbours of a mesh that has just been restored."""
        cdef int t, i, spare = self.graph.ceiling - m.tet_pool.count
        cdef Flag f
        for i in range(m.edge_pool.count):
            if m.edges[i].degree == 3:
                self.visit(m, m.edges[i].flag, THREE_TWO, node)
        for t in range(m.tet_pool.count):
            for i in range(4):
                f = flag(t, FACE_ORDERING[i])
                if spare >= 1 and m.tets[t].adj[i] > t:
                    self.visit(m, f, TWO_THREE, node)
                if m.vertex_count > self.graph.fewest_vertices:
                    self.visit(m, swapped(f, 0, 3), FOUR_ONE, node)
            if spare >= 3 and m.vertex_count < self.graph.most_vertices:
                self.visit(m, flag(t, 0), ONE_FOUR, node)
        return 0

    cdef int visit(self, Mesh m, Flag f, Kind kind, int node) except -1 nogil:
        if self.done or why_not_pachner(m, f, kind):
            return 0
        cdef Py_ssize_t at = self.found.count
        self.child.copy(m)
        pachner(self.child, f, kind)
        self.write(self.child, node)
        if self.goal == NULL and self.graph.slot(self.found.items + at)[0] < 0:
            self.done = 4 * self.found.count > self.graph.memory + (1 << 24)
            return 0
        self.found.count = at
        if self.goal != NULL and same_key(self.found.items + at, self.goal):
            self.done = True
            pachner(m, f, kind)
        return 0

    cdef int choose_starts(self, Mesh m) except -1 nogil:
        """List, as 24 t + p, the flags that are least by an invariant of their edge degrees."""
        cdef uint64_t degree[6]
        cdef uint64_t total, ordered, least_total = -1, least = -1
        cdef int i, t, e, p
        for i in range(m.tet_pool.count):
            t, total = m.tet_pool.order[i], 0
            for e in range(6):
                degree[e] = m.edges[m.tets[t].arrow[e] >> 1].degree
                total += degree[e] * degree[e]
            total = ~total  # high degrees are the rarest
            if total > least_total:
                continue
            if total < least_total:
                least_total, least, self.starts.count = total, -1, 0
            for p in range(24):
                ordered = 0
                for e in range(4):
                    ordered = ordered << 16 ^ degree[
                        EDGE_NUMBER[PERM_IMAGE[p][e]][PERM_IMAGE[p][e + 1 & 3]]
                    ]
                if ordered < least:
                    least, self.starts.count = ordered, 0
                if ordered == least:
                    push(&self.starts, 24 * t + p)
        return 0

    cdef bint scan(self, Mesh m, int start, bint wins) noexcept nogil:
        """Write the entries read from a start into text. Say whether they are less than best."""
        cdef int* order = self.order.items  # 24 t + p, for each new number
        cdef int* image = self.image.items  # 24 × the new number + the inverse of p, for each t
        cdef int* text = self.text.items
        cdef int i, e, face, entry, reached = 1
        cdef Py_ssize_t length = 1, compared = 1
        cdef Flag f, g
        order[0], image[start // 24], text[0] = start, PERM_INVERSE[start % 24], m.tet_pool.count
        for i in range(m.tet_pool.count):
            f = flag(order[i] // 24, order[i] % 24)
            if self.graph.keeping:
                text[length] = 0
                for e in range(6):
                    if edge_at(m, f, EDGE_ENDS[e][0], EDGE_ENDS[e][1]).marks & KEPT:
                        text[length] |= 1 << e
                length += 1
            for face in range(4):
                g, entry = across(m, f, face), -1
                if g.tet >= 0:
                    if image[g.tet] < 0:
                        order[reached] = 24 * g.tet + g.p
                        image[g.tet] = 24 * reached + PERM_INVERSE[g.p]
                        reached += 1
                    e = PERM_PRODUCT[image[g.tet] % 24][g.p]
                    if 4 * (image[g.tet] // 24) + PERM_IMAGE[e][face] < 4 * i + face:
                        continue
                    entry = image[g.tet] // 24 * 24 + e
                text[length] = entry + 1
                length += 1
            while not wins and compared < length and text[compared] == self.best.items[compared]:
                compared += 1
            if not wins and compared < length:
                wins = text[compared] < self.best.items[compared]
                if not wins:
                    break
        for i in range(reached):
            image[order[i] // 24] = -1
        self.text.count = length
        self.work += reached
        return wins

    cdef int write(self, Mesh m, int parent) except -1 nogil:
        """Append the record of a connected mesh to `found`."""
        cdef Py_ssize_t i, longest = 5 * <Py_ssize_t>m.tet_pool.count + 2
        if self.image.capacity < m.tet_pool.capacity:
            grow(&self.image, m.tet_pool.capacity)
            memset(self.image.items, 0xFF, sizeof(int) * self.image.capacity)
        room(&self.order, m.tet_pool.count)
        room(&self.text, longest)
        room(&self.best, longest)
        room(&self.found, self.found.count + longest + sizeof(Header))
        self.starts.count = 0
        self.choose_starts(m)
        for i in range(self.starts.count):
            if self.scan(m, self.starts.items[i], i == 0):
                self.text, self.best = self.best, self.text
            if self.work > TICK:
                self.tick()
        cdef int* record = self.found.items + self.found.count
        cdef int* words = <int*>key(record)
        cdef const int* text = self.best.items
        cdef uint64_t code = 0
        cdef int count = self.best.count if self.graph.wide else (self.best.count + 1) // 2
        self.best.items[self.best.count] = 0
        for i in range(count):
            words[i] = text[i] if self.graph.wide else text[2 * i] | <uint32_t>text[2 * i + 1] << 16
            code = mixed(code + <uint32_t>words[i])
        header(record).hash, header(record).words, header(record).parent = code >> 32, count, parent
        self.found.count += after(record) - record
        return 0
