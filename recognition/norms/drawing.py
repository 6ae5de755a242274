"""The picture of a norm ball of dimension 2 or 3."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

from kneser.common.picture import GREY, INK, ORANGE, PAPER, SKY, Canvas, Picture, text_width
from kneser.common.run import Run
from kneser.common.wording import counted
from kneser.recognition.norms.polytopes import Point, Vector, pairing, slab_vertices

#: The ball reaches this far along each axis, whatever its own proportions.
RADIUS = 150

#: The view of a solid ball, in radians. It is from no direction that a small class has.
AZIMUTH, ELEVATION = 0.34, 0.27
_ACROSS = -math.sin(AZIMUTH), math.cos(AZIMUTH), 0.0
_TOWARDS = (
    math.cos(AZIMUTH) * math.cos(ELEVATION),
    math.sin(AZIMUTH) * math.cos(ELEVATION),
    math.sin(ELEVATION),
)
_UP = (
    -math.cos(AZIMUTH) * math.sin(ELEVATION),
    -math.sin(AZIMUTH) * math.sin(ELEVATION),
    math.cos(ELEVATION),
)

#: Where each axis of unit length lies on the paper, by the dimension.
AXES = {2: (1 + 0j, -1j), 3: tuple(complex(x, -y) for x, y in zip(_ACROSS, _UP, strict=True))}

#: The name and the colour of each kind of face.
KINDS = {True: ("fibred", ORANGE), False: ("not fibred", SKY), None: ("not decided", GREY)}

LABEL_SIZE = 11


def draw_ball(
    faces: Mapping[Vector, bool | None], vertices: Sequence[Point], null_space: Sequence[Vector]
) -> Picture:
    """The ball with these dual vertices, each with whether its face is fibred, or None."""
    drawing = _Drawing(_cut_off(faces, vertices, null_space))
    if not vertices:
        drawing.whole_space(*faces.values())
    elif drawing.dimension == 2:
        drawing.polygon(faces)
    else:
        drawing.polyhedron(faces)
    drawing.axes()
    drawing.labels([v for v in vertices if drawing.is_in_sight(v, faces)])
    drawing.legend([kind for kind in KINDS if kind in faces.values()], null_space)
    if not vertices:
        return drawing.canvas.picture("the Thurston norm ball, which is the whole space")
    tally = Counter(faces.values())
    counts = [f"{tally[kind]} {KINDS[kind][0]}" for kind in (True, None) if tally[kind]]
    summary = ", ".join([counted(len(faces), "face"), *(counts or ["none fibred"])])
    return drawing.canvas.picture(f"the Thurston norm ball: {summary}")


def _cut_off(
    faces: Mapping[Vector, object], vertices: Sequence[Point], null_space: Sequence[Vector]
) -> list[Point]:
    """The corners of what is drawn: the ball, cut off in the directions in which it has no end."""
    widths = dict.fromkeys(faces, 1)
    reach = max((math.hypot(*vertex) for vertex in vertices), default=1)
    for line in null_space:
        limit = Fraction(2 * reach * math.hypot(*line)).limit_denominator(1 + int(100 / reach))
        widths[tuple(limit.denominator * x for x in line)] = limit.numerator
    return slab_vertices(widths, Run())


class _Drawing:
    """A canvas, with the projection that fits these corners on it."""

    def __init__(self, corners: Sequence[Point]) -> None:
        self.corners, self.canvas, self.dimension = corners, Canvas(), len(corners[0])
        self.extents = [float(max(values)) for values in zip(*corners, strict=True)]
        self.taken: list[tuple[complex, float]] = []  # the centres and half widths of marks

    def at(self, point: Sequence[Fraction | float]) -> complex:
        terms = zip(point, self.extents, AXES[self.dimension], strict=True)
        return RADIUS * sum(float(x) / extent * axis for x, extent, axis in terms)

    def outline(self, face: Vector) -> list[complex]:
        """The corners of a face on the paper, in order round it."""
        return _in_order([self.at(v) for v in self.corners if pairing(v, face) == 1])

    def slant(self, face: Vector) -> float:
        """The cosine of a solid ball's face against the paper: positive if it is in front."""
        normal = [x * extent for x, extent in zip(face, self.extents, strict=True)]
        return sum(x * y for x, y in zip(normal, _TOWARDS, strict=True)) / math.hypot(*normal)

    def is_in_sight(self, vertex: Point, faces: Mapping[Vector, object]) -> bool:
        own = (face for face in faces if pairing(vertex, face) == 1)
        return self.dimension == 2 or any(self.slant(face) > 0 for face in own)

    def whole_space(self, kind: bool | None) -> None:
        self.canvas.circle(0j, RADIUS, fill=KINDS[kind][1], fill_opacity=0.35)
        if kind:
            self._mark(RADIUS * (0.4 - 0.4j))

    def polygon(self, faces: Mapping[Vector, bool | None]) -> None:
        """Each edge, and the part of its cone that lies in the ball."""
        for face, kind in faces.items():
            ends, colour = self.outline(face), KINDS[kind][1]
            along = (ends[1] - ends[0]) / 2
            apex = [along, -along] if len(faces) == 2 else [0j]  # of a strip, it is the null space
            self.canvas.polygon(
                [*ends, *apex], fill=colour, fill_opacity=0.35, stroke=GREY, stroke_width=0.5
            )
            self.canvas.line(*ends, stroke=colour, stroke_width=3)
            if kind:
                self._mark(sum(ends) / 2 + along / 2 * (len(faces) == 2))

    def polyhedron(self, faces: Mapping[Vector, bool | None]) -> None:
        """The faces behind are the opposites of those in front, so they are only outlined."""
        for face in sorted(faces, key=self.slant):
            points, slant = self.outline(face), self.slant(face)
            if slant <= 0:
                self.canvas.polygon(points, fill="none", stroke=GREY, stroke_width=0.5)
                continue
            colour, opacity = KINDS[faces[face]][1], 0.75 - 0.45 * slant
            self.canvas.polygon(points, fill=colour, fill_opacity=opacity, stroke=INK)
            if faces[face]:
                centre = sum(points) / len(points)  # where two planes have their vertex
                self._mark((centre + points[0]) / 2 if len(faces) == 2 else centre)

    def axes(self) -> None:
        for i, axis in enumerate(AXES[self.dimension]):
            tip = RADIUS * axis + 62 * axis / abs(axis)
            self.canvas.line(0j, tip, stroke=GREY, stroke_dasharray="2 3")
            self.canvas.arrowhead(tip, axis, GREY)
            self.canvas.text(tip + 15 * axis / abs(axis), "φ", subscript=str(i), size=13, halo=True)

    def labels(self, vertices: Sequence[Point]) -> None:
        """The coordinates of the vertices, outermost first, wherever there is room."""
        for vertex in sorted(vertices, key=lambda vertex: -abs(self.at(vertex))):
            point, words = self.at(vertex), written(vertex)
            self.canvas.circle(point, 2.2, fill=INK)
            half, way = text_width(words, LABEL_SIZE) / 2.4, cmath.exp(1j * cmath.phase(point))
            beside, drop = point + (half + 5) * way.real, 12j if way.imag > 0.1 else -12j
            for centre in beside + drop, beside - drop:
                if not any(
                    abs((centre - other).real) < half + width and abs((centre - other).imag) < 12
                    for other, width in self.taken
                ):
                    self.taken.append((centre, half))
                    self.canvas.text(centre, words, size=LABEL_SIZE, halo=True)
                    break

    def legend(self, kinds: Sequence[bool | None], null_space: Sequence[Vector]) -> None:
        lowest = max(RADIUS, *(self.at(corner).imag for corner in self.corners))
        cursor = complex(-RADIUS, lowest + 40)
        if null_space:
            words = "It has no end along " + " and ".join(map(written, null_space)) + "."
            self.canvas.text(cursor + 22j, words, anchor="start")
        for kind in kinds:
            name, colour = KINDS[kind]
            self.canvas.box(cursor - 7j, 14 + 14j, fill=colour, fill_opacity=0.6)
            if kind:
                self._mark(cursor + 7)
            self.canvas.text(cursor + 20, name, anchor="start")
            cursor += 36 + text_width(name, 12)

    def _mark(self, point: complex) -> None:
        """The ring on a fibred face, which does not depend on colour."""
        self.canvas.circle(point, 3.5, fill=PAPER, stroke=INK)
        self.taken.append((point, 4))


def _in_order(points: Sequence[complex]) -> list[complex]:
    centre = sum(points) / len(points)
    return sorted(points, key=lambda point: cmath.phase(point - centre))


def written(point: Point | Vector) -> str:
    return f"({', '.join(map(str, point))})"
