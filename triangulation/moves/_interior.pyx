"""The interior moves on a mesh, each with the conditions under which it keeps the manifold.

The conditions are those of Burton, "Computational topology with Regina", section 3. Each says
that no edge, bigon or pillow is flattened whose two sides are identified or both in the boundary.
Kept edges and their ends count as boundary in this, so their graph changes only by an isotopy.
"""

from kneser.triangulation.core._gluings cimport PERM_IMAGE, PERM_PRODUCT, PERM_SWAP, perm_code
from kneser.triangulation.moves._mesh cimport *
from kneser.triangulation.moves._surgery cimport *

cdef enum:
    ANY_MARK = BOUNDARY | IDEAL | KEPT
    CHECKED = 4  # in Tet.visit, whose low bits hold a ^ b

cdef Reason IS_KEPT = "it would change an edge that is kept"
cdef Reason NOT_INTERNAL = "the edge is in the boundary"
cdef Reason REPEATED = "the tetrahedra that it replaces are not distinct"
cdef Reason WHOLE_BOUNDARY = "the boundary component has only two triangles"
cdef Reason EDGES_CLASH = "it would flatten together edges that are identified or both boundary"
cdef Reason FACES_CLASH = "it would flatten together faces that are identified or both boundary"


cdef inline Reason why_not_of_degree(const Edge* edge, int degree) noexcept nogil:
    if edge.marks:
        return NOT_INTERNAL if edge.marks & BOUNDARY else IS_KEPT
    if edge.degree != degree:
        return "the edge has the wrong degree"
    return NULL


# Pachner moves

cdef Reason why_not_pachner(Mesh m, Flag f, Kind kind) noexcept nogil:
    cdef int i, j
    cdef Flag u, w
    if kind == THREE_TWO and why_not_of_degree(edge_at(m, f, 0, 1), 3):
        return why_not_of_degree(edge_at(m, f, 0, 1), 3)
    for i in range(<int>kind + 1, 4):
        u = across(m, f, i)
        if u.tet < 0:
            return "it is in the boundary"
        if u.tet == f.tet:
            return REPEATED
        for j in range(<int>kind + 1, i):
            w = across(m, f, j)
            if w.tet == u.tet:
                return REPEATED
            if not same(across(m, u, j), swapped(w, i, j)):
                return "the link of the vertex is not the boundary of a tetrahedron"
    return NULL


cdef int pachner(Mesh m, Flag f, Kind kind) except -1 nogil:
    """The old and new tetrahedra bound a 4-simplex: the flag's four vertices and an apex."""
    begin(m, kind, f)
    cdef int fresh[4]
    cdef int to_apex[4]
    cdef Flag old[4]
    cdef Flag beyond
    cdef Tet* tet
    cdef int i, j, apex = -1, span = 0
    for i in range(<int>kind + 1):
        span |= 1 << corner(f, i)
    f.p = 0
    for i in range(4):
        to_apex[i] = -1
    for j in range(4):
        if not span >> j & 1:
            old[j] = across(m, f, j)
            apex = m.tets[old[j].tet].vertex[corner(old[j], j)]
            for i in range(4):
                if i != j:
                    to_apex[i] = arrow_at(m, old[j], i, j)
    if kind == ONE_FOUR:
        apex = new_vertex(m, 0)
    m.vertex_count += (kind == ONE_FOUR) - (kind == FOUR_ONE)
    for i in range(4):
        if to_apex[i] < 0:
            to_apex[i] = new_arrow(m, 0)
        if span >> i & 1:
            fresh[i] = take(&m.tet_pool)
    for i in range(4):
        if not span >> i & 1:
            continue
        tet = &m.tets[fresh[i]]
        tet[0] = m.tets[f.tet]
        tet.name, tet.vertex[i] = m.next_name, apex
        m.next_name += 1
        attach(m, fresh[i], i, tet.adj[i], tet.perm[i])
        for j in range(4):
            if j == i:
                continue
            set_arrow(tet, j, i, to_apex[j])
            if span >> j & 1:
                tet.adj[j], tet.perm[j] = fresh[j], PERM_SWAP[i][j]
            else:  # a face that is glued to one not yet replaced is set right when that one is
                beyond = across(m, swapped(old[j], i, j), j)
                attach(m, fresh[i], j, beyond.tet, beyond.p)
        enlist(m, fresh[i])
    for j in range(4):
        if not span >> j & 1:
            drop_tet(m, old[j].tet)
    drop_tet(m, f.tet)
    return 0


cdef Reason why_not_four_four(Mesh m, Flag f) noexcept nogil:
    if why_not_of_degree(edge_at(m, f, 0, 1), 4):
        return why_not_of_degree(edge_at(m, f, 0, 1), 4)
    cdef Flag g = turned(m, f)
    cdef int t = f.tet, u = g.tet, v = turned(m, g).tet, w = across(m, f, 3).tet
    return REPEATED if t == u or t == v or t == w or u == v or u == w or v == w else NULL


cdef int four_four(Mesh m, Flag f) except -1 nogil:
    """The new axis separates this tetrahedron and the next round the edge from the other two."""
    cdef Flag last = across(m, f, 3)
    pachner(m, swapped(f, 2, 3), TWO_THREE)
    return pachner(m, last, THREE_TWO)


# Flattening

cdef inline bint can_merge(const Edge* g, const Edge* h) noexcept nogil:
    return g != h and not (g.marks and h.marks)


cdef Reason why_not_two_zero(Mesh m, Flag f) noexcept nogil:
    if why_not_of_degree(edge_at(m, f, 0, 1), 2):
        return why_not_of_degree(edge_at(m, f, 0, 1), 2)
    cdef Flag g = across(m, f, 2)
    if g.tet == f.tet:
        return REPEATED
    if not can_merge(edge_at(m, f, 2, 3), edge_at(m, g, 2, 3)):
        return EDGES_CLASH
    cdef int i, top, bottom, leaving = 0
    for i in range(2):
        top, bottom = across(m, f, i).tet, across(m, g, i).tet
        if top < 0 and bottom < 0 or top == g.tet and corner(across(m, f, i), i) == corner(g, i):
            return FACES_CLASH
        leaving += top >= 0 and top != f.tet and top != g.tet
        leaving += bottom >= 0 and bottom != f.tet and bottom != g.tet
    if not leaving:
        return FACES_CLASH
    return NULL


cdef int two_zero(Mesh m, Flag f) except -1 nogil:
    begin(m, TWO_ZERO, f)
    cdef Flag g = across(m, f, 2)
    cdef int top = arrow_at(m, f, 2, 3), bottom = arrow_at(m, g, 2, 3)
    single(m, top)
    single(m, bottom)
    unite(m, top, bottom, 0)
    settle(m, top)
    settle(m, bottom)
    splice(m, f, g, 0)
    splice(m, f, g, 1)
    drop_tet(m, f.tet)
    drop_tet(m, g.tet)
    return 0


cdef Reason why_not_two_one(Mesh m, Flag f) noexcept nogil:
    if why_not_of_degree(edge_at(m, f, 0, 1), 1):
        return why_not_of_degree(edge_at(m, f, 0, 1), 1)
    cdef Flag g = across(m, f, 0)
    if g.tet < 0:
        return "the face opposite that end of the edge is in the boundary"
    if g.tet == f.tet:
        return REPEATED
    if not can_merge(edge_at(m, g, 0, 2), edge_at(m, g, 0, 3)):
        return EDGES_CLASH
    return NULL


cdef int two_one(Mesh m, Flag f) except -1 nogil:
    """A 2-3 move on the face opposite a gives the edge degree 2."""
    cdef int edge = arrow_at(m, f, 0, 1) >> 1
    pachner(m, swapped(f, 0, 3), TWO_THREE)
    return two_zero(m, m.edges[edge].flag)


cdef Flag flag_to_collapse(Mesh m, int edge) noexcept nogil:
    """The flag that the log requires, and the one whose vertex a is cheaper to walk round."""
    cdef Flag f = m.edges[edge].flag
    cdef Vertex* a = vertex_at(m, f, 0)
    cdef Vertex* b = vertex_at(m, f, 1)
    if a == b:
        return f
    if m.edges[edge].marks & BOUNDARY:
        f = far_end(m, f)
    elif a.marks or b.marks:
        return swapped(f, 0, 1) if a.marks else f
    return swapped(f, 0, 1) if a.weight > b.weight else f


cdef int chain_end(Mesh m, int t, int face) noexcept nogil:
    """Pass through the pillows that a collapse flattens: 0 on leaving them, 1 at the boundary,
    and 2 on coming back."""
    cdef int u, start = t
    while True:
        m.tets[t].visit |= CHECKED
        u = m.tets[t].adj[face]
        if u < 0 or u == start or not m.tets[u].visit:
            return 1 if u < 0 else 2 if u == start else 0
        t, face = u, PERM_IMAGE[m.tets[t].perm[face]][face] ^ (m.tets[u].visit & 3)


cdef Reason why_not_collapse(Mesh m, Flag f) noexcept nogil:
    cdef Edge* edge = edge_at(m, f, 0, 1)
    cdef Vertex* a = vertex_at(m, f, 0)
    cdef Vertex* b = vertex_at(m, f, 1)
    if a == b:
        return "the ends of the edge are the same vertex"
    if a.marks & b.marks & KEPT:
        return IS_KEPT
    if a.marks and not edge.marks:
        return "the edge is internal and both its ends are boundary or ideal"
    cdef Reason reason = NULL
    cdef Flag g = f, last = f
    cdef int i, reached = 0
    while reached < edge.degree and not m.tets[g.tet].visit:
        m.tets[g.tet].visit = corner(g, 0) ^ corner(g, 1)
        single(m, arrow_at(m, g, 0, 3))
        single(m, arrow_at(m, g, 1, 3))
        reached += 1
        last, g = g, turned(m, g)
    single(m, arrow_at(m, f, 0, 2))
    single(m, arrow_at(m, f, 1, 2))
    if reached < edge.degree:
        reason = REPEATED
    elif edge.marks and is_whole_boundary(m, f, swapped(last, 2, 3)):
        reason = WHOLE_BOUNDARY
    g = f
    for i in range(reached if reason == NULL else 0):
        if not m.tets[g.tet].visit & CHECKED:
            if chain_end(m, g.tet, corner(g, 0)) + chain_end(m, g.tet, corner(g, 1)) >= 2:
                reason = FACES_CLASH
                break
        if not is_unglued(m, g, 2):
            if not unite(m, arrow_at(m, g, 0, 3), arrow_at(m, g, 1, 3), ANY_MARK):
                reason = EDGES_CLASH
                break
        g = turned(m, g)
    if reason == NULL and edge.marks:
        if not (
            unite(m, arrow_at(m, f, 0, 2), arrow_at(m, f, 1, 2), KEPT)
            and unite(m, arrow_at(m, last, 0, 3), arrow_at(m, last, 1, 3), KEPT)
        ):
            reason = IS_KEPT
    for i in range(reached):
        m.tets[f.tet].visit = 0
        f = turned(m, f)
    return reason


cdef int collapse(Mesh m, Flag f) except -1 nogil:
    begin(m, COLLAPSE, f)
    cdef Ints* star = &m.scratch[0]
    cdef int i
    star.count = 0
    merge_vertices(m, vertex_at(m, f, 0), vertex_at(m, f, 1))
    if is_unglued(m, f, 3):
        m.boundary_faces -= 2
        settle(m, arrow_at(m, f, 0, 2))
        settle(m, arrow_at(m, f, 1, 2))
    for i in range(edge_at(m, f, 0, 1).degree):
        push(star, f.tet)
        push(star, f.p)
        settle(m, arrow_at(m, f, 0, 3))
        settle(m, arrow_at(m, f, 1, 3))
        f = turned(m, f)
    for i in range(0, star.count, 2):
        f = flag(star.items[i], star.items[i + 1])
        splice(m, f, swapped(f, 0, 1), 0)
        drop_tet(m, f.tet)
    return 0


cdef Reason why_not_pinch(Mesh m, Flag f) noexcept nogil:
    if vertex_at(m, f, 0).marks or vertex_at(m, f, 0) == vertex_at(m, f, 1):
        return "the edge does not join an internal vertex to another vertex"
    return NULL


cdef int pinch(Mesh m, Flag f) except -1 nogil:
    """Insert a pillow at face d, with a tunnel through it from the link of a to that of b."""
    begin(m, PINCH, f)
    cdef Flag below = across(m, f, 3), x = flag(new_tet(m), f.p), y = flag(new_tet(m), f.p)
    merge_vertices(m, vertex_at(m, f, 0), vertex_at(m, f, 1))
    join(m, x, 1, swapped(f, 1, 3))
    join(m, x, 3, below)
    join(m, y, 0, swapped(x, 1, 2))
    join(m, y, 1, flag(x.tet, PERM_PRODUCT[f.p][perm_code(1, 2, 3, 0)]))
    join(m, y, 2, swapped(y, 2, 3))
    inherit(m, x, 1)
    inherit(m, x, 3)
    set_arrow(&m.tets[x.tet], corner(x, 1), corner(x, 3), arrow_at(m, f, 1, 0))
    inherit(m, y, 0)
    inherit(m, y, 1)
    set_arrow(&m.tets[y.tet], corner(y, 0), corner(y, 1), new_arrow(m, 0))
    enlist(m, x.tet)
    enlist(m, y.tet)
    return 0
