"""`find_surface`: one surface with given properties, or the best, without listing any."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import Any, Literal, Unpack

from kneser.common.arguments import one_of
from kneser.common.errors import PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.tree.optimise import Range, Unbounded, integer_point
from kneser.lpcore.tree.search import PointSearch
from kneser.surfaces.coordinates import WIDTH, Vector, corners_by_vertex
from kneser.surfaces.equations import euler_form, matching_cone, weight_form
from kneser.surfaces.listing.selection import Euler, Query, Slopes, Surfaces
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats.loading import load

Best = Literal["weight", "euler"]


def find_surface(
    t: object,
    coords: str = "quad",
    *,
    best: Best | None = None,
    closed: bool = False,
    embedded: bool = True,
    equations: Any = (),
    inequalities: Any = (),
    euler: Euler = None,
    slopes: Slopes = None,
    max_weight: int | None = None,
    compatible_with: Surfaces = None,
    **options: Unpack[LPOptions],
) -> NormalSurface | None:
    """A surface with a quad or octagon that meets the keywords, which are as for `vertex_surfaces`.

    All surfaces that ``coords`` can express are searched, disconnected ones too, so None proves
    that there is none. With triangle coordinates they may have vertex links among their
    components; without, they do not. ``best`` asks for the least ``"weight"`` or the greatest
    ``"euler"``. Like ``euler`` and ``max_weight``, it leaves out spun surfaces.

    Raises:
        PreconditionError: if the Euler characteristic has no greatest value.

    >>> sum(find_surface("cMcabbjaj", best="weight").edge_weights)  # S² × S¹
    2
    >>> find_surface("cPcbbbiht", closed=True) is None  # the figure-eight knot
    True
    """
    if best is not None:
        one_of(best, ("weight", "euler"), "best")
    shape = closed, embedded, equations, inequalities
    selection = euler, slopes, max_weight, compatible_with
    with Run(**options) as run:
        query = Query(load(t), coords, *shape, *selection, run=run)
        if best is None and not query.compact:
            found = _any_point(query, run)
            return None if found is None else NormalSurface._trusted(query.t, found, coords)
        found = _compact_point(query, best, run)
    if found is None:
        return None
    vector = NormalSurface._trusted(query.t, found, query.full).vector(coords)
    return NormalSurface._trusted(query.t, vector, coords)


def _slope_conditions(query: Query) -> tuple[list[Vector], Iterator[tuple[Vector, ...]]]:
    """Equations, and choices of forms: a surface has the slopes when it satisfies the equations
    and is positive on every form of some choice."""
    equations, alternatives = [], []
    for component in query.slopes:
        rows = query.slope_rows(component)
        if rows is None:
            raise PreconditionError(
                f"a search by slope needs boundary component {component} to be a cusp, or a torus "
                "with one vertex; simplify() the triangulation first"
            )
        equations += rows[0]
        alternatives += [rows[1]] if rows[1] else []
    return equations, product(*alternatives)


def _non_trivial(query: Query) -> Vector:
    """The number of quads and octagons."""
    return ((0, 0, 0, 0) + (1,) * (WIDTH[query.full] - 4)) * query.t.size


def _any_point(query: Query, run: Run) -> Vector | None:
    """Where multiples of a solution are solutions, any rational point will do."""
    equations, choices = _slope_conditions(query)
    cone = query.cone().restrict(equations=map(query.lowered, equations + query.clash_rows()))
    for forms in choices:
        part = cone.restrict(inequalities=map(query.lowered, (*forms, _non_trivial(query))))
        slacks = range(len(cone.inequalities), len(part.inequalities))
        search = PointSearch(part, None, run, nonzero=[cone.columns + i for i in slacks])
        search.advance()
        if search.hit:
            return primitive(list(search.hit[1]))
    return None


def _euler_range(query: Query) -> tuple[float, float]:
    """The range for χ, less an odd end if χ must be even, which no linear bound could show.

    In a closed manifold with no homology modulo 2, every surface bounds.
    """
    low, high = query.low, query.high
    if query.embedded and query.t.is_closed:
        homology = query.t.homology()
        if not homology.rank and all(order % 2 for order in homology.torsion):
            return low + (low % 2 == 1), high - (high % 2 == 1)
    return low, high


def _compact_point(query: Query, best: Best | None, run: Run) -> Vector | None:
    """Branch and bound, always with triangle coordinates, in which χ and weight are linear."""
    t, full = query.t, query.full
    equations, choices = _slope_conditions(query)
    cone = matching_cone(t, full, embedded=query.embedded).restrict(
        equations=[
            *query.boundary_rows(),
            *query.clash_rows(),
            *equations,
            *map(query.raised, query.equations),
        ],
        inequalities=map(query.raised, query.inequalities),
    )
    euler, weight = euler_form(t, full), weight_form(t, full)
    ranges = [
        Range(_non_trivial(query), 1),
        Range(euler, *_euler_range(query)),
        Range(weight, -math.inf, query.max_weight),
    ]
    objective = {None: None, "weight": weight, "euler": [-a for a in euler]}[best]
    links = corners_by_vertex(t) if query.coords != full else []
    gaps = [[WIDTH[full] * (corner // 4) + corner % 4 for corner in link] for link in links]
    # A compact surface has no slope at a cusp, so at most one choice of forms can succeed.
    positive = [Range(form, 1) for form in next(choices)]
    try:
        return integer_point(cone, ranges + positive, run, objective=objective, gaps=gaps)
    except Unbounded:
        raise Unbounded(
            "the Euler characteristic has no greatest value, because a surface with χ > 0 can be "
            "added again and again; give max_weight, or an upper end for euler"
        ) from None
