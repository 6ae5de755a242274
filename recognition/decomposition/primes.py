"""Splitting an oriented manifold, closed or bounded by tori, into its oriented prime summands."""

from __future__ import annotations

from typing import NamedTuple

from kneser.common.run import Run
from kneser.recognition.decomposition.tori import make_ideal
from kneser.recognition.engine.content import Content
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions.sphere import decide_sphere
from kneser.recognition.questions.sphere_cuts import is_irreducible_with_boundary, reducing_sphere
from kneser.recognition.questions.summands import decide_irreducible
from kneser.triangulation.manifolds.seifert import Seifert

SPHERE_BUNDLE, PROJECTIVE_SPACE = Seifert(), Seifert(b=-2)


class Primes(NamedTuple):
    """The summands that are left as irreducible pieces, and those that cuts and crushes removed."""

    pieces: list[MarkedPiece]
    removed: list[Seifert]


def prime_pieces(root: MarkedPiece, run: Run) -> Primes:
    """The prime summands. The pieces are closed with one vertex, or ideal, and none is S³."""
    primes, waiting = Primes([], []), [root]
    while waiting:
        piece = waiting.pop()
        make_ideal(piece, run)
        parts = (_split_bounded if piece.labels else _split_closed)(piece, primes.removed, run)
        if parts is not None:
            waiting += parts
        elif not _is_sphere(piece, run):
            primes.pieces.append(piece)
    return primes


def _split_closed(piece: MarkedPiece, removed: list[Seifert], run: Run) -> list[MarkedPiece] | None:
    """The parts that one sphere leaves, or None if the piece is irreducible.

    Crushing may delete summands. Homology tells which, but not the orientation of an L(3,1). So a
    crush that deletes one is taken back, and the piece is cut instead.
    """
    surface = finish(sphere_or_disc(piece, run))
    piece.forget_facts()  # the witnesses of the pieces will show that they are irreducible
    if surface is None:
        return None
    crushed = piece.fork()
    parts = crushed.crush(surface)
    lost = Content.of([piece.t], run).less(Content.of([part.t for part in parts], run))
    if lost.threes:
        is_prime = decide_irreducible(Piece(piece.t), run, shortcuts=True)
        return None if is_prime else _cut(piece, removed, run)
    piece.adopt(crushed)
    removed += [SPHERE_BUNDLE] * lost.rank + [PROJECTIVE_SPACE] * lost.twos
    return parts


def _split_bounded(
    piece: MarkedPiece, removed: list[Seifert], run: Run
) -> list[MarkedPiece] | None:
    """Likewise, but always by cutting, since a crush would lose the curves."""
    if is_irreducible_with_boundary(piece.t, run, shortcuts=True):
        return None
    piece.make_compact(run)
    return _cut(piece, removed, run)


def _cut(piece: MarkedPiece, removed: list[Seifert], run: Run) -> list[MarkedPiece]:
    parts = piece.cut(reducing_sphere(piece.t, run, shortcuts=True)).parts
    removed += [SPHERE_BUNDLE] * (len(parts) == 1)
    return parts


def _is_sphere(piece: MarkedPiece, run: Run) -> bool:
    bare = piece.unmarked()
    if not decide_sphere(bare, run, shortcuts=True):
        return False
    piece.note("sphere", proof=bare.reduction())
    return True
