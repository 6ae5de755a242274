"""`find_surface`: one surface with given properties, or the best, without listing any."""

from __future__ import annotations

import math
from collections.abc import Iterator
from heapq import nsmallest
from itertools import product
from operator import mul
from typing import Any, Literal, NamedTuple, Unpack

from kneser.common import tuning
from kneser.common.arguments import one_of
from kneser.common.errors import PreconditionError, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.lpcore.programs import Minimisation, Program, Range, Search, Unbounded, sparse
from kneser.lpcore.searches import PointSearch
from kneser.surfaces.coordinates import WIDTH, Vector, corners_by_vertex
from kneser.surfaces.edge_links import link_quads
from kneser.surfaces.equations import euler_form, matching_cone, weight_form
from kneser.surfaces.finding.sphere_search import SphereSearch
from kneser.surfaces.listing.selection import Euler, Query, Slopes, Surfaces
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.homology import homology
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
        SearchTimeout: whose ``partial`` is the best surface so far, or None.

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
        alternatives = _alternatives(query, run)
        # A search can follow a long chain from end to end many times, so these come first.
        if query.t.size >= tuning.LONG_CHAINS and run.is_automatic:
            if best is None and (link := _among_edge_links(query, run)):
                return link
            if _lacks_spheres(query, run):
                return None
        for constraints in alternatives:
            if best is None and not query.compact:
                found = _any_multiple(query, constraints, run)
            else:
                found = _compact_surface(query, constraints, best, run)
            if found is not None:
                return found
    return None


def _among_edge_links(query: Query, run: Run) -> NormalSurface | None:
    """Try the surfaces round the edges of least degree, which cost next to nothing."""
    t, start = query.t, query.t._edge_start
    degrees = ((start[edge + 1] - start[edge], edge) for edge in range(t._count(1)))
    for _, edge in nsmallest(tuning.TRIED_EDGES, degrees):
        run.tick()
        link = NormalSurface._trusted(t, link_quads(t, edge), "quad")
        x = link.vector(query.coords)
        if (
            any(link.vector("quad"))
            and not (query.closed and link.has_boundary)
            and not any(sum(map(mul, row, x)) for row in query.equations)
            and all(sum(map(mul, row, x)) >= 0 for row in query.inequalities)
            and query.accepts(link)
        ):
            return NormalSurface._trusted(t, x, query.coords)
    return None


def _lacks_spheres(query: Query, run: Run) -> bool:
    """Whether a wanted surface would have a non-trivial component with χ > 0, but none exists."""
    if not (query.low > 0 and query.coords == "quad" and query.embedded and query.t.is_orientable):
        return False
    search = SphereSearch(query.t, run)
    return search.advance() and search.surface is None


class Constraint(NamedTuple):
    """low <= form(x) <= high, for a form on the coordinates with triangles."""

    form: Vector
    low: float = 0
    high: float = 0


def _alternatives(query: Query, run: Run) -> Iterator[list[Constraint]]:
    """Lists of constraints. A surface is wanted if it lies in the query's cone and meets all the
    constraints of some list. There are several where a surface may spin either way."""
    t, full = query.t, query.full
    quads_and_octagons = ((0, 0, 0, 0) + (1,) * (WIDTH[full] - 4)) * t.size
    common = [*map(Constraint, query.clash_rows()), Constraint(quads_and_octagons, 1, math.inf)]
    if query.compact:
        common.append(Constraint(euler_form(t, full), *_euler_range(query, run)))
        common.append(Constraint(weight_form(t, full), 0, query.max_weight))
    directions = []
    for component in query.slopes:
        rows = query.slope_rows(component)
        if rows is None:
            raise PreconditionError(
                f"a search by slope needs boundary component {component} to be a cusp, or a torus "
                "with one vertex; simplify() the triangulation first"
            )
        common += map(Constraint, rows[0])
        directions += [[Constraint(form, 1, math.inf) for form in rows[1]]] if rows[1] else []
    return ([*choice, *common] for choice in product(*directions))


def _euler_range(query: Query, run: Run) -> tuple[float, float]:
    """The range for χ, less an odd end if χ must be even, which no linear bound could show.

    In a closed manifold with no homology modulo 2, every surface bounds.
    """
    low, high = query.low, query.high
    if query.embedded and query.t.is_closed and 1 in (low % 2, high % 2):
        group = homology(query.t, run=run)
        if not group.rank and all(order % 2 for order in group.torsion):
            return low + (low % 2 == 1), high - (high % 2 == 1)
    return low, high


def _any_multiple(query: Query, constraints: list[Constraint], run: Run) -> NormalSurface | None:
    """Search the query's own cone, for constraints that only say "0" or "positive"."""
    cone = query.cone()
    part = cone.restrict(
        equations=[query.lowered(form) for form, low, _ in constraints if not low],
        inequalities=[query.lowered(form) for form, low, _ in constraints if low],
    )
    slacks = range(cone.columns + len(cone.inequalities), cone.columns + len(part.inequalities))
    search = PointSearch(part, None, run, nonzero=slacks)
    search.advance()
    return search.hit and NormalSurface._trusted(query.t, search.hit[1], query.coords)


def _compact_surface(
    query: Query, constraints: list[Constraint], best: Best | None, run: Run
) -> NormalSurface | None:
    """Search an integer program, with triangle coordinates, in which χ and weight are linear."""
    program = _program(query, constraints, best, run)
    search = Search(program, run) if best is None else Minimisation(program, run)

    def surface() -> NormalSurface | None:
        if search.solution is None:
            return None
        found = NormalSurface._trusted(query.t, search.solution.numerators, query.full)
        return NormalSurface._trusted(query.t, found.vector(query.coords), query.coords)

    try:
        search.advance()
    except SearchTimeout as error:
        error.partial = surface()
        raise
    except Unbounded:
        raise Unbounded(
            "the Euler characteristic has no greatest value, because a surface with χ > 0 can be "
            "added again and again; give max_weight, or an upper end for euler"
        ) from None
    return surface()


def _program(query: Query, constraints: list[Constraint], best: Best | None, run: Run) -> Program:
    t, full = query.t, query.full
    cone = matching_cone(t, full, embedded=query.embedded)
    equations, ranges = list(cone._sparse_rows()[0]), []
    for form, low, high in (
        *map(Constraint, query.boundary_rows()),
        *(Constraint(query.raised(form)) for form in query.equations),
        *(Constraint(query.raised(form), 0, math.inf) for form in query.inequalities),
        *constraints,
    ):
        run.tick()
        if low == high == 0:
            equations.append(sparse(form))
        elif low > -math.inf or high < math.inf:
            ranges.append(Range(sparse(form), low, high))
    # Without ``best``, the weight only steers the search towards light surfaces.
    cost = tuple(-a for a in euler_form(t, full)) if best == "euler" else weight_form(t, full)
    # Without triangle coordinates, a surface has no vertex link among its components.
    links = corners_by_vertex(t) if query.coords != full else []
    return Program(
        cone.columns,
        equations,
        ranges,
        exclusive=[[(j,) for j in group] for group in cone.exclusive],
        with_zero=[[WIDTH[full] * (corner // 4) + corner % 4 for corner in link] for link in links],
        objective=sparse(cost),
    )
