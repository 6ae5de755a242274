"""The program of the oriented normal surfaces in a class, which bounds its norm from below."""

from collections.abc import Sequence
from math import gcd
from typing import Any

from ..core.algebra import Row, combination, tally
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation
from ..core.values import Vector, require, vector
from .equations import Equations
from .programs import Program, check_no_solution
from .reductions import POSITIVE_NORM, Fact, Leaf

ORIENTED_NORMALISATION = Theorem(
    "Oriented normalisation",
    "in a compact orientable triangulation that is closed with one vertex, or has one vertex on "
    "each boundary torus and no other, every class is dual to an oriented normal surface that "
    "attains its norm, has no vertex link, and crosses each boundary edge in only one direction",
    f"Haken 1961; {IN_THE_FORMAT}",
)

#: The positive sides of the triangles and quads of standard coordinates, a bit for each vertex.
DISCS = (1, 2, 4, 8, 3, 5, 9)


def reduced(piece: Triangulation, cocycle: Sequence[int]) -> Vector:
    """The cocycle of the same class that is 0 on the format's spanning tree of edges."""
    ends = [
        (piece.vertex[4 * t + a], piece.vertex[4 * t + b]) for t, a, b in piece.first_appearances
    ]
    tree, level = list(range(len(piece.corners))), [0] * len(piece.corners)
    for (tail, head), value in zip(ends, cocycle, strict=True):
        if tree[tail] != tree[head]:
            joined, rise = tree[head], level[tail] + value - level[head]
            level = [x + rise * (own == joined) for x, own in zip(level, tree, strict=True)]
            tree = [tree[tail] if own == joined else own for own in tree]
    return tuple(x + level[a] - level[b] for (a, b), x in zip(ends, cocycle, strict=True))


class PrimitiveClass:
    """A class that is not 0, in a suitable piece, as ``multiple`` times a reduced ``cocycle``."""

    def __init__(self, piece: Triangulation, cocycle: Sequence[int]) -> None:
        compact = piece.is_connected and piece.is_orientable and not piece.ideal
        require(compact, "the piece must be connected, orientable and compact")
        require(not any(piece.boundary), "the piece must be closed or bounded by tori")
        require(
            len(piece.corners) == max(1, len(piece.boundary)), "the piece has too many vertices"
        )
        self.piece, whole = piece, reduced(piece, cocycle)
        self.multiple = gcd(*whole)
        require(self.multiple, "the class is 0 on this piece")
        self.cocycle = tuple(x // self.multiple for x in whole)
        self._gain: dict[tuple[int, int, int], int] = {}
        for wedges, value in zip(piece.edges, self.cocycle, strict=True):
            for t, a, b, _, _ in wedges:
                self._gain[t, a, b], self._gain[t, b, a] = value, -value
        for (t, a, b), gain in self._gain.items():
            for w in {0, 1, 2, 3} - {a, b}:
                require(self._gain[t, a, w] + self._gain[t, w, b] == gain, "that is no cocycle")

    def check_norm_at_least(self, norm: int, steps: Steps) -> str:
        """Take the tree that bounds the norm of ``cocycle``, and say what it shows."""
        piece = self.piece
        curves = [0] * len(piece.corners)
        for t, f in piece.unglued:
            a, b, c = (v for v in range(4) if v != f)
            curves[piece.vertex[4 * t + a]] = gcd(self._gain[t, a, b], self._gain[t, a, c])
        target = norm - 1 - (norm - 1 - sum(curves)) % 2
        check_no_solution(self._program(target), steps)
        steps.uses(ORIENTED_NORMALISATION)
        parity = "odd" if target % 2 else "even"
        return f"No oriented normal surface in the class has χ ≥ {-target}, and χ is {parity}."

    def _program(self, target: int) -> Program:
        piece = self.piece
        levels = 14 * piece.size
        columns = levels + len(piece.corners)
        equations = [
            combination((1, _arcs(t, f, v, sign)), (-1, _arcs(u, p[f], p[v], sign)))
            for t, f, u, p in piece.glued
            if (t, f) < (u, p[f])
            for v in range(4)
            if v != f
            for sign in (1, -1)
        ]
        totals = list(range(columns, columns + 4 * piece.size)) if piece.is_closed else []
        for j, total in enumerate(totals):
            equations.append({**dict.fromkeys(_both(j // 4, 1 << j % 4), 1), total: -1})

        ranges: list[tuple[Row, int | None, int | None]] = []
        for t, f in piece.unglued:
            face = [v for v in range(4) if v != f]
            for v in face:
                for sign in 1, -1:
                    count = max(0, min(sign * self._gain[t, w, v] for w in face if w != v))
                    ranges.append((_arcs(t, f, v, sign), count, count))
        for (t, a, b), value in zip(piece.first_appearances, self.cocycle, strict=True):
            terms = [(14 * t + s - 1, (s >> b & 1) - (s >> a & 1)) for s in range(1, 15)]
            terms += (levels + piece.vertex[4 * t + a], 1), (levels + piece.vertex[4 * t + b], -1)
            ranges.append((tally(terms), value, value))
        euler = Equations(piece).euler.items()
        ranges.append(
            ({k: -x for j, x in euler for k in _both(j // 7, DISCS[j % 7])}, None, target)
        )
        return Program(
            columns + len(totals),
            equations,
            ranges=ranges,
            exclusive=[[_both(t, quad) for quad in DISCS[4:]] for t in range(piece.size)],
            with_zero=[totals] if totals else [],
        )


def _both(t: int, disc: int) -> list[int]:
    """The columns of the two orientations of a disc."""
    return [14 * t + disc - 1, 14 * t + (15 - disc) - 1]


def _arcs(t: int, f: int, v: int, sign: int) -> Row:
    """The arcs round v in face f that have v on their positive side, or on their negative side."""
    return {_both(t, disc)[sign < 0]: 1 for disc in (1 << v, 1 << v | 1 << f)}


def _positive_norm(leaf: Leaf, steps: Steps, value: Any) -> str:
    cls = PrimitiveClass(leaf.piece, vector(value, "a cocycle", len(leaf.piece.edges)))
    text = cls.check_norm_at_least(1, steps)
    leaf.shown.add(POSITIVE_NORM)
    return f"{text} So the class has a positive Thurston norm."


NORM_IS_POSITIVE = {"positive-norm": Fact(1, _positive_norm)}
