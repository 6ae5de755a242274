"""The storage behind `Triangulation`: immutable gluings, and a skeleton computed on first use."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from kneser.triangulation.core._memory cimport resized

from kneser.common.errors import LimitExceeded
from kneser.triangulation.core.perm import PERMS

#: The most tetrahedra in a triangulation: 24 times as many must fit a 32-bit index.
MAX_SIZE = 50_000_000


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
        return memo(self)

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
        cdef Gluings copy = from_arrays(type(self), self.size, self.adj, self.perm)
        copy._curves = curves
        return copy

    # The gluings and the skeleton as tuples, each made on first use. The stub describes them.

    @property
    def _adj(self):
        return ints(self, "adj", self.adj, 4 * self.size)

    @property
    def _perm(self):
        return small_ints(self, "perm", self.perm, 4 * self.size)

    @property
    def _component_of(self):
        return ints(self, "component_of", self.skeleton().component_of, self.size)

    @property
    def _orientation(self):
        return small_ints(self, "orientation", self.skeleton().orientation, self.size)

    @property
    def _vertex_of(self):
        return ints(self, "vertex_of", self.skeleton().vertex_of, 4 * self.size)

    @property
    def _edge_of(self):
        return ints(self, "edge_of", self.skeleton().edge_of, 6 * self.size)

    @property
    def _triangle_of(self):
        return ints(self, "triangle_of", self.skeleton().triangle_of, 4 * self.size)

    @property
    def _edge_perm(self):
        return small_ints(self, "edge_perm", self.skeleton().edge_perm, 6 * self.size)

    @property
    def _triangle_perm(self):
        return small_ints(self, "triangle_perm", self.skeleton().triangle_perm, 4 * self.size)

    @property
    def _vertex_start(self):
        cdef const Skeleton* s = self.skeleton()
        return ints(self, "vertex_start", s.vertex_start, s.vertices + 1)

    @property
    def _edge_start(self):
        cdef const Skeleton* s = self.skeleton()
        return ints(self, "edge_start", s.edge_start, s.edges + 1)

    @property
    def _edge_slots(self):
        return ints(self, "edge_slots", self.skeleton().edge_slots, 6 * self.size)

    @property
    def _triangle_slots(self):
        cdef const Skeleton* s = self.skeleton()
        return ints(self, "triangle_slots", s.triangle_slots, 2 * s.triangles)

    @property
    def _link_euler(self):
        cdef const Skeleton* s = self.skeleton()
        return ints(self, "link_euler", s.link_euler, s.vertices)

    @property
    def _link_orientable(self):
        cdef const Skeleton* s = self.skeleton()
        return small_ints(self, "link_orientable", s.link_orientable, s.vertices)

    @property
    def _link_bounded(self):
        cdef const Skeleton* s = self.skeleton()
        return small_ints(self, "link_bounded", s.link_bounded, s.vertices)

    @property
    def _edge_bounded(self):
        cdef const Skeleton* s = self.skeleton()
        return small_ints(self, "edge_bounded", s.edge_bounded, s.edges)

    @property
    def _edge_reversed(self):
        cdef const Skeleton* s = self.skeleton()
        return small_ints(self, "edge_reversed", s.edge_reversed, s.edges)

    @property
    def _boundary_of(self):
        cdef const Skeleton* s = self.skeleton()
        return ints(self, "boundary_of", s.boundary_of, s.triangles)

    @property
    def _boundary_euler(self):
        cdef const Skeleton* s = self.skeleton()
        return ints(self, "boundary_euler", s.boundary_euler, s.real_boundaries)

    @property
    def _boundary_orientable(self):
        cdef const Skeleton* s = self.skeleton()
        return small_ints(self, "boundary_orientable", s.boundary_orientable, s.real_boundaries)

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


cdef dict memo(Gluings g):
    if g._memo is None:
        g._memo = {}
    return g._memo


cdef object ints(Gluings g, str name, const int* values, int count):
    table = memo(g).get(name)
    if table is None:
        table = g._memo[name] = tuple([values[i] for i in range(count)])
    return table


cdef object small_ints(Gluings g, str name, const void* values, int count):
    table = memo(g).get(name)
    if table is None:
        table = g._memo[name] = tuple([(<const signed char*>values)[i] for i in range(count)])
    return table


# Construction

def check_size(size):
    """Raise unless a triangulation may have this many tetrahedra."""
    if size > MAX_SIZE:
        count = f"{size:,}" if size < 10**30 else "so many"
        raise LimitExceeded(f"{count} tetrahedra are too many: the limit is {MAX_SIZE:,}")


cdef Gluings allocate(type cls, object size):
    if size > MAX_SIZE:
        check_size(size)
    cdef size_t n = size
    cdef Gluings g = Gluings.__new__(cls)
    g.adj = <int*>resized(NULL, n, 20)  # perm follows adj in the same block
    g.perm = <perm_t*>(g.adj + 4 * n)
    g.size = n
    memset(g.adj, 0xFF, 16 * n)
    memset(g.perm, 0, 4 * n)
    return g


cdef Gluings from_arrays(type cls, int size, const int* adj, const perm_t* perm):
    cdef Gluings g = allocate(cls, size)
    cdef int slot
    memcpy(g.adj, adj, 16 * <size_t>size)
    for slot in range(4 * size):
        if adj[slot] >= 0:
            g.perm[slot] = perm[slot]
    return g


def from_tables(cls, adj, perm):
    """The triangulation with these neighbours and permutation codes, four for each tetrahedron.

    Raises ValueError unless the two sides of every gluing agree.
    """
    cdef Gluings g = allocate(cls, len(adj) // 4)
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
