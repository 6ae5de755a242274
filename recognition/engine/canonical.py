"""Moves towards the canonical triangulation of a cusped hyperbolic manifold (Weeks).

Floating-point shapes choose the moves, and prove nothing: a wrong choice only leads to some other
triangulation of the same manifold.
"""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kneser.angles.cusps import Triangle, cross_section, shape_at, tilts, triangle_with
from kneser.angles.gluing import edge_equations
from kneser.angles.shapes import shapes_of_greatest_volume
from kneser.common.run import Run
from kneser.triangulation.core.perm import CODE, EDGE_ENDS, EDGE_NUMBER, PERMS, Perm
from kneser.triangulation.moves._mesh import Mesh
from kneser.triangulation.moves._named import replay
from kneser.triangulation.moves.move import ADDED, Step
from kneser.triangulation.triangulation import Triangulation

#: Smaller tilts and angles count as 0.
EPSILON = 1e-7

#: A flat tetrahedron is given this much height, so that its circles have finite radii.
FLAT = 1e-10

#: The moves are given up after this many for each tetrahedron.
MOVES = 20

#: An order of the vertices that starts with a and b, and ends with d.
_FLAG = {(p[0], p[1], p[3]): p for p in PERMS}


class Canonical(NamedTuple):
    """The ``steps`` to the canonical triangulation.

    The first ``subdivided`` of them divide the canonical cells into tetrahedra with these
    ``shapes``. If some cells are no tetrahedra, there are many such subdivisions, and the other
    steps lead on to the one triangulation that has a further vertex in each cell.
    """

    steps: list[Step]
    subdivided: int
    shapes: tuple[complex, ...]


def complete_shapes(t: Triangulation, run: Run) -> tuple[complex, ...] | None:
    """A guess at the complete structure, if it gives every tetrahedron a positive volume."""
    if set(t._link_euler) != {0}:
        return None
    return shapes_of_greatest_volume(edge_equations(t), [1] * (3 * t.size) + [3], run)


def canonical(t: Triangulation, shapes: Sequence[complex], run: Run) -> Canonical | None:
    """The way from an oriented triangulation to the canonical one, unless the moves get stuck."""
    steering = _Steering(t, shapes)
    for _ in range(MOVES * t.size):
        run.tick()
        if not (steering.cancel() or steering.flip()):
            break
    final = tuple(steering.cells[name].shape for name in steering.names)
    bends = dict(steering.bends())
    if max(bends.values()) > EPSILON or min(z.imag for z in final) < EPSILON:
        return None
    subdivided = len(steering.steps)
    if max(bends.values()) > -EPSILON:
        names = steering.names
        steering.cone({(names[s // 4], s % 4) for s, bend in bends.items() if bend < -EPSILON}, run)
    return Canonical(steering.steps, subdivided, final)


class _Tetrahedron(NamedTuple):
    shape: complex
    triangles: list[Triangle]
    tilts: list[float]


def _tetrahedron(z: complex, triangles: list[Triangle]) -> _Tetrahedron:
    return _Tetrahedron(z, triangles, tilts(z, triangles))


class _Steering:
    """A triangulation ``t`` under moves. Its tetrahedron i is ``names[i]`` in the log of steps."""

    def __init__(self, t: Triangulation, shapes: Sequence[complex]) -> None:
        self.t = t._with_curves(None)
        self.names, self.next_name = list(range(t.size)), t.size
        self.steps: list[Step] = []
        self.cells = dict(enumerate(map(_tetrahedron, shapes, cross_section(t, shapes))))

    def move(self, kind: str, tet: int, flag: Perm) -> bool:
        """Make a move, if it is legal."""
        mesh = Mesh(self.t, tracking=True)
        try:
            self.t = replay(Triangulation, mesh, [(kind, tet, CODE[flag])], None, None)
        except ValueError:
            return False
        self.steps.append((kind, self.names[tet], CODE[flag]))
        first = self.next_name
        self.next_name += ADDED.get(kind, 0)
        names = [*self.names, *range(first, self.next_name)]
        self.names = [names[i] for i in mesh.names()]
        return True

    def beyond(self, tet: int, face: int) -> tuple[int, Perm]:
        """The name of a neighbour, and the gluing."""
        return self.names[self.t._adj[4 * tet + face]], PERMS[self.t._perm[4 * tet + face]]

    def bends(self) -> Iterator[tuple[int, float]]:
        """Each side 4t + f of each face, with the sum of its two tilts: positive if concave."""
        own = [self.cells[name].tilts for name in self.names]
        for slot, (other, code) in enumerate(zip(self.t._adj, self.t._perm, strict=True)):
            yield slot, own[slot >> 2][slot & 3] + own[other][PERMS[code][slot & 3]]

    def cancel(self) -> bool:
        """Remove two tetrahedra round an edge of degree two."""
        edge_of = self.t._edge_of
        for edge, degree in Counter(edge_of).items():
            if degree == 2:
                tet, e = divmod(list(edge_of).index(edge), 6)
                if self.move("2-0", tet, _FLAG[*EDGE_ENDS[e], EDGE_ENDS[5 - e][1]]):
                    return True
        return False

    def flip(self) -> bool:
        """Remove a concave face, by a 3-2 move if possible, and turn no tetrahedron inside out."""
        worst = sorted((-bend, slot) for slot, bend in self.bends() if bend > EPSILON)
        concave = [divmod(slot, 4) for _, slot in worst]
        edge_of = self.t._edge_of
        degree = Counter(edge_of)
        for tet, d in concave:
            for a, b in EDGE_ENDS:
                is_triple = degree[edge_of[6 * tet + EDGE_NUMBER[a, b]]] == 3
                if is_triple and d not in (a, b) and self._pachner("3-2", tet, _FLAG[a, b, d]):
                    return True
        return any(self._pachner("2-3", tet, _FLAG[d ^ 1, d ^ 2, d]) for tet, d in concave)

    def _pachner(self, kind: str, tet: int, flag: Perm) -> bool:
        """New tetrahedron i is the old one with vertex i moved to the far vertex beyond face d.

        Its angle at the edge of that face which misses i is the sum of the two old angles there.
        """
        d, (other, p) = flag[3], self.beyond(tet, flag[3])
        near, far = self.cells[self.names[tet]], self.cells[other]
        shapes = {}
        for i in sorted(flag[: ADDED[kind]]):
            a, b = (v for v in flag[:3] if v != i)
            v, w = shape_at(near.shape, a, b), shape_at(far.shape, p[a], p[b])
            angle = abs(cmath.phase(v)) + abs(cmath.phase(w))
            if angle > math.pi + EPSILON or abs(v * w - 1) < EPSILON:
                return False
            z = shape_at(v * w, 0, (1, 3, 2)[(a ^ b) - 1])  # the inverse of shape_at(z, a, b)
            shapes[i] = complex(z.real, max(z.imag, FLAT))
        first = self.next_name
        if not self.move(kind, tet, flag):
            return False
        for name, (i, z) in enumerate(shapes.items(), first):
            triangles = [
                triangle_with(z, v, i, near.triangles[v][i])
                if v != i
                else triangle_with(z, i, d, far.triangles[p[d]][p[i]])
                for v in range(4)
            ]
            self.cells[name] = _tetrahedron(z, triangles)
        return True

    def cone(self, walls: set[tuple[int, int]], run: Run) -> None:
        """Put a vertex in each cell, and join it to those of the cells beyond its faces.

        ``walls`` are the faces (name, f) that lie between cells. A cone grows from one tetrahedron
        of a cell through all the others. ``apex`` holds the tetrahedra of cones, each with its
        new vertex. Then a 2-3 move at every wall leaves the diagonals of faces with degree two.
        """
        plain, apex = set(self.names), dict[int, int]()

        def bases() -> Iterator[tuple[int, int, int, Perm]]:
            for tet, name in enumerate(self.names):
                if name in apex:
                    yield tet, name, *self.beyond(tet, apex[name])

        while plain:
            run.tick()
            first = self.next_name
            inward = (b for b in bases() if b[2] in plain and (b[1], apex[b[1]]) not in walls)
            if base := next(inward, None):
                tet, name, other, p = base
                d = apex[name]
                self.move("2-3", tet, flag := _FLAG[d ^ 1, d ^ 2, d])
                faces = [(d, p[i]) for i in sorted(flag[:3])]
            else:
                self.move("1-4", self.names.index(other := min(plain)), PERMS[0])
                faces = [(i, i) for i in range(4)]
            plain.remove(other)
            for name, (new, old) in enumerate(faces, first):
                apex[name] = new
                if (other, old) in walls:
                    walls.add((name, new))
            while self.cancel():
                pass
        while base := next((b for b in bases() if b[2] in apex), None):
            run.tick()
            d = apex.pop(base[1])
            self.move("2-3", base[0], _FLAG[d ^ 1, d ^ 2, d])
        while self.cancel():
            run.tick()
