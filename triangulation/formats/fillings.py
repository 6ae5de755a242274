"""Dehn fillings as SnapPy writes them: a pair of real numbers for each cusp, (0,0) if unfilled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from math import gcd

from kneser.common.errors import InvalidInput, KneserError
from kneser.common.wording import noun_for
from kneser.triangulation.syntax.limits import MAX_FILLING, InputTooLarge
from kneser.triangulation.syntax.tokens import excerpt
from kneser.triangulation.triangulation import Triangulation

Slope = tuple[int, int] | None

REAL = re.compile(r"[-+]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:[eE][-+]?[0-9]{1,3})?")
_PAIR = re.compile(r"\(([^(),]*),([^(),]*)\)\s*")


def split_fillings(text: str) -> tuple[str, str]:
    """Split ``m003(-3,1)`` at its first bracket."""
    name, bracket, rest = text.partition("(")
    return name.strip(), bracket + rest


def read_slopes(fillings: str) -> list[Slope]:
    """Read ``(0,0)(5,2)``."""
    if _PAIR.sub("", fillings):
        raise InvalidInput(f"fillings are written like (0,0)(5,2), not {excerpt(fillings)}")
    pairs = _PAIR.findall(fillings.replace("−", "-"))
    return [read_slope(first.strip(), second.strip()) for first, second in pairs]


def read_slope(first: str, second: str) -> Slope:
    """Read two coefficients exactly, refusing those that give an orbifold or a cone manifold."""
    if not (REAL.fullmatch(first) and REAL.fullmatch(second)):
        raise InvalidInput(f"a filling is two numbers, not {excerpt(f'({first},{second})')}")
    p, q = Fraction(first), Fraction(second)
    if not p and not q:
        return None
    if max(abs(p), abs(q)) > MAX_FILLING:
        raise InputTooLarge(f"the coefficients of a filling may be at most {MAX_FILLING:,}")
    if p.denominator != 1 or q.denominator != 1 or gcd(int(p), int(q)) != 1:
        raise InvalidInput(
            f"the filling ({float(p):.12g},{float(q):.12g}) gives no manifold; "
            "use coprime integers, or (0,0) to leave the cusp unfilled"
        )
    return int(p), int(q)


def apply_fillings(t: Triangulation, slopes: Sequence[Slope]) -> Triangulation:
    """Fill the first cusps of ``t``. A filling that cannot be done is a fault of the input."""
    spare = len(t.boundary_components) - len(slopes)
    if spare < 0:
        count = len(t.boundary_components)
        raise InvalidInput(
            f"there are {len(slopes)} fillings for {count} {noun_for(count, 'cusp')}"
        )
    if not any(slopes):
        return t
    try:
        return t.fill([*slopes, *[None] * spare])
    except KneserError as error:
        raise InvalidInput(f"the filling cannot be carried out: {error}") from error
