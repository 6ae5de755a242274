"""Normal tori and annuli that may be essential. A one-sided surface stands for its double.

The likely ones are sought within a budget, in estimated microseconds. Missing one proves nothing.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from itertools import islice

from kneser.angles.strict import vanishing_angles
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.searches import Scheduler, ray_search, stream_rays
from kneser.recognition.engine.candidates import two_sided
from kneser.surfaces._equations import LinkForest
from kneser.surfaces.coordinates import Vector, corners_by_vertex
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.finding.layerings import deep_layers
from kneser.surfaces.listing.enumeration import Enumeration
from kneser.surfaces.listing.selection import Query
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


def budget(t: Triangulation, attempt: int, run: Run) -> float:
    """The work for a search of likely surfaces. Each attempt doubles it.

    At first it pays for about three choices of corners in `_rays_by_corners`. If there are
    `deep_layers`, the first attempt has nothing, and so makes only the first of the `_rounds`.
    """
    if not attempt and deep_layers(t, run):
        return 0
    return _first_budget(t.size) * 2.0 ** min(attempt, tuning.CANDIDATE_DOUBLINGS)


def _first_budget(size: int) -> float:
    return 500 + 0.1 * size**3


def _rounds(t: Triangulation, work: float, run: Run) -> Iterator[tuple[float, Vector]]:
    """The work for each round of a search, and the quads that it holds at 0.

    A long layering mostly lies within a solid torus or a collar. So the surfaces with no quad in
    the `deep_layers` come first, and are about as quick to find as if the layering were short.
    """
    if deep := deep_layers(t, run):
        yield (
            _first_budget(t.size - len(deep)),
            tuple(j for j in range(3 * t.size) if j // 3 in deep),
        )
    if work or not deep:
        yield work, ()


def likely_tori(t: Triangulation, work: float, run: Run) -> Iterator[NormalSurface]:
    """Tori among the quad vertex surfaces.

    If there is an angle structure, then by the Gauss–Bonnet formula each quad of a normal torus
    faces an angle that is 0 in all of them. That leaves a small face of the cone to be listed.
    """
    vanishing = None if t.has_boundary else vanishing_angles(t, run)
    if vanishing is None:
        yield from (s for s in quad_surfaces(t, work, run) if not s.has_boundary)
        return
    cone = matching_cone(t, "quad", closed=True)
    others = {j for j in range(3 * t.size) if j not in vanishing}
    for share, zero in _rounds(t, work, run):
        listing = ray_search(cone, run, zero=tuple(sorted(others.union(zero))), gradual=True)
        yield from _flat(t, _rays(listing, share))


def all_tori(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """The tori among the standard vertex surfaces."""
    return (s for s in standard_surfaces(t, run) if not s.has_boundary)


def likely_annuli(t: Triangulation, work: float, run: Run) -> Iterator[NormalSurface]:
    """Annuli among the quad vertex surfaces that meet each boundary torus essentially."""
    return filter(_spans, quad_surfaces(t, work, run))


def all_annuli(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """Annuli among the standard vertex surfaces that meet each boundary torus essentially."""
    return filter(_spans, standard_surfaces(t, run))


def quad_surfaces(t: Triangulation, work: float, run: Run) -> Iterator[NormalSurface]:
    """Compact quad vertex surfaces with χ = 0, other than the links of edges."""
    cone = matching_cone(t, "quad", closed=True)
    if t.size <= tuning.WHOLE_LIST_SIZE:
        yield from _flat(t, stream_rays(cone, run))
        return
    for share, zero in _rounds(t, work, run):
        yield from _flat(t, _rays_by_corners(t, cone, zero, share, run))


def standard_surfaces(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """All the standard vertex surfaces with χ = 0, other than vertex links.

    If a compact triangulation of an irreducible manifold with incompressible boundary holds an
    essential torus or annulus, then one is a vertex surface or its double (Jaco and Tollefson).
    """
    rays = Enumeration(Query(t, "standard", euler=0, run=run), "auto", run, stream=True).selected()
    surfaces = (NormalSurface._trusted(t, ray, "standard") for ray in rays)
    return _lightest_first(s for s in surfaces if not s.is_vertex_linking)


def _rays_by_corners(
    t: Triangulation, cone: Cone, zero: Vector, work: float, run: Run
) -> Iterator[Vector]:
    """Rays with χ ≥ 0 and without the quads ``zero``, for one choice of corners after another.

    Among the surfaces with no triangle in a chosen corner of each finite vertex, χ is linear.
    Asking for χ ≥ 0 then prunes nearly the whole tree, and a torus or annulus misses many corners.
    """
    forest, shuffler = LinkForest(t), random.Random(run.seed)
    links = [
        shuffler.sample(corners, len(corners))
        for euler, corners in zip(t._link_euler, corners_by_vertex(t), strict=True)
        if euler
    ]
    seen: set[Vector] = set()
    spent = 0.0
    for k in range(max(map(len, links), default=1)):
        form = forest.sphere_form(tuple(corners[k % len(corners)] for corners in links), False)
        listing = ray_search(cone.restrict(inequalities=[form]), run, zero=zero, gradual=True)
        for ray in _rays(listing, work):
            if ray not in seen:
                seen.add(ray)
                yield ray
        spent += listing.work + tuning.CORNER_SETUP_WORK * t.size**2
        if spent > work:
            return


def _rays(listing: Scheduler, work: float) -> Iterator[Vector]:
    return (ray for walk in listing.walks(work) for ray in walk.points)


def _flat(t: Triangulation, rays: Iterable[Vector]) -> Iterator[NormalSurface]:
    """The surfaces of these quad rays that have χ = 0 and are not the links of edges."""
    surfaces = (NormalSurface._trusted(t, ray, "quad") for ray in rays)
    return _lightest_first(s for s in surfaces if s.euler_characteristic == 0 and not s.thin_edges)


def _spans(surface: NormalSurface) -> bool:
    """Whether the surface has an essential curve on each boundary torus.

    In a torus with one vertex, only trivial curves meet all three edges equally often.
    """
    weights = surface.edge_weights
    return all(
        len({weights[edge] for edge in torus.edges}) > 1
        for torus in surface.triangulation.boundary_components
    )


def _lightest_first(surfaces: Iterable[NormalSurface]) -> Iterator[NormalSurface]:
    doubled = map(two_sided, surfaces)
    while batch := list(islice(doubled, tuning.CANDIDATE_BATCH)):
        yield from sorted(batch, key=lambda s: sum(s.edge_weights))
