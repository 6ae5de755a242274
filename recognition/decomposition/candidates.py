"""Normal tori and annuli that may be essential, within a budget. Missing one proves nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from kneser.angles.strict import vanishing_angles
from kneser.common.run import Run
from kneser.lpcore.tree.search import stream_rays
from kneser.recognition.engine.candidates import two_sided
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.listing.enumeration import Enumeration
from kneser.surfaces.listing.selection import Query
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation

#: Candidates are sorted by weight in batches of this size. Cutting costs tetrahedra for each disc.
BATCH = 8


def likely_tori(t: Triangulation, nodes: float, run: Run) -> Iterator[NormalSurface]:
    """Quad vertex tori and doubled Klein bottles in a closed or ideal triangulation.

    If there is an angle structure, then by the Gauss–Bonnet formula each quad of a normal torus
    faces an angle that is 0 in all of them. That leaves a small face of the cone to be listed.
    """
    vanishing = vanishing_angles(t, run) if t.is_ideal else None
    rays: Iterable[tuple[int, ...]]
    if vanishing is None:
        query = Query(t, "quad", closed=True, euler=0, run=run)
        rays = Enumeration(query, "auto", run, stream=True).selected()
    else:
        others = tuple(j for j in range(3 * t.size) if j not in vanishing)
        rays = stream_rays(matching_cone(t, "quad", closed=True), run, node=(others, ()))
    surfaces = (NormalSurface._trusted(t, ray, "quad") for ray in _within(rays, nodes, run))
    return _lightest_first(s for s in surfaces if not s.thin_edges)


def all_tori(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """The standard vertex tori and doubled Klein bottles."""
    return (s for s in standard_surfaces(t, run) if not s.has_boundary)


def likely_annuli(t: Triangulation, nodes: float, run: Run) -> Iterator[NormalSurface]:
    """Quad vertex annuli and doubled Möbius bands that meet each boundary torus essentially."""
    return filter(_spans, quad_surfaces(t, nodes, run))


def all_annuli(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """Likewise among the standard vertex surfaces."""
    return filter(_spans, standard_surfaces(t, run))


def quad_surfaces(t: Triangulation, nodes: float, run: Run) -> Iterator[NormalSurface]:
    """The quad vertex surfaces with χ = 0 in a compact triangulation, other than edge links."""
    rays = _within(stream_rays(matching_cone(t, "quad"), run), nodes, run)
    surfaces = (NormalSurface._trusted(t, ray, "quad") for ray in rays)
    return _lightest_first(s for s in surfaces if s.euler_characteristic == 0 and not s.thin_edges)


def standard_surfaces(t: Triangulation, run: Run) -> Iterator[NormalSurface]:
    """All the standard vertex surfaces with χ = 0, other than vertex links.

    If a compact triangulation of an irreducible manifold with incompressible boundary holds an
    essential torus or annulus, then one is a vertex surface or its double (Jaco and Tollefson).
    """
    rays = Enumeration(Query(t, "standard", euler=0, run=run), "auto", run, stream=True).selected()
    surfaces = (NormalSurface._trusted(t, ray, "standard") for ray in rays)
    return _lightest_first(s for s in surfaces if not s.is_vertex_linking)


def _spans(surface: NormalSurface) -> bool:
    """In a torus with one vertex, only trivial curves meet all three edges equally often."""
    weights = surface.edge_weights
    return all(
        len({weights[edge] for edge in torus.edges}) > 1
        for torus in surface.triangulation.boundary_components
    )


def _within(rays: Iterable[tuple[int, ...]], nodes: float, run: Run) -> Iterator[tuple[int, ...]]:
    """The rays, until finding them has taken more than so many nodes of the search tree."""
    before = run.nodes
    for ray in rays:
        nodes -= run.nodes - before
        yield ray
        if nodes < 0:
            return
        before = run.nodes


def _lightest_first(surfaces: Iterable[NormalSurface]) -> Iterator[NormalSurface]:
    """Each surface, or its double if it is one-sided."""
    doubled = map(two_sided, surfaces)
    while batch := list(islice(doubled, BATCH)):
        yield from sorted(batch, key=lambda s: sum(s.edge_weights))
