"""Tightening closed almost normal surfaces, which are given by their edge weights.

A surface cuts the edges into *segments*, and the faces into rectangles between parallel arcs, at
most one hexagon each, and regions that hold a vertex. To tighten it is to push it across one
segment, and then across every segment that an arc turns back round. That happens to a segment of a
rectangle once the other one is crossed, and to a segment of a hexagon once the other two are. So no
intermediate surface is built: rectangles join the segments into *bands*, and hexagons spread the
crossing from band to band. Each segment that is crossed takes 2 from the weight of its edge.

The points are numbered along the edges, one edge after another. A segment has the number of the
point before it. Point p has the two *sides* 2p and 2p + 1, which face back and forth along its edge.
"""

from libc.limits cimport INT_MAX
from libc.stdlib cimport free
from libc.string cimport memset

from kneser.surfaces._discs cimport find, is_tail, unite, zeros
from kneser.triangulation.core._gluings cimport (
    EDGE_ENDS, EDGE_NUMBER, FACE_ORDERING, PERM_IMAGE, Gluings, Skeleton,
)
from kneser.triangulation.core._memory cimport resized

from kneser.common.errors import LimitExceeded

#: The most points in which a surface may meet the edges. Every count here then fits in an int.
MAX_WEIGHT = 10**7


cdef class Tightener:
    """The surfaces of one triangulation that has no unglued face. One thread may use it at a time.

    ``links`` holds the edge weights of the vertex links.
    """

    cdef Gluings triangulation
    cdef const Skeleton* s
    cdef readonly tuple links
    cdef int* weights  # of the surface in hand, for each edge
    cdef int* tightened  # the same for the result
    cdef int* starts  # the first point of each edge, and then the number of points
    cdef int* spare_links  # for each vertex
    cdef int* hexagons  # three bands each
    cdef int hexagon_count
    cdef int* sides  # union-find; the next three arrays share its block
    cdef int* bands  # union-find on segments
    cdef int* crossed  # for each band, 1 + the band from which it was last crossed
    cdef int* tried  # for each band, whether a tube has run along it

    def __cinit__(self, Gluings triangulation not None):
        cdef int edge, vertex
        self.triangulation = triangulation
        self.s = triangulation.skeleton()
        self.weights = zeros(self.s.edges)
        self.tightened = zeros(self.s.edges)
        self.starts = zeros(self.s.edges + 1)
        self.spare_links = zeros(self.s.vertices)
        self.hexagons = zeros(3 * self.s.triangles)
        self.links = tuple([
            tuple([
                (self.end_of(edge, 0) == vertex) + (self.end_of(edge, 1) == vertex)
                for edge in range(self.s.edges)
            ])
            for vertex in range(self.s.vertices)
        ])

    def __dealloc__(self):
        free(self.weights)
        free(self.tightened)
        free(self.starts)
        free(self.spare_links)
        free(self.hexagons)
        free(self.sides)

    def add(self, tuple first not None, tuple second not None):
        """The Haken sum of two compatible surfaces, less its vertex links."""
        cdef int edge
        self.read(first)
        for edge in range(self.s.edges):
            self.tightened[edge] = self.weights[edge]
        self.read(second)
        for edge in range(self.s.edges):
            self.weights[edge] += self.tightened[edge]
        self.drop_links()
        return self.written(self.weights)

    def count_components(self, tuple surface not None):
        """The number of components, or None if one of them is one-sided."""
        cdef int count = self.trace(surface)
        return None if count < 0 else count

    def across_octagon(self, tuple surface not None):
        """The two normal surfaces to which a surface with one octagon tightens.

        None stands for one that compresses on the way. The list is empty unless the surface is
        connected and two-sided.
        """
        cdef int tet, e, euler
        if self.trace(surface) != 1:
            return []
        euler = self.euler(self.weights)
        self.find_bands()
        return [
            self.written(self.tightened) if self.tighten(self.middle(tet, e)) == euler else None
            for tet in range(self.triangulation.size)
            for e in range(6)
            if self.excess(tet, e) > 0
        ]

    def across_tubes(self, tuple surface not None):
        """The normal surfaces that come of adding a tube along a segment, and tightening outwards.

        Only tubes that make the surface connected and two-sided count, and only if nothing
        compresses on the way. So each result is isotopic to a surface that plainly compresses.
        """
        cdef int edge, segment, band, near, far, euler, count = self.trace(surface)
        found = []
        if not 1 <= count <= 2:
            return found
        euler = self.euler(self.weights) - 2
        self.find_bands()
        for edge in range(self.s.edges):
            for segment in range(self.starts[edge], self.starts[edge + 1] - 1):
                band = self.bands[segment]
                if self.tried[band]:
                    continue
                self.tried[band] = True
                near, far = find(self.sides, 2 * segment + 1), find(self.sides, 2 * segment + 2)
                if (near == far) != (count == 1) or far == find(self.sides, 2 * segment):
                    continue
                if self.tighten(segment) == euler:
                    found.append(self.written(self.tightened))
        return found

    # Weights

    cdef int read(self, tuple surface) except -1:
        """Take a surface in hand, and number its points."""
        cdef int edge
        cdef long long weight, limit = MAX_WEIGHT
        if len(surface) != self.s.edges:
            raise ValueError(f"{len(surface)} weights for {self.s.edges} edges")
        for edge in range(self.s.edges):
            weight = surface[edge]
            if weight > limit - self.starts[edge]:
                raise LimitExceeded(
                    f"a surface meets the edges in over {limit:,} points, too many to tighten; "
                    "simplify() the triangulation first"
                )
            self.weights[edge] = weight
            self.starts[edge + 1] = self.starts[edge] + weight
        return 0

    cdef tuple written(self, const int* weights):
        cdef int edge
        return tuple([weights[edge] for edge in range(self.s.edges)])

    cdef inline int edge_at(self, int tet, int a, int b) noexcept nogil:
        return self.s.edge_of[6 * tet + EDGE_NUMBER[a][b]]

    cdef inline int end_of(self, int edge, int end) noexcept nogil:
        """The vertex at one end of an edge."""
        cdef int slot = self.s.edge_slots[self.s.edge_start[edge]]
        return self.s.vertex_of[4 * (slot // 6) + EDGE_ENDS[slot % 6][end]]

    cdef inline int arcs(self, const int* w, int tet, int v, int a, int b) noexcept nogil:
        """The number of arcs round v in the face vab."""
        return (
            w[self.edge_at(tet, v, a)] + w[self.edge_at(tet, v, b)] - w[self.edge_at(tet, a, b)]
        ) // 2

    cdef inline int triangles(self, const int* w, int tet, int v) noexcept nogil:
        """The number of triangles at v. In one of its faces, no other disc has an arc round it."""
        return min(
            self.arcs(w, tet, v, v ^ 1, v ^ 2),
            self.arcs(w, tet, v, v ^ 1, v ^ 3),
            self.arcs(w, tet, v, v ^ 2, v ^ 3),
        )

    cdef inline int opposite_sum(self, const int* w, int tet, int k) noexcept nogil:
        """The weight of the two edges that quad k misses."""
        return w[self.s.edge_of[6 * tet + k]] + w[self.s.edge_of[6 * tet + 5 - k]]

    cdef int excess(self, int tet, int e) noexcept nogil:
        """A number that is positive exactly if an octagon crosses this edge twice."""
        cdef int k = min(e, 5 - e)
        return self.opposite_sum(self.weights, tet, k) - max(
            self.opposite_sum(self.weights, tet, (k + 1) % 3),
            self.opposite_sum(self.weights, tet, (k + 2) % 3),
        )

    cdef int euler(self, const int* w) noexcept nogil:
        """Points, less arcs, plus discs. Each point of a tetrahedron's edge begins half an arc."""
        cdef int edge, tet, v, a, b, c
        cdef long long twice = 0
        for edge in range(self.s.edges):
            twice += 2 * w[edge]
        for tet in range(self.triangulation.size):
            a, b = self.opposite_sum(w, tet, 0), self.opposite_sum(w, tet, 1)
            c = self.opposite_sum(w, tet, 2)
            twice += max(a, b, c) - min(a, b, c) - (a + b + c)
            for v in range(4):
                twice += 2 * self.triangles(w, tet, v)
        return twice // 2

    cdef void drop_links(self) noexcept nogil:
        cdef int vertex, corner, edge
        for vertex in range(self.s.vertices):
            self.spare_links[vertex] = INT_MAX
        for corner in range(4 * self.triangulation.size):
            vertex = self.s.vertex_of[corner]
            self.spare_links[vertex] = min(
                self.spare_links[vertex], self.triangles(self.weights, corner >> 2, corner & 3)
            )
        for edge in range(self.s.edges):
            self.weights[edge] -= (
                self.spare_links[self.end_of(edge, 0)] + self.spare_links[self.end_of(edge, 1)]
            )

    # Points, segments and bands

    cdef inline int side(self, int tet, int v, int a, int i) noexcept nogil:
        """The side that faces v of point i from v, counted from 0, on edge va."""
        cdef int edge = self.edge_at(tet, v, a)
        if is_tail(self.s, tet, v, a):
            return 2 * (self.starts[edge] + i)
        return 2 * (self.starts[edge + 1] - i) - 1

    cdef inline int segment(self, int tet, int v, int a, int i) noexcept nogil:
        """The segment of edge va that has i points between it and v."""
        return (self.side(tet, v, a, i) - 1) >> 1

    cdef int middle(self, int tet, int e) noexcept nogil:
        """The segment between the two points in which the octagon crosses an edge."""
        cdef int v = EDGE_ENDS[e][0]
        return self.segment(tet, v, EDGE_ENDS[e][1], self.triangles(self.weights, tet, v) + 1)

    cdef int trace(self, tuple surface) except -2:
        """Take a surface in hand. Returns `join_sides`."""
        cdef int count
        self.read(surface)
        cdef size_t points = self.starts[self.s.edges]
        self.sides = <int*>resized(self.sides, 5 * points, sizeof(int))
        memset(self.sides, 0, 5 * points * sizeof(int))
        self.bands = self.sides + 2 * points
        self.crossed = self.bands + points
        self.tried = self.crossed + points
        with nogil:
            count = self.join_sides()
        return count

    cdef int join_sides(self) noexcept nogil:
        """Follow the arcs. Returns the number of components, or -1 if one is one-sided."""
        cdef int face, tet, k, v, a, b, i, x, y, points = self.starts[self.s.edges]
        cdef int count = 2 * points
        cdef const unsigned char* corners
        for face in range(self.s.triangles):
            tet = self.s.triangle_slots[2 * face] >> 2
            corners = PERM_IMAGE[FACE_ORDERING[self.s.triangle_slots[2 * face] & 3]]
            for k in range(3):
                v, a, b = corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]
                for i in range(self.arcs(self.weights, tet, v, a, b)):
                    x, y = self.side(tet, v, a, i), self.side(tet, v, b, i)
                    count -= unite(self.sides, x, y) + unite(self.sides, x ^ 1, y ^ 1)
        for i in range(points):
            if find(self.sides, 2 * i) == find(self.sides, 2 * i + 1):
                return -1
        return count // 2

    cdef void find_bands(self) noexcept nogil:
        """Give each segment the number of its band, and list the hexagons."""
        cdef int face, tet, k, v, a, b, i, count, fewest
        cdef int* hexagon = self.hexagons
        cdef const unsigned char* corners
        for face in range(self.s.triangles):
            tet = self.s.triangle_slots[2 * face] >> 2
            corners = PERM_IMAGE[FACE_ORDERING[self.s.triangle_slots[2 * face] & 3]]
            fewest = 1
            for k in range(3):
                v, a, b = corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]
                count = self.arcs(self.weights, tet, v, a, b)
                for i in range(1, count):
                    unite(self.bands, self.segment(tet, v, a, i), self.segment(tet, v, b, i))
                hexagon[k], fewest = self.segment(tet, v, a, count), min(fewest, count)
            hexagon += 3 * fewest
        self.hexagon_count = (hexagon - self.hexagons) // 3
        for i in range(self.starts[self.s.edges]):  # each parent comes before its children
            self.bands[i] = self.bands[i - self.bands[i]] if self.bands[i] else i
        for i in range(3 * self.hexagon_count):
            self.hexagons[i] = self.bands[self.hexagons[i]]

    cdef int tighten(self, int segment) noexcept nogil:
        """Push across a segment, and on until the surface is normal. Returns its χ."""
        cdef int h, edge, i, mark = self.bands[segment] + 1
        cdef int* crossed = self.crossed
        cdef int a, b, c
        cdef bint spreading = True
        crossed[mark - 1] = mark
        while spreading:
            spreading = False
            for h in range(self.hexagon_count):
                a, b, c = self.hexagons[3 * h], self.hexagons[3 * h + 1], self.hexagons[3 * h + 2]
                if (crossed[a] == mark) + (crossed[b] == mark) + (crossed[c] == mark) == 2:
                    crossed[a] = crossed[b] = crossed[c] = mark
                    spreading = True
        for edge in range(self.s.edges):
            self.tightened[edge] = self.weights[edge]
            for i in range(self.starts[edge], self.starts[edge + 1] - 1):
                self.tightened[edge] -= 2 * (crossed[self.bands[i]] == mark)
        return self.euler(self.tightened)
