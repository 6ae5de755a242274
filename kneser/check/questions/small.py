"""Whether an orientable manifold, closed or bounded by tori, has no closed essential surface."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.triangulation import Triangulation
from ..core.values import boolean, require
from ..facts import sums
from ..facts.changes import CHANGES
from ..facts.cusped import CUSPED_FACTS, LARGE, SMALL
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.seifert import Seifert
from ..facts.geometry.subjects import marked_root
from ..facts.haken import why_haken
from ..facts.links import LINK
from ..facts.records import take_one_of
from ..facts.reductions import Rules, reduce
from ..facts.wording import name_of_manifold, yes_or_no

VERTICAL = Theorem(
    "Surfaces in Seifert spaces",
    "an orientable Seifert space with non-empty boundary is irreducible, and its closed essential "
    "surfaces are, up to isotopy, the vertical tori over the two-sided simple closed curves of the "
    "base that bound no disc with at most one cone point and are not parallel to the boundary",
    "Waldhausen 1967; Jaco, Lectures on three-manifold topology, 1980, VI.34",
)

#: Whether the steps show the manifold to be small, and why. Without a reason they show nothing.
Finding = tuple[bool, str | None]


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    require(t.is_connected and t.is_orientable, "the subject must be connected and orientable")
    require(not any(t.boundary), "the subject must be closed or bounded by tori")
    if t.is_closed:
        is_small, reason = _closed(t, steps, answer)
    else:
        name, _ = take_one_of(steps, dict.fromkeys(_METHODS, 0))
        is_small, reason = _METHODS[name](t, steps)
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
    holes = len(space.frames)
    orders = ", ".join(str(alpha) for alpha, _ in space.fibres) or "none"
    return is_small, (
        "The manifold is Seifert fibred, so a closed essential surface is a vertical torus over "
        f"an essential curve. Its base is {'' if space.is_orientable else 'non-'}orientable, with "
        f"χ = {2 - space.crosscaps - holes} and {holes} boundary circle{'s' * (holes > 1)} (orders "
        f"of cone points: {orders}). It has {'no such' if is_small else 'such a'} curve."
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
    if SMALL not in leaf.shown:
        return False, None
    return True, (
        "If the manifold had a closed essential surface, some closed quad vertex surface of the "
        "final triangulation would have χ ≥ 0 or be incompressible. But there is no such surface."
    )


_METHODS = {"by-surfaces": _by_surfaces, "by-decomposition": _by_decomposition}

_RULES: Rules = {
    "moves": CHANGES["moves"],
    "cone": CHANGES["cone"],
    **CUSPED_FACTS,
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
