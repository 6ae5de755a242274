"""Crushing and cutting along a normal surface, truncating and coning."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, combinations, pairwise, permutations

from ..core.algebra import dot
from ..core.triangulation import (
    IDENTITY,
    INVERSE,
    PERMS,
    SWAP,
    Perm,
    Table,
    Triangulation,
    compose,
    glue,
    walk,
)
from ..core.values import Vector, require
from .equations import weight

#: Cutting and truncating make many tetrahedra from a short record, so their input is limited.
MAX_DISCS = 1 << 18
MAX_TRUNCATED = 1 << 14
#: All the surfaces that are cut along or followed may have this many, plus one for each byte.
SPARE_DISCS = 2 * MAX_DISCS

#: A point's name in its tetrahedron: two vertices and a number. (a, a, 0) is the vertex a.
Point = tuple[int, int, int]
#: Some points of one tetrahedron, each by its `_code`.
Simplex = tuple[int, ...]
#: For each a and b, the points of an edge of one tetrahedron, from vertex a to vertex b.
Lines = dict[tuple[int, int], list[int]]
#: An old tetrahedron, one of its faces, and a triangle in that.
Tile = tuple[int, int, Simplex]
#: A triangle in a face of one old tetrahedron, and its image in the neighbour.
Joint = tuple[int, Simplex, int, Simplex]


def crush(piece: Triangulation, x: Vector) -> Table:
    """Keep the tetrahedra without quads, and glue them up through the others, flattened."""
    quads = _quads(x)
    kept = {t: i for i, t in enumerate(t for t in range(piece.size) if t not in quads)}

    def follow(t: int, f: int) -> tuple[int, Perm] | None:
        p = IDENTITY
        while to := piece.table[t][p[f]]:
            t, p = to[0], compose(to[1], p)
            if t in kept:
                return kept[t], p
            p = compose(SWAP[p[f]][p[f] ^ quads[t]], p)  # quad k pairs v with v xor (k + 1)
        return None

    return [[follow(t, f) for f in range(4)] for t in kept]


def crushed_shifts(piece: Triangulation, x: Vector, shifts: dict[int, int]) -> dict[int, int]:
    """A class in the result of `crush`: each gluing gains the shifts of the faces on its way."""
    quads, result = _quads(x), {}
    faces = [(t, f) for t in range(piece.size) if t not in quads for f in range(4)]
    for slot, (t, f) in enumerate(faces):
        total = 0
        while slot not in result and (to := piece.table[t][f]):
            total += shifts.get(4 * t + f, 0)
            if (t := to[0]) in quads:
                f = to[1][f] ^ quads[t]
            else:
                result[slot] = total
    return result


def _quads(x: Vector) -> dict[int, int]:
    """For each tetrahedron with quads, 1 more than their type."""
    return {j // 7: j % 7 - 3 for j, entry in enumerate(x) if entry and j % 7 > 3}


def cone(piece: Triangulation) -> Table:
    """Cone each real boundary component to a point."""
    return cone_on(piece.table, piece.unglued)


def cone_on(old: Table, faces: list[tuple[int, int]]) -> Table:
    """Attach a cone on each connected surface that some of the unglued faces form."""
    table = [list(row) for row in old]
    cap = {face: len(old) + i for i, face in enumerate(faces)}
    table += [[None] * 4 for _ in cap]
    for (t, f), new in cap.items():
        glue(table, t, f, new, IDENTITY)
        for p in PERMS:
            if p[3] == f:
                u, a, b, c, d = walk(old, (t, p[0], p[1], p[2], f))[0][-1]
                if (u, c) in cap:
                    table[new][p[2]] = cap[u, c], compose((a, b, d, c), INVERSE[p])
    return table


def truncate(piece: Triangulation) -> Table:
    """Divide each tetrahedron into 32, and drop the tips at ideal vertices."""
    return truncation(piece).table if piece.ideal else piece.table


def truncation(piece: Triangulation) -> "Subdivision":
    require(piece.size <= MAX_TRUNCATED, f"over {MAX_TRUNCATED} tetrahedra are to be truncated")
    blocks, joints, tiles = [], [], []
    pairs = list(permutations(range(4), 2))
    centre = 0, 0, 3  # (f, f, 2) is the centre of face f, and (v, w, 1) is on edge vw, near v
    for t, row in enumerate(piece.table):
        # Each part, with the old faces that it meets. Its face f lies in the old face f.
        own: list[tuple[dict[int, Point], list[int]]] = []
        for f, x in pairs:
            a, b = {0, 1, 2, 3} - {f, x}
            own.append(({f: centre, x: (f, f, 2), a: (a, b, 1), b: (b, a, 1)}, [f]))
        near = [{w: (v, w, 1) for w in range(4)} for v in range(4)]
        own += [(near[v] | {f: centre, v: (f, f, 2)}, [f]) for f, v in pairs]
        own += [(near[v] | {v: centre}, []) for v in range(4)]
        for v in range(4):
            if piece.vertex[4 * t + v] not in piece.ideal:
                own.append((near[v] | {v: (v, v, 0)}, [v ^ 1, v ^ 2, v ^ 3]))
        blocks.append([tuple(_code(*points[v]) for v in range(4)) for points, _ in own])
        for points, faces in own:
            for f in faces:
                triangle = [points[v] for v in range(4) if v != f]
                tiles.append((t, f, ours := tuple(_code(*point) for point in triangle)))
                if to := row[f]:
                    u, p = to
                    joints.append((t, ours, u, tuple(_code(p[a], p[b], i) for a, b, i in triangle)))
    return Subdivision(blocks, joints, tiles)


def cut(piece: Triangulation, x: Vector) -> Table:
    """Cut along the normal surface with standard coordinates x."""
    return cutting(piece, x).table


def cutting(piece: Triangulation, x: Vector) -> "Subdivision":
    """The cut, whose tiles have their points in the sense of their face's increasing vertices.

    The discs divide each tetrahedron into balls, its cells. Triangulate the boundary of each cell,
    alike on the two sides of each face, and then cone the cell from one of its own points.
    """
    require(sum(x) <= MAX_DISCS, f"a surface to be cut along has over {MAX_DISCS} discs")
    lines = [_lines(t, x) for t in range(piece.size)]
    triangles: list[list[Simplex]] = [[] for _ in lines]
    joints: list[Joint] = []
    tiles: list[Tile] = []
    for t, row in enumerate(piece.table):
        for f, to in enumerate(row):
            if not to or (t, f) < (to[0], to[1][f]):
                a, b, c = (v for v in range(4) if v != f)
                triangles[t] += (ours := _divide_face(lines[t], a, b, c))
                tiles += [(t, f, triangle) for triangle in ours]
                if to:
                    u, p = to
                    triangles[u] += (theirs := _divide_face(lines[u], p[a], p[b], p[c]))
                    joints += [
                        (t, here, u, there) for here, there in zip(ours, theirs, strict=True)
                    ]
    blocks = [_fill(own, _cells(lines[t], x[7 * t : 7 * t + 7])) for t, own in enumerate(triangles)]
    return Subdivision(blocks, joints, tiles)


def _code(a: int, b: int, i: int) -> int:
    """A point's name as one integer, in the same order. `MAX_DISCS` keeps i below 2²⁰."""
    return a << 22 | b << 20 | i


def _lines(t: int, x: Vector) -> Lines:
    """Each crossing of the surface with an edge has become two points."""
    lines = {}
    for a, b in combinations(range(4), 2):
        between = range(_code(a, b, 1), _code(a, b, 2 * dot(weight(t, a, b), x) + 1))
        lines[a, b] = [_code(a, a, 0), *between, _code(b, b, 0)]
        lines[b, a] = lines[a, b][::-1]
    return lines


def _divide_face(lines: Lines, a: int, b: int, c: int) -> list[Simplex]:
    """The regions between the arcs of the face abc, each as a fan of triangles."""
    triangles: list[Simplex] = []
    centre: list[int] = []
    for x, y, z in (a, b, c), (b, c, a), (c, a, b):
        left, right = lines[x, y], lines[x, z]
        depth = (len(left) + len(right) - len(lines[y, z])) // 2 - 1  # twice the arcs round x
        for i in range(0, depth, 2):
            triangles.append((left[i], left[i + 1], right[i + 1]))
            if i:
                triangles.append((left[i], right[i + 1], right[i]))
        centre += right[depth], left[depth]
    first, *rest = dict.fromkeys(centre)
    return triangles + [(first, *side) for side in pairwise(rest)]


def _cells(lines: Lines, discs: Vector) -> Iterator[list[Simplex]]:
    """The cells of a tetrahedron with these seven coordinates, each as its caps and old vertices.

    A cap is one of the two copies of a disc, with its points in cyclic order. From each vertex
    inwards, and then across the quads, the gaps between caps are in turn a cell and a removed disc.
    """
    innermost = []
    for v in range(4):
        edges = (lines[v, w][1 : 2 * discs[v] + 1] for w in range(4) if w != v)
        caps: list[Simplex] = [(_code(v, v, 0),), *zip(*edges, strict=True)]
        innermost.append(caps.pop())
        yield from (caps[i : i + 2] for i in range(0, len(caps), 2))
    b = max(1, 2, 3, key=lambda v: discs[3 + v])  # any quads part the edge 0b from the edge cd
    c, d = (v for v in (1, 2, 3) if v != b)
    edges = (
        lines[v, w][2 * discs[v] + 1 : 2 * (discs[v] + discs[3 + b]) + 1]
        for v, w in ((0, c), (0, d), (b, d), (b, c))
    )
    cell = [innermost[0], innermost[b]]
    for i, cap in enumerate(zip(*edges, strict=True)):
        cell.append(cap)
        if i % 2 == 0:
            yield cell
            cell = []
    yield [*cell, innermost[c], innermost[d]]


def _fill(triangles: list[Simplex], cells: Iterator[list[Simplex]]) -> list[Simplex]:
    """The tetrahedra of the cells, which have these triangles on the old faces."""
    counts = Counter(chain(*triangles))
    apex, bases = {}, []
    for caps in cells:
        points = sorted(chain(*caps))
        top = max(points, key=counts.__getitem__)
        for point in points:
            apex[point] = top
        for cap in caps:
            if top not in cap:
                hub = cap.index(min(cap))
                for i in range(2, len(cap)):
                    bases.append(sorted((cap[hub], cap[hub - i + 1], cap[hub - i])))
    bases += [sorted(triangle) for triangle in triangles if apex[triangle[0]] not in triangle]
    return [(apex[x], x, y, z) for x, y, z in sorted(bases)]


class Subdivision:
    """New tetrahedra, given as a block for each old one, and the table that glues them up."""

    def __init__(self, blocks: list[list[Simplex]], joints: list[Joint], tiles: list[Tile]) -> None:
        self._parts = [(t, part) for t, own in enumerate(blocks) for part in own]
        self._tiles = tiles
        self.table: Table = [[None] * 4 for _ in self._parts]
        #: For each old tetrahedron, a new one that has each triangle, whose points are sorted.
        self._holders: list[dict[Simplex, int]] = [{} for _ in blocks]
        for i, (t, part) in enumerate(self._parts):
            holders = self._holders[t]
            for face in combinations(sorted(part), 3):
                if (j := holders.setdefault(face, i)) != i:
                    self._join(i, face, j, face)
        for t, ours, u, theirs in joints:
            self._join(self._holder(t, ours), ours, self._holder(u, theirs), theirs)

    @cached_property
    def parts(self) -> list[tuple[int, tuple[Point, ...]]]:
        """Each new tetrahedron, as four points of an old one."""
        return [
            (t, tuple((code >> 22, code >> 20 & 3, code % (1 << 20)) for code in part))
            for t, part in self._parts
        ]

    def tiles(self) -> Iterator[tuple[int, int, int, Perm]]:
        """The new faces that lie in old ones, seen from at least one side.

        Each is an old tetrahedron and its face, then a new one and `_order` of its vertices.
        """
        for t, f, triangle in self._tiles:
            i = self._holder(t, triangle)
            yield t, f, i, self._order(i, triangle)

    def _holder(self, t: int, triangle: Simplex) -> int:
        return self._holders[t][tuple(sorted(triangle))]

    def _order(self, i: int, triangle: Simplex) -> Perm:
        """The vertices of a new tetrahedron at these three points, and then the fourth."""
        part, (x, y, z) = self._parts[i][1], triangle
        a, b, c = part.index(x), part.index(y), part.index(z)
        return a, b, c, 6 - a - b - c

    def _join(self, i: int, ours: Simplex, j: int, theirs: Simplex) -> None:
        p, q = self._order(i, ours), self._order(j, theirs)
        glue(self.table, i, p[3], j, compose(q, INVERSE[p]))
