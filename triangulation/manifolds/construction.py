"""Building a triangulation of any graph manifold, from prisms, reflector strips and layers."""

from __future__ import annotations

from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.peripheral import REAL, Flow, PeripheralCurves
from kneser.triangulation.manifolds.flags import face_of, flag_of
from kneser.triangulation.manifolds.graphs import Graph
from kneser.triangulation.manifolds.matrices import UNIT, Matrix, signs
from kneser.triangulation.manifolds.saturated import (
    PRISM,
    PRISM_OBSTRUCTION,
    REFLECTOR,
    TWISTED_REFLECTOR,
)
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.manifolds.squares import FlagSquare
from kneser.triangulation.operations.layering import Face, Square, fill_square, join_faces, layer
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.triangulation import Triangulation

#: The lower and upper face of a square whose edges x and y are o and f.
Side = tuple[Face, Face]

#: How two sides of a polygon meet when the surface and the fibres keep their directions.
_PLAIN = signs(1, -1)


def triangulate(graph: Graph, *, curves: bool = False) -> Triangulation:
    """A simplified triangulation, oriented like the graph if that is orientable."""
    return from_blocks(graph, curves=curves).simplify()


def from_blocks(graph: Graph, *, curves: bool = False) -> Triangulation:
    """A triangulation in which the blocks can still be seen. Unglued tori are real boundary.

    With ``curves``, in an orientable manifold, each of them has (f, o) as its peripheral curves.
    Then b is an invariant: the section is the one that the parameters describe.
    """
    builder = Builder()
    tori = [_piece(builder, piece, graph.degree(i)) for i, piece in enumerate(graph.pieces)]
    for left, right, matrix in graph.joints:
        _connect(builder, tori[left].pop(), tori[right].pop(), matrix)
    t = builder.build(Triangulation)
    if curves and any(tori):
        pairs = ((_curve(t, s, 1, 0), _curve(t, s, 0, -1)) for sides in tori for s in sides)
        t = t._with_curves(PeripheralCurves(pairs))
    return mirror(t.orient()) if t.is_orientable else t


def _curve(t: Triangulation, square: Side, x: int, y: int) -> Flow:
    """The curve that crosses the edges x and y of a square so many times."""
    flow = {}
    for (tet, p), first, second in (square[0], x, y), (square[1], y, x):
        orientation = t._orientation[tet]
        for side, strands in zip(p, (second, -x - y, first), strict=False):
            flow[tet, REAL + p[3], side, int(orientation < 0)] = strands * p.sign * orientation
    return flow


def _piece(builder: Builder, piece: Seifert, joints: int) -> list[Side]:
    """Add a polygon times the circle, glue up its sides, and return the tori that are left."""
    base, holes = piece.base, joints + piece.boundaries
    others = 2 * base.crosscaps + 3 * holes + base.reflectors + base.twisted
    fibres = list(piece.fibres)
    fibres += [(1, 0)] * max(not fibres, 3 - others - len(fibres))
    prisms = others + len(fibres) - 2
    alpha, beta = fibres.pop()
    fibres.append((alpha, beta + alpha * (piece.b - prisms * PRISM_OBSTRUCTION)))

    sides = PRISM.build(builder)
    for _ in range(prisms - 1):
        first, *rest = PRISM.build(builder)
        _connect(builder, sides.pop(), first, _PLAIN)
        sides += rest

    for alpha, beta in fibres:
        fill_square(builder, Square(*sides.pop(), -beta, alpha))
    for strip in [REFLECTOR] * base.reflectors + [TWISTED_REFLECTOR] * base.twisted:
        _connect(builder, sides.pop(), strip.build(builder)[0], _PLAIN)
    if base.is_orientable:
        for _ in range(base.crosscaps // 2):
            a, b, a_back, b_back = (sides.pop() for _ in range(4))
            _connect(builder, a, a_back, signs(-1 if base.reverses_fibre else 1, -1))
            _connect(builder, b, b_back, _PLAIN)
    else:
        for k in range(base.crosscaps):
            _connect(builder, sides.pop(), sides.pop(), signs(-1 if k < base.reversing else 1, 1))
    for k in range(0, len(sides), 3):  # a slit leads to each torus, so that it has its own vertex
        _connect(builder, sides[k], sides[k + 2], _PLAIN)
    return sides[1::3]


def _connect(builder: Builder, first: Side, second: Side, matrix: Matrix) -> None:
    """Layer on one square until it matches another, whose (f, o) the matrix gives in its own.

    Each layer flips the longest edge, in the metric that makes the other's triangles equilateral.
    """
    square = FlagSquare(flag_of(first[0]), flag_of(first[1]), matrix.inverse())
    while (match := next((s for s in square.symmetries() if s.sides == UNIT), None)) is None:
        lower, upper, (a, b, c, d) = max(square.turns(), key=_diagonal_length)
        top = layer(builder, Square(face_of(lower), face_of(upper), 0, 0))
        square = FlagSquare(flag_of(top.lower), flag_of(top.upper), Matrix(a, b, -c, -d))
    join_faces(builder, face_of(match.lower), second[0])
    join_faces(builder, face_of(match.upper), second[1])


def _diagonal_length(square: FlagSquare) -> int:
    a, b, c, d = square.sides
    return (a + c) ** 2 - (a + c) * (b + d) + (b + d) ** 2
