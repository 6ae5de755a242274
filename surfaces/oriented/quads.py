"""A relaxation of the program of `discs`, a tenth of its size, for manifolds with boundary.

Column 6t + e is the quad of tetrahedron t that has its edge e on the positive side, and the last
column is the constant 1. The quads and the boundary curves determine the triangles, so these need
no columns. What is relaxed is that their numbers may be negative, and that the class is fixed only
on the boundary. In small triangulations neither often matters.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from kneser.lpcore.programs import Program, SparseRow, sparse
from kneser.surfaces.coordinates import quad_pairing
from kneser.surfaces.equations import euler_form, weight_form
from kneser.surfaces.oriented.cocycles import Cocycle, boundary_arcs
from kneser.surfaces.oriented.model import Model
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.perm import EDGE_NUMBER, PERMS
from kneser.triangulation.triangulation import Triangulation

#: For each position (a, b, c, d) round an edge, the quads with ac and with ad on the positive side.
_TURNS = [(EDGE_NUMBER[a, c], EDGE_NUMBER[a, d]) for a, _, c, d in PERMS]


class OrientedQuads(Model):
    """The relaxed program for a class, in a triangulation with one vertex on each torus."""

    def __init__(self, t: Triangulation, cocycle: Cocycle) -> None:
        arcs = {(tet, f, v): counts for tet, f, v, *counts in boundary_arcs(t, cocycle)}
        euler, weight = [*euler_form(t, "quad"), 0], [*weight_form(t, "quad"), 0]
        # Those forms hold if the first boundary corner of each vertex has no triangles.
        roots = {t._vertex_of[4 * k[0] + k[2]]: k for k in sorted(arcs, key=_corner, reverse=True)}
        for vertex, (tet, f, v) in roots.items():
            corners = t._vertex_start[vertex + 1] - t._vertex_start[vertex]
            for form, link in (euler, 1), (weight, 4 + corners // 2):  # a disc with six sides
                form[3 * tet + quad_pairing(v, f)] -= link
                form[-1] += link * sum(arcs[tet, f, v])
        program = Program(
            6 * t.size + 1,
            equations=tuple(_matching(t, arcs)),
            bounds={6 * t.size: (1, 1)},
            exclusive=_exclusive(t.size),
        )
        super().__init__(t, program, _on_oriented([-x for x in euler]), _on_oriented(weight))

    def surface(self, point: Sequence[int]) -> NormalSurface:
        """The embedded surface with the quads of a solution, and the fewest triangles."""
        quads = [
            point[j + k] + point[j + 5 - k] for j in range(0, 6 * self.t.size, 6) for k in (0, 1, 2)
        ]
        return NormalSurface._trusted(self.t, tuple(quads), "quad")


def _corner(arc: tuple[int, int, int]) -> tuple[int, int]:
    return arc[0], arc[2]


@lru_cache(maxsize=64)
def _exclusive(size: int) -> tuple[tuple[tuple[int, int], ...], ...]:
    return tuple(tuple((j + k, j + 5 - k) for k in range(3)) for j in range(0, 6 * size, 6))


def _on_oriented(form: list[int]) -> SparseRow:
    """A form on the quads and the constant, with both orientations of a quad scoring alike."""
    oriented = [form[-1]] * (2 * len(form) - 1)
    for k in range(3):
        oriented[k:-1:6] = oriented[5 - k : -1 : 6] = form[k:-1:3]
    return sparse(oriented)


def _matching(t: Triangulation, arcs: dict[tuple[int, int, int], list[int]]) -> list[SparseRow]:
    """Two equations for each edge ab, one for each orientation of the arcs round a.

    Passing through a tetrahedron from face d to face c, these gain the quads with ac and lose those
    with ad on one side. They end as they began, or as the boundary says.
    """
    start, places, edge_perm = t._edge_start, t._edge_slots, t._edge_perm
    rows: list[SparseRow] = []
    for edge, bounded in enumerate(t._edge_bounded):
        walk = places[start[edge] : start[edge + 1]]
        row: dict[int, int] = {}
        for place in walk:
            first, (gained, lost) = place - place % 6, _TURNS[edge_perm[place]]
            row[first + gained] = row.get(first + gained, 0) + 1
            row[first + lost] = row.get(first + lost, 0) - 1
        positive = [term for term in row.items() if term[1]]
        negative = [(j + 5 - 2 * (j % 6), x) for j, x in positive]
        if bounded:
            p, q = PERMS[edge_perm[walk[0]]], PERMS[edge_perm[walk[-1]]]
            before, after = arcs[walk[0] // 6, p[3], p[0]], arcs[walk[-1] // 6, q[2], q[0]]
            for terms, x, y in zip((positive, negative), before, after, strict=True):
                terms += [(6 * t.size, x - y)] * (x != y)
        rows += tuple(positive), tuple(negative)
    return rows
