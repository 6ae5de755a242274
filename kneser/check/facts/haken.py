"""Whether a closed orientable manifold is Haken."""

from typing import Any

from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.triangulation import Triangulation
from ..core.values import require
from .homology import homology
from .incompressible import (
    INCOMPRESSIBLE_SURFACE,
    NOT_HAKEN,
    compressed_list,
    incompressible_surface,
)
from .leaves import RULES
from .reductions import Fact, Leaf, Rules, reduce
from .sums import decompose

INFINITE_HOMOLOGY = Theorem(
    "Infinite homology",
    "a closed orientable irreducible manifold with infinite H1 is Haken",
    "Waldhausen 1968",
)
VERTEX_SURFACE = Theorem(
    "Incompressible vertex surfaces",
    "every triangulation of a closed orientable Haken manifold has a quad vertex surface that is, "
    "or whose double is, two-sided and incompressible",
    "Jaco-Oertel 1984; Tollefson 1998",
)


def why_haken(t: Triangulation, steps: Steps, answer: bool) -> str | None:
    """The argument by which two reductions show that ``t`` is, or is not, Haken.

    If it is, then one leaf of any reduction is its manifold, and the others are spheres.
    """
    require(t.is_orientable, "the subject must be orientable")
    parts = decompose(t, steps)
    leaves = reduce(t, steps, SECOND_RULES)
    if not answer:
        return parts.why_reducible() or _why_no_surface(leaves, steps)
    if not (irreducible := parts.why_irreducible()):
        return None
    if homology(t).rank:
        steps.uses(INFINITE_HOMOLOGY)
        return f"{irreducible} Its H₁ is infinite, so it has an incompressible surface."
    for leaf in leaves:
        if INCOMPRESSIBLE_SURFACE in leaf.shown:
            found = f"It is also {leaf.name}, which has an incompressible surface{_source(leaf)}."
            return f"{irreducible} {found}"
    return None


def _why_no_surface(leaves: list[Leaf], steps: Steps) -> str | None:
    opening = (
        "If the manifold were Haken, one final piece of the second reduction would be that "
        "manifold, and the others S³."
    )
    for leaf in leaves:
        if NOT_HAKEN in leaf.shown and leaf.is_no_sphere():
            return f"{opening} But {leaf.name} is neither S³ nor Haken{_source(leaf)}."
    if all(NOT_HAKEN in leaf.shown or leaf.is_sphere(steps) for leaf in leaves):
        return f"{opening} But no final piece is Haken."
    return None


def _source(leaf: Leaf) -> str:
    """A clause that names the other manifold, if any, in which a leaf was decided."""
    return f", as {leaf.values['source']} shows" if "source" in leaf.values else ""


def _incompressible(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> str:
    surface = incompressible_surface(leaf, steps, coords, ray)
    leaf.shown.add(INCOMPRESSIBLE_SURFACE)
    return (
        f"Cutting along a normal surface with χ = {surface.euler} leaves incompressible boundary, "
        "so the surface, or its double, is incompressible."
    )


def _compressible(leaf: Leaf, steps: Steps, rays: Any) -> str:
    cuts = sum(euler <= 0 for euler in compressed_list(leaf, steps, rays))
    steps.uses(VERTEX_SURFACE)
    leaf.shown.add(NOT_HAKEN)
    return (
        f"Its quad vertex surfaces are listed, {len(rays):,} in all and {cuts:,} with χ ≤ 0. Each "
        "of those compresses, so it is not Haken."
    )


def _drilled(leaf: Leaf, steps: Steps) -> str:
    from .drilled import drilled  # here, so that other proofs do not depend on markings

    return drilled(leaf, steps)


def _double_covers(leaf: Leaf, steps: Steps) -> str:
    from .drilled import double_covers

    return double_covers(leaf, steps)


#: For the second reduction, whose pieces are closed and orientable.
SECOND_RULES: Rules = {
    **RULES,
    "incompressible": Fact(2, _incompressible, version=1),
    "compressible": Fact(1, _compressible, version=1),
    "double-covers": Fact(0, _double_covers, once=True),
    "drilled": Fact(0, _drilled),
}
