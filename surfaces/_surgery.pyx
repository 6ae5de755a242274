"""Crushing and cutting. The modules `crushing` and `cutting` specify the results."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free, qsort
from libc.string cimport memset

from kneser.surfaces._discs cimport find, is_tail, partner, unite, zeros
from kneser.triangulation.core._gluings cimport (
    EDGE_NUMBER, FACE_ORDERING, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SIGN, PERM_SWAP,
    Gluings, Skeleton, allocate, from_arrays, glue, perm_code, perm_t,
)

from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.triangulation import Triangulation


def crush(Gluings g, tuple quads):
    """Flatten the tetrahedra that hold quads, and keep the others."""
    cdef int t, k, f, u, face, kept = 0
    cdef perm_t p
    cdef Gluings result
    cdef int* fate = zeros(g.size)  # the new number of a tetrahedron, or -1 less its quad type
    try:
        for t in range(g.size):
            fate[t] = kept
            for k in range(3):
                if quads[3 * t + k]:
                    fate[t] = -1 - k
            kept += fate[t] >= 0
        result = allocate(type(g), kept)
        for t in range(g.size):
            for f in range(4 if fate[t] >= 0 else 0):
                u, p = g.adj[4 * t + f], g.perm[4 * t + f]
                while u >= 0 and fate[u] < 0:
                    face = PERM_IMAGE[p][f]
                    p = PERM_PRODUCT[PERM_SWAP[face][face ^ -fate[u]]][p]
                    face = 4 * u + PERM_IMAGE[p][f]
                    u, p = g.adj[face], PERM_PRODUCT[g.perm[face]][p]
                if u >= 0:
                    glue(result.adj, result.perm, fate[t], f, fate[u], p)
        return result
    finally:
        free(fate)


cdef struct Triangle:
    int points[3]  # increasing


cdef struct Place:
    # A face of a new tetrahedron: `perm` takes 0, 1, 2 to the vertices at the triangle's points.
    int tet
    perm_t perm


cdef struct Entry:
    Triangle key  # vacant if its last point is 0
    Place place


cdef inline Triangle triangle(int a, int b, int c) noexcept nogil:
    cdef Triangle result
    result.points[0], result.points[2] = min(a, b, c), max(a, b, c)
    result.points[1] = a + b + c - result.points[0] - result.points[2]
    return result


cdef int compare_triangles(const void* a, const void* b) noexcept nogil:
    cdef const int* x = <const int*>a
    cdef const int* y = <const int*>b
    return (x[0] - y[0]) or (x[1] - y[1]) or (x[2] - y[2])


cdef class Cutter:
    """Divides one tetrahedron after another into cells, and cones each cell from its apex.

    The points of the current tetrahedron are numbered in the order of their names. The centre of
    an octagon's cap comes after them all: its number is ``points`` more than the cap's least.
    When tracing, it fills four lists, which the stub describes.
    """

    cdef Gluings g
    cdef tuple weights
    cdef readonly list signs, faces_made, caps, corners
    cdef bint tracing
    cdef int points_before

    # The result so far, and for each old face the places of its triangles, until they are glued.
    cdef int size, faces
    cdef int* adj
    cdef perm_t* perm
    cdef Place** waiting

    # The current tetrahedron.
    cdef int weight[4][4]
    cdef int base[4][4]
    cdef int points, count, arcs, mask
    cdef int face_start[5]
    cdef int* scratch
    cdef int* cell
    cdef int* cap
    cdef int* degree
    cdef int* apex
    cdef int* arc_ends
    cdef int* ordered    # the three points of each triangle in a face, as its partner lists them
    cdef Triangle* triangles
    cdef Entry* table

    def __cinit__(self, Gluings g not None, tuple weights, size_t points, bint tracing):
        """``points`` bounds the points of all tetrahedra together."""
        self.g, self.weights, self.tracing = g, weights, tracing
        self.signs, self.faces_made, self.caps, self.corners = [], [], [], []
        self.faces = 4 * g.size
        self.adj = zeros(4 * 2 * points)
        self.perm = <perm_t*>zeros(2 * points)
        self.waiting = <Place**>zeros(self.faces * (sizeof(Place*) // sizeof(int)))

    def __dealloc__(self):
        cdef int face
        for face in range(self.faces if self.waiting != NULL else 0):
            free(self.waiting[face])
        free(self.waiting)
        free(self.adj)
        free(self.perm)
        free(self.scratch)

    def cut(self):
        cdef int t
        for t in range(self.g.size):
            PyErr_CheckSignals()
            self.number_points(t)
            self.divide_faces(t)
            self.add_caps()
            self.cone_cells()
            if self.tracing:
                self.trace(t)
            self.glue_faces(t)
        return from_arrays(Triangulation, self.size, self.adj, self.perm)

    cdef void number_points(self, int t) except *:
        cdef const Skeleton* s = self.g.skeleton()
        cdef int a, b
        cdef size_t n, slots = 16
        self.points = self.count = self.arcs = 0
        for a in range(4):
            self.base[a][a] = self.points
            self.points += 1
            for b in range(a + 1, 4):
                self.weight[a][b] = self.weights[s.edge_of[6 * t + EDGE_NUMBER[a][b]]]
                self.weight[b][a] = self.weight[a][b]
                self.base[a][b] = self.points - 1
                self.points += 2 * self.weight[a][b]
        # With the octagons' centres there are under 9n/8 points, so under 3n triangles. Cones on
        # them have under 2n tetrahedra, and under 6n faces.
        n = self.points
        while slots < 7 * n:
            slots *= 2
        free(self.scratch)
        self.scratch = NULL
        self.scratch = zeros(24 * n + slots * (sizeof(Entry) // sizeof(int)))
        self.cell, self.cap = self.scratch, self.scratch + n
        self.degree, self.apex = self.scratch + 2 * n, self.scratch + 3 * n
        self.arc_ends, self.ordered = self.scratch + 4 * n, self.scratch + 6 * n
        self.triangles = <Triangle*>(self.scratch + 15 * n)
        self.table, self.mask = <Entry*>(self.scratch + 24 * n), slots - 1

    cdef inline int point(self, int a, int b, int i) noexcept:
        """The number of P(a, b, i)."""
        cdef int last = 2 * self.weight[a][b] + 1
        if i == 0 or i == last:
            return self.base[a][a] if i == 0 else self.base[b][b]
        return self.base[a][b] + i if a < b else self.base[b][a] + last - i

    cdef void divide_faces(self, int t) noexcept:
        """Triangulate each face from the view of the lesser side, so that the two sides agree."""
        cdef int f
        for f in range(4):
            self.face_start[f] = self.count
            self.divide_face(PERM_IMAGE[self.view(t, f)])
        self.face_start[4] = self.count

    cdef inline perm_t view(self, int t, int f) noexcept:
        cdef int other = partner(self.g, 4 * t + f)
        if 0 <= other < 4 * t + f:
            return PERM_PRODUCT[self.g.perm[other]][FACE_ORDERING[other & 3]]
        return FACE_ORDERING[f]

    cdef void divide_face(self, const unsigned char* vertices) noexcept:
        cdef int strip[4]
        cdef int centre[6]
        cdef int k, x, y, z, i, reach
        for k in range(3):
            x, y, z = vertices[k], vertices[(k + 1) % 3], vertices[(k + 2) % 3]
            reach = self.weight[x][y] + self.weight[x][z] - self.weight[y][z]
            for i in range(0, reach, 2):
                strip[0], strip[1] = self.point(x, y, i), self.point(x, y, i + 1)
                strip[2], strip[3] = self.point(x, z, i + 1), self.point(x, z, i)
                self.fan(strip, 4 if i else 3)
            for i in range(1, reach + 1):
                self.arc_ends[2 * self.arcs] = self.point(x, y, i)
                self.arc_ends[2 * self.arcs + 1] = self.point(x, z, i)
                self.arcs += 1
            centre[2 * k], centre[2 * k + 1] = self.point(x, z, reach), self.point(x, y, reach)
        self.fan(centre, 6)

    cdef void fan(self, const int* polygon, int length) noexcept:
        """Add the triangles of a polygon in which successive points may be equal."""
        cdef int i, k
        cdef int* points
        for i in range(2, length):
            if polygon[0] != polygon[i - 1] != polygon[i]:
                points = self.ordered + 3 * self.count
                points[0], points[1], points[2] = polygon[0], polygon[i - 1], polygon[i]
                for k in range(3):
                    self.degree[points[k]] += 1
                    unite(self.cell, points[0], points[k])
                self.triangles[self.count] = triangle(points[0], points[1], points[2])
                self.count += 1

    cdef void add_caps(self) noexcept:
        """Choose each cell's apex, and fan each cap from its hub."""
        cdef int x, y, i, root, hub
        cdef int* cap_size = self.degree
        for x in range(self.points):
            root = find(self.cell, x)
            if root == x or self.degree[x] > self.degree[self.apex[root]]:
                self.apex[root] = x
        memset(cap_size, 0, self.points * sizeof(int))
        for i in range(self.arcs):
            unite(self.cap, self.arc_ends[2 * i], self.arc_ends[2 * i + 1])
        for x in range(self.points):
            cap_size[find(self.cap, x)] += 1
        for i in range(self.arcs):
            x, y = self.arc_ends[2 * i], self.arc_ends[2 * i + 1]
            root, hub = find(self.cap, x), self.apex[find(self.cell, x)]
            if cap_size[root] > 4:
                hub = self.points + root
            elif find(self.cap, hub) != root:
                hub = root
            if hub != x and hub != y:
                self.ordered[3 * self.count] = hub
                self.ordered[3 * self.count + 1], self.ordered[3 * self.count + 2] = x, y
                self.triangles[self.count] = triangle(hub, x, y)
                self.count += 1

    cdef void cone_cells(self) noexcept:
        cdef int vertices[4]
        cdef int i
        qsort(self.triangles, self.count, sizeof(Triangle), compare_triangles)
        for i in range(self.count):
            if self.cone_over(i, vertices):
                self.add_tetrahedron(vertices)

    cdef inline bint cone_over(self, int i, int* vertices) noexcept:
        """Write the apex and the points of triangle i, and return whether those four differ."""
        cdef const int* base = self.triangles[i].points
        cdef int apex = self.apex[find(self.cell, base[0])]
        vertices[0], vertices[1], vertices[2], vertices[3] = apex, base[0], base[1], base[2]
        return apex != base[0] and apex != base[1] and apex != base[2]

    cdef void add_tetrahedron(self, const int* vertices) noexcept:
        """Add a tetrahedron on these points, glued to any earlier one that shares three."""
        cdef int f, tet = self.size
        cdef const unsigned char* face
        cdef Triangle key
        cdef Entry* entry
        cdef Place place
        self.size += 1
        memset(self.adj + 4 * tet, 0xFF, 4 * sizeof(int))
        for f in range(4):
            face = PERM_IMAGE[FACE_ORDERING[f]]
            key = triangle(vertices[face[0]], vertices[face[1]], vertices[face[2]])
            place = Place(tet, positions(key.points, vertices, 4))
            entry = self.look_up(key)
            if entry.key.points[2]:
                self.join(entry.place, place)
            else:
                entry.key, entry.place = key, place

    cdef Entry* look_up(self, Triangle key) noexcept:
        """The entry for a triangle, or the vacant one where it belongs."""
        cdef unsigned int slot = 0
        cdef int k
        for k in range(3):
            slot = (slot + key.points[k]) * 2654435761u
            slot ^= slot >> 15
        while self.table[slot & self.mask].key.points[2]:
            if compare_triangles(&self.table[slot & self.mask].key, &key) == 0:
                break
            slot += 1
        return &self.table[slot & self.mask]

    cdef Place place_of(self, int i) noexcept:
        """Where triangle i of the faces and caps lies, with its points as they were listed."""
        cdef const int* points = self.ordered + 3 * i
        cdef Entry* entry = self.look_up(triangle(points[0], points[1], points[2]))
        cdef perm_t order = positions(points, entry.key.points, 3)
        return Place(entry.place.tet, PERM_PRODUCT[entry.place.perm][order])

    cdef void join(self, Place a, Place b) noexcept:
        glue(
            self.adj, self.perm, a.tet, PERM_IMAGE[a.perm][3], b.tet,
            PERM_PRODUCT[b.perm][PERM_INVERSE[a.perm]],
        )

    cdef void glue_faces(self, int t) except *:
        cdef int f, i, face, other, start, count
        for f in range(4):
            face, other = 4 * t + f, partner(self.g, 4 * t + f)
            start, count = self.face_start[f], self.face_start[f + 1] - self.face_start[f]
            if other > face:
                self.waiting[face] = <Place*>zeros(count * (sizeof(Place) // sizeof(int)))
                for i in range(count):
                    self.waiting[face][i] = self.place_of(start + i)
            elif other >= 0:
                for i in range(count):
                    self.join(self.waiting[other][i], self.place_of(start + i))
                free(self.waiting[other])
                self.waiting[other] = NULL

    cdef void trace(self, int t) except *:
        """Note what became of tetrahedron t, before its cells are glued to any others."""
        cdef int f, i, first = len(self.signs)
        cdef const int* points
        cdef Place place
        self.signs += [0] * (self.size - first)
        for f in range(4):
            for i in range(self.face_start[f], self.face_start[f + 1]):
                place = self.place_of(i)  # it lists its points in the sense of the face's view
                self.spread_sign(place.tet, PERM_SIGN[self.view(t, f)] * PERM_SIGN[place.perm])
                self.faces_made.append((4 * t + f, 4 * place.tet + PERM_IMAGE[place.perm][3]))
        for i in range(self.face_start[4], self.count):
            place, points = self.place_of(i), self.ordered + 3 * i
            names = self.cap_point(points[0]), self.cap_point(points[1]), self.cap_point(points[2])
            self.caps.append((place.tet, PERMS[place.perm], names))
        self.trace_corners(t, first)
        self.points_before += self.points

    cdef void spread_sign(self, int start, int sign) except *:
        """Orient the tetrahedra of a cell, if that has not been done."""
        cdef int tet, slot
        if self.signs[start]:
            return
        self.signs[start] = sign
        cdef list queue = [start]
        for tet in queue:
            for slot in range(4 * tet, 4 * tet + 4):
                if self.adj[slot] >= 0 and not self.signs[self.adj[slot]]:
                    self.signs[self.adj[slot]] = -PERM_SIGN[self.perm[slot]] * self.signs[tet]
                    queue.append(self.adj[slot])

    cdef void trace_corners(self, int t, int tet) except *:
        cdef int vertices[4]
        cdef int i, k, j, v
        for i in range(self.count):
            if not self.cone_over(i, vertices):
                continue
            for k in range(4):
                for v in range(4):
                    if vertices[k] == self.base[v][v]:
                        near = {j: self.near(t, v, vertices[j]) for j in range(4) if j != k}
                        whole = [j for j in near if vertices[j] == self.base[near[j]][near[j]]]
                        self.corners.append((t, v, tet, k, near, whole))
            tet += 1

    cdef int edge_of_point(self, int x) noexcept:
        """4a + b for a point inside the edge ab with a < b, 5a for corner a, or else -1."""
        cdef int a, b
        for a in range(4):
            if x == self.base[a][a]:
                return 5 * a
            for b in range(a + 1, 4):
                if self.base[a][b] < x <= self.base[a][b] + 2 * self.weight[a][b]:
                    return 4 * a + b
        return -1

    cdef int near(self, int t, int v, int x) except -1:
        """A corner other than v at an end of the edge that holds point x, on which all the
        tetrahedra that share the segment from v to x agree."""
        cdef int ends = self.edge_of_point(x), a = ends >> 2, b = ends & 3
        if ends < 0:
            return v ^ 1
        if a == b or a == v or b == v:
            return a if a != v else b
        return a if is_tail(self.g.skeleton(), t, a, b) else b

    cdef int cap_point(self, int x) noexcept:
        """A name for a point of a cap. The two copies of a point of the surface differ in the last
        bit. The centre of an octagon is -1."""
        cdef int ends = self.edge_of_point(x), side
        if ends < 0:
            return -1
        side = (x - self.base[ends >> 2][ends & 3] - 1) & 1
        return 2 * (self.points_before + x - side) + side


cdef inline perm_t positions(const int* three, const int* among, int length) noexcept nogil:
    """The permutation that takes 0, 1, 2 to the positions of three values in a list."""
    cdef int at[3]
    cdef int i, k
    for k in range(3):
        at[k] = 0
        for i in range(length):
            if among[i] == three[k]:
                at[k] = i
    return perm_code(at[0], at[1], at[2], 6 - at[0] - at[1] - at[2])
