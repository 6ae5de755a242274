"""Permutations of the four vertices of a tetrahedron, and the numbering of its edges."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput

#: The ends of edges 0 to 5. Edge e is opposite edge 5 - e.
EDGE_ENDS = tuple(itertools.combinations(range(4), 2))

#: The edge with two given ends, in either order.
EDGE_NUMBER = {ends[::way]: e for e, ends in enumerate(EDGE_ENDS) for way in (1, -1)}


class Perm(tuple[int, ...]):
    """A permutation of 0, 1, 2, 3, as the tuple of its images.

    >>> p = Perm((1, 2, 0, 3))
    >>> p[0], p.sign, p @ p == p.inverse()
    (1, 1, True)
    """

    __slots__ = ()

    def __new__(cls, *images: Any) -> Perm:
        """Take four images, or one sequence or string of them; with none, give the identity."""
        given = images[0] if len(images) == 1 else images or range(4)
        if type(given) is Perm:
            return given
        try:
            first = itertools.islice(given, 5)
            values = map(int, first) if isinstance(given, str) else (integer(v, "") for v in first)
            return PERMS[CODE[tuple(values)]]
        except (KeyError, TypeError, ValueError):
            raise InvalidInput(f"{given!r} is not a permutation of 0, 1, 2, 3") from None

    def __matmul__(self, other: Sequence[int]) -> Perm:
        """The composition that applies ``other`` first."""
        a, b, c, d = other if type(other) is Perm else Perm(other)
        return PERMS[CODE[self[a], self[b], self[c], self[d]]]

    def __rmatmul__(self, other: Sequence[int]) -> Perm:
        return Perm(other) @ self

    def inverse(self) -> Perm:
        """The permutation that undoes this one."""
        return _INVERSE[self]

    @property
    def sign(self) -> int:
        """1 if even, -1 if odd."""
        return _SIGN[self]

    def __repr__(self) -> str:
        return f"Perm({tuple(self)})"

    def _repr_html_(self) -> str:
        return f"<code>0123 → {''.join(map(str, self))}</code>"


#: All permutations in lexicographic order. A place in this list is a permutation's *code*.
PERMS = tuple(tuple.__new__(Perm, images) for images in itertools.permutations(range(4)))
CODE: dict[tuple[int, ...], int] = {p: code for code, p in enumerate(PERMS)}
IDENTITY = PERMS[0]

_INVERSE = {p: PERMS[CODE[tuple(map(p.index, range(4)))]] for p in PERMS}
_SIGN = {p: -1 if sum(p[a] > p[b] for a, b in EDGE_ENDS) % 2 else 1 for p in PERMS}

#: Regina's index of each permutation code, in which even permutations have even places.
SIGN_INDEX = tuple(code ^ (code % 2 != (p.sign < 0)) for code, p in enumerate(PERMS))


def swap(a: int, b: int) -> Perm:
    """The permutation that exchanges ``a`` and ``b``."""
    images = [0, 1, 2, 3]
    images[a], images[b] = b, a
    return PERMS[CODE[tuple(images)]]
