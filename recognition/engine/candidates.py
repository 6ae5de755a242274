"""Sequences of connected normal surfaces in which to look for a witness, the likeliest first.

Whether a witness exists is a question about the manifold, and is settled in a simplified
triangulation. If it does, then one is normal in every triangulation, the user's included. So it is
enough to test a sequence that starts with the likely surfaces and in the end holds every one.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterable, Iterator
from itertools import islice

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.polyhedra.hilbert import hilbert_basis
from kneser.lpcore.searches import ray_search, stream_rays
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import some_edges, sphere_or_disc
from kneser.recognition.engine.turns import Task, finish
from kneser.surfaces.coordinates import Vector
from kneser.surfaces.edge_links import link_quads
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.listing.lists import surface_cone
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


def spheres_and_discs(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """Every non-trivial connected surface with χ > 0 in a compact triangulation, some repeatedly.

    A reducing sphere is among the standard vertex surfaces, and in an irreducible manifold so is a
    compressing disc (Jaco and Tollefson). But those are too many to list beyond some dozens of
    tetrahedra, so first come the rays of one face that nearly always has a witness. In a large
    triangulation even that is slow, and the links of a few edges come before it.
    """

    def surfaces() -> Iterator[NormalSurface]:
        for edge in some_edges(t, run) if t.size >= tuning.LARGE_REMNANT else ():
            link = NormalSurface._trusted(t, link_quads(t, edge), "quad")
            yield from (part for part, _ in link.components())
        yield from _vertex_surfaces(t, "quad", run, zero=_quads_never_crushed(t, run))
        yield from _vertex_surfaces(t, "quad", run)
        yield from _vertex_surfaces(t, "standard", run)
        yield from all_surfaces(t, run)

    return (s for s in surfaces() if s.euler_characteristic > 0 and not s.is_vertex_linking)


def _quads_never_crushed(t: Triangulation, run: Run) -> tuple[int, ...]:
    """The quad types that no surface uses, when spheres and discs are crushed until none is left.

    One of those crushes makes the essential cut. Without simplification the tetrahedra keep their
    identity, and each dies with one quad type. The surface of a later crush usually extends through
    the earlier ones by quads of their types.
    """
    unused, alive = set(range(3 * t.size)), list(range(t.size))
    while t.size and t.is_valid and not t.is_ideal:
        surface = finish(sphere_or_disc(Piece(t), run, restarts=False))
        if surface is None:
            break
        quads = surface.vector("quad")
        unused -= {3 * alive[j // 3] + j % 3 for j, count in enumerate(quads) if count}
        alive = [tet for i, tet in enumerate(alive) if not any(quads[3 * i : 3 * i + 3])]
        t = surface.crush()
    return tuple(sorted(unused))


def closed_surfaces(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """Every non-trivial closed connected surface with χ ≤ 0, some repeatedly."""
    yield from closed_vertex_surfaces(t, "quad", run)
    yield from closed_vertex_surfaces(t, "standard", run)
    yield from filter(_is_closed_candidate, all_surfaces(t, run))


def closed_vertex_surfaces(t: Triangulation, coords: str, run: Run) -> Iterator[NormalSurface]:
    """The non-trivial closed vertex surfaces with χ ≤ 0, roughly the simplest first."""
    cone = surface_cone(t, coords, closed=True)
    rays = (NormalSurface._trusted(t, ray, coords) for ray in stream_rays(cone, run))
    return simplest_first(filter(_is_closed_candidate, rays))


def simplest_first(surfaces: Iterator[NormalSurface]) -> Iterator[NormalSurface]:
    """A stream of surfaces, sorted by `simplicity` within batches that double in size."""
    size = tuning.FIRST_CANDIDATE_BATCH
    while batch := sorted(islice(surfaces, size), key=simplicity):
        yield from batch
        size *= 2


def _is_closed_candidate(surface: NormalSurface) -> bool:
    return not (
        surface.has_boundary or surface.euler_characteristic > 0 or surface.is_vertex_linking
    )


def _vertex_surfaces(
    t: Triangulation, coords: str, run: Run, zero: tuple[int, ...] = ()
) -> Iterable[NormalSurface]:
    rays = stream_rays(matching_cone(t, coords), run, zero=zero)
    return (NormalSurface._trusted(t, ray, coords) for ray in rays)


def all_surfaces(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """Every connected compact surface, in order of its number of discs. There may be no end."""
    fundamental = [
        NormalSurface._trusted(t, vector, "standard")
        for vector in hilbert_basis(matching_cone(t, "standard"), run)
    ]
    seen = {surface.vector("standard") for surface in fundamental}
    heap = sorted((sum(vector), vector) for vector in seen)
    while heap:
        run.tick()
        surface = NormalSurface._trusted(t, heapq.heappop(heap)[1], "standard")
        if surface.is_connected:
            yield surface
        for summand in filter(surface.is_compatible, fundamental):
            vector = (surface + summand).vector("standard")
            if vector not in seen:
                seen.add(vector)
                heapq.heappush(heap, (sum(vector), vector))


def simplicity(surface: NormalSurface) -> tuple[int, int]:
    """A key that sorts by −χ, and then by weight, since each disc adds tetrahedra to a cut."""
    return -surface.euler_characteristic, sum(surface.edge_weights)


def two_sided(surface: NormalSurface) -> NormalSurface:
    """A connected surface, or its double if it is one-sided."""
    return surface if surface.is_two_sided else 2 * surface


def rays_in_turns(cone: Cone, run: Run) -> Task[list[Vector]]:
    """The admissible rays of a cone, listed as a task."""
    search, rays = ray_search(cone, run), list[Vector]()
    while not search.finished:
        before = search.work
        rays += search.points(tuning.FIRST_LISTING_TURN)
        yield search.work - before
    return rays
