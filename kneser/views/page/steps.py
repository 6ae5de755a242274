"""The steps of a proof, as the checker replayed them: what each did, and by which theorem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from kneser.check.core.theorems import Theorem
from kneser.check.core.trace import Stage, Step
from kneser.check.core.triangulation import Triangulation as Piece
from kneser.common.wording import tetrahedra
from kneser.views import crushes, outline, wording
from kneser.views.page import witnesses
from kneser.views.page.elements import MAX_ROWS, Fragment, details, figure, note, tag

#: Of the smaller steps within a step, this many are shown whole, and the others as a sentence.
MAX_WHOLE = 12


def steps_of(proof: Step) -> Fragment:
    """The steps of a whole proof. Its pieces are drawn if some piece is broken up."""
    roots = proof.reductions
    stages = [stage for root in roots for stage in outline.stages_of(root)]
    shown = _listed(map(_step, proof.steps))
    if not all(stage.is_leaf for stage in stages) and len(stages) <= crushes.MAX_PIECES:
        caption = "The pieces. A dashed box is a summand that crushing deleted."
        shown += figure(crushes.crush_picture(roots), caption)
    for number, root in enumerate(roots, 1):
        if len(roots) > 1:
            shown += tag("h3", f"Reduction {number}")
        shown += _reduction(root)
    return shown


def cited(theorems: Sequence[Theorem]) -> Fragment:
    """The names of theorems, which the page states in full elsewhere."""
    names = "; ".join(theorem.name for theorem in theorems)
    return tag("span", f" Uses: {names}.", class_="note") if theorems else []


def _listed(lines: Iterable[object]) -> Fragment:
    items = [tag("li", line) for line in lines]
    return tag("ol", items) if items else []


def _reduction(root: Stage) -> Fragment:
    shown: Fragment = []
    for stage in outline.stages_of(root):
        lines: list[object]
        if stage.is_leaf:
            known = [wording.homology(stage.last), *sorted(stage.shown)]
            lines = [_step(step, is_fact=True) for step in stage.steps]
            lines.append(f"This is a final piece: {'; '.join(known)}.")
        else:
            lines = [*map(_step, stage.steps[:-1]), _step(stage.steps[-1], _outcome(stage))]
        title = tag("strong", stage.name.capitalize()), f": {_described(stage.first)}."
        shown += tag("div", tag("p", *title), _listed(lines), class_="piece")
    return shown


def _described(piece: Piece) -> str:
    kind = "closed" if piece.is_closed else "ideal" if piece.ideal else "bounded"
    sides = "orientable" if piece.is_orientable else "non-orientable"
    return f"{tetrahedra(piece.size)}, {kind}, {sides}, {wording.homology(piece)}"


def _outcome(stage: Stage) -> str:
    """What the step that broke up a piece left."""
    parts = " and ".join(part.name for part in stage.parts) or "nothing"
    counts = Counter(outline.deleted(stage))
    lost = ", ".join(f"{n} × {name}" if n > 1 else name for name, n in counts.items())
    return f" This leaves {parts}{', and deletes ' * bool(lost)}{lost}."


def _step(step: Step, outcome: str = "", *, is_fact: bool = False) -> list[object]:
    """A step with all that is within it.

    What a fact of a final piece exhibits is the key to the proof, so that is open from the start,
    as are the steps that lead to it. Surfaces that are only crushed, and cases, open on a click.
    """
    if not outcome and step.size is not None:
        outcome = f" This gives {tetrahedra(step.size)}."
    shown: list[object] = [step.text, outcome]
    if step.forest.counts:
        shown.append(f" The proof takes {outline.described(step.forest)}.")
    shown.append(cited(step.theorems))
    if step.witness:
        shown.append(witnesses.shown(*step.witness, is_open=is_fact))
    if step.reductions:
        summary = "The pieces within this step, numbered afresh"
        shown.append(details(summary, map(_reduction, step.reductions), is_open=_holds_key(step)))
    if inner := step.steps:
        lines = [*map(_step, inner[:MAX_WHOLE]), *(s.text for s in inner[MAX_WHOLE:MAX_ROWS])]
        cut_short = f"These are the first {MAX_ROWS:,} of {len(inner):,}."
        shown.append(
            details("Each case", _listed(lines), note(cut_short) if len(inner) > MAX_ROWS else None)
        )
    return shown


def _holds_key(step: Step) -> bool:
    """Whether a fact of some final piece within this step exhibits a surface or angles."""
    stages = (stage for root in step.reductions for stage in outline.stages_of(root))
    facts = (fact for stage in stages if stage.is_leaf for fact in stage.steps)
    return any(fact.witness or _holds_key(fact) for fact in facts)
