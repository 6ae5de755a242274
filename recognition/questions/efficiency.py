"""Whether a triangulation is 0-efficient (Jaco and Rubinstein)."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.pieces import Piece, written
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict, by_reduction
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation


def is_zero_efficient(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether no boundary component is a sphere, and every normal sphere or disc is a vertex link.

    This is a property of the triangulation, which may be any valid one. Only compact surfaces
    count. A one-sided projective plane counts as its double, a sphere. There are no shortcuts to
    this answer, so ``shortcuts`` changes nothing.

    >>> is_zero_efficient("eLAkaccddjgjqc"), is_zero_efficient("cMcabbgqw")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        return decide_zero_efficient(Piece(load(t)), run, shortcuts)


def prove_zero_efficient(t: Triangulation, run: Run, shortcuts: bool) -> Verdict:
    return by_reduction(decide_zero_efficient, t, run, shortcuts)


def decide_zero_efficient(piece: Piece, run: Run, shortcuts: bool) -> bool:
    """`is_zero_efficient`, leaving the reason in the piece."""
    t = piece.t
    require(t, "the test for 0-efficiency")
    if t.has_boundary and 2 in t._boundary_euler:
        return False
    surface = finish(sphere_or_disc(piece, run, restarts=False))
    if surface is not None and piece.recording:
        piece.note("inefficient", *written(surface))
    return surface is None
