"""Recognising the 3-sphere and the ball (Rubinstein; Thompson; Jaco and Rubinstein)."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.subjects import boundary_genus
from kneser.recognition.engine.three_sphere import fills_to_sphere
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict, by_reduction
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
