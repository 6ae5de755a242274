"""Small ideal triangulations of a marked piece, and of what is left when an edge is drilled."""

from __future__ import annotations

from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece


def make_ideal(piece: MarkedPiece, run: Run, seed: int | None = None) -> None:
    """Cone the boundary and simplify, to one vertex for each torus, or one in all if closed."""
    piece.cone()
    piece.simplify(run, seed=seed, grow=True)


def retriangulate(piece: MarkedPiece, run: Run, attempt: int) -> None:
    """Move to another small triangulation, which depends on the seed and the attempt's number."""
    seed = (run.seed << 20) + attempt
    piece.scramble(seed)
    make_ideal(piece, run, seed)


def drilled(piece: MarkedPiece, edge: int, run: Run) -> MarkedPiece:
    """A fork of a closed piece with one vertex, with an edge drilled out, ideal and simplified.

    Filling along its meridian gives the piece back.
    """
    exterior = piece.fork()
    exterior.drill(edge)
    make_ideal(exterior, run)
    return exterior
