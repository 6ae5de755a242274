"""The face pairing graph: a node for each tetrahedron, and an arc for each gluing."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Sequence

from kneser.common.arguments import flag, integer
from kneser.common.errors import LimitExceeded
from kneser.common.graph_layout import layout
from kneser.common.picture import BLUE, GREY, INK, PAPER, Canvas, Picture, in_rows
from kneser.triangulation.census.pairings import FacePairing
from kneser.triangulation.formats.loading import load

MAX_TETRAHEDRA = 1000

#: The radius of a node, the usual length of an arc, and the longest that crowding may make it.
RADIUS = 11
LENGTH = 76
MAX_LENGTH = 120

#: How far apart parallel arcs bow.
BOW = 20

#: For each tetrahedron, the tetrahedron across each face.
Rows = Sequence[Sequence[int | None]]


def draw_face_pairing(t: object, *, labels: bool = True, seed: int = 0) -> Picture:
    """The face pairing graph of a triangulation or a `FacePairing`.

    A dashed stub is an unglued face. Without ``labels`` the nodes are plain dots. Another ``seed``
    may give another layout.

    >>> draw_face_pairing("cPcbbbiht")
    <Picture: the face pairing graph>
    """
    labels, seed, rows = flag(labels, "labels"), integer(seed, "seed"), _rows(t)
    canvas = Canvas()
    components = _components(rows)
    figures = [_places(rows, members, seed) for members in components]
    shifts = in_rows(figures, 1.4 * LENGTH)
    for members, points, shift in zip(components, figures, shifts, strict=True):
        at = {tet: z + shift for tet, z in zip(members, points, strict=True)}
        _draw_arcs(canvas, rows, at)
        for tet, z in at.items():
            if labels:
                canvas.circle(z, RADIUS, fill=PAPER)
                canvas.circle(z, RADIUS, fill=BLUE, fill_opacity=0.15, stroke=INK)
                canvas.text(z, tet, size=12 if tet < 100 else 10)
            else:
                canvas.circle(z, 4.5, fill=INK)
    return canvas.picture("the face pairing graph")


def _rows(subject: object) -> Rows:
    t = subject if isinstance(subject, FacePairing) else load(subject)
    if t.size > MAX_TETRAHEDRA:
        raise LimitExceeded(
            f"a face pairing graph is drawn for at most {MAX_TETRAHEDRA:,} tetrahedra, "
            f"not {t.size:,}; simplify() the triangulation first"
        )
    partners = t.partners if isinstance(t, FacePairing) else [tet.gluings for tet in t.tetrahedra]
    return [[None if across is None else across[0] for across in row] for row in partners]


def _components(rows: Rows) -> list[list[int]]:
    seen: set[int | None] = {None}
    components = []
    for first in range(len(rows)):
        if first not in seen:
            seen.add(first)
            members = [first]
            for tet in members:
                fresh = set(rows[tet]) - seen
                seen |= fresh
                members += [other for other in fresh if other is not None]
            components.append(sorted(members))
    return components


def _places(rows: Rows, members: list[int], seed: int) -> list[complex]:
    """The layout of one component, enlarged if its nodes would touch."""
    number = {tet: i for i, tet in enumerate(members)}
    neighbours = [
        sorted({number[other] for other in rows[tet] if other is not None and other != tet})
        for tet in members
    ]
    points = layout(neighbours, seed)
    closest = min((abs(z - w) for i, z in enumerate(points) for w in points[:i]), default=1)
    scale = min(MAX_LENGTH, max(LENGTH, 3.2 * RADIUS / (closest + 1e-9)))
    return [scale * z for z in points]


def _draw_arcs(canvas: Canvas, rows: Rows, at: dict[int, complex]) -> None:
    for tet, z in at.items():
        across = Counter(rows[tet])
        loops, stubs = across.pop(tet, 0) // 2, across.pop(None, 0)
        others = {other: count for other, count in across.items() if other is not None}
        for other, count in others.items():
            if tet < other:
                step = (at[other] - z) / 3
                for k in range(count):
                    bow = 1j * step / abs(step) * BOW * (k - (count - 1) / 2)
                    controls = z + 0.8 * step + bow, z + 2.2 * step + bow
                    canvas.curve(z, *controls, at[other], stroke=INK, stroke_width=1.2)
        free = _free_directions([cmath.phase(at[other] - z) for other in others], loops + stubs)
        for unit in free[:loops]:
            controls = z + unit * (52 + 36j), z + unit * (52 - 36j)
            canvas.curve(z, *controls, z, stroke=INK, stroke_width=1.2)
        for unit in free[loops:]:
            canvas.line(z, z + 30 * unit, stroke=GREY, stroke_width=1.2, stroke_dasharray="2 3")


def _free_directions(taken: list[float], count: int) -> list[complex]:
    """Unit vectors, spread over the widest gap between the angles that are taken."""
    if not taken:
        return [cmath.rect(1, math.tau * k / count) for k in range(count)]
    angles = sorted(taken)
    ends = zip(angles, [*angles[1:], angles[0] + math.tau], strict=True)
    width, start = max((end - start, start) for start, end in ends)
    return [cmath.rect(1, start + width * (k + 1) / (count + 1)) for k in range(count)]
