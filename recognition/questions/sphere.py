"""Recognising the 3-sphere and the ball (Rubinstein; Thompson; Jaco and Rubinstein)."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.shortcuts import race, refute_by_representation
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.subjects import boundary_genus
from kneser.recognition.engine.turns import Task, finish
from kneser.recognition.engine.verdicts import Verdict, by_reduction
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation


def is_sphere(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a valid triangulation is the 3-sphere.

    With ``shortcuts=False`` the answer for a homology sphere comes from the LP search alone, never
    from a permutation representation or from simplifying to one tetrahedron.

    >>> is_sphere("eLAkaccddjgjqc"), is_sphere("fvPQcdecedekrsnrs")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        return decide_sphere(Piece(load(t)), run, shortcuts)


def is_ball(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a valid triangulation is the 3-ball. ``shortcuts`` is as for `is_sphere`.

    >>> is_ball("baa"), is_ball("bGaj")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        return decide_ball(Piece(load(t)), run, shortcuts)


def prove_sphere(t: Triangulation, run: Run, shortcuts: bool) -> Verdict:
    return by_reduction(decide_sphere, t, run, shortcuts)


def prove_ball(t: Triangulation, run: Run, shortcuts: bool) -> Verdict:
    return by_reduction(decide_ball, t, run, shortcuts)


def decide_sphere(piece: Piece, run: Run, shortcuts: bool) -> bool:
    """`is_sphere`, leaving the reason in the piece."""
    t = piece.t
    require(t, "3-sphere recognition")
    if not (t.size and t.is_closed and t.is_connected and t.is_orientable):
        return False
    return finish(fills_to_sphere(piece, run, shortcuts))


def decide_ball(piece: Piece, run: Run, shortcuts: bool) -> bool:
    """`is_ball`, leaving the reason in the piece."""
    t = piece.t
    require(t, "ball recognition")
    return boundary_genus(t) == 0 and finish(fills_to_sphere(piece, run, shortcuts))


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
    return (yield from race(piece, run, [_crushes_to_spheres, refute_by_representation]))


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
