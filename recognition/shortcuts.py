"""Cheap arguments that race the search for surfaces, and may answer "no" before it does."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from kneser.common.run import Run
from kneser.recognition.representations import non_abelian_representation
from kneser.recognition.steps import Piece
from kneser.recognition.turns import Task, first_answer

#: A procedure that answers yes or no about a piece, or None if it cannot tell.
Argument = Callable[[Piece, Run], Task[bool | None]]


def race(piece: Piece, run: Run, arguments: Iterable[Argument]) -> Task[bool]:
    """The answer of the argument that ends first. The piece keeps only that argument's steps.

    One of the arguments must be conclusive.
    """

    def attempt(argument: Argument) -> Task[bool | None]:
        fork = piece.fork()
        answer = yield from argument(fork, run)
        if answer is not None:
            piece.adopt(fork)
        return answer

    answer = yield from first_answer(*map(attempt, arguments))
    assert answer is not None
    return answer


def refute_by_representation(piece: Piece, run: Run) -> Task[bool | None]:
    """No, if π₁ is seen not to be abelian: the piece is then no sphere, ball or solid torus."""
    representation = yield from non_abelian_representation(piece.t, run)
    if representation is None:
        return None
    piece.note("representation", representation)
    return False
