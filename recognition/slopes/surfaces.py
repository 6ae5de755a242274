"""The vertex surfaces of an exterior, by slope, and the tests of whether they are essential.

An *exterior* is an oriented triangulation with curves and one vertex, ideal or on real boundary. It
is irreducible, and its boundary is one incompressible torus. So a two-sided incompressible surface
with boundary and χ < 0 is essential (Waldhausen).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from math import gcd
from operator import mul, sub

from kneser.common import tuning
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.recognition.engine.candidates import rays_in_turns
from kneser.recognition.engine.compression import compression_of_sides
from kneser.recognition.engine.rims import guarded_sides
from kneser.recognition.engine.turns import Task
from kneser.recognition.slopes.homological import reduced
from kneser.surfaces.coordinates import Vector
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.listing.enumeration import Enumeration
from kneser.surfaces.listing.selection import Query
from kneser.surfaces.slopes import peripheral_pairs, spin_forms
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.unspinning import unspun
from kneser.triangulation.core.peripheral import REAL
from kneser.triangulation.markings.curves import combination, corners
from kneser.triangulation.markings.seams import Slope
from kneser.triangulation.triangulation import Triangulation

BySlope = dict[Slope, list[NormalSurface]]


def quad_surfaces(t: Triangulation, run: Run) -> Task[BySlope]:
    """The quad vertex surfaces that have a slope. Every normal surface has the slope of one.

    The class of a surface's boundary is linear in its quads, and on compatible surfaces it stays
    in one line. For real boundary, that class is the arcs in a triangle modulo the trivial curve's,
    and this is due to Jaco and Sedgwick. At a cusp it follows from Neumann and Zagier's pairing.
    """
    rays = yield from rays_in_turns(matching_cone(t, "quad"), run)
    yield tuning.SLOPE_READING_WORK * t.size * len(rays)
    forms, by_class = _boundary_forms(t, run), defaultdict(list)
    for ray in sorted(rays, key=lambda ray: (sum(ray), ray)):
        run.tick()
        x, y = (sum(map(mul, form, ray)) for form in forms)
        if divisor := gcd(x, y):
            by_class[x // divisor, y // divisor].append(NormalSurface._trusted(t, ray, "quad"))
    found: BySlope = defaultdict(list)
    for surfaces in by_class.values():
        run.tick()
        found[reduced(*surfaces[0].boundary_slopes()[0])] += surfaces
    return dict(found)


def _boundary_forms(t: Triangulation, run: Run) -> list[Vector]:
    """Two forms on the quads, which give the class of a surface's boundary."""
    meridian, longitude = peripheral_pairs(t)[0]
    if t.is_ideal:
        return list(spin_forms(t, meridian, longitude))
    query = Query(t, "quad", run=run)
    first, *others = (query.lowered(_arcs(query, v)) for v in corners(next(iter(meridian))[1]))
    return [tuple(map(sub, form, first)) for form in others]


def _arcs(query: Query, corner: int) -> Vector:
    """The form that counts the arcs at a corner of the meridian's first boundary triangle."""
    tet, k, _, _ = next(iter(peripheral_pairs(query.t)[0][0]))
    return query.arcs_form(tet, k - REAL, corner)


def standard_surfaces(t: Triangulation, slope: Slope, run: Run) -> Task[list[NormalSurface]]:
    """The standard vertex surfaces of a compact exterior whose curves all have this slope."""
    query, curves = Query(t, "standard", slopes=slope, run=run), peripheral_pairs(t)[0]
    rows = query.slope_rows(0)
    assert rows is not None
    # Unlike a trivial curve, the slope has no arc opposite the side that it crosses most.
    tet, k, _, sheet = next(iter(curves[0]))
    flow = combination(zip(slope, curves, strict=True))
    corner = max(corners(k), key=lambda side: abs(flow.get((tet, k, side, sheet), 0)))
    face = Query(t, "standard", equations=[*rows[0], _arcs(query, corner)], run=run)
    enumeration = Enumeration(face, "auto", run)
    rays = yield from rays_in_turns(enumeration.base, run)
    yield tuning.CONVERTING_WORK * len(rays) ** 2
    vectors = sorted(enumeration.completed(enumeration.base, rays))
    surfaces = (NormalSurface._trusted(t, vector, "standard") for vector in vectors)
    return [surface for surface in surfaces if surface.has_boundary]


def spins_through_every_tetrahedron(surface: NormalSurface) -> bool:
    """Whether a quad vertex surface with a slope is spun, and has a quad in each tetrahedron.

    It is then essential (Dunfield and Garoufalidis).
    """
    t = surface.triangulation
    return t.is_ideal and sum(map(bool, surface.vector("quad"))) == t.size


def some_is_essential(surfaces: Iterable[NormalSurface], run: Run) -> Task[bool | None]:
    """Whether one of these vertex surfaces with a slope, or its double, is essential with χ < 0.

    The lightest are tried first. None means that one was reached that is too heavy to cut along.
    """
    for surface in sorted(surfaces, key=_discs):
        run.tick()
        yield tuning.CUTTING_WORK * _discs(surface)
        compact = surface if surface.is_compact else unspun(surface)
        if compact.euler_characteristic >= 0:
            continue
        try:
            sides = guarded_sides(compact, run)
        except LimitExceeded:
            return None
        if sides is not None and not (yield from compression_of_sides(sides, run)):
            return True
    return False


def _discs(surface: NormalSurface) -> int:
    """The number of discs. For a spun surface it is an estimate, for the truncation."""
    t = surface.triangulation
    if t.is_ideal:
        return tuning.TRUNCATED * (t.size + 2 * sum(surface.vector("quad")))
    return sum(surface.vector("standard"))
