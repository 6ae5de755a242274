"""The factors and the type of a knot, and whether a link is split or trivial."""

from typing import Any

from kneser.questions.record import SHORTCUTS, YES_OR_NO, Answer, Question, lazy
from kneser.questions.subjects import KNOT, LINK

FACTORS_HELP = """\
Find the prime factors of a knot.

The input is a diagram, or an exterior in the 3-sphere. A factor is named T(p,q), or
else by its exterior, with a minus sign for the mirror image. --json adds the
signatures, and --output FILE.rga saves the exteriors for Regina.

example:
  kneser factors --format braid "1 1 1 -2 -2 -2"
"""

TYPE_HELP = """\
Find whether a knot is the unknot, a torus knot, a satellite or hyperbolic.

The input is a diagram, or an exterior in the 3-sphere.

example:
  kneser knot-type --format dt "4 6 8 2"
"""

_name = lazy("kneser.recognition.decomposition.knots:name_of_factor")


def _show_factors(factors: list[dict[str, Any]]) -> str:
    return " # ".join(sorted(factor["name"] for factor in factors)) or "unknot"


FACTORS = Answer(
    describe=lambda factors: [{"name": _name(t), "signature": t.isosig()} for t in factors],
    show=_show_factors,
    parts=lambda factors: ((f"Factor {k}: {_name(t)}", t) for k, t in enumerate(factors)),
)

QUESTIONS = (
    Question(
        name="knot-factors",
        function="knot_factors",
        subject=KNOT,
        answer=FACTORS,
        command="factors",
        help=FACTORS_HELP,
    ),
    Question(
        name="knot-type",
        function="knot_type",
        subject=KNOT,
        answer=Answer(),
        command="knot-type",
        help=TYPE_HELP,
    ),
    Question(
        name="prime",
        function="is_prime",
        subject=LINK,
        answer=YES_OR_NO,
        prover=lazy("kneser.recognition.decomposition.knots:prove_prime"),
        command="is prime",
        help="a prime knot, given by a diagram or an exterior",
    ),
    Question(
        name="split",
        function="is_split",
        subject=LINK,
        answer=YES_OR_NO,
        options=(SHORTCUTS,),
        prover=lazy("kneser.recognition.decomposition.links:prove_split"),
        command="is split",
        help="a split link, given by a diagram or an exterior",
    ),
    Question(
        name="unlink",
        function="is_unlink",
        subject=LINK,
        answer=YES_OR_NO,
        options=(SHORTCUTS,),
        command="is unlink",
        help="a trivial link, given by a diagram or an exterior",
    ),
)
