"""A decomposition as a labelled graph: a box for each piece, and an arrow for each torus."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from kneser.common.graph_layout import layout
from kneser.common.picture import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PAPER,
    Canvas,
    Picture,
    in_rows,
    text_width,
)
from kneser.recognition.decomposition.pieces import BoundaryTorus, GeometricPiece, JSJTorus, Rows
from kneser.triangulation.manifolds.seifert import Seifert

#: The size of the text, the distance between its lines, and the most characters in a name.
FONT, LINE, MAX_NAME = 12, 15, 40

#: The least room between two labels, and that between two summands.
GAP, SUMMAND_GAP = 24, 40


class _Node(NamedTuple):
    """Lines of text, in a box if they have a colour. With no lines it is a bend in an arrow."""

    lines: Sequence[str] = ()
    colour: str | None = None

    @property
    def size(self) -> complex:
        width = max((text_width(line, FONT) for line in self.lines), default=0)
        return complex(width, LINE * len(self.lines)) + (12 + 10j if self.colour else 8)


def draw(
    pieces: Sequence[GeometricPiece], tori: Sequence[JSJTorus], boundary: Sequence[BoundaryTorus]
) -> Picture:
    """Each summand is one connected graph. Its labels are nodes too, so that none overlaps."""
    nodes = [_box(k, piece) for k, piece in enumerate(pieces)]
    paths = []
    for torus in tori:
        (first, _), (second, _) = torus.sides
        added = [_Node(_matrix(torus.matrix))]
        added = [_Node(), *added, _Node()] if first == second else added
        paths.append([first, *range(len(nodes), len(nodes) + len(added)), second])
        nodes += added
    for k, component in enumerate(boundary):
        paths.append([component.side[0], len(nodes)])
        nodes.append(_Node([f"∂{k}"]))
    at = _places(nodes, [edge for path in paths for edge in pairwise(path)])
    canvas = Canvas()
    for path in paths[: len(tori)]:
        canvas.line(*(at[k] for k in path), stroke_width=1.2)
        last, end = path[-2:]
        step = at[end] - at[last]
        canvas.arrowhead(at[end] - step * (_reach(nodes[end], step) + 5 / abs(step)), step)
    for path in paths[len(tori) :]:
        canvas.line(*(at[k] for k in path), stroke=GREY, stroke_width=1.2, stroke_dasharray="2 3")
    for k, node in enumerate(nodes):
        _draw_node(canvas, node, at[k])
    if not nodes:
        canvas.text(0, "S3", size=FONT)
    return canvas.picture("the geometric decomposition")


def _box(index: int, piece: GeometricPiece) -> _Node:
    """A Seifert piece with boundary has the invariants in which the matrices are written."""
    if isinstance(piece._manifold, Seifert):
        name = piece._manifold.name() if piece._manifold.boundaries else piece.name
        return _Node([name, f"piece {index}: {piece.geometry}"], BLUE)
    name = piece.name if len(piece.name) <= MAX_NAME else piece.name[: MAX_NAME - 1] + "…"
    low, high = map(float, piece.volume)
    volume = f"{low:.4f}" if high - low < 1e-5 else f"{low:.2f} to {high:.2f}"
    return _Node([name, f"piece {index}: H3, volume {volume}"], ORANGE)


def _matrix(rows: Rows) -> list[str]:
    """Padded with spaces that are as wide as a digit, so that the columns line up."""
    width = max(len(str(entry)) for row in rows for entry in row)
    entries = [[str(x).replace("-", "−").rjust(width, "\N{FIGURE SPACE}") for x in r] for r in rows]
    return ["\N{EN SPACE}".join(row) for row in entries]


def _places(nodes: Sequence[_Node], edges: Sequence[tuple[int, int]]) -> dict[int, complex]:
    """Each component is stretched until its labels are apart. The components stand in rows."""
    figures: list[dict[int, complex]] = []
    for first in range(len(nodes)):
        if any(first in figure for figure in figures):
            continue
        members = [first]
        for k in members:
            members += sorted({x for edge in edges if k in edge for x in edge} - set(members))
        neighbours = [
            {members.index(x) for edge in edges if k in edge for x in edge if x != k}
            for k in members
        ]
        # Labels are wider than they are tall, so the longest direction goes down the page.
        turn = 1j if len(members) > 4 else 1
        points = {k: z * turn for k, z in zip(members, layout(neighbours, 0), strict=True)}
        points = {k: complex(2 * z.real, z.imag) for k, z in points.items()}
        scale = max(
            (_scale_to_part(nodes, points, *two) for two in combinations(members, 2)), default=1
        )
        figures.append({k: scale * z for k, z in points.items()})
    corners = [
        [z + sign * nodes[k].size / 2 for k, z in figure.items() for sign in (-1, 1)]
        for figure in figures
    ]
    shifts = in_rows(corners, SUMMAND_GAP)
    return {k: z + shift for f, shift in zip(figures, shifts, strict=True) for k, z in f.items()}


def _scale_to_part(nodes: Sequence[_Node], points: dict[int, complex], a: int, b: int) -> float:
    """The least enlargement that puts one node beside or above the other."""
    room, apart = (nodes[a].size + nodes[b].size) / 2 + GAP * (1 + 1j), points[a] - points[b]
    return 1 / max(abs(apart.real) / room.real, abs(apart.imag) / room.imag, 1e-3)


def _reach(node: _Node, step: complex) -> float:
    """The part of a step from the middle of a node that lies within it."""
    return 1 / max(2 * abs(step.real) / node.size.real, 2 * abs(step.imag) / node.size.imag)


def _draw_node(canvas: Canvas, node: _Node, at: complex) -> None:
    if not node.lines:
        return
    corner, size = at - node.size / 2, node.size
    canvas.box(corner, size, fill=PAPER)
    if node.colour:
        canvas.box(corner, size, rx=5, fill=node.colour, fill_opacity=0.15, stroke=INK)
    elif len(node.lines) > 1:  # a matrix, between brackets
        for side, inwards in (corner, 3), (corner + size.real, -3):
            foot = side + 1j * size.imag
            canvas.line(side + inwards, side, foot, foot + inwards)
    for i, line in enumerate(node.lines):
        canvas.text(at + 1j * LINE * (i - (len(node.lines) - 1) / 2), line, size=FONT)
