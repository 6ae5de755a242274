"""Replaying a reduction: the steps that break a triangulation into leaves, and facts about those.

*Filled* means with a ball in each boundary sphere. A rewrite keeps the filled manifold. A crush
undoes connected sums, cuts along discs, and loses only S³, RP³, L(3,1) and sphere bundles.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from ..core import theorems
from ..core.algebra import dot
from ..core.cones import check_list, check_nowhere_positive
from ..core.reading import Steps
from ..core.triangulation import Partition, Table, Triangulation, components
from ..core.values import Vector, array, choice, permutation, require
from . import surgery
from .equations import Equations, angle_cone
from .moves import replay
from .surfaces import Surface


@dataclass
class Leaf:
    """A piece that is reduced no further, and what has been shown of it. False means unknown."""

    piece: Triangulation
    efficient: bool = False  # no normal sphere or disc is non-trivial
    inefficient: bool = False
    has_octagon_sphere: bool = False
    lacks_octagon_sphere: bool = False
    nontrivial_group: bool = False
    nonabelian_group: bool = False
    has_strict_angles: bool = False
    has_incompressible_surface: bool = False
    not_haken: bool = False

    def is_sphere(self, steps: Steps) -> bool:
        """Whether the filled manifold is known to be S³."""
        piece = self.piece
        if piece.ideal or not piece.is_orientable:
            return False
        if piece.is_closed and self.efficient and len(piece.corners) > 1:
            steps.theorems.add(theorems.VERTICES)
            return True
        return self.has_octagon_sphere or (piece.size == 1 and piece.homology == (0, ()))

    def is_no_sphere(self) -> bool:
        """Whether the filled manifold is known not to be S³."""
        return self.lacks_octagon_sphere or self.nontrivial_group or self.piece.homology != (0, ())

    def has_essential_boundary(self) -> bool:
        """Whether some boundary has positive genus, and none is known to compress."""
        rigid = self.has_strict_angles or (self.efficient and not self.piece.ideal)
        return rigid and complexity([self.piece]) > 0


#: For each name of a record: the number of its other items, and the rule that checks it.
Facts = Mapping[str, tuple[int, Callable[..., None]]]


def complexity(pieces: Iterable[Triangulation]) -> int:
    """The sum of 2g - 1 over orientable boundary of genus g > 0. Only a compression lowers it."""
    return sum(1 - euler for piece in pieces for euler in piece.boundary if euler <= 0)


def reduce(root: Triangulation, steps: Steps, facts: Facts) -> list[Leaf]:
    """Take one reduction of ``root`` from the steps, and return its leaves."""
    leaves, waiting = [], [root]
    while waiting:
        piece = waiting.pop()
        name, items = steps.take()
        if name in CHANGES:
            require(piece.is_connected, "only a connected triangulation may be changed")
            count, change = CHANGES[name]
            table = change(piece, steps, *array(items, "the record", count))
            steps.tetrahedra -= len(table)
            require(steps.tetrahedra >= 0, "the changes build too much for a file of this size")
            parts = [Triangulation(part) for part in components(table)]
            require(
                not piece.is_closed or all(p.is_closed for p in parts), "the result is not closed"
            )
            waiting += reversed(parts)
        else:
            leaves.append(leaf_of(piece, name, items, steps, facts))
    return leaves


def leaf_of(piece: Triangulation, name: str, items: list[Any], steps: Steps, facts: Facts) -> Leaf:
    """Check the facts from the record just taken up to the next ``["done"]``."""
    leaf = Leaf(piece)
    while name != "done":
        count, check = facts[choice(name, "the record here", [*facts, "done"])]
        check(leaf, steps, *array(items, "the record", count))
        name, items = steps.take()
    array(items, "the record", 0)
    return leaf


def _moves(piece: Triangulation, steps: Steps, log: Any) -> Table:
    steps.theorems.add(theorems.MOVES)
    return replay(piece, log)


def _crush(piece: Triangulation, steps: Steps, coords: Any, ray: Any) -> Table:
    allowed = piece.is_closed or (piece.is_orientable and not piece.ideal)
    require(allowed, "only a closed or a compact orientable triangulation may be crushed")
    surface = Surface.parse(piece, coords, ray)
    require(surface.spoils_efficiency(), "the surface is no sphere, disc or one-sided plane")
    steps.theorems.add(theorems.CRUSHING)
    return surgery.crush(piece, surface.vector)


CHANGES: Mapping[str, tuple[int, Callable[..., Table]]] = {
    "moves": (1, _moves),
    "truncate": (0, lambda piece, _: surgery.truncate(piece)),
    "cone": (0, lambda piece, _: surgery.cone(piece)),
    "crush": (2, _crush),
}


def _efficient(leaf: Leaf, steps: Steps, coords: str = "quad") -> None:
    equations = Equations(leaf.piece)
    cone = equations.cone(coords)
    for form in equations.sphere_forms(coords):
        check_nowhere_positive(cone, form, steps)
    steps.theorems.add(theorems.QUADS)
    leaf.efficient = True


def _efficient_list(leaf: Leaf, steps: Steps, coords: Any, rays: Any) -> None:
    choice(coords, "the coordinates", ["standard"] if leaf.piece.ideal else ["quad", "standard"])
    equations = Equations(leaf.piece)
    for ray in check_list(equations.cone(coords), rays, steps):
        surface = Surface(equations, coords, ray)
        require(not surface.spoils_efficiency(), "the list holds a non-trivial sphere or disc")
    steps.theorems.add(theorems.QUADS)
    leaf.efficient = True


def _inefficient(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> None:
    surface = Surface.parse(leaf.piece, coords, ray)
    require(surface.spoils_efficiency(), "the surface is no sphere, disc or one-sided plane")
    leaf.inefficient = True


def _octagon(leaf: Leaf, steps: Steps, value: Any) -> None:
    _require_one_vertex(leaf.piece)
    require(leaf.efficient, "an octagon proves nothing before 0-efficiency is shown")
    equations = Equations(leaf.piece)
    x = equations.cone("quad-oct").point(value)
    positive = any(dot(form, x) > 0 for form in equations.sphere_forms("quad-oct"))
    require(positive, "the surface has no component that is a sphere with one octagon")
    steps.theorems.add(theorems.OCTAGON)
    leaf.has_octagon_sphere = True


def _no_octagon(leaf: Leaf, steps: Steps) -> None:
    _require_one_vertex(leaf.piece)
    _efficient(leaf, steps, "quad-oct")
    steps.theorems.add(theorems.OCTAGON)
    leaf.lacks_octagon_sphere = True


def _require_one_vertex(piece: Triangulation) -> None:
    fits = piece.is_closed and piece.is_orientable and len(piece.corners) == 1
    require(fits, "octagons need a closed orientable triangulation with one vertex")


def _representation(leaf: Leaf, steps: Steps, value: Any) -> None:
    """The permutations glue up a covering space, and are images of loops in the dual graph."""
    piece, entries = leaf.piece, array(value, "a representation", 4 * leaf.piece.size)
    require(all(entries[4 * t + f] is None for t, f in piece.unglued), "an unglued face acts")
    degree = max((len(entry) for entry in entries if type(entry) is list), default=0)
    action = {
        (t, f): permutation(entries[4 * t + f], "a gluing's action", degree)
        for t, f, _, _ in piece.glued
    }
    identity = tuple(range(degree))

    def product(*factors: Vector) -> Vector:
        sheets = identity
        for factor in factors:
            sheets = tuple(map(factor.__getitem__, sheets))
        return sheets

    loops = [[(t, f), (u, p[f])] for t, f, u, p in piece.glued]
    loops += [[(t, c) for t, _, _, c, _ in wedges] for wedges in piece.internal_edges]
    for loop in loops:
        require(product(*map(action.__getitem__, loop)) == identity, "a relation does not hold")
    tree = Partition((t, u) for t, f, u, _ in piece.glued if action[t, f] == identity)
    require(len(tree.classes(range(piece.size))) == 1, "no spanning tree carries the identity")
    images = set(action.values()) - {identity}
    require(images, "the representation is trivial")
    leaf.nontrivial_group = True
    leaf.nonabelian_group |= any(product(g, h) != product(h, g) for g, h in combinations(images, 2))


def _strict_angles(leaf: Leaf, steps: Steps, value: Any) -> None:
    piece = leaf.piece
    require(piece.is_orientable and not piece.unglued, "angles need an orientable ideal piece")
    require(all(angle_cone(piece).point(value)), "an angle is zero")
    steps.theorems.add(theorems.ANGLES)
    leaf.has_strict_angles = True


FACTS: Facts = {
    "efficient": (0, _efficient),
    "efficient-list": (2, _efficient_list),
    "inefficient": (2, _inefficient),
    "octagon": (1, _octagon),
    "no-octagon": (0, _no_octagon),
    "representation": (1, _representation),
    "strict-angles": (1, _strict_angles),
}


def _sides(surface: Surface, steps: Steps) -> list[tuple[bool, list[Leaf]]]:
    """Cut, and reduce each side. Give whether it was seen to compress, and its leaves."""
    sides = []
    for table in components(surgery.cut(surface.piece, surface.vector)):
        leaves = reduce(side := Triangulation(table), steps, FACTS)
        sides.append((complexity(leaf.piece for leaf in leaves) < complexity([side]), leaves))
    return sides


def _incompressible(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> None:
    surface = Surface.parse(leaf.piece, coords, ray)
    require(surface.euler <= 0, "the surface is a sphere or a projective plane")
    for compresses, leaves in _sides(surface, steps):
        settled = all(end.has_essential_boundary() or not complexity([end.piece]) for end in leaves)
        require(settled and not compresses, "a side is not shown to be incompressible")
    steps.theorems.add(theorems.NORMALISATION)
    leaf.has_incompressible_surface = True


def _compressible(leaf: Leaf, steps: Steps, rays: Any) -> None:
    equations = Equations(leaf.piece)
    for number, ray in enumerate(check_list(equations.cone("quad"), rays, steps)):
        surface = Surface(equations, "quad", ray)
        shown = surface.euler > 0 or any(compresses for compresses, _ in _sides(surface, steps))
        require(shown, f"surface {number} is not shown to compress")
    steps.theorems.add(theorems.VERTEX_SURFACE)
    leaf.not_haken = True


#: For the pieces of a closed orientable manifold.
HAKEN_FACTS: Facts = {
    **FACTS,
    "incompressible": (2, _incompressible),
    "compressible": (1, _compressible),
}
