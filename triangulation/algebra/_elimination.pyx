"""The sparse part of the Smith normal form, in machine words.

A relation is a list of letters: g + 1 adds generator g, and -(g + 1) subtracts it. If just one
letter of a relation is still unknown, the relation defines that generator in terms of a few *core*
generators, and both leave the presentation. When no relation does, a generator joins the core.
This is a discrete Morse collapse, so the core's size follows the topology, not the triangulation.

A definition that is too long or too large is refused: its generator joins the core, and its
relation stays. So no sum here can overflow, and memory is linear in the input.
"""

from libc.stdlib cimport free, llabs

from kneser.triangulation.core._gluings cimport PERM_IMAGE, Gluings, Skeleton
from kneser.triangulation.core._memory cimport resized, zeroed

cdef enum:
    MAX_TERMS = 48           # in a definition
    MAX_ENTRY = 1 << 30      # in a definition or a dense matrix: 2^31 of them fit in 62 bits
    DENSE_COLUMNS = 32       # wider cores go to exact arithmetic
    DENSE_ROWS = 4096

cdef struct Term:
    int column
    long long value

cdef struct Span:            # of the terms
    Py_ssize_t start
    int length               # -1 for a generator that is still unknown

cdef struct Work:
    int generators, relations
    const int* start         # relation r is letters[start[r]:start[r + 1]]
    const int* letters
    int* use_start           # generator g occurs in uses[use_start[g]:use_start[g + 1]]
    int* uses
    int* unknown             # [relation]: its letters of unknown generators; -1 once it is spent
    int* ready               # a queue of relations that came down to one unknown letter
    int* nearly              # a stack of those that came down to two
    int ready_count, nearly_count
    Span* value              # [generator]: in terms of the core
    Span* rows               # the relations of the core
    int columns, row_count
    long long* total         # [column]: a sum being formed, 0 between sums
    Term* terms
    Py_ssize_t used, capacity


cdef int reserve(Work* w, Py_ssize_t more) except -1:
    if w.used + more > w.capacity:
        w.capacity = 2 * (w.used + more) + 32
        w.terms = <Term*>resized(w.terms, w.capacity, sizeof(Term))
    return 0


cdef int add_up(Work* w, int relation, int sign, Span* result) except -1:
    """Append to the terms `sign` times the sum of the relation's known letters."""
    cdef int i, letter, column
    cdef Py_ssize_t j, end, first = w.used
    cdef Span span
    for i in range(w.start[relation], w.start[relation + 1]):
        letter = w.letters[i]
        span = w.value[abs(letter) - 1]
        if span.length > 0:
            reserve(w, span.length)
            for j in range(span.start, span.start + span.length):
                column = w.terms[j].column
                if w.total[column] == 0:
                    w.terms[w.used].column = column
                    w.used += 1
                w.total[column] += w.terms[j].value if letter > 0 else -w.terms[j].value
    end, w.used = w.used, first
    for j in range(first, end):
        column = w.terms[j].column
        if w.total[column]:
            w.terms[w.used] = Term(column, sign * w.total[column])
            w.total[column] = 0
            w.used += 1
    result[0] = Span(first, w.used - first)
    return 0


cdef inline void enlist(Work* w, int relation) noexcept:
    if w.unknown[relation] == 1:
        w.ready[w.ready_count] = relation
        w.ready_count += 1
    elif w.unknown[relation] == 2:
        w.nearly[w.nearly_count] = relation
        w.nearly_count += 1


cdef void define(Work* w, int generator, Span value) noexcept:
    cdef int i
    w.value[generator] = value
    for i in range(w.use_start[generator], w.use_start[generator + 1]):
        w.unknown[w.uses[i]] -= 1
        enlist(w, w.uses[i])


cdef int add_to_core(Work* w, int generator) except -1:
    reserve(w, 1)
    w.terms[w.used] = Term(w.columns, 1)
    w.used += 1
    w.columns += 1
    define(w, generator, Span(w.used - 1, 1))
    return 0


cdef inline int unknown_letter(const Work* w, int relation) noexcept:
    cdef int i = w.start[relation]
    while w.value[abs(w.letters[i]) - 1].length >= 0:
        i += 1
    return w.letters[i]


cdef int solve(Work* w, int relation) except -1:
    """Settle the generator of a relation's one unknown letter."""
    cdef int letter = unknown_letter(w, relation)
    cdef Span value
    cdef Py_ssize_t j
    add_up(w, relation, -1 if letter > 0 else 1, &value)
    cdef bint modest = value.length <= MAX_TERMS
    for j in range(value.start, w.used):
        modest = modest and llabs(w.terms[j].value) <= MAX_ENTRY
    if not modest:
        w.used = value.start
        return add_to_core(w, abs(letter) - 1)
    define(w, abs(letter) - 1, value)
    w.unknown[relation] = -1
    return 0


cdef int collapse(Work* w) except -1:
    cdef int i, g, r, head = 0, lowest = 0
    for i in range(w.start[w.relations]):
        w.use_start[abs(w.letters[i]) - 1] += 1
    for g in range(w.generators):
        w.use_start[g + 1] += w.use_start[g]
        w.value[g].length = -1
    for r in range(w.relations):
        for i in range(w.start[r], w.start[r + 1]):
            g = abs(w.letters[i]) - 1
            w.use_start[g] -= 1
            w.uses[w.use_start[g]] = r
        w.unknown[r] = w.start[r + 1] - w.start[r]
        enlist(w, r)
    while lowest < w.generators:
        if head < w.ready_count:
            head += 1
            if w.unknown[w.ready[head - 1]] == 1:
                solve(w, w.ready[head - 1])
        elif w.nearly_count:
            w.nearly_count -= 1
            if w.unknown[w.nearly[w.nearly_count]] == 2:
                add_to_core(w, abs(unknown_letter(w, w.nearly[w.nearly_count])) - 1)
        elif w.value[lowest].length < 0:
            add_to_core(w, lowest)
        else:
            lowest += 1
    for r in range(w.relations):
        if w.unknown[r] == 0:
            add_up(w, r, 1, w.rows + w.row_count)
            w.row_count += w.rows[w.row_count].length > 0
    return 0


cdef list diagonalise(long long* a, int height, int width):
    """The orders on a diagonal form of the matrix, by Euclid's algorithm; None if entries grow."""
    cdef list orders = []
    cdef int i, j, row, column
    cdef long long pivot, q
    cdef bint alone
    while True:
        pivot = 0
        for i in range(height * width):
            if a[i]:
                if llabs(a[i]) > MAX_ENTRY:
                    return None
                if pivot == 0 or llabs(a[i]) < llabs(pivot):
                    pivot, row, column = a[i], i // width, i % width
        if pivot == 0:
            return orders
        alone = True
        for i in range(height):
            if i != row and a[i * width + column]:
                q = a[i * width + column] // pivot
                for j in range(width):
                    a[i * width + j] -= q * a[row * width + j]
                alone = alone and a[i * width + column] == 0
        if alone:  # column operations now change only the pivot's row
            for j in range(width):
                a[row * width + j] %= pivot
                alone = alone and a[row * width + j] == 0
            if alone:
                orders.append(llabs(pivot))
            else:
                a[row * width + column] = pivot


cdef tuple read_core(const Work* w):
    cdef long long* dense
    cdef Py_ssize_t i, j
    if w.columns <= DENSE_COLUMNS and w.row_count <= DENSE_ROWS:
        dense = <long long*>zeroed(w.columns * w.row_count, sizeof(long long))
        try:
            for i in range(w.row_count):
                for j in range(w.rows[i].start, w.rows[i].start + w.rows[i].length):
                    dense[i * w.columns + w.terms[j].column] = w.terms[j].value
            orders = diagonalise(dense, w.row_count, w.columns)
        finally:
            free(dense)
        if orders is not None:
            return w.columns, tuple(orders), None
    return w.columns, (), read_spans(w, w.rows, w.row_count)


cdef list read_spans(const Work* w, const Span* spans, int count):
    cdef Py_ssize_t i, j
    return [
        {
            w.terms[j].column: w.terms[j].value
            for j in range(spans[i].start, spans[i].start + spans[i].length)
        }
        for i in range(count)
    ]


cdef tuple read_definitions(const Work* w):
    return w.columns, read_spans(w, w.rows, w.row_count), read_spans(w, w.value, w.generators)


cdef tuple reduce_arrays(
    int generators, int relations, const int* start, const int* letters, bint defining=False
):
    cdef size_t g = generators, r = relations
    cdef void* block = zeroed(
        (g + r) * sizeof(Span) + g * sizeof(long long)
        + (g + 1 + 3 * r + start[relations]) * sizeof(int),
        1,
    )
    cdef Work w
    w.generators, w.relations, w.start, w.letters = generators, relations, start, letters
    w.ready_count = w.nearly_count = w.columns = w.row_count = w.used = w.capacity = 0
    w.terms = NULL
    w.value = <Span*>block
    w.rows = w.value + g
    w.total = <long long*>(w.rows + r)
    w.use_start = <int*>(w.total + g)
    w.unknown = w.use_start + g + 1
    w.ready = w.unknown + r
    w.nearly = w.ready + r
    w.uses = w.nearly + r
    try:
        collapse(&w)
        return read_definitions(&w) if defining else read_core(&w)
    finally:
        free(w.terms)
        free(block)


def reduce_words(int generators, list words):
    """Shrink the presentation of an abelian group, to ``(columns, orders, rows)``.

    If ``rows`` is None, the group is Z^columns modulo a diagonal matrix with the non-zero entries
    ``orders``. Otherwise it is Z^columns modulo these sparse rows.
    """
    cdef int r, letter, length = sum(map(len, words))
    cdef int* start = <int*>resized(NULL, len(words) + 1 + <size_t>length, sizeof(int))
    cdef int* letters = start + len(words) + 1
    try:
        start[0] = length = 0
        for r, word in enumerate(words):
            for letter in word:
                if letter == 0 or not -generators <= letter <= generators:
                    raise ValueError(f"{letter} is no letter in {generators} generators")
                letters[length] = letter
                length += 1
            start[r + 1] = length
        return reduce_arrays(generators, len(words), start, letters)
    finally:
        free(start)


cdef Spine dual_spine(Gluings t) except *:
    """π₁ of the dual 2-complex, onto which the manifold less its vertices retracts.

    There is a generator for each internal triangle off a spanning tree of the dual graph, and a
    relation for each internal edge, which lists the triangles round it.
    """
    cdef const Skeleton* s = t.skeleton()
    cdef Spine spine = Spine(0, 0, NULL, NULL)
    cdef int i, edge, slot, face, length = 0
    spine.start = <int*>zeroed(s.edges + 1 + 10 * <size_t>t.size, sizeof(int))
    spine.letters = spine.start + s.edges + 1
    cdef int* letter_at = spine.letters + 6 * t.size
    for i in range(s.triangles):
        face = s.triangle_slots[2 * i]
        if t.adj[face] >= 0 and not s.dual_tree[face >> 2] >> (face & 3) & 1:
            spine.generators += 1
            letter_at[face] = spine.generators
            letter_at[s.triangle_slots[2 * i + 1]] = -spine.generators
    for edge in range(s.edges):
        if not s.edge_bounded[edge]:
            for i in range(s.edge_start[edge], s.edge_start[edge + 1]):
                slot = s.edge_slots[i]
                face = 4 * (slot // 6) + PERM_IMAGE[s.edge_perm[slot]][2]
                if letter_at[face]:
                    spine.letters[length] = letter_at[face]
                    length += 1
            spine.relations += 1
            spine.start[spine.relations] = length
    return spine


def reduce_spine(Gluings t not None):
    """`reduce_words` for the first homology of a valid triangulation."""
    cdef Spine spine = dual_spine(t)
    try:
        return reduce_arrays(spine.generators, spine.relations, spine.start, spine.letters)
    finally:
        free(spine.start)


def express_faces(Gluings t not None):
    """H₁ of a valid triangulation, as (core generators, their relations, the faces).

    The last maps a side 4t + f of each face off the dual forest to its loop, in the core's terms.
    """
    cdef Spine spine = dual_spine(t)
    cdef const int* letter_at = spine.letters + 6 * t.size
    cdef int face
    try:
        columns, rows, loops = reduce_arrays(
            spine.generators, spine.relations, spine.start, spine.letters, True
        )
        faces = {
            face: loops[letter_at[face] - 1] for face in range(4 * t.size) if letter_at[face] > 0
        }
        return columns, rows, faces
    finally:
        free(spine.start)
