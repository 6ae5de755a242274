"""Crushing and cutting along a normal surface, truncating and coning."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, permutations

from ..core.algebra import dot
from ..core.triangulation import (
    IDENTITY,
    INVERSE,
    PERMS,
    SWAP,
    Partition,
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

#: A point's name in its tetrahedron: two vertices and a number. (a, a, 0) is the vertex a.
Point = tuple[int, int, int]
Simplex = tuple[Point, ...]
#: A triangle in a face of one old tetrahedron, and its image in the neighbour.
Seam = tuple[int, Simplex, int, Simplex]
#: An old tetrahedron, one of its faces, and a triangle in that.
Tile = tuple[int, int, Simplex]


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
    parts, seams, tiles = [], [], []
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
        for points, faces in own:
            parts.append((t, tuple(points[v] for v in range(4))))
            for f in faces:
                tiles.append((t, f, ours := tuple(points[v] for v in range(4) if v != f)))
                if to := row[f]:
                    u, p = to
                    seams.append((t, ours, u, tuple((p[a], p[b], i) for a, b, i in ours)))
    return Subdivision(parts, seams, tiles)


def cut(piece: Triangulation, x: Vector) -> Table:
    """Cut along the normal surface with standard coordinates x."""
    return cutting(piece, x).table


def cutting(piece: Triangulation, x: Vector) -> "Subdivision":
    """The cut, whose tiles have their points in the sense of their face's increasing vertices.

    The discs divide each tetrahedron into balls, its cells. Triangulate the boundary of each cell,
    alike on the two sides of each face, and then cone the cell from one of its own points.
    """
    require(sum(x) <= MAX_DISCS, f"a surface to be cut along has over {MAX_DISCS} discs")
    weights = [
        [[dot(weight(t, a, b), x) if a != b else 0 for b in range(4)] for a in range(4)]
        for t in range(piece.size)
    ]
    triangles: list[list[Simplex]] = [[] for _ in weights]
    seams, tiles = [], []
    for t, row in enumerate(piece.table):
        for f, to in enumerate(row):
            if not to or (t, f) < (to[0], to[1][f]):
                for places in _divide_face(weights[t], f):
                    triangles[t].append(ours := tuple(_point(weights[t], *at) for at in places))
                    tiles.append((t, f, ours))
                    if to:
                        u, p = to
                        theirs = tuple(_point(weights[u], p[a], p[b], i) for a, b, i in places)
                        triangles[u].append(theirs)
                        seams.append((t, ours, u, theirs))
    parts = [(t, part) for t, own in enumerate(triangles) for part in _fill(own)]
    return Subdivision(parts, seams, tiles)


def _point(weights: list[list[int]], a: int, b: int, i: int) -> Point:
    """The name of point i from a towards b. Each crossing of the surface has become two points."""
    last = 2 * weights[a][b] + 1
    if i in (0, last):
        return (b, b, 0) if i else (a, a, 0)
    return (a, b, i) if a < b else (b, a, last - i)


def _divide_face(weights: list[list[int]], f: int) -> Iterator[list[Point]]:
    """The regions between the arcs of face f, each as a fan of triangles."""
    a, b, c = (v for v in range(4) if v != f)
    regions, centre = [], []
    for x, y, z in (a, b, c), (b, c, a), (c, a, b):
        depth = weights[x][y] + weights[x][z] - weights[y][z]
        for i in range(0, depth, 2):
            regions.append([(x, y, i), (x, y, i + 1), (x, z, i + 1), (x, z, i)])
        centre += [(x, z, depth), (x, y, depth)]
    for region in [*regions, centre]:
        polygon = list({_point(weights, *place): place for place in region}.values())
        for i in range(2, len(polygon)):
            yield [polygon[0], polygon[i - 1], polygon[i]]


def _fill(triangles: list[Simplex]) -> list[Simplex]:
    """The tetrahedra of the cells that have these triangles on the old faces."""
    counts = Counter(point for triangle in triangles for point in triangle)
    sides = Counter(side for triangle in triangles for side in combinations(sorted(triangle), 2))
    arcs = [side for side, count in sides.items() if count == 1]
    apex, hub = {}, {}
    for cell in Partition(sides).classes(sorted(counts)):
        apex.update(dict.fromkeys(cell, max(cell, key=counts.__getitem__)))
    for cap in Partition(arcs).classes(sorted(counts)):
        hub.update(dict.fromkeys(cap, apex[cap[0]] if apex[cap[0]] in cap else cap[0]))
    caps = [(hub[arc[0]], *arc) for arc in arcs if hub[arc[0]] not in arc]
    bases = sorted(map(sorted, triangles + caps))
    return [(apex[base[0]], *base) for base in bases if apex[base[0]] not in base]


class Subdivision:
    """New tetrahedra, each given as four points of an old one, and the table that glues them up.

    ``tiles`` are the new faces that lie in old ones, seen from at least one side.
    """

    def __init__(
        self, parts: list[tuple[int, Simplex]], seams: list[Seam], tiles: list[Tile]
    ) -> None:
        self.parts, self.tiles = parts, tiles
        self.table: Table = [[None] * 4 for _ in parts]
        self._holders: dict[tuple[int, frozenset[Point]], int] = {}
        for i, (t, part) in enumerate(parts):
            for face in combinations(part, 3):
                if (j := self._holders.setdefault((t, frozenset(face)), i)) != i:
                    self._join(self._within(i, face), self._within(j, face))
        for t, ours, u, theirs in seams:
            self._join(self.place(t, ours), self.place(u, theirs))

    def place(self, t: int, triangle: Simplex) -> tuple[int, Perm]:
        """A new tetrahedron with these points of old t: its vertices at them, then the fourth."""
        return self._within(self._holders[t, frozenset(triangle)], triangle)

    def _within(self, i: int, triangle: Simplex) -> tuple[int, Perm]:
        vertices = [*map(self.parts[i][1].index, triangle)]
        return i, (*vertices, 6 - sum(vertices))

    def _join(self, here: tuple[int, Perm], there: tuple[int, Perm]) -> None:
        (i, p), (j, q) = here, there
        glue(self.table, i, p[3], j, compose(q, INVERSE[p]))
