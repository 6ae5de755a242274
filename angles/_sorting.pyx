"""The loops over the members of a list of angle structures, of which there may be millions."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t


def sort_key(int digits, tuple vector):
    """The angles of a point of the angle cone, each cut off after twice ``digits`` binary places.

    Two different fractions whose denominators have at most that many digits get different keys.
    """
    cdef Py_ssize_t j, k, count = len(vector) - 1
    if digits > 21:
        return [(entry << 2 * digits) // vector[count] for entry in vector[:count]]
    cdef int width = digits // 4 + 1
    cdef uint64_t angle, pi = vector[count]
    cdef bytes key = PyBytes_FromStringAndSize(NULL, count * width)
    cdef char *text = PyBytes_AS_STRING(key)
    for j in range(count):
        angle = vector[j]
        if angle:
            angle = (angle << 2 * digits) // pi
        for k in range(width):
            text[j * width + k] = <char>(angle >> 8 * (width - 1 - k))
    return key


def wrap(cls, t, list vectors):
    """What ``cls._trusted(t, vector)`` gives for each vector."""
    cdef list found = []
    new = object.__new__
    for vector in vectors:
        structure = new(cls)
        structure._triangulation, structure._vector = t, vector
        found.append(structure)
    return found
