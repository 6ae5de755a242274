"""Cutting an irreducible manifold along essential tori until each piece has a witness.

The result proves itself. Irreducible pieces with incompressible boundary, glued along tori, make an
irreducible manifold in which the tori are incompressible. If the pieces are Seifert fibred or
hyperbolic, then dropping each torus at which fibres match leaves the JSJ tori. So the search may be
any heuristic, and it tries one triangulation after another with a growing budget.
"""

from __future__ import annotations

from functools import partial
from itertools import count

from kneser.common import tuning
from kneser.common.errors import Undecided
from kneser.common.run import Run
from kneser.recognition.decomposition import candidates
from kneser.recognition.decomposition.blocks import find_block, solid_torus
from kneser.recognition.decomposition.covering import has_strict_cover, volume_by_cover
from kneser.recognition.decomposition.drilling import filling
from kneser.recognition.decomposition.parts import Block, Hyperbolic, Parts
from kneser.recognition.decomposition.tori import cut_along_essential
from kneser.recognition.engine.exteriors import drilled, retriangulate
from kneser.recognition.engine.landmarks import promising_edges
from kneser.recognition.engine.marked import Cut, MarkedPiece
from kneser.recognition.engine.shortcuts import note_strict_angles

Outcome = Cut | Block | Hyperbolic


def find_parts(prime: MarkedPiece, effort: int, run: Run) -> Parts:
    """The pieces of an irreducible manifold other than S³, which is ideal or has one vertex.

    Raises:
        Undecided: only if the manifold is closed and holds no essential torus.
    """
    if (block := solid_torus(prime, run)) is not None:
        return Parts.of(block)
    parts, waiting = Parts(), [prime]
    while waiting:
        piece = waiting.pop()
        outcome = _bounded(piece, run) if piece.labels else _closed(piece, effort, run)
        if isinstance(outcome, Block):
            parts.blocks.append(outcome)
        elif isinstance(outcome, Hyperbolic):
            parts.hyperbolic.append(outcome)
        else:
            assert outcome.seam is not None
            parts.seams.append(outcome.seam)
            waiting += outcome.parts
    return parts


def _bounded(piece: MarkedPiece, run: Run) -> Outcome:
    """Cut an ideal piece with incompressible boundary along a torus, or else find its geometry.

    It has an essential torus or annulus, which the complete lists hold, or else it is hyperbolic
    (Thurston), and some triangulation of some cover has strict angles (Luo, Schleimer, Tillmann).
    """
    for attempt in count():
        if attempt:
            retriangulate(piece, run, attempt)
        if note_strict_angles(piece, run):
            return Hyperbolic(piece.t, piece.labels, None)
        outcome = _from_likely_surfaces(piece, candidates.budget(piece.t, attempt, run), run)
        rounds, rest = divmod(attempt + 1, tuning.WITNESS_ATTEMPTS)
        if outcome is None and not rest:
            if has_strict_cover(piece, rounds + 1, run):
                return Hyperbolic(piece.t, piece.labels, None)
            outcome = _from_complete_lists(piece, run) if rounds == 2 else None
        if outcome is not None:
            return outcome
    raise AssertionError("the attempts have no end")


def _closed(piece: MarkedPiece, effort: int, run: Run) -> Outcome:
    """Cut a closed piece along an essential torus, or else find its geometry."""
    for attempt in range(max(1, tuning.WITNESS_ATTEMPTS * effort)):
        if attempt:
            retriangulate(piece, run, attempt)
        t, work = piece.t, candidates.budget(piece.t, attempt, run)
        if cut := cut_along_essential(piece, candidates.likely_tori(t, work, run), run):
            return cut
        for edge in promising_edges(t)[: tuning.DRILLED_EDGES * (attempt + 1)]:
            exterior = drilled(piece, edge, run)
            if (found := filling(exterior, t, attempt, run)) is not None:
                piece.adopt(exterior)
                return found
    sheets = tuning.COVER_SHEETS + effort - 1 if effort else 0
    if (volume := volume_by_cover(piece, sheets, run)) is not None:
        return Hyperbolic(piece.t, (), volume)
    if cut := cut_along_essential(piece, candidates.all_tori(piece.t, run), run):
        return cut
    raise Undecided(
        f"the closed summand {piece.t.isosig()} holds no essential torus, but was shown neither to "
        "be Seifert fibred nor to be hyperbolic; try a greater effort, or another seed"
    )


def _from_likely_surfaces(piece: MarkedPiece, work: float, run: Run) -> Outcome | None:
    """An essential torus or a Seifert fibration, from the surfaces that this much work finds."""

    def cut() -> Cut | None:
        return cut_along_essential(piece, candidates.likely_tori(piece.t, work, run), run)

    def block() -> Block | None:
        return find_block(piece, partial(candidates.likely_annuli, work=work, run=run), run)

    is_small = piece.t.size <= tuning.LIKELY_BLOCK_SIZE
    return (block() or cut()) if is_small else (cut() or block())


def _from_complete_lists(piece: MarkedPiece, run: Run) -> Outcome | None:
    """An essential torus or a Seifert fibration, from all the standard vertex surfaces."""
    compact = piece.fork()
    compact.make_compact(run)
    if cut := cut_along_essential(compact, candidates.all_tori(compact.t, run), run):
        piece.adopt(compact)
        return cut
    return find_block(piece, partial(candidates.all_annuli, run=run), run)
