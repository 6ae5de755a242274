"""Proof that a table is the canonical triangulation of a cusped hyperbolic manifold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import ceil, floor, isqrt

from ...core.algebra import Row, rank, tally
from ...core.reading import Steps
from ...core.theorems import Theorem
from ...core.triangulation import PERMS, Wedge
from ...core.values import require
from ..equations import pairing
from ..geometry.gaussian import SCALE, Gaussian
from ..geometry.shapes import CONTRACTION, Shapes, holonomy, simple_cycles
from ..markings import Marked
from ..records import take
from .meetings import Homeomorphism, isomorphism, rewritten

CANONICAL = Theorem(
    "The canonical triangulation",
    "in an oriented ideal triangulation with torus cusps, positive shapes that solve "
    "the logarithmic edge equations, and give an essential curve on each cusp no holonomy, give "
    "the complete hyperbolic structure. If, for cusps of equal area, the two tilts at each face "
    "have a negative sum, it is the canonical decomposition; and each homeomorphism between two "
    "manifolds is homotopic to an isomorphism of those",
    "Thurston, The geometry and topology of 3-manifolds, chapter 4; Mostow 1968; Prasad 1973; "
    "Epstein-Penner 1988; Weeks, Convex hulls and isometries of cusped hyperbolic 3-manifolds, "
    "1993",
)


@dataclass(frozen=True, slots=True)
class Interval:
    """The real numbers from ``low / SCALE`` to ``high / SCALE``. Operations round outwards."""

    low: int
    high: int

    @classmethod
    def around(cls, points: Iterable[Fraction]) -> "Interval":
        scaled = [SCALE * x for x in points]
        return cls(floor(min(scaled)), ceil(max(scaled)))

    def __add__(self, other: "Interval") -> "Interval":
        return Interval(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return Interval(self.low - other.high, self.high - other.low)

    def __mul__(self, other: "Interval") -> "Interval":
        corners = [x * y for x in (self.low, self.high) for y in (other.low, other.high)]
        return Interval(min(corners) // SCALE, max(corners) // SCALE + 1)

    def __truediv__(self, other: "Interval") -> "Interval":
        require(other.low > 0, "a shape is too degenerate")
        corners = [x * SCALE // y for x in (self.low, self.high) for y in (other.low, other.high)]
        return Interval(min(corners), max(corners) + 1)

    def root(self) -> "Interval":
        require(self.low > 0, "a shape is too degenerate")
        return Interval(isqrt(self.low * SCALE), isqrt(self.high * SCALE) + 1)


ZERO, ONE = Interval(0, 0), Interval(SCALE, SCALE)

#: The cosine and the sine of an angle.
Angle = tuple[Interval, Interval]


def canonical(root: Marked, steps: Steps) -> Marked:
    """Take a reduction and its shapes, and return the leaf, which must be canonical."""
    piece, _ = rewritten(root, steps)
    is_ideal = len(piece.corners) == len(piece.ideal) == len(piece.tori)
    require(is_ideal, "every vertex of a canonical triangulation must be a marked cusp")
    (value,) = take(steps, "shapes", 1)
    with steps.step() as step:
        shapes = Shapes(piece, value)
        cusps = [_essential_holonomy(piece, corners[0]) for corners in piece.corners]
        radius = shapes.radius(_independent_edges(piece), cusps)
        tilt = _tilts(piece, [_angles(z, radius) for z in shapes.values])
        is_convex = all((tilt[t, f] + tilt[u, p[f]]).high < 0 for t, f, u, p in piece.glued)
        require(is_convex, "a face is not shown to be convex")
        steps.uses(CONTRACTION, CANONICAL)
        step.text = (
            "Near the given shapes lies the complete hyperbolic structure, in which the tilts at "
            "every face have a negative sum. So this is the canonical triangulation."
        )
    return piece


def isometries(source: Marked, target: Marked) -> list[Homeomorphism]:
    """All the isomorphisms between two tables."""
    starts = product(range(target.size), PERMS) if source.size == target.size else ()
    return [found for start in starts if (found := isomorphism(source, target, start))]


def _essential_holonomy(piece: Marked, corner: int) -> Row:
    cycles = simple_cycles(piece, divmod(corner, 4))
    return holonomy(piece, next(cycle for cycle in cycles if any(piece.path_slope(cycle)[1])))


def _independent_edges(piece: Marked) -> list[list[Wedge]]:
    """All but some edges whose ends at the cusps form an invertible matrix. Theirs then follow."""
    kept: list[list[Wedge]] = []
    dropped: list[Row] = []
    for edge in piece.edges:
        t, a, b, _, _ = edge[0]
        ends = tally((piece.vertex[4 * t + v], 1) for v in (a, b))
        if rank([*dropped, ends]) > len(dropped):
            dropped.append(ends)
        else:
            kept.append(edge)
    return kept


def _angles(z: Gaussian, radius: Fraction) -> list[Angle]:
    """The angles of the triangle 0, 1, w at those corners, for any w within the radius of z."""
    x, y = (Interval.around([part - radius, part + radius]) for part in (z.re, z.im))
    near, far = (x * x + y * y).root(), ((ONE - x) * (ONE - x) + y * y).root()
    third = (y * y - x * (ONE - x)) / (near * far), y / (near * far)
    return [(x / near, y / near), ((ONE - x) / far, y / far), third]


def _tilts(piece: Marked, angles: Sequence[Sequence[Angle]]) -> dict[tuple[int, int], Interval]:
    """A cusp's triangle with circumradius R has the side 2R sin θ opposite its angle θ."""
    radii: dict[tuple[int, int], Interval] = {}
    for corners in piece.corners:
        cusp, area = {divmod(corners[0], 4): ONE}, ZERO
        for t, v in (divmod(corner, 4) for corner in corners):  # in breadth-first order
            (_, a), (_, b), (_, c) = angles[t]
            area += cusp[t, v] * cusp[t, v] * a * b * c
            for f, to in enumerate(piece.table[t]):
                if to and f != v and (to[0], to[1][v]) not in cusp:
                    u, p = to
                    side = cusp[t, v] * angles[t][pairing(v, f)][1]
                    cusp[u, p[v]] = side / angles[u][pairing(p[v], p[f])][1]
        radii |= {corner: radius / area.root() for corner, radius in cusp.items()}
    return {
        (t, f): radii[t, f]
        - sum((radii[t, v] * angles[t][pairing(v, f)][0] for v in range(4) if v != f), ZERO)
        for t, f in radii
    }
