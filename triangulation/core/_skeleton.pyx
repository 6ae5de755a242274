"""Finding the components, vertices, edges, triangles and boundary of some gluings.

Faces of every dimension are numbered, oriented and listed as Regina does it.
"""

from libc.stdlib cimport free, malloc
from libc.string cimport memset

from kneser.triangulation.core._perm cimport *

cdef enum:
    SWAP_23 = 1  # the code of the permutation 0132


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
