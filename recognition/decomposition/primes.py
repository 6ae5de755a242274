"""Splitting an oriented manifold, closed or bounded by tori, into its oriented prime summands."""

from __future__ import annotations

import math
from typing import NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.drilling import filling
from kneser.recognition.decomposition.parts import Block, Hyperbolic
from kneser.recognition.decomposition.reading import visible_space
from kneser.recognition.engine.content import Content
from kneser.recognition.engine.exteriors import drilled, make_ideal
from kneser.recognition.engine.landmarks import promising_edges
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import Task, finish, first_answer
from kneser.recognition.questions.sphere import decide_sphere
from kneser.recognition.questions.sphere_cuts import is_irreducible_with_boundary, reducing_sphere
from kneser.recognition.questions.summands import decide_irreducible
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.manifolds.seifert import Seifert

SPHERE_BUNDLE, PROJECTIVE_SPACE = Block(Seifert(), {}), Block(Seifert(b=-2), {})


Finding = NormalSurface | Block | Hyperbolic | bool


class Primes(NamedTuple):
    """The summands that are left as irreducible pieces, and those whose geometry is known."""

    pieces: list[MarkedPiece]
    known: list[Block | Hyperbolic]

    @property
    def total(self) -> int:
        """The number of prime summands."""
        return len(self.pieces) + len(self.known)


def prime_pieces(root: MarkedPiece, run: Run) -> Primes:
    """The prime summands. The pieces are closed with one vertex, or ideal, and none is S³."""
    primes, waiting = Primes([], []), [root]
    while waiting:
        piece = waiting.pop()
        if (block := _read_or_simplify(piece, run)) is not None:
            primes.known.append(block)
            continue
        parts = (_split_bounded if piece.labels else _split_closed)(piece, primes, run)
        if parts is not None:
            waiting += parts
        elif not _is_sphere(piece, run):
            primes.pieces.append(piece)
    return primes


def _read_or_simplify(piece: MarkedPiece, run: Run) -> Block | None:
    """The piece's `visible_space`, as it stands or after `make_ideal`, unless a proof is wanted."""
    given = piece.t
    space = None if piece.recording else visible_space(given, run)
    if space is None:
        make_ideal(piece, run)
        if not piece.recording and piece.t != given:
            space = visible_space(piece.t, run)
    return space and Block(space, {})


def _split_closed(piece: MarkedPiece, primes: Primes, run: Run) -> list[MarkedPiece] | None:
    """The parts that one sphere leaves, or None if the piece is irreducible.

    Crushing may delete summands. Homology tells which, but not the orientation of an L(3,1). So a
    crush that deletes one is taken back, and the piece is cut instead.
    """
    outcome = finish(first_answer(_sphere(piece, run), _geometry(piece, run)))
    if isinstance(outcome, Block | Hyperbolic):
        primes.known.append(outcome)
        return []
    if not isinstance(outcome, NormalSurface):
        return None
    crushed = piece.fork()
    parts = crushed.crush(outcome)
    lost = Content.of([piece.t], run).less(Content.of([part.t for part in parts], run))
    if lost.threes:
        is_prime = decide_irreducible(Piece(piece.t), run, shortcuts=True)
        return None if is_prime else _cut(piece, primes, run)
    piece.adopt(crushed)
    primes.known.extend([SPHERE_BUNDLE] * lost.rank + [PROJECTIVE_SPACE] * lost.twos)
    return parts


def _sphere(piece: MarkedPiece, run: Run) -> Task[Finding | None]:
    """A sphere to crush, or False if there is none.

    No proof of that is made, since the geometric pieces will prove irreducibility anyway.
    """
    surface = yield from sphere_or_disc(piece, run, proof=False)
    return False if surface is None else surface


def _geometry(piece: MarkedPiece, run: Run) -> Task[Finding | None]:
    """The geometry of a closed piece, if drilling an edge shows it. It is then irreducible.

    In a large piece that is often far quicker than ruling out spheres. S³, S² × S¹ and RP³ are
    left to crushing, so that they are found in only one way.
    """
    yield tuning.SPHERE_HEAD_START
    whole = piece.fork()
    for edge in promising_edges(whole.t):
        exterior = drilled(whole, edge, run)
        found = filling(exterior, whole.t, 0, run)
        if found is not None and not (isinstance(found, Block) and _is_tiny(found.space)):
            piece.adopt(exterior)
            return found
        yield tuning.DRILLING_WORK * whole.t.size**2
    return None


def _is_tiny(space: Seifert) -> bool:
    """Whether a closed space over the sphere is S² × S¹, S³ or RP³."""
    order = abs(space.euler_number) * math.prod(alpha for alpha, _ in space.fibres)
    return len(space.fibres) < 3 and order < 3


def _split_bounded(piece: MarkedPiece, primes: Primes, run: Run) -> list[MarkedPiece] | None:
    """Like `_split_closed`, but always by cutting, since a crush would lose the curves."""
    if is_irreducible_with_boundary(piece.t, run, shortcuts=True):
        return None
    piece.make_compact(run)
    return _cut(piece, primes, run)


def _cut(piece: MarkedPiece, primes: Primes, run: Run) -> list[MarkedPiece]:
    """Cut along a reducing sphere. One that does not separate gives a summand S² × S¹."""
    parts = piece.cut(reducing_sphere(piece.t, run, shortcuts=True)).parts
    primes.known.extend([SPHERE_BUNDLE] * (len(parts) == 1))
    return parts


def _is_sphere(piece: MarkedPiece, run: Run) -> bool:
    """Whether the piece is S³. Only a yes is proved, since a no is slow to prove and not needed."""
    if not decide_sphere(Piece(piece.t), run, shortcuts=True):
        return False
    if piece.recording:
        bare = piece.unmarked()
        decide_sphere(bare, run, shortcuts=True)
        piece.note("sphere", proof=bare.reduction())
    return True
