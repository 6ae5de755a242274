"""The crosscap number of a knot."""

from kneser.questions.record import EFFORT, SHORTCUTS, Answer, Question
from kneser.questions.subjects import KNOT

HELP = """\
Find the crosscap number of a knot, or proven bounds on it.

The input is a diagram or a knot exterior. With --json the answer is [low, high].

example:
  kneser crosscap --format dt "4 6 2"
"""


def _show(bounds: list[int]) -> str:
    low, high = bounds
    return str(low) if low == high else f"between {low} and {high}"


QUESTIONS = (
    Question(
        name="crosscap-bounds",
        function="crosscap_bounds",
        subject=KNOT,
        answer=Answer(describe=list, show=_show),
        options=(
            EFFORT._replace(help="work N times as long to close the gap between the bounds"),
            SHORTCUTS,
        ),
        command="crosscap",
        help=HELP,
    ),
)
