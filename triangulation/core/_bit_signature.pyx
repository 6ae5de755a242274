"""Isomorphism signatures of the second generation, as Regina 8 writes them.

The faces are scanned as in `_isosig`, but a new tetrahedron is always met by the gluing 1023, and
the scan is stored as a stream of bits, six to a digit and lowest first. After its size n, a
component has:

1. the bits 1, 1, which no signature of the first generation has there;
2. a bit that says whether every gluing is odd;
3. the *target* of each face that does not meet a new tetrahedron, with n for the boundary;
4. a *flag* for each face, set if it has a target, with the last face first;
5. the sign index of each gluing that has a target, halved if every gluing is odd.

The canonical scan starts from a tetrahedron with the least sorted edge degrees, and has the least
flags, then targets, then sign indices. Digits are numbers from 0 to 63 here; `_isosig` spells them.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.triangulation.core._gluings cimport (
    PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SIGN, PERM_SWAP, Gluings, allocate, glue, perm_t,
)
from kneser.triangulation.core._memory cimport resized

cdef enum:
    LONG_SIZE = 63        # the digit that announces a size of several digits
    FULL_STOP = 64        # the "digit" before a component's locks
    POLL_STEPS = 1 << 21  # tetrahedra scanned between two looks for Ctrl-C


cdef inline int sign_index(int code) noexcept nogil:
    """Convert a permutation's code to its sign index, or back."""
    return code ^ ((code & 1) != (PERM_SIGN[code] < 0))


cdef inline int bit_length(long long n) noexcept nogil:
    cdef int length = 0
    while n >> length:
        length += 1
    return length


# Writing

cdef struct Scan:
    int size, flags, targets, gluings  # the last three are the lengths of the parts of `data`
    const int* adj
    const perm_t* perm
    int* image       # old number -> new number, or -1
    int* order       # new number -> old number
    perm_t* relabel  # old vertex names -> new ones, for each old number
    int reached      # tetrahedra that have a new number
    int* data        # the flags, the targets and the sign indices


cdef bint scan_wins(Scan* s, int t, perm_t names, const int* best) noexcept nogil:
    """Scan from tetrahedron t with these vertex names; say if the data are less than `best`."""
    cdef int i, u, f, slot, flag
    cdef int flags = 0, targets = s.flags, gluings = s.flags + s.targets
    cdef bint wins = False
    cdef perm_t back, p
    for i in range(s.reached):
        s.image[s.order[i]] = -1
    s.order[0], s.image[t], s.relabel[t], s.reached = t, 0, names, 1
    for i in range(s.size):
        t = s.order[i]
        back = PERM_INVERSE[s.relabel[t]]
        for f in range(4):
            slot = 4 * t + PERM_IMAGE[back][f]
            u, p = s.adj[slot], PERM_PRODUCT[s.perm[slot]][back]
            flag = u < 0 or s.image[u] >= 0
            if u < 0:
                s.data[targets] = s.size
            elif not flag:
                s.image[u], s.order[s.reached] = s.reached, u
                s.relabel[u] = PERM_PRODUCT[PERM_SWAP[0][1]][PERM_INVERSE[p]]
                s.reached += 1
            else:
                p = PERM_PRODUCT[s.relabel[u]][p]
                if 4 * s.image[u] + PERM_IMAGE[p][f] < 4 * i + f:
                    continue
                s.data[targets], s.data[gluings] = s.image[u], sign_index(p)
                gluings += 1
            if not wins and flag > best[flags]:
                return False
            wins |= flag < best[flags]
            s.data[flags] = flag
            flags += 1
            targets += flag
    for i in range(flags, flags if wins else gluings):
        if s.data[i] != best[i]:
            return s.data[i] < best[i]
    return wins


cdef list starts(Gluings g):
    """The tetrahedra whose sorted edge degrees are least."""
    cdef const int* edge_of = g.skeleton().edge_of
    cdef list degree = [0] * g.skeleton().edges, keys = []
    cdef Py_ssize_t i, t
    for i in range(6 * <Py_ssize_t>g.size):
        degree[edge_of[i]] += 1
    for t in range(g.size):
        keys.append(sorted([degree[edge_of[6 * t + i]] for i in range(6)]))
    least = min(keys)
    return [t for t in range(g.size) if keys[t] == least]


cdef tuple least_scan(Gluings g):
    """The size of a connected triangulation, and the flags, targets and sign indices."""
    cdef Scan s
    cdef int t, names, steps = 0, boundary = g.skeleton().boundary_faces
    s.size, s.adj, s.perm, s.reached = g.size, g.adj, g.perm, 0
    s.gluings = g.size + 1 - boundary // 2
    s.targets = s.gluings + boundary
    s.flags = s.targets + g.size - 1
    cdef size_t i, length = <size_t>s.flags + s.targets + s.gluings
    cdef int* best = <int*>resized(NULL, 2 * length + 3 * <size_t>g.size, sizeof(int))
    s.data = best + length
    s.image = s.data + length
    s.order = s.image + g.size
    s.relabel = <perm_t*>(s.order + g.size)
    memset(s.image, 0xFF, sizeof(int) * g.size)
    best[0] = 2  # above either flag, so that the first scan wins
    try:
        for t in starts(g):
            with nogil:
                for names in range(24):
                    if scan_wins(&s, t, names, best):
                        memcpy(best, s.data, sizeof(int) * length)
                    steps += s.reached
            if steps > POLL_STEPS:
                steps = 0
                PyErr_CheckSignals()
        data = [best[i] for i in range(length)]
    finally:
        free(best)
    flags = int("".join(map(str, data[:s.flags])), 2)
    return g.size, flags, data[s.flags:s.flags + s.targets], data[s.flags + s.targets:]


cdef class Writer:
    """Digits, to which numbers are added with their lowest bit first."""

    cdef bytearray digits
    cdef int spare  # unused bits of the last digit

    def __cinit__(self):
        self.digits = bytearray()

    cdef int put(self, long long number, int width) except -1:
        cdef int i
        for i in range(width):
            if not self.spare:
                self.digits.append(0)
                self.spare = 6
            self.digits[-1] |= (number >> i & 1) << 6 - self.spare
            self.spare -= 1
        return 0


def encode(components):
    """The digits of the signature of a triangulation that has these components."""
    cdef Writer out = Writer()
    cdef int width
    cdef bint odd
    for size, flags, targets, gluings in sorted([least_scan(piece) for piece in components]):
        width = (bit_length(size) + 5) // 6
        if size >= LONG_SIZE:
            out.put(LONG_SIZE + 64 * width, 12)
        out.put(size, 6 * width)
        odd = all([index & 1 for index in gluings])
        out.put(3 + 4 * odd, 3)
        for target in targets:
            out.put(target, bit_length(size))
        for flag in reversed(f"{flags:b}".zfill(len(targets) + size - 1)):
            out.put(flag == "1", 1)
        for index in gluings:
            out.put(index >> odd, 5 - odd)
        out.spare = 0
    return bytes(out.digits) or b"\0"


# Reading

cdef struct Bits:
    const unsigned char* digits
    Py_ssize_t at, end  # in bits


cdef long long take(Bits* bits, int width) except -1:
    """The next number, or one above any size if it is huge."""
    cdef long long number = 0
    cdef Py_ssize_t i
    cdef unsigned char digit
    if bits.at + width > bits.end:
        raise ValueError("it ends too early")
    for i in range(bits.at + width - 1, bits.at - 1, -1):
        digit = bits.digits[i // 6]
        if digit == FULL_STOP:
            raise ValueError("it has a full stop inside a component")
        number = min(2 * number + (digit >> i % 6 & 1), <long long>1 << 40)
    bits.at += width
    return number


cdef int take_padding(Bits* bits) except -1:
    if take(bits, (6 - bits.at % 6) % 6):
        raise ValueError("it has bits beyond the end of a component")
    return 0


cdef struct Layout:
    # Where the parts of one component start. The flags are read backwards from `gluings`.
    int size
    bint odd
    Bits targets, gluings, locks


cdef int measure(Bits* bits, Layout* layout) except -1:
    """Pass over one component, and note its parts. Nothing is allocated for the size it claims."""
    cdef long long size = take(bits, 6), faces = 0, targets = 0, joins = 0, new = 0, i
    if size == LONG_SIZE:
        size = take(bits, 6 * take(bits, 6))
    if size == 0 or take(bits, 2) != 3:
        raise ValueError("it mixes the two generations of signatures")
    if size >> 28:
        raise ValueError("it has too many tetrahedra")
    layout.size, layout.odd = size, take(bits, 1)
    layout.targets = bits[0]
    while faces < 2 * size + 2:
        joins += take(bits, bit_length(size)) != size
        targets += 1
        faces = targets + joins
    if faces > 2 * size + 2:
        raise ValueError("it glues more faces than there are")
    for i in range(targets + size - 1):
        new += not take(bits, 1)
    if new != size - 1:
        raise ValueError("it does not use as many tetrahedra as it declares")
    layout.gluings = bits[0]
    for i in range(joins):
        take(bits, 5 - layout.odd)
    take_padding(bits)
    layout.locks.digits = NULL
    if bits.at < bits.end and bits.digits[bits.at // 6] == FULL_STOP:
        bits.at += 6
        layout.locks = bits[0]
        for i in range(size):
            take(bits, 5)
        take_padding(bits)
    return 0


cdef inline bint bit_at(const Bits* bits, Py_ssize_t offset) noexcept nogil:
    return bits.digits[(bits.at + offset) // 6] >> (bits.at + offset) % 6 & 1


cdef int assemble(Layout* layout, int first, int* adj, perm_t* perm) except -1:
    """Make a component's gluings, on unglued tetrahedra from `first` on."""
    cdef Bits flags = layout.gluings
    cdef int slot, t, f, u, index, back, used = first + 1, stop = first + layout.size
    cdef perm_t p
    for slot in range(4 * first, 4 * stop):
        if adj[slot] >= 0:
            continue
        t, f = slot >> 2, slot & 3
        if t >= used:
            raise ValueError("a tetrahedron is never reached")
        flags.at -= 1
        if not bit_at(&flags, 0):
            u, p = used, PERM_SWAP[0][1]
            used += 1
        else:
            u = first + take(&layout.targets, bit_length(layout.size))
            if u == stop:
                continue
            index = take(&layout.gluings, 5 - layout.odd) << layout.odd | layout.odd
            if index >= 24:
                raise ValueError("it holds an unknown permutation")
            p = sign_index(index)
        if u >= min(used, stop):
            raise ValueError("it glues to a tetrahedron that is not yet in use")
        back = 4 * u + PERM_IMAGE[p][f]
        if back <= slot or adj[back] >= 0:
            raise ValueError("it glues to a face that is already taken")
        if layout.locks.digits != NULL and (
            bit_at(&layout.locks, 5 * (t - first) + f)
            != bit_at(&layout.locks, 5 * (u - first) + (back & 3))
        ):
            raise ValueError("it locks a face on one side only")
        glue(adj, perm, t, f, u, p)
    return 0


cdef Py_ssize_t read_components(bytes digits, Gluings g) except -1:
    """Return the total size of the components and, unless g is None, make their gluings in g."""
    cdef Bits bits = Bits(digits, 0, 6 * len(digits))
    cdef Layout layout
    cdef Py_ssize_t total = 0
    while bits.at < bits.end:
        measure(&bits, &layout)
        if g is not None:
            assemble(&layout, total, g.adj, g.perm)
        total += layout.size
    return total


def decode(cls, bytes digits not None):
    """The triangulation with these digits, among which 64 is a full stop. Locks are ignored.

    Raises ValueError with what is wrong.
    """
    cdef Gluings g = allocate(cls, read_components(digits, None))
    read_components(digits, g)
    return g
