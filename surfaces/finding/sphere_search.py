"""The search for spheres, discs and almost normal spheres, in quad coordinates alone.

A point q of the closed cone fixes the triangles up to copies of the vertex links. The surface
without such copies has no triangles at some corner J(v) of each vertex v, and then its Euler
characteristic is the linear form ℓ_J(q) = χ₀(q) - Σ χ(link v) · t_J(v)(q), in the notation of
`equations`. So we ask, for one J after another, whether ℓ_J is positive at an admissible point.

Few J are needed. If χ(link v) ≤ 0, holding J(v) at the root can only overestimate χ. A connected
surface with χ > 0 meets at most one boundary component, and has no triangles at the roots on the
others. So take the real boundary components in order of least vertex, or just once if there are
none. Each time, J varies at the vertices of that component, and at those on no unglued face with
χ(link) > 0. It runs through the product of their corners, with vertices and corners increasing and
the last varying fastest. Of equal forms the first is kept. With one vertex, or one on each boundary
component, that is a form for each corner.

With octagons the forms are χ less the number of octagons, so an octagon's coefficient is the sum of
the two other quads' less 2.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from functools import cached_property
from itertools import islice, product
from math import prod
from operator import mul
from typing import TYPE_CHECKING

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.polyhedra import double_description
from kneser.lpcore.polyhedra.parts import rays_if_cheaper
from kneser.lpcore.polyhedra.reduction import reduce_to_ray
from kneser.lpcore.searches import PointSearch, stream_rays
from kneser.surfaces._equations import LinkForest
from kneser.surfaces.coordinates import WIDTH, WITH_TRIANGLES, Discs, Vector, corners_by_vertex
from kneser.surfaces.edge_links import link_quads
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.finding.cusp_bounds import CuspBounds
from kneser.surfaces.finding.shortening import ShortCone, shortened
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.operations.relabelling import component_members, components
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone
    from kneser.lpcore.searches import Tree

#: Sets of vertices whose empty corners vary together, each vertex as its corners.
Choices = list[list[Vector]]


class SphereSearch:
    """Look for a non-trivial normal sphere or disc in a valid triangulation.

    Once `advance` has returned True, ``surface`` is None if there is none. Otherwise it is a
    sphere, a disc or a one-sided projective plane; with ``octagons`` it may also be a sphere with
    one octagon. It is a primitive extreme ray of the closed quad (or quad-oct) cone.

    With ``record`` and no surface, ``trees`` has an empty search tree for each form, which proves
    that no connected non-trivial surface has a positive score. Their cone has the `CuspBounds` at
    the ``bounded_corners``. Where a two-sided projective plane misleads the forms, or where they
    would be slower, the vertex surfaces or a `ShortCone` decide instead, and ``trees`` is None. In
    an ideal triangulation, ``surface`` may be a ray of the standard cone only.
    """

    def __init__(
        self, t: Triangulation, run: Run, *, octagons: bool = False, record: bool = False
    ) -> None:
        self.surface: NormalSurface | None = None
        self.trees: list[Tree] | None = []
        self.bounded_corners: list[int] = []
        self._t, self._run, self._octagons, self._record = t, run, octagons, record
        self._coords = "quad-oct" if octagons else "quad"
        require(t, "normal surface theory")
        self._forest = LinkForest(t)
        self._short = shortened(t, octagons, run) if t.is_connected else None
        self._work: float | None = None  # what is left of the budget
        self._pauses = self._search()
        self._finished = False

    @property
    def size(self) -> int:
        """The number of tetrahedra on which the cost of the search depends."""
        return len(self._short.kept) if self._short else self._t.size

    @cached_property
    def _cone(self) -> Cone:
        return matching_cone(self._t, self._coords, closed=True)

    def advance(self, work: float | None = None) -> bool:
        """Search for about ``work`` microseconds, or to the end. Returns whether it has ended."""
        self._work = work
        self._finished = self._finished or next(self._pauses)
        return self._finished

    def _spend(self, work: float) -> Iterator[bool]:
        if self._work is not None:
            self._work -= work
            while self._work is not None and self._work <= 0:
                yield False

    def _search(self) -> Iterator[bool]:
        """Yield False at each pause, and True at the end."""
        if self._t._component_count > 1 and not self._record:
            yield from self._try_components()
        elif not self._settled_if_small():
            yield from self._try_whole()
        yield True

    def _try_components(self) -> Iterator[bool]:
        """Search each component alone: together, their search trees would multiply."""
        t = self._t
        for piece, members in zip(components(t), component_members(t), strict=True):
            search = SphereSearch(piece, self._run, octagons=self._octagons)
            while not search.advance(self._work):
                yield False
            if search.trees is None:
                self.trees = None
            if search.surface:
                width, part = WIDTH[self._coords], search.surface.vector(self._coords)
                vector = [0] * (width * t.size)
                for i, tet in enumerate(members):
                    vector[width * tet : width * (tet + 1)] = part[width * i : width * (i + 1)]
                self.surface = NormalSurface._trusted(t, tuple(vector), self._coords)
                return

    def _settled_if_small(self) -> bool:
        """List the few vertex surfaces of a small triangulation. A proof still takes the forms."""
        t, run = self._t, self._run
        if t.size > tuning.FEW_TETRAHEDRA or self._octagons or t.is_ideal:
            return False
        if not double_description.preferred(self._cone, run):
            return False
        self.surface = self._first_sought(double_description.rays(self._cone, run))
        if self.surface is None and self._record:
            return False
        self.trees = None
        return True

    def _first_sought(self, rays: Iterable[Vector]) -> NormalSurface | None:
        """The first sphere, disc or one-sided projective plane among these quad rays."""
        for ray in rays:
            if self._forest.euler_characteristic(ray) > 0:
                surface = NormalSurface._trusted(self._t, ray, "quad")
                if self._t.is_orientable or _is_sought(surface):
                    return surface
        return None

    def _try_whole(self) -> Iterator[bool]:
        self._run.tick()
        choices = _corner_choices(self._t)
        count = _count(choices)
        if count > 4 * self._t.size:
            # The link of an edge with distinct ends nearly always exposes a spare vertex.
            joining = (edge.index for edge in self._t.edges if len(set(edge.vertices)) > 1)
            self.surface = self.round_edges(joining)
        if self.surface is None:
            if self._short and (yield from self._settled_if_short(self._short, choices)):
                return
            if count > tuning.MAX_FORMS:
                self.trees = None
            elif self._settled_if_layered(choices, count):
                return
            else:
                yield from self._try_forms(choices)
        if self.trees is None:
            yield from self._try_vertex_surfaces()

    def _settled_if_layered(self, choices: Choices, count: int) -> bool:
        """Where nearly all is layered, each form walks the same long path, yet the rays are few.

        Unlike a `ShortCone`, listing them needs no orientation, and can go into a proof.
        """
        t = self._t
        if t.size < tuning.LONG_CHAINS or self._octagons or t.is_ideal or not _mostly_layers(t):
            return False
        if not self._run.is_automatic:
            return False
        sample = islice(_products(choices), 0, None, -(-count // tuning.PILOT_FORMS))
        forms = [self._forest.sphere_form(zeros, False) for zeros in sample]
        pilot = PointSearch(self._cone, forms, self._run)
        pilot.advance(1)
        if pilot.hit:
            self.surface = self._reduce(pilot.hit[1], forms[pilot.hit[0]])
            return self.surface is not None
        rays = rays_if_cheaper(self._cone, min(count, 2 * t.size), "auto", self._run)
        if rays is None:
            return False
        self.surface, self.trees = self._first_sought(rays), None
        return True

    def _settled_if_short(self, short: ShortCone, choices: Choices) -> Generator[bool, None, bool]:
        """Search without the long layerings. That can find a surface, but leaves no proof."""
        choices = [
            [tuple(c for c in corners if c // 4 in short.kept) for corners in each]
            for each in choices
        ]
        if _count(choices) > tuning.MAX_FORMS:
            return False
        forms = map(short.sphere_form, _products(choices))
        hit, _ = yield from self._positive_point(short.cone, forms, record=False)
        if hit is None:
            self.trees = [] if self._record else None
            return not self._record
        point = short.lifted(reduce_to_ray(short.cone, *hit, self._run))
        if point is not None:
            surface = NormalSurface._trusted(self._t, point, self._coords)
            self.surface = surface if short.exact else self._ray_within(surface)
        return self.surface is not None

    def _try_forms(self, choices: Choices) -> Iterator[bool]:
        bounds = CuspBounds(self._t, self._cone, self._octagons)
        count, may_list = _count(choices), self._t.is_ideal and not self._record
        while True:
            rays = None
            if may_list and (bounds.corners or count > 4 * self._t.size):
                rays = rays_if_cheaper(bounds.cone, count, "auto", self._run)
                may_list = rays is not None
            if rays is not None:
                hit, trees = self._positive_ray(bounds, rays), list["Tree"]()
            else:
                forms = (self._forest.sphere_form(js, self._octagons) for js in _products(choices))
                hit, trees = yield from self._positive_point(
                    bounds.cone, map(bounds.extended, forms), record=self._record
                )
            if hit is None:
                self.trees, self.bounded_corners = trees, bounds.corners
                return
            ray = reduce_to_ray(bounds.cone, *hit, self._run)
            if not bounds.cut_off(ray):
                break
        surface = NormalSurface._trusted(self._t, ray[: self._cone.columns], self._coords)
        if bounds.corners:
            full = WITH_TRIANGLES[self._octagons]
            surface = NormalSurface._trusted(self._t, surface.vector(full), full)
        self.surface, self.trees = (surface, []) if _is_sought(surface) else (None, None)

    def _positive_ray(self, bounds: CuspBounds, rays: list[Vector]) -> tuple[Vector, Vector] | None:
        """One of the rays, and a form that is positive on it, if there are such.

        A form is positive at an admissible point only if it is on a ray. At a given ray, no form
        exceeds that of its own empty corners.
        """
        t = self._t
        for ray in rays:
            self._run.tick()
            discs = NormalSurface._trusted(t, ray[: self._cone.columns], self._coords)._discs
            zeros = tuple(j for j in _empty_corners(t, discs) if t._link_euler[t._vertex_of[j]] > 0)
            form = bounds.extended(self._forest.sphere_form(zeros, self._octagons))
            if sum(map(mul, form, ray)) > 0:
                return ray, form
        return None

    def _positive_point(
        self, cone: Cone, forms: Iterator[Vector], *, record: bool
    ) -> Generator[bool, None, tuple[tuple[Vector, Vector] | None, list[Tree]]]:
        """A point and a form that is positive on it; or None, and a tree for each distinct form."""
        seen: set[Vector] = set()
        trees: list[Tree] = []
        while batch := dict.fromkeys(islice(forms, tuning.FORM_BATCH)):
            if seen:
                yield from self._spend(tuning.FORM_WORK * tuning.FORM_BATCH)
            fresh = [form for form in batch if form not in seen]
            seen.update(fresh)
            search = PointSearch(cone, fresh, self._run, record=record)
            while not search.advance(self._work):
                yield False
            if search.hit:
                return (search.hit[1], fresh[search.hit[0]]), []
            trees += search.trees
        return None, trees

    def round_edges(self, edges: Iterable[int]) -> NormalSurface | None:
        """What we seek, if the link of one of these edges holds it. That takes no LP."""
        t = self._t
        for edge in edges:
            self._run.tick()
            link = NormalSurface._trusted(t, link_quads(t, edge), "quad")
            # Many spheres together span a large face, which is slow to reduce to a ray.
            for part, _ in link.components() if link.euler_characteristic > 2 else [(link, 1)]:
                if surface := self._ray_within(part):
                    return surface
        return None

    def _ray_within(self, surface: NormalSurface) -> NormalSurface | None:
        """What we seek, among the summands of a surface with a positive score."""
        if surface.euler_characteristic <= surface.octagons:
            return None
        form = self._forest.sphere_form(_empty_corners(self._t, surface._discs), self._octagons)
        return self._reduce(surface.vector(self._coords), form)

    def _reduce(self, point: Vector, form: Vector) -> NormalSurface | None:
        """A ray on which the form is positive too, if it is what we seek."""
        ray = reduce_to_ray(self._cone, point, form, self._run)
        surface = NormalSurface._trusted(self._t, ray, self._coords)
        return surface if _is_sought(surface) else None

    def _try_vertex_surfaces(self) -> Iterator[bool]:
        coords = WITH_TRIANGLES[self._octagons] if self._t.is_ideal else self._coords
        for surface in compact_vertex_surfaces(self._t, coords, self._run):
            if _is_sought(surface):
                self.surface = surface
                return
            yield from self._spend(tuning.SURFACE_WORK)


def _corner_choices(t: Triangulation) -> Choices:
    if t._count(0) == 1 and t._link_euler[0] > 0:
        return [[tuple(range(4 * t.size))]]
    corners = corners_by_vertex(t)
    links = zip(t._link_bounded, t._link_euler, strict=True)
    internal = [v for v, (bounded, euler) in enumerate(links) if not bounded and euler > 0]
    real = sorted(b.vertices for b in t.boundary_components if not b.is_ideal)
    sets = [sorted([*vertices, *internal]) for vertices in real] or [internal]
    return [[tuple(corners[v]) for v in vertices] for vertices in sets]


def _count(choices: Choices) -> int:
    return sum(prod(map(len, corners)) for corners in choices)


def _products(choices: Choices) -> Iterator[Vector]:
    """The empty corners of each form."""
    return (zeros for corners in choices for zeros in product(*corners))


def _mostly_layers(t: Triangulation) -> bool:
    """Whether nearly all tetrahedra have two neighbours at most, as in a layered solid torus."""
    across = t._adj
    layers = sum(len(set(across[face : face + 4])) <= 2 for face in range(0, len(across), 4))
    return t.size - layers <= tuning.OUTSIDE_CHAINS


def _empty_corners(t: Triangulation, discs: Discs) -> Vector:
    """A corner without triangles at each vertex."""
    vertex_of = t._vertex_of
    return tuple({vertex_of[j]: j for j, x in enumerate(discs.triangles) if not x}.values())


def _is_sought(surface: NormalSurface) -> bool:
    """Whether a connected surface scores above 0, and is no link or two-sided projective plane."""
    euler = surface.euler_characteristic
    if euler <= surface.octagons or surface.is_vertex_linking:
        return False
    if euler == 2 or surface.has_boundary or surface.triangulation.is_orientable:
        return True
    return not surface.is_two_sided


def compact_vertex_surfaces(t: Triangulation, coords: str, run: Run) -> Iterable[NormalSurface]:
    """Quad rays stream; the others are quicker to convert all at once."""
    if coords in WITH_TRIANGLES:
        from kneser.surfaces.listing.lists import list_vertex_surfaces

        return list_vertex_surfaces(t, coords, run)
    rays = stream_rays(matching_cone(t, coords, closed=True), run)
    return (NormalSurface._trusted(t, ray, coords) for ray in rays)
