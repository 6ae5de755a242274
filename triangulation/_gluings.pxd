# Gluings and skeleton as flat arrays, for compiled code.
#
# Face f of tetrahedron t is the slot 4t + f. adj[slot] is the tetrahedron across it, or -1 on the
# boundary; perm[slot] is the code of the gluing, and 0 on the boundary.

cdef extern from "triangulation/perm_tables.h" nogil:
    ctypedef unsigned char perm_t                # lexicographic index; 0 is the identity
    const unsigned char PERM_IMAGE[24][4]        # [p][v] is p(v)
    const perm_t PERM_INVERSE[24]
    const signed char PERM_SIGN[24]
    const perm_t PERM_PRODUCT[24][24]            # [p][q] is p after q
    const perm_t PERM_SWAP[4][4]                 # [a][b] exchanges a and b
    const signed char EDGE_NUMBER[4][4]          # [a][b] is the edge with ends a and b
    const unsigned char EDGE_ENDS[6][2]          # lower end first
    const perm_t EDGE_ORDERING[6]                # even; takes 0, 1 to the ends, lower first
    const perm_t FACE_ORDERING[4]                # takes 0, 1, 2 to the face's vertices, ascending
    perm_t perm_code(int a, int b, int c, int d)  # of the permutation with these images


cdef struct Skeleton:
    int vertices, edges, triangles, components
    int boundary_faces            # unglued faces
    int real_boundaries           # boundary components made of unglued faces
    int ideal_vertices            # vertices whose link is closed and no sphere
    bint valid, orientable

    int* component_of             # [t]
    signed char* orientation      # [t]: 1 or -1
    unsigned char* dual_tree      # [t]: bit f is set if face f is in a spanning dual forest

    # The class of each part of a tetrahedron, and the permutation that takes the class's own
    # vertices (0, or 0 and 1, or 0, 1 and 2) to those of the tetrahedron.
    int* vertex_of                # [4t + v]
    int* edge_of                  # [6t + e]
    int* triangle_of              # [4t + f]
    perm_t* vertex_perm
    perm_t* edge_perm
    perm_t* triangle_perm

    # Vertex i appears at the slots vertex_slots[vertex_start[i]:vertex_start[i + 1]]; edges alike.
    # Those of an edge are in order round it: with p its edge_perm, the next lies across face p(2).
    int* vertex_start
    int* vertex_slots             # 4t + v
    int* edge_start
    int* edge_slots               # 6t + e
    int* triangle_slots           # [2i], [2i + 1]: the slots 4t + f; the second -1 on the boundary

    int* link_euler               # [vertex]
    unsigned char* link_orientable
    unsigned char* link_bounded   # [vertex]: lies on an unglued face
    unsigned char* edge_bounded   # [edge]: lies on an unglued face
    unsigned char* edge_reversed  # [edge]: is identified with itself in reverse

    int* boundary_of              # [triangle]: its real boundary component, or -1
    int* boundary_euler           # [real boundary component], with pinched vertices pulled apart
    unsigned char* boundary_orientable


cdef class Gluings:
    cdef readonly int size
    cdef int* adj
    cdef perm_t* perm
    cdef Skeleton* _skeleton
    cdef public object _curves
    cdef dict _memo

    # Computed on first use, under the GIL; then it never changes, and lives as long as self.
    cdef const Skeleton* skeleton(self) except NULL


# A new Triangulation with every face unglued. Fill in adj and perm before anyone else sees it.
cdef Gluings allocate(object size)

# A new Triangulation with a copy of these arrays, which are trusted.
cdef Gluings from_arrays(int size, const int* adj, const perm_t* perm)

# The skeleton of any arrays, in one block to be given to free(); NULL if memory runs out.
cdef Skeleton* new_skeleton(int size, const int* adj, const perm_t* perm) noexcept nogil


cdef inline void glue(int* adj, perm_t* perm, int t, int f, int u, perm_t p) noexcept nogil:
    """Glue face f of t to u by p, on both sides."""
    cdef int back = 4 * u + PERM_IMAGE[p][f]
    adj[4 * t + f] = u
    perm[4 * t + f] = p
    adj[back] = t
    perm[back] = PERM_INVERSE[p]


cdef inline bint is_ideal_vertex(const Skeleton* s, int vertex) noexcept nogil:
    return not s.link_bounded[vertex] and s.link_euler[vertex] != 2
