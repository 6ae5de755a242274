"""Squares of two triangles whose edges are followed as curves in a torus."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from kneser.triangulation.core.perm import CODE
from kneser.triangulation.manifolds.flags import turned
from kneser.triangulation.manifolds.matrices import EXCHANGE, Matrix
from kneser.triangulation.operations.layering import BACKWARD, BOTTOM, FORWARD, TOP

_FORWARD, _BACKWARD, _REVERSED = CODE[FORWARD], CODE[BACKWARD], CODE[2, 1, 0, 3]
_UNDER_LOWER = CODE[BOTTOM[0].inverse()]
_UNDER_UPPER, _OVER_LOWER, _OVER_UPPER = CODE[BOTTOM[1]], CODE[TOP[0]], CODE[TOP[1]]


class FlagSquare(NamedTuple):
    """Two flags, as in `layering.Square`, and the edges y and x as rows in a port's (f, o)."""

    lower: int
    upper: int
    sides: Matrix

    def turns(self) -> Iterator[FlagSquare]:
        """The same torus with each of its edges as the diagonal."""
        lower, upper, (a, b, c, d) = self
        yield self
        for _ in range(2):
            lower, upper = turned(lower, _FORWARD), turned(upper, _BACKWARD)
            a, b, c, d = -a - c, -b - d, a, b
            yield FlagSquare(lower, upper, Matrix(a, b, c, d))

    def symmetries(self) -> Iterator[FlagSquare]:
        """All twelve ways to see the torus as a square."""
        for lower, upper, sides in self.turns():
            back_lower, back_upper = turned(lower, _REVERSED), turned(upper, _REVERSED)
            yield FlagSquare(lower, upper, sides)
            yield FlagSquare(upper, lower, EXCHANGE @ sides)
            yield FlagSquare(back_upper, back_lower, -sides)
            yield FlagSquare(back_lower, back_upper, -(EXCHANGE @ sides))


def over_layer(lower: int, upper: int, sides: Matrix) -> FlagSquare | None:
    """If these two flags are the underside of a layer, the square on top of it."""
    layer = turned(lower, _UNDER_LOWER)
    if upper != turned(layer, _UNDER_UPPER):
        return None
    a, b, c, d = sides
    return FlagSquare(turned(layer, _OVER_LOWER), turned(layer, _OVER_UPPER), Matrix(a, b, -c, -d))
