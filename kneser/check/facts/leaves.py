"""The usual facts about a leaf: efficiency, almost normal spheres, actions and strict angles."""

from itertools import combinations
from typing import Any

from ..core.algebra import dot
from ..core.cones import Cone, check_list
from ..core.reading import Steps
from ..core.triangulation import Partition, Triangulation
from ..core.values import array, choice, index, require
from . import theorems
from .actions import parse_action, product
from .changes import CHANGES
from .equations import Equations, angle_cone, written
from .lists import check_nowhere_positive
from .reductions import (
    EFFICIENT,
    INEFFICIENT,
    NO_SPHERE,
    NON_ABELIAN,
    NON_TRIVIAL,
    SPHERE,
    STRICT_ANGLES,
    Fact,
    Leaf,
    Rules,
)
from .surfaces import Surface

_NO_SPHERE_OR_DISC = (
    "No normal surface but a vertex link is connected with χ > 0, so it is 0-efficient."
)


def _efficient(leaf: Leaf, steps: Steps, coords: str = "quad") -> str:
    equations = Equations(leaf.piece)
    cone = equations.cone(coords)
    for form in equations.sphere_forms(coords):
        check_nowhere_positive(cone, form, steps)
    steps.uses(theorems.QUADS)
    leaf.shown.add(EFFICIENT)
    return _NO_SPHERE_OR_DISC


def _efficient_bounded(leaf: Leaf, steps: Steps, corners: Any) -> str:
    """Each vertex whose link has χ < 0 gets a column, for the triangles at its root."""
    piece, equations = leaf.piece, Equations(leaf.piece)
    closed = equations.cone("quad")
    cusps = [v for v, euler in enumerate(piece.link_euler) if euler < 0]
    column = {v: j for j, v in enumerate(cusps, closed.columns)}
    corners = [index(j, "a corner", 4 * piece.size) for j in array(corners, "the corners")]
    require(len(set(corners)) == len(corners), "a corner is named twice")
    require(all(piece.vertex[j] in column for j in corners), "a corner's link does not have χ < 0")
    bounds = [
        written(equations.triangle_forms[j], "quad") | {column[piece.vertex[j]]: 1} for j in corners
    ]
    cone = Cone(closed.columns + len(cusps), closed.equations, closed.groups, bounds)
    for form in equations.sphere_forms("quad"):
        check_nowhere_positive(cone, form | {column[v]: piece.link_euler[v] for v in cusps}, steps)
    steps.uses(theorems.QUADS)
    leaf.shown.add(EFFICIENT)
    return _NO_SPHERE_OR_DISC


def _efficient_list(leaf: Leaf, steps: Steps, coords: Any, rays: Any) -> str:
    choice(coords, "the coordinates", ["standard"] if leaf.piece.ideal else ["quad", "standard"])
    equations = Equations(leaf.piece)
    for ray in check_list(equations.cone(coords), rays, steps):
        surface = Surface(equations, coords, ray)
        require(not surface.spoils_efficiency(steps), "the list holds a non-trivial sphere or disc")
        if surface.has_quad and surface.euler > 0:
            steps.uses(theorems.TWO_SIDED_PLANES)
    if coords == "quad":
        steps.uses(theorems.QUADS)
    leaf.shown.add(EFFICIENT)
    return (
        f"Its {coords} vertex surfaces are listed, {len(rays):,} in all. None is, or doubles to, "
        "a sphere or disc other than a vertex link, so it is 0-efficient."
    )


def _inefficient(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> str:
    surface = Surface.exhibited(leaf.piece, steps, coords, ray)
    require(surface.spoils_efficiency(steps), "the surface is no sphere, disc or one-sided plane")
    leaf.shown.add(INEFFICIENT)
    return f"It has a normal {surface.name()} with a quad, which is therefore no vertex link."


def _octagon(leaf: Leaf, steps: Steps, value: Any) -> str:
    _require_one_vertex(leaf.piece)
    require(EFFICIENT in leaf.shown, "an octagon proves nothing before 0-efficiency is shown")
    equations = Equations(leaf.piece)
    x = equations.cone("quad-oct").point(value)
    positive = any(dot(form, x) > 0 for form in equations.sphere_forms("quad-oct"))
    require(positive, "the surface has no component that is a sphere with one octagon")
    steps.show(leaf.piece, "quad-oct", x)
    steps.uses(theorems.QUADS, theorems.OCTAGON)
    leaf.shown.add(SPHERE)
    return "It has an almost normal sphere with one octagon, so it is S³."


def _no_octagon(leaf: Leaf, steps: Steps) -> str:
    _require_one_vertex(leaf.piece)
    _efficient(leaf, steps, "quad-oct")
    steps.uses(theorems.OCTAGON)
    leaf.shown.add(NO_SPHERE)
    return (
        "It has no normal sphere with a quad, and no almost normal sphere with one octagon. So it "
        "is 0-efficient, and is not S³."
    )


def _require_one_vertex(piece: Triangulation) -> None:
    fits = piece.is_closed and piece.is_orientable and len(piece.corners) == 1
    require(fits, "octagons need a closed orientable triangulation with one vertex")


def _representation(leaf: Leaf, steps: Steps, value: Any) -> str:
    """The permutations are images of loops in the dual graph."""
    piece = leaf.piece
    degree, action = parse_action(piece, value)
    identity = tuple(range(degree))
    tree = Partition((t, u) for t, f, u, _ in piece.glued if action[t, f] == identity)
    require(len(tree.classes(range(piece.size))) == 1, "no spanning tree carries the identity")
    images = set(action.values()) - {identity}
    require(images, "the representation is trivial")
    leaf.shown.add(NON_TRIVIAL)
    if all(product(g, h) == product(h, g) for g, h in combinations(images, 2)):
        return f"Its π₁ acts non-trivially on {degree} points, so is not trivial."
    leaf.shown.add(NON_ABELIAN)
    return f"Its π₁ acts on {degree} points, by permutations that do not all commute."


def strict_angles(leaf: Leaf, steps: Steps, value: Any) -> str:
    piece = leaf.piece
    require(piece.is_orientable and not piece.unglued, "angles need an orientable ideal piece")
    require(all(angle_cone(piece).point(value)), "an angle is zero")
    steps.show(piece, "angle", value)
    steps.uses(theorems.ANGLES)
    leaf.shown.add(STRICT_ANGLES)
    return "It has a strict angle structure, so its boundary is incompressible."


#: All that a piece without a cusp of χ < 0 needs to be shown 0-efficient.
EFFICIENCY: Rules = {
    "efficient": Fact(0, _efficient, version=1),
    "efficient-list": Fact(2, _efficient_list, version=1),
}

FACTS: Rules = {
    **EFFICIENCY,
    "efficient-bounded": Fact(1, _efficient_bounded),
    "inefficient": Fact(2, _inefficient, version=1),
    "octagon": Fact(1, _octagon, version=1),
    "no-octagon": Fact(0, _no_octagon, version=1),
    "representation": Fact(1, _representation, version=1),
    "strict-angles": Fact(1, strict_angles, version=1),
}

#: What a reduction may hold, unless its question says otherwise.
RULES: Rules = {**CHANGES, **FACTS}
