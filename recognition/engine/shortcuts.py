"""Cheap arguments that race the search for surfaces, and may answer "no" before it does."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.representations import non_abelian_representation
from kneser.recognition.engine.turns import Task, first_answer

Kind = TypeVar("Kind", bound=Piece)

#: A procedure that answers yes or no about a piece, or None if it cannot tell.
Argument = Callable[[Kind, Run], Task[bool | None]]


def race(piece: Kind, run: Run, arguments: Iterable[Argument[Kind]]) -> Task[bool]:
    """The answer of the argument that ends first. The piece keeps only that argument's steps.

    One of the arguments must be conclusive.
    """

    def attempt(argument: Argument[Kind]) -> Task[bool | None]:
        fork = piece.fork()
        answer = yield from argument(fork, run)
        if answer is not None:
            piece.adopt(fork)
        return answer

    answer = yield from first_answer(*map(attempt, arguments))
    assert answer is not None
    return answer


def made_compact(piece: Piece, run: Run) -> Task[None]:
    """`Piece.make_compact`, as a turn of a race."""
    yield tuning.SIMPLIFYING_WORK * piece.t.size * (tuning.TRUNCATED if piece.t.is_ideal else 1)
    piece.make_compact(run)


def note_strict_angles(piece: Piece, run: Run) -> bool:
    """Whether the piece has a strict angle structure. If so, that is noted as a fact."""
    from kneser.angles.strict import strict_angles

    angles = strict_angles(piece.t, run)
    if angles is not None:
        piece.note("strict-angles", angles)
    return angles is not None


def refute_by_angles(piece: Piece, run: Run) -> Task[bool | None]:
    """No, if an orientable ideal piece has strict angles: its boundary is then incompressible."""
    if piece.t.has_boundary:  # with unglued faces they prove nothing
        return None
    if note_strict_angles(piece, run):
        return False
    yield tuning.ANGLE_SEARCH_WORK * piece.t.size**2
    return None


def refute_by_representation(piece: Piece, run: Run) -> Task[bool | None]:
    """No, if π₁ is seen not to be abelian: the piece is then no sphere, ball or solid torus."""
    representation = yield from non_abelian_representation(piece.t, run)
    if representation is None:
        return None
    piece.note("representation", representation)
    return False
