"""Whether a knot is prime, from the geometric decomposition of its exterior."""

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.triangulation import Triangulation
from ..core.values import boolean, require
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.seifert import Seifert
from ..facts.geometry.subjects import marked_root
from ..facts.handlebodies import recognise
from ..facts.links import LINK
from ..facts.marked import History
from ..facts.markings import Marked
from ..facts.reductions import reduce
from ..facts.wording import yes_or_no

COMPOSING_SPACES = Theorem(
    "Composite knots",
    "a knot in S3 is trivial exactly when its exterior is a solid torus, and is a sum of two "
    "non-trivial knots exactly when the JSJ piece that holds the boundary of its exterior is "
    "Seifert fibred and has at least three boundary tori",
    "Schubert 1949; Jaco-Shalen 1979; argued in the certificate format",
)


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    root = marked_root(t, steps)
    require(root.is_connected and root.boundary == [0], "a knot's exterior is bounded by one torus")
    if claim.kind == TRIANGULATION.member:
        _require_in_sphere(root, steps)
    primes = decompose(root, steps)
    require(len(primes) == 1, "a knot's exterior has one prime summand")
    [label] = primes[0].boundary
    outer = primes[0].piece_at(label)
    steps.uses(COMPOSING_SPACES)
    if isinstance(outer, Seifert) and outer.is_solid_torus:
        return None if answer else "The exterior is a solid torus, so the knot is trivial."
    others = len(outer.labels) - 1
    kind = "Seifert fibred" if isinstance(outer, Seifert) else "hyperbolic"
    found = f"The JSJ piece at the boundary is {kind}, and has {others} of the JSJ tori"
    if isinstance(outer, Seifert) and others > 1:
        return None if answer else f"{found}. So the knot is a sum of {others} non-trivial knots."
    return f"{found}. So the knot is neither trivial nor a sum." if answer else None


def _require_in_sphere(root: Marked, steps: Steps) -> None:
    """Take a reduction that fills the torus, and one that recognises the result as the 3-sphere."""
    [leaf] = reduce(root, steps, History(root).changes("moves", "truncate", "fill"))
    with steps.step() as step:
        is_sphere = leaf.piece.is_closed and recognise(leaf.piece, steps, True, genus=None)
        require(is_sphere, "no filling is shown to be the 3-sphere")
        step.text = "The filling is the 3-sphere, so the manifold is a knot's exterior."


def _statement(claim: Claim) -> str:
    if claim.kind == TRIANGULATION.member:
        return yes_or_no("the manifold is the exterior of a knot in S3 that is {}prime")(claim)
    return yes_or_no("the knot is {}prime")(claim)


QUESTION = Question(
    [TRIANGULATION, LINK],
    _rule,
    _statement,
    definitions=["a prime knot is not trivial, and is no connected sum of two non-trivial knots"],
)
