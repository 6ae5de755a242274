# The skeleton of a triangulation, as flat arrays.

from kneser.triangulation.core._perm cimport perm_t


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


# The skeleton of any arrays, in one block to be given to free(); NULL if memory runs out.
cdef Skeleton* new_skeleton(int size, const int* adj, const perm_t* perm) noexcept nogil


cdef inline bint is_ideal_vertex(const Skeleton* s, int vertex) noexcept nogil:
    return not s.link_bounded[vertex] and s.link_euler[vertex] != 2
