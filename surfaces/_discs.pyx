"""Loops over the discs of one surface. Counts are Python integers, so nothing overflows.

``triangles`` has an entry for each corner 4t + v. ``turns`` has one for each quad type 3t + k: the
number of quads and octagons that have the arcs of that quad.
"""

from libc.stdlib cimport free

from kneser.triangulation.core._gluings cimport EDGE_ENDS, FACE_ORDERING, PERM_SIGN


cdef inline object arcs(tuple triangles, tuple turns, int face, int v):
    """The number of arcs round vertex v in the face with this slot."""
    return triangles[(face & ~3) + v] + turns[3 * (face >> 2) + quad_pairing(v, face & 3)]


def edge_weights(Gluings g, tuple triangles, tuple turns):
    """How often the surface meets each edge."""
    cdef const Skeleton* s = g.skeleton()
    cdef int edge, t, e, k
    weights = []
    for edge in range(s.edges):
        t, e = divmod(s.edge_slots[s.edge_start[edge]], 6)
        k = min(e, 5 - e)
        weights.append(
            triangles[4 * t + EDGE_ENDS[e][0]] + triangles[4 * t + EDGE_ENDS[e][1]]
            + turns[3 * t + (k + 1) % 3] + turns[3 * t + (k + 2) % 3]
        )
    return tuple(weights)


def boundary_arcs(Gluings g, tuple triangles, tuple turns):
    """The number of arcs on unglued faces."""
    cdef int face, v
    total = 0
    for face in range(4 * g.size):
        if g.adj[face] < 0:
            for v in range(4):
                if v != face & 3:
                    total += arcs(triangles, turns, face, v)
    return total


def arc_pairings(Gluings g, tuple triangles, tuple turns, tuple weights, bint boundary_only):
    """How the arcs pair off the points on the edges, as the `orbits` module takes it.

    Also returns, for each pairing, whether the 3-dimensional orientations that the skeleton gives
    to its two edges disagree.
    """
    cdef const Skeleton* s = g.skeleton()
    cdef int triangle, t, f, i, v, a, b, first, second
    cdef const unsigned char* corners
    pairings, twisted = [], []
    for triangle in range(s.triangles):
        if boundary_only and s.triangle_slots[2 * triangle + 1] >= 0:
            continue
        t, f = divmod(s.triangle_slots[2 * triangle], 4)
        corners = PERM_IMAGE[FACE_ORDERING[f]]
        for i in range(3):
            v, a, b = corners[i], corners[(i + 1) % 3], corners[(i + 2) % 3]
            width = arcs(triangles, turns, 4 * t + f, v)
            if width:
                first, second = 6 * t + EDGE_NUMBER[v][a], 6 * t + EDGE_NUMBER[v][b]
                pairings.append((
                    s.edge_of[first],
                    0 if is_tail(s, t, v, a) else weights[s.edge_of[first]] - width,
                    s.edge_of[second],
                    0 if is_tail(s, t, v, b) else weights[s.edge_of[second]] - width,
                    width,
                    is_tail(s, t, v, a) != is_tail(s, t, v, b),
                ))
                twisted.append(PERM_SIGN[s.edge_perm[first]] != PERM_SIGN[s.edge_perm[second]])
    return pairings, twisted


def quad_failure(Gluings g, tuple turns):
    """The first quad equation that fails, as (row, edge, one side, the other side), or None."""
    cdef const Skeleton* s = g.skeleton()
    cdef const unsigned char* p
    cdef int edge, i, t, row = 0
    for edge in range(s.edges):
        if not s.edge_bounded[edge]:
            up = down = 0
            for i in range(s.edge_start[edge], s.edge_start[edge + 1]):
                t, p = s.edge_slots[i] // 6, PERM_IMAGE[s.edge_perm[s.edge_slots[i]]]
                up += turns[3 * t + quad_pairing(p[0], p[2])]
                down += turns[3 * t + quad_pairing(p[0], p[3])]
            if up != down:
                return row, edge, up, down
            row += 1
    return None


def standard_failure(Gluings g, tuple triangles, tuple turns):
    """The first standard equation that fails, as (row, triangle, one side, the other), or None."""
    cdef const Skeleton* s = g.skeleton()
    cdef int triangle, i, front, back, row = 0
    for triangle in range(s.triangles):
        front, back = s.triangle_slots[2 * triangle], s.triangle_slots[2 * triangle + 1]
        for i in range(3 if back >= 0 else 0):
            here = arcs(triangles, turns, front, PERM_IMAGE[s.triangle_perm[front]][i])
            there = arcs(triangles, turns, back, PERM_IMAGE[s.triangle_perm[back]][i])
            if here != there:
                return row, triangle, here, there
            row += 1
    return None


def first_clash(tuple quads, tuple octagons):
    """The first tetrahedron with two types of quad or octagon, or None."""
    cdef Py_ssize_t t, j
    cdef int types
    for t in range(len(quads) // 3):
        types = 0
        for j in range(3 * t, 3 * t + 3):
            types += bool(quads[j]) + (len(octagons) > 0 and bool(octagons[j]))
        if types > 1:
            return t
    return None


cdef class SmallOrbits:
    """The orbits of interval pairings, by union-find on every point. ``count`` is their number.

    With ``swaps``, they are those of the double cover in which the marked pairings change sheets.
    """

    cdef int intervals
    cdef int* starts
    cdef int* parent
    cdef readonly int count

    def __cinit__(self, lengths, pairings, swaps=None):
        cdef int i, j, a, c, width, k, sheet, x, y, sheets = 1 if swaps is None else 2
        cdef bint reverses, swap
        self.intervals = len(lengths)
        self.starts = zeros(self.intervals + 1)
        for i in range(self.intervals):
            self.starts[i + 1] = self.starts[i] + sheets * <int>lengths[i]
        self.count = self.starts[self.intervals]
        self.parent = zeros(self.count)
        for number, (i, a, j, c, width, reverses) in enumerate(pairings):
            swap = sheets == 2 and swaps[number]
            for k in range(width):
                x = self.starts[i] + sheets * (a + k)
                y = self.starts[j] + sheets * (c + (width - 1 - k if reverses else k))
                for sheet in range(sheets):
                    self.count -= unite(self.parent, x + sheet, y + (sheet ^ swap))

    def __dealloc__(self):
        free(self.starts)
        free(self.parent)

    def profiles(self):
        """For each orbit, the number of its points in each interval."""
        cdef int i, x, root, orbits = 0
        cdef size_t row = self.intervals, points = self.starts[self.intervals]
        cdef int* number = zeros(points + row * self.count)
        cdef int* table = number + points
        for i in range(self.intervals):
            for x in range(self.starts[i], self.starts[i + 1]):
                root = find(self.parent, x)
                if root == x:
                    number[x] = orbits
                    orbits += 1
                table[row * number[root] + i] += 1
        try:
            return [tuple([table[row * x + i] for i in range(<int>row)]) for x in range(orbits)]
        finally:
            free(number)
