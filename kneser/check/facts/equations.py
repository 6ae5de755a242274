"""The matching equations, Euler characteristic and angle equations of a triangulation.

Rows are built in standard coordinates, where tetrahedron t has columns 7t to 7t + 6, and then
written in the coordinates asked for.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import prod

from ..core.algebra import Row, combination, dot, tally
from ..core.cones import Cone
from ..core.triangulation import SIGN, Partition, Triangulation
from ..core.values import Vector, require

#: The numbers of triangle and octagon columns that a tetrahedron has beside its three quads.
COORDINATES = {"quad": (0, 0), "standard": (4, 0), "quad-oct": (0, 3), "almost-normal": (4, 3)}
MAX_FORMS = 1 << 20


def pairing(a: int, b: int) -> int:
    """The quad, or pair of opposite edges, that pairs vertex a with vertex b."""
    return (a ^ b) - 1


def quad(t: int, a: int, b: int) -> int:
    return 7 * t + 4 + pairing(a, b)


def arcs(t: int, v: int, f: int) -> Row:
    """The number of arcs round vertex v in face f."""
    return {7 * t + v: 1, quad(t, v, f): 1}


def weight(t: int, a: int, b: int) -> Row:
    """The number of points on the edge ab."""
    c = min({0, 1, 2, 3} - {a, b})
    return arcs(t, a, c) | arcs(t, b, c)


def written(row: Row, coords: str) -> Row:
    """A row in other coordinates. An octagon has the arcs of the two quads with other numbers."""
    triangles, octagons = COORDINATES[coords]
    entries = []
    for j, entry in row.items():
        t, k = j // 7, j % 7 - 4
        first_quad = (triangles + 3 + octagons) * t + triangles
        entries.append((first_quad + k, entry))
        if k >= 0:
            entries += [(first_quad + 3 + other, entry) for other in range(octagons) if other != k]
    return tally(entries)


class Equations:
    """The normal surface theory of one triangulation."""

    def __init__(self, piece: Triangulation) -> None:
        self.piece = piece

    def cone(self, coords: str, *, closed: bool = True, embedded: bool = True) -> Cone:
        triangles, octagons = COORDINATES[coords]
        width, size = triangles + 3 + octagons, self.piece.size
        rows = self.standard_rows if triangles else self.quad_rows
        if closed and not triangles and self.piece.ideal:
            rows = [*rows, *self._closing_rows()]
        groups = [list(range(width * t + triangles, width * (t + 1))) for t in range(size)]
        groups.append([j for group in groups for j in group[3:]])
        return Cone(width * size, [written(r, coords) for r in rows], groups if embedded else [])

    def closed_surface_cone(self, coords: str, *, embedded: bool) -> Cone:
        """The surfaces that neither spin nor meet an unglued face."""
        piece, cone = self.piece, self.cone(coords, embedded=embedded)
        walls = [arcs(t, v, f) for t, f in piece.unglued for v in range(4) if v != f]
        floors = []
        if not COORDINATES[coords][0]:  # a root on the boundary can have no triangles
            walls = [self.in_quads(row) for row in walls]
            floors = [self.triangle_forms[j] for j, v in enumerate(piece.vertex) if v in piece.real]
        walls, floors = ([written(row, coords) for row in rows] for rows in (walls, floors))
        return Cone(cone.columns, [*cone.equations, *walls], cone.groups, floors)

    @cached_property
    def quad_rows(self) -> list[Row]:
        return [
            combination(*((1, {quad(t, a, c): 1, quad(t, a, d): -1}) for t, a, _, c, d in wedges))
            for wedges in self.piece.internal_edges
        ]

    @cached_property
    def standard_rows(self) -> list[Row]:
        rows = []
        for t, f, u, p in sorted(self.piece.glued, key=lambda gluing: (gluing[0], -gluing[1])):
            if (t, -f) < (u, -p[f]):
                face = [v for v in range(4) if v != f]
                s = SIGN[*face, f] * self.piece.orientation[t]
                rows += [combination((s, arcs(t, v, f)), (-s, arcs(u, p[v], p[f]))) for v in face]
        return rows

    @property
    def triangle_forms(self) -> dict[int, Row]:
        """Each corner's triangles, less those at the root of its vertex, in terms of the quads."""
        return self._link_trees[0]

    @cached_property
    def _link_trees(self) -> tuple[dict[int, Row], set[tuple[int, int]]]:
        """The triangle forms, and the sides of corners that were crossed to find them."""
        forms: dict[int, Row] = {}
        crossed = set()
        on_boundary = sorted(4 * t + v for t, f in self.piece.unglued for v in range(4) if v != f)
        for root in [*on_boundary, *range(4 * self.piece.size)]:
            queue = [] if root in forms else [root]
            forms.setdefault(root, {})
            for corner in queue:
                for f, other, g, step in self._sides(corner):
                    if other not in forms:
                        forms[other] = combination((1, forms[corner]), (1, step))
                        crossed.update([(corner, f), (other, g)])
                        queue.append(other)
        return forms, crossed

    def _sides(self, corner: int) -> Iterator[tuple[int, int, int, Row]]:
        """For each glued side: its face, the corner and face beyond, and the gain in triangles."""
        t, v = divmod(corner, 4)
        for f, to in enumerate(self.piece.table[t]):
            if to and f != v:
                u, p = to
                step = tally([(quad(t, v, f), 1), (quad(u, p[v], p[f]), -1)])
                yield f, 4 * u + p[v], p[f], step

    def in_quads(self, row: Row) -> Row:
        """The row on surfaces that have no triangles at the roots."""
        forms = self.triangle_forms
        return combination(
            *(
                (entry, {j: 1} if j % 7 > 3 else forms[j // 7 * 4 + j % 7])
                for j, entry in row.items()
            )
        )

    def _closing_rows(self) -> Iterator[Row]:
        """Triangles must match across the sides that are left by a tree and a dual tree."""
        forms, crossed = self._link_trees
        end = {}
        for number, wedges in enumerate(self.piece.edges):
            for t, a, b, _, _ in wedges:
                end[4 * t + a, b], end[4 * t + b, a] = 2 * number, 2 * number + 1
        dual_tree = Partition()
        for corner, vertex in enumerate(self.piece.vertex):
            for f, other, g, step in self._sides(corner) if vertex in self.piece.ideal else ():
                if (corner, f) < (other, g) and (corner, f) not in crossed:
                    a, b = {0, 1, 2, 3} - {corner % 4, f}
                    if not dual_tree.join(end[corner, a], end[corner, b]):
                        yield combination((1, forms[corner]), (1, step), (-1, forms[other]))

    @cached_property
    def euler(self) -> Row:
        """χ: discs, less the arcs on one side of each face, plus the points on each edge."""
        faces = self.piece.unglued + [
            (t, f) for t, f, u, p in self.piece.glued if (t, f) < (u, p[f])
        ]
        return combination(
            (1, dict.fromkeys(range(7 * self.piece.size), 1)),
            *((-1, arcs(t, v, f)) for t, f in faces for v in range(4) if v != f),
            *((1, weight(*edge)) for edge in self.piece.first_appearances),
        )

    def complete(self, quads: Vector) -> Vector:
        """Add the fewest triangles to a vector of the closed quad cone."""
        x = [entry for t in range(0, len(quads), 3) for entry in (0, 0, 0, 0, *quads[t : t + 3])]
        forms = self.triangle_forms
        for corners in self.piece.corners:
            counts = [dot(forms[corner], x) for corner in corners]
            least = min(counts)
            for corner, count in zip(corners, counts, strict=True):
                x[7 * (corner // 4) + corner % 4] = count - least
        return tuple(x)

    def sphere_forms(self, coords: str) -> Iterator[Row]:
        """Forms, one of which is positive on any non-trivial connected surface with χ > octagons.

        Such a surface has a corner without triangles at each vertex. Given those corners, χ is
        linear in the quads. Its boundary is at most one curve, so away from one boundary component
        the roots serve. Roots serve at links with χ ≤ 0 too, since they can only overstate χ.

        Equal partial sums are dropped at each vertex. So there are never more of them than there
        are forms, for each of which the file must hold a tree.
        """
        piece, forms = self.piece, self.triangle_forms
        octagons = {
            6 * t + 3 + k: 1 for t in range(piece.size) for k in range(COORDINATES[coords][1])
        }
        base = combination((1, written(self.in_quads(self.euler), coords)), (-2, octagons))

        def with_boundary_in(component: set[int]) -> Iterable[Row]:
            vertices = [
                (-euler, sorted(piece.corners[v]))
                for v, euler in enumerate(piece.link_euler)
                if euler > 0 and (v in component or v not in piece.real)
                if len(piece.corners[v]) > 1  # a lone corner is a root, and adds nothing
            ]
            count = prod(len(corners) for _, corners in vertices)
            require(count <= MAX_FORMS, f"there are over {MAX_FORMS} forms")
            sums: Iterable[Row] = [base]
            for factor, corners in vertices:
                terms = [(factor, written(forms[corner], coords)) for corner in corners]
                sums = _distinct(_plus_each(sums, terms))
            return sums

        components = piece.real_components or [[]]
        return _distinct(form for part in components for form in with_boundary_in(set(part)))


def _plus_each(rows: Iterable[Row], terms: list[tuple[int, Row]]) -> Iterator[Row]:
    return (combination((1, row), term) for row in rows for term in terms)


def _distinct(rows: Iterable[Row]) -> Iterator[Row]:
    """The first of each set of equal rows."""
    seen = set()
    for row in rows:
        if (key := frozenset(row.items())) not in seen:
            seen.add(key)
            yield row


def angle_cone(piece: Triangulation, *, taut: bool = False) -> Cone:
    """Three angles for each tetrahedron, and a last column for π."""
    pi = 3 * piece.size
    triples = [range(3 * t, 3 * t + 3) for t in range(piece.size)]
    rows = [
        tally([*((3 * t + pairing(a, b), 1) for t, a, b, _, _ in wedges), (pi, -2)])
        for wedges in piece.internal_edges
    ]
    rows += [{**dict.fromkeys(triple, 1), pi: -1} for triple in triples]
    return Cone(pi + 1, rows, triples if taut else [])
