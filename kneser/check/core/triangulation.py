"""Gluing tables, and the skeleton and boundary of a valid one."""

from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import combinations, permutations
from typing import Any, TypeVar

from .values import Vector, array, index, permutation, require

Item = TypeVar("Item", bound=Hashable)
Perm = Vector
#: For each tetrahedron and face: the neighbour and the images of the four vertices, or None.
Table = list[list[tuple[int, Perm] | None]]
#: A tetrahedron t and its vertices in some order a, b, c, d: the edge ab, about to cross face c.
Wedge = tuple[int, int, int, int, int]

PERMS: list[Perm] = list(permutations(range(4)))
IDENTITY = PERMS[0]
INVERSE: dict[Perm, Perm] = {p: tuple(map(p.index, range(4))) for p in PERMS}
SIGN = {p: (-1) ** sum(a > b for a, b in combinations(p, 2)) for p in PERMS}
SWAP = [[tuple({a: b, b: a}.get(v, v) for v in range(4)) for b in range(4)] for a in range(4)]
OTHERS = [[w for w in range(4) if w != v] for v in range(4)]


def compose(p: Perm, q: Perm) -> Perm:
    """First q, then p."""
    return p[q[0]], p[q[1]], p[q[2]], p[q[3]]


def glue(table: Table, t: int, f: int, u: int, p: Perm) -> None:
    table[t][f] = u, p
    table[u][p[f]] = t, INVERSE[p]


def parse_table(value: Any) -> Table:
    def gluing(item: Any) -> tuple[int, Perm]:
        u, p = array(item, "a gluing", 2)
        return index(u, "a neighbour", len(value)), permutation(p, "a gluing", 4)

    return [
        [None if item is None else gluing(item) for item in array(row, "a tetrahedron", 4)]
        for row in array(value, "a gluing table")
    ]


def restrict(table: Table, kept: list[int]) -> Table:
    """These tetrahedra, numbered from 0. They must be glued to no others."""
    number = {t: i for i, t in enumerate(kept)}
    return [[to and (number[to[0]], to[1]) for to in table[t]] for t in kept]


def components(table: Table) -> list[Table]:
    """The components, by their lowest tetrahedra, each with its tetrahedra in the old order."""
    seen, parts = [False] * len(table), []
    for root in range(len(table)):
        if not seen[root]:
            seen[root], queue = True, [root]
            for t in queue:
                for to in table[t]:
                    if to and not seen[u := to[0]]:
                        seen[u] = True
                        queue.append(u)
            parts.append(restrict(table, sorted(queue)))
    return parts


def walk(table: Table, start: Wedge) -> tuple[list[Wedge], bool]:
    """The wedges round an edge, from ``start`` if it is internal, and whether it is."""
    wedges = [start]
    t, a, b, c, d = start
    while to := table[t][c]:
        p = to[1]
        t, a, b, c, d = wedge = to[0], p[a], p[b], p[d], p[c]
        if wedge == start:
            return wedges, True
        wedges.append(wedge)
    before = []
    t, a, b, c, d = start
    while to := table[t][d]:
        p = to[1]
        t, a, b, c, d = wedge = to[0], p[a], p[b], p[d], p[c]
        before.append(wedge)
    return before[::-1] + wedges, False


class Partition:
    """Union-find. Anything not yet mentioned is in a class of its own."""

    def __init__(self, pairs: Iterable[tuple[Hashable, Hashable]] = ()) -> None:
        self.parent: dict[Hashable, Hashable] = {}
        for a, b in pairs:
            self.join(a, b)

    def find(self, a: Hashable) -> Hashable:
        parent = self.parent
        while a in parent:
            above = parent[a]
            parent[a] = parent.get(above, above)
            a = parent[a]
        return a

    def join(self, a: Hashable, b: Hashable) -> bool:
        """Merge two classes, and return whether they were distinct."""
        a, b = self.find(a), self.find(b)
        if a != b:
            self.parent[b] = a
        return a != b

    def classes(self, items: Iterable[Item]) -> list[list[Item]]:
        """The items by class, in order of first appearance."""
        found: dict[Hashable, list[Item]] = {}
        for item in items:
            found.setdefault(self.find(item), []).append(item)
        return list(found.values())


class Triangulation:
    """A table that is checked to be valid. Its manifold has the ideal vertices truncated."""

    def __init__(self, table: Table) -> None:
        self.table, self.size = table, len(table)
        self.glued = [(t, f, *to) for t, row in enumerate(table) for f, to in enumerate(row) if to]
        self.unglued = [(t, f) for t, row in enumerate(table) for f in range(4) if not row[f]]
        paired = all(
            table[u][p[f]] == (t, INVERSE[p]) and (u, p[f]) != (t, f) for t, f, u, p in self.glued
        )
        require(paired, "the gluings do not pair off distinct faces")
        self._orient()
        self._find_edges()
        self._find_vertices()
        self._find_boundary()

    def _orient(self) -> None:
        self.orientation = sign = [0] * self.size
        self.tree: set[tuple[int, int]] = set()  # both sides of each face of a spanning forest
        for root in range(self.size):
            queue = [] if sign[root] else [root]
            sign[root] = sign[root] or 1
            for t in queue:
                for f, to in enumerate(self.table[t]):
                    if to and not sign[to[0]]:
                        u, p = to
                        sign[u] = -SIGN[p] * sign[t]
                        self.tree.update([(t, f), (u, p[f])])
                        queue.append(u)
        self.is_connected = len(self.tree) == 2 * (self.size - 1)  # so the empty one is not
        self.is_orientable = all(sign[u] == -SIGN[p] * sign[t] for t, _, u, p in self.glued)

    def _find_edges(self) -> None:
        self.edges: list[list[Wedge]] = []
        self.internal_edges: list[list[Wedge]] = []
        self.first_appearances: list[tuple[int, int, int]] = []
        seen = [False] * (16 * self.size)  # at 16t + 4a + b, for a walk that has gone from a to b
        starts = {s: [p for p in PERMS if p[0] < p[1] and SIGN[p] == s] for s in (1, -1)}
        for t in range(self.size):
            for a, b, c, d in starts[self.orientation[t]]:
                if not seen[16 * t + 4 * a + b] and not seen[reverse := 16 * t + 4 * b + a]:
                    wedges, internal = walk(self.table, (t, a, b, c, d))
                    for u, v, w, _, _ in wedges:
                        seen[16 * u + 4 * v + w] = True
                    require(not seen[reverse], "an edge is glued to itself in reverse")
                    self.edges.append(wedges)
                    self.first_appearances.append((t, a, b))
                    if internal:
                        self.internal_edges.append(wedges)

    def _find_vertices(self) -> None:
        self.vertex = vertex = [-1] * (4 * self.size)  # of the corner 4t + v
        self.corners: list[list[int]] = []  # of each vertex
        for root in range(4 * self.size):
            if vertex[root] < 0:
                vertex[root] = len(self.corners)
                self.corners.append(queue := [root])
                for corner in queue:
                    row, v = self.table[corner >> 2], corner & 3
                    for f in OTHERS[v]:
                        if (to := row[f]) and vertex[other := 4 * to[0] + to[1][v]] < 0:
                            vertex[other] = vertex[root]
                            queue.append(other)

    def _find_boundary(self) -> None:
        # A link with F triangles, B unglued sides and V vertices has 2χ = 2V - F - B.
        doubled = [-len(corners) for corners in self.corners]
        for t, a, b in self.first_appearances:
            doubled[self.vertex[4 * t + a]] += 2
            doubled[self.vertex[4 * t + b]] += 2
        triangles = [[self.vertex[4 * t + v] for v in OTHERS[f]] for t, f in self.unglued]
        for triangle in triangles:
            for v in triangle:
                doubled[v] -= 1
        self.link_euler = [twice // 2 for twice in doubled]
        self.real = {v for triangle in triangles for v in triangle}
        require(all(self.link_euler[v] == 1 for v in self.real), "a vertex link is no disc")
        self.ideal = {v for v, euler in enumerate(self.link_euler) if euler != 2} - self.real
        self.is_closed = not self.real and not self.ideal

        # A closed surface with F triangles and V vertices has 2χ = 2V - F.
        parts = Partition((a, v) for a, b, c in triangles for v in (b, c))
        self.real_components = parts.classes(sorted(self.real))
        faces = Counter(parts.find(triangle[0]) for triangle in triangles)
        #: The Euler characteristic of each boundary component, real or ideal.
        self.boundary = [len(c) - faces[parts.find(c[0])] // 2 for c in self.real_components]
        self.boundary += [self.link_euler[v] for v in self.ideal]
