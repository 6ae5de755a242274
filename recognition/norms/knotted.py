"""Showing that a knot is knotted by its norm, which mostly takes one linear program."""

from __future__ import annotations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.programs import Search
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.shortcuts import made_compact
from kneser.recognition.engine.turns import Task, searched, slowed, within
from kneser.recognition.norms.subjects import GeneratorPiece
from kneser.surfaces.oriented.discs import OrientedDiscs
from kneser.surfaces.oriented.quads import OrientedQuads


def refute_by_norm(piece: Piece, run: Run) -> Task[bool | None]:
    """`_refute`, with the share of a race that suits it."""
    task = _refute(piece, run)
    answer = yield from slowed(within(task, tuning.QUAD_WORK), 1 / tuning.KNOTTED_SHARE)
    return (yield from slowed(task, tuning.KNOTTED_SHARE)) if answer is None else answer


def _refute(piece: Piece, run: Run) -> Task[bool | None]:
    """No, if no oriented surface in the generator's class has χ > 0, as a solid torus's disc has.

    The piece has H₁ = Z, and one torus as its boundary.
    """
    yield from made_compact(piece, run)
    cocycle = GeneratorPiece(piece.t).cocycle()
    model = (OrientedDiscs if piece.recording else OrientedQuads)(piece.t, cocycle)
    search = Search(model.bounding(-1), run, record=piece.recording)
    yield from searched(search)
    if search.solution is not None:
        return None
    piece.note("positive-norm", cocycle, proof=[search.tree] if search.tree else [])
    return False
