"""The discs of a normal surface, tetrahedron by tetrahedron.

A tetrahedron stands in one of three poses, so that its quads or octagons face the reader. It is
drawn in layers that do not depend on one another: a frame, and a layer for each type of disc. So
the page can put any surface's picture together from the same `stencils`.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache
from typing import Any

from kneser.common.arguments import index_below, integer
from kneser.common.errors import InvalidInput, LimitExceeded
from kneser.common.picture import BLUE, GREEN, GREY, ORANGE, Canvas, Picture
from kneser.surfaces.surface import NormalSurface

MAX_TETRAHEDRA = 1000

#: The most parallel copies that are drawn, and the most digits of a count that are written.
MAX_COPIES = 3
MAX_DIGITS = 5

CELL = 176 + 184j
CAPTION = 82 + 172j

#: The corners at the top, bottom, left and right. The edge between the last two is hidden.
CORNERS = (76 + 18j, 94 + 146j, 16 + 92j, 148 + 76j)
CORNER_LABELS = (75 + 8j, 96 + 156j, 8 + 93j, 156 + 75j)

#: Where the counts stand: of the triangles at each corner, and of the quads and octagons.
TRIANGLE_COUNTS = (108 + 18j, 126 + 140j, 20 + 116j, 144 + 52j)
OTHER_COUNTS = (26 + 50j, 30 + 36j, 36 + 22j)

#: The types of disc are 4 triangles, 3 quads and 3 octagons.
COLOURS = (BLUE,) * 4 + (ORANGE,) * 3 + (GREEN,) * 3

#: Quad k and octagon k part the first two of these vertices from the others. In pose k, these
#: are the vertices at the four corners.
SIDES = ((0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2))


def draw_surface(
    surface: NormalSurface, *, tetrahedra: Iterable[int] | None = None, columns: int = 5
) -> Picture:
    """The discs of a surface in each tetrahedron, or in those listed, ``columns`` to a row.

    Triangles are blue, quads orange and octagons green. Up to three parallel copies are drawn,
    with their true number beside them.

    >>> from kneser import vertex_surfaces
    >>> draw_surface(vertex_surfaces("cPcbbbiht")[0])
    <Picture: the discs of a normal surface>
    """
    if not isinstance(surface, NormalSurface):
        raise InvalidInput(
            f"draw_surface takes one NormalSurface, not {type(surface).__name__}; "
            "take an item of vertex_surfaces(t)"
        )
    columns = integer(columns, "columns", least=1)
    if not isinstance(tetrahedra, Iterable | None):
        raise InvalidInput(f"tetrahedra must be a list of indices, not {tetrahedra!r}")
    size = surface.triangulation.size
    chosen: list[int] = []
    for tet in range(size) if tetrahedra is None else tetrahedra:
        chosen.append(index_below(tet, size, "tetrahedron"))
        if len(chosen) > MAX_TETRAHEDRA:
            raise LimitExceeded(
                f"a picture holds at most {MAX_TETRAHEDRA:,} tetrahedra; "
                "choose some with tetrahedra=[...]"
            )
    canvas, counts = Canvas(), disc_counts(surface)
    for place, tet in enumerate(chosen):
        row, column = divmod(place, columns)
        canvas.place(_cell(tet, counts[tet]), complex(column * CELL.real, row * CELL.imag), CELL)
    kind = "an almost normal" if surface.octagons else "a normal"
    return canvas.picture(f"the discs of {kind} surface")


def disc_counts(surface: NormalSurface) -> list[tuple[int | None, ...]]:
    """For each tetrahedron, its triangles, quads and any octagons. None stands for infinity."""
    discs = surface._discs
    triangles: tuple[int | None, ...] = discs.triangles
    if discs.spun:
        corners = zip(surface.triangulation._vertex_of, triangles, strict=True)
        triangles = tuple(None if vertex in discs.spun else count for vertex, count in corners)
    return [
        triangles[4 * i : 4 * i + 4]
        + discs.quads[3 * i : 3 * i + 3]
        + discs.octagons[3 * i : 3 * i + 3]
        for i in range(surface.triangulation.size)
    ]


def stencils() -> dict[str, Any]:
    """The layers of a tetrahedron as SVG text, in which ``@`` stands for a number."""
    return {
        "cell": [CELL.real, CELL.imag],
        "maxDigits": MAX_DIGITS,
        "back": _back(),
        "caption": _caption("@"),
        "poses": [
            {
                "front": _front(pose),
                "discs": [[_discs(pose, k, n + 1) for n in range(MAX_COPIES)] for k in range(10)],
                "counts": [_count(pose, kind, "@") for kind in range(10)],
            }
            for pose in range(3)
        ],
    }


def _cell(tet: int, counts: tuple[int | None, ...]) -> list[str]:
    present = [(kind, count) for kind, count in enumerate(counts) if count != 0]
    pose = next(((kind - 4) % 3 for kind, _ in present if kind >= 4), 0)
    return [
        _back(),
        *(_discs(pose, kind, min(count or MAX_COPIES, MAX_COPIES)) for kind, count in present),
        _front(pose),
        *(_count(pose, kind, _short(count)) for kind, count in present if count != 1),
        _caption(str(tet)),
    ]


def _short(count: int | None) -> str:
    """A long count keeps two digits: 1234567 is 1.2e6."""
    if count is None:
        return "∞"
    if count < 10**MAX_DIGITS:
        return str(count)
    exponent = int(math.log10(count)) + 1
    while 10**exponent > count:
        exponent -= 1
    return f"{count // 10 ** (exponent - 1) / 10}e{exponent}"


@cache
def _back() -> str:
    canvas = Canvas()
    canvas.line(CORNERS[2], CORNERS[3], stroke=GREY, stroke_dasharray="3 4")
    return "".join(canvas.shapes)


@cache
def _front(pose: int) -> str:
    canvas = Canvas()
    canvas.line(*(CORNERS[i] for i in (0, 2, 1, 3, 0, 1)), stroke_width=1.2)
    for v, at in zip(SIDES[pose], CORNER_LABELS, strict=True):
        canvas.text(at, v, size=11)
    return "".join(canvas.shapes)


def _caption(tet: str) -> str:
    canvas = Canvas()
    canvas.text(CAPTION, f"tetrahedron {tet}")
    return canvas.shapes[0]


def _count(pose: int, kind: int, count: str) -> str:
    at = (
        OTHER_COUNTS[(kind - 4 - pose) % 3]
        if kind >= 4
        else TRIANGLE_COUNTS[SIDES[pose].index(kind)]
    )
    canvas = Canvas()
    canvas.text(at, f"×{count}", size=11, fill=COLOURS[kind], font_weight="bold")
    return canvas.shapes[0]


@cache
def _discs(pose: int, kind: int, copies: int) -> str:
    canvas, colour = Canvas(), COLOURS[kind]
    at = dict(zip(SIDES[pose], CORNERS, strict=True))
    for copy in range(copies):
        corners = disc_corners(kind, 0.055 * (copy - (copies - 1) / 2))
        points = [at[a] + part * (at[b] - at[a]) for a, b, part in corners]
        canvas.polygon(points, fill=colour, fill_opacity=0.5 / (1 + copies / 2), stroke=colour)
    return "".join(canvas.shapes)


def disc_corners(kind: int, shift: float) -> list[tuple[int, int, float]]:
    """The corners of a disc in order, each as ``(a, b, the part of the way from a to b)``.

    A small ``shift`` gives a parallel copy.
    """
    if kind < 4:
        return [(kind, w, 0.2 + shift) for w in range(4) if w != kind]
    a, b, c, d = SIDES[(kind - 4) % 3]
    quad = [(a, c, 0.5 + shift), (b, c, 0.5 + shift), (b, d, 0.5 + shift), (a, d, 0.5 + shift)]
    if kind < 7:
        return quad
    near, far = 0.39 + shift / 2, 0.39 - shift / 2
    twice = [(c, d, far), (b, a, near), (d, c, far), (a, b, near)]
    return [corner for pair in zip(quad, twice, strict=True) for corner in pair]
