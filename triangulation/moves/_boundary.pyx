"""The moves on the real boundary of a mesh, with the conditions under which they are safe."""

from kneser.triangulation.core._gluings cimport PERM_IMAGE
from kneser.triangulation.moves._mesh cimport *
from kneser.triangulation.moves._surgery cimport *

cdef Reason IS_KEPT = "it would change an edge that is kept"
cdef Reason NOT_BOUNDARY = "the edge is not in the boundary"


cdef Flag flag_to_shell(Mesh m, int t, int* unglued) noexcept nogil:
    """The flag whose first corners are opposite the unglued faces, which it counts."""
    cdef Flag f = flag(t, 0)
    cdef int i
    unglued[0] = 0
    for i in range(4):
        if is_unglued(m, f, i):
            f = swapped(f, unglued[0], i)
            unglued[0] += 1
    return f


cdef Reason why_not_shell(Mesh m, int t) noexcept nogil:
    cdef int unglued, i
    cdef Flag f = flag_to_shell(m, t, &unglued)
    if unglued == 0 or unglued == 4:
        return "the tetrahedron does not have one, two or three boundary faces"
    if unglued == 1:
        if vertex_at(m, f, 0).marks:
            return "the vertex opposite the boundary face is not internal"
        for i in range(1, 4):
            if edge_at(m, f, 0, i) == edge_at(m, f, 0, i % 3 + 1):
                return "two of the edges that leave the boundary face are identified"
    elif unglued == 2:
        if edge_at(m, f, 0, 1).marks:
            return "the edge that lies on neither boundary face is not internal"
        if across(m, f, 2).tet == t:
            return "the two internal faces are glued to each other"
        if edge_at(m, f, 2, 3).marks & KEPT:
            return IS_KEPT
    elif vertex_at(m, f, 3).marks & KEPT:
        return IS_KEPT
    return NULL


cdef int shell(Mesh m, int t) except -1 nogil:
    begin(m, SHELL, flag(t, 0))
    cdef int unglued, i
    cdef Flag g, f = flag_to_shell(m, t, &unglued)
    vertex_at(m, f, 0).marks |= BOUNDARY
    m.vertex_count -= unglued == 3
    m.boundary_faces += 4 - 2 * unglued
    for i in range(unglued, 4):
        g = across(m, f, i)
        attach(m, g.tet, corner(g, i), -1, 0)
        adopt(m, g, i, BOUNDARY)
    drop_tet(m, t)
    return 0


cdef Flag flag_to_open(Mesh m, Flag f) noexcept nogil:
    """The flag on the same face d whose edge bc is internal, if there is one."""
    if edge_at(m, f, 1, 2).marks & BOUNDARY:
        return swapped(f, 0, 1 if edge_at(m, f, 0, 1).marks & BOUNDARY else 2)
    return f


cdef Reason why_not_open(Mesh m, Flag f) noexcept nogil:
    if edge_at(m, f, 1, 2).marks & BOUNDARY or not (
        edge_at(m, f, 0, 1).marks & edge_at(m, f, 0, 2).marks & BOUNDARY
    ):
        return "the triangle does not have exactly two boundary edges"
    return IS_KEPT if (vertex_at(m, f, 0).marks | edge_at(m, f, 1, 2).marks) & KEPT else NULL


cdef int split_vertex(Mesh m, Flag f, Flag g) except -1 nogil:
    """Tell apart the vertices a of two flags, once one.

    Their links are explored in step, and the larger is left unfinished unless the mesh is tracking.
    """
    cdef Vertex* old = vertex_at(m, f, 0)
    cdef int half[2]
    cdef Py_ssize_t done = 0
    cdef int side, t, u, v, w, face
    for side in range(2):
        half[side] = new_vertex(m, BOUNDARY)
        m.tets[f.tet].vertex[corner(f, 0)] = half[side]
        m.scratch[side].count = 0
        push(&m.scratch[side], 4 * f.tet + corner(f, 0))
        f = g
    while (done < m.scratch[0].count) + (done < m.scratch[1].count) >= 2 - m.tracking:
        for side in range(2):
            if done >= m.scratch[side].count:
                continue
            t, v = m.scratch[side].items[done] >> 2, m.scratch[side].items[done] & 3
            for face in range(4):
                u, w = m.tets[t].adj[face], PERM_IMAGE[m.tets[t].perm[face]][v]
                if face != v and u >= 0 and m.tets[u].vertex[w] != half[side]:
                    m.tets[u].vertex[w] = half[side]
                    push(&m.scratch[side], 4 * u + w)
        done += 1
    for side in range(2):
        if done < m.scratch[side].count:
            m.vertices[half[side]].parent = old - m.vertices
        m.vertices[half[side]].weight = m.scratch[side].count
    m.vertex_count += 1
    return 0


cdef int open_book(Mesh m, Flag f) except -1 nogil:
    begin(m, OPEN, f)
    cdef Flag page, g = across(m, f, 3)
    cdef int i, index, arrow
    cdef int first = arrow_at(m, f, 0, 1) >> 1, second = arrow_at(m, f, 0, 2) >> 1
    attach(m, f.tet, corner(f, 3), -1, 0)
    attach(m, g.tet, corner(g, 3), -1, 0)
    m.boundary_faces += 2
    edge_at(m, f, 1, 2).marks |= BOUNDARY
    for i in range(4):
        page = swapped(g if i & 1 else f, 1, 1 + i // 2)
        index = arrow_at(m, page, 0, 1) >> 1
        if index == first or index == second:
            arrow = new_arrow(m, BOUNDARY)
            m.edges[arrow >> 1].degree, m.edges[arrow >> 1].flag = relabel(m, page, arrow), page
            notice(m, arrow >> 1)
    drop_edge(m, first)
    if second != first:
        drop_edge(m, second)
    return split_vertex(m, f, g)


cdef Reason why_not_close(Mesh m, Flag f) noexcept nogil:
    if not is_unglued(m, f, 3):
        return NOT_BOUNDARY
    cdef Flag g = far_end(m, f)
    if vertex_at(m, f, 2) == vertex_at(m, g, 2):
        return "the two vertices opposite the edge are the same"
    if is_whole_boundary(m, f, g):
        return "the boundary component has only two triangles"
    if (vertex_at(m, f, 2).marks & vertex_at(m, g, 2).marks | edge_at(m, f, 0, 1).marks) & KEPT:
        return IS_KEPT
    cdef int i
    for i in range(2):
        single(m, arrow_at(m, f, i, 2))
        single(m, arrow_at(m, g, i, 2))
    for i in range(2):
        if not unite(m, arrow_at(m, f, i, 2), arrow_at(m, g, i, 2), KEPT):
            return IS_KEPT
    return NULL


cdef int close_book(Mesh m, Flag f) except -1 nogil:
    begin(m, CLOSE, f)
    cdef Flag g = far_end(m, f)
    cdef int i
    merge_vertices(m, vertex_at(m, f, 2), vertex_at(m, g, 2))
    for i in range(2):
        settle(m, arrow_at(m, f, i, 2))
        settle(m, arrow_at(m, g, i, 2))
    join(m, f, 3, g)
    m.boundary_faces -= 2
    edge_at(m, f, 0, 1).marks = 0
    for i in range(3):
        notice(m, arrow_at(m, f, i, (i + 1) % 3) >> 1)
    return 0


cdef Reason why_not_layer(Mesh m, Flag f) noexcept nogil:
    if not is_unglued(m, f, 3):
        return NOT_BOUNDARY
    if same_face(f, far_end(m, f)):
        return "the same triangle lies on both sides of the edge"
    return IS_KEPT if edge_at(m, f, 0, 1).marks & KEPT else NULL


cdef int layer(Mesh m, Flag f) except -1 nogil:
    """Cover the edge with a tetrahedron, whose edge cd is the new boundary edge. Returns it."""
    begin(m, LAYER, f)
    cdef Flag g = far_end(m, f), x = flag(new_tet(m), f.p)
    join(m, x, 2, swapped(f, 2, 3))
    join(m, x, 3, g)
    inherit(m, x, 2)
    inherit(m, x, 3)
    set_arrow(&m.tets[x.tet], corner(x, 2), corner(x, 3), new_arrow(m, BOUNDARY))
    enlist(m, x.tet)
    edge_at(m, f, 0, 1).marks = 0
    notice(m, arrow_at(m, x, 0, 1) >> 1)
    notice(m, arrow_at(m, x, 2, 3) >> 1)
    return x.tet
