"""Finite covers, as a last resort: a manifold with a hyperbolic finite cover is hyperbolic.

For a closed manifold that is a theorem of Gabai, Meyerhoff and Thurston. One such is m007(3,1), for
which no triangulation with positive shapes is known.
"""

from __future__ import annotations

from collections.abc import Iterator

from kneser.angles.enclosure import Bounds, rounded_outwards
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.drilling import filled_volume
from kneser.recognition.engine.covers import some_actions
from kneser.recognition.engine.exteriors import drilled, make_ideal, retriangulate
from kneser.recognition.engine.landmarks import promising_edges
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.representations import Representation
from kneser.recognition.engine.shortcuts import note_strict_angles
from kneser.triangulation.operations.covers import cover


def volume_by_cover(piece: MarkedPiece, sheets: int, run: Run) -> Bounds | None:
    """The volume of a closed piece, if a cover with at most so many sheets is shown hyperbolic."""
    for degree, action, lift in _covers(piece, sheets, run):
        for edge in promising_edges(lift.t):
            exterior = drilled(lift, edge, run)
            if (volume := filled_volume(exterior, run)) is not None:
                piece.note("cover", action, proof=exterior.reduction())
                return rounded_outwards(volume[0] / degree, volume[1] / degree)
    return None


def has_strict_cover(piece: MarkedPiece, sheets: int, run: Run) -> bool:
    """Whether strict angles are found on a cover of an ideal piece with at most so many sheets."""
    for _, action, lift in _covers(piece, sheets, run):
        if note_strict_angles(lift, run):
            piece.note("cover", action, proof=lift.reduction())
            return True
    return False


def _covers(
    piece: MarkedPiece, sheets: int, run: Run
) -> Iterator[tuple[int, Representation, MarkedPiece]]:
    """Small triangulations of covers, each with its degree and the action that defines it."""
    for degree in range(2, sheets + 1):
        for action in some_actions(piece.t, degree, run):
            lift = MarkedPiece(cover(piece.t, action), piece.recording)
            make_ideal(lift, run)
            for attempt in range(tuning.COVER_ATTEMPTS):
                yield degree, action, lift
                retriangulate(lift, run, attempt)
