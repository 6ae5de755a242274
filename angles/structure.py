"""`AngleStructure`, with exact angles."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import total_ordering
from itertools import islice
from math import lcm
from numbers import Rational
from typing import Any, Literal

from kneser.angles import taut
from kneser.angles._equations import angle_rows, colours
from kneser.angles.equations import internal_edges, load_valid
from kneser.common import markup
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.wording import digits
from kneser.triangulation.triangulation import Triangulation

Triple = tuple[Fraction, Fraction, Fraction]
Colour = Literal["red", "blue"]

#: The most tetrahedra whose angles a ``repr`` shows.
REPR_SIZE = 6

_COLOURS: dict[int, Colour] = {1: "red", -1: "blue"}


@total_ordering
class AngleStructure:
    """Angles of 0 or more that sum to π in each tetrahedron and to 2π round each internal edge.

    ``angles`` has three integers or fractions for each tetrahedron, in units of π. Angle k belongs
    to the opposite edges k and 5 - k. Structures are immutable, and sort by their angles.

    >>> s = AngleStructure("cPcbbbiht", [(0, 1, 0), (0, 0, 1)])
    >>> s.is_veering, s.isosig()
    (True, 'cPcbbbiht_12')
    """

    __slots__ = ("_triangulation", "_vector")

    _triangulation: Triangulation
    _vector: Sequence[int]  # a primitive point of the angle cone: a tuple, or bytes to save room

    def __init__(self, t: object, angles: Iterable[Iterable[int | Fraction]]) -> None:
        self._triangulation = t = load_valid(t)
        flat = [
            _exact(angle)
            for triple in _exactly(t.size, angles, "angles must hold a triple for each tetrahedron")
            for angle in _exactly(3, triple, "a tetrahedron has three angles")
        ]
        pi = lcm(*(angle.denominator for angle in flat))
        self._vector = (*(angle.numerator * (pi // angle.denominator) for angle in flat), pi)
        _check_equations(t, self._vector)

    @staticmethod
    def _trusted(t: Triangulation, vector: Sequence[int]) -> AngleStructure:
        """The structure of a known primitive point of the angle cone."""
        structure = object.__new__(AngleStructure)
        structure._triangulation, structure._vector = t, vector
        return structure

    @staticmethod
    def from_isosig(s: str) -> AngleStructure:
        """Decode a taut signature. Digit k puts π on edges k and 5 - k of its tetrahedron.

        Further fields, each after another ``_``, are ignored.
        """
        if not isinstance(s, str):
            raise InvalidInput(f"a taut signature is a str, not {type(s).__name__}")
        plain, underscore, suffix = s.strip().partition("_")
        digits = suffix.partition("_")[0]
        if not underscore or digits.strip("012"):
            raise InvalidInput(
                f"{reprlib.repr(s)} is not a taut signature, which has _ and then "
                "a digit 0, 1 or 2 for each tetrahedron, as in cPcbbbiht_12"
            )
        from kneser.triangulation.formats import signatures  # slow to import

        t = signatures.unfilled(f"{plain}_{digits}" if digits else plain)
        return AngleStructure(t, [[int(digit == k) for k in "012"] for digit in digits])

    @property
    def triangulation(self) -> Triangulation:
        """The triangulation that carries the angles."""
        return self._triangulation

    @property
    def angles(self) -> tuple[Triple, ...]:
        """The three angles of each tetrahedron, in units of π."""
        *entries, pi = self._vector
        fractions = {entry: Fraction(entry, pi) for entry in set(entries)}
        flat = map(fractions.__getitem__, entries)
        return tuple(zip(flat, flat, flat, strict=True))

    @property
    def is_strict(self) -> bool:
        """Every angle lies strictly between 0 and π."""
        return 0 not in self._vector

    @property
    def is_taut(self) -> bool:
        """Every angle is 0 or π. No transverse direction is asked for."""
        return self._vector[-1] == 1

    @property
    def is_transverse_taut(self) -> bool:
        """The structure is taut, and has `coorientations`."""
        return self.is_taut and self.coorientations() is not None

    @property
    def is_veering(self) -> bool:
        """The structure is taut, and has `edge_colours`."""
        return self.is_taut and self._colours() is not None

    def isosig(self) -> str:
        """The taut signature: the same text exactly for isomorphic taut structures."""
        self._require_taut("a taut signature")
        return taut.taut_signature(self._triangulation, self._digits())

    def edge_colours(self) -> tuple[Colour | None, ...] | None:
        """The colour of each edge of a taut structure, or None if it is not veering.

        In a tetrahedron of orientation 1 with π at angle k, the edges of angle k + 1 (mod 3) are
        blue and those of angle k + 2 are red. The structure is *veering* if the triangulation is
        orientable and no edge gets both colours. An edge whose angles are all π gets None.
        """
        self._require_taut("an edge colouring")
        signs = self._colours()
        return None if signs is None else tuple(map(_COLOURS.get, signs))

    def coorientations(self) -> tuple[taut.Signs, ...] | None:
        """A transverse direction for a taut structure, or None if there is none.

        Each tetrahedron has a sign for each face: 1 on the two that point out, which meet at an
        angle of π, and -1 on the two that point in. Glued faces have opposite signs. The only other
        directions come from reversing whole components.
        """
        self._require_taut("a transverse direction")
        return taut.coorientations(self._triangulation, self._digits())

    def _require_taut(self, purpose: str) -> None:
        if not self.is_taut:
            raise PreconditionError(
                f"{purpose} needs a taut structure, but this one has angles other than 0 and π; "
                "take one of taut_structures(t)"
            )

    def _colours(self) -> list[int] | None:
        t = self._triangulation
        return colours(t, self._vector) if t.is_orientable else None

    def _digits(self) -> list[int]:
        return [j % 3 for j, entry in enumerate(self._vector[:-1]) if entry]

    def _kind(self) -> str:
        if self.is_taut:
            return "veering" if self.is_veering else "taut"
        return "strict" if self.is_strict else "not strict"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AngleStructure):
            return NotImplemented
        same = tuple(self._vector) == tuple(other._vector)
        return same and self._triangulation == other._triangulation

    def __lt__(self, other: AngleStructure) -> bool:
        return self.angles < other.angles if isinstance(other, AngleStructure) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._triangulation, tuple(self._vector)))

    def __reduce__(self) -> tuple[Any, ...]:
        return AngleStructure._trusted, (self._triangulation, self._vector)

    def __repr__(self) -> str:
        size = self._triangulation.size
        if 0 < size <= REPR_SIZE:
            shown = "; ".join(" ".join(map(_fraction, triple)) for triple in self.angles)
        else:
            shown = f"{size:,} tetrahedra"
        return f"<AngleStructure, {self._kind()}: {shown}>"

    def _repr_html_(self) -> str:
        rows = ((tet, *map(times_pi, triple)) for tet, triple in enumerate(self.angles))
        header = ["tetrahedron", "edges 01, 23", "edges 02, 13", "edges 03, 12"]
        table = markup.table(header, rows, self._triangulation.size)
        facts = [("triangulation", repr(self._triangulation)[1:-1])]
        return markup.card(f"Angle structure, {self._kind()}", facts, table)


def _fraction(angle: Fraction) -> str:
    above = digits(angle.numerator)
    return above if angle.denominator == 1 else f"{above}/{digits(angle.denominator)}"


def times_pi(angle: Fraction) -> str:
    """An angle in units of π, written as 0, π or 2π/3."""
    above = {0: "0", 1: "π"}.get(angle.numerator) or f"{digits(angle.numerator)}π"
    return above if angle.denominator == 1 else f"{above}/{digits(angle.denominator)}"


def _exactly(count: int, items: Any, rule: str) -> list[Any]:
    if not isinstance(items, Iterable) or isinstance(items, str | bytes | Mapping | set):
        raise InvalidInput(f"{rule}; got {reprlib.repr(items)}")
    found = list(islice(items, count + 1))
    if len(found) != count:
        given = "more" if len(found) > count else len(found)
        raise InvalidInput(f"{rule}: expected {count}, but got {given}")
    return found


def _exact(angle: object) -> Fraction:
    if isinstance(angle, bool) or not isinstance(angle, Rational):
        raise InvalidInput(
            f"an angle must be an int or a Fraction, in units of π, not {reprlib.repr(angle)}"
        )
    exact = Fraction(int(angle.numerator), int(angle.denominator))
    if not 0 <= exact <= 1:
        raise InvalidInput("angles are in units of π, so each must lie between 0 and 1")
    return exact


def _check_equations(t: Triangulation, vector: Sequence[int]) -> None:
    rows = angle_rows(t)
    for i in reversed(range(len(rows))):
        if sum([vector[j] * coefficient for j, coefficient in rows[i]]):
            tet = i + t.size - len(rows)
            if tet >= 0:
                raise InvalidInput(f"the angles of tetrahedron {tet} do not sum to π")
            raise InvalidInput(f"the angles round edge {internal_edges(t)[i]} do not sum to 2π")
