"""The race that decides whether a class is fibred."""

from __future__ import annotations

from functools import partial

from kneser.common import tuning
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.lpcore.searches import primitive
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.shortcuts import Argument, race
from kneser.recognition.engine.turns import Task, slowed, within
from kneser.recognition.fibring.kernel import prove_by_kernel
from kneser.recognition.fibring.levels import on_loops
from kneser.recognition.fibring.obstructions import (
    polynomial_of,
    refute_by_covers,
    refute_by_norm,
    refute_by_summand,
    refutes_by_itself,
)
from kneser.recognition.fibring.one_relator import fibres_by_one_relator


def fibres(piece: MarkedPiece, run: Run, shortcuts: bool) -> Task[bool]:
    """Whether the piece's one class is that of a bundle over the circle. It keeps the reason.

    The Alexander polynomial answers most no's at once, and the kernel most yes's in its head start.
    The race ends: for a fibred class by the kernel, and for any other by the covers.
    """
    if not any(on_loops(piece.t, piece.classes[0])):
        return False
    piece.cone()
    piece.simplify(run, grow=True)
    if shortcuts and not piece.recording and fibres_by_one_relator(piece.t, run):
        return True
    if max(primitive(on_loops(piece.t, piece.classes[0]))) > tuning.MAX_FIBRING_VALUE:
        if (yield from within(prove_by_kernel(piece, run), tuning.LARGE_CLASS_WORK)):
            return True
        raise LimitExceeded(
            f"this class exceeds {tuning.MAX_FIBRING_VALUE:,} on a short loop, which is too much "
            "for its Alexander polynomial; ask about a smaller class in the same face"
        )
    own = polynomial_of(piece, run)
    if refutes_by_itself(piece, own):
        return False
    arguments = [
        prove_by_kernel,
        _delayed(partial(refute_by_norm, own=own)),
        _delayed(partial(refute_by_covers, own=own)),
        _delayed(partial(refute_by_summand, shortcuts=shortcuts), tuning.SUMMAND_HANDICAP),
    ]
    return (yield from race(piece, run, arguments))


def _delayed(argument: Argument[MarkedPiece], handicap: float = 1) -> Argument[MarkedPiece]:
    """The same argument, started after the kernel's head start, and `slowed` by the handicap."""

    def delayed(piece: MarkedPiece, run: Run) -> Task[bool | None]:
        yield tuning.KERNEL_HEAD_START * max(piece.t.size, 20)
        return (yield from slowed(argument(piece, run), handicap))

    return delayed
