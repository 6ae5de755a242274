"""Finite covers, from an action of the fundamental group on a set of sheets."""

from __future__ import annotations

from collections.abc import Sequence

from kneser.triangulation.core._gluings import check_size, from_tables
from kneser.triangulation.core.cell_complex import T


def cover(t: T, action: Sequence[Sequence[int] | None]) -> T:
    """The cover in which leaving tetrahedron i by face f takes sheet s to ``action[4i + f][s]``.

    Unglued faces have None, and the product round each internal edge must be trivial. Tetrahedron
    i on sheet s gets the number s n + i and keeps its vertices, so an oriented triangulation has an
    oriented cover. Peripheral curves are dropped.
    """
    sheets = max(len(permutation or [0]) for permutation in action)
    check_size(sheets * t.size)
    adj = [
        -1 if permutation is None else permutation[sheet] * t.size + other
        for sheet in range(sheets)
        for other, permutation in zip(t._adj, action, strict=True)
    ]
    return from_tables(type(t), adj, t._perm * sheets)
