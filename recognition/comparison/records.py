"""The reasons for an answer, as ``docs/format/homeomorphism.md`` writes them.

Each function is a generator, and so costs nothing unless a certificate is wanted.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from kneser.recognition.comparison.rigidity import Rigid
from kneser.recognition.comparison.sides import Side
from kneser.recognition.decomposition.drilling import written_shapes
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


def by_geometry(sides: Sequence[Side]) -> Iterator[Record]:
    """The canonical triangulations of the two manifolds, or those that are proved of pieces."""
    if all(side.is_hyperbolic for side in sides):
        yield ("by-canonical",)
        for side in sides:
            yield from _canonical(side.geometry(0))
        return
    yield from by_pieces(sides, ())
    for number, side in enumerate(sides):
        for k, explorer in side.explorers.items():
            if side.geometry(k).canonical:
                yield "canonical", number, _name(explorer)
                yield from _canonical(side.geometry(k))


def _canonical(geometry: Rigid) -> Iterator[Record]:
    assert geometry.canonical is not None
    piece, shapes = geometry.canonical
    yield from piece.reduction()
    yield "shapes", written_shapes(shapes)


def by_covers(sides: Sequence[Side], degree: int, prime: int) -> Iterator[Record]:
    """The covers differ. The faces that are listed first make the checker's work quicker."""
    yield "by-covers", degree, prime
    for side in sides:
        piece = side.piece if degree == 1 else side.presented
        yield from piece.reduction()
        spine = Spine(piece.t, side.run)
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
