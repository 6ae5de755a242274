"""Facts about what a fibre would have to be. ``docs/format/fibring.md`` proves them."""

from fractions import Fraction
from typing import Any

from ..core.reading import Steps
from ..core.values import index, require
from . import laurent
from .actions import connected_cover
from .markings import Marked
from .norm_claims import divisibility
from .oriented import PrimitiveClass
from .reductions import Fact, Leaf

INFINITE_HOMOLOGY = "a cyclic cover has infinite homology"


def _cover(piece: Marked, value: Any, steps: Steps) -> Marked:
    """The connected cover on whose sheets each face acts so, with the class pulled back."""
    table, [shifts] = connected_cover(piece, value, steps), piece.classes
    firsts = range(0, len(table), piece.size)  # the first tetrahedron of each sheet
    return Marked(table, {}, [{4 * t + j: n for t in firsts for j, n in shifts.items()}])


def _fibre_euler(piece: Marked, divisor: int, modulus: int, steps: Steps) -> int | None:
    """The χ that a fibre of the class over ``divisor`` would have. None if it would be infinite."""
    [shifts] = piece.classes
    level, reached = {0: 0}, [0]
    for t in reached:
        for f, to in enumerate(piece.table[t]):
            if to and (t, f) in piece.tree and to[0] not in level:
                level[to[0]] = level[t] + shifts.get(4 * t + f, 0)
                reached.append(to[0])
    rises = {
        4 * t + f: (shifts.get(4 * t + f, 0) + level[t] - level[u]) // divisor
        for t, f, u, _ in piece.glued
    }
    back = {4 * t + f: 4 * u + p[f] for t, f, u, p in piece.glued}
    columns = {j for j in back if j < back[j] and divmod(j, 4) not in piece.tree}
    lines, omitted = min((abs(rises[j]), j) for j in columns if rises[j])
    columns.remove(omitted)
    rows = []
    for wedges in piece.internal_edges:
        row: laurent.PolynomialRow = {}
        height = 0
        for j in (4 * t + c for t, _, _, c, _ in wedges):
            if j in columns:
                laurent.add(row, {j: {height: 1}}, 1, 0, modulus)
            height += rises[j]
            if back[j] in columns:
                laurent.add(row, {back[j]: {height: 1}}, -1, 0, modulus)
        rows.append(row)
    dimension = laurent.dimension(rows, columns, modulus, steps)
    closed_components = divisibility(piece) // divisor if piece.is_closed else 0
    return None if dimension is None else lines + closed_components - dimension


def _fibre_homology(leaf: Leaf, steps: Steps, modulus: Any, action: Any) -> str:
    piece = leaf.piece
    assert isinstance(piece, Marked)
    require(index(modulus, "the modulus", 1 << 64) > 1, "the modulus must be at least 2")
    divisor = divisibility(piece)
    require(divisor, "the class is 0")
    cover = piece if action is None else _cover(piece, action, steps)
    sheets, euler = cover.size // piece.size, _fibre_euler(cover, divisor, modulus, steps)
    whose = "its" if action is None else f"a {sheets}-sheeted cover's"
    homology = f"Modulo {modulus}, the homology of {whose} infinite cyclic cover"
    if euler is None:
        leaf.shown.add(INFINITE_HOMOLOGY)
        return f"{homology} is infinite."
    leaf.values.setdefault("eulers", []).append(Fraction(euler, sheets))
    leaf.shown.add(f"a fibre would have χ = {Fraction(euler, sheets)}")
    return f"{homology} would give a connected fibre χ = {Fraction(euler, sheets)}."


def _norm_above(leaf: Leaf, steps: Steps, bound: Any) -> str:
    piece = leaf.piece
    assert isinstance(piece, Marked)
    require(type(bound) is int and bound >= 0, "the bound must be an integer, and not negative")
    h = piece.cocycle(0)
    cls = PrimitiveClass(piece, [h[t][b] - h[t][a] for t, a, b in piece.first_appearances])
    text = cls.check_norm_at_least(bound + 1, steps)
    leaf.values["norm above"] = bound
    leaf.shown.add(f"norm above {bound}")
    return f"{text} So the primitive class has a norm above {bound}."


FIBRES = {"fibre-homology": Fact(2, _fibre_homology), "norm-above": Fact(1, _norm_above)}
