"""The crosscap number of a knot. `kneser.recognition.crosscap.spanning` has the method."""

from __future__ import annotations

import math
from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag, integer
from kneser.common.errors import SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.recognition.crosscap.exteriors import suitable_exterior
from kneser.recognition.crosscap.spanning import SpanningSearch
from kneser.recognition.crosscap.state_surfaces import state_surface_price
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.subjects import load_knot, require_knot_exterior
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.questions.handlebodies import prove_solid_torus
from kneser.triangulation.core.perm import CODE
from kneser.triangulation.links.link import Link, simplified
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the crosscap number"


def crosscap_number(knot: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> int:
    """The least genus of a non-orientable surface that a knot bounds. The unknot has 0.

    The knot is a diagram, or an exterior in the 3-sphere. With ``shortcuts=False`` the answer comes
    from the search alone, never from the diagram's own surfaces or the theorem for alternating
    knots. After a timeout, `SearchTimeout.partial` has the bounds ``(low, high)``, if any.

    >>> crosscap_number("cPcbbbiht"), crosscap_number("DT:[(4,8,12,2,-16,-18,6,-20,-22,-14,-10)]")
    (2, 4)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        low, high = _bounds(load_knot(knot, PURPOSE), run, shortcuts, math.inf)
        assert low == high
        return low


def crosscap_bounds(
    knot: object, *, effort: int = 1, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> tuple[int, int]:
    """Proven bounds ``(low, high)`` on `crosscap_number`, for a limited amount of work.

    They are equal unless the search runs out of work, of which ``effort`` allows that many times
    more.

    >>> crosscap_bounds("cPcbbbadu"), crosscap_bounds("cPcbbbiht")  # trefoil, figure-eight
    ((1, 1), (2, 2))
    """
    shortcuts = flag(shortcuts, "shortcuts")
    effort = integer(effort, "effort", least=0)
    with Run(**options) as run:
        return _bounds(load_knot(knot, PURPOSE), run, shortcuts, effort * tuning.CROSSCAP_WORK)


def _bounds(knot: Link | Triangulation, run: Run, shortcuts: bool, work: float) -> tuple[int, int]:
    knot = _prepared(knot, run)
    state = state_surface_price(knot, run) if shortcuts and isinstance(knot, Link) else None
    if state and state.is_least:
        return state.price, state.price
    search = None
    try:
        suitable = suitable_exterior(knot, run, PURPOSE)
        if suitable is None:
            return 0, 0
        search = SpanningSearch(suitable.piece.t, suitable.meridian, run)
        if state:
            search.high = min(search.high, state.price)
        for spent in search.close() if work else ():
            work -= spent
            if work < 0 or search.low == search.high:
                break
    except SearchTimeout as error:
        error.partial = (search.low, search.high) if search else state and (0, state.price)
        raise
    return search.low, search.high


def prove_crosscap(knot: Link | Triangulation, run: Run, shortcuts: bool) -> Verdict:
    """The checker knows only normal surfaces, so ``shortcuts`` serve only for the unknot."""
    knot = _prepared(knot, run)
    suitable = suitable_exterior(knot, run, PURPOSE, recording=True)
    if suitable is None:
        return Verdict(0, prove_solid_torus(knot, run, shortcuts).steps)
    root, piece, meridian, filling = suitable
    search = SpanningSearch(piece.t, meridian, run, record=True)
    try:
        finish(search.close())
    except SearchTimeout as error:
        error.partial = max(search.low, 1), search.high
        raise
    piece.forget_facts()
    if search.sets_surfaces_aside:
        obstacle = finish(sphere_or_disc(piece, run, restarts=False))
        assert obstacle is None
    tet, order = piece.t.edges[meridian].embeddings[0]
    piece.note("meridian-edge", tet, CODE[order], proof=filling or ())
    piece.note("spanning", search.surface.vector("standard"), proof=search.proof)
    source = "diagram" if filling is None else "filling"
    return Verdict(search.high, [("meridian", source), *root.reduction()])


def _prepared(knot: Link | Triangulation, run: Run) -> Link | Triangulation:
    """A diagram, simplified; or a triangulation that has the homology of a knot's exterior."""
    if isinstance(knot, Link):
        return simplified(knot)
    require_knot_exterior(knot, PURPOSE, run)
    return knot
