"""A closed manifold as the connected sum of a reduction's leaves and of what crushing deleted."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import require
from . import theorems
from .homology import homology, invariant_factors
from .leaves import RULES
from .reductions import EFFICIENT, Leaf, reduce

#: The signature of each summand that crushing can delete.
SIGNATURES = {
    "S²×S¹": "cMcabbjaj",
    "S²×~S¹": "cPcbbbajs",
    "RP³": "cMcabbgqw",
    "L(3,1)": "cMcabbjak",
}


class Sum(NamedTuple):
    """The leaves that are not known to be spheres, and the names of the lost summands."""

    leaves: list[Leaf]
    bundles: list[str]
    lens_spaces: list[str]

    def described(self) -> str:
        names = [*(leaf.name for leaf in self.leaves), *self.bundles, *self.lens_spaces]
        text = f"Up to orientations, the manifold is {' # '.join(names) or 'S³'}."
        if self.bundles or self.lens_spaces:
            text += " H₁ reveals the summands that crushing deleted."
        return text

    def why_irreducible(self) -> str | None:
        if self.bundles or len(self.leaves) + len(self.lens_spaces) > 1:
            return None
        if not all(EFFICIENT in leaf.shown for leaf in self.leaves):
            return None
        reason = "That is 0-efficient, and so" if self.leaves else "That is"
        return f"{self.described()} {reason} irreducible."

    def why_reducible(self) -> str | None:
        if self.bundles:
            return f"{self.described()} A sphere bundle holds a sphere that bounds no ball."
        proper = [leaf.name for leaf in self.leaves if leaf.is_no_sphere()] + self.lens_spaces
        if len(proper) < 2:
            return None
        return f"{self.described()} Neither {proper[0]} nor {proper[1]} is S³, so it is reducible."


def decompose(t: Triangulation, steps: Steps) -> Sum:
    """Take one reduction of a closed connected manifold from the steps."""
    require(t.is_closed and t.is_connected, "the subject must be closed and connected")
    leaves = [leaf for leaf in reduce(t, steps, RULES) if not leaf.is_sphere(steps)]
    if any(EFFICIENT in leaf.shown for leaf in leaves):
        steps.uses(theorems.NORMALISATION)
    steps.uses(theorems.PRIMES if t.is_orientable else theorems.NON_ORIENTABLE_PRIMES)
    return Sum(leaves, *lost_summands(t, [leaf.piece for leaf in leaves]))


def lost_summands(t: Triangulation, kept: Sequence[Triangulation]) -> tuple[list[str], list[str]]:
    """The sphere bundles, and the copies of RP³ and L(3,1), that make up the rest of H₁(t).

    The crushing theorem says that they exist. Comparing the whole group guards against a fault.
    """
    rank, torsion = homology(t)
    orders = [order for piece in kept for order in homology(piece).torsion]
    bundles = rank - sum(homology(piece).rank for piece in kept)
    twos, threes = (
        sum(n % p == 0 for n in torsion) - sum(n % p == 0 for n in orders) for p in (2, 3)
    )
    whole = invariant_factors([*orders, *[2] * twos, *[3] * threes])
    adds_up = min(bundles, twos, threes) >= 0 and whole == invariant_factors(torsion)
    require(adds_up, "the homology of the leaves does not add up to the subject's")
    bundle = "S²×S¹" if t.is_orientable else "S²×~S¹"
    return [bundle] * bundles, ["RP³"] * twos + ["L(3,1)"] * threes
