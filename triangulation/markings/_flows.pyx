"""The loops over boundary triangles. `core.peripheral` describes triangles, sheets and flows."""

from libc.stdlib cimport free

from kneser.triangulation.core._gluings cimport (
    FACE_ORDERING, PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SIGN, Gluings, Skeleton,
    is_ideal_vertex, perm_code, perm_t,
)
from kneser.triangulation.core._memory cimport zeroed

from kneser.triangulation.core.perm import CODE, PERMS

cdef enum:
    REAL = 4

# Here a triangle on a sheet is the integer 16 tet + 2 k + sheet, and a side is 4 times that plus s.
ctypedef long long Lift
ctypedef long long Side

cdef struct Crossing:
    Side back      # the same side, seen from the next triangle
    perm_t corners  # takes our corners to its corners


cdef inline Side side_of(Lift tet, int k, int s, int sheet) noexcept:
    return 64 * tet + 8 * k + 4 * sheet + s


cdef inline tuple spelt(Side side):
    return side >> 6, side >> 3 & 7, side & 3, side >> 2 & 1


cdef inline const unsigned char* corners_of(int k) noexcept:
    return PERM_IMAGE[FACE_ORDERING[k & 3]]


cdef Crossing cross(Gluings g, Side side) noexcept:
    cdef int tet = side >> 6, k = side >> 3 & 7, s = side & 3, sheet = side >> 2 & 1, slot, a = 0
    cdef perm_t p, start
    if k < REAL:
        p = g.perm[4 * tet + s]
        k, sheet = PERM_IMAGE[p][k], sheet ^ (PERM_SIGN[p] > 0)
        return Crossing(side_of(g.adj[4 * tet + s], k, PERM_IMAGE[p][s], sheet), p)
    while a == s or a == k - REAL:
        a += 1
    start = p = perm_code(a, 6 - a - s - (k - REAL), s, k - REAL)
    slot = 4 * tet + s
    while g.adj[slot] >= 0:  # turn round the edge; the last bit of a code swaps the last two images
        sheet ^= PERM_SIGN[g.perm[slot]] > 0
        p = PERM_PRODUCT[g.perm[slot]][p] ^ 1
        slot = 4 * g.adj[slot] + PERM_IMAGE[p][2]
    return Crossing(
        side_of(slot >> 2, REAL + (slot & 3), PERM_IMAGE[p][3], sheet),
        PERM_PRODUCT[p ^ 1][PERM_INVERSE[start]],
    )


def across(Gluings g not None, side):
    """The same side seen from the next triangle, and the map from our corners to its corners."""
    cdef int tet, k, s, sheet
    tet, k, s, sheet = side
    if not (0 <= tet < g.size and 0 <= k < 2 * REAL and 0 <= s < 4 and s != k & 3):
        raise ValueError(f"{side} is no side of a triangle")
    if (g.adj[4 * tet + (s if k < REAL else k - REAL)] < 0) != (k >= REAL):
        raise ValueError(f"{side} is not between two triangles")
    cdef Crossing x = cross(g, side_of(tet, k, s, sheet & 1))
    return spelt(x.back), PERMS[x.corners]


cdef inline bint is_anticlockwise(int k, int sheet) noexcept:
    """Whether a triangle's corners, in increasing order, run anticlockwise as seen from inside."""
    cdef const unsigned char* c = corners_of(k)
    return not (PERM_SIGN[perm_code(k & 3, c[0], c[1], c[2])] < 0) ^ sheet ^ (k >= REAL)


def heights(flow, int tet, int k, int sheet):
    """The flow in one triangle as heights at its corners, whose level lines are the strands.

    Differences of heights along an edge agree from its two sides: they form the dual cocycle.
    """
    cdef const unsigned char* c = corners_of(k)
    second, third = flow.get((tet, k, c[2], sheet), 0), flow.get((tet, k, c[1], sheet), 0)
    if is_anticlockwise(k, sheet):
        return {c[0]: 0, c[1]: second, c[2]: -third}
    return {c[0]: 0, c[1]: -second, c[2]: third}


def draw_level_lines(dict flow not None, int tet, int k, int sheet, height):
    """Write into ``flow`` the strands of one triangle, from its heights: the inverse of `heights`."""
    cdef const unsigned char* c = corners_of(k)
    cdef int i
    cdef bint forwards = is_anticlockwise(k, sheet)
    for i in range(3):
        rise = height[c[(i + 2) % 3]] - height[c[(i + 1) % 3]]
        if rise:
            flow[tet, k, c[i], sheet] = rise if forwards else -rise


def pulled_back(flow, fragments):
    """Carry a curve to a subdivision, by giving each new point the height of a nearby corner.

    ``fragments(tet, k)`` lists the small triangles in a big one, as `curves.Fragment` describes.
    """
    cdef dict result = {}
    cdef int sheet, flipped
    for tet, k, sheet in {(side[0], side[1], side[3]) for side in flow}:
        height = heights(flow, tet, k, sheet)
        for piece, j, flipped, near in fragments(tet, k):
            small = {v: height[w] for v, w in near.items()}
            draw_level_lines(result, piece, j, sheet ^ flipped, small)
    return result


def relabelled_flow(flow, image):
    """The part of a curve that lies in tetrahedra that have an image, under their new names.

    ``image(tet)`` is None, or the new number and the Perm that renames the vertices.
    """
    cdef dict renamed = {}
    cdef int k, s, sheet
    cdef perm_t p
    for (tet, k, s, sheet), strands in flow.items():
        target = image(tet)
        if target is not None:
            p = CODE[target[1]]
            k, sheet = k & REAL | PERM_IMAGE[p][k & 3], sheet ^ (PERM_SIGN[p] < 0)
            renamed[target[0], k, PERM_IMAGE[p][s & 3], sheet] = strands
    return renamed


def intersection(first, second):
    """The algebraic intersection number. A meridian and its longitude have +1, as in SnapPea.

    A flow is a closed 1-form that is constant on each triangle. The integral of the product of
    two over a triangle is half the determinant of their values on two successive sides.
    """
    cdef const unsigned char* c
    cdef int k, s, sheet
    twice = 0
    for (tet, k, s, sheet), strands in first.items():
        c = corners_of(k)
        if s != c[2]:
            area = strands * second.get((tet, k, c[0] + c[1] - s, sheet), 0)
            twice += -area if is_anticlockwise(k, sheet) == (s == c[0]) else area
    return twice // 2


cdef class _Trees:
    """A dual spanning tree, and a primal one that misses it, in each component of the cover."""

    cdef Gluings g
    cdef Side* up      # [lift]: the side by which the tree leaves it, plus 2; 1 at a root
    cdef Side* parent  # [corner, numbered like a side]: union-find, with the parent plus 1
    cdef Lift* queue

    def __cinit__(self, Gluings g not None):
        self.g = g
        self.up = <Side*>zeroed(96 * <size_t>g.size, sizeof(Side))
        self.queue, self.parent = self.up + 16 * <size_t>g.size, self.up + 32 * <size_t>g.size

    def __dealloc__(self):
        free(self.up)

    cdef Side find(self, Side x) noexcept:
        while self.parent[x]:
            if self.parent[self.parent[x] - 1]:
                self.parent[x] = self.parent[self.parent[x] - 1]
            x = self.parent[x] - 1
        return x

    cdef bint join(self, Side x, Side y) noexcept:
        x, y = self.find(x), self.find(y)
        if x != y:
            self.parent[x] = y + 1
        return x != y

    cdef list spare_sides(self, Lift root):
        """The sides of the root's component that lie in neither tree, in breadth-first order."""
        cdef Py_ssize_t i = 0, count = 1
        cdef list candidates = [], spare = []
        cdef const unsigned char* c
        cdef Crossing x
        cdef Side side
        cdef Lift lift
        cdef int j, v
        self.up[root], self.queue[0] = 1, root
        while i < count:
            lift, c = self.queue[i], corners_of(self.queue[i] >> 1)
            i += 1
            for j in range(3):
                side = 4 * lift + c[j]
                x = cross(self.g, side)
                for v in range(3):
                    if v != j:
                        self.join(4 * lift + c[v], (x.back & ~3) + PERM_IMAGE[x.corners][c[v]])
                if not self.up[x.back >> 2]:
                    self.up[x.back >> 2], self.queue[count] = x.back + 2, x.back >> 2
                    count += 1
                elif self.up[lift] != side + 2 and in_order(side) < in_order(x.back):
                    candidates.append(side)
        for side in candidates:
            c = corners_of(side >> 3)
            v = c[0] if side & 3 != c[0] else c[1]
            if not self.join((side & ~3) + v, (side & ~3) + c[0] + c[1] + c[2] - v - (side & 3)):
                spare.append(side)
        return spare

    cdef dict loop(self, Side side):
        """The flow of the simple curve that crosses a side, and comes back through the tree."""
        cdef Side back = cross(self.g, side).back
        cdef dict flow = {side: -1, back: 1}
        self.add_path_to_root(flow, back >> 2, 1)
        self.add_path_to_root(flow, side >> 2, -1)
        return {spelt(key): strands for key, strands in flow.items() if strands}

    cdef int add_path_to_root(self, dict flow, Lift lift, int strands) except -1:
        cdef Side side, back
        while self.up[lift] != 1:
            side = self.up[lift] - 2
            back = cross(self.g, side).back
            flow[side] = flow.get(side, 0) - strands
            flow[back] = flow.get(back, 0) + strands
            lift = back >> 2
        return 0


cdef inline Side in_order(Side side) noexcept:
    """A key that orders sides as their tuples are ordered."""
    return side & ~7 | (side & 3) << 1 | side >> 2 & 1


def torus_bases(Gluings g not None, skipped):
    """Two simple curves that meet once, for each torus and Klein bottle in a valid boundary.

    Each item is (x, y, whether it is a Klein bottle). Real components come first. Those whose
    `curves.component_of` is in ``skipped`` are left out.
    """
    cdef const Skeleton* s = g.skeleton()
    cdef _Trees trees = _Trees(g)
    cdef list roots = [], bases = [], spare
    cdef set seen = set(skipped)
    cdef int i, slot, number
    cdef Lift root
    for i in range(4 * g.size):
        slot = i ^ 3  # faces 3, 2, 1, 0
        if g.adj[slot] < 0:
            number = s.boundary_of[s.triangle_of[slot]]
            if s.boundary_euler[number] == 0 and number not in seen:
                seen.add(number)
                roots.append(16 * <Lift>(slot >> 2) + 2 * (REAL + (slot & 3)))
    for i in range(s.vertices):
        if is_ideal_vertex(s, i) and s.link_euler[i] == 0 and -1 - i not in seen:
            slot = s.vertex_slots[s.vertex_start[i]]  # its first appearance
            roots.append(16 * <Lift>(slot >> 2) + 2 * (slot & 3))
    for root in roots:
        root += s.orientation[root >> 4] < 0
        spare = trees.spare_sides(root)
        bases.append((trees.loop(spare[0]), trees.loop(spare[1]), trees.up[root ^ 1] != 0))
    return bases
