"""Carrying peripheral curves through the steps of a log, in integers of any size.

While it travels, a curve is a chain. Within a triangle of the boundary (see curves.py) a chain is
known up to homology by its ends, so it is stored as a number of strands that start at each corner.
These sum to 0 over a triangle, and round a vertex of the boundary. Before a step, each strand in a
triangle that will go is joined to a *hub* corner and redrawn, as the side from its corner to the
hub, in a triangle that stays or is about to be made. The hub's own strands then cancel.

A corner has the key lane << 5 | triangle << 2 | corner, where lane is twice the number of the
curve, plus the sheet.
"""

cimport cython

from kneser.triangulation.core._gluings cimport (
    PERM_IMAGE, PERM_INVERSE, PERM_PRODUCT, PERM_SIGN, PERM_SWAP, perm_code,
)
from kneser.triangulation.moves._mesh cimport *

from kneser.triangulation.core.peripheral import PeripheralCurves

cdef enum:
    REAL = 4


cdef inline int key_of(int lane, int k, int w) noexcept:
    return lane << 5 | k << 2 | w


cdef inline Frame here(int tet) noexcept:
    return Frame(tet, 0, False)


cdef inline Frame exchanging(Flag f) noexcept:
    return Frame(f.tet, PERM_SWAP[corner(f, 0)][corner(f, 1)], False)


cdef inline Frame then(Frame x, int tet, int p) noexcept:
    """Go on to a tetrahedron as if by the gluing p."""
    return Frame(tet, PERM_PRODUCT[p][x.q], x.flip ^ (PERM_SIGN[p] > 0))


cdef inline Frame through(Mesh m, Frame x, int face) noexcept:
    face = PERM_IMAGE[x.q][face]
    return then(x, m.tets[x.tet].adj[face], m.tets[x.tet].perm[face])


cdef Frame over(Mesh m, Frame x, int k, int side) noexcept:
    """Go on to the triangle beyond a side of triangle k."""
    if k < REAL:
        return through(m, x, side)
    cdef int face = k - REAL, a = 0
    while a == face or a == side:
        a += 1
    cdef Flag f = flag(x.tet, PERM_PRODUCT[x.q][perm_code(a, 6 - a - side - face, side, face)])
    cdef Flag g = far_end(m, f)
    return then(x, g.tet, PERM_PRODUCT[g.p][PERM_INVERSE[f.p]])


cdef inline int moved(Frame x, int key) noexcept:
    cdef int k = key >> 2 & 7
    return key_of(key >> 5 ^ x.flip, k & REAL | PERM_IMAGE[x.q][k & 3], PERM_IMAGE[x.q][key & 3])


cdef list fan(Mesh m, int tet, int key, int side):
    """The corners round one vertex of the boundary, as (tet, key, side it is entered by)."""
    cdef list corners = []
    cdef Frame x
    cdef int first_tet = tet, first_key = key
    while not corners or tet != first_tet or key != first_key:
        corners.append((tet, key, side))
        side = 6 - (key >> 2 & 3) - (key & 3) - side
        x = over(m, here(tet), key >> 2 & 7, side)
        tet, key, side = x.tet, moved(x, key), PERM_IMAGE[x.q][side]
    return corners


@cython.final
cdef class Carrier:
    """The curves on a tracking mesh. `cargo[tet][key]` is the number of strands at a corner."""

    def __init__(self, Mesh mesh not None, curves):
        cdef int tet, k, side, sheet, a, b
        self.m, self.cargo, self.count = mesh, {}, 0
        for pair in curves:
            for flow in pair:
                for (tet, k, side, sheet), n in flow.items():
                    # Slide the crossing to the end of the side on its left, from either view.
                    a = 0
                    while a == k & 3 or a == side:
                        a += 1
                    b = 6 - a - side - (k & 3)
                    if (PERM_SIGN[perm_code(k & 3, side, a, b)] > 0) ^ sheet ^ (n > 0):
                        a = b
                    self.put(tet, key_of(2 * self.count + sheet, k, a), n)
                self.count += 1

    cdef int put(self, int tet, int key, object n) except -1:
        cdef dict held = self.cargo.get(tet)
        if held is None:
            held = self.cargo[tet] = {}
        held[key] = held.get(key, 0) + n
        return 0

    cdef int send(self, Frame to, int key, int hub, object n) except -1:
        """Draw n strands from a corner to the hub, in the triangle that the frame leads to."""
        self.put(to.tet, moved(to, key), n)
        return self.put(to.tet, moved(to, key & ~3 | hub), -n)

    cdef list unload(self, int tet, int faces):
        """Take the (key, strands) off a tetrahedron: all, or those on the faces of a bit mask."""
        cdef dict held = self.cargo.pop(tet, None)
        cdef list taken = []
        cdef int key
        if held is not None:
            for key, n in held.items():
                if faces and not faces << REAL >> (key >> 2 & 7) & 1:
                    self.put(tet, key, n)
                elif n:
                    taken.append((key, n))
        return taken

    cdef int prepare(self, Kind kind, Flag f) except -1:
        """Clear the way for a step. A pinch only adds triangles inside a disc, so needs nothing."""
        if kind <= ONE_FOUR:
            self.pachner(f, <int>kind + 1)
        elif kind == TWO_ZERO or kind == COLLAPSE:
            if is_unglued(self.m, f, 3):
                self.fold(f, False)
            self.flatten(f, kind == TWO_ZERO)
        elif kind == SHELL:
            self.shell(f.tet)
        elif kind == LAYER:
            self.layer(f)
        elif kind == CLOSE:
            self.fold(f, True)
        elif kind == OPEN:
            self.opened = through(self.m, here(f.tet), corner(f, 3))
        return 0

    cdef int pachner(self, Flag f, int spanning) except -1:
        """Name the five vertices as in f.tet, with 4 for the apex. The new tetrahedron i omits
        vertex i, and has the apex in its place. A vertex that no new one omits serves as hub."""
        cdef int fresh[4]
        cdef int label[4]
        cdef int i, j, key, lane, v, w, hub, span = 0, name = self.m.next_name
        cdef Frame x
        for i in range(spanning):
            span |= 1 << corner(f, i)
        for i in range(4):
            fresh[i] = name
            name += span >> i & 1
        for j in range(5):  # the old tetrahedron that omits j
            if span >> j & 1:
                continue
            x = here(f.tet) if j == 4 else through(self.m, here(f.tet), j)
            for i in range(4):
                label[PERM_IMAGE[x.q][i]] = 4 if i == j else i
            for key, n in self.unload(x.tet, 0):
                lane, v, w = key >> 5 ^ x.flip, label[key >> 2 & 3], label[key & 3]
                if key >> 2 & REAL:
                    key = key_of(lane, REAL + (v if j == 4 else j), v if w == 4 else w)
                    self.put(fresh[v], key, n)
                    continue
                hub = 4 if v < 4 else corner(f, 3)
                for i in range(4):
                    if span >> i & 1 and i != v and i != w and w != hub:
                        key = key_of(lane, i if v == 4 else v, i if w == 4 else w)
                        self.send(here(fresh[i]), key, i if hub == 4 else hub, n)
                        break
        return 0

    cdef int flatten(self, Flag f, bint in_pairs) except -1:
        """Empty the tetrahedra round the edge ab through their faces a and b."""
        cdef Mesh m = self.m
        cdef dict splices = {}
        cdef list star = []
        cdef int key, v, w, a, b, hub, face, t, p
        cdef Frame x
        for _ in range(edge_at(m, f, 0, 1).degree):
            star.append((f.tet, f.p))
            x = through(m, here(f.tet), corner(f, 2)) if in_pairs else exchanging(f)
            splices[f.tet] = x.tet, x.q
            f = turned(m, f)
        for f.tet, f.p in star:
            a, b = corner(f, 0), corner(f, 1)
            for key, n in self.unload(f.tet, 0):
                v, w, x = key >> 2 & 3, key & 3, here(f.tet)
                hub = corner(f, 2 if v == corner(f, 3) else 3)
                if w == hub:
                    continue
                if key >> 2 & REAL:
                    t, p = splices[f.tet]
                    x, face = then(x, t, p), v
                elif (v == a or v == b) and v + w == a + b:  # on round the edge, to cancel at last
                    self.send(through(m, x, corner(f, 2)), key, hub, n)
                    continue
                else:
                    face = 6 - v - w - hub
                x = through(m, x, face)
                while x.tet in splices:
                    t, p = splices[x.tet]
                    x = through(m, then(x, t, p), face)
                self.send(x, key, hub, n)
        return 0

    cdef int fold(self, Flag f, bint shut) except -1:
        """Empty the two boundary triangles at ab, which are to be shut together or else collapsed.

        Each side at c is merged with another. Of the two, one has a neighbour that stays.
        """
        cdef Mesh m = self.m
        cdef Flag beyond, g = far_end(m, f)
        cdef Frame x, twin
        cdef int key, k, side
        for _ in range(2):
            k = REAL + corner(f, 3)
            twin = over(m, here(f.tet), k, corner(f, 2)) if shut else exchanging(f)
            for key, n in self.unload(f.tet, 1 << corner(f, 3)):
                if key & 3 != corner(f, 2):
                    side = corner(f, 0) + corner(f, 1) - (key & 3)
                    x = over(m, here(f.tet), k, side)
                    beyond = flag(x.tet, PERM_PRODUCT[x.q][f.p])
                    if same_face(beyond, f) or same_face(beyond, g):
                        x = over(m, twin, k, side)
                    self.send(x, key, corner(f, 2), n)
            f, g = g, f
        return 0

    cdef int shell(self, int t) except -1:
        cdef int key, face, hub = 0
        while self.m.tets[t].adj[hub] >= 0:
            hub += 1
        for key, n in self.unload(t, 0):
            for face in range(4):
                if self.m.tets[t].adj[face] >= 0 and face != key & 3 and hub != key & 3:
                    key = key_of(key >> 5, REAL + face, key & 3)
                    self.send(through(self.m, here(t), face), key, hub, n)
                    break
        return 0

    cdef int layer(self, Flag f) except -1:
        cdef Flag g = far_end(self.m, f), page
        cdef Frame x
        cdef int i, key, face, gluing
        for i in range(2):
            page = g if i else f
            gluing = PERM_PRODUCT[f.p ^ 1 ^ i][PERM_INVERSE[page.p]]
            x = then(here(page.tet), self.m.next_name, gluing)
            for key, n in self.unload(page.tet, 1 << corner(page, 3)):
                key = moved(x, key)
                if key & 3 != corner(f, 2):
                    face = corner(f, 1 if key & 3 == corner(f, 0) else 0)
                    self.send(here(x.tet), key_of(key >> 5, REAL + face, key & 3), corner(f, 2), n)
        return 0

    cdef int mend(self, Flag f) except -1:
        """Opening a book has split vertex a. Join the loose ends at its two halves, by way of b."""
        cdef int lane, key
        for lane in range(2 * self.count):
            key, loose = key_of(lane, REAL + corner(f, 3), corner(f, 0)), 0
            for tet, at, _ in fan(self.m, f.tet, key, corner(f, 1)):
                if tet in self.cargo:
                    loose += self.cargo[tet].get(at, 0)
            if loose:
                self.send(here(f.tet), key, corner(f, 1), -loose)
                self.send(self.opened, key, corner(f, 1), loose)
        return 0

    cdef dict flow(self, int tet, int key):
        """The flow of the curve that has this corner, in the numbering of the sorted mesh.

        Strands that meet at a vertex are joined by going round it. Whole turns may be added there,
        and are chosen so that nothing crosses a spanning tree, which keeps the numbers small.
        """
        cdef int side = 0, out, lane = key & ~63
        cdef long long start, at, triangle  # a corner or a side is 64 tet + the end of its key
        cdef Frame x
        cdef dict held, entering = {}
        cdef set seen = set()
        while side == key & 3 or side == key >> 2 & 3:
            side += 1
        cdef list queue = [(64 * <long long>tet + key - lane) << 2 | side]
        for start in queue:
            side, start = start & 3, start >> 2
            if start in seen:
                continue
            at, strands = start, -entering.get(start & ~3 | side, 0)
            while True:  # round the vertex, as `fan` goes
                seen.add(at)
                tet, key, triangle = at >> 6, lane + (at & 63), at & ~3
                out = 6 - (key >> 2 & 3) - (key & 3) - side
                if triangle | out not in seen:
                    queue.append((triangle | out) << 2 | side)
                if strands:
                    entering[triangle | side] = entering.get(triangle | side, 0) + strands
                held = self.cargo.get(tet)
                if held is not None:
                    strands -= held.get(key, 0)
                if strands:
                    entering[triangle | out] = entering.get(triangle | out, 0) - strands
                x = over(self.m, here(tet), key >> 2 & 7, out)
                at, side = 64 * <long long>x.tet + moved(x, key) - lane, PERM_IMAGE[x.q][out]
                if at == start:
                    break
        cdef dict flow = {}
        for at, strands in entering.items():
            if strands:
                flow[self.m.tet_pool.place[at >> 6], at >> 2 & 7, at & 3, at >> 5 & 1] = strands
        return flow

    cdef object curves(self):
        """The curves on the triangulation that the mesh has just given."""
        cdef dict starts = {}
        cdef int tet, key
        for tet, held in self.cargo.items():
            for key, n in held.items():
                if n and self.m.tets[tet].name != GONE:
                    starts[key >> 6] = tet, key
        flows = [self.flow(starts[i][0], starts[i][1]) for i in range(self.count)]
        return PeripheralCurves(zip(flows[::2], flows[1::2]))
