"""Answers together with the steps that prove them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from kneser.recognition.engine.pieces import Piece
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


class Verdict(NamedTuple):
    """An answer, and the steps of a certificate for it."""

    answer: Any
    steps: list[Record]


def by_reduction(decide: Callable[..., Any], t: Triangulation, *arguments: Any) -> Verdict:
    """Run ``decide(piece, *arguments)`` on a piece that records, and take its one reduction."""
    piece = Piece(t, recording=True)
    return Verdict(decide(piece, *arguments), piece.reduction())
