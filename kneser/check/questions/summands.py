"""The prime summands of a closed manifold."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.signature import signature
from ..core.triangulation import Triangulation, parse_table
from ..core.values import array
from ..facts.reductions import EFFICIENT
from ..facts.sums import SIGNATURES, decompose


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    stated = [Triangulation(parse_table(item)) for item in array(claim.answer, "the answer")]
    parts = decompose(t, steps)
    if not all(EFFICIENT in leaf.shown and leaf.is_no_sphere() for leaf in parts.leaves):
        return None
    found = [signature(leaf.piece.table) for leaf in parts.leaves]
    found += [SIGNATURES[name] for name in parts.bundles + parts.lens_spaces]
    if sorted(found) != sorted(signature(summand.table) for summand in stated):
        return None
    primes = " Each of those pieces is 0-efficient, so prime, and is not S³."
    return parts.described() + primes * bool(parts.leaves)


def _statement(claim: Claim) -> str:
    names = ", ".join(signature(parse_table(table)) for table in claim.answer)
    return f"the prime summands, up to orientation, are: {names or 'none'}"


QUESTION = Question([TRIANGULATION], _rule, _statement, version=1)
