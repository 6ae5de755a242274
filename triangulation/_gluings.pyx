"""The storage behind `Triangulation`: immutable gluings, and a skeleton computed on first use.

Faces of every dimension are numbered, oriented and listed as Regina does it.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdlib cimport free, malloc
from libc.string cimport memcmp, memcpy, memset

from kneser.common.errors import LimitExceeded
from kneser.triangulation.perm import PERMS

#: The most tetrahedra in a triangulation: 24 times as many must fit a 32-bit index.
MAX_SIZE = 50_000_000

cdef enum:
    SWAP_23 = 1  # the code of the permutation 0132

cdef object value_type = None


cdef class Gluings:
    def __dealloc__(self):
        free(self.adj)
        free(self._skeleton)

    cdef const Skeleton* skeleton(self) except NULL:
        if self._skeleton == NULL:
            self._skeleton = new_skeleton(self.size, self.adj, self.perm)
            if self._skeleton == NULL:
                raise MemoryError
        return self._skeleton

    def __eq__(self, other):
        if not isinstance(other, Gluings):
            return NotImplemented
        return self._same_gluings(other) and self._curves == (<Gluings>other)._curves

    def __hash__(self):
        return hash(PyBytes_FromStringAndSize(<char*>self.adj, 20 * <Py_ssize_t>self.size))

    @property
    def is_valid(self):
        """No edge is identified with itself in reverse, and each vertex link is closed or a disc."""
        return self.skeleton().valid

    @property
    def is_closed(self):
        """There is no unglued face and no ideal vertex."""
        cdef const Skeleton* s = self.skeleton()
        return s.boundary_faces == 0 and s.ideal_vertices == 0

    @property
    def is_ideal(self):
        """Some vertex link is a closed surface other than a sphere."""
        return self.skeleton().ideal_vertices > 0

    @property
    def has_boundary(self):
        """Some face is unglued."""
        return self.skeleton().boundary_faces > 0

    @property
    def is_orientable(self):
        """The tetrahedra can be relabelled so that every gluing is odd."""
        return self.skeleton().orientable

    @property
    def is_oriented(self):
        """Every gluing is odd, so the labels orient all tetrahedra alike."""
        cdef int slot
        for slot in range(4 * self.size):
            if self.adj[slot] >= 0 and PERM_SIGN[self.perm[slot]] > 0:
                return False
        return True

    @property
    def is_connected(self):
        """There is at most one component."""
        return self.skeleton().components <= 1

    @property
    def _cache(self):
        """A place for whatever is computed from this value once."""
        if self._memo is None:
            self._memo = {}
        return self._memo

    @property
    def _component_count(self):
        return self.skeleton().components

    @property
    def _real_boundary_count(self):
        return self.skeleton().real_boundaries

    @property
    def _boundary_count(self):
        cdef const Skeleton* s = self.skeleton()
        return s.real_boundaries + s.ideal_vertices

    def _count(self, int dimension):
        """The number of vertices (0), edges (1), triangles (2) or tetrahedra (3)."""
        if dimension == 3:
            return self.size
        cdef const Skeleton* s = self.skeleton()
        return s.vertices if dimension == 0 else s.edges if dimension == 1 else s.triangles

    def _same_gluings(self, Gluings other not None):
        return self.size == other.size and not memcmp(self.adj, other.adj, 20 * <size_t>self.size)

    def _with_curves(self, curves):
        """The same gluings, with other peripheral curves or with None."""
        cdef Gluings copy = from_arrays(self.size, self.adj, self.perm)
        copy._curves = curves
        return copy

    def _table(self, str name):
        """``adj``, ``perm`` or an array of the skeleton (see ``_gluings.pxd``), as a tuple."""
        cache = self._cache
        if name not in cache:
            cache[name] = read_table(self, name)
        return cache[name]

    def _embeddings(self, int dimension, int index):
        """The pairs (tetrahedron, Perm) at which a vertex, edge or triangle appears."""
        cdef const Skeleton* s = self.skeleton()
        cdef const int* slots
        cdef const perm_t* perms
        cdef int i, count, width = 6 if dimension == 1 else 4
        if not (0 <= dimension <= 2 and 0 <= index < self._count(dimension)):
            raise IndexError(index)
        if dimension == 0:
            slots, perms = s.vertex_slots + s.vertex_start[index], s.vertex_perm
            count = s.vertex_start[index + 1] - s.vertex_start[index]
        elif dimension == 1:
            slots, perms = s.edge_slots + s.edge_start[index], s.edge_perm
            count = s.edge_start[index + 1] - s.edge_start[index]
        else:
            slots, perms = s.triangle_slots + 2 * index, s.triangle_perm
            count = 1 if slots[1] < 0 else 2
        return tuple([(slots[i] // width, PERMS[perms[slots[i]]]) for i in range(count)])


cdef tuple ints(const int* values, int count):
    return tuple([values[i] for i in range(count)])


cdef tuple small_ints(const void* values, int count):
    return tuple([(<const signed char*>values)[i] for i in range(count)])


cdef tuple read_table(Gluings g, str name):
    cdef int n = g.size
    if name == "adj": return ints(g.adj, 4 * n)
    if name == "perm": return small_ints(g.perm, 4 * n)
    cdef const Skeleton* s = g.skeleton()
    if name == "component_of": return ints(s.component_of, n)
    if name == "orientation": return small_ints(s.orientation, n)
    if name == "dual_tree": return small_ints(s.dual_tree, n)
    if name == "vertex_of": return ints(s.vertex_of, 4 * n)
    if name == "edge_of": return ints(s.edge_of, 6 * n)
    if name == "triangle_of": return ints(s.triangle_of, 4 * n)
    if name == "vertex_perm": return small_ints(s.vertex_perm, 4 * n)
    if name == "edge_perm": return small_ints(s.edge_perm, 6 * n)
    if name == "triangle_perm": return small_ints(s.triangle_perm, 4 * n)
    if name == "vertex_start": return ints(s.vertex_start, s.vertices + 1)
    if name == "vertex_slots": return ints(s.vertex_slots, 4 * n)
    if name == "edge_start": return ints(s.edge_start, s.edges + 1)
    if name == "edge_slots": return ints(s.edge_slots, 6 * n)
    if name == "triangle_slots": return ints(s.triangle_slots, 2 * s.triangles)
    if name == "link_euler": return ints(s.link_euler, s.vertices)
    if name == "link_orientable": return small_ints(s.link_orientable, s.vertices)
    if name == "link_bounded": return small_ints(s.link_bounded, s.vertices)
    if name == "edge_bounded": return small_ints(s.edge_bounded, s.edges)
    if name == "edge_reversed": return small_ints(s.edge_reversed, s.edges)
    if name == "boundary_of": return ints(s.boundary_of, s.triangles)
    if name == "boundary_euler": return ints(s.boundary_euler, s.real_boundaries)
    if name == "boundary_orientable": return small_ints(s.boundary_orientable, s.real_boundaries)
    raise KeyError(name)


# Construction

def check_size(size):
    """Raise unless a triangulation may have this many tetrahedra."""
    if size > MAX_SIZE:
        count = f"{size:,}" if size < 10**30 else "so many"
        raise LimitExceeded(f"{count} tetrahedra are too many: the limit is {MAX_SIZE:,}")


cdef Gluings allocate(object size):
    global value_type
    if value_type is None:
        from kneser.triangulation.triangulation import Triangulation
        value_type = Triangulation
    if size > MAX_SIZE:
        check_size(size)
    cdef size_t n = size
    cdef Gluings g = Gluings.__new__(value_type)
    g.adj = <int*>malloc(20 * n + 1)  # perm follows adj in the same block
    if g.adj == NULL:
        raise MemoryError
    g.perm = <perm_t*>(g.adj + 4 * n)
    g.size = n
    memset(g.adj, 0xFF, 16 * n)
    memset(g.perm, 0, 4 * n)
    return g


cdef Gluings from_arrays(int size, const int* adj, const perm_t* perm):
    cdef Gluings g = allocate(size)
    cdef int slot
    memcpy(g.adj, adj, 16 * <size_t>size)
    for slot in range(4 * size):
        if adj[slot] >= 0:
            g.perm[slot] = perm[slot]
    return g


def from_tables(adj, perm):
    """The triangulation with these neighbours and permutation codes, four for each tetrahedron.

    Raises ValueError unless the two sides of every gluing agree.
    """
    cdef Gluings g = allocate(len(adj) // 4)
    cdef int slot, back, code
    if not len(adj) == len(perm) == 4 * g.size:
        raise ValueError("the tables need four entries for each tetrahedron")
    for slot in range(4 * g.size):
        g.adj[slot] = adj[slot]
        code = perm[slot] if g.adj[slot] >= 0 else 0
        if not (-1 <= g.adj[slot] < g.size and 0 <= code < 24):
            raise ValueError(f"face {slot % 4} of tetrahedron {slot // 4} is out of range")
        g.perm[slot] = code
    for slot in range(4 * g.size):
        if g.adj[slot] >= 0:
            back = 4 * g.adj[slot] + PERM_IMAGE[g.perm[slot]][slot & 3]
            if back == slot or g.adj[back] != slot >> 2 or g.perm[back] != PERM_INVERSE[g.perm[slot]]:
                raise ValueError(f"face {slot % 4} of tetrahedron {slot // 4} is not glued back")
    return g


# The skeleton

cdef inline void* carve(char** cursor, size_t length) noexcept nogil:
    cursor[0] += length
    return cursor[0] - length


cdef Skeleton* new_skeleton(int size, const int* adj, const perm_t* perm) noexcept nogil:
    cdef size_t n = size, words = sizeof(int) * n
    cdef Skeleton* s = <Skeleton*>malloc(sizeof(Skeleton) + 52 * words + 2 * sizeof(int) + 37 * n)
    if s == NULL:
        return NULL
    memset(s, 0, sizeof(Skeleton))
    cdef char* cursor = <char*>(s + 1)
    s.component_of = <int*>carve(&cursor, words)
    s.vertex_of = <int*>carve(&cursor, 4 * words)
    s.edge_of = <int*>carve(&cursor, 6 * words)
    s.triangle_of = <int*>carve(&cursor, 4 * words)
    memset(s.component_of, 0xFF, 15 * words)
    s.vertex_start = <int*>carve(&cursor, 4 * words + sizeof(int))
    s.vertex_slots = <int*>carve(&cursor, 4 * words)
    s.edge_start = <int*>carve(&cursor, 6 * words + sizeof(int))
    s.edge_slots = <int*>carve(&cursor, 6 * words)
    s.triangle_slots = <int*>carve(&cursor, 8 * words)
    s.link_euler = <int*>carve(&cursor, 4 * words)
    s.boundary_of = <int*>carve(&cursor, 4 * words)
    s.boundary_euler = <int*>carve(&cursor, words)  # see find_boundary for the bound
    s.orientation = <signed char*>carve(&cursor, n)
    s.dual_tree = <unsigned char*>carve(&cursor, n)
    s.vertex_perm = <perm_t*>carve(&cursor, 4 * n)
    s.edge_perm = <perm_t*>carve(&cursor, 6 * n)
    s.triangle_perm = <perm_t*>carve(&cursor, 4 * n)
    s.link_orientable = <unsigned char*>carve(&cursor, 4 * n)
    s.link_bounded = <unsigned char*>carve(&cursor, 4 * n)
    s.edge_bounded = <unsigned char*>carve(&cursor, 6 * n)
    s.edge_reversed = <unsigned char*>carve(&cursor, 6 * n)
    s.boundary_orientable = <unsigned char*>carve(&cursor, n)
    s.valid = s.orientable = True
    find_components(s, size, adj, perm)
    find_vertices(s, size, adj, perm)
    find_edges(s, size, adj, perm)
    find_triangles(s, size, adj, perm)
    classify_links(s)
    if s.boundary_faces and not find_boundary(s):
        free(s)
        return NULL
    return s


cdef void find_components(Skeleton* s, int n, const int* adj, const perm_t* perm) noexcept nogil:
    """Search breadth first from the lowest tetrahedron of each component, orienting on the way."""
    cdef int* queue = s.vertex_slots  # not yet in use
    cdef int root, t, u, f, sign, head = 0, tail = 0
    for root in range(n):
        if s.component_of[root] >= 0:
            continue
        s.component_of[root], s.orientation[root], s.dual_tree[root] = s.components, 1, 0
        queue[tail] = root
        tail += 1
        while head < tail:
            t = queue[head]
            head += 1
            for f in range(4):
                u = adj[4 * t + f]
                if u < 0:
                    continue
                sign = -PERM_SIGN[perm[4 * t + f]] * s.orientation[t]
                if s.component_of[u] < 0:
                    s.component_of[u], s.orientation[u] = s.components, sign
                    s.dual_tree[t] |= 1 << f
                    s.dual_tree[u] = 1 << PERM_IMAGE[perm[4 * t + f]][f]
                    queue[tail] = u
                    tail += 1
                elif s.orientation[u] != sign:
                    s.orientable = False
        s.components += 1


cdef inline perm_t oriented(perm_t p, int sign) noexcept nogil:
    """p, with its last two images exchanged if that gives it the sign."""
    return p if PERM_SIGN[p] == sign else p ^ SWAP_23


cdef void find_vertices(Skeleton* s, int n, const int* adj, const perm_t* perm) noexcept nogil:
    """Search each link breadth first. Leaves its triangles less its sides in link_euler."""
    cdef int root, slot, face, other, v, f, vertex, unglued, head = 0, tail = 0
    cdef perm_t p
    for root in range(4 * n):
        if s.vertex_of[root] >= 0:
            continue
        vertex, v, unglued = s.vertices, root & 3, 0
        s.vertices += 1
        s.vertex_start[vertex], s.link_orientable[vertex] = tail, True
        s.vertex_of[root] = vertex
        s.vertex_perm[root] = oriented(perm_code(v, v ^ 1, v ^ 2, v ^ 3), s.orientation[root >> 2])
        s.vertex_slots[tail] = root
        tail += 1
        while head < tail:
            slot = s.vertex_slots[head]
            head += 1
            v = slot & 3
            for f in range(4):
                face = slot - v + f
                if f == v:
                    continue
                if adj[face] < 0:
                    unglued += 1
                    continue
                other = 4 * adj[face] + PERM_IMAGE[perm[face]][v]
                p = PERM_PRODUCT[perm[face]][s.vertex_perm[slot]] ^ SWAP_23
                if s.vertex_of[other] < 0:
                    s.vertex_of[other], s.vertex_perm[other] = vertex, p
                    s.vertex_slots[tail] = other
                    tail += 1
                elif PERM_SIGN[s.vertex_perm[other]] != PERM_SIGN[p]:
                    s.link_orientable[vertex] = False
        s.link_bounded[vertex] = unglued > 0
        s.link_euler[vertex] = -((tail - s.vertex_start[vertex] + unglued) // 2)
    s.vertex_start[s.vertices] = tail


cdef inline void reverse(int* first, int* last) noexcept nogil:
    while first < last:
        first[0], last[0] = last[0], first[0]
        first += 1
        last -= 1


cdef void find_edges(Skeleton* s, int n, const int* adj, const perm_t* perm) noexcept nogil:
    """Walk round each edge, and from a boundary edge's first slot in the other direction too."""
    cdef int root, slot, face, t, edge, way, start, turn = 0, tail = 0
    cdef perm_t p
    for root in range(6 * n):
        if s.edge_of[root] >= 0:
            continue
        edge, start = s.edges, tail
        s.edges += 1
        s.edge_start[edge], s.edge_bounded[edge], s.edge_reversed[edge] = start, False, False
        s.edge_of[root] = edge
        s.edge_perm[root] = oriented(EDGE_ORDERING[root % 6], s.orientation[root // 6])
        s.edge_slots[tail] = root
        tail += 1
        for way in range(2, 4):
            t, p, turn = root // 6, s.edge_perm[root], tail
            while True:
                face = 4 * t + PERM_IMAGE[p][way]
                t = adj[face]
                if t < 0:
                    s.edge_bounded[edge] = True
                    break
                p = PERM_PRODUCT[perm[face]][p] ^ SWAP_23
                slot = 6 * t + EDGE_NUMBER[PERM_IMAGE[p][0]][PERM_IMAGE[p][1]]
                if slot == root:
                    s.edge_reversed[edge] = p != s.edge_perm[root]
                    break
                s.edge_of[slot], s.edge_perm[slot] = edge, p
                s.edge_slots[tail] = slot
                tail += 1
            if not s.edge_bounded[edge]:
                break
        if s.edge_bounded[edge]:  # the second walk goes in front, backwards
            reverse(s.edge_slots + start, s.edge_slots + turn - 1)
            reverse(s.edge_slots + start, s.edge_slots + tail - 1)
    s.edge_start[s.edges] = tail


cdef void find_triangles(Skeleton* s, int n, const int* adj, const perm_t* perm) noexcept nogil:
    cdef int i, slot, other, triangle
    cdef perm_t p
    for i in range(4 * n):
        slot = i ^ 3  # faces 3, 2, 1, 0
        if s.triangle_of[slot] >= 0:
            continue
        triangle, other, p = s.triangles, -1, FACE_ORDERING[slot & 3]
        s.triangles += 1
        s.triangle_of[slot], s.triangle_perm[slot], s.boundary_of[triangle] = triangle, p, -1
        if adj[slot] < 0:
            s.boundary_faces += 1
            if PERM_SIGN[p] != s.orientation[slot >> 2]:
                s.triangle_perm[slot] = PERM_PRODUCT[p][PERM_SWAP[1][2]]
        else:
            other = 4 * adj[slot] + PERM_IMAGE[perm[slot]][slot & 3]
            s.triangle_of[other], s.triangle_perm[other] = triangle, PERM_PRODUCT[perm[slot]][p]
            if PERM_SIGN[p] != s.orientation[slot >> 2]:
                slot, other = other, slot
        s.triangle_slots[2 * triangle], s.triangle_slots[2 * triangle + 1] = slot, other


cdef void classify_links(Skeleton* s) noexcept nogil:
    """Add the ends of edges, which are the links' vertices, to link_euler; then judge the links."""
    cdef int edge, vertex, slot, corner
    for edge in range(s.edges):
        slot = s.edge_slots[s.edge_start[edge]]
        corner = 4 * (slot // 6)
        s.link_euler[s.vertex_of[corner + EDGE_ENDS[slot % 6][0]]] += 1
        if s.edge_reversed[edge]:  # its two ends are one point of the link
            s.valid = False
        else:
            s.link_euler[s.vertex_of[corner + EDGE_ENDS[slot % 6][1]]] += 1
    for vertex in range(s.vertices):
        s.ideal_vertices += is_ideal_vertex(s, vertex)
        if s.link_bounded[vertex] and s.link_euler[vertex] != 1:
            s.valid = False


cdef inline void cross_boundary_edge(const Skeleton* s, int* t, perm_t* p) noexcept nogil:
    """Go from the unglued face p(3) of t, over its edge p(0) p(1), to the next unglued face.

    On return t and p describe that face and the same edge, in the same direction.
    """
    cdef int slot = 6 * t[0] + EDGE_NUMBER[PERM_IMAGE[p[0]][0]][PERM_IMAGE[p[0]][1]]
    cdef int edge = s.edge_of[slot]
    cdef perm_t here = s.edge_perm[slot], there
    if PERM_IMAGE[here][3] == PERM_IMAGE[p[0]][3]:
        slot = s.edge_slots[s.edge_start[edge + 1] - 1]
        there = s.edge_perm[slot] ^ SWAP_23
    else:
        slot = s.edge_slots[s.edge_start[edge]]
        there = s.edge_perm[slot]
    if PERM_IMAGE[here][0] != PERM_IMAGE[p[0]][0]:
        there = PERM_PRODUCT[there][PERM_SWAP[0][1]]
    t[0], p[0] = slot // 6, there


cdef bint find_boundary(Skeleton* s) noexcept nogil:
    """Group the unglued faces into surfaces. Returns False if memory runs out.

    Two unglued faces of one tetrahedron share an edge, so there are no more surfaces than
    tetrahedra. Vertices are counted by walking round them, which pulls pinched ones apart.
    """
    cdef int* queue = <int*>malloc(sizeof(int) * s.boundary_faces + 2 * <size_t>s.triangles)
    if queue == NULL:
        return False
    cdef signed char* side = <signed char*>(queue + s.boundary_faces)
    cdef unsigned char* counted = <unsigned char*>(side + s.triangles)  # a bit for each corner
    cdef int root, triangle, other, slot, surface, k, t, sign, vertices, start, head = 0, tail = 0
    cdef perm_t corner, p
    memset(counted, 0, s.triangles)
    for root in range(s.triangles):
        if s.triangle_slots[2 * root + 1] >= 0 or s.boundary_of[root] >= 0:
            continue
        surface, vertices, start = s.real_boundaries, 0, tail
        s.real_boundaries += 1
        s.boundary_of[root], s.boundary_orientable[surface], side[root] = surface, True, 1
        queue[tail] = root
        tail += 1
        while head < tail:
            triangle = queue[head]
            head += 1
            slot = s.triangle_slots[2 * triangle]
            for k in range(3):
                corner = PERM_PRODUCT[s.triangle_perm[slot]][
                    perm_code(k, (k + 1) % 3, (k + 2) % 3, 3)
                ]
                t, p = slot >> 2, corner
                cross_boundary_edge(s, &t, &p)
                other = s.triangle_of[4 * t + PERM_IMAGE[p][3]]
                sign = -side[triangle] * PERM_SIGN[corner] * PERM_SIGN[p]
                if s.boundary_of[other] < 0:
                    s.boundary_of[other], side[other] = surface, sign
                    queue[tail] = other
                    tail += 1
                elif side[other] != sign:
                    s.boundary_orientable[surface] = False
                vertices += not counted[triangle] >> PERM_IMAGE[corner][0] & 1
                while not counted[other] >> PERM_IMAGE[p][0] & 1:
                    counted[other] |= 1 << PERM_IMAGE[p][0]
                    p = PERM_PRODUCT[p][PERM_SWAP[1][2]]
                    cross_boundary_edge(s, &t, &p)
                    other = s.triangle_of[4 * t + PERM_IMAGE[p][3]]
        s.boundary_euler[surface] = vertices - (tail - start) // 2
    free(queue)
    return True
