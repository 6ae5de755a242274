"""The reasons for an answer, as ``docs/format/homeomorphism.md`` writes them.

Each function is a generator, and so costs nothing unless a certificate is wanted.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from kneser.recognition.comparison.sides import Side
from kneser.recognition.engine.landmarks import Explorer, Meeting
from kneser.triangulation.algebra.spine import Spine
from kneser.triangulation.core.perm import CODE

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


def by_moves(meeting: Meeting) -> Iterator[Record]:
    """The whole manifolds meet."""
    yield ("by-moves",)
    yield from _meeting(meeting)


def by_pieces(sides: Sequence[Side], meetings: Sequence[Meeting]) -> Iterator[Record]:
    """The two decompositions, and these meetings of their hyperbolic pieces."""
    yield ("by-pieces",)
    for side in sides:
        yield from side.decomposed.reduction()
    for meeting in meetings:
        yield ("pieces", *map(_name, meeting.explorers))
        yield from _meeting(meeting)


def by_covers(sides: Sequence[Side], degree: int, prime: int) -> Iterator[Record]:
    """The covers differ. The faces that are listed first make the checker's work quicker."""
    yield "by-covers", degree, prime
    for side in sides:
        yield from side.piece.reduction()
        spine = Spine(side.piece.t, side.run)
        yield "faces", [*spine.tree, *list(spine.letter)[: 2 * spine.rank : 2]]


def _meeting(meeting: Meeting) -> Iterator[Record]:
    for piece in meeting.pieces:
        yield from piece.reduction()
    image = meeting.isomorphism.tetrahedron(0)
    assert image is not None
    yield "isomorphism", image[0], CODE[image[1]]


def _name(explorer: Explorer) -> object:
    """The least label of a piece or, if it is closed, its neighbours and gluings."""
    t = explorer.piece.t
    return min(explorer.piece.labels, default=[*zip(t._adj, t._perm, strict=True)])
