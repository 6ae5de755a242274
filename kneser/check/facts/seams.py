"""Markings in a subdivision: truncating a marked piece, and cutting it along a surface."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..core.algebra import dot
from ..core.reading import Steps
from ..core.triangulation import SIGN, Partition
from ..core.values import require
from . import surgery, theorems
from .cocycles import (
    FLAT,
    REAL,
    Heights,
    Shifts,
    Slope,
    Triangle,
    across,
    intersection,
    sides,
    slope_along,
)
from .equations import Equations
from .markings import Draft, Marked, oriented, reflection, spread
from .reductions import SPARE_TETRAHEDRA
from .surgery import Point, Subdivision


class Seam(NamedTuple):
    """Two tori that were glued. The rows are the slopes on the second of the first one's curves."""

    first: int
    second: int
    matrix: tuple[Slope, Slope]


def truncated(piece: Marked) -> Draft:
    """The truncation of a piece with ideal vertices. Its first part is oriented like the piece."""
    division = surgery.truncation(piece)
    inside = _real_triangles(piece, division)
    for i, (t, part) in enumerate(division.parts):
        for f in range(4):
            if not division.table[i][f] and (i, REAL + f) not in inside:
                inside[i, REAL + f] = t, part[f ^ 1][0]  # its points are near that ideal vertex
    return oriented(_pulled_back(piece, division, inside), spread(division.table, [(0, 1)]))


class Cutting:
    """A marked piece cut along a connected normal surface, given in standard coordinates.

    ``whole`` is the result, in one table. The tori that the surface misses keep their curves, and
    the caller marks the new ones. *Caps* are the triangles of the boundary that lie in the two
    copies of the surface.
    """

    def __init__(self, piece: Marked, steps: Steps, value: Any) -> None:
        equations = Equations(piece)
        self.surface = x = equations.cone("standard").point(value)
        self.euler = dot(equations.euler, x)
        steps.uses(theorems.CUTTING)
        steps.show(piece, "standard", x)
        # Each disc makes two tetrahedra or more. Counting those first refuses a huge cut unbuilt.
        steps.spend(2 * sum(x), "tetrahedra", SPARE_TETRAHEDRA)
        division = surgery.cutting(piece, x)
        steps.spend(len(division.table) - 2 * sum(x), "tetrahedra", SPARE_TETRAHEDRA)
        real = _real_triangles(piece, division)
        vertices = {
            (i, k): (t, a)
            for i, (t, part) in enumerate(division.parts)
            for k, (a, b, _) in enumerate(part)
            if a == b
        }
        corners = {
            new: (t, a)
            for new, (t, a) in vertices.items()
            if piece.vertex[4 * t + a] in piece.ideal
        }
        signs = spread(division.table, _anchors(division))
        table, self._old_tori, classes = oriented(
            _pulled_back(piece, division, real | corners), signs
        )
        self._parts = [
            (t, tuple(part[v] for v in reflection(sign)))
            for (t, part), sign in zip(division.parts, signs, strict=True)
        ]
        self._old_label = {
            (i, REAL + reflection(signs[i])[k - REAL]): piece.label_of(old)
            for (i, k), old in real.items()
        }
        met = {
            piece.label_of((t, REAL + f))
            for t, f, i, order in division.tiles()
            if not piece.table[t][f] and any((i, v) not in vertices for v in order[:3])
        }
        kept = {label: pair for label, pair in self._old_tori.items() if label not in met}
        self.whole = Marked(table, kept, classes)
        faces = ((i, REAL + f) for i, f in self.whole.unglued)
        self.caps = [triangle for triangle in faces if triangle not in self._old_label]
        self.is_two_sided = self._count_sides() == 2
        self.has_rim = bool(met)

    def _points(self, cap: Triangle) -> Iterator[tuple[int, tuple[int, Point]]]:
        """Each corner of a cap, with its old tetrahedron and its point in that."""
        t, part = self._parts[cap[0]]
        return ((v, (t, part[v])) for v in range(4) if v != cap[1] - REAL)

    def _count_sides(self) -> int:
        """The number of components that the caps form. The surface must be connected."""
        vertex, sheets = {}, Partition()
        for cap in self.caps:
            own = {point: self.whole.vertex[4 * cap[0] + v] for v, point in self._points(cap)}
            vertex.update(own)
            for other in own.values():
                sheets.join(min(own.values()), other)
        count = len(sheets.classes(vertex.values()))
        for point, at in vertex.items():
            sheets.join(at, vertex[_twin(point)])
        require(len(sheets.classes(vertex.values())) == 1, "the surface is not connected")
        return count

    def seam(self) -> Seam:
        """How the two sides of a two-sided torus were glued, once both have curves."""
        labels = {self.whole.label_of(cap) for cap in self.caps}
        first, second = (label for label in self.whole.tori if label in labels)
        meridian, longitude = self.whole.tori[second]
        # The gluing reverses the boundary's orientation, and so the sign of every crossing.
        upper, lower = (
            (-intersection(image, longitude), -intersection(meridian, image))
            for image in map(self._on_other_side, self.whole.tori[first])
        )
        return Seam(first, second, (upper, lower))

    def _on_other_side(self, curve: Heights) -> Heights:
        """Give each point of a cap the height of its twin. A quad's two triangles share a side."""
        level: dict[tuple[int, Point], int] = {}
        for cap in self.caps:
            height, points = curve.get(cap, FLAT), list(self._points(cap))
            offset = next((level[point] - height[v] for v, point in points if point in level), 0)
            level.update({point: height[v] + offset for v, point in points})
        image: Heights = {}
        for cap in self.caps:
            twins = {v: level[_twin(point)] for v, point in self._points(cap)}
            image[cap] = [twins.get(v, 0) for v in range(4)]
        return image

    def boundary_slopes(self) -> tuple[dict[int, Slope], dict[int, Slope]]:
        """The slopes of the surface's boundary: on the old tori that it met, and on the new ones.

        Its copies are the disjoint simple paths of edges between the caps and the old boundary.
        """
        whole, paths, steps = self.whole, Partition(), []
        for i, k in self._old_label:
            for s, tail, head in sides(k):
                if across(whole.table, i, k, s)[0] not in self._old_label:
                    paths.join(whole.vertex[4 * i + tail], whole.vertex[4 * i + head])
                    steps.append(((i, k), tail, head))
        rims: dict[object, list[tuple[Triangle, int, int]]] = {}
        for (i, k), tail, head in steps:
            rims.setdefault(paths.find(whole.vertex[4 * i + tail]), []).append(((i, k), tail, head))
        old: dict[int, Slope] = {}
        new: dict[int, Slope] = {}
        for rim in rims.values():
            for slopes, tori, label in (
                (old, self._old_tori, self._old_label[rim[0][0]]),
                (new, whole.tori, whole.label_of(rim[0][0])),
            ):
                if label is not None:
                    p, q = slope_along(tori[label], rim)
                    slopes[label] = max(slopes.get(label, (0, 0)), (p, q), (-p, -q))
        return old, new


def _twin(at: tuple[int, Point]) -> tuple[int, Point]:
    """The other copy of a point of the surface: 1 and 2 on an edge are twins, then 3 and 4."""
    t, (a, b, i) = at
    return t, (a, b, i + 1 if i % 2 else i - 1)


def _anchors(division: Subdivision) -> Iterator[tuple[int, int]]:
    """The tetrahedra behind the tiles of a cut, each with its orientation in the old one."""
    for _, f, i, order in division.tiles():
        yield i, SIGN[order] * SIGN[*(v for v in range(4) if v != f), f]


def _real_triangles(piece: Marked, division: Subdivision) -> dict[Triangle, Triangle]:
    """For each new triangle in an old unglued face, that face."""
    inside = {}
    for t, f, i, order in division.tiles():
        if not piece.table[t][f]:
            inside[i, REAL + order[3]] = t, REAL + f
    return inside


def _pulled_back(piece: Marked, division: Subdivision, inside: dict[Triangle, Triangle]) -> Draft:
    """The markings in a subdivision, given the old triangle that holds each new one.

    A point on an old side of a triangle takes the lower of the heights at its ends, on which both
    triangles there agree. A tile takes the shifts of its face.
    """

    def curve(heights: Heights) -> Heights:
        return {
            (i, j): [
                min((heights[t, k][v] for v in point[:2] if v != k % 4), default=0)
                for point in division.parts[i][1]
            ]
            for (i, j), (t, k) in inside.items()
            if (t, k) in heights
        }

    def cocycle(shifts: Shifts) -> Shifts:
        result = {}
        for t, f, i, order in division.tiles():
            if (shift := shifts.get(4 * t + f)) and (to := division.table[i][order[3]]):
                result[4 * i + order[3]], result[4 * to[0] + to[1][order[3]]] = shift, -shift
        return result

    tori = {label: (curve(m), curve(n)) for label, (m, n) in piece.tori.items()}
    return division.table, tori, [*map(cocycle, piece.classes)]
