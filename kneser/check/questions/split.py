"""Whether a link is split, from its diagram or from the prime summands of its exterior."""

from typing import Any

from ..core.claims import TRIANGULATION, Claim, Question
from ..core.reading import Steps
from ..core.triangulation import Triangulation
from ..core.values import array, boolean, require
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.subjects import marked_root
from ..facts.homology import homology
from ..facts.knots import Strand, arcs_of, parts_if_planar
from ..facts.links import LINK, recorded_exterior, strands_of
from ..facts.reidemeister import after_moves
from ..facts.wording import yes_or_no


def _diagram(code: Any, steps: Steps) -> list[Strand]:
    return after_moves(strands_of(code), steps)


def _rule(subject: Triangulation | list[Strand], claim: Claim, steps: Steps) -> str | None:
    answer = boolean(claim.answer, "the answer")
    if isinstance(subject, list) and (items := steps.take_if("apart")) is not None:
        array(items, "the record", 0)
        parts = parts_if_planar(arcs_of(subject))
        require(parts > 1, "the diagram is connected")
        return f"The diagram falls into {parts} parts." if answer else None
    t = recorded_exterior(subject, steps) if isinstance(subject, list) else subject
    root = marked_root(t, steps)
    if isinstance(subject, Triangulation):
        is_exterior = root.tori and homology(root) == (len(root.tori), ())
        require(is_exterior, "a link's exterior has n > 0 boundary tori, and H1 = Z^n")
    bounded = sum(bool(prime.boundary) for prime in decompose(root, steps))
    if answer != (bounded > 1):
        return None
    if answer:
        return f"The boundary lies in {bounded} prime summands, between which there are spheres."
    return "The whole boundary lies in one prime summand, so no sphere separates it."


def _statement(claim: Claim) -> str:
    link = "the link" if claim.kind == LINK.member else "a link with this exterior"
    return yes_or_no(link + " is {}split")(claim)


QUESTION = Question(
    [TRIANGULATION, LINK._replace(parse=_diagram)],
    _rule,
    _statement,
    definitions=[
        "a link is split if some sphere that misses it has components on both sides, "
        "so a knot is not"
    ],
)
