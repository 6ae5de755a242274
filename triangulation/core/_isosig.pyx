"""Isomorphism signatures, identical to Regina's.

A signature records a scan of the faces from a start: a tetrahedron and names for its vertices. It
holds the size, an action for each face (0: boundary, 1: glued to a new tetrahedron, 2: glued to
an old one), then the targets and permutations of the actions 2. The signature of a connected
triangulation is the least text in ASCII order over all 24n starts. All those texts have the same
length, so a scan is abandoned at the first character of its actions that loses.

That is the first generation. The second shares its digits and sizes; `_bit_signature` does the rest.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeASCII
from libc.stdlib cimport free
from libc.string cimport memcmp, memcpy, memset

from kneser.triangulation.core._gluings cimport (
    PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, Gluings, allocate, glue, perm_t,
)
from kneser.triangulation.core._memory cimport resized

from kneser.common.errors import InvalidInput
from kneser.triangulation.core import _bit_signature

cdef const char* DIGITS = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-"
cdef signed char[256] VALUE
memset(VALUE, 0xFF, 256)
for _digit in range(64):
    VALUE[<int>DIGITS[<int>_digit]] = _digit

# Tables for bytes.translate, between characters and digits. The full stop is the digit 64.
cdef bytes CHARACTERS = DIGITS + b"."
cdef bytes SPELLING = bytes.maketrans(bytes(range(65)), CHARACTERS)
cdef bytes READING = bytes.maketrans(CHARACTERS, bytes(range(65)))

cdef enum:
    LONG_SIZE = 63         # the digit that announces a size of several digits
    SYMMETRY_SIZE = 24     # from this size on, starts that a symmetry repeats are skipped
    POLL_STEPS = 1 << 21   # tetrahedra scanned between two looks for Ctrl-C
    STACK_WORDS = 512
    LOSES = 1
    TIES = 0
    WINS = -1


# Writing

cdef struct Scan:
    int size, width
    const int* adj
    const perm_t* perm
    int* image           # old number -> new number, or -1
    int* order           # new number -> old number
    perm_t* relabel      # old vertex names -> new ones, for each old number
    int reached          # tetrahedra that have a new number
    char* text           # the actions, and finally all that follows the size
    Py_ssize_t length
    int* targets
    perm_t* gluings


cdef inline int width_of(int size) noexcept nogil:
    cdef int width = 1
    while size >> 6 * width:
        width += 1
    return width


cdef inline char* put_number(char* out, int value, int width) noexcept nogil:
    cdef int i
    for i in range(width):
        out[i] = DIGITS[value >> 6 * i & 63]
    return out + width


cdef size_t isosig_capacity(int size) noexcept nogil:
    """Bytes that suffice for the signature of `size` tetrahedra."""
    return 10 + 2 * <size_t>size + (<size_t>size + 1) * (width_of(size) + 1)


cdef size_t isosig_scratch(int size) noexcept nogil:
    """Bytes that suffice for the scratch space of `write_isosig`."""
    return (28 * sizeof(int) + 3) * (<size_t>size + 1) + isosig_capacity(size)


cdef inline int scan_from(Scan* s, int start, const char* best, bint first) noexcept nogil:
    """Scan from tetrahedron start // 24 with names start % 24, and compare the text with best."""
    cdef const int* adj = s.adj
    cdef const perm_t* perm = s.perm
    cdef int* image = s.image
    cdef int* order = s.order
    cdef perm_t* relabel = s.relabel
    cdef char* text = s.text
    cdef int i, t, u, f, slot, action, reached = 1, joins = 0, digit = 0, shift = 0
    cdef int verdict = WINS if first else TIES
    cdef Py_ssize_t length = 0
    cdef perm_t back, p
    for i in range(s.reached):
        image[order[i]] = -1
    t = start // 24
    order[0], image[t], relabel[t] = t, 0, start % 24
    for i in range(s.size):
        t = order[i]
        back = PERM_INVERSE[relabel[t]]
        for f in range(4):
            slot = 4 * t + PERM_IMAGE[back][f]
            u = adj[slot]
            if u < 0:
                action = 0
            elif image[u] < 0:
                action, image[u], order[reached] = 1, reached, u
                relabel[u] = PERM_INVERSE[PERM_PRODUCT[perm[slot]][back]]
                reached += 1
            elif image[u] < i:
                continue
            else:
                p = PERM_PRODUCT[relabel[u]][PERM_PRODUCT[perm[slot]][back]]
                if u == t and PERM_IMAGE[p][f] < f:
                    continue
                action, s.targets[joins], s.gluings[joins] = 2, image[u], p
                joins += 1
            digit |= action << shift
            shift += 2
            if shift == 6:
                text[length] = DIGITS[digit]
                if verdict == TIES and text[length] != best[length]:
                    if text[length] > best[length]:
                        s.reached = reached
                        return LOSES
                    verdict = WINS
                length += 1
                digit = shift = 0
    s.reached = reached
    cdef char* end = text + length
    if shift:
        end = put_number(end, digit, 1)
    for i in range(joins):
        end = put_number(end, s.targets[i], s.width)
    for i in range(joins):
        end[i] = DIGITS[s.gluings[i]]
    s.length = end + joins - text
    if verdict == TIES:
        i = memcmp(text + length, best + length, s.length - length)
        verdict = (i > 0) - (i < 0)
    return verdict


cdef inline int least_in_orbit(int* orbit, int start) noexcept nogil:
    while orbit[start] != start:
        orbit[start] = orbit[orbit[start]]
        start = orbit[start]
    return start


cdef void merge_orbits(
    const Scan* s, const int* best_order, const perm_t* best_relabel, int* orbit
) noexcept nogil:
    """Two scans with one text differ by an automorphism: join the starts that it identifies."""
    cdef int i, t, u, p, a, b
    cdef perm_t back
    for i in range(s.size):
        t, u = s.order[i], best_order[i]
        back = PERM_PRODUCT[PERM_INVERSE[s.relabel[t]]][best_relabel[u]]
        for p in range(24):
            a = least_in_orbit(orbit, 24 * t + p)
            b = least_in_orbit(orbit, 24 * u + PERM_PRODUCT[p][back])
            orbit[max(a, b)] = min(a, b)


cdef Py_ssize_t write_isosig(
    int size, const int* adj, const perm_t* perm, char* out, void* scratch,
    int* image, perm_t* relabel,
) except -1 nogil:
    """Write the signature (no final NUL) of `size` >= 1 connected tetrahedra; return its length.

    `scratch` comes from malloc and need not be cleared. Unless NULL, image[t] and relabel[t]
    receive the number and vertex names of tetrahedron t in the signature. Fails only on Ctrl-C,
    which is polled in large triangulations.
    """
    cdef Scan s
    s.size, s.width, s.adj, s.perm, s.reached, s.length = size, width_of(size), adj, perm, 0, 0
    s.image = <int*>scratch
    s.order = s.image + size
    s.targets = s.order + size
    cdef int* best_order = s.targets + size + 1
    cdef int* orbit = best_order + size
    s.relabel = <perm_t*>(orbit + 24 * size)
    s.gluings = s.relabel + size
    cdef perm_t* best_relabel = s.gluings + size + 1
    s.text = <char*>(best_relabel + size)
    memset(s.image, 0xFF, sizeof(int) * size)

    cdef char* best = out
    if size >= LONG_SIZE:
        best = put_number(put_number(best, LONG_SIZE, 1), s.width, 1)
    best = put_number(best, size, s.width)

    cdef bint symmetric = False
    cdef int i, start, verdict, steps = 0
    for start in range(24 * size):
        if symmetric and orbit[start] != start:
            continue
        verdict = scan_from(&s, start, best, start == 0)
        if verdict == WINS:
            memcpy(best, s.text, s.length)
            memcpy(best_order, s.order, sizeof(int) * size)
            memcpy(best_relabel, s.relabel, size)
        elif verdict == TIES and size >= SYMMETRY_SIZE:
            if not symmetric:
                symmetric = True
                for i in range(24 * size):
                    orbit[i] = i
            merge_orbits(&s, best_order, best_relabel, orbit)
        steps += s.reached
        if steps > POLL_STEPS:
            steps = 0
            with gil:
                PyErr_CheckSignals()
    if image != NULL:
        for i in range(size):
            image[best_order[i]] = i
    if relabel != NULL:
        memcpy(relabel, best_relabel, size)
    return best + s.length - out


cdef str connected_signature(Gluings g, int* image, perm_t* relabel):
    cdef long long[STACK_WORDS] stack
    cdef size_t scratch = isosig_scratch(g.size), total = scratch + isosig_capacity(g.size)
    cdef char* space = <char*>stack
    cdef Py_ssize_t length
    if total <= sizeof(stack):
        length = write_isosig(g.size, g.adj, g.perm, space + scratch, space, image, relabel)
        return PyUnicode_DecodeASCII(space + scratch, length, NULL)
    space = <char*>resized(NULL, total, 1)
    try:
        with nogil:
            length = write_isosig(g.size, g.adj, g.perm, space + scratch, space, image, relabel)
        return PyUnicode_DecodeASCII(space + scratch, length, NULL)
    finally:
        free(space)


def encode(Gluings g not None):
    """The signature of a triangulation."""
    if g.skeleton().components == 1:
        return connected_signature(g, NULL, NULL)
    pieces = [connected_signature(piece, NULL, NULL) for piece in split(g)]
    return "".join(sorted(pieces)) or "a"


def encode_second(Gluings g not None):
    """The signature of the second generation."""
    return _bit_signature.encode(split(g)).translate(SPELLING).decode()


def canonical_labelling(Gluings g not None):
    """The signature of a connected triangulation, and each tetrahedron's number and names in it.

    The names are codes of permutations that take the old vertex names to the new.
    """
    if g.skeleton().components != 1:
        raise ValueError("a canonical labelling needs exactly one component")
    cdef int* image = <int*>resized(NULL, g.size, sizeof(int) + 1)
    cdef perm_t* relabel = <perm_t*>(image + g.size)
    try:
        text = connected_signature(g, image, relabel)
        return text, [image[t] for t in range(g.size)], [relabel[t] for t in range(g.size)]
    finally:
        free(image)


def split(Gluings g not None):
    """The components, by lowest tetrahedron. Each keeps its tetrahedra's order and vertex names."""
    cdef const int* component_of = g.skeleton().component_of
    cdef list sizes = [0] * g.skeleton().components, place = []
    cdef Gluings piece
    cdef int t, slot
    for t in range(g.size):
        place.append(sizes[component_of[t]])
        sizes[component_of[t]] += 1
    cdef list pieces = [allocate(type(g), size) for size in sizes]
    for slot in range(4 * g.size):
        if g.adj[slot] >= 0:
            piece = pieces[component_of[slot >> 2]]
            t = place[slot >> 2]
            piece.adj[4 * t + (slot & 3)] = place[g.adj[slot]]
            piece.perm[4 * t + (slot & 3)] = g.perm[slot]
    return pieces


# Reading

cdef struct Layout:
    # Where the parts of one component lie in the text.
    int size, width
    Py_ssize_t actions, targets, gluings, end


cdef inline long long get_number(const unsigned char* text, int width) noexcept nogil:
    """The number in the digits, or one above any size if it is huge."""
    cdef long long value = 0
    cdef int i
    for i in range(width - 1, -1, -1):
        value = min(64 * value + VALUE[text[i]], <long long>1 << 40)
    return value


cdef const char* measure(
    const unsigned char* text, Py_ssize_t at, Py_ssize_t length, Layout* layout
) noexcept nogil:
    """Find the parts of the component that starts at `at` and has only digits before `length`.

    Returns NULL, or what is wrong. Nothing is allocated, whatever size the text claims.
    """
    cdef const char* cut_short = "it ends too early"
    cdef long long size = VALUE[text[at]], faces = 0, joins = 0
    cdef int action, digit, width = 1
    at += 1
    if size == LONG_SIZE:
        if at == length or VALUE[text[at]] >= length - at:
            return cut_short
        width = VALUE[text[at]]
        size = get_number(text + at + 1, width)
        at += 1 + width
    layout.actions = at
    while faces < 4 * size:
        if at == length:
            return cut_short
        digit = VALUE[text[at]]
        at += 1
        for _ in range(3):
            action = digit & 3
            digit >>= 2
            if action == 3:
                return "it holds an unknown action"
            if action and faces + 2 > 4 * size:
                return "it glues more faces than there are"
            faces += 2 if action else 1
            joins += action == 2
    if size >> 30:
        return "it has too many tetrahedra"
    layout.size, layout.width, layout.targets = size, width, at
    layout.gluings = at + joins * width
    layout.end = layout.gluings + joins
    return cut_short if layout.end > length else <const char*>NULL


cdef const char* assemble(
    const unsigned char* text, const Layout* layout, int first, int* adj, perm_t* perm
) noexcept nogil:
    """Make a component's gluings, on unglued tetrahedra from `first` on. Returns as `measure`."""
    cdef int slot, t, f, action, p, back, used = first + 1, stop = first + layout.size
    cdef Py_ssize_t actions = 0, joins = 0
    cdef long long u
    for slot in range(4 * first, 4 * stop):
        if adj[slot] >= 0:
            continue
        t, f = slot >> 2, slot & 3
        if t >= used:
            return "a tetrahedron is never reached"
        action = VALUE[text[layout.actions + actions // 3]] >> 2 * (actions % 3) & 3
        actions += 1
        if action == 1:
            if used == stop:
                return "it uses more tetrahedra than it declares"
            glue(adj, perm, t, f, used, 0)
            used += 1
        elif action == 2:
            u = first + get_number(text + layout.targets + joins * layout.width, layout.width)
            p = VALUE[text[layout.gluings + joins]]
            joins += 1
            if p >= 24:
                return "it holds an unknown permutation"
            if u >= used:
                return "it glues to a tetrahedron that is not yet in use"
            back = 4 * u + PERM_IMAGE[p][f]
            if back <= slot or adj[back] >= 0:
                return "it glues to a face that is already taken"
            glue(adj, perm, t, f, u, p)
    return NULL


cdef object malformed(str signature, str fault):
    shown = signature if len(signature) <= 60 else signature[:57] + "..."
    return InvalidInput(f"{shown!r} is not an isomorphism signature: {fault}")


cdef Py_ssize_t read_components(str signature, Gluings g) except -1:
    """Return the total size of the components and, unless g is None, make their gluings in g."""
    cdef Py_ssize_t length, i, at = 0, digits_end = 0, total = 0
    cdef const unsigned char* text = <const unsigned char*>PyUnicode_AsUTF8AndSize(signature, &length)
    cdef const char* fault
    cdef Layout layout
    while at < length:
        digits_end = max(digits_end, at)
        while digits_end < length and VALUE[text[digits_end]] >= 0:
            digits_end += 1
        if digits_end == at or digits_end < length and text[digits_end] != c".":
            raise malformed(signature, f"it holds the character {signature[digits_end]!r}")
        fault = measure(text, at, digits_end, &layout)
        if fault == NULL and g is not None:
            fault = assemble(text, &layout, total, g.adj, g.perm)
        if fault != NULL:
            raise malformed(signature, fault.decode())
        total += layout.size
        at = layout.end
        if at < length and text[at] == c".":  # Regina's locks, a digit for each tetrahedron
            for i in range(at + 1, at + 1 + layout.size):
                if i >= length or not 0 <= VALUE[text[i]] < 32:
                    raise malformed(signature, "the locks after its full stop are malformed")
            at += 1 + layout.size
    return total


cdef bint is_second_generation(str signature):
    """Whether the first action is 3, which the first generation does not have."""
    cdef Py_ssize_t length, at = 1
    cdef const unsigned char* text = <const unsigned char*>PyUnicode_AsUTF8AndSize(signature, &length)
    if VALUE[text[0]] == LONG_SIZE and length > 1:
        at = 2 + VALUE[text[1]]
    return VALUE[text[0]] > 0 and at < length and VALUE[text[at]] >= 0 and VALUE[text[at]] & 3 == 3


cdef object decode_second(cls, str signature):
    cdef bytes text = signature.encode()
    if strange := text.translate(None, CHARACTERS):
        raise malformed(signature, f"it holds the character {chr(strange[0])!r}")
    try:
        return _bit_signature.decode(cls, text.translate(READING))
    except ValueError as fault:
        raise malformed(signature, str(fault)) from None


def decode(cls, signature):
    """The triangulation that a signature of either generation describes, in its numbering."""
    if not isinstance(signature, str):
        raise InvalidInput(f"a signature must be a str, not {type(signature).__name__}")
    cdef str text = str.strip(signature)
    if not text:
        raise malformed(text, "it is empty (the empty triangulation is 'a')")
    if not text.isascii():
        raise malformed(text, "it holds a character that is not ASCII")
    if is_second_generation(text):
        return decode_second(cls, text)
    cdef Gluings g = allocate(cls, read_components(text, None))
    read_components(text, g)
    return g
