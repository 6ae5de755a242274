cimport cython

from kneser.lpcore.model._bits cimport word
from kneser.lpcore.model._buffer cimport Buffer


cdef struct Trie:
    int words
    Py_ssize_t size, node_count
    Buffer rays      # the ray at each position
    Buffer supports  # and its support
    Buffer nodes
    Buffer shared    # for each node, the coordinates that are non-zero in all of its rays


@cython.no_gc
cdef class Adjacency:
    cdef object run
    cdef int columns, words
    cdef Py_ssize_t work, pair_count
    cdef Buffer conflicts, scratch, tally, positions, pairs
    cdef Trie everything, negatives

    cdef int prepare(self, int columns, int words, exclusive, run) except -1
    cdef int spend(self, Py_ssize_t work) except -1 nogil
    cdef int find_pairs(
        self, const word* supports, const signed char* signs, Py_ssize_t count, int limit
    ) except -1 nogil
    cdef int _fill(
        self, Trie* trie, const word* supports, const signed char* signs, Py_ssize_t count
    ) except -1 nogil
    cdef int _grow(self, Trie* trie, int low, int high) except -1 nogil
    cdef int _neighbours(self, int ray, const word* support, int limit) except -1 nogil
