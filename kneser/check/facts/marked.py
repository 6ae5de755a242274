"""The changes of a reduction of marked pieces. ``docs/format/marked-pieces.md`` has the arguments.

    history = History(root)
    leaves = reduce(root, steps, {**FACTS, **history.changes("moves", "cone", "cut")})

Each leaf's piece is then `Marked`, and the history lists the changes that altered the manifold.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import PERMS, Table, Triangulation, glue
from ..core.values import Vector, array, index, require
from . import surgery, theorems
from .carrying import carry
from .changes import crushable
from .cocycles import (
    AROUND,
    REAL,
    Heights,
    Shifts,
    Slope,
    curve_through,
    gain_across,
    parse_curve,
    slope_along,
)
from .markings import Draft, Marked, oriented, split, spread
from .moves import hinge, make_moves, tunnel
from .reductions import SPARE_TETRAHEDRA, Change, Rules
from .seams import Cutting, Seam, truncated

MARKINGS = Theorem(
    "Markings",
    "the format's rules carry the orientation, the peripheral curves and classes in H1 through "
    "each change, as a homeomorphism or an inclusion would",
    IN_THE_FORMAT,
)
DRILLING = Theorem(
    "Drilling",
    "a pillow with a tunnel, put beside an edge loop at an internal vertex, removes a "
    "neighbourhood of that loop, and a circle round the tunnel is its meridian",
    "Weeks, the SnapPea kernel; " + IN_THE_FORMAT,
)
FOLDING = Theorem(
    "Folding",
    "folding a boundary torus of two triangles shut across an edge is the Dehn filling along the "
    "other diagonal",
    "Jaco-Rubinstein, Layered-triangulations of 3-manifolds, 2006",
)

Result = tuple[list[Triangulation], str]


class Cut(NamedTuple):
    """A cut along a connected surface, given in standard coordinates.

    ``seam`` joins the sides of a two-sided torus. If the surface has boundary, ``slopes`` gives its
    slope on each old torus that it met, and ``rims`` on each new one. Those slopes have the greater
    of their two signs, and are (0, 0) if no curve there is essential.
    """

    before: Marked
    parts: list[Marked]
    surface: Vector
    euler: int
    is_two_sided: bool
    has_boundary: bool
    seam: Seam | None
    slopes: dict[int, Slope]
    rims: dict[int, Slope]


class Crush(NamedTuple):
    before: Marked
    parts: list[Marked]


class Drill(NamedTuple):
    """Filling the meridian of the torus ``label`` in ``after`` gives ``before`` back."""

    before: Marked
    after: Marked
    label: int


class Fill(NamedTuple):
    """A Dehn filling. The slope has the greater of its two signs."""

    before: Marked
    after: Marked
    label: int
    slope: Slope


class History:
    """One reduction of a marked piece: the labels that it has used, and its ``events`` in order."""

    def __init__(self, root: Marked) -> None:
        self.events: list[Cut | Crush | Drill | Fill] = []
        self._used = set(root.tori)

    def changes(self, *names: str) -> Rules:
        """The rules for the changes with these names, or for all seven."""
        known: dict[str, tuple[int, Callable[..., Result], bool]] = {
            "moves": (1, _moves, True),
            "truncate": (0, _truncate, True),
            "cone": (0, _cone, True),
            "crush": (2, self._crush, False),
            "cut": (2, self._cut, False),
            "drill": (4, self._drill, False),
            "fill": (2, self._fill, False),
        }
        chosen = {name: known[name] for name in names or known}
        return {name: Change(n, rule, rewrites=same) for name, (n, rule, same) in chosen.items()}

    def _new_label(self, value: Any) -> int:
        label = index(value, "a label", 1 << 30)
        require(label not in self._used, f"the label {label} has been used before")
        self._used.add(label)
        return label

    def _crush(self, piece: Marked, steps: Steps, coords: Any, ray: Any) -> Result:
        surface = crushable(piece, steps, coords, ray)
        classes = [surgery.crushed_shifts(piece, surface.vector, c) for c in piece.classes]
        parts = _parts((surgery.crush(piece, surface.vector), {}, classes), steps)
        require(not piece.is_closed or all(p.is_closed for p in parts), "the result is not closed")
        self.events.append(Crush(piece, parts))
        return [*parts], f"Crush a normal {surface.name()}."

    def _cut(self, piece: Marked, steps: Steps, value: Any, curves: Any) -> Result:
        cutting = Cutting(piece, steps, value)
        whole = cutting.whole
        for item in array(curves, "the new curves"):
            label, meridian, longitude = array(item, "a new torus", 3)
            pair = parse_curve(whole, meridian), parse_curve(whole, longitude)
            whole.add_torus(self._new_label(label), pair)
        require(len(whole.tori) == whole.boundary.count(0), "a torus of the cut has no curves")
        euler, two_sided, bounded = cutting.euler, cutting.is_two_sided, cutting.has_rim
        seam = cutting.seam() if euler == 0 and two_sided and not bounded else None
        steps.uses(MARKINGS)
        parts = split((whole.table, whole.tori, whole.classes))
        facts = euler, two_sided, bounded, seam, *cutting.boundary_slopes()
        self.events.append(Cut(piece, parts, cutting.surface, *facts))
        if seam:
            return [*parts], (
                f"Cut along a normal torus. That leaves tori {seam.first} and {seam.second}, "
                f"which were glued by the matrix {[list(row) for row in seam.matrix]}."
            )
        return [*parts], f"Cut along a connected normal surface with χ = {euler}."

    def _drill(self, piece: Marked, steps: Steps, t: Any, k: Any, label: Any, curve: Any) -> Result:
        t, (a, b, c, d) = _flag(piece, t, k)
        vertex = piece.vertex[4 * t + a]
        is_loop = vertex == piece.vertex[4 * t + b] and piece.link_euler[vertex] == 2
        require(is_loop, "only an edge loop at an internal vertex may be drilled")
        steps.uses(DRILLING)
        draft = carry(piece, piece.tori, piece.classes, partial(tunnel, t=t, a=a, b=b, c=c, d=d))
        (after,) = _parts(draft, steps)
        x, y = piece.size, piece.size + 1
        meridian = curve_through(after.table, [(x, d, a, 1), (y, c, b, 1), (y, d, c, 1)])
        after.add_torus(label := self._new_label(label), (meridian, parse_curve(after, curve)))
        self.events.append(Drill(piece, after, label))
        return [after], f"Drill out an edge loop. Its meridian lies on the new torus {label}."

    def _fill(self, piece: Marked, steps: Steps, t: Any, k: Any) -> Result:
        t, (a, b, c, d) = _flag(piece, t, k)
        table: Table = [list(row) for row in piece.table]
        _, u, fold = hinge(table, (t, a, b, c, d))
        one_vertex = [piece.vertex[4 * t + a]] in piece.real_components
        label = piece.label_of((t, REAL + d))
        require(
            one_vertex and label is not None, "only a marked torus of two triangles may be filled"
        )
        assert label is not None
        diagonal = ((t, REAL + d), c, a), ((u, REAL + fold[d]), fold[a], fold[c])
        p, q = slope_along(piece.tori[label], diagonal)
        slope = max((p, q), (-p, -q))
        steps.uses(FOLDING)
        glue(table, t, d, u, fold)
        others = {other: pair for other, pair in piece.tori.items() if other != label}
        (after,) = _parts((table, others, []), steps)
        self.events.append(Fill(piece, after, label, slope))
        return [after], f"Fill torus {label} along the slope {slope}."


def _moves(piece: Marked, steps: Steps, log: Any) -> Result:
    steps.uses(theorems.MOVES)
    parts = _parts(carry(piece, piece.tori, piece.classes, partial(make_moves, log=log)), steps)
    return [*parts], f"Make {len(log):,} local move{'s' * (len(log) != 1)}."


def _truncate(piece: Marked, steps: Steps) -> Result:
    steps.uses(theorems.TRUNCATION)
    draft = truncated(piece) if piece.ideal else (piece.table, piece.tori, piece.classes)
    return [*_parts(draft, steps)], "Truncate the ideal vertices."


def _cone(piece: Marked, steps: Steps) -> Result:
    """The base of each cone is numbered like its face, so its apex takes that face's heights."""
    table, base = surgery.cone(piece), dict(enumerate(piece.unglued, piece.size))
    apex = {(t, REAL + f): (new, f) for new, (t, f) in base.items()}

    def curve(heights: Heights) -> Heights:
        return {apex.get(triangle, triangle): height for triangle, height in heights.items()}

    def cocycle(shifts: Shifts) -> Shifts:
        return shifts | {
            4 * new + s: gain_across(piece.table, shifts, t, REAL + f, s)
            for new, (t, f) in base.items()
            for s in AROUND[f]
        }

    tori = {label: (curve(m), curve(n)) for label, (m, n) in piece.tori.items()}
    draft = oriented((table, tori, [*map(cocycle, piece.classes)]), spread(table, [(0, 1)]))
    return [*_parts(draft, steps)], "Cone each real boundary component to a point."


def _flag(piece: Marked, t: Any, k: Any) -> tuple[int, Vector]:
    return index(t, "a tetrahedron", piece.size), PERMS[index(k, "a vertex order", 24)]


def _parts(draft: Draft, steps: Steps) -> list[Marked]:
    """The components of what a change has built, which counts against the file's limit."""
    steps.uses(MARKINGS)
    steps.spend(sum(map(bool, draft[0])), "tetrahedra", SPARE_TETRAHEDRA)
    return split(draft)
