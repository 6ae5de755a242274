# Allocation that raises MemoryError. No block is NULL, even an empty one; give each to free().

from libc.stdlib cimport calloc, realloc


cdef inline int out_of_memory() except -1 with gil:
    raise MemoryError


cdef inline void* resized(void* block, size_t count, size_t item) except NULL nogil:
    """realloc, which leaves the block alone if it fails. With NULL, a new block, not cleared."""
    block = realloc(block, count * item + 1)
    if block == NULL:
        out_of_memory()
    return block


cdef inline void* zeroed(size_t count, size_t item) except NULL nogil:
    cdef void* block = calloc(count + 1, item)
    if block == NULL:
        out_of_memory()
    return block
