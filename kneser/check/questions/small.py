"""Whether an orientable manifold, closed or bounded by tori, has no closed essential surface."""

from typing import Any

from ..core.claims import TRIANGULATION, Claim, Question, name_of_manifold, yes_or_no
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation
from ..core.values import array, boolean, choice, require
from ..facts import sums
from ..facts.changes import CHANGES
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.seifert import Seifert
from ..facts.geometry.subjects import marked_root
from ..facts.haken import compressed_list, incompressible_surface, why_haken
from ..facts.links import LINK
from ..facts.reductions import Fact, Leaf, Rules, reduce

LEAST_WEIGHT = Theorem(
    "Faces of least weight",
    "in a triangulation, ideal or not, of a compact orientable irreducible manifold with "
    "incompressible boundary, let G be a closed two-sided incompressible normal surface of least "
    "weight in its isotopy class, perhaps disconnected; then every two-sided normal surface in "
    "the least face of the standard cone that holds G is incompressible",
    "Jaco-Oertel 1984; Tollefson 1995; for ideal triangulations "
    "Dunfield-Garoufalidis-Rubinstein 2022",
)
CLOSED_RAYS = Theorem(
    "Closed vertex surfaces",
    "a connected orientable triangulation in which every vertex link is a torus is small if "
    "every closed quad vertex surface has negative Euler characteristic, and cutting along it "
    "leaves compressible boundary",
    IN_THE_FORMAT,
)
VERTICAL = Theorem(
    "Surfaces in Seifert spaces",
    "an orientable Seifert space with non-empty boundary is irreducible, and its closed essential "
    "surfaces are, up to isotopy, the vertical tori over the curves of the base that bound no "
    "disc with at most one cone point and are not parallel to the boundary",
    "Waldhausen 1967; Jaco, Lectures on three-manifold topology, 1980, VI.34",
)

SMALL, LARGE = "small", "not small"

#: Whether the steps show the manifold to be small, and why. Without a reason they show nothing.
Finding = tuple[bool, str | None]


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    require(t.is_connected and t.is_orientable, "the subject must be connected and orientable")
    require(not any(t.boundary), "the subject must be closed or bounded by tori")
    if t.is_closed:
        is_small, reason = _closed(t, steps, answer)
    else:
        name, items = steps.take()
        method = _METHODS[choice(name, "the record here", _METHODS)]
        array(items, "the record", 0)
        is_small, reason = method(t, steps)
    return reason if is_small == answer else None


def _closed(t: Triangulation, steps: Steps, answer: bool) -> Finding:
    summands = sums.decompose(t, steps)
    if reducible := summands.why_reducible():
        return False, reducible
    irreducible = summands.why_irreducible()
    haken = why_haken(t, steps, not answer)
    return answer, irreducible and haken and (f"{irreducible} {haken}" if answer else haken)


def _by_decomposition(t: Triangulation, steps: Steps) -> Finding:
    primes = decompose(marked_root(t, steps), steps)
    if len(primes) > 1:
        return False, f"The manifold has {len(primes)} prime summands, so it is reducible."
    require(primes, "the decomposition has no piece")
    if primes[0].seams:
        return False, "The manifold has a JSJ torus, which is essential."
    space = primes[0].pieces[0]
    if not isinstance(space, Seifert):
        return False, None
    steps.uses(VERTICAL)
    is_small = space.is_klein or (
        not space.crosscaps and len(space.frames) + len(space.fibres) <= 3
    )
    return is_small, (
        "The manifold is Seifert fibred, so a closed essential surface is a vertical torus over "
        f"an essential curve. Its base orbifold has {'no' if is_small else 'such a'} "
        f"{'such ' * is_small}curve."
    )


def _by_surfaces(t: Triangulation, steps: Steps) -> Finding:
    """With tori as the only boundary, the changes that are allowed keep the manifold."""
    leaves = reduce(Triangulation(t.table), steps, _RULES)
    require(len(leaves) == 1, "the manifold falls apart")
    (leaf,) = leaves
    if LARGE in leaf.shown:
        return False, (
            "The final triangulation holds a closed incompressible surface with χ < 0, which "
            "cannot be parallel to a boundary torus."
        )
    return True, (
        "If the manifold had a closed essential surface, some closed quad vertex surface of the "
        "final triangulation would have χ ≥ 0 or be incompressible. None has or is."
        if SMALL in leaf.shown
        else None
    )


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
    steps.uses(LEAST_WEIGHT, CLOSED_RAYS)
    leaf.shown.add(SMALL)
    return (
        f"Its closed quad vertex surfaces are listed, {len(eulers):,} in all. Each has χ < 0 and "
        "compresses, so it is small."
    )


_METHODS = {"by-surfaces": _by_surfaces, "by-decomposition": _by_decomposition}

_RULES: Rules = {
    "moves": CHANGES["moves"],
    "cone": CHANGES["cone"],
    "incompressible": Fact(2, _incompressible),
    "compressible": Fact(1, _compressible),
}


def _statement(claim: Claim) -> str:
    name = name_of_manifold(claim)
    return yes_or_no(name + " is {}small")(claim)


QUESTION = Question(
    [TRIANGULATION, LINK],
    _rule,
    _statement,
    definitions=[
        "small means that every sphere bounds a ball, and that every other closed connected "
        "two-sided incompressible surface is parallel to a boundary torus"
    ],
)
