"""Layering tetrahedra on a square of two boundary triangles, and folding it shut.

The square is a torus once its opposite sides are identified. Each directed edge has a *weight*:
its intersection number with the curve that is to bound a disc. Layering a tetrahedron replaces
the diagonal x + y by y - x, a step of Euclid's algorithm. Folding along the diagonal identifies
the sides x and y, which is the Dehn filling that kills x - y (Jaco and Rubinstein, "Layered
triangulations of 3-manifolds").
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput
from kneser.common.wording import abbreviated
from kneser.triangulation.core._gluings import check_size
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.perm import Perm

#: An unglued face: its tetrahedron, and a Perm that lists its corners and then the face's number.
Face = tuple[int, Perm]


class Square(NamedTuple):
    """Two faces with the corners (0, 0), (1, 0), (1, 1) and (0, 0), (0, 1), (1, 1)."""

    lower: Face
    upper: Face
    x: int  # the weight of the edge from (0, 0) to (1, 0)
    y: int  # the weight of the edge from (0, 0) to (0, 1)

    def turned(self) -> Square:
        """The same torus, cut open so that the edge x is the diagonal."""
        (a, p), (b, q) = self.lower, self.upper
        return Square((a, p @ FORWARD), (b, q @ BACKWARD), self.y, -self.x - self.y)


FORWARD, BACKWARD = Perm(1, 2, 0, 3), Perm(2, 0, 1, 3)

# A layered tetrahedron has its vertices 0, 1, 2, 3 at (0, 0), (1, 0), (0, 1), (1, 1).
BOTTOM = Perm(0, 1, 3, 2), Perm(0, 2, 3, 1)
TOP = Perm(1, 0, 2, 3), Perm(1, 3, 2, 0)


def coprime_pair(pair: Any, name: str) -> tuple[int, int]:
    """Check that ``pair``, which is called ``name`` in messages, is two coprime integers."""
    try:
        first, second = pair
    except (TypeError, ValueError):
        raise InvalidInput(f"{name} must be a pair of integers, not {pair!r}") from None
    a, b = (integer(number, f"each number of {name}") for number in (first, second))
    if (divisor := math.gcd(a, b)) != 1:
        fact = "gcd({}, {}) = {}".format(*map(abbreviated, (a, b, divisor)))
        raise InvalidInput(f"{name} needs coprime numbers, but {fact}")
    return a, b


def join_faces(builder: Builder, first: Face, second: Face) -> None:
    """Glue two faces, corner to corner."""
    (a, p), (b, q) = first, second
    builder.join(a, p[3], b, q @ p.inverse())


def flat_tetrahedron(builder: Builder, x: int, y: int) -> tuple[Square, Square]:
    """Add a tetrahedron, and return its two sides: with the diagonal x + y, and with y - x."""
    tet = builder.add()
    bottom = Square((tet, BOTTOM[0]), (tet, BOTTOM[1]), x, y)
    return bottom, Square((tet, TOP[0]), (tet, TOP[1]), -x, y)


def layer(builder: Builder, square: Square) -> Square:
    """Cover the square with a tetrahedron, which flips its diagonal."""
    bottom, top = flat_tetrahedron(builder, square.x, square.y)
    join_faces(builder, square.lower, bottom.lower)
    join_faces(builder, square.upper, bottom.upper)
    return top


def fold(builder: Builder, square: Square) -> None:
    """Glue the two faces to each other, keeping the diagonal fixed."""
    join_faces(builder, square.lower, square.upper)


def fill_square(builder: Builder, square: Square) -> None:
    """Attach the layered solid torus in which the curve of weight 0 bounds a disc.

    The weights must be coprime. The heaviest edge is flipped until the weights are 1, 1, 2; from
    0, 1, 1 it is the lightest.
    """
    check_layers(builder.size, square.x, square.y)
    while square.x != square.y:
        flip = square.x * square.y > 0 or square.x + square.y == 0
        square = layer(builder, square) if flip else square.turned()
    fold(builder, square)


def check_layers(size: int, x: int, y: int) -> None:
    """Raise if filling a square of these weights would add too much to ``size`` tetrahedra.

    The steps of Euclid's algorithm by subtraction are within 2 of the number of layers.
    """
    check_size(size + subtractions(abs(x), abs(y)))


def subtractions(a: int, b: int) -> int:
    """The steps of Euclid's algorithm by subtraction, for a, b ≥ 0."""
    steps = 0
    while b:
        steps, a, b = steps + a // b, b, a % b
    return steps
