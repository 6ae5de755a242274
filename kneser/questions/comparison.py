"""Whether two manifolds are the same."""

from kneser.questions.decomposition import MANIFOLD_OR_LINK
from kneser.questions.record import EFFORT, YES_OR_NO, Option, Question, lazy
from kneser.questions.subjects import pair

QUESTIONS = (
    Question(
        name="homeomorphic",
        function="is_homeomorphic",
        subject=pair(MANIFOLD_OR_LINK),
        answer=YES_OR_NO,
        options=(Option("oriented", False, stated=True), EFFORT),
        prover=lazy("kneser.recognition.comparison.questions:prove_homeomorphic"),
    ),
)
