"""Making a triangulation gluing by gluing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from kneser.common.arguments import index_below, integer
from kneser.common.errors import InvalidInput
from kneser.triangulation.core._gluings import check_size, from_tables
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.perm import CODE, PERMS, Perm


class Builder:
    """A mutable table of gluings. Indices are trusted; gluing a face twice is an error."""

    def __init__(self, size: int = 0) -> None:
        self.adj: list[int] = []
        self.perm: list[int] = []
        self.add(size)

    @property
    def size(self) -> int:
        return len(self.adj) // 4

    def add(self, count: int = 1) -> int:
        """Append unglued tetrahedra, and return the number of the first."""
        first = self.size
        check_size(first + count)
        self.adj += [-1] * (4 * count)
        self.perm += [0] * (4 * count)
        return first

    def insert(self, t: CellComplex) -> int:
        """Append a copy of ``t``, and return the number of its first tetrahedron."""
        first = self.size
        self.adj += [u + first if u >= 0 else -1 for u in t._adj]
        self.perm += t._perm
        return first

    def across(self, tet: int, face: int) -> tuple[int, Perm] | None:
        """The gluing of a face, or None."""
        slot = 4 * tet + face
        return None if self.adj[slot] < 0 else (self.adj[slot], PERMS[self.perm[slot]])

    def join(self, tet: int, face: int, other: int, perm: Sequence[int]) -> None:
        """Glue a face of ``tet`` to ``other``, taking vertex v to ``perm[v]``."""
        code = CODE[tuple(perm)]
        here, there = 4 * tet + face, 4 * other + perm[face]
        if here == there:
            raise InvalidInput(f"face {face} of tetrahedron {tet} cannot be glued to itself")
        for slot in here, there:
            if self.adj[slot] >= 0:
                raise InvalidInput(f"face {slot % 4} of tetrahedron {slot // 4} is glued twice")
        self.adj[here], self.perm[here] = other, code
        self.adj[there], self.perm[there] = tet, CODE[PERMS[code].inverse()]

    def unjoin(self, tet: int, face: int) -> tuple[int, Perm] | None:
        """Unglue a face, and return the gluing that it had."""
        gluing = self.across(tet, face)
        if gluing is not None:
            self.adj[4 * tet + face] = self.adj[4 * gluing[0] + gluing[1][face]] = -1
        return gluing

    def build(self, cls: type[T]) -> T:
        return from_tables(cls, self.adj, self.perm)


def from_gluings(cls: type[T], size: int, gluings: Iterable[Sequence[Any]]) -> T:
    """Check a user's list of gluings, and build it. A gluing may be given from both sides."""
    builder = Builder(integer(size, "the number of tetrahedra", least=0))
    if not isinstance(gluings, Iterable):
        raise InvalidInput(f"the gluings must be a list, not {gluings!r}")
    for gluing in gluings:
        try:
            tet, face, other, images = gluing
        except (TypeError, ValueError):
            raise InvalidInput(
                f"a gluing must be (tetrahedron, face, other tetrahedron, perm), not {gluing!r}"
            ) from None
        tet = index_below(tet, size, "tetrahedron")
        other = index_below(other, size, "tetrahedron")
        face, perm = index_below(face, 4, "face"), Perm(images)
        if builder.across(tet, face) != (other, perm):
            builder.join(tet, face, other, perm)
    return builder.build(cls)
