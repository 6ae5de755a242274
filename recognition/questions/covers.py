"""The finite covers of a manifold."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import integer
from kneser.common.errors import LimitExceeded
from kneser.common.run import Options, Run
from kneser.recognition.engine.covers import actions
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.operations.covers import cover
from kneser.triangulation.triangulation import Triangulation

MAX_DEGREE = 100


def covers(t: object, degree: int, **options: Unpack[Options]) -> tuple[Triangulation, ...]:
    """The connected covers with so many sheets: one for each conjugacy class of subgroups of π₁.

    The triangulation is connected, and its cusps are truncated. Tetrahedron i lifts to i, n + i,
    2n + i and so on, with the same vertex numbers, so a cover has the orientation of ``t``. The
    covers have no peripheral curves, and are not simplified. Simplify ``t`` first: the time grows
    exponentially with the degree and with the number of generators.

    >>> sorted(str(cover.homology()) for cover in covers("cPcbbbiht", 5))
    ['2 Z + Z_2', '2 Z + Z_2', '3 Z', 'Z + 2 Z_11']
    """
    t, degree = load(t)._with_curves(None), integer(degree, "degree", least=1)
    require(t, "listing covers", connected=True)
    if degree > MAX_DEGREE:
        raise LimitExceeded(f"the degree must be at most {MAX_DEGREE}, but is {degree}")
    with Run(**options) as run:
        return (t,) if degree == 1 else tuple(cover(t, a) for a in actions(t, degree, run))
