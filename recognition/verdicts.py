"""Answers together with the steps that prove them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.subjects import exterior_of, load_knot
from kneser.recognition.questions.efficiency import decide_zero_efficient
from kneser.recognition.questions.haken import decide_haken
from kneser.recognition.questions.handlebodies import decide_solid_torus
from kneser.recognition.questions.sphere import decide_ball, decide_sphere
from kneser.recognition.questions.summands import decide_irreducible, decide_summands
from kneser.triangulation.formats.loading import load

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record

#: The questions whose proof is one reduction of a triangulation.
_PROCEDURES: dict[str, Callable[[Piece, Run, bool], Any]] = {
    "zero-efficient": decide_zero_efficient,
    "sphere": decide_sphere,
    "ball": decide_ball,
    "irreducible": decide_irreducible,
    "summands": decide_summands,
}


class Verdict(NamedTuple):
    """An answer, and the steps of a certificate for it."""

    answer: Any
    steps: list[Record]


def verdict(question: str, subject: object, run: Run, *, shortcuts: bool = True) -> Verdict:
    """Answer one of the certified questions about a manifold or a knot, recording the steps."""
    if question == "haken":
        return Verdict(*decide_haken(Piece(load(subject), recording=True), run, shortcuts))
    if question == "unknot":
        subject = load_knot(subject, "unknot recognition")
    if question in ("solid-torus", "unknot"):
        exterior, from_diagram = exterior_of(subject)
        piece = Piece(exterior, recording=True)
        answer = decide_solid_torus(piece, run, shortcuts, from_diagram)
    else:
        piece = Piece(load(subject), recording=True)
        answer = _PROCEDURES[question](piece, run, shortcuts)
    return Verdict(answer, piece.reduction())
