"""Whether a piece is the 3-sphere (Rubinstein; Thompson; Jaco and Rubinstein)."""

from __future__ import annotations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.projective import projective_representation
from kneser.recognition.engine.shortcuts import race, refute_by_representation
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import Task, finish
from kneser.surfaces.finding.layerings import deep_layers
from kneser.triangulation.algebra.homology import homology


def fills_to_sphere(piece: Piece, run: Run, shortcuts: bool) -> Task[bool]:
    """Whether an orientable piece, closed or bounded by spheres, is S³ once those are filled."""
    if not homology(piece.t, run=run).is_trivial:
        return False
    piece.cone()
    piece.simplify(run)
    if not shortcuts:
        return (yield from _crushes_to_spheres(piece, run, shortcuts=False))
    if piece.t.size == 1:  # of the four closed ones, the two with H₁ = 0 are spheres
        return True
    return (yield from race(piece, run, [_crushes_after_delay, refute_by_representation]))


def _crushes_after_delay(piece: Piece, run: Run) -> Task[bool]:
    """`_crushes_to_spheres`, which puts representations first if a no would be slow to prove.

    The search leaves out long layerings, but its proof has to go through them for every corner.
    """
    is_slow = piece.recording and deep_layers(piece.t, run)
    if is_slow and not (yield from _crushes_to_spheres(Piece(piece.t), run)):
        if representation := (yield from projective_representation(piece.t, run)):
            piece.note("representation", representation)
            return False
        yield tuning.LAYERED_PROOF_DELAY * piece.t.size**2
    return (yield from _crushes_to_spheres(piece, run))


def _crushes_to_spheres(piece: Piece, run: Run, shortcuts: bool = True) -> Task[bool]:
    """Whether a closed piece with H₁ = 0 is S³.

    Crushing undoes connected sums, and since H₁ = 0 it deletes only 3-spheres. A 0-efficient piece
    with two vertices is S³, and one with a single vertex is S³ exactly when it has an almost normal
    sphere. The search for that comes first, because if it fails it has shown 0-efficiency too.
    """
    pieces = [piece]
    while pieces:
        piece = pieces.pop()
        if shortcuts and piece.t.size == 1:
            continue
        surface = yield from sphere_or_disc(piece, run, octagons=True)
        if surface is None:
            if len(piece.t.vertices) == 1:
                return False
            continue
        if surface.octagons:
            almost_normal = surface
            surface = yield from sphere_or_disc(piece, run, restarts=False)
            if surface is None:
                piece.note("octagon", almost_normal.vector("quad-oct"))
                continue
        for part in piece.crush(surface):
            part.simplify(run)
            pieces.append(part)
    return True


def efficient_piece_is_sphere(piece: Piece, run: Run) -> bool:
    """Whether a closed piece that has been shown 0-efficient is S³. It keeps its triangulation."""
    if not homology(piece.t, run=run).is_trivial:
        return False
    if len(piece.t.vertices) > 1:
        return True
    surface = finish(sphere_or_disc(piece, run, octagons=True, restarts=False))
    if surface is not None:
        piece.note("octagon", surface.vector("quad-oct"))
    return surface is not None
