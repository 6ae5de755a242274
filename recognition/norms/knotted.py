"""Showing that a knot is knotted by its norm, which mostly takes one linear program."""

from __future__ import annotations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.programs import Search
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.shortcuts import made_compact
from kneser.recognition.engine.turns import Task, favoured, searched
from kneser.recognition.norms.subjects import GeneratorPiece
from kneser.surfaces.oriented.discs import OrientedDiscs
from kneser.surfaces.oriented.quads import OrientedQuads


def refute_by_genus(piece: Piece, run: Run) -> Task[bool | None]:
    """No, if the piece's Seifert surfaces are not discs.

    The first linear program mostly shows that, so only it gets a large share of a race.
    """
    share = tuning.KNOTTED_SHARE
    return favoured(_no_disc(piece, run), tuning.QUAD_WORK, more=share, less=share)


def _no_disc(piece: Piece, run: Run) -> Task[bool | None]:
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
