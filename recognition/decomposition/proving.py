"""The certificates of the geometric decomposition. ``docs/format/decomposition.md`` has the rules.

The search leaves its witnesses in the pieces, so a proof is the root's reduction.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from kneser.common.run import Run
from kneser.recognition.decomposition.assembly import assemble_with_labels
from kneser.recognition.decomposition.questions import (
    decide_hyperbolic,
    in_curves_of,
    root_of,
    witness_all,
)
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.verdicts import Verdict
from kneser.triangulation.links.exterior import raw_exterior
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


def recorded_root(subject: Triangulation | Link, purpose: str) -> tuple[MarkedPiece, list[Record]]:
    """A piece that records, and the record that gives its curves to a checker that has none."""
    if isinstance(subject, Link):
        return MarkedPiece(raw_exterior(subject._strands, curves=True), recording=True), []
    root = root_of(subject, purpose, recording=True)
    return root, [("curves", root.subject()["curves"])] if root.labels else []


def prove_decomposition(subject: Triangulation | Link, run: Run, *, effort: int) -> Verdict:
    """The subject of this certificate holds its own curves, since the answer speaks of them."""
    root, _ = recorded_root(subject, "the geometric decomposition")
    answer, labels = assemble_with_labels(witness_all(root, run, effort), effort, run)
    if isinstance(subject, Triangulation):
        answer = in_curves_of(subject, answer)
    return Verdict(answer, [*root.reduction(), ("tori", labels)])


def prove_hyperbolic(subject: Triangulation | Link, run: Run, *, effort: int) -> Verdict:
    """A no is proved by the whole decomposition."""
    root, first = recorded_root(subject, "the test for hyperbolicity")
    return Verdict(decide_hyperbolic(root, run, effort), [*first, *root.reduction()])
