"""Whether an ideal triangulation with torus cusps holds a closed essential surface."""

from typing import Any

from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation
from ..core.values import require
from .incompressible import compressed_list, incompressible_surface
from .reductions import Fact, Leaf, Rules

LEAST_WEIGHT = Theorem(
    "Faces of least weight",
    "in a triangulation, ideal or not, of a compact orientable irreducible manifold with "
    "incompressible boundary, let G be a closed two-sided incompressible normal surface of least "
    "weight in its isotopy class, perhaps disconnected; then every two-sided normal surface in "
    "the least face of the standard cone that holds G is incompressible",
    "Jaco-Oertel 1984; Tollefson 1995; for ideal triangulations "
    "Dunfield-Garoufalidis-Rubinstein 2022",
)
CLOSED_NORMALISATION = Theorem(
    "Normalisation of closed surfaces",
    "in a triangulation, ideal or not, of a reducible manifold some sphere is normal; in one of an "
    "irreducible manifold, every closed two-sided incompressible surface is isotopic to a normal "
    "one that has least weight in its isotopy class",
    "Kneser 1929; Haken 1961",
)
PARALLEL_BOUNDARY = Theorem(
    "Isotopic boundary components",
    "a compact connected orientable irreducible manifold in which two incompressible boundary "
    "tori are isotopic is T2xI",
    "Waldhausen 1968",
)
CLOSED_RAYS = Theorem(
    "Closed vertex surfaces",
    "a connected orientable triangulation in which every vertex link is a torus is small if "
    "every closed quad vertex surface has negative Euler characteristic, and cutting along it "
    "leaves compressible boundary",
    IN_THE_FORMAT,
)

SMALL, LARGE = "small", "not small"


def _require_cusped(piece: Triangulation) -> None:
    fits = piece.is_orientable and not piece.unglued and not any(piece.link_euler)
    require(fits, "every face must be glued, and every vertex link must be a torus")


def _incompressible(leaf: Leaf, steps: Steps, coords: Any, ray: Any) -> str:
    _require_cusped(leaf.piece)
    surface = incompressible_surface(leaf, steps, coords, ray)
    require(surface.euler < 0, "a surface with χ = 0 may be parallel to the boundary")
    leaf.shown.add(LARGE)
    return (
        f"Cutting along a closed normal surface with χ = {surface.euler} leaves incompressible "
        "boundary, so the surface, or its double, is essential."
    )


def _compressible(leaf: Leaf, steps: Steps, rays: Any) -> str:
    _require_cusped(leaf.piece)
    eulers = compressed_list(leaf, steps, rays)
    require(all(euler < 0 for euler in eulers), "a closed vertex surface has χ ≥ 0")
    steps.uses(CLOSED_NORMALISATION, PARALLEL_BOUNDARY, LEAST_WEIGHT, CLOSED_RAYS)
    leaf.shown.add(SMALL)
    if not eulers:
        return "It has no closed quad vertex surface, so it is small."
    return (
        f"Its closed quad vertex surfaces are listed, {len(eulers):,} in all. Each has χ < 0 and "
        "compresses, so it is small."
    )


CUSPED_FACTS: Rules = {
    "incompressible": Fact(2, _incompressible),
    "compressible": Fact(1, _compressible),
}
