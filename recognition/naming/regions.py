"""From blocks and their seams to Seifert fibred pieces and their joints.

A saturated block is fibred over a polygon, with an annulus over each side. Where two annuli meet
fibre to fibre, the polygons are glued. Every other side is closed up into a torus, which caps it
with a punctured monogon. So the polygons form closed surfaces: the bases.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kneser.triangulation.manifolds.graphs import Graph, Joint, walk
from kneser.triangulation.manifolds.matrices import EXCHANGE, Matrix, signs
from kneser.triangulation.manifolds.seifert import Base, Holonomy, Seifert

#: A cell, and one of its sides. Side k runs from corner k to corner k + 1.
Port = tuple[int, int]


class Cell(NamedTuple):
    """A block that has been placed: its fibration, and its sides, or 0 if its ports are tori."""

    space: Seifert
    sides: int


class Seam(NamedTuple):
    """Two ports that meet, with the second's (f, o) in the first's.

    A fold has no second port, and the first row of its matrix is the curve that it kills.
    """

    port: Port
    other: Port | None
    matrix: Matrix
    keeps_fibre: bool


def fibre_regions(
    cells: Sequence[Cell], seams: Sequence[Seam], unglued: Sequence[Port], handedness: int
) -> Graph:
    """The graph manifold. ``handedness`` compares the orientation of cell 0 with the one wanted."""
    edges: list[tuple[Port, Port, Matrix]] = []
    tori: list[Seam] = []
    for seam in seams:
        port, other, matrix, keeps_fibre = seam
        if (
            other
            and keeps_fibre
            and not matrix.b
            and cells[port[0]].sides
            and cells[other[0]].sides
        ):
            edges.append((port, other, matrix))
        else:
            tori.append(seam)

    links = [Joint(port[0], other[0], matrix) for port, other, matrix in edges]
    pieces: list[Seifert] = []
    piece_of: dict[int, int] = {}
    directions: dict[int, Holonomy] = {}
    for start in range(len(cells)):
        if start not in piece_of:
            region = {start: (1, handedness)}
            for left, right, matrix in walk(links, start):
                region[right] = region[left][0] * matrix.a, -region[left][1] * matrix.d
            piece_of |= dict.fromkeys(region, len(pieces))
            directions |= region
            piece = _piece(cells, region, [edge for edge in edges if edge[0][0] in region])
            pieces.append(piece._replace(boundaries=sum(cell in region for cell, _ in unglued)))

    joints = []
    for (cell, _), other, matrix, _ in tori:
        outward = matrix @ signs(*directions[cell])
        if other:
            inward = signs(*directions[other[0]])
            joints.append(Joint(piece_of[cell], piece_of[other[0]], inward @ outward))
        elif outward.b:
            pieces[piece_of[cell]] = pieces[piece_of[cell]].plus((outward.b, outward.a))
        else:  # the fibre is killed: add a solid torus whose o is its meridian
            joints.append(Joint(piece_of[cell], len(pieces), EXCHANGE @ outward))
            pieces.append(Seifert())
    return Graph(tuple(pieces), tuple(joints))


def _piece(
    cells: Sequence[Cell], region: dict[int, Holonomy], edges: list[tuple[Port, Port, Matrix]]
) -> Seifert:
    """The fibration of some cells, each with the directions of fibre and base that it is given."""
    spaces = [cells[i].space if f == o else cells[i].space.mirror() for i, (f, o) in region.items()]
    if not edges:
        return spaces[0]
    loops, b = set(), sum(space.b for space in spaces)
    for (i, _), (j, _), matrix in edges:
        a, _, c, d = signs(*region[j]) @ matrix @ signs(*region[i])
        loops.add((a, -d))
        b += c * d  # how far the two sections differ along the edge

    # The edges that reverse the fibre form a cycle. Count how often it reverses the base.
    vertices, sense = _vertices(cells, region, edges)
    reversing = sum(
        sense[cell, side] != sense[cell, (side + 1) % cells[cell].sides]
        for (cell, side), _, matrix in edges
        if matrix.a < 0
    )
    base = Base.of(
        2 - (vertices - len(edges) + len(region)),
        loops,
        reversing,
        sum(space.base.reflectors for space in spaces),
        sum(space.base.twisted for space in spaces),
    )
    return Seifert(base, (), b).plus(*(fibre for space in spaces for fibre in space.fibres))


def _vertices(
    cells: Sequence[Cell], region: dict[int, Holonomy], edges: list[tuple[Port, Port, Matrix]]
) -> tuple[int, dict[Port, int]]:
    """The number of vertices in a base, and each corner's orientation against its vertex's."""

    def ends(cell: int, side: int) -> tuple[Port, Port]:
        return (cell, side), (cell, (side + 1) % cells[cell].sides)

    capped = {(cell, side) for cell in region for side in range(cells[cell].sides)}
    beside: dict[Port, list[tuple[Port, int]]] = {corner: [] for corner in sorted(capped)}
    pairs: list[tuple[Port, Port, int]] = []
    for port, other, matrix in edges:
        capped -= {port, other}
        pairs += [
            (p, q, -matrix.d) for p, q in zip(ends(*port), ends(*other)[:: matrix.d], strict=True)
        ]
    for p, q, sign in pairs + [(*ends(*port), 1) for port in capped]:
        beside[p].append((q, sign))
        beside[q].append((p, sign))

    vertices = 0
    sense: dict[Port, int] = {}
    for start in beside:
        vertices += start not in sense
        stack = [(start, 1)]
        while stack:
            corner, own = stack.pop()
            if corner not in sense:
                sense[corner] = own
                stack += [(other, own * sign) for other, sign in beside[corner]]
    return vertices, sense
