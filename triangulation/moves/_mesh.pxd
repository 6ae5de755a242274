# A valid triangulation that changes in place, with a skeleton that is kept up to date locally.

from libc.stdint cimport int64_t

from kneser.triangulation.core._gluings cimport (
    EDGE_NUMBER, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SWAP, Gluings, Skeleton, perm_t,
)

cdef enum:
    # Marks on edges and vertices. Two marked things are never merged through the interior.
    BOUNDARY = 1
    IDEAL = 2
    KEPT = 4

cdef enum:
    GONE = -1  # the name of a removed tetrahedron in a tracking mesh

ctypedef const char* Reason  # why a move is illegal, or NULL

cdef enum Kind:  # of a logged step; the first four are the vertices that span the face, less 1
    FOUR_ONE, THREE_TWO, TWO_THREE, ONE_FOUR, TWO_ZERO, COLLAPSE, SHELL, OPEN, CLOSE, LAYER, PINCH

# A tetrahedron, with names (a, b, c, d) = p for its vertices. It points out the vertex a, the
# edge ab and face d, which is the triangle abc.
cdef struct Flag:
    int tet
    int p

# An *arrow* is a directed edge: twice its index, plus 1 if reversed.
cdef struct Tet:
    int adj[4]
    int arrow[6]           # from the lower vertex to the higher
    int vertex[4]          # in the union-find forest
    int64_t name           # its number in the log
    perm_t perm[4]
    unsigned char visit    # scratch, 0 between moves

cdef struct Edge:
    Flag flag              # one of its appearances
    int degree             # 0 if the edge is gone
    int heir               # the arrow it is being, or was, merged into; else -1
    int weight             # while merging: the degree of its class,
    unsigned char pooled   # and its class's marks
    unsigned char marks
    unsigned char waiting  # is on the agenda

cdef struct Vertex:
    int parent
    int weight             # roughly its degree
    unsigned char marks

# Slots of an array: order[:count] are in use and the rest are free. place is order's inverse.
cdef struct Pool:
    int count, capacity
    int* order
    int* place

cdef struct Ints:
    int* items
    Py_ssize_t count, capacity


cdef class Snapshot:
    cdef int size, vertex_count, capacity
    cdef int* adj
    cdef perm_t* perm
    cdef int64_t* name
    cdef unsigned char* kept  # bit e is set if edge e is kept
    cdef int64_t next_name
    cdef Py_ssize_t log_length

    cdef int reserve(self, int size) except -1 nogil


cdef class Mesh:
    cdef Tet* tets
    cdef Edge* edges
    cdef Vertex* vertices
    cdef Pool tet_pool, edge_pool
    cdef readonly int vertex_count
    cdef int vertices_used, vertex_capacity
    cdef int boundary_faces
    cdef int64_t next_name
    cdef Ints agenda          # edges of low degree near recent changes
    cdef Ints scratch[2]
    cdef bint logging
    cdef bint tracking        # never reuse a slot: names are slots, and heirs can be followed
    cdef int64_t* log         # name << 9 | kind << 5 | permutation
    cdef Py_ssize_t log_length, log_capacity

    cdef int load(
        self, int size, const int* adj, const perm_t* perm, const Skeleton* s
    ) except -1 nogil
    cdef int copy(self, Mesh loaded) except -1 nogil
    cdef int clear(self, int tets, int edges, int vertices) except -1 nogil
    cdef int save(self, Snapshot into) except -1 nogil
    cdef int restore(self, Snapshot saved) except -1 nogil
    cdef int reserve(self, int tets, int edges, int vertices) except -1 nogil
    cdef int record(self, Kind kind, Flag f) except -1 nogil
    cdef void keep(self, int edge) noexcept nogil
    cdef int sort(self) except -1 nogil


cdef int grow(Ints* ints, Py_ssize_t capacity) except -1 nogil


cdef inline int push(Ints* ints, int item) except -1 nogil:
    if ints.count == ints.capacity:
        grow(ints, 2 * ints.capacity + 32)
    ints.items[ints.count] = item
    ints.count += 1
    return 0


cdef inline Flag flag(int tet, int p) noexcept nogil:
    cdef Flag f
    f.tet, f.p = tet, p
    return f


cdef inline int corner(Flag f, int i) noexcept nogil:
    """The vertex number a, b, c or d, for i = 0, 1, 2 or 3."""
    return PERM_IMAGE[f.p][i]


cdef inline Flag swapped(Flag f, int i, int j) noexcept nogil:
    return flag(f.tet, PERM_PRODUCT[f.p][PERM_SWAP[i][j]])


cdef inline Flag across(Mesh m, Flag f, int i) noexcept nogil:
    """The flag carried across the face opposite its corner i. Its tet is -1 on the boundary."""
    cdef int face = corner(f, i)
    return flag(m.tets[f.tet].adj[face], PERM_PRODUCT[m.tets[f.tet].perm[face]][f.p])


cdef inline bint is_unglued(Mesh m, Flag f, int i) noexcept nogil:
    return m.tets[f.tet].adj[corner(f, i)] < 0


cdef inline Flag turned(Mesh m, Flag f) noexcept nogil:
    """The next position round the edge ab. Swapping c and d flips the last bit of the code."""
    f = across(m, f, 2)
    return flag(f.tet, f.p ^ 1)


cdef inline bint same(Flag f, Flag g) noexcept nogil:
    return f.tet == g.tet and f.p == g.p


cdef inline bint same_face(Flag f, Flag g) noexcept nogil:
    return f.tet == g.tet and corner(f, 3) == corner(g, 3)


cdef inline Flag far_end(Mesh m, Flag f) noexcept nogil:
    """Turn round a boundary edge to the end, and return the flag whose face d is unglued there."""
    while not is_unglued(m, f, 2):
        f = turned(m, f)
    return flag(f.tet, f.p ^ 1)


cdef inline int arrow_in(const Tet* tet, int v, int w) noexcept nogil:
    return tet.arrow[EDGE_NUMBER[v][w]] ^ (v > w)


cdef inline void set_arrow(Tet* tet, int v, int w, int arrow) noexcept nogil:
    tet.arrow[EDGE_NUMBER[v][w]] = arrow ^ (v > w)


cdef inline int arrow_at(Mesh m, Flag f, int i, int j) noexcept nogil:
    """The arrow from the flag's corner i to its corner j."""
    return arrow_in(&m.tets[f.tet], corner(f, i), corner(f, j))


cdef inline Edge* edge_at(Mesh m, Flag f, int i, int j) noexcept nogil:
    return &m.edges[arrow_at(m, f, i, j) >> 1]


cdef inline int root_vertex(Mesh m, int v) noexcept nogil:
    while m.vertices[v].parent != v:
        m.vertices[v].parent = m.vertices[m.vertices[v].parent].parent
        v = m.vertices[v].parent
    return v


cdef inline Vertex* vertex_at(Mesh m, Flag f, int i) noexcept nogil:
    return &m.vertices[root_vertex(m, m.tets[f.tet].vertex[corner(f, i)])]


cdef inline int root_arrow(Mesh m, int arrow) noexcept nogil:
    while m.edges[arrow >> 1].heir >= 0:
        arrow = m.edges[arrow >> 1].heir ^ (arrow & 1)
    return arrow


cdef inline int take(Pool* pool) noexcept nogil:
    pool.count += 1
    return pool.order[pool.count - 1]


cdef inline void release(Pool* pool, int slot) noexcept nogil:
    pool.count -= 1
    cdef int last = pool.order[pool.count], place = pool.place[slot]
    pool.order[place], pool.place[last] = last, place
    pool.order[pool.count], pool.place[slot] = slot, pool.count


cdef inline void notice(Mesh m, int index) noexcept nogil:
    """Put an edge on the agenda if its degree is low. The agenda has room for every edge."""
    cdef Edge* edge = &m.edges[index]
    if edge.degree <= 3 and not edge.waiting:
        edge.waiting = True
        m.agenda.items[m.agenda.count] = index
        m.agenda.count += 1
