"""`Picture`, and the canvas on which each one is drawn.

Drawings use plain shapes with presentation attributes: no style sheet, marker or reference, which
converters to PDF treat unevenly. Ink is ``currentColor`` and white has a class, so that a
page can recolour them for a dark theme. Points are complex numbers, with y pointing down.
"""

from __future__ import annotations

import os
from base64 import b64encode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

from kneser.common.arguments import file_name
from kneser.common.atomic import atomic_write
from kneser.common.errors import InvalidInput

INK, PAPER, GREY = "currentColor", "#fff", "#8a8f98"

#: From the palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PINK, SKY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)

MARGIN = 8

#: The width at which a row of separate figures ends.
ROW_WIDTH = 740

#: A generous width for one character, as a part of the font's size.
CHARACTER = 0.58


@dataclass(frozen=True, slots=True, repr=False)
class Picture:
    """A drawing. ``svg`` is the text of a complete SVG file, and a notebook shows it."""

    title: str
    svg: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a file whose name ends in ``.svg``."""
        if not file_name(path, "the file").lower().endswith(".svg"):
            raise InvalidInput(
                f"pictures are SVG, so {os.fspath(path)} must end in .svg; "
                "rsvg-convert or Inkscape turns that into PDF or PNG"
            )
        with atomic_write(path) as file:
            file.write(self.svg.encode())

    def __repr__(self) -> str:
        return f"<Picture: {self.title}>"

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        source = b64encode(self.svg.encode()).decode()
        return f'<img alt="{escape(self.title)}" src="data:image/svg+xml;base64,{source}">'


class Canvas:
    """Collects shapes, later ones on top, and the box that holds them.

    Keywords become attributes: ``stroke_width=2`` is ``stroke-width="2"``.
    """

    def __init__(self) -> None:
        self.shapes: list[str] = []
        self._xs: list[float] = []
        self._ys: list[float] = []

    def include(self, *points: complex) -> None:
        """Make room for these points."""
        self._xs += [point.real for point in points]
        self._ys += [point.imag for point in points]

    def line(self, *points: complex, stroke: str = INK, **style: object) -> None:
        self.include(*points)
        self._add("polyline", points=_points(points), fill="none", stroke=stroke, **style)

    def polygon(self, points: Sequence[complex], **style: object) -> None:
        self.include(*points)
        self._add("polygon", points=_points(points), **style)

    def curve(self, a: complex, b: complex, c: complex, d: complex, **style: object) -> None:
        """The cubic from a to d with the controls b and c."""
        for s in (step / 8 for step in range(9)):
            r = 1 - s
            self.include(r**3 * a + 3 * r * s * (r * b + s * c) + s**3 * d)
        self._add("path", d=f"M{_points([a])}C{_points([b, c, d])}", fill="none", **style)

    def circle(self, centre: complex, radius: float, **style: object) -> None:
        self.include(centre - radius * (1 + 1j), centre + radius * (1 + 1j))
        self._add("circle", cx=centre.real, cy=centre.imag, r=radius, **style)

    def box(self, corner: complex, size: complex, **style: object) -> None:
        self.include(corner, corner + size)
        self._add("rect", x=corner.real, y=corner.imag, width=size.real, height=size.imag, **style)

    def arrowhead(self, centre: complex, direction: complex, fill: str = INK) -> None:
        unit = direction / abs(direction)
        self.polygon([centre + unit * z for z in (4.5, -4 + 3j, -2, -4 - 3j)], fill=fill)

    def text(
        self,
        at: complex,
        words: object,
        *,
        size: float = 12,
        anchor: Literal["start", "middle", "end"] = "middle",
        subscript: str = "",
        fill: str = INK,
        halo: bool = False,
        **style: object,
    ) -> None:
        """One line of text, whose middle is at the height of ``at``. A halo clears lines away."""
        width = text_width(f"{words}{subscript}", size)
        left = at - {"start": 0, "middle": width / 2, "end": width}[anchor]
        self.include(left - 0.6j * size, left + width + 0.6j * size)
        content = escape(str(words))
        if subscript:
            lowered = _attributes({"dy": 0.25 * size, "font_size": 0.75 * size})
            content += f"<tspan{lowered}>{escape(subscript)}</tspan>"
        place = {"x": at.real, "y": at.imag + 0.35 * size, "font_size": size, "text_anchor": anchor}
        if halo:
            clearing = {"fill": "none", "stroke": PAPER, "stroke_width": 3, "class": "halo"}
            self.shapes.append(f"<text{_attributes(place | clearing | style)}>{content}</text>")
        self.shapes.append(f"<text{_attributes({**place, 'fill': fill, **style})}>{content}</text>")

    def place(self, shapes: Sequence[str], corner: complex, size: complex) -> None:
        """Add shapes that were drawn between 0 and ``size``, moved to ``corner``."""
        self.include(corner, corner + size)
        self.shapes.append(f'<g transform="translate({_points([corner])})">{"".join(shapes)}</g>')

    def picture(self, title: str) -> Picture:
        """Everything drawn so far, on white paper."""
        xs, ys = self._xs or [0], self._ys or [0]
        x, y = round(min(xs)) - MARGIN, round(min(ys)) - MARGIN
        width, height = round(max(xs)) + MARGIN - x, round(max(ys)) + MARGIN - y
        size = f'width="{width}" height="{height}"'
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{x} {y} {width} {height}" '
            'role="img" color="#1b1f24" font-family="Helvetica, Arial, sans-serif" '
            'stroke-linejoin="round" stroke-linecap="round">',
            f"<title>{escape(title)}</title>",
            f'<rect x="{x}" y="{y}" {size} fill="{PAPER}" class="paper"/>',
            *self.shapes,
            "</svg>\n",
        ]
        return Picture(title, "\n".join(lines))

    def _add(self, tag: str, **attributes: object) -> None:
        if attributes.get("fill") == PAPER:
            attributes["class"] = "paper"
        self.shapes.append(f"<{tag}{_attributes(attributes)}/>")


def bounds(points: Sequence[complex]) -> tuple[complex, complex]:
    """The top left corner and the size of the box round some points."""
    corner = complex(min(z.real for z in points), min(z.imag for z in points))
    return corner, complex(max(z.real for z in points), max(z.imag for z in points)) - corner


def in_rows(figures: Sequence[Sequence[complex]], gap: float) -> Iterator[complex]:
    """How far to move each figure, so that they stand in rows like words."""
    cursor, height = 0j, 0.0
    for points in figures:
        corner, size = bounds(points)
        if cursor.real and cursor.real + size.real > ROW_WIDTH:
            cursor, height = complex(0, cursor.imag + height + gap), 0.0
        yield cursor - corner
        cursor, height = cursor + size.real + gap, max(height, size.imag)


def text_width(words: str, size: float) -> float:
    return CHARACTER * size * len(words)


def _number(value: float, digits: int = 1) -> str:
    return f"{round(value, digits) + 0.0:.10g}"  # adding 0.0 turns -0.0 into 0.0


def _points(points: Sequence[complex]) -> str:
    return " ".join(f"{_number(point.real)},{_number(point.imag)}" for point in points)


def _attributes(attributes: dict[str, object]) -> str:
    return "".join(
        f' {name.replace("_", "-")}="{_number(value, 2) if isinstance(value, float) else value}"'
        for name, value in attributes.items()
    )
