"""The integer program whose solutions include the oriented normal surfaces of one class.

``docs/format/norms.md`` fixes the order of the columns and rows, since certificates refer to it. An
oriented disc is the set of its tetrahedron's vertices on its positive side, written as a number
from 1 to 14 with a bit for each vertex.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from kneser.lpcore.programs import Program, Range, SparseRow, sparse
from kneser.surfaces.equations import euler_form, weight_form
from kneser.surfaces.oriented.cocycles import Cocycle, boundary_arcs, edge_ends
from kneser.surfaces.oriented.model import Model
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation

#: One orientation of each disc, in the order of standard coordinates. The other is 15 less it.
DISCS = (1, 2, 4, 8, 3, 5, 9)

_UNORIENTED = [DISCS.index(disc if disc in DISCS else 15 - disc) for disc in range(1, 15)]


class OrientedDiscs(Model):
    """The program for a class in a triangulation that has the fewest vertices."""

    def __init__(self, t: Triangulation, cocycle: Cocycle) -> None:
        program = Program(
            14 * t.size + t._count(0),  # the discs, and then a level for each vertex
            equations=tuple(_matching(t)),
            ranges=(*_boundary(t, cocycle), *_crossings(t, cocycle)),
            exclusive=tuple(
                tuple((_column(tet, quad), _column(tet, 15 - quad)) for quad in DISCS[4:])
                for tet in range(t.size)
            ),
        )
        if t.is_closed:  # no vertex link, which would add 2 to χ
            triangles = [(tet, disc) for tet in range(t.size) for disc in DISCS[:4]]
            program = _with_one_missing(program, triangles)
        complexity = _on_oriented([-x for x in euler_form(t, "standard")])
        super().__init__(t, program, complexity, _on_oriented(weight_form(t, "standard")))

    def surface(self, point: Sequence[int]) -> NormalSurface:
        vector = [
            point[_column(tet, disc)] + point[_column(tet, 15 - disc)]
            for tet in range(self.t.size)
            for disc in DISCS
        ]
        return NormalSurface._trusted(self.t, tuple(vector), "standard")

    def excluding(self, program: Program, surface: NormalSurface) -> list[Program]:
        """Programs that hold all solutions of one from `finding` but those with this surface.

        Edge weights determine a surface. So any other is heavier, or is lighter on some edge.
        """
        weights = surface.edge_weights
        no_heavier = Range(self.weight, high=sum(weights))
        extras = [(Range(self.weight, low=sum(weights) + 1),)] + [
            (no_heavier, Range(_weight(*ends), high=w - 1))
            for ends, w in zip(edge_ends(self.t), weights, strict=True)
            if w
        ]
        return [replace(program, ranges=(*program.ranges, *extra)) for extra in extras]

    def avoiding(self, program: Program, surface: NormalSurface) -> Program:
        """The program for the solutions that lack some type of quad of this surface."""
        quads = [(j // 3, DISCS[4 + j % 3]) for j, x in enumerate(surface.vector("quad")) if x]
        return _with_one_missing(program, quads)


def _with_one_missing(program: Program, discs: Sequence[tuple[int, int]]) -> Program:
    """Add a column for the total of both orientations of each disc, and ask that one be 0."""
    totals = tuple(range(program.columns, program.columns + len(discs)))
    equations = [
        ((_column(tet, disc), 1), (_column(tet, 15 - disc), 1), (total, -1))
        for (tet, disc), total in zip(discs, totals, strict=True)
    ]
    return replace(
        program,
        columns=program.columns + len(discs),
        equations=(*program.equations, *equations),
        with_zero=(*program.with_zero, totals),
    )


def _column(tet: int, disc: int) -> int:
    return 14 * tet + disc - 1


def _on_oriented(standard: Sequence[int]) -> SparseRow:
    """A form in standard coordinates, with both orientations of a disc scoring alike."""
    return sparse([standard[j + k] for j in range(0, len(standard), 7) for k in _UNORIENTED])


def _arc(tet: int, f: int, v: int, flip: int) -> tuple[int, int]:
    """The two discs with an arc round v in face f. v is on its positive side if ``flip`` is 0, and
    on its negative side if ``flip`` is 15."""
    return _column(tet, (1 << v) ^ flip), _column(tet, (1 << v | 1 << f) ^ flip)


def _crossing(tet: int, a: int, b: int) -> list[int]:
    """The discs that the edge from a to b crosses from their negative side."""
    return [_column(tet, disc) for disc in range(1, 15) if disc >> b & 1 and not disc >> a & 1]


def _weight(tet: int, a: int, b: int) -> SparseRow:
    return _difference(_crossing(tet, a, b) + _crossing(tet, b, a), ())


def _difference(plus: Iterable[int], minus: Iterable[int]) -> SparseRow:
    row = Counter(plus)
    row.subtract(minus)
    return tuple(term for term in row.items() if term[1])


def _matching(t: Triangulation) -> list[SparseRow]:
    return [
        _difference(_arc(tet, f, v, flip), _arc(other, p[f], p[v], flip))
        for tet, f, other, p in t.gluings()
        for v in range(4)
        if v != f
        for flip in (0, 15)
    ]


def _boundary(t: Triangulation, cocycle: Cocycle) -> list[Range]:
    return [
        Range(_difference(_arc(tet, f, v, flip), ()), count, count)
        for tet, f, v, *counts in boundary_arcs(t, cocycle)
        for flip, count in zip((0, 15), counts, strict=True)
    ]


def _crossings(t: Triangulation, cocycle: Cocycle) -> list[Range]:
    """Each edge's net crossings are the cocycle, plus its head's level, less its tail's."""
    rows = []
    for (tet, a, b), value in zip(edge_ends(t), cocycle, strict=True):
        tail, head = (14 * t.size + t._vertex_of[4 * tet + v] for v in (a, b))
        plus, minus = [*_crossing(tet, a, b), tail], [*_crossing(tet, b, a), head]
        rows.append(Range(_difference(plus, minus), value, value))
    return rows
