# Gluings as flat arrays. Compiled code also takes the permutations and the skeleton from here.
#
# Face f of tetrahedron t is the slot 4t + f. adj[slot] is the tetrahedron across it, or -1 on the
# boundary; perm[slot] is the code of the gluing, and 0 on the boundary.

from kneser.triangulation.core._perm cimport *
from kneser.triangulation.core._skeleton cimport Skeleton, is_ideal_vertex, new_skeleton


cdef class Gluings:
    cdef readonly int size
    cdef int* adj
    cdef perm_t* perm
    cdef Skeleton* _skeleton
    cdef public object _curves
    cdef dict _memo

    # Computed on first use, under the GIL; then it never changes, and lives as long as self.
    cdef const Skeleton* skeleton(self) except NULL


# A new value of the class ``cls``, with every face unglued. Fill in adj and perm before it is seen.
cdef Gluings allocate(type cls, object size)

# A new value with a copy of these arrays, which are trusted.
cdef Gluings from_arrays(type cls, int size, const int* adj, const perm_t* perm)


cdef inline void glue(int* adj, perm_t* perm, int t, int f, int u, perm_t p) noexcept nogil:
    """Glue face f of t to u by p, on both sides."""
    cdef int back = 4 * u + PERM_IMAGE[p][f]
    adj[4 * t + f] = u
    perm[4 * t + f] = p
    adj[back] = t
    perm[back] = PERM_INVERSE[p]
