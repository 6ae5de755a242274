"""Almost normal spheres in a triangulation that is not 0-efficient.

There such a sphere need not be a vertex surface: it might be a surface with one octagon and χ < 2,
plus normal spheres or projective planes that cross it. Being connected is no linear condition, so
the sums are tried one by one, and there may be no end to them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import chain, product

from kneser.common import tuning
from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.lpcore.polyhedra.hilbert import basis_from_rays
from kneser.surfaces.coordinates import Vector
from kneser.surfaces.equations import exclusive_groups
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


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
    time, in every order that `_Summands` allows, lightest sums first. No summand is a two-sided
    projective plane, which would leave a Möbius band in the sum (``docs/format/reductions.md``).

    Raises:
        PreconditionError: if the sums do not run out.
    """
    t, coords = rays[0].triangulation, "almost-normal"
    closed = [ray.vector(coords) for ray in rays if not ray.has_boundary]
    basis = basis_from_rays(closed, exclusive_groups(t.size, coords), (), run)
    surfaces = (NormalSurface._trusted(t, vector, coords) for vector in basis)
    fundamental = [s for s in surfaces if s.euler_characteristic != 1 or not s.is_two_sided]
    summands = _Summands(t, [s for s in fundamental if not s.octagons], run)
    seen = {s.vector(coords) for s in fundamental if s.octagons == 1}
    heap = sorted((sum(vector), vector) for vector in seen)
    for _ in range(tuning.MAX_OCTAGON_SUMS * len(seen)):
        if not heap:
            break
        partial = NormalSurface._trusted(t, heappop(heap)[1], coords)
        if is_almost_normal_sphere(partial):
            return partial
        for summand in summands.after(partial):
            vector = (partial + summand).vector(coords)
            if vector not in seen:
                seen.add(vector)
                heappush(heap, (sum(vector), vector))
    if heap:
        raise PreconditionError(
            "no fundamental surface or small sum of them is an almost normal sphere, but the "
            "triangulation is not 0-efficient, so a larger sum might be; crush its normal spheres "
            "first"
        )
    return None


class _Summands:
    """The normal fundamental surfaces, and which can lead from a partial sum to a sphere."""

    def __init__(self, t: Triangulation, normal: list[NormalSurface], run: Run) -> None:
        self._normal, self._run = normal, run
        self._two_sided = _two_sided_weights(t)
        self._crossing: dict[NormalSurface, list[NormalSurface]] = {}

    def after(self, partial: NormalSurface) -> list[NormalSurface]:
        """Surfaces, one of which any sphere that goes beyond this partial sum must hold too.

        No part of the sum that makes the sphere holds a vertex link. A surface that misses each of
        several others misses their sum. Hence crossings link each summand to the partial sum, and
        every component of that meets a summand: it is enough to go on with those that meet one.
        While χ < 2 some summand has χ > 0, and taking those first ends most hopeless sums.
        """
        usable = self._addable(partial, self._normal)
        meeting = [self._meeting(part, usable) for part, _ in partial.components()]
        linked = list(dict.fromkeys(chain(*meeting)))
        for surface in linked:
            if surface not in self._crossing:
                self._crossing[surface] = self._meeting(surface, self._normal)
            others = [s for s in self._crossing[surface] if s not in linked]
            linked += self._addable(partial + surface, others)
        if not self._may_complete(partial, linked):
            return []
        if partial.euler_characteristic < 2:
            return [surface for surface in linked if surface.euler_characteristic > 0]
        return min(meeting, key=len)

    def _addable(self, partial: NormalSurface, others: list[NormalSurface]) -> list[NormalSurface]:
        """Those whose sum with this one is defined, and holds no vertex link."""
        self._run.tick()
        sums = ((s, partial + s) for s in others if partial.is_compatible(s))
        return [s for s, total in sums if total == total.without_vertex_links()]

    def _meeting(self, part: NormalSurface, others: list[NormalSurface]) -> list[NormalSurface]:
        self._run.tick()
        return [s for s in others if part.is_compatible(s) and not part.is_disjoint(s)]

    def _may_complete(self, partial: NormalSurface, summands: list[NormalSurface]) -> bool:
        """Whether they might bring χ to 2, and the class modulo 2 to a two-sided surface's."""
        lacking = 2 - partial.euler_characteristic
        if lacking and not any(lacking * s.euler_characteristic > 0 for s in summands):
            return False
        return self._two_sided is None or _is_sum_mod_2(
            partial.edge_weights, [*self._two_sided, *(s.edge_weights for s in summands)]
        )


def _two_sided_weights(t: Triangulation) -> list[Vector] | None:
    """A spanning set for the integer cocycles modulo 2, or None if the triangulation is ideal.

    The edge weights of a two-sided surface lie in this span, since its crossings can be signed.
    """
    if t.is_ideal:
        return None
    links = (tuple(edge.vertices.count(v) for edge in t.edges) for v in range(len(t.vertices)))
    return [*t.cohomology_basis(), *links]


def _is_sum_mod_2(target: Vector, vectors: list[Vector]) -> bool:
    """Whether the target is congruent to the sum of some of the vectors."""
    from flint import nmod_mat

    return bool(nmod_mat([*vectors, target], 2).rank() == nmod_mat(vectors, 2).rank())
