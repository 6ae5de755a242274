"""Carrying a class in H¹ through the steps of a log, in integers of any size.

While it travels, each face of each tetrahedron has a *level* above that tetrahedron's centre. The
shift across a gluing (see `markings.classes`) is the level on this side less that on the other.
So a step sets only the levels of the faces that it makes or glues. Those of unglued faces are idle.
"""

cimport cython

from kneser.triangulation.core._gluings cimport PERM_IMAGE
from kneser.triangulation.moves._mesh cimport *


cdef inline int partner(Mesh m, int slot) noexcept:
    """The face 4u + g that is glued to the face 4t + f, or a negative number."""
    cdef const Tet* tet = &m.tets[slot >> 2]
    return 4 * tet.adj[slot & 3] + PERM_IMAGE[tet.perm[slot & 3]][slot & 3]


cdef inline int slot_of(Flag f, int i) noexcept:
    return 4 * f.tet + corner(f, i)


@cython.final
cdef class ClassCarrier:
    """A class on a tracking mesh. ``level[4t + f]`` belongs to face f of tetrahedron t."""

    def __init__(self, Mesh mesh not None, dict shifts not None):
        self.m = mesh
        self.level = [max(shifts.get(slot, 0), 0) for slot in range(4 * mesh.size)]

    cdef object gain(self, int tet, int face):
        return self.level[4 * tet + face] - self.level[partner(self.m, 4 * tet + face)]

    cdef object gain_round(self, Flag f):
        """From the flag's centre, round the boundary edge ab, to the unglued face at the end."""
        total = 0
        while not is_unglued(self.m, f, 2):
            total += self.gain(f.tet, corner(f, 2))
            f = turned(self.m, f)
        return total + self.level[slot_of(f, 2)]

    cdef int prepare(self, Kind kind, Flag f) except -1:
        """Set the levels as they will be after a legal step."""
        cdef int x = len(self.level)
        if kind <= ONE_FOUR:
            self.pachner(f, <int>kind + 1)
        elif kind == TWO_ZERO or kind == COLLAPSE:
            self.flatten(f, kind == TWO_ZERO)
        elif kind == CLOSE:
            self.level[slot_of(f, 3)] = self.gain_round(f)
        elif kind == LAYER:
            self.level += [0] * 4
            self.level[x + corner(f, 2)] = self.level[slot_of(f, 3)]
            self.level[x + corner(f, 3)] = self.gain_round(f)
        elif kind == PINCH:
            self.level += [0] * 8
            self.level[x + corner(f, 1)] = self.level[x + corner(f, 3)] = self.level[slot_of(f, 3)]
        return 0

    cdef int pachner(self, Flag f, int spanning) except -1:
        """Every new tetrahedron has its centre where that of the flag's tetrahedron was."""
        cdef int i, j, span = 0
        cdef const Tet* tet = &self.m.tets[f.tet]
        for i in range(spanning):
            span |= 1 << corner(f, i)
        for i in range(4):
            if not span >> i & 1:
                continue
            for j in range(4):
                if span >> j & 1:
                    self.level.append(self.level[4 * f.tet + i] if j == i else 0)
                else:
                    outer = self.level[4 * tet.adj[j] + PERM_IMAGE[tet.perm[j]][i]]
                    self.level.append(self.gain(f.tet, j) + outer)
        return 0

    cdef int flatten(self, Flag f, bint in_pairs) except -1:
        """Add up the gains along each chain of faces that flattening the star of ab will glue."""
        cdef dict through = {}  # an outer face of the star: the opposite face, and the gain to it
        cdef Flag g
        cdef int i, start, end
        if in_pairs:
            g, step = across(self.m, f, 2), self.gain(f.tet, corner(f, 2))
            for i in range(2):
                through[slot_of(f, i)] = slot_of(g, i), step
                through[slot_of(g, i)] = slot_of(f, i), -step
        else:
            for i in range(edge_at(self.m, f, 0, 1).degree):
                through[slot_of(f, 0)] = slot_of(f, 1), 0
                through[slot_of(f, 1)] = slot_of(f, 0), 0
                f = turned(self.m, f)
        for end in through:
            start = partner(self.m, end)
            if start < 0 or start in through:
                continue
            total = self.level[start]
            while end in through:
                i, step = through[end]
                total += step + self.level[i] - self.level[end]
                end = partner(self.m, i)
            if start < end:
                self.level[start] = total
        return 0

    def shifts(self):
        """The class on the triangulation that the mesh has just given."""
        cdef dict shifts = {}
        cdef int place, tet, face
        for place in range(self.m.tet_pool.count):
            tet = self.m.tet_pool.order[place]
            for face in range(4):
                if self.m.tets[tet].adj[face] >= 0:
                    shift = self.gain(tet, face)
                    if shift:
                        shifts[4 * place + face] = shift
        return shifts
