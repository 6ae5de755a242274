# Isomorphism signatures of connected triangulations, on raw arrays and without the GIL.

from kneser.triangulation._gluings cimport perm_t

# Bytes that suffice for the signature of `size` tetrahedra, and for the scratch space.
cdef size_t isosig_capacity(int size) noexcept nogil
cdef size_t isosig_scratch(int size) noexcept nogil

# Write the signature (no final NUL) of the component of `size` >= 1 tetrahedra that the arrays
# hold, and return its length. `scratch` comes from malloc and need not be cleared. Unless NULL,
# image[t] and relabel[t] receive the number and vertex names of tetrahedron t in the signature.
# Fails only on Ctrl-C, which is polled in large triangulations.
cdef Py_ssize_t write_isosig(
    int size, const int* adj, const perm_t* perm, char* out, void* scratch,
    int* image, perm_t* relabel,
) except -1 nogil

# Decode what write_isosig wrote into arrays that are large enough, and return the size.
cdef int read_isosig(const char* text, Py_ssize_t length, int* adj, perm_t* perm) except -1 nogil
