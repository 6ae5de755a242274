"""The vertex surfaces that a query selects, by the quickest route that gives exactly those.

Selecting must not change the cone, or its rays would change too. But a ray of the cone that meets a
linear condition is also a ray of the part that meets it. So we may list such a part, which can be
far smaller, and keep those of its rays that are extreme in the whole cone.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import product
from operator import mul

from kneser.common import tuning
from kneser.common.arguments import one_of
from kneser.common.errors import SearchTimeout
from kneser.common.run import Run
from kneser.lpcore.cone import Cone, Method
from kneser.lpcore.polyhedra.parts import rays_if_cheaper, rays_of_parts
from kneser.lpcore.searches import System, null_basis
from kneser.surfaces.coordinates import COORDS, WIDTH, Vector
from kneser.surfaces.equations import euler_form, matching_cone, symmetries
from kneser.surfaces.listing.conversion import REDUCED, Conversion
from kneser.surfaces.listing.selection import Query
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


def all_rays(
    t: Triangulation, coords: str, method: Method, run: Run, *, closed: bool = False
) -> Iterable[Vector]:
    """The rays of `matching_cone`."""
    if not _converts(t, one_of(coords, COORDS, "coords"), run):
        cone = matching_cone(t, coords, closed=closed)
        return cone._rays(method, run, partial(symmetries, t, coords, run))
    conversion = Conversion(t, coords, run)
    cone = conversion.closed_cone
    group = partial(symmetries, t, REDUCED[coords], run)
    return _converted(t, coords, conversion, cone, cone._rays(method, run, group), run)


def _converted(
    t: Triangulation,
    coords: str,
    conversion: Conversion,
    cone: Cone,
    rays: Iterable[Vector],
    run: Run,
) -> Iterator[Vector]:
    """The rays with triangles. If time runs out, those that need no conversion come first."""
    reduced: list[Vector] = []
    try:
        reduced += rays
        converted = conversion.rays(cone, reduced)
    except SearchTimeout:
        yield from (_with_triangles(t, coords, ray) for ray in reduced)
        raise
    run.found += len(converted) - len(reduced)
    yield from converted


def _with_triangles(t: Triangulation, coords: str, ray: Vector) -> Vector:
    """A ray with its fewest triangles, which is still extreme."""
    return NormalSurface._trusted(t, ray, REDUCED[coords]).vector(coords)


def _converts(t: Triangulation, coords: str, run: Run) -> bool:
    """Whether to list without triangles, and then convert.

    An audit promises that pplpy sees every ray, and it would not see converted ones.
    """
    return coords in REDUCED and WIDTH[coords] * t.size > tuning.DIRECT_COLUMNS and not run.audit


class Enumeration:
    """The rays of ``face``: the part of the query's cone that is compatible with given surfaces.

    ``base`` is the cone that is handed to a solver. If ``converts``, it has no triangles.
    """

    def __init__(self, query: Query, method: Method, run: Run, *, stream: bool = False) -> None:
        self.query, self.run, self.stream = query, run, stream
        self.method: Method = "tree" if stream and method == "auto" else method
        self.face = self.base = query.cone()
        if clashes := query.clash_rows():
            self.face = self.base = self.face.restrict(equations=map(query.lowered, clashes))
        self.converts = _converts(query.t, query.coords, run)
        self.late_rows: list[list[Vector]] = [[], []]
        if self.converts:
            pull_back = query.conversion.pull_back
            self.base, *self.late_rows = query.conversion.split(
                map(pull_back, [*query.boundary_rows(), *clashes, *query.equations]),
                map(pull_back, query.inequalities),
            )

    def rays(self) -> Iterable[Vector]:
        """Every ray of the face."""
        return self.completed(self.base, self.base._rays(self.method, self.run))

    def selected(self) -> Iterator[Vector]:
        """The rays that the query accepts. The run counts these, not those met on the way."""
        found = self.run.found
        for ray in self._selected():
            self.run.found = found = found + 1
            yield ray
        self.run.found = found

    def _selected(self) -> Iterator[Vector]:
        query, cone, method, run = self.query, self.base, self.method, self.run
        reduced = self.converts or query.coords != query.full
        equations = self._implied_equations() if reduced and query.selects else ()
        forms = self._euler_forms() if reduced and query.low >= 0 else []
        cone = cone.restrict(equations=equations) if equations else cone
        known = rays_if_cheaper(cone, len(forms), method, run) if forms else None
        if not forms or (known is not None and not self.converts):
            rays = self.completed(cone, cone._rays(method, run) if known is None else known)
            yield from self._accepted(rays, doubt=bool(equations))
            return
        seen: set[Vector] = set()
        for part, found in rays_of_parts(cone, forms, known, method, run):
            fresh = [ray for ray in self.completed(part, found) if ray not in seen]
            if not fresh:
                continue
            seen.update(fresh)
            # An inequality makes a new ray only between one that it keeps strictly and one it cuts.
            strict = any(sum(map(mul, part.inequalities[-1], ray)) for ray in found)
            yield from self._accepted(fresh, doubt=strict or bool(equations))

    def _accepted(self, rays: Iterable[Vector], *, doubt: bool) -> Iterator[Vector]:
        """The rays that the query selects. If there is ``doubt``, only the extreme ones."""
        return (x for x in self.query.select(rays, self.run) if not doubt or self._is_extreme(x))

    def completed(self, cone: Cone, rays: Iterable[Vector]) -> Iterable[Vector]:
        """The rays in the query's coordinates, from all those of ``base`` or of a part of it."""
        if not self.converts:
            return rays
        if self.stream and not any(self.late_rows):
            return self._completed_early(cone, rays)
        return self.query.conversion.rays(cone, rays, *self.late_rows)

    def _completed_early(self, cone: Cone, rays: Iterable[Vector]) -> Iterator[Vector]:
        """Give each ray its triangles as soon as it is found, and convert the rest at the end."""
        t, coords, early = self.query.t, self.query.coords, {}
        for ray in rays:
            early[ray] = _with_triangles(t, coords, ray)
            yield early[ray]
        given = set(early.values())
        yield from (x for x in self.query.conversion.rays(cone, early) if x not in given)

    def _implied_equations(self) -> tuple[Vector, ...]:
        """Equations without triangles that every selected surface satisfies."""
        query, conversion = self.query, self.query.conversion
        rows = list(conversion.closed_cone.equations) if query.compact else []
        for component in query.slopes:
            if linear := query.slope_rows(component):
                rows += [conversion.pull_back(row)[: conversion.quads] for row in linear[0]]
        known = set(self.base.equations)
        return tuple(row for row in rows if any(row) and row not in known)

    def _euler_forms(self) -> list[Vector]:
        """Forms without triangles, of which one is at least 0 on each ray with χ ≥ 0.

        A ray that is no vertex link has a corner without triangles at each vertex. Choosing those
        corners makes χ linear; where the link has χ ≤ 0, taking the root can only raise it. The
        list is empty if this would not pay, or if the user's rows let rays hold vertex links.
        """
        query, conversion = self.query, self.query.conversion
        links = query.t._link_euler
        corners: dict[int, list[Vector]] = {v: [] for v, euler in enumerate(links) if euler > 0}
        for form, v in zip(conversion.corners, query.t._vertex_of, strict=True):
            self.run.tick()
            corners.get(v, []).append(tuple([-links[v] * a for a in form[: conversion.quads]]))
        parts = math.prod(map(len, corners.values()))
        if (
            parts > 4 * query.t.size
            or (parts > 1 and conversion.quads <= tuning.WHOLE_COLUMNS)
            or (any(self.late_rows) and (query.equations or query.inequalities))
        ):
            return []
        euler = euler_form(query.t, REDUCED[query.full])
        forms: dict[Vector, None] = {}
        for terms in product([euler], *corners.values()):
            self.run.tick()
            forms[tuple(map(sum, zip(*terms, strict=True)))] = None
        return list(forms)

    @cached_property
    def _system(self) -> System:
        return System(*self.face._sparse_rows(), None, self.face.columns)

    def _is_extreme(self, point: Vector) -> bool:
        """Whether the columns that a point of the face uses, slacks too, have only one relation."""
        self.run.tick()
        slacks = [sum(map(mul, row, point)) for row in self.face.inequalities]
        support = [j for j, x in enumerate([*point, *slacks]) if x]
        return len(null_basis(self._system.by_column, support)) == 1
