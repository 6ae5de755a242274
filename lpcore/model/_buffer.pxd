"""A growing block of memory that raises, with or without the GIL, when it cannot grow."""

from libc.stdlib cimport realloc
from posix.unistd cimport _SC_PAGESIZE, sysconf

cdef extern from "<unistd.h>":
    int _SC_PHYS_PAGES


cdef struct Buffer:
    void* data
    size_t capacity


cdef inline int refuse(size_t size) except -1 with gil:
    from kneser.common.errors import LimitExceeded

    raise LimitExceeded(
        f"this needs a table of {size >> 20:,} MB, too much for this machine's memory; "
        'restrict the cone, or stream its rays with method="tree"'
    )


cdef inline int reserve(Buffer* buffer, size_t size) except -1 nogil:
    """Make room for ``size`` bytes, keeping the content.

    A system that overcommits would grant any request and kill the process later, so one table may
    take at most half of the physical memory.
    """
    cdef void* moved
    if size < buffer.capacity:
        return 0
    if size >> 26 and size // sysconf(_SC_PAGESIZE) > <size_t>sysconf(_SC_PHYS_PAGES) // 2:
        refuse(size)
    size += size // 2 + 256
    moved = realloc(buffer.data, size)
    if moved == NULL:
        refuse(size)
    buffer.data, buffer.capacity = moved, size
    return 0
