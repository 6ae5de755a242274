"""Lists of vertex and fundamental surfaces, and the cone that they come from."""

from __future__ import annotations

from collections.abc import Iterator
from operator import is_
from typing import TYPE_CHECKING, Any, Unpack

from kneser.common.arguments import one_of
from kneser.common.errors import SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.lpcore.cone import METHODS, Cone, Method
from kneser.lpcore.searches import stream_rays
from kneser.surfaces.coordinates import Vector
from kneser.surfaces.equations import exclusive_groups, matching_cone
from kneser.surfaces.listing.enumeration import Enumeration, all_rays
from kneser.surfaces.listing.selection import Euler, Query, Slopes, Surfaces
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.lpcore.searches import Tree


#: The defaults of the keywords that define and select, in order.
_PLAIN = (False, True, (), (), None, None, None, None)


def surface_cone(
    t: object,
    coords: str = "quad",
    *,
    closed: bool = False,
    embedded: bool = True,
    equations: Any = (),
    inequalities: Any = (),
) -> Cone:
    """The cone whose integer points are the surfaces. The keywords are as for `vertex_surfaces`.

    >>> surface_cone("cPcbbbiht").equations
    ((-1, 2, -1, -1, -1, 2), (1, -2, 1, 1, 1, -2))
    """
    return Query(load(t), coords, closed, embedded, equations, inequalities, run=Run()).cone()


def vertex_surfaces(
    t: object,
    coords: str = "quad",
    *,
    closed: bool = False,
    embedded: bool = True,
    equations: Any = (),
    inequalities: Any = (),
    euler: Euler = None,
    slopes: Slopes = None,
    max_weight: int | None = None,
    compatible_with: Surfaces = None,
    method: Method = "auto",
    **options: Unpack[LPOptions],
) -> SurfaceList:
    """The least integer point on each admissible extreme ray of the cone of surfaces.

    ``coords`` is ``"quad"``, ``"standard"``, ``"quad-oct"`` or ``"almost-normal"``.

    These keywords change the cone, and so its rays:
        closed: only surfaces that neither spin into a cusp nor meet an unglued face.
        embedded: False lets quads and octagons cross, for immersed and singular surfaces.
        equations, inequalities: rational rows a, for a·x = 0 and a·x ≥ 0 in ``coords``.

    These select from the list. An empty result then speaks only of vertex surfaces:
        euler: the Euler characteristic, or ``(low, high)`` with None for an open end.
        slopes: on each boundary component, ``(m, l)``, or ``(0, 0)`` for none, or None for any.
        max_weight: the most points in which the surface may meet the edges.
        compatible_with: a surface, or several, whose quads and octagons it must not cross.

    >>> vertex_surfaces("cPcbbbiht")
    <SurfaceList: 4 surfaces in quad coordinates>
    >>> [s.is_vertex_linking for s in vertex_surfaces("cPcbbbiht", "standard", euler=0)]
    [True]
    """
    t = load(t)
    shape = closed, embedded, equations, inequalities
    selection = euler, slopes, max_weight, compatible_with
    rays: list[Vector] = []
    try:
        with Run(**options) as run:
            if all(map(is_, shape + selection, _PLAIN)):  # sweeps ask this of millions of inputs
                rays += all_rays(t, coords, method, run)
            else:
                query = Query(t, coords, *shape, *selection, run=run)
                rays += Enumeration(query, method, run).selected()
    except SearchTimeout as error:
        error.partial = SurfaceList(t, coords, sorted(rays))
        raise
    return SurfaceList(t, coords, sorted(rays))


def iter_vertex_surfaces(
    t: object,
    coords: str = "quad",
    *,
    closed: bool = False,
    embedded: bool = True,
    equations: Any = (),
    inequalities: Any = (),
    euler: Euler = None,
    slopes: Slopes = None,
    max_weight: int | None = None,
    compatible_with: Surfaces = None,
    method: Method = "auto",
    **options: Unpack[LPOptions],
) -> Iterator[NormalSurface]:
    """The surfaces of `vertex_surfaces`, each as soon as it is found, in no promised order."""
    shape = closed, embedded, equations, inequalities
    selection = euler, slopes, max_weight, compatible_with
    run = Run(**options)
    query = Query(load(t), coords, *shape, *selection, run=run)
    enumeration = Enumeration(query, one_of(method, METHODS, "method"), run, stream=True)

    def stream() -> Iterator[NormalSurface]:
        with run:
            for ray in enumeration.selected():
                yield NormalSurface._trusted(query.t, ray, coords)

    return stream()


def fundamental_surfaces(
    t: object,
    coords: str = "quad",
    *,
    closed: bool = False,
    embedded: bool = True,
    equations: Any = (),
    inequalities: Any = (),
    euler: Euler = None,
    slopes: Slopes = None,
    max_weight: int | None = None,
    compatible_with: Surfaces = None,
    method: Method = "auto",
    **options: Unpack[LPOptions],
) -> SurfaceList:
    """The surfaces whose vectors are not the sum of two others: the cone's Hilbert basis.

    The keywords are as for `vertex_surfaces`, with which this begins.

    >>> len(fundamental_surfaces("cPcbbbiht", embedded=False))
    20
    """
    from kneser.lpcore.polyhedra.hilbert import basis_from_rays

    t = load(t)
    shape = closed, embedded, equations, inequalities
    selection = euler, slopes, max_weight, compatible_with
    rays: list[Vector] = []
    query = None
    try:
        with Run(**options) as run:
            if all(map(is_, shape + selection, _PLAIN)):
                rays += all_rays(t, coords, method, run)
                vectors = basis_from_rays(rays, exclusive_groups(t.size, coords), (), run)
            else:
                query = Query(t, coords, *shape, *selection, run=run)
                enumeration = Enumeration(query, method, run)
                face = enumeration.face
                rays += enumeration.rays()
                basis = basis_from_rays(rays, face.exclusive, face.inequalities, run)
                vectors = list(query.select(basis, run))
            run.found = len(vectors)
    except SearchTimeout as error:  # every vertex surface is fundamental
        error.partial = SurfaceList(t, coords, sorted(query.select(rays, Run()) if query else rays))
        raise
    return SurfaceList(t, coords, vectors)


def list_vertex_surfaces(
    t: Triangulation, coords: str, run: Run, *, closed: bool = False, tree: Tree | None = None
) -> SurfaceList:
    """The rays of `matching_cone`, within a larger search. ``tree`` receives their proof."""
    if tree is not None:
        rays = stream_rays(matching_cone(t, coords, closed=closed), run, tree=tree)
        return SurfaceList(t, coords, sorted(rays))
    return SurfaceList(t, coords, sorted(all_rays(t, coords, "auto", run, closed=closed)))
