"""Boundary slopes."""

from fractions import Fraction
from math import inf

from kneser.questions.record import EFFORT, SHORTCUTS, Answer, Question
from kneser.questions.subjects import MANIFOLD_OR_KNOT

HELP = """\
Find the boundary slopes of a knot, or of a manifold bounded by one torus.

Prints the proven slopes, and then any others that remain possible. With --json
the answer has the lists "proven" and "possible", in which [p, q] stands for p/q.

Slopes are written in the input's peripheral curves; m003(0,0) has SnapPy's. If it
has none, those of a knot in the 3-sphere are looked for, or else some are chosen.

example:
  kneser slopes --format dt "4 6 8 2"
"""

Slopes = list[list[int]]


def _describe(answer: tuple[Slopes, Slopes]) -> dict[str, Slopes]:
    proven, possible = ([list(slope) for slope in slopes] for slopes in answer)
    return {"proven": proven, "possible": possible}


def _show(answer: dict[str, Slopes]) -> str:
    proven = answer["proven"]
    others = [slope for slope in answer["possible"] if slope not in proven]
    return _listed(proven) + (f"; perhaps {_listed(others)}" if others else "")


def _listed(slopes: Slopes) -> str:
    ordered = sorted(slopes, key=lambda slope: Fraction(*slope) if slope[1] else inf)
    return ", ".join(str(p) if q == 1 else f"{p}/{q}" for p, q in ordered)


QUESTIONS = (
    Question(
        name="boundary-slopes",
        function="boundary_slopes",
        subject=MANIFOLD_OR_KNOT,
        answer=Answer(describe=_describe, show=_show),
        options=(
            EFFORT._replace(help="work N times as long to prove or exclude the slopes"),
            SHORTCUTS,
        ),
        command="slopes",
        help=HELP,
    ),
)
