# Permutations of a tetrahedron's vertices, and the numbering of its edges, as constant tables.

cdef extern from "triangulation/core/perm_tables.h" nogil:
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
