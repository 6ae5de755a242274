"""The tracer, which turns the events of a search into the tokens of ``docs/format/trees.md``.

Nothing else knows how a proof is spelt. The ``cdef`` events take machine words and need no GIL;
the ``def`` events take integers of any size.
"""

import json

from libc.stdint cimport int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, strlen

from kneser.common.errors import LimitExceeded

from kneser.lpcore.model._buffer cimport reserve

cdef enum:
    MOST_DIGITS = 20


cdef inline char *spell(char *end, int64_t value) noexcept nogil:
    """Write the number and a comma, and return the place after them."""
    cdef char digits[MOST_DIGITS]
    cdef int count = 0
    end[0] = b"-"
    end += value < 0
    value = -value if value < 0 else value
    while True:
        digits[count] = 48 + value % 10
        count += 1
        value //= 10
        if not value:
            break
    while count:
        count -= 1
        end[0] = digits[count]
        end += 1
    end[0] = b","
    return end + 1


cdef class Tracer:
    """Collects the JSON text of tokens, each followed by a comma."""

    def __dealloc__(self):
        free(self.text.data)

    cpdef bytes take(self):
        """The text since the last call."""
        cdef bytes text = (<char *>self.text.data)[: self.size] if self.size else b""
        self.size = 0
        return text

    cdef int support_split(self, int variable) except -1 nogil:
        return self.write_integer(variable)

    cdef int bound_split(self, int variable, int64_t bound, bint above) except -1 nogil:
        cdef int64_t[2] pair = [variable, bound]
        return self.write_member(b'{"ge":' if above else b'{"le":', pair, 2)

    cdef int set_split(self, int group, int place) except -1 nogil:
        cdef int64_t[2] pair = [group, place]
        return self.write_member(b'{"set":', pair, 2)

    cdef int farkas_leaf(self, const int64_t *multipliers, int count) except -1 nogil:
        self.write_array(multipliers, count)
        return self.write(b",")

    cdef int null_leaf(self, const int64_t *vector, int count) except -1 nogil:
        return self.write_member(b'{"null":', vector, count)

    cdef int nonzero_leaf(self, int index) except -1 nogil:
        self.write(b'{"nonzero":')
        self.write_integer(index)
        self.size -= 1
        return self.write(b"},")

    cdef int empty_leaf(self) except -1 nogil:
        return self.write(b"null,")

    def split_on_support(self, int variable):
        """The variable is first positive, and then 0."""
        self.support_split(variable)

    def split_at(self, variable, bound, above):
        """The variable is first at least the bound if ``above``, or else first at most the bound."""
        self.write_json({"ge" if above else "le": (variable, bound)})

    def split_on_set(self, int group, int place):
        """First the group's other sets are 0, and then this one is."""
        self.set_split(group, place)

    def define(self, form):
        """The form becomes a new variable, for the one subtree that follows."""
        self.write_json({"define": form})

    def close_by_farkas(self, multipliers):
        self.write_json(multipliers)

    def close_by_null_vector(self, vector):
        self.write_json({"null": vector})

    def close_by_ray(self, ray):
        """Subtracting the ray from any solution in the node leaves a solution."""
        self.write_json({"ray": ray})

    def close_as_nonzero(self, int index):
        """A set of columns that must have a 0 has none."""
        self.nonzero_leaf(index)

    def close_as_empty(self):
        """The node's bounds alone leave nothing."""
        self.empty_leaf()

    cdef int write(self, const char *text) except -1 nogil:
        cdef size_t size = strlen(text)
        reserve(&self.text, self.size + size)
        memcpy(<char *>self.text.data + self.size, text, size)
        self.size += size
        return 0

    cdef int write_integer(self, int64_t value) except -1 nogil:
        reserve(&self.text, self.size + MOST_DIGITS + 2)
        self.size = spell(<char *>self.text.data + self.size, value) - <char *>self.text.data
        return 0

    cdef int write_array(self, const int64_t *values, int count) except -1 nogil:
        reserve(&self.text, self.size + 2 + <size_t>count * (MOST_DIGITS + 2))
        cdef char *end = <char *>self.text.data + self.size
        cdef int k
        end[0] = b"["
        end += 1
        for k in range(count):
            end = spell(end, values[k])
        end -= count > 0
        end[0] = b"]"
        self.size = end + 1 - <char *>self.text.data
        return 0

    cdef int write_member(self, const char *name, const int64_t *values, int count) except -1 nogil:
        self.write(name)
        self.write_array(values, count)
        return self.write(b"},")

    cdef int write_json(self, token) except -1:
        cdef bytes text
        try:
            text = encode(token).encode() + b","
        except ValueError:
            raise LimitExceeded(
                "the proof holds an integer with more digits than a certificate may; "
                "ask without a certificate"
            ) from None
        return self.write(text)


cdef object encode = json.JSONEncoder(separators=(",", ":")).encode
