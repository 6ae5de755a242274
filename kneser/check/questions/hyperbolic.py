"""Whether a manifold is hyperbolic."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import boolean
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.jsj import OBSTRUCTIONS
from ..facts.geometry.subjects import marked_root
from ..facts.links import LINK
from ..facts.wording import name_of_manifold, yes_or_no


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    primes = decompose(marked_root(t, steps), steps)
    if len(primes) == 1 and primes[0].is_hyperbolic:
        return "The manifold is one hyperbolic piece." if answer else None
    if answer:
        return None
    steps.uses(OBSTRUCTIONS)
    if len(primes) > 1:
        return f"The manifold has {len(primes)} prime summands, so it is reducible."
    if primes and primes[0].seams:
        return "The manifold has a JSJ torus, which is essential."
    return "The manifold is Seifert fibred." if primes else "The manifold is S³."


def _statement(claim: Claim) -> str:
    name = name_of_manifold(claim)
    return yes_or_no(name + " is {}hyperbolic")(claim)


QUESTION = Question(
    [TRIANGULATION, LINK],
    _rule,
    _statement,
    definitions=[
        "hyperbolic means that the interior has a complete hyperbolic metric of finite volume"
    ],
)
