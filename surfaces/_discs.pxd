# What the compiled modules of this layer share.

from kneser.triangulation.core._gluings cimport EDGE_NUMBER, PERM_IMAGE, Gluings, Skeleton
from kneser.triangulation.core._memory cimport zeroed


cdef inline int quad_pairing(int a, int b) noexcept nogil:
    """The quad that keeps vertices a and b on the same side. In face b, its arc goes round a."""
    return (a ^ b) - 1


cdef inline int partner(Gluings g, int face) noexcept:
    """The slot of the face glued to this one, or -1."""
    return -1 if g.adj[face] < 0 else 4 * g.adj[face] + PERM_IMAGE[g.perm[face]][face & 3]


cdef inline bint is_tail(const Skeleton* s, int t, int a, int b) noexcept nogil:
    """Whether edge ab of tetrahedron t points from a to b."""
    return PERM_IMAGE[s.edge_perm[6 * t + EDGE_NUMBER[a][b]]][0] == a


cdef inline int* zeros(size_t count) except NULL:
    return <int*>zeroed(count, sizeof(int))


# Union-find, where parent[x] is how far below x its parent is. So zeros are singletons, and
# the root of a class is its least member.

cdef inline int find(int* parent, int x) noexcept nogil:
    while parent[x]:
        parent[x] += parent[x - parent[x]]
        x -= parent[x]
    return x


cdef inline bint unite(int* parent, int x, int y) noexcept nogil:
    """Merge two classes, and return whether they were different."""
    x, y = find(parent, x), find(parent, y)
    if x != y:
        parent[max(x, y)] = max(x, y) - min(x, y)
    return x != y
