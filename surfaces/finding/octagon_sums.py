"""Almost normal spheres in a triangulation that is not 0-efficient.

There such a sphere need not be a vertex surface: it might be a surface with one octagon and χ < 2,
plus normal spheres or projective planes that cross it. Being connected is no linear condition, so
the sums are tried one by one, and there may be no end to them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import product

from kneser.common import tuning
from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.lpcore.polyhedra.hilbert import basis_from_rays
from kneser.surfaces.equations import exclusive_groups
from kneser.surfaces.surface import NormalSurface


def is_almost_normal_sphere(surface: NormalSurface) -> bool:
    return surface.octagons == 1 and surface.euler_characteristic == 2 and surface.is_connected


def likely_sums(rays: Iterable[NormalSurface], run: Run) -> Iterator[NormalSurface]:
    """The closed rays with octagons and a positive score, and sums of two that have both.

    The score is χ less the number of octagons. An almost normal sphere is a positive combination
    of compatible closed rays other than links. One of them has octagons and one has a positive
    score, so if nothing is yielded, there is no such sphere.
    """
    octagonal, positive = [], []
    for surface in rays:
        run.tick()
        if surface.has_boundary or surface.is_vertex_linking:
            continue
        if surface.euler_characteristic <= surface.octagons:
            octagonal += [surface] if surface.octagons else []
        elif surface.octagons:
            yield surface
        else:
            positive.append(surface)
    for a, b in product(octagonal, positive):
        run.tick()
        if a.is_compatible(b):
            yield a + max(1, (2 - a.euler_characteristic) // b.euler_characteristic) * b


def sphere_among_sums(rays: list[NormalSurface], run: Run) -> NormalSurface | None:
    """An almost normal sphere, or None if there is none, from all almost normal vertex surfaces.

    The sphere is one fundamental surface with one octagon, plus normal ones. Add those one at a
    time, in every order that `_next_summands` allows, lightest sums first.

    Raises:
        PreconditionError: if the sums do not run out.
    """
    t, coords = rays[0].triangulation, "almost-normal"
    closed = [ray.vector(coords) for ray in rays if not ray.has_boundary]
    basis = basis_from_rays(closed, exclusive_groups(t.size, coords), (), run)
    fundamental = [NormalSurface._trusted(t, vector, coords) for vector in basis]
    normal = [s for s in fundamental if not s.octagons]
    seen = {s.vector(coords) for s in fundamental if s.octagons == 1}
    heap = sorted((sum(vector), vector) for vector in seen)
    for _ in range(tuning.MAX_OCTAGON_SUMS * len(seen)):
        if not heap:
            break
        partial = NormalSurface._trusted(t, heappop(heap)[1], coords)
        if is_almost_normal_sphere(partial):
            return partial
        for summand in _next_summands(partial, normal, run):
            vector = (partial + summand).vector(coords)
            if vector not in seen:
                seen.add(vector)
                heappush(heap, (sum(vector), vector))
    if heap:
        raise PreconditionError(
            "no fundamental surface or small sum of them is an almost normal sphere, but the "
            "triangulation is not 0-efficient, or has a two-sided projective plane, so a larger "
            "sum might be; crush its normal spheres first"
        )
    return None


def _next_summands(
    partial: NormalSurface, normal: list[NormalSurface], run: Run
) -> list[NormalSurface]:
    """Normal surfaces, one of which any sphere that goes beyond this partial sum must hold too.

    No part of the sum that makes the sphere holds a vertex link. A component that misses each of
    the remaining summands misses their sum, and so stays a component. Hence every component meets
    one of them, and it is enough to go on with those that meet a chosen component.
    """
    usable = []
    for surface in normal:
        run.tick()
        if partial.is_compatible(surface):
            total = partial + surface
            usable += [surface] if total == total.without_vertex_links() else []
    lacking = 2 - partial.euler_characteristic
    if lacking and not any(lacking * surface.euler_characteristic > 0 for surface in usable):
        return []

    def meeting(part: NormalSurface) -> list[NormalSurface]:
        run.tick()
        return [surface for surface in usable if not part.is_disjoint(surface)]

    return min((meeting(part) for part, _ in partial.components()), key=len)
