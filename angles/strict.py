"""Strict angle structures, and the generalised normal surfaces that rule them out."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import gcd
from typing import Unpack

from kneser.angles._equations import curved_vertex
from kneser.angles.equations import internal_edges, load_valid, plain_cone
from kneser.angles.structure import AngleStructure
from kneser.common.run import LPOptions, Run
from kneser.lpcore.searches import PointSearch, positive_point
from kneser.triangulation.core.perm import EDGE_ENDS
from kneser.triangulation.triangulation import Triangulation

Vector = tuple[int, ...]


def strict_angle_structure(t: object, **options: Unpack[LPOptions]) -> AngleStructure | None:
    """An angle structure with every angle strictly between 0 and π, or None if there is none.

    If every face is glued and the manifold is orientable, it shows that the manifold is hyperbolic
    (Casson; Lackenby, 2000). Having none says nothing about the manifold.

    >>> strict_angle_structure("cPcbbbiht").is_strict
    True
    """
    t = load_valid(t)
    with Run(**options) as run:
        angles = strict_angles(t, run)
    return None if angles is None else AngleStructure._trusted(t, angles)


def angle_obstruction(t: object, **options: Unpack[LPOptions]) -> Vector | None:
    """The reason why there is no strict angle structure, or None if there is one.

    It is a *generalised normal surface*: a primitive integer solution of the matching equations in
    standard coordinates, whose quads may cross and whose triangles may be negative. It misses the
    unglued faces, its quads and its formal Euler characteristic χ are at least 0, and they are not
    all 0. By the Gauss–Bonnet formula, any angle structure makes πχ minus the sum, over the quads,
    of the angle that each faces; strict angles would make that negative, or 0 without quads.

    >>> angle_obstruction("bkaagj")
    (1, 1, 1, 1, 0, 0, 0)
    """
    t = load_valid(t)
    with Run(**options) as run:
        angles, farkas = strict_or_farkas(t, run, record=True)
    return _dual_surface(t, farkas) if angles is None else None


def strict_angles(t: Triangulation, run: Run) -> Vector | None:
    """A strict angle structure, as a point of the angle cone, or None if there is none."""
    return strict_or_farkas(t, run)[0]


def has_strict_angles(t: Triangulation, run: Run) -> bool:
    """Whether there is a strict angle structure."""
    return strict_angles(t, run) is not None


def strict_or_farkas(
    t: Triangulation, run: Run, *, record: bool = False
) -> tuple[Vector | None, Vector]:
    """A positive point of the angle cone; or else None and, with ``record``, a Farkas vector."""
    vertex = curved_vertex(t)
    if vertex < 0:
        return positive_point(plain_cone(t), run, record=record)
    return None, _link_farkas(t, vertex) if record else ()


def has_angle_structure(t: Triangulation, run: Run) -> bool:
    """Whether every face is glued and there is an angle structure, which may have zero angles.

    If so, the manifold is irreducible and its boundary is incompressible: by the Gauss–Bonnet
    formula no normal surface in the truncated triangulation has χ > 0.
    """
    return not t.has_boundary and _angles_using(t, range(3 * t.size), run) is not None


def vanishing_angles(t: Triangulation, run: Run) -> set[int] | None:
    """The columns that are 0 in every angle structure, or None if there is no angle structure."""
    vanishing = None
    columns: Collection[int] = range(3 * t.size)
    while columns and (angles := _angles_using(t, columns, run)) is not None:
        columns = vanishing = {j for j in columns if not angles[j]}
    return vanishing


def _angles_using(t: Triangulation, columns: Collection[int], run: Run) -> Vector | None:
    """A point of the angle cone that is positive in one of these columns."""
    if curved_vertex(t) >= 0:
        return None
    search = PointSearch(plain_cone(t), [[int(j in columns) for j in range(3 * t.size + 1)]], run)
    search.advance()
    return search.hit[1] if search.hit else None


def _link_farkas(t: Triangulation, vertex: int) -> Vector:
    """Add up the angles of a closed link by its vertices, and subtract them by its triangles.

    The angles cancel and leave 2πχ = 0, which is false for this link.
    """
    vertex_of, edge_of = t._vertex_of, t._edge_of
    ends = {
        edge: sum(vertex_of[4 * (slot // 6) + v] == vertex for v in EDGE_ENDS[slot % 6])
        for slot, edge in enumerate(edge_of)
    }
    y = [ends[edge] for edge in internal_edges(t)]
    y += [-vertex_of[4 * tet : 4 * tet + 4].count(vertex) for tet in range(t.size)]
    sign = 1 if t._link_euler[vertex] > 0 else -1
    return tuple([sign * value for value in y])


def _dual_surface(t: Triangulation, y: Sequence[int]) -> Vector:
    """The combination y of Kang and Rubinstein's edge and tetrahedral solutions.

    An edge's solution has, in each of its wedges, the two triangles that meet the edge less the
    quad that misses it; χ is 2. A tetrahedron's has its four triangles less its three quads; χ is
    1. So the quads and χ are the entries of -yA.
    """
    weights = dict(zip(internal_edges(t), y, strict=False))
    surface = [value * sign for value in y[len(weights) :] for sign in (1, 1, 1, 1, -1, -1, -1)]
    for slot, edge in enumerate(t._edge_of):
        if weight := weights.get(edge):
            tet, e = divmod(slot, 6)
            for v in EDGE_ENDS[e]:
                surface[7 * tet + v] += weight
            surface[7 * tet + 4 + min(e, 5 - e)] -= weight
    divisor = gcd(*surface)
    return tuple([value // divisor for value in surface])
