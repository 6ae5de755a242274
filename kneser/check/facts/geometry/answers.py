"""Comparing a stated decomposition with the one that the steps have proved.

The two may differ in the numbering of pieces and tori, in the sections and the directions of the
fibres, and in which fibration or monodromy describes a closed summand.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from ...core.triangulation import Partition, parse_table
from ...core.values import array, boolean, index, members, require, vector
from ..cocycles import intersection
from ..markings import Marked
from ..seams import Seam
from . import bundles
from .jsj import Piece, Prime
from .seifert import Frame, Seifert
from .slopes import UNIT, Matrix, inverse, meet, times

#: The number of a stated piece, and that of one of its tori.
Side = tuple[int, int]

#: A Seifert piece's own curves, in a basis with m·l = 1.
OWN_FRAME = Frame((1, 0), (0, -1))

_SEIFERT = "geometry", "crosscaps", "orientable", "fibres", "b", "tori"


class Stated(NamedTuple):
    """An answer. The tori of each piece are labelled 0, 1, ..."""

    pieces: list[Piece]
    geometries: list[Any]
    tori: list[tuple[Side, Side, Matrix]]
    boundary: list[tuple[Side, Matrix]]

    @classmethod
    def parse(cls, value: Any) -> "Stated":
        pieces, tori, boundary = members(value, "the answer", "pieces", "tori", "boundary")
        answer = cls([], [], [], [])
        for item in array(tori, "the tori"):
            sides, matrix = members(item, "a torus", "sides", "matrix")
            first, second = map(_pair, array(sides, "the sides", 2))
            answer.tori.append((first, second, _matrix(matrix)))
        for item in array(boundary, "the boundary"):
            side, matrix = members(item, "a boundary torus", "side", "matrix")
            answer.boundary.append((_pair(side), _matrix(matrix)))
        used = [side for torus in answer.tori for side in torus[:2]]
        used += [side for side, _ in answer.boundary]
        spare = len(used)
        for item in array(pieces, "the pieces"):
            answer.pieces.append(piece := _piece(item, spare))
            answer.geometries.append(item["geometry"])
            spare -= len(piece.labels)
        every = [(k, label) for k, piece in enumerate(answer.pieces) for label in piece.labels]
        require(sorted(used) == every, "each torus of each piece must be listed once")
        return answer


def _pair(value: Any) -> tuple[int, int]:
    first, second = vector(value, "a pair", 2)
    return first, second


def _matrix(value: Any) -> Matrix:
    upper, lower = map(_pair, array(value, "a matrix", 2))
    require(abs(meet(upper, lower)) == 1, "a matrix must have determinant 1 or -1")
    return upper, lower


def _piece(value: Any, most_tori: int) -> Piece:
    if type(value) is dict and value.get("geometry") == "H3":
        _, table, curves = members(value, "a piece", "geometry", "triangulation", "curves")
        piece = Marked.parse(given := parse_table(table), curves, [])
        require(piece.table == given, "a hyperbolic piece must be oriented")
        return piece
    _, crosscaps, orientable, fibres, b, tori = members(value, "a piece", *_SEIFERT)
    pairs = tuple(map(_pair, array(fibres, "the fibres")))
    are_reduced = all(0 < beta < alpha and gcd(alpha, beta) == 1 for alpha, beta in pairs)
    require(are_reduced and list(pairs) == sorted(pairs), "the fibres must be reduced and sorted")
    require(type(b) is int, "b must be an integer")
    require(boolean(orientable, "orientable") or crosscaps, "a sphere is orientable")
    return Seifert(
        index(crosscaps, "the number of cross-caps", 1 << 30),
        orientable,
        pairs,
        sum((Fraction(beta, alpha) for alpha, beta in pairs), Fraction(b)),
        dict.fromkeys(range(index(tori, "a number of tori", most_tori + 1)), OWN_FRAME),
    )


def compare(stated: Stated, primes: Sequence[Prime], hint: Any, signs: Sequence[int]) -> None:
    """Refuse unless the answer describes these summands.

    ``hint`` has the label of the first side of each stated torus. The subject's longitudes are
    those of the root, times ``signs``.
    """
    seams = {seam.first: seam for prime in primes for seam in prime.seams}
    seams |= {b: Seam(b, a, inverse(matrix)) for a, b, matrix in seams.values()}
    require(2 * len(stated.tori) == len(seams), "the number of JSJ tori is wrong")
    require(len(stated.boundary) == len(signs), "the number of boundary tori is wrong")
    firsts = vector(hint, "the labels of the tori", len(stated.tori))
    require(seams.keys() >= set(firsts), "a label is not that of a JSJ torus")
    labels = {side: label for label, (side, _) in enumerate(stated.boundary)}
    for (first, second, _), label in zip(stated.tori, firsts, strict=True):
        labels[first], labels[second] = label, seams[label].second
    require(len(set(labels.values())) == len(labels), "a JSJ torus is listed twice")

    homes = {x: (prime, piece) for prime in primes for piece in prime.pieces for x in piece.labels}
    for k, piece in enumerate(stated.pieces):
        own, is_sol = [labels[k, i] for i in piece.labels], False
        if own:
            _require_same_piece(piece, homes[own[0]][1], own)
            is_sol = homes[own[0]][0].is_sol
        geometry = "H3" if isinstance(piece, Marked) else "Sol" if is_sol else piece.geometry
        require(stated.geometries[k] == geometry, f"piece {k} has the geometry {geometry}")
    proved = (piece for prime in primes for piece in prime.pieces)
    closed = [
        Counter(_key(p) for p in pieces if not p.labels) for pieces in (stated.pieces, proved)
    ]
    require(closed[0] == closed[1], "the closed summands are wrong")

    curves = _Curves({label: piece for label, (_, piece) in homes.items()})
    for first, second, matrix in stated.tori:
        seam, collar = seams[labels[second]], stated.pieces[first[0]]
        if (monodromy := homes[seam.first][0].monodromy) and isinstance(collar, Seifert):
            _require_bundle(collar, Seam(second[1], first[1], matrix), monodromy)
        else:
            curves.fit(seam.second, seam.first, seam.matrix, matrix)
    for label, ((_, matrix), sign) in enumerate(zip(stated.boundary, signs, strict=True)):
        curves.fit(label, None, ((1, 0), (0, sign)), matrix)
    for k, piece in enumerate(stated.pieces):
        if isinstance(piece, Seifert):
            curves.require_euler_number([labels[k, i] for i in piece.labels], piece.euler)


def _key(piece: Piece) -> Hashable:
    """What two closed pieces must share."""
    if isinstance(piece, Marked):
        return tuple(map(tuple, piece.table))
    return piece.normal_form()[:4]


def _require_same_piece(stated: Piece, proved: Piece, labels: Sequence[int]) -> None:
    """All but the Euler number, for a piece whose tori have these labels in the proof."""
    require(sorted(labels) == sorted(proved.labels), "a piece has the wrong tori")
    if isinstance(stated, Seifert):
        is_same = isinstance(proved, Seifert) and stated[:3] == proved[:3]
        require(is_same, "a Seifert piece has the wrong base or fibres")
        return
    is_same = isinstance(proved, Marked) and stated.table == proved.table
    require(is_same, "a hyperbolic piece is not the triangulation that was proved to be one")
    assert isinstance(proved, Marked)
    for own, label in zip(stated.tori.values(), labels, strict=True):
        meridian, longitude = proved.tori[label]
        slopes = tuple((intersection(c, longitude), intersection(meridian, c)) for c in own)
        require(slopes == UNIT, "a hyperbolic piece has the wrong curves")


def _require_bundle(collar: Seifert, own: Seam, monodromy: Matrix) -> None:
    """``own`` is a stated torus, with its matrix in the collar's own curves."""
    seam = own._replace(matrix=times(inverse(OWN_FRAME), own.matrix, OWN_FRAME))
    matrix = bundles.monodromy(collar, seam)
    is_anosov = meet(*matrix) == 1 and abs(bundles.trace(matrix)) > 2
    require(is_anosov and bundles.anosov_form(matrix) == monodromy, "the monodromy is wrong")


class _Curves:
    """The stated curves, as the matrices reveal them: ±(f, o + k f) on each fibred torus."""

    def __init__(self, pieces: Mapping[int, Piece]) -> None:
        self.spaces = {x: piece for x, piece in pieces.items() if isinstance(piece, Seifert)}
        self.shifts: dict[int, int] = {}  # k, by label
        self.signs = Partition()  # of pairs: a `_group` and a sign for it

    def _group(self, label: int | None) -> int | None:
        """Tori that must have the same sign share this. It is None where the sign is +1."""
        if label not in self.spaces:
            return None
        space = self.spaces[label]
        return next(iter(space.frames)) if space.is_orientable else label

    def _frame(self, label: int | None) -> Matrix:
        return self.spaces[label].frames[label] if label in self.spaces else UNIT

    def fit(self, near: int, far: int | None, gluing: Matrix, stated: Matrix) -> None:
        """Find the k and the signs for which ``stated`` gives the far curves in the near ones.

        ``gluing`` does so for the two bases (m, l). None stands for the subject's own curves.
        """
        proved = times(self._frame(far), gluing, inverse(self._frame(near)))
        if near in self.spaces and self.spaces[near].is_solid_torus:
            (a, _), (c, _) = proved  # how often the subject's curves cross the disc
            fits = (stated[0][0], stated[1][0]) in ((a, c), (-a, -c))
            require(fits and meet(*stated) == meet(*proved), "a matrix is wrong")
            self.shifts[near] = 0
            return
        for sign in 1, -1:
            (a, _), (c, d) = signed = times(stated, ((sign, 0), (0, sign)))
            (p, q), (r, s) = proved
            # Changing the near section takes a multiple of column 2 from column 1, and changing
            # the far one adds a multiple of row 1 to row 2. Between two fibrations, q is not 0.
            k = ((p - a) // q if q else (r - c) // s) if near in self.spaces else 0
            j = ((d - s) // q if q else (c - r) // p) if far in self.spaces else 0
            if times(((1, 0), (j, 1)), proved, ((1, 0), (-k, 1))) == signed:
                break
        else:
            require(False, "a matrix is wrong")
        self.shifts |= {near: k} if far is None else {near: k, far: j}
        here, there = self._group(near), self._group(far)
        self.signs.join((here, 1), (there, sign))
        self.signs.join((here, -1), (there, -sign))
        is_possible = self.signs.find((here, 1)) != self.signs.find((here, -1))
        require(is_possible, "no directions of the fibres give the matrices their signs")

    def require_euler_number(self, labels: Sequence[int], euler: Fraction) -> None:
        """For a piece whose tori have been fitted. A closed one or a bundle is compared whole."""
        if labels and labels[0] in self.shifts:
            expected = self.spaces[labels[0]].euler + sum(self.shifts[x] for x in labels)
            require(euler == expected, "the sections do not give a piece its stated b")
