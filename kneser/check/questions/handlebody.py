"""Whether a manifold is an orientable handlebody, and of which genus."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import require
from ..facts.handlebodies import recognise
from ..facts.leaves import RULES
from ..facts.reductions import reduce
from ..facts.subjects import KNOT
from ..facts.wording import name_of_manifold


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    stated = claim.answer
    require(stated is None or type(stated) is int, "the answer must be a genus, or null")
    if not (t.is_orientable and len(t.boundary) == 1):
        reduce(t, steps, RULES)
        needed = "bounded by exactly one surface" if t.is_orientable else "orientable"
        return f"The manifold is not {needed}, as a handlebody is." if stated is None else None
    genus = 1 - t.boundary[0] // 2  # no handlebody of another genus has this boundary
    argument = recognise(t, steps, stated is not None, genus, in_sphere=claim.kind == "knot")
    return argument if stated in (None, genus) else None


def _statement(claim: Claim) -> str:
    subject = name_of_manifold(claim)
    if claim.answer is None:
        return f"{subject} is not a handlebody"
    return f"{subject} is a handlebody of genus {claim.answer}"


QUESTION = Question(
    [TRIANGULATION, KNOT],
    _rule,
    _statement,
    definitions=["a handlebody is connected and orientable, and the ball is one, of genus 0"],
)
