# The small edits that steps are made of. `begin` makes room for what the others add.

from kneser.triangulation.core._gluings cimport (
    EDGE_ORDERING, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, perm_t,
)
from kneser.triangulation.moves._mesh cimport (
    GONE, Edge, Flag, Kind, Mesh, Tet, Vertex, across, arrow_at, corner, edge_at, flag, notice,
    release, root_arrow, same, set_arrow, swapped, take, turned,
)


cdef inline int begin(Mesh m, Kind kind, Flag f) except -1 nogil:
    """Log a step and make room for whatever it adds."""
    if (
        m.tet_pool.count + 4 > m.tet_pool.capacity
        or m.edge_pool.count + 4 > m.edge_pool.capacity
        or m.vertices_used + 2 > m.vertex_capacity
    ):
        m.reserve(4, 4, 2)
    if m.logging:
        m.record(kind, f)
    return 0


cdef inline bint is_whole_boundary(Mesh m, Flag f, Flag g) noexcept nogil:
    """Whether the two boundary triangles abc at one edge have their other sides in pairs."""
    cdef Edge* w = edge_at(m, f, 0, 2)
    cdef Edge* x = edge_at(m, f, 1, 2)
    cdef Edge* y = edge_at(m, g, 0, 2)
    cdef Edge* z = edge_at(m, g, 1, 2)
    return w == x and y == z or w == y and x == z or w == z and x == y


cdef inline int new_tet(Mesh m) noexcept nogil:
    cdef int f, t = take(&m.tet_pool)
    m.tets[t].name, m.tets[t].visit = m.next_name, 0
    m.next_name += 1
    for f in range(4):
        m.tets[t].adj[f], m.tets[t].perm[f] = -1, 0
    return t


cdef inline int new_arrow(Mesh m, int marks) noexcept nogil:
    cdef int index = take(&m.edge_pool)
    m.edges[index].degree, m.edges[index].heir, m.edges[index].marks = 0, -1, marks
    return 2 * index


cdef inline int new_vertex(Mesh m, int marks) noexcept nogil:
    cdef int v = m.vertices_used
    m.vertices[v].parent, m.vertices[v].weight, m.vertices[v].marks = v, 4, marks
    m.vertices_used += 1
    return v


cdef inline void drop_edge(Mesh m, int index) noexcept nogil:
    m.edges[index].degree = 0
    if not m.tracking:
        release(&m.edge_pool, index)


cdef inline void enlist(Mesh m, int t) noexcept nogil:
    """Count a new tetrahedron among those round its edges."""
    cdef int e
    cdef Edge* edge
    for e in range(6):
        edge = &m.edges[m.tets[t].arrow[e] >> 1]
        edge.degree += 1
        edge.flag = flag(t, EDGE_ORDERING[e])


cdef inline void drop_tet(Mesh m, int t) noexcept nogil:
    """Remove a tetrahedron, and the edges that it alone held. Its record stays readable."""
    cdef int e, index
    for e in range(6):
        index = m.tets[t].arrow[e] >> 1
        m.edges[index].degree -= 1
        if m.edges[index].degree == 0:
            drop_edge(m, index)
        else:
            notice(m, index)
    if m.tracking:
        m.tets[t].name = GONE
    else:
        release(&m.tet_pool, t)


cdef inline void attach(Mesh m, int t, int face, int u, perm_t p) noexcept nogil:
    """Glue a face to u by p, whatever either side was glued to. u = -1 leaves the face unglued."""
    m.tets[t].adj[face], m.tets[t].perm[face] = u, p
    if u >= 0:
        m.tets[u].adj[PERM_IMAGE[p][face]] = t
        m.tets[u].perm[PERM_IMAGE[p][face]] = PERM_INVERSE[p]


cdef inline void join(Mesh m, Flag f, int i, Flag g) noexcept nogil:
    """Glue the faces opposite corner i of two flags, corner to corner."""
    attach(m, f.tet, corner(f, i), g.tet, PERM_PRODUCT[g.p][PERM_INVERSE[f.p]])


cdef inline void inherit(Mesh m, Flag f, int i) noexcept nogil:
    """Copy the vertices and edges of the face opposite corner i from its other side."""
    cdef Flag g = across(m, f, i)
    cdef int j, k
    for j in range(4):
        if j != i:
            m.tets[f.tet].vertex[corner(f, j)] = m.tets[g.tet].vertex[corner(g, j)]
            for k in range(j):
                if k != i:
                    set_arrow(&m.tets[f.tet], corner(f, j), corner(f, k), arrow_at(m, g, j, k))


cdef inline void adopt(Mesh m, Flag f, int i, int marks) noexcept nogil:
    """Let the edges of the face opposite corner i be found here, and give them more marks."""
    cdef Edge* edge
    cdef int j
    f = swapped(f, i, 3)
    for j in range(3):
        f = swapped(swapped(f, 0, 1), 1, 2)
        edge = &m.edges[arrow_at(m, f, 0, 1) >> 1]
        edge.flag = f
        edge.marks |= marks


cdef inline void splice(Mesh m, Flag f, Flag g, int i) noexcept nogil:
    """Glue together what lies beyond the faces opposite corner i. At most one is unglued."""
    f, g = across(m, f, i), across(m, g, i)
    if f.tet < 0:
        f, g = g, f
    join(m, f, i, g)
    adopt(m, f, i, 0)


cdef inline int relabel(Mesh m, Flag start, int arrow) noexcept nogil:
    """Write the arrow from a to b all round the flag's edge, and return the degree."""
    cdef Flag f = start
    cdef int degree = 0
    while f.tet >= 0:
        set_arrow(&m.tets[f.tet], corner(f, 0), corner(f, 1), arrow)
        degree += 1
        f = turned(m, f)
        if same(f, start):
            return degree
    f = turned(m, swapped(start, 2, 3))
    while f.tet >= 0:
        set_arrow(&m.tets[f.tet], corner(f, 0), corner(f, 1), arrow)
        degree += 1
        f = turned(m, f)
    return degree


# Edges are merged in three passes: `single` out each, `unite` pairs, and if all went well `settle`.

cdef inline void single(Mesh m, int arrow) noexcept nogil:
    cdef Edge* edge = &m.edges[arrow >> 1]
    edge.heir, edge.weight, edge.pooled = -1, edge.degree, edge.marks


cdef inline bint unite(Mesh m, int g, int h, int clashing) noexcept nogil:
    """Plan to merge two arrows, unless they are already one or both have a clashing mark."""
    g, h = root_arrow(m, g), root_arrow(m, h)
    if m.edges[g >> 1].weight > m.edges[h >> 1].weight:
        g, h = h, g
    cdef Edge* light = &m.edges[g >> 1]
    cdef Edge* heavy = &m.edges[h >> 1]
    if light == heavy or light.pooled & clashing and heavy.pooled & clashing:
        return False
    light.heir = h ^ (g & 1)
    heavy.weight += light.weight
    heavy.pooled |= light.pooled
    return True


cdef inline void settle(Mesh m, int arrow) noexcept nogil:
    """Relabel an edge as planned, before any gluing changes."""
    cdef Edge* edge = &m.edges[arrow >> 1]
    if edge.heir >= 0 and edge.degree > 0:
        arrow = root_arrow(m, arrow_at(m, edge.flag, 0, 1))
        m.edges[arrow >> 1].degree += relabel(m, edge.flag, arrow)
        m.edges[arrow >> 1].marks |= edge.marks
        drop_edge(m, edge - m.edges)


cdef inline void merge_vertices(Mesh m, Vertex* v, Vertex* w) noexcept nogil:
    if v.weight > w.weight:
        v, w = w, v
    v.parent = w - m.vertices
    w.weight = min(v.weight + w.weight, 1 << 29)
    w.marks |= v.marks
    m.vertex_count -= 1
