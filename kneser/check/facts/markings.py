"""An oriented triangulation with curves on its boundary tori, and with classes in H¹."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..core.triangulation import (
    IDENTITY,
    SIGN,
    SWAP,
    Partition,
    Perm,
    Table,
    Triangulation,
    compose,
)
from ..core.values import array, require, vector
from .cocycles import (
    AROUND,
    REAL,
    Heights,
    Pair,
    Shifts,
    Slope,
    Triangle,
    across,
    crossings,
    gain_across,
    intersection,
    parse_curve,
    require_closed_class,
    require_closed_curve,
    slope_along,
    vertex_of,
)

#: A table with its tori and its classes, before they are checked.
Draft = tuple[Table, dict[int, Pair], list[Shifts]]


class Marked(Triangulation):
    """A valid table in which every gluing is odd, so that its numbering orients it.

    ``tori`` gives some boundary tori a label each, and a meridian and a longitude that meet with
    sign +1. All of this is checked whenever a piece is made, as is that each class is a cocycle.
    """

    def __init__(self, table: Table, tori: Mapping[int, Pair], classes: Iterable[Shifts]) -> None:
        super().__init__(table)
        require(all(SIGN[p] < 0 for *_, p in self.glued), "a marked piece must be oriented")
        self.tori: dict[int, Pair] = {}
        self.classes: list[Shifts] = []
        self._label_at: dict[int, int] = {}  # by vertex
        components = [*self.real_components, *([v] for v in self.ideal)]
        self._component = {
            v: (vertices, euler)
            for vertices, euler in zip(components, self.boundary, strict=True)
            for v in vertices
        }
        for label, pair in tori.items():
            self.add_torus(label, pair)
        for shifts in classes:
            require_closed_class(self, shifts)
            self.classes.append(shifts)

    @classmethod
    def parse(cls, table: Table, curves: Any, classes: Any) -> "Marked":
        """Orient a table like its lowest tetrahedra, and read markings in the new numbering."""
        given = Triangulation(table)
        require(given.is_orientable, "a marked piece must be orientable")
        piece = cls(*oriented((table, {}, []), given.orientation))
        for label, item in enumerate(array(curves, "the curves")):
            meridian, longitude = array(item, "a pair of curves", 2)
            piece.add_torus(label, (parse_curve(piece, meridian), parse_curve(piece, longitude)))
        return piece.with_classes(classes)

    def with_classes(self, value: Any) -> "Marked":
        """The same piece with other classes, each an array with a shift for every face."""
        rows = (vector(row, "a class", 4 * self.size) for row in array(value, "the classes"))
        return Marked(self.table, self.tori, [{j: n for j, n in enumerate(r) if n} for r in rows])

    def add_torus(self, label: int, pair: Pair) -> None:
        """Mark a torus, while the piece is being made."""
        meridian, longitude = (
            {(t, k): h for (t, k), h in curve.items() if len({h[v] for v in AROUND[k]}) > 1}
            for curve in pair
        )
        for curve in meridian, longitude:
            require_closed_curve(self.table, curve)
        require(intersection(meridian, longitude) == 1, "a meridian must meet its longitude once")
        met = {vertex_of(self, triangle) for triangle in [*meridian, *longitude]}
        vertices, euler = self._component[min(met)]
        require(euler == 0 and met.issubset(vertices), "a pair of curves must lie on one torus")
        require(vertices[0] not in self._label_at, "a torus has two pairs of curves")
        self.tori[label] = meridian, longitude
        self._label_at.update(dict.fromkeys(vertices, label))

    @property
    def labels(self) -> list[int]:
        return list(self.tori)

    def label_of(self, triangle: Triangle) -> int | None:
        """The label of the torus that holds a triangle of the boundary, if it has one."""
        return self._label_at.get(vertex_of(self, triangle))

    def peripheral_values(self, shifts: Shifts) -> dict[int, tuple[int, int]]:
        """For each label, the values of a class on the meridian and on the longitude."""

        def value(curve: Heights) -> int:
            steps = crossings(curve)
            return sum(n * gain_across(self.table, shifts, t, k, s) for t, k, s, n in steps)

        return {label: (value(m), value(n)) for label, (m, n) in self.tori.items()}

    def cocycle(self, i: int) -> list[list[int]]:
        """Class i of a compact piece on its edges: that from a to b in t has h[t][b] - h[t][a].

        Each vertex is placed in its first corner. Its link is simply connected, so the gain from
        there to any other corner is well defined.
        """
        require(not self.ideal, "a class lies on the edges only if the piece is compact")
        shifts, height = self.classes[i], {corners[0]: 0 for corners in self.corners}
        for corners in self.corners:
            for t, v in (divmod(corner, 4) for corner in corners):  # in breadth-first order
                for f, to in enumerate(self.table[t]):
                    if to and f != v:
                        beyond = height[4 * t + v] - shifts.get(4 * t + f, 0)
                        height.setdefault(4 * to[0] + to[1][v], beyond)
        return [[height[4 * t + v] for v in range(4)] for t in range(self.size)]

    def edge_slope(self, t: int, f: int, a: int, b: int) -> tuple[int, Slope]:
        """The label and the slope of the loop from a to b in the unglued face f of t."""
        require(not self.table[t][f] and len({f, a, b}) == 3, "the edge is in no unglued face")
        require(self.vertex[4 * t + a] == self.vertex[4 * t + b], "the edge is not a loop")
        return self._slope([((t, REAL + f), a, b)])

    def path_slope(self, exits: Sequence[tuple[int, int, int]]) -> tuple[int, Slope]:
        """The label and the slope of a closed path in a cusp. It leaves each corner (t, v) by f."""
        require(exits, "a path is empty")
        steps = []
        for (t, v, f), (u, w, g) in zip(exits, [*exits[1:], exits[0]], strict=True):
            require(self.vertex[4 * t + v] in self.ideal and f != v, "a path leaves the cusps")
            beyond, p = across(self.table, t, v, f)
            require(beyond == (u, w) and g != w, "a path is not closed")
            # Slide each crossing to an end of its side.
            steps.append((beyond, p[min({0, 1, 2, 3} - {v, f})], min({0, 1, 2, 3} - {w, g})))
        return self._slope(steps)

    def _slope(self, path: list[tuple[Triangle, int, int]]) -> tuple[int, Slope]:
        label = self.label_of(path[0][0])
        require(label is not None, "the boundary component has no curves")
        assert label is not None
        return label, slope_along(self.tori[label], path)


def renamed(draft: Draft, names: Mapping[int, tuple[int, Perm]]) -> Draft:
    """Keep the tetrahedra that have a new number, in that order, and new names for their vertices.

    They must be glued to no others. A torus stays if its curves lie in them.
    """
    table, tori, classes = draft
    result: Table = [[None] * 4 for _ in names]
    for t, (i, p) in names.items():  # each p is its own inverse
        for f, to in enumerate(table[t]):
            if to:
                j, q = names[to[0]]
                result[i][p[f]] = j, compose(q, compose(to[1], p))

    def curve(heights: Heights) -> Heights:
        kept = ((*names[t], k, height) for (t, k), height in heights.items() if t in names)
        return {(i, k - k % 4 + p[k % 4]): compose(tuple(height), p) for i, p, k, height in kept}

    def cocycle(shifts: Shifts) -> Shifts:
        kept = ((*names[j // 4], j % 4, n) for j, n in shifts.items() if j // 4 in names)
        return {4 * i + p[f]: n for i, p, f, n in kept}

    pairs = {label: (curve(m), curve(n)) for label, (m, n) in tori.items()}
    return (
        result,
        {label: pair for label, pair in pairs.items() if pair[0]},
        [*map(cocycle, classes)],
    )


def oriented(draft: Draft, signs: Sequence[int]) -> Draft:
    """Exchange vertices 2 and 3 of each tetrahedron whose sign is -1."""
    return renamed(draft, {t: (t, reflection(sign)) for t, sign in enumerate(signs)})


def reflection(sign: int) -> Perm:
    return IDENTITY if sign > 0 else SWAP[2][3]


def spread(table: Table, anchors: Iterable[tuple[int, int]]) -> list[int]:
    """The signs that orient an orientable table, from that of a tetrahedron in each component."""
    signs = [0] * len(table)
    for root, sign in anchors:
        queue = [] if signs[root] else [root]
        signs[root] = signs[root] or sign
        for t in queue:
            for u, p in filter(None, table[t]):
                if not signs[u]:
                    signs[u] = -SIGN[p] * signs[t]
                    queue.append(u)
    return signs


def split(draft: Draft) -> list[Marked]:
    """The components, in the usual order, without any tetrahedra that moves have removed."""
    table = draft[0]
    parts = Partition((t, to[0]) for t, row in enumerate(table) for to in row if to)
    return [
        Marked(*renamed(draft, {t: (i, IDENTITY) for i, t in enumerate(kept)}))
        for kept in parts.classes(t for t, row in enumerate(table) if row)
    ]
