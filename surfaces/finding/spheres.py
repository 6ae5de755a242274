"""`find_sphere_or_disc` and `find_almost_normal_sphere`."""

from __future__ import annotations

from itertools import tee
from typing import Unpack

from kneser.common.run import LPOptions, Run
from kneser.surfaces.finding.sphere_search import SphereSearch, compact_vertex_surfaces
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation


def _search(t: Triangulation, run: Run, *, octagons: bool) -> SphereSearch:
    search = SphereSearch(t, run, octagons=octagons)
    search.advance()
    return search


def find_sphere_or_disc(t: object, **options: Unpack[LPOptions]) -> NormalSurface | None:
    """A connected normal sphere or disc that is no vertex link, or None if there is none.

    The triangulation may be any valid one. The sphere may be the double of a projective plane.

    >>> find_sphere_or_disc("cMcabbjaj").euler_characteristic  # S² × S¹
    2
    """
    with Run(**options) as run:
        surface = _search(load(t), run, octagons=False).surface
    if surface and surface.euler_characteristic == 1 and not surface.has_boundary:
        return 2 * surface
    return surface


def find_almost_normal_sphere(t: object, **options: Unpack[LPOptions]) -> NormalSurface | None:
    """A connected sphere with exactly one octagon, or None if there is none.

    A closed 0-efficient triangulation with one vertex has one exactly when it is the 3-sphere.

    Raises:
        PreconditionError: if there are non-trivial normal spheres or one-sided projective planes,
            and too many sums of these with other surfaces that might be such a sphere.

    >>> find_almost_normal_sphere("bkaagj").octagons
    1
    """
    triangulation = load(t)
    with Run(**options) as run:
        surface = _search(triangulation, run, octagons=True).surface
        if surface is None or surface.octagons:
            return surface
        return _almost_normal_sphere_beside_normal_ones(triangulation, run)


def _almost_normal_sphere_beside_normal_ones(t: Triangulation, run: Run) -> NormalSurface | None:
    """Settle the question, if we can, where some non-trivial normal surface has χ > 0.

    `likely_sums` holds of the shorter quad-oct list too, whose sums hold spare vertex links, if
    those are closed with χ ≥ 0.
    """
    from kneser.surfaces.finding.octagon_sums import (
        is_almost_normal_sphere,
        likely_sums,
        sphere_among_sums,
    )

    quads_suffice = not t.has_boundary and min(t._link_euler) >= 0
    for coords in ["quad-oct"] * quads_suffice + ["almost-normal"]:
        rays, again = tee(compact_vertex_surfaces(t, coords, run))
        possible = False
        for candidate in likely_sums(rays, run):
            possible = True
            for part, _ in candidate.components():
                if is_almost_normal_sphere(part):
                    return part
        if not possible:
            return None
    return sphere_among_sums(list(again), run)
