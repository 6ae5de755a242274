"""A certificate as the checker replayed it: its pieces, its steps and the shape of its trees."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterator

from kneser.check.checking import check
from kneser.check.core.claims import Claim
from kneser.check.core.trace import MAX_KEPT, Forest, Stage, Step
from kneser.check.core.values import Refusal
from kneser.check.facts.sums import lost_summands
from kneser.check.facts.theorems import CRUSHING, NON_ORIENTABLE_CRUSHING
from kneser.common.errors import InvalidCertificate, InvalidInput
from kneser.common.wording import counted
from kneser.proofs.certificate import Certificate
from kneser.triangulation.formats.decoding import text_pieces


def is_certificate(path: str | os.PathLike[str]) -> bool:
    """Whether a file is meant as a certificate, by its suffix or by its start."""
    if os.fspath(path).lower().endswith((".cert", ".cert.gz")):
        return True
    try:
        head = next(filter(None, text_pieces(path)), "") if os.path.isfile(path) else ""
    except InvalidInput:
        return False
    return re.match(r'\s*\{\s*"', head) is not None


def certificate_bytes(source: object) -> bytes:
    """The content of a certificate's file."""
    if isinstance(source, Certificate):
        return b"".join(source._text())
    if not isinstance(source, str | os.PathLike):
        raise InvalidInput(
            f"expected a Certificate or its path, not {type(source).__name__}; prove() makes one"
        )
    try:
        with open(source, "rb") as file:
            return file.read()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidCertificate(f"{os.fspath(source)} cannot be read: {reason}") from None


def replayed(content: bytes) -> tuple[Claim, Step]:
    """The claim that the content proves, and its whole proof as one step."""
    proof = Step()
    try:
        return check(io.BytesIO(content), proof), proof
    except Refusal as refusal:
        raise InvalidCertificate(str(refusal)) from None


def stages_of(root: Stage) -> Iterator[Stage]:
    """A stage and those that came from it, in preorder."""
    waiting = [root]
    while waiting:
        yield (stage := waiting.pop())
        waiting += reversed(stage.parts)


def all_steps(step: Step) -> Iterator[Step]:
    """A step and every step within it."""
    yield step
    of_pieces = (
        own for root in step.reductions for stage in stages_of(root) for own in stage.steps
    )
    for inner in (*step.steps, *of_pieces):
        yield from all_steps(inner)


def whole_forest(proof: Step) -> Forest:
    """Every search tree of a proof."""
    forest = Forest()
    for step in all_steps(proof):
        forest.counts.update(step.forest.counts)
        forest.nodes += step.forest.nodes[: MAX_KEPT - len(forest.nodes)]
    return forest


def described(forest: Forest) -> str:
    trees = sum(count for (depth, _), count in forest.counts.items() if depth == 0)
    return f"{counted(trees, 'search tree')}, with {counted(forest.counts.total(), 'node')}"


def deleted(stage: Stage) -> list[str]:
    """The summands that crushing a closed piece deleted, as homology reveals them."""
    if stage.is_leaf or not stage.last.is_closed:
        return []
    if not {CRUSHING, NON_ORIENTABLE_CRUSHING}.intersection(stage.steps[-1].theorems):
        return []
    bundles, lens_spaces = lost_summands(stage.last, [part.first for part in stage.parts])
    return bundles + lens_spaces
