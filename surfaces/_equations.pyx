"""Matching equations and linear forms. `equations` specifies their numbering.

A row is worked out on triangles and quads, and given its octagons as it is turned into a tuple.
"""

from cpython.long cimport PyLong_FromLong
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from kneser.surfaces._discs cimport is_tail, partner, quad_pairing, unite, zeros
from kneser.triangulation.core._gluings cimport (
    EDGE_ENDS, EDGE_NUMBER, PERM_IMAGE, Gluings, Skeleton, is_ideal_vertex,
)


cdef inline void put(tuple row, Py_ssize_t j, long value) except *:
    entry = PyLong_FromLong(value)
    Py_INCREF(entry)
    PyTuple_SET_ITEM(row, j, entry)


cdef tuple as_tuple(const int* row, int size, int block, bint octagons, int penalty=0):
    """A row of ``size`` blocks that end in three quads. An octagon scores as the two quads whose
    arcs it has, less the penalty."""
    cdef tuple result = PyTuple_New(size * (block + 3 * octagons))
    cdef Py_ssize_t j = 0
    cdef int t, k
    for t in range(size):
        for k in range(block):
            put(result, j + k, row[k])
        row += block
        j += block
        if octagons:
            for k in range(3):
                put(result, j + k, row[-3] + row[-2] + row[-1] - row[k - 3] - penalty)
            j += 3
    return result


cdef tuple as_terms(const int* row, int size, int block, bint octagons):
    """The same row as pairs (column, non-zero entry)."""
    cdef int t, k, width = block + 3 * octagons
    cdef list terms = []
    for t in range(size):
        for k in range(block):
            if row[k]:
                entries = enumerate(as_tuple(row, 1, block, octagons), width * t)
                terms += [term for term in entries if term[1]]
                break
        row += block
    return tuple(terms)


cdef class Row:
    """A row that is being summed, with ``block`` entries for each tetrahedron."""

    cdef int* entries
    cdef int size, block
    cdef bint sparse  # take gives terms, and allows no penalty

    def __cinit__(self, int size, int block, bint sparse=False):
        self.size, self.block, self.sparse = size, block, sparse
        self.entries = zeros(<size_t>size * block)

    def __dealloc__(self):
        free(self.entries)

    cdef tuple take(self, bint octagons, int penalty=0):
        """Return the row, and start the next."""
        if self.sparse:
            row = as_terms(self.entries, self.size, self.block, octagons)
        else:
            row = as_tuple(self.entries, self.size, self.block, octagons, penalty)
        memset(self.entries, 0, sizeof(int) * self.size * self.block)
        return row


def quad_rows(Gluings g, bint octagons, bint sparse=False):
    """One equation for each internal edge."""
    cdef const Skeleton* s = g.skeleton()
    cdef Row row = Row(g.size, 3, sparse)
    cdef const unsigned char* p
    cdef int edge, i, t
    rows = []
    for edge in range(s.edges):
        if not s.edge_bounded[edge]:
            for i in range(s.edge_start[edge], s.edge_start[edge + 1]):
                t, p = s.edge_slots[i] // 6, PERM_IMAGE[s.edge_perm[s.edge_slots[i]]]
                row.entries[3 * t + quad_pairing(p[0], p[2])] += 1
                row.entries[3 * t + quad_pairing(p[0], p[3])] -= 1
            rows.append(row.take(octagons))
    return tuple(rows)


def standard_rows(Gluings g, bint octagons, bint sparse=False):
    """Three equations for each internal triangle."""
    cdef const Skeleton* s = g.skeleton()
    cdef Row row = Row(g.size, 7, sparse)
    cdef int triangle, face, i, v
    rows = []
    for triangle in range(s.triangles):
        face = s.triangle_slots[2 * triangle]
        if g.adj[face] >= 0:
            for i in range(3):
                v = PERM_IMAGE[s.triangle_perm[face]][i]
                add_arc(row.entries, face, v, 1)
                add_arc(row.entries, partner(g, face), PERM_IMAGE[g.perm[face]][v], -1)
                rows.append(row.take(octagons))
    return tuple(rows)


cdef inline void add_arc(int* row, int face, int v, int score) noexcept:
    """Score the discs that have an arc round vertex v in this face."""
    row[7 * (face >> 2) + v] += score
    row[7 * (face >> 2) + 4 + quad_pairing(v, face & 3)] += score


cdef Row crossings(Gluings g):
    """How often each disc crosses the first appearances of edges."""
    cdef const Skeleton* s = g.skeleton()
    cdef Row row = Row(g.size, 7)
    cdef int* block
    cdef int slot, e, k, edges = 0
    for slot in range(6 * g.size):
        if s.edge_of[slot] == edges:
            edges += 1
            block, e = row.entries + 7 * (slot // 6), slot % 6
            block[EDGE_ENDS[e][0]] += 1
            block[EDGE_ENDS[e][1]] += 1
            for k in range(3):
                block[4 + k] += k != min(e, 5 - e)
    return row


cdef Row euler_scores(Gluings g):
    """Points less arcs plus discs, each counted at its first appearance."""
    cdef Row row = crossings(g)
    cdef int j, face, v
    for j in range(7 * g.size):
        row.entries[j] += 1
    for face in range(4 * g.size):
        if g.adj[face] < 0 or face < partner(g, face):
            for v in range(4):
                if v != face & 3:
                    add_arc(row.entries, face, v, -1)
    return row


def standard_euler_form(Gluings g, bint octagons):
    """The Euler characteristic. An octagon is one disc where its two quads would be two."""
    return euler_scores(g).take(octagons, 1)


def standard_weight_form(Gluings g, bint octagons):
    """The number of points on edges."""
    return crossings(g).take(octagons)


cdef struct Step:
    int parent  # the corner across the arc; in the forest, -1 at a root and -2 until reached
    int face    # this corner's face that holds the arc
    int own     # the quad column that has the arc in this corner's tetrahedron
    int other   # and in the parent's


cdef class LinkForest:
    """A spanning tree of each vertex link, which writes triangles in terms of quads.

    Across an arc, t(corner) + own quads = t(parent) + other quads.
    """

    cdef Gluings g
    cdef Step* steps
    cdef int* order  # the corners, each after its parent
    cdef int* euler  # χ₀, once it is known
    cdef Row row

    def __cinit__(self, Gluings g not None):
        cdef const Skeleton* s = g.skeleton()
        cdef int corner, corners = 4 * g.size, reached = 0, f
        self.g, self.row = g, Row(g.size, 3)
        self.steps = <Step*>zeros(4 * <size_t>corners)
        self.order = zeros(corners)
        for corner in range(corners):
            self.steps[corner].parent = -2
        for corner in range(corners if s.boundary_faces else 0):
            for f in range(4):
                if f != corner & 3 and g.adj[(corner & ~3) + f] < 0:
                    reached = self.spread(corner, reached)
        for corner in range(corners):
            reached = self.spread(corner, reached)

    def __dealloc__(self):
        free(self.steps)
        free(self.order)
        free(self.euler)

    cdef int spread(self, int root, int reached) noexcept:
        """Grow a tree from a corner, if it is new. Returns how many corners are then reached."""
        cdef int corner, f, head = reached
        cdef Step arc
        if self.steps[root].parent != -2:
            return reached
        self.steps[root].parent = self.steps[root].face = -1
        self.order[reached] = root
        reached += 1
        while head < reached:
            corner = self.order[head]
            head += 1
            for f in range(4):
                if f != corner & 3 and self.g.adj[(corner & ~3) + f] >= 0:
                    arc = self.arc(corner, f)
                    if self.steps[arc.parent].parent == -2:
                        self.steps[arc.parent] = Step(
                            corner, partner(self.g, (corner & ~3) + f) & 3, arc.other, arc.own
                        )
                        self.order[reached] = arc.parent
                        reached += 1
        return reached

    cdef Step arc(self, int corner, int f) noexcept:
        """The step from a corner across its glued face f."""
        cdef int t = corner >> 2, v = corner & 3, u = self.g.adj[4 * t + f]
        cdef const unsigned char* p = PERM_IMAGE[self.g.perm[4 * t + f]]
        return Step(4 * u + p[v], f, 3 * t + quad_pairing(v, f), 3 * u + quad_pairing(p[v], p[f]))

    cdef void add_triangles(self, int corner, int factor) noexcept:
        """Add a multiple of the form t(corner) to the row."""
        while self.steps[corner].parent >= 0:
            self.row.entries[self.steps[corner].other] += factor
            self.row.entries[self.steps[corner].own] -= factor
            corner = self.steps[corner].parent

    cdef void add_standard(self, Row scores) noexcept:
        """Add a form on triangles and quads to the row. This uses up ``scores``."""
        cdef int i, corner, score
        cdef Step step
        for i in range(3 * self.g.size):
            self.row.entries[i] += scores.entries[7 * (i // 3) + 4 + i % 3]
        for i in reversed(range(4 * self.g.size)):
            corner = self.order[i]
            step, score = self.steps[corner], scores.entries[7 * (corner >> 2) + (corner & 3)]
            if step.parent >= 0:
                self.row.entries[step.other] += score
                self.row.entries[step.own] -= score
                scores.entries[7 * (step.parent >> 2) + (step.parent & 3)] += score

    cdef const int* root_euler(self) except NULL:
        """χ₀, the form that gives χ when the roots have no triangles. The row must be empty."""
        cdef size_t length = 3 * sizeof(int) * self.g.size
        if self.euler == NULL:
            scores = euler_scores(self.g)
            self.euler = zeros(3 * self.g.size)
            self.add_standard(scores)
            memcpy(self.euler, self.row.entries, length)
            memset(self.row.entries, 0, length)
        return self.euler

    def triangle_form(self, int corner, bint octagons):
        self.add_triangles(corner, 1)
        return self.row.take(octagons)

    def euler_form(self, bint octagons):
        self.add_standard(euler_scores(self.g))
        return self.row.take(octagons, 1)

    def weight_form(self, bint octagons):
        self.add_standard(crossings(self.g))
        return self.row.take(octagons)

    def sphere_form(self, tuple corners, bint octagons):
        """χ less the octagons, when these corners have no triangles, nor other vertices' roots."""
        cdef const Skeleton* s = self.g.skeleton()
        cdef int corner
        memcpy(self.row.entries, self.root_euler(), 3 * sizeof(int) * self.g.size)
        for corner in corners:
            self.add_triangles(corner, -s.link_euler[s.vertex_of[corner]])
        return self.row.take(octagons, 2)

    def cusp_rows(self, bint octagons):
        """The equations that stop a surface from spinning: one for each arc of an ideal vertex's
        link that is in neither the forest nor a spanning tree of the link's own edges."""
        cdef const Skeleton* s = self.g.skeleton()
        cdef Row ends = Row(s.edges, 2)
        cdef int corner, t, v, f, a, b, back
        cdef Step arc
        rows = []
        for corner in range(4 * self.g.size):
            t, v = corner >> 2, corner & 3
            for f in range(4 if is_ideal_vertex(s, s.vertex_of[corner]) else 0):
                if f == v or f == self.steps[corner].face:
                    continue
                arc, back = self.arc(corner, f), partner(self.g, 4 * t + f) & 3
                if back == self.steps[arc.parent].face or 4 * arc.parent + back < 4 * corner + f:
                    continue
                a = v ^ ((v ^ f) % 3 + 1)  # a and b are the two other vertices
                b = 6 - v - f - a
                if not unite(ends.entries, edge_end(s, t, v, a), edge_end(s, t, v, b)):
                    self.add_triangles(corner, 1)
                    self.add_triangles(arc.parent, -1)
                    self.row.entries[arc.own] += 1
                    self.row.entries[arc.other] -= 1
                    rows.append(self.row.take(octagons))
        return tuple(rows)

    cdef tuple relative_triangles(self, tuple turns):
        """Each corner's triangles less its root's, and the least such number at each vertex."""
        cdef const Skeleton* s = self.g.skeleton()
        cdef int i, corner
        cdef Step step
        cdef list counts = [0] * (4 * self.g.size), least = [0] * s.vertices
        for i in range(4 * self.g.size):
            corner = self.order[i]
            step = self.steps[corner]
            if step.parent >= 0:
                counts[corner] = count = counts[step.parent] + turns[step.other] - turns[step.own]
                if count < least[s.vertex_of[corner]]:
                    least[s.vertex_of[corner]] = count
        return counts, least

    def euler_characteristic(self, tuple quads):
        """χ at a point of the closed quad cone, with the fewest triangles."""
        cdef const Skeleton* s = self.g.skeleton()
        cdef const int* form = self.root_euler()
        cdef list least = self.relative_triangles(quads)[1]
        cdef int i
        euler = 0
        for i in range(3 * self.g.size):
            euler += form[i] * quads[i]
        for i in range(s.vertices):
            euler -= s.link_euler[i] * least[i]
        return euler

    def least_triangles(self, tuple turns):
        """The fewest triangles that complete a solution of the quad equations.

        Also returns the vertices that would need infinitely many. Their corners get 0.
        """
        cdef const Skeleton* s = self.g.skeleton()
        cdef int i, corner, f
        cdef Step step
        cdef list counts, least
        counts, least = self.relative_triangles(turns)
        for corner in range(4 * self.g.size if s.ideal_vertices else 0):
            for f in range(4 if is_ideal_vertex(s, s.vertex_of[corner]) else 0):
                if f != corner & 3:
                    step = self.arc(corner, f)
                    if counts[corner] + turns[step.own] != counts[step.parent] + turns[step.other]:
                        least[s.vertex_of[corner]] = None
        for corner in range(4 * self.g.size):
            count = least[s.vertex_of[corner]]
            counts[corner] = 0 if count is None else counts[corner] - count
        return tuple(counts), tuple([i for i in range(s.vertices) if least[i] is None])


cdef inline int edge_end(const Skeleton* s, int t, int v, int a) noexcept:
    return 2 * s.edge_of[6 * t + EDGE_NUMBER[v][a]] + is_tail(s, t, v, a)
