"""The crosscap number of a knot (Burton and Ozlen; Jaco, Rubinstein, Spreer and Tillmann).

Take a 0-efficient triangulation of the exterior with one vertex, in which a boundary edge is the
meridian. A *spanning* surface is connected and meets that edge once. Give it the *price* 1 − χ if
it is non-orientable, and otherwise 2 − χ, which pays for a half-twisted band. Every price bounds
the crosscap number from above, and the least price of a fundamental spanning surface equals it.

Listing the fundamental surfaces would take far longer than asking, for χ = 0, −1, −2, ... in turn,
whether one of them has that χ. Each "no" raises the lower bound.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import prod
from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag, integer
from kneser.common.errors import PreconditionError, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.lpcore.programs import Program, Range, Search, sparse
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spanning import parity_surface_price, state_surface_price
from kneser.recognition.engine.subjects import exterior_of, homology_handlebody_genus, load_knot
from kneser.recognition.questions.essential import efficient_exterior
from kneser.recognition.questions.sphere import decide_sphere
from kneser.surfaces.coordinates import quad_pairing
from kneser.surfaces.equations import euler_form, matching_cone
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.links.link import Link
from kneser.triangulation.operations.tori import fill_along, layer_on
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the crosscap number"

#: Without a diagram, this many slopes are tried as the meridian. It is nearly always the first.
MAX_SLOPES = 16


def crosscap_bounds(
    knot: object, *, effort: int = 1, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> tuple[int, int]:
    """Proven bounds ``(low, high)`` on the least genus of a non-orientable spanning surface.

    The knot is a diagram, or an exterior in the 3-sphere. The unknot has 0. The bounds are equal
    unless the search runs out of work, of which ``effort`` allows that many times more. With
    ``shortcuts=False``, the diagram's own spanning surfaces are not used.

    >>> crosscap_bounds("cPcbbbadu"), crosscap_bounds("cPcbbbiht")  # trefoil, figure-eight
    ((1, 1), (2, 2))
    """
    shortcuts = flag(shortcuts, "shortcuts")
    effort = integer(effort, "effort", least=0)
    with Run(**options) as run:
        subject = load_knot(knot, PURPOSE)
        exterior, from_diagram = exterior_of(subject)
        require(exterior, PURPOSE, connected=True, orientable=True)
        if homology_handlebody_genus(exterior, run) != 1:
            raise PreconditionError(
                f"{PURPOSE} needs a knot exterior, with H₁ = Z and one torus as its boundary"
            )
        efficient = efficient_exterior(exterior, run, PURPOSE)
        if efficient is None:
            return 0, 0
        t, meridian = _with_meridian(efficient, run, None if from_diagram else MAX_SLOPES)
        low, high = 1, parity_surface_price(t, meridian)
        try:
            if shortcuts and isinstance(subject, Link):
                high = min(high, state_surface_price(subject, run))
            work: float = effort * tuning.CROSSCAP_WORK
            while low < high:
                for surface, spent in _spanning_surfaces(t, meridian, 1 - low, run):
                    if surface is not None:
                        high = low + surface.is_orientable
                    work -= spent
                    if high == low or work < 0:
                        return low, high
                low += 1
        except SearchTimeout as error:
            error.partial = low, high
            raise
        return low, high


def _spanning_surfaces(
    t: Triangulation, meridian: int, euler: int, run: Run
) -> Iterator[tuple[NormalSurface | None, float]]:
    """Spanning surfaces with this χ, among them all fundamental ones, if none has a larger χ.
    Between them it yields None, with the work done meanwhile.

    A surface that meets the meridian once has a spanning component, and by 0-efficiency its others
    have χ ≤ 0. Any other fundamental one has fewer quads of some type than that component: with as
    many, it would be their sum with something, again by 0-efficiency. So the search goes on under
    that condition, and ends by Dickson's lemma.
    """
    cone = matching_cone(t, "standard")
    root = Program(
        cone.columns,
        cone._sparse_rows()[0],
        [
            Range(sparse(_edge_weight_form(t, meridian)), 1, 1),
            Range(sparse(euler_form(t, "standard")), euler, euler),
        ],
        exclusive=[[(j,) for j in group] for group in cone.exclusive],
        objective=tuple((j, 1) for j in range(cone.columns)),  # light surfaces are found sooner
    )
    programs = [root]
    while programs:
        program = programs.pop()
        search, ended = Search(program, run), False
        while not ended:
            before = search.work
            ended = search.advance(tuning.LAST_BUDGET * tuning.ROUND_SIZE / 8)
            yield None, search.work - before
        if search.solution is None:
            continue
        point = search.solution.numerators
        parts = NormalSurface._trusted(t, point, "standard").components()
        surface = next(part for part, _ in parts if part.edge_weights[meridian])
        yield surface, 0
        quads = {j: x for j, x in enumerate(surface.vector("standard")) if x and j % 7 >= 4}
        for j, x in quads.items():
            if x > 1:
                programs.append(replace(program, bounds={**program.bounds, j: (1, x - 1)}))
        programs.append(replace(program, with_zero=[*program.with_zero, list(quads)]))


def _edge_weight_form(t: Triangulation, edge: int) -> list[int]:
    """The number of points on an edge, in standard coordinates."""
    tet, (a, b, _, _) = t.edges[edge].embeddings[0]
    block = [v in (a, b) for v in range(4)] + [k != quad_pairing(a, b) for k in range(3)]
    return [0] * (7 * tet) + list(map(int, block)) + [0] * (7 * (t.size - tet - 1))


def _with_meridian(t: Triangulation, run: Run, limit: int | None) -> tuple[Triangulation, int]:
    """Layer on a knot exterior, which keeps 0-efficiency, until an edge is the meridian.

    That is the only slope that fills to the 3-sphere (Gordon and Luecke).
    """
    for layered, edge in islice(_slopes_meeting_longitude_once(t, run), limit):
        if decide_sphere(Piece(fill_along(layered, edge)), run, shortcuts=True):
            return layered, edge
    raise PreconditionError(
        f"{PURPOSE} needs a knot in the 3-sphere, but none of the {limit} shortest candidates for "
        "the meridian fills this manifold to it; give a diagram if there is one"
    )


def _slopes_meeting_longitude_once(
    t: Triangulation, run: Run
) -> Iterator[tuple[Triangulation, int]]:
    """Each such slope, as an edge after as few layerings as it needs, in order of that number.

    Layering is a step of Euclid's algorithm on the three edges' intersections with the longitude.
    These slopes lie on the way down to the longitude, and round it.
    """
    yield from ((t, e) for e in t.boundary_components[0].edges if _meets_longitude(t, e) == 1)
    queue = deque([(t, -1)])
    while queue:
        run.tick()
        t, latest = queue.popleft()
        for edge in t.boundary_components[0].edges:
            if edge != latest:
                layered, new = layer_on(t, edge)
                crossings = _meets_longitude(layered, new)
                if crossings == 1:
                    yield layered, new
                if crossings == 1 or crossings < _meets_longitude(t, edge):
                    queue.append((layered, new))


def _meets_longitude(t: Triangulation, edge: int) -> int:
    """How often a boundary edge crosses the longitude, which is the order of H₁ after filling."""
    group = fill_along(t, edge).homology()
    return 0 if group.rank else prod(group.torsion)
