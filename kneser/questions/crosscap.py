"""The crosscap number of a knot."""

from kneser.questions.record import EFFORT, INTEGER, SHORTCUTS, Answer, Question, lazy
from kneser.questions.subjects import KNOT

NUMBER_HELP = """\
Find the crosscap number of a knot, however long that takes.

The input is a diagram or a knot exterior. kneser crosscap limits the work, and
may print bounds instead.

example:
  kneser crosscap-number --format dt "4 8 12 2 -16 -18 6 -20 -22 -14 -10"
"""

BOUNDS_HELP = """\
Find the crosscap number of a knot, or proven bounds on it.

The input is a diagram or a knot exterior. With --json the answer is [low, high].
kneser crosscap-number always closes the gap, and can write a certificate.

example:
  kneser crosscap --format dt "4 6 2"
"""


def _show(bounds: list[int]) -> str:
    low, high = bounds
    return str(low) if low == high else f"between {low} and {high}"


QUESTIONS = (
    Question(
        name="crosscap",
        function="crosscap_number",
        subject=KNOT,
        answer=INTEGER,
        options=(SHORTCUTS,),
        prover=lazy("kneser.recognition.crosscap.questions:prove_crosscap"),
        command="crosscap-number",
        help=NUMBER_HELP,
    ),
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
        help=BOUNDS_HELP,
    ),
)
