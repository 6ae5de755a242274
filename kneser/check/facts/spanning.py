"""The facts that give a knot's crosscap number. ``docs/format/crosscap.md`` proves them."""

from typing import Any

from ..core.algebra import Row, combination, dot
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import PERMS, Table, glue
from ..core.values import Vector, array, choice, index, require
from . import theorems
from .equations import Equations, arcs, written
from .handlebodies import recognise
from .marked import FOLDING
from .markings import Marked
from .moves import hinge, layer
from .programs import Bound, Program, check_no_solution
from .reductions import EFFICIENT, Fact, Leaf, pieces_of
from .sides import is_two_sided
from .surgery import MAX_DISCS, SPARE_DISCS

NORMAL_SPANNING = Theorem(
    "Normal spanning surfaces",
    "if a knot's exterior is triangulated with one vertex and the meridian as a boundary edge, "
    "then for each spanning surface some normal one meets that edge once, and has at least its chi",
    "Burton-Ozlen, Computing the crosscap number of a knot, 2012; " + IN_THE_FORMAT,
)
FUNDAMENTAL_SPANNING = Theorem(
    "Fundamental spanning surfaces",
    "if the exterior of a non-trivial knot in S3 has a 0-efficient triangulation with one vertex "
    "and the meridian as a boundary edge, then the crosscap number is the least, over the "
    "fundamental spanning surfaces, of 1 - chi if non-orientable and 2 - chi if orientable",
    "Jaco-Rubinstein-Spreer-Tillmann, Slope norm and an algorithm to compute the crosscap number, "
    "2021",
)
COMPLEMENTS = Theorem(
    "Knots are determined by their complements",
    "only the meridian of a non-trivial knot in S3 fills its exterior to S3",
    "Gordon-Luecke 1989",
)

#: The bounds on some of a program's columns.
Region = dict[int, tuple[int, Bound]]


def _meridian_edge(leaf: Leaf, steps: Steps, t: Any, k: Any) -> str:
    piece = leaf.piece
    fits = not piece.ideal and piece.boundary == [0] and len(piece.corners) == 1
    require(fits, "the meridian needs a compact piece with one vertex, bounded by a torus")
    t, (a, b, c, d) = index(t, "a tetrahedron", piece.size), PERMS[index(k, "a vertex order", 24)]
    require(not piece.table[t][d], "the meridian's face is glued")
    leaf.values["meridian"] = [arcs(t, v, d) for v in (a, b, c)]
    if isinstance(piece, Marked):
        _, (_, q) = piece.edge_slope(t, d, a, b)
        require(q == 0, "the edge is not the meridian")
        return "A boundary edge has the slope of the diagram's meridian."
    table: Table = [list(row) for row in piece.table]
    layer(table, (), t, a, b, c, d)
    _, u, fold = hinge(table, (piece.size, c, d, a, b))  # the edge opposite ab is the new one
    glue(table, piece.size, b, u, fold)
    [filled] = pieces_of(table, steps)
    require(recognise(filled, steps, True, None), "the filling is not shown to be the 3-sphere")
    steps.uses(FOLDING, COMPLEMENTS)
    return "Filling along a boundary edge gives S³, so that edge is the meridian."


class _Spanning:
    """The normal surfaces of a leaf that meet its meridian once."""

    def __init__(self, leaf: Leaf) -> None:
        require("meridian" in leaf.values, "a spanning surface needs a meridian")
        self.piece, self.equations = leaf.piece, Equations(leaf.piece)
        self.first, second, self.third = leaf.values["meridian"]
        self.weight = combination((1, self.first), (1, second))
        self.standard, self.quads = map(self.equations.cone, ("standard", "quad"))
        rows = self.weight, self.first, self.third, combination((-1, self.equations.euler))
        self.forms = [*map(self._in_columns, rows)]

    def _in_columns(self, row: Row) -> Row:
        """A standard row, on the quads and then the triangles at the vertex's root."""
        triangles = sum(entry for j, entry in row.items() if j % 7 < 4)
        quads = written(self.equations.in_quads(row), "quad")
        return combination((1, quads), (triangles, {self.quads.columns: 1}))

    def surface(self, value: Any, steps: Steps) -> tuple[Vector, int, bool]:
        """A connected one, with its χ and whether it is orientable."""
        x = self.standard.point(value)
        require(sum(x) <= MAX_DISCS, f"the surface has more than {MAX_DISCS:,} discs")
        steps.spend(sum(x), "discs", SPARE_DISCS)
        require(dot(self.weight, x) == 1, "the surface does not meet the meridian once")
        return x, dot(self.equations.euler, x), is_two_sided(self.piece, x)

    def program(self, least_euler: int, region: Region) -> Program:
        """Each of those with at least this χ, and with its quads in the region, is a solution."""
        limits = [(1, 1), (0, 1), (0, None), (None, -least_euler)]
        return Program(
            self.quads.columns + 1,
            self.quads.equations,
            [(form, *pair) for form, pair in zip(self.forms, limits, strict=True)],
            region,
            [[[3 * t + k] for k in range(3)] for t in range(self.piece.size)],
        )


def _with_fewer_quads(region: Region, surface: Vector) -> list[Region]:
    """The parts of a region that have fewer quads of some type, by the first such type."""
    parts, rest = [], dict(region)
    for j, count in enumerate(entry for i, entry in enumerate(surface) if i % 7 > 3):
        low, high = region.get(j, (0, None))
        if low < count:
            parts.append({**rest, j: (low, count - 1 if high is None else min(high, count - 1))})
            rest[j] = count, high
    return parts


def _spanning(leaf: Leaf, steps: Steps, value: Any) -> str:
    spanning = _Spanning(leaf)
    x, euler, orientable = spanning.surface(value, steps)
    price = 1 - euler + orientable
    regions: list[Region] = [{}]
    set_aside = 0
    while regions:
        region, (name, items) = regions.pop(), steps.take()
        if choice(name, "the record here", ["refuted", "seifert"]) == "refuted":
            array(items, "the record", 0)
            check_no_solution(spanning.program(2 - price, region), steps)
            continue
        require(EFFICIENT in leaf.shown, "a Seifert surface is set aside before 0-efficiency")
        seifert, *shape = spanning.surface(array(items, "the record", 1)[0], steps)
        require(shape == [2 - price, True], "a surface set aside is not orientable with that χ")
        regions += reversed(_with_fewer_quads(region, seifert))
        set_aside += 1
    steps.show(leaf.piece, "standard", x)
    steps.uses(*[FUNDAMENTAL_SPANNING, theorems.NORMALISATION] if set_aside else [NORMAL_SPANNING])
    leaf.values["crosscap"] = price
    leaf.shown.add(f"crosscap number {price}")
    kind = "An orientable" if orientable else "A non-orientable"
    upper = f"{kind} normal surface with χ = {euler} spans the knot."
    if set_aside:
        return f"{upper} Every fundamental one with χ ≥ {2 - price} is among those set aside."
    return f"{upper} No normal surface that meets the meridian once has χ ≥ {2 - price}."


SPANNING = {"meridian-edge": Fact(2, _meridian_edge), "spanning": Fact(1, _spanning)}
