"""A hyperbolic Dehn filling, from shapes that nearly solve Thurston's gluing equations.

Columns 3t, 3t + 1 and 3t + 2 stand for Log z, Log 1/(1 - z) and Log (1 - 1/z), where z is the shape
of tetrahedron t. These add up to πi, so each equation is a row whose sum should be 0.
"""

import cmath
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from ...core.algebra import Row, combination, tally
from ...core.reading import Steps
from ...core.theorems import IN_THE_FORMAT, Theorem
from ...core.triangulation import SIGN, Wedge
from ...core.values import array, require, vector
from ..equations import pairing
from ..markings import Marked
from ..reductions import Leaf
from .gaussian import ONE, SCALE, ZERO, Gaussian, logarithm
from .slopes import meet

DEHN_FILLING = Theorem(
    "Hyperbolic Dehn filling",
    "in an oriented ideal triangulation with one cusp, if shapes in the upper half plane solve "
    "the logarithmic edge equations, and give a slope the logarithmic holonomy 2 pi i or its "
    "negative, then the filling along that slope is hyperbolic",
    "Thurston, The geometry and topology of 3-manifolds, chapter 4; Neumann-Zagier 1985",
)
CONTRACTION = Theorem(
    "An exact solution",
    "under the format's inequalities a Newton map contracts a polydisc round the given shapes, "
    "so the gluing equations have a solution in it",
    "Banach's fixed point theorem; " + IN_THE_FORMAT,
)

#: What the fact shows of a leaf.
FILLS_HYPERBOLIC = "its meridian fills to a hyperbolic manifold"

HALF_TURN: Row = {0: 1, 1: 1, 2: 1}

#: Leaving the triangle that cuts off vertex v of tetrahedron t by face f.
Exit = tuple[int, int, int]


class Shapes:
    """The ``values`` that a record proposes for the shapes, and their logarithms."""

    def __init__(self, piece: Marked, value: Any) -> None:
        self.values = [_shape(item) for item in array(value, "the shapes", piece.size)]
        triples = ((z, (ONE - z).reciprocal(), ONE - z.reciprocal()) for z in self.values)
        self.logarithms, self.errors = zip(
            *(logarithm(w) for ws in triples for w in ws), strict=True
        )

    def radius(self, edges: Sequence[Sequence[Wedge]], cusps: Sequence[Row]) -> Fraction:
        """A distance within which the equations of these edges and cusps have a solution."""
        sums = (tally((3 * t + pairing(a, b), 1) for t, a, b, _, _ in edge) for edge in edges)
        rows = [*(combination((1, row), (-2, HALF_TURN)) for row in sums), *cusps]
        is_square = len(rows) == len(self.values)
        require(is_square and all(rows), "the gluing equations are not independent")
        residual = max(_sum(row, self.logarithms).upper_bound() / _weight(row) for row in rows)
        return _require_solution(rows, self.values, residual + max(self.errors))


def check_shapes(leaf: Leaf, steps: Steps, value: Any) -> str:
    piece = leaf.piece
    assert isinstance(piece, Marked)
    has_one_cusp = len(piece.corners) == len(piece.ideal) == len(piece.tori) == 1
    require(has_one_cusp, "shapes need a piece whose one vertex is a marked cusp")
    shapes = Shapes(piece, value)
    meridian = _meridian(piece)
    turn = 2 if _sum(meridian, shapes.logarithms).im > 0 else -2
    shapes.radius(piece.edges[1:], [combination((1, meridian), (-turn, HALF_TURN))])
    steps.uses(DEHN_FILLING, CONTRACTION)
    leaf.shown.add(FILLS_HYPERBOLIC)
    return (
        "Near the given shapes lies an exact solution of the gluing equations, in which every "
        "tetrahedron is positive and the meridian turns once. So the filling is hyperbolic."
    )


def _shape(value: Any) -> Gaussian:
    re, im = vector(value, "a shape", 2)
    require(im > 0, "a shape is not in the upper half plane")
    require(max(abs(re), im) < SCALE**2, "a shape is too degenerate")
    return Gaussian(Fraction(re, SCALE), Fraction(im, SCALE))


def _meridian(piece: Marked) -> Row:
    """The logarithm of the meridian's holonomy, from two simple cycles that are a basis.

    The curve as it is carried will not do: each loop round a vertex of the link would add 2πi.
    """
    cycles = [(piece.path_slope(cycle)[1], cycle) for cycle in simple_cycles(piece, (0, 0))]
    u, first = next(item for item in cycles if any(item[0]))
    v, second = next(item for item in cycles if meet(u, item[0]))
    require(abs(sign := meet(u, v)) == 1, "the cycles of the cusp are no basis")
    terms = (sign * v[1], first), (-sign * u[1], second)
    return combination(*((n, holonomy(piece, cycle)) for n, cycle in terms))


def _back(piece: Marked, way: Exit) -> Exit:
    t, v, f = way
    to = piece.table[t][f]
    assert to
    return to[0], to[1][v], to[1][f]


def simple_cycles(piece: Marked, root: tuple[int, int]) -> Iterator[list[Exit]]:
    """The cycles that a spanning tree of a cusp's triangles makes with each further crossing."""
    path: dict[tuple[int, int], list[Exit]] = {root: []}
    for t, v in (queue := [root]):
        for way in ((t, v, f) for f in range(4) if f != v):
            here, back = path[t, v], _back(piece, way)
            if (there := path.get(back[:2])) is None:
                path[back[:2]] = [*here, way]
                queue.append(back[:2])
            elif way < back and here[-1:] != [back]:
                shared = sum(a == b for a, b in zip(here, there, strict=False))
                yield [*here[shared:], way, *(_back(piece, x) for x in reversed(there[shared:]))]


def holonomy(piece: Marked, cycle: Sequence[Exit]) -> Row:
    """The corners that a simple cycle cuts off on one side, less those on the other."""
    entries = []
    for before, (t, v, f) in zip([cycle[-1], *cycle], cycle, strict=False):
        entrance = _back(piece, before)[2]
        corner = 6 - v - entrance - f
        entries.append((3 * t + pairing(v, corner), SIGN[v, entrance, f, corner]))
    return tally(entries)


def _weight(row: Row) -> int:
    """Each equation is divided by this, so that its coefficients have sizes that sum to 1."""
    return sum(map(abs, row.values()))


def _sum(row: Row, values: Sequence[Gaussian]) -> Gaussian:
    return sum((values[j].scaled(Fraction(entry)) for j, entry in row.items()), ZERO)


def _require_solution(
    rows: Sequence[Row], shapes: Sequence[Gaussian], residual: Fraction
) -> Fraction:
    """The map z - Y G(z) must contract a polydisc of positive shapes, where |G| ≤ ``residual``.

    Returns its radius.
    """
    columns: list[dict[int, Gaussian]] = [{} for _ in shapes]  # of the Jacobian J
    for i, row in enumerate(rows):
        for t in {j // 3 for j in row}:
            a, b, c = (Fraction(row.get(3 * t + k, 0), _weight(row)) for k in range(3))
            of_z, of_next = shapes[t].reciprocal(), (ONE - shapes[t]).reciprocal()
            columns[t][i] = of_z.scaled(a - c) + of_next.scaled(b - c)
    # Rounding keeps the fractions short, and moves each row of J by less than n / SCALE.
    columns = [{i: entry.rounded() for i, entry in column.items()} for column in columns]
    norm = defect = Fraction()
    for k, y in enumerate(_approximate_inverse(columns)):
        product = [sum((y[i] * x for i, x in column.items()), ZERO) for column in columns]
        product[k] -= ONE
        norm = max(norm, sum(map(Gaussian.upper_bound, y), Fraction()))
        defect = max(defect, sum(map(Gaussian.upper_bound, product), Fraction()))
    radius = 2 * norm * residual
    clearance = min(w.lower_bound() for z in shapes for w in (z, ONE - z))
    drift = Fraction(len(shapes), SCALE) + 4 * radius / clearance**2
    fits = 2 * radius <= min(z.im for z in shapes) and 2 * (defect + norm * drift) <= 1
    require(fits, "the shapes are not shown to lie near a solution of the gluing equations")
    return radius


def _approximate_inverse(columns: Sequence[dict[int, Gaussian]]) -> list[list[Gaussian]]:
    """The rows of Y, by Gauss and Jordan in floating point. Any matrix would be sound."""
    n = len(columns)
    rows = [
        [complex(column.get(i, ZERO)) for column in columns] + [complex(i == j) for j in range(n)]
        for i in range(n)
    ]
    for k in range(n):
        best = max(range(k, n), key=lambda i: abs(rows[i][k].real) + abs(rows[i][k].imag))
        require(rows[best][k], "the gluing equations are not independent")
        pivot = [entry / rows[best][k] for entry in rows[best]]
        rows[best] = rows[k]
        rows = [[x - row[k] * y for x, y in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    finite = all(cmath.isfinite(entry) for row in rows for entry in row)
    require(finite, "the gluing equations are not independent")
    return [[Gaussian.near(entry) for entry in row[n:]] for row in rows]
