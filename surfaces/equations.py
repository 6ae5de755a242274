"""The matching equations, as cones, and linear forms on their solutions.

Certificates refer to rows and forms by number, so everything here is fixed exactly. Write
Q(t, v, f) for the quad of tetrahedron t that pairs vertex v with f; in face f its arc goes round v.
Octagon k has the arcs of the two other quads, so in every row its coefficient is the sum of theirs.

**Quad rows.** One for each internal edge, even if it is zero. Each embedding (t, p) of the edge
adds Q(t, p[0], p[2]) - Q(t, p[0], p[3]).

**Standard rows.** Three for each internal triangle. Let it first appear as face f of t, with
vertices v0 < v1 < v2. Row i is triangle vi + Q(t, vi, f), less the same on the other side, times
the sign of (v0, v1, v2, f) and the orientation of t.

**Groups.** The quads and octagons of each tetrahedron; then, if there are any, all octagons.

**Triangle forms.** Corner 4t + v is vertex v of t. Go through the corners that touch an unglued
face, and then through all corners. One that is not yet reached is the *root* of its vertex, and has
the form 0. Spread from it breadth-first, over the glued faces f ≠ v in increasing order, by
t(u, p[v]) = t(t, v) + Q(t, v, f) - Q(u, p[v], p[f]), where f is glued to u by p.

**The closed cone** has the quad rows, and then 2 - χ(link) rows for each ideal vertex. Take the
arcs (t, v, f) of the ideal links in increasing order, each from its lesser side, leaving out those
that the forms spread over. An arc joins two ends of edges. If the earlier arcs do not connect those
ends, it has no row, for the quad rows imply it. Otherwise its row is
t(t, v) + Q(t, v, f) - Q(u, p[v], p[f]) - t(u, p[v]).

**χ.** A disc scores 1, less 1 for each arc on a face that is unglued or less than its partner, plus
1 for each crossing of the first appearance of an edge.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache

from kneser.common import tuning
from kneser.common.arguments import one_of
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.searches import sparse
from kneser.surfaces import _equations
from kneser.surfaces._equations import LinkForest
from kneser.surfaces.coordinates import (
    COORDS,
    WIDTH,
    WITH_OCTAGONS,
    WITH_TRIANGLES,
    Vector,
    quad_pairing,
)
from kneser.triangulation.core.perm import Perm
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.triangulation import Triangulation

#: The rows are dense: in quad coordinates this many tetrahedra take over half a gigabyte.
MAX_TETRAHEDRA = 5_000


#: The most that the order of a symmetry group, times the columns, may be: about 250 megabytes.
MAX_SYMMETRY_ENTRIES = 32_000_000


def matching_cone(
    t: Triangulation, coords: str, *, closed: bool = False, embedded: bool = True
) -> Cone:
    """The solutions of the matching equations.

    ``closed`` excludes the surfaces that spin into an ideal vertex, which only coordinates without
    triangles can express; it does not affect real boundary. Without ``embedded`` there are no
    groups.
    """
    one_of(coords, COORDS, "coords")
    if not t.is_valid:
        require(t, "normal surface theory")
    size, width, octagons = t.size, WIDTH[coords], coords in WITH_OCTAGONS
    if size * width > 3 * MAX_TETRAHEDRA:
        raise LimitExceeded(
            f"the limit in {coords} coordinates is {3 * MAX_TETRAHEDRA // width:,} tetrahedra, "
            f"and this triangulation has {size:,}; simplify() it first"
        )
    groups = exclusive_groups(size, coords) if embedded else ()
    has_triangles = coords in WITH_TRIANGLES
    equations = _equations.standard_rows if has_triangles else _equations.quad_rows
    may_spin = closed and t.is_ideal and not has_triangles
    cusps = LinkForest(t).cusp_rows(octagons) if may_spin else ()
    if size <= tuning.DENSE_MATCHING_SIZE:
        return Cone._trusted(equations(t, octagons) + cusps, groups, (), size * width)
    rows = equations(t, octagons, True) + tuple(map(sparse, cusps))
    return Cone._trusted_sparse((rows, ()), groups, size * width)


@lru_cache(maxsize=256)
def exclusive_groups(size: int, coords: str) -> tuple[Vector, ...]:
    """The sets of columns of which an embedded surface uses at most one."""
    width, skip = WIDTH[coords], 4 * (coords in WITH_TRIANGLES)
    groups = [tuple(range(width * i + skip, width * (i + 1))) for i in range(size)]
    if coords in WITH_OCTAGONS and size:
        groups.append(tuple(column for group in groups for column in group[3:]))
    return tuple(groups)


def symmetries(t: Triangulation, coords: str, run: Run) -> list[Vector]:
    """How the automorphisms permute the columns. They keep `matching_cone`, though not its rows.

    The components of a disconnected triangulation may permute in too many ways to list, so it is
    given none. Nor is a triangulation whose group would pass `MAX_SYMMETRY_ENTRIES`.
    """
    from kneser.triangulation.operations.isomorphisms import isomorphisms

    width, triangles = WIDTH[coords], 4 * (coords in WITH_TRIANGLES)
    columns = list(range(width * t.size))  # so that all images share their integers

    @cache
    def within(p: Perm) -> list[int]:
        quads = [quad_pairing(p[0], p[v]) for v in (1, 2, 3)]  # octagons move alike
        return [*p][:triangles] + [k + q for k in range(triangles, width, 3) for q in quads]

    found: dict[Vector, None] = {}
    for automorphism in isomorphisms(t, t) if t.is_connected else ():
        run.tick()
        places = filter(None, automorphism._tetrahedra)
        found[tuple([columns[width * j + k] for j, p in places for k in within(p)])] = None
        if len(found) * len(columns) > MAX_SYMMETRY_ENTRIES:
            return []
    return list(found)


def euler_form(t: Triangulation, coords: str) -> Vector:
    """The Euler characteristic. Without triangle coordinates it takes the `triangle_forms`."""
    if coords in WITH_TRIANGLES:
        return _equations.standard_euler_form(t, coords in WITH_OCTAGONS)
    return LinkForest(t).euler_form(coords in WITH_OCTAGONS)


def weight_form(t: Triangulation, coords: str) -> Vector:
    """The number of points on edges. Without triangle coordinates it takes the `triangle_forms`."""
    if coords in WITH_TRIANGLES:
        return _equations.standard_weight_form(t, coords in WITH_OCTAGONS)
    return LinkForest(t).weight_form(coords in WITH_OCTAGONS)


def triangle_forms(t: Triangulation, coords: str) -> Iterator[Vector]:
    """For each corner, its triangles less those of its root, on the closed cone."""
    one_of(coords, ("quad", "quad-oct"), "coords")
    forest, octagons = LinkForest(t), coords in WITH_OCTAGONS
    return (forest.triangle_form(corner, octagons) for corner in range(4 * t.size))
