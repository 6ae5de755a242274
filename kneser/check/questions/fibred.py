"""Whether a class is that of a bundle over the circle. See ``docs/format/fibring.md``."""

from ..core.claims import Claim, Question
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation
from ..core.values import boolean, require
from ..facts import theorems
from ..facts.fibres import FIBRES, INFINITE_HOMOLOGY
from ..facts.homology import homology
from ..facts.kernels import FINITE_KERNEL, KERNEL
from ..facts.leaves import EFFICIENCY, RULES
from ..facts.marked import History
from ..facts.norm_claims import MERIDIANS, SUBJECTS, divisibility, name_of_class, with_stated_class
from ..facts.reductions import EFFICIENT, Fact, Leaf, reduce

STALLINGS = Theorem(
    "The fibration theorem",
    "in a compact connected orientable manifold that is closed or bounded by tori, a homomorphism "
    "from the fundamental group onto Z whose kernel is finitely generated is that of a bundle over "
    "the circle",
    "Stallings 1962; Hempel, 3-Manifolds, 1976, 11.1; with Perelman's Poincare conjecture",
)
CYCLIC_COVER = Theorem(
    "The cyclic cover of a bundle",
    "the infinite cyclic cover of a bundle over the circle is the fibre times a line, a finite "
    "cover is such a bundle too, and a connected orientable one is prime",
    IN_THE_FORMAT,
)

FIBRED = (
    "a class in H1 is fibred if it is not 0, and is pulled back from the circle's generator by a "
    "fibre bundle, whose fibre is a compact surface that need not be connected"
)

NOT_PRIME = "a summand with b₁ = 0"


def _summand(leaf: Leaf, steps: Steps) -> str:
    parts = reduce(Triangulation(leaf.piece.table), steps, RULES)
    found = [part for part in parts if not homology(part.piece).rank and part.is_no_sphere()]
    require(found, "no piece has b1 = 0 and is shown not to be S3")
    leaf.shown.add(NOT_PRIME)
    return f"Crushing splits off {found[0].name}, which has b₁ = 0 and is not S³."


def _obstruction(leaf: Leaf, steps: Steps) -> str | None:
    """Why a leaf whose class is not 0 has no fibre in that class, if its facts show that."""
    eulers = sorted(set(leaf.values.get("eulers", ())))
    steps.uses(CYCLIC_COVER)
    if NOT_PRIME in leaf.shown:
        return "A bundle is prime, but this manifold has b₁ > 0 and a summand with b₁ = 0."
    if INFINITE_HOMOLOGY in leaf.shown:
        return "A fibre is compact, so it would make the homology of that cyclic cover finite."
    if len(eulers) > 1:
        return f"A connected fibre would have both χ = {eulers[0]} and χ = {eulers[-1]}."
    if eulers and leaf.values.get("norm above", -1) >= max(0, -eulers[0]):
        return f"A connected fibre would have χ = {eulers[0]}, which is too simple for that norm."
    if eulers == [2] and EFFICIENT in leaf.shown and leaf.piece.is_closed:
        steps.uses(theorems.NORMALISATION)
        return "A fibre would be an essential sphere, but a 0-efficient triangulation has none."
    return None


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    root = with_stated_class(t, claim, steps)
    facts = {**KERNEL, **FIBRES, **EFFICIENCY, "summand": Fact(0, _summand)}
    leaves = reduce(root, steps, {**facts, **History(root).changes("moves", "truncate", "cone")})
    require(len(leaves) == 1, "the reduction must keep the manifold in one piece")
    if not divisibility(root):
        return None if answer else "The class 0 is never fibred."
    if not answer:
        return _obstruction(leaves[0], steps)
    if FINITE_KERNEL not in leaves[0].shown:
        return None
    steps.uses(STALLINGS)
    return "The kernel of the class is finitely generated, so it is the group of a fibre."


def _statement(claim: Claim) -> str:
    return f"{name_of_class(claim)} is {'' if claim.answer else 'not '}fibred"


QUESTION = Question(SUBJECTS, _rule, _statement, options=("cls",), definitions=(FIBRED, MERIDIANS))
