"""The steps of a proof, as the checker replayed them: what each did, and by which theorem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from kneser.check.core.theorems import Theorem
from kneser.check.core.trace import Stage, Step
from kneser.check.core.triangulation import Triangulation as Piece
from kneser.common.wording import tetrahedra
from kneser.questions._manifolds import triangulation_of
from kneser.surfaces.coordinates import COORDS
from kneser.surfaces.surface import NormalSurface
from kneser.views import crushes, outline, wording
from kneser.views.discs import draw_surface
from kneser.views.page.elements import MAX_ROWS, Fragment, details, facts, figure, note, tag
from kneser.views.stages import stages_of

#: Of the smaller steps within a step, this many are shown whole, and the others as a sentence.
MAX_WHOLE = 12

#: The most tetrahedra in a piece whose surface is drawn.
MAX_DRAWN = 15


def steps_of(proof: Step) -> Fragment:
    """The steps of a whole proof. Its pieces are drawn if some piece is broken up."""
    roots = proof.reductions
    stages = [stage for root in roots for stage in stages_of(root)]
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
    for stage in stages_of(root):
        lines: list[object] = list(map(_step, stage.steps if stage.is_leaf else stage.steps[:-1]))
        if stage.is_leaf:
            known = [wording.homology(stage.last), *crushes.findings(stage)]
            lines.append(f"This is a final piece: {'; '.join(known)}.")
        else:
            lines.append(_step(stage.steps[-1], _outcome(stage)))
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


def _witness(piece: Piece, coords: str, vector: Sequence[int]) -> Fragment:
    """The vector that a step exhibits. A surface in a small piece is also described and drawn."""
    numbers = tag("p", f"Its {coords} coordinates: ", tag("code", " ".join(map(str, vector))))
    if coords not in COORDS or piece.size > MAX_DRAWN:
        return details("The vector", numbers)
    surface = NormalSurface(triangulation_of(piece.table), vector, coords)
    return details(
        "The surface", facts(surface._facts()), figure(draw_surface(surface, columns=4)), numbers
    )


def _step(step: Step, outcome: str = "") -> list[object]:
    if not outcome and step.size is not None:
        outcome = f" This gives {tetrahedra(step.size)}."
    shown: list[object] = [step.text, outcome]
    if step.forest.counts:
        shown.append(f" The proof takes {outline.described(step.forest)}.")
    shown.append(cited(step.theorems))
    if step.witness:
        shown.append(_witness(*step.witness))
    if step.reductions:
        shown.append(details("The pieces within this step", map(_reduction, step.reductions)))
    if inner := step.steps:
        lines = [*map(_step, inner[:MAX_WHOLE]), *(s.text for s in inner[MAX_WHOLE:MAX_ROWS])]
        cut_short = f"These are the first {MAX_ROWS:,} of {len(inner):,}."
        shown.append(
            details("Each case", _listed(lines), note(cut_short) if len(inner) > MAX_ROWS else None)
        )
    return shown
