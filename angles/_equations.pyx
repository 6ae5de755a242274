"""The angle equations of a triangulation, and the pairs of angles that veering forbids."""

from kneser.triangulation.core._gluings cimport Gluings, Skeleton


cdef inline int column_of(int slot) noexcept nogil:
    """The angle at the edge slot 6t + e."""
    return 3 * (slot // 6) + min(slot % 6, 5 - slot % 6)


def angle_rows(Gluings g not None):
    """The sparse rows: one for each internal edge, then one for each tetrahedron."""
    cdef const Skeleton* s = g.skeleton()
    cdef int e, j, k, pi = 3 * g.size
    cdef list terms = [[] for _ in range(s.edges)], rows = []
    cdef list ones = [(j, 1) for j in range(pi)]
    for j in range(pi):
        k = 6 * (j // 3)
        e, k = s.edge_of[k + j % 3], s.edge_of[k + 5 - j % 3]
        if e == k:
            (<list>terms[e]).append((j, 2))
        else:
            (<list>terms[e]).append(ones[j])
            (<list>terms[k]).append(ones[j])
    full_turn, half_turn = (pi, -2), (pi, -1)
    for e in range(s.edges):
        if not s.edge_bounded[e]:
            (<list>terms[e]).append(full_turn)
            rows.append(tuple(<list>terms[e]))
    for j in range(0, pi, 3):
        rows.append((ones[j], ones[j + 1], ones[j + 2], half_turn))
    return tuple(rows)


def dense_rows(Gluings g not None):
    """The same rows with their zeros, as the solvers of small cones take them."""
    cdef const Skeleton* s = g.skeleton()
    cdef int e, i, j, pi = 3 * g.size
    cdef list row, zeros = [0] * (pi + 1), rows = []
    for e in range(s.edges):
        if not s.edge_bounded[e]:
            row = zeros[:]
            for i in range(s.edge_start[e], s.edge_start[e + 1]):
                row[column_of(s.edge_slots[i])] += 1
            row[pi] = -2
            rows.append(tuple(row))
    zeros[pi] = -1
    for j in range(0, pi, 3):
        zeros[j] = zeros[j + 1] = zeros[j + 2] = 1
        rows.append(tuple(zeros))
        zeros[j] = zeros[j + 1] = zeros[j + 2] = 0
    return tuple(rows)


def triples(int size):
    """The three columns of each tetrahedron."""
    cdef int j
    return tuple([(j, j + 1, j + 2) for j in range(0, 3 * size, 3)])


def curved_vertex(Gluings g not None):
    """The first vertex whose link is closed, with non-zero Euler characteristic; or -1."""
    cdef const Skeleton* s = g.skeleton()
    cdef int v
    for v in range(s.vertices):
        if s.link_euler[v] and not s.link_bounded[v]:
            return v
    return -1


cdef inline int painter(const Skeleton* s, int slot, int colour) noexcept nogil:
    """The angle which, if it is π, gives the edge at this slot the colour 1 (red) or -1 (blue)."""
    cdef int j = column_of(slot)
    return j - j % 3 + (j + 3 + colour * s.orientation[slot // 6]) % 3


def colours(Gluings g not None, vector):
    """For a taut vector on an orientable triangulation, each edge's colour: 1, -1, or 0 if all of
    its angles are π. None if an edge gets both colours."""
    cdef const Skeleton* s = g.skeleton()
    cdef int e, i
    cdef bint red, blue
    cdef list found = []
    for e in range(s.edges):
        red = blue = False
        for i in range(s.edge_start[e], s.edge_start[e + 1]):
            red |= <bint>vector[painter(s, s.edge_slots[i], 1)]
            blue |= <bint>vector[painter(s, s.edge_slots[i], -1)]
        if red and blue:
            return None
        found.append(red - blue)
    return found


def clashes(Gluings g not None):
    """Pairs of angles that would give an edge both colours, and the angles that do so alone.

    A taut structure that avoids them all is veering. Only two wedges of an internal edge have the
    angle π and so no colour; hence it is enough to compare wedges that are at most three apart.
    A boundary edge may have any number. There the pairs would grow as the square of the degree, so
    those more than 16 apart are left out, and a structure must still be tested.
    """
    cdef const Skeleton* s = g.skeleton()
    cdef int e, i, k, red, blue, start, end, reach
    cdef list pairs = [], alone = []
    for e in range(s.edges):
        start, end = s.edge_start[e], s.edge_start[e + 1]
        reach = 16 if s.edge_bounded[e] else 3
        for i in range(start, end):
            red = painter(s, s.edge_slots[i], 1)
            for k in range(max(start, i - reach), min(end, i + reach + 1)):
                blue = painter(s, s.edge_slots[k], -1)
                if red == blue:
                    alone.append(red)
                elif red // 3 != blue // 3:
                    pairs.append((min(red, blue), max(red, blue)))
    return tuple(pairs), alone
