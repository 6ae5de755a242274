"""The mutable mesh on which sequences of moves run: its memory, its log and its conversions.

Each tetrahedron knows its edges and vertices. An edge knows its degree and one place where it
appears. When edges merge, the lighter is relabelled; vertices merge in a union-find forest. So a
move costs amortised time in proportion to the tetrahedra that it changes, up to a logarithm.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, qsort
from libc.string cimport memcpy

from kneser.triangulation.core._gluings cimport from_arrays, is_ideal_vertex, new_skeleton
from kneser.triangulation.core._memory cimport out_of_memory, resized

from kneser.common.errors import LimitExceeded

KINDS = (
    "4-1", "3-2", "2-3", "1-4", "2-0", "collapse", "shell", "open", "close", "layer", "pinch",
)

cdef enum:
    MOST_SLOTS = 1 << 29  # so that arrows, and the corners 4t + v, fit an int

cdef struct Named:
    uint64_t name
    int slot


cdef int too_large() except -1 with gil:
    raise LimitExceeded(f"moves are limited to {<int>MOST_SLOTS} tetrahedra and as many edges")


cdef int grow(Ints* ints, Py_ssize_t capacity) except -1 nogil:
    ints.items = <int*>resized(ints.items, capacity, sizeof(int))
    ints.capacity = capacity
    return 0


cdef inline int roomy(int64_t need) except -1 nogil:
    if need > MOST_SLOTS // 3 * 2:
        too_large()
    return need + need // 4 + 16


cdef int extend(Pool* pool, int capacity) except -1 nogil:
    cdef int slot
    pool.order = <int*>resized(pool.order, capacity, sizeof(int))
    pool.place = <int*>resized(pool.place, capacity, sizeof(int))
    for slot in range(pool.capacity, capacity):
        pool.order[slot] = pool.place[slot] = slot
    pool.capacity = capacity
    return 0


cdef void reset(Pool* pool, int count) noexcept nogil:
    """Use exactly the slots below count, in time that does not depend on the capacity."""
    cdef int slot, other
    for slot in range(count):
        other = pool.order[slot]
        pool.order[pool.place[slot]], pool.place[other] = other, pool.place[slot]
        pool.order[slot] = pool.place[slot] = slot
    pool.count = count


cdef int by_name(const void* x, const void* y) noexcept nogil:
    cdef uint64_t a = (<const Named*>x).name, b = (<const Named*>y).name
    return (a > b) - (a < b)


@cython.final
cdef class Snapshot:
    """A mesh's gluings at one moment, with what is needed to carry on from there."""

    def __dealloc__(self):
        free(self.name)

    cdef int reserve(self, int size) except -1 nogil:
        if size >= self.capacity:
            size = roomy(size)
            self.name = <int64_t*>resized(self.name, size, sizeof(int64_t) + 4 * sizeof(int) + 5)
            self.adj = <int*>(self.name + size)
            self.perm = <perm_t*>(self.adj + 4 * size)
            self.kept = self.perm + 4 * size
            self.capacity = size
        return 0


@cython.final
cdef class Mesh:
    """A valid triangulation that can change. It starts with the triangulation's own numbering."""

    def __init__(self, Gluings t not None, keep=(), bint logging=False, bint tracking=False):
        cdef const Skeleton* s = t.skeleton()
        if not s.valid:
            raise ValueError("a mesh must be valid")
        self.logging, self.tracking = logging, tracking
        self.load(t.size, t.adj, t.perm, s)
        for edge in keep:
            if not 0 <= edge < s.edges:
                raise IndexError(edge)
            self.keep(edge)

    def __dealloc__(self):
        free(self.tets)
        free(self.edges)
        free(self.vertices)
        free(self.tet_pool.order)
        free(self.tet_pool.place)
        free(self.edge_pool.order)
        free(self.edge_pool.place)
        free(self.agenda.items)
        free(self.scratch[0].items)
        free(self.scratch[1].items)
        free(self.log)

    cdef int reserve(self, int tets, int edges, int vertices) except -1 nogil:
        """Make room for this many more. It may move the arrays, so a move calls it first."""
        cdef int capacity, i
        if self.tet_pool.capacity - self.tet_pool.count < tets:
            capacity = roomy(<int64_t>self.tet_pool.count + tets)
            self.tets = <Tet*>resized(self.tets, capacity, sizeof(Tet))
            extend(&self.tet_pool, capacity)
        if self.edge_pool.capacity - self.edge_pool.count < edges:
            capacity = roomy(<int64_t>self.edge_pool.count + edges)
            self.edges = <Edge*>resized(self.edges, capacity, sizeof(Edge))
            for i in range(self.edge_pool.capacity, capacity):
                self.edges[i].waiting = False
            grow(&self.agenda, capacity)
            extend(&self.edge_pool, capacity)
        if self.vertex_capacity - self.vertices_used < vertices:
            capacity = roomy(<int64_t>self.vertices_used + vertices)
            self.vertices = <Vertex*>resized(self.vertices, capacity, sizeof(Vertex))
            self.vertex_capacity = capacity
        return 0

    cdef int clear(self, int tets, int edges, int vertices) except -1 nogil:
        """Start afresh, with this many of each in the first slots, still to be filled in."""
        cdef int i
        for i in range(self.agenda.count):
            self.edges[self.agenda.items[i]].waiting = False
        self.agenda.count = self.tet_pool.count = self.edge_pool.count = self.vertices_used = 0
        self.reserve(tets, edges, vertices)
        reset(&self.tet_pool, tets)
        reset(&self.edge_pool, edges)
        self.vertex_count = self.vertices_used = vertices
        self.next_name = tets
        return 0

    cdef int copy(self, Mesh loaded) except -1 nogil:
        """Become a copy of a mesh that has made no move since it was loaded or restored."""
        self.clear(loaded.tet_pool.count, loaded.edge_pool.count, loaded.vertex_count)
        self.boundary_faces = loaded.boundary_faces
        memcpy(self.tets, loaded.tets, loaded.tet_pool.count * sizeof(Tet))
        memcpy(self.edges, loaded.edges, loaded.edge_pool.count * sizeof(Edge))
        memcpy(self.vertices, loaded.vertices, loaded.vertex_count * sizeof(Vertex))
        return 0

    cdef int load(
        self, int size, const int* adj, const perm_t* perm, const Skeleton* s
    ) except -1 nogil:
        cdef int t, i, slot
        cdef Tet* tet
        cdef Edge* edge
        self.clear(size, s.edges, s.vertices)
        self.boundary_faces = s.boundary_faces
        for t in range(size):
            tet = &self.tets[t]
            tet.name, tet.visit = t, 0
            for i in range(4):
                tet.adj[i], tet.perm[i] = adj[4 * t + i], perm[4 * t + i]
                tet.vertex[i] = s.vertex_of[4 * t + i]
            for i in range(6):
                slot = 6 * t + i
                tet.arrow[i] = 2 * s.edge_of[slot] + (
                    PERM_IMAGE[s.edge_perm[slot]][0] > PERM_IMAGE[s.edge_perm[slot]][1]
                )
        for i in range(s.edges):
            edge, slot = &self.edges[i], s.edge_slots[s.edge_start[i]]
            edge.flag = flag(slot // 6, s.edge_perm[slot])
            edge.degree, edge.heir = s.edge_start[i + 1] - s.edge_start[i], -1
            edge.marks = BOUNDARY if s.edge_bounded[i] else 0
        for i in range(s.vertices):
            self.vertices[i].parent = i
            self.vertices[i].weight = s.vertex_start[i + 1] - s.vertex_start[i]
            self.vertices[i].marks = BOUNDARY if s.link_bounded[i] else 0
            if is_ideal_vertex(s, i):
                self.vertices[i].marks = IDEAL
        return 0

    cdef void keep(self, int edge) noexcept nogil:
        self.edges[edge].marks |= KEPT
        vertex_at(self, self.edges[edge].flag, 0).marks |= KEPT
        vertex_at(self, self.edges[edge].flag, 1).marks |= KEPT

    cdef int save(self, Snapshot into) except -1 nogil:
        """Copy the gluings, numbering each tetrahedron by its place in the pool."""
        cdef int t, i
        cdef const Tet* tet
        into.reserve(self.tet_pool.count)
        into.size, into.vertex_count = self.tet_pool.count, self.vertex_count
        into.next_name, into.log_length = self.next_name, self.log_length
        for t in range(into.size):
            tet = &self.tets[self.tet_pool.order[t]]
            into.name[t], into.kept[t] = tet.name, 0
            for i in range(4):
                into.adj[4 * t + i] = -1 if tet.adj[i] < 0 else self.tet_pool.place[tet.adj[i]]
                into.perm[4 * t + i] = 0 if tet.adj[i] < 0 else tet.perm[i]
            for i in range(6):
                if self.edges[tet.arrow[i] >> 1].marks & KEPT:
                    into.kept[t] |= 1 << i
        return 0

    cdef int restore(self, Snapshot saved) except -1 nogil:
        """Go back to a snapshot of this mesh, and drop the later part of the log."""
        cdef int t, i
        cdef Skeleton* s = new_skeleton(saved.size, saved.adj, saved.perm)
        if s == NULL:
            out_of_memory()
        try:
            self.load(saved.size, saved.adj, saved.perm, s)
        finally:
            free(s)
        self.next_name, self.log_length = saved.next_name, saved.log_length
        for t in range(saved.size):
            self.tets[t].name = saved.name[t]
            for i in range(6):
                if saved.kept[t] >> i & 1:
                    self.keep(self.tets[t].arrow[i] >> 1)
        return 0

    cdef int record(self, Kind kind, Flag f) except -1 nogil:
        if self.log_length == self.log_capacity:
            self.log = <int64_t*>resized(self.log, 2 * self.log_length + 64, sizeof(int64_t))
            self.log_capacity = 2 * self.log_length + 64
        self.log[self.log_length] = self.tets[f.tet].name << 9 | <int>kind << 5 | f.p
        self.log_length += 1
        return 0

    cdef int sort(self) except -1 nogil:
        """Order the pool by name, which gives the numbering that the log promises."""
        cdef int t, size = self.tet_pool.count
        cdef Named* named = <Named*>resized(NULL, size, sizeof(Named))
        for t in range(size):
            named[t].slot = self.tet_pool.order[t]
            named[t].name = <uint64_t>self.tets[named[t].slot].name  # GONE comes last
        qsort(named, size, sizeof(Named), by_name)
        for t in range(size):
            self.tet_pool.order[t], self.tet_pool.place[named[t].slot] = named[t].slot, t
            self.tet_pool.count -= self.tets[named[t].slot].name == GONE
        free(named)
        return 0

    @property
    def size(self):
        return self.tet_pool.count

    def triangulation(self, cls):
        """The mesh as it stands, without peripheral curves."""
        cdef Snapshot now = Snapshot.__new__(Snapshot)
        self.sort()
        self.save(now)
        return from_arrays(cls, now.size, now.adj, now.perm)

    def names(self):
        """What the log calls each tetrahedron of the triangulation that has just been given."""
        return [self.tets[self.tet_pool.order[t]].name for t in range(self.tet_pool.count)]

    def steps(self):
        """The log, as docs/certificate-format.md specifies it."""
        cdef tuple kinds = KINDS
        return [
            (kinds[self.log[i] >> 5 & 15], self.log[i] >> 9, self.log[i] & 31)
            for i in range(self.log_length)
        ]

    def images(self, Gluings source not None, Gluings target not None):
        """Where the tetrahedra, edges and vertices of a tracking mesh's source are in the target.

        The target is what `triangulation` has just returned.
        """
        cdef const Skeleton* old = source.skeleton()
        cdef const Skeleton* new = target.skeleton()
        cdef const Tet* tet
        cdef int t, i, arrow
        cdef list tetrahedra = [None] * source.size
        cdef dict edges = {}, vertices = {}
        for t in range(target.size):
            tet = &self.tets[self.tet_pool.order[t]]
            if tet.name < source.size:
                tetrahedra[tet.name] = t
            for i in range(4):
                vertices[root_vertex(self, tet.vertex[i])] = new.vertex_of[4 * t + i]
            for i in range(6):
                arrow = arrow_at(self, flag(self.tet_pool.order[t], new.edge_perm[6 * t + i]), 0, 1)
                edges[arrow] = new.edge_of[6 * t + i], 1
                edges[arrow ^ 1] = new.edge_of[6 * t + i], -1
        return (
            tetrahedra,
            [edges.get(root_arrow(self, 2 * i)) for i in range(old.edges)],
            [vertices.get(root_vertex(self, i)) for i in range(old.vertices)],
        )
