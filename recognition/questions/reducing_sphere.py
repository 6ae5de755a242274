"""A reducing sphere in the user's own triangulation."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.questions.sphere_cuts import reducing_sphere
from kneser.recognition.questions.summands import decide_irreducible
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load


def find_reducing_sphere(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface | None:
    """A normal sphere in a closed connected triangulation that bounds no ball, if there is one.

    Raises:
        PreconditionError: as `summands` does.

    >>> find_reducing_sphere("cMcabbjaj").cut().is_connected  # S² × S¹
    True
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, "the search for a reducing sphere", connected=True, closed=True)
        if decide_irreducible(Piece(manifold), run, shortcuts):
            return None
        return reducing_sphere(manifold, run, shortcuts)
