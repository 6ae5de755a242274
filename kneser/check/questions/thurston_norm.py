"""The Thurston norm of a class."""

from ..core.claims import Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import require
from ..facts.norm_claims import MERIDIANS, NORM, SUBJECTS, name_of_class, norm_of, with_stated_class


def _rule(t: Triangulation, claim: Claim, steps: Steps) -> str | None:
    require(type(claim.answer) is int, "the answer must be an integer")
    norm, reason = norm_of(with_stated_class(t, claim, steps), steps)
    return reason if norm == claim.answer else None


def _statement(claim: Claim) -> str:
    return f"{name_of_class(claim)} has Thurston norm {claim.answer}"


QUESTION = Question(SUBJECTS, _rule, _statement, options=("cls",), definitions=(NORM, MERIDIANS))
