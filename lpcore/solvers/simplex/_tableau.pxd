"""A tableau in either of its forms: memory, entries, and the steps that widen it as needed."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport free, llabs
from libc.string cimport memcpy
from posix.stdlib cimport posix_memalign

cdef extern from "lpcore/solvers/simplex/packed.h" nogil:
    enum:
        KN_DENOMINATOR
        KN_VALUE
        KN_SPARE_ENTRIES
        KN_SUMMARIES
        KN_PACKED_ROWS
        KN_FORCED

    ctypedef struct Tableau "kn_tableau":
        char *entries
        size_t capacity
        bint packed
        int bytes, bits, rows, first, columns, stride, latest
        uint64_t *inverse
        int *basic
        int *nonbasic
        int *place
        int *picked

    int64_t kn_word(const char *a, int bytes)
    int kn_sign(const char *a, int bytes)
    int kn_bits(const char *a, int bytes)
    void kn_convert(char *to, int to_bytes, const char *a, int bytes)
    int kn_padded(int columns)
    char *kn_at(const Tableau *t, int row, int column, int bytes)
    int kn_pivot(Tableau *t, int row, int column)
    void kn_drop_column(Tableau *t, int column)
    int kn_raise(Tableau *t, int variable)
    void kn_measure(Tableau *t)
    void kn_copy_rows(Tableau *to, int to_row, const Tableau *t, int row, int count)
    int kn_choose(const Tableau *t, const uint8_t *state, int *column)
    int kn_choose_least(const Tableau *t, const uint8_t *state, int *column)
    int kn_support(const Tableau *t, const uint8_t *state, int *support, float *weights,
                   bint by_rate, int *forced, int *forced_count)

    int32_t *kn_packed_at(const Tableau *t, int row, int column)
    int kn_packed_pivot(Tableau *t, int row, int column)
    int kn_packed_hold(Tableau *t, int place)
    int kn_packed_fix(Tableau *t, const uint8_t *state, const int *variables, int count)
    int kn_packed_solve(Tableau *t, const uint8_t *state, int most, int *row, int *column,
                        int *forced, int *forced_count)
    int kn_packed_support(const Tableau *t, int *support, float *weights, bint by_rate)
    bint kn_pack(Tableau *to, const Tableau *t, const uint8_t *state)
    void kn_unpack(Tableau *to, const Tableau *t)

cdef enum:
    SPARE_BITS = 12


cdef inline char *at(const Tableau *t, int row, int column) noexcept nogil:
    return <char *>kn_packed_at(t, row, column) if t.packed else kn_at(t, row, column, t.bytes)


cdef inline int sign_at(const Tableau *t, int row, int column) noexcept nogil:
    return kn_sign(at(t, row, column), t.bytes)


cdef inline object entry(const Tableau *t, int row, int column):
    if t.bytes <= 8:
        return kn_word(at(t, row, column), t.bytes)
    return int.from_bytes(at(t, row, column)[: t.bytes], "little", signed=True)


cdef inline int64_t row_work(const Tableau *t) noexcept nogil:
    """Estimated nanoseconds to update one row."""
    cdef int64_t limbs = t.bytes // 8
    if t.bytes <= 8:
        return 1 + t.columns * t.bytes * t.bytes // 160
    return t.columns * limbs * limbs // (2 if limbs == 2 else 1)


cdef inline size_t packed_size(const Tableau *t) noexcept nogil:
    return (t.columns + KN_SUMMARIES) * <size_t>t.stride * sizeof(int32_t)


cdef inline int make_room(Tableau *t) except -1 nogil:
    """Allocate for the tableau's shape and width. The entries are lost."""
    t.stride = kn_padded(t.rows if t.packed else t.columns)
    cdef size_t size = (
        packed_size(t) if t.packed else ((t.rows + 1) * <size_t>t.stride + KN_SPARE_ENTRIES) * t.bytes
    )
    if size > t.capacity:
        free(t.entries)
        t.entries, t.capacity = NULL, 0
        if posix_memalign(<void **>&t.entries, 64, size):  # no vector straddles a cache line
            with gil:
                raise MemoryError
        t.capacity = size
    return 0


cdef inline int copy_shape(Tableau *to, const Tableau *t, int rows) except -1 nogil:
    to.packed, to.bytes, to.bits, to.latest = t.packed, t.bytes, t.bits, t.latest
    to.rows, to.first, to.columns = rows, t.first, t.columns
    return make_room(to)


cdef inline int copy_entries(Tableau *to, const Tableau *t) except -1 nogil:
    copy_shape(to, t, t.rows)
    if t.packed:
        memcpy(to.entries, t.entries, packed_size(t))
    else:
        kn_copy_rows(to, 0, t, 0, t.rows)
    return 0


cdef inline int pack(Tableau *t, Tableau *spare, const uint8_t *state) except -1 nogil:
    """Pack an unpacked tableau if it is small enough, with another as scratch."""
    if t.bytes > 8 or not 0 < t.rows <= KN_PACKED_ROWS:
        return 0
    spare.packed, spare.bytes, spare.latest = True, 4, 0
    spare.rows, spare.first, spare.columns = t.rows, t.first, t.columns
    make_room(spare)
    cdef uint64_t inverse = t.inverse[t.latest]
    if kn_pack(spare, t, state):
        copy_entries(t, spare)
        t.inverse[0] = inverse
    return 0


cdef inline int set_width(Tableau *t, int bytes) except -1 nogil:
    cdef Tableau other = t[0]
    other.entries, other.capacity, other.packed, other.bytes = NULL, 0, False, bytes
    make_room(&other)
    if t.packed:
        kn_unpack(&other, t)
    else:
        kn_copy_rows(&other, 0, t, 0, t.rows)
    free(t.entries)
    t[0] = other
    return 0


cdef inline int widen(Tableau *t) except -1 nogil:
    return set_width(t, 2 * t.bytes if t.bytes < 16 else t.bytes + 8 * (t.bytes // 16))


cdef inline int narrow(Tableau *t) except -1 nogil:
    """Go back to entries of 8 or 16 bytes, which are far quicker, if they have room to spare."""
    if t.bytes <= 8:
        return 0
    kn_measure(t)
    cdef int bytes = 8 if t.bits <= 64 - SPARE_BITS else 16 if t.bits <= 128 - SPARE_BITS else t.bytes
    return set_width(t, bytes) if bytes < t.bytes else 0


cdef inline int exchange(Tableau *t, int row, int column) except -1 nogil:
    """Pivot, and return the number of rows that changed."""
    cdef int changed
    while True:
        changed = kn_packed_pivot(t, row, column) if t.packed else kn_pivot(t, row, column)
        if changed >= 0:
            return changed
        widen(t)


cdef inline int raise_bound(Tableau *t, int variable) except -1 nogil:
    """Raise a bound by 1, in a tableau that is not packed."""
    while kn_raise(t, variable) < 0:
        widen(t)
    return 0


cdef inline void hold(Tableau *t, int place) noexcept nogil:
    """Hold the variable at this place at 0 for good. If it has a column, that is dropped."""
    if t.packed:
        kn_packed_hold(t, place)
    elif place > 0:
        kn_drop_column(t, place)


cdef inline int smallest_column(const Tableau *t, int row) noexcept nogil:
    """The column of a smallest non-zero coefficient in the row, or 0 if there is none."""
    cdef int j, best = 0
    cdef int64_t size, least = 0
    for j in range(t.first, t.columns):
        if sign_at(t, row, j):
            if t.bytes <= 8:
                size = llabs(kn_word(at(t, row, j), t.bytes))
            else:
                size = kn_bits(at(t, row, j), t.bytes)
            if not best or size <= least:
                best, least = j, size
    return best
