"""A certificate as a proof that people can read. It is shown only once it has been checked."""

from __future__ import annotations

import gzip
import hashlib
import io
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from kneser.check import command
from kneser.check.core.triangulation import Triangulation as Piece
from kneser.common.wording import counted, tetrahedra
from kneser.proofs.certificate import Claim
from kneser.triangulation.triangulation import Triangulation
from kneser.views import crushes, outline, wording
from kneser.views.outline import Cut, Fact, Stage
from kneser.views.page import listings, triangulations
from kneser.views.page.arguments import argument
from kneser.views.page.elements import Fragment, details, facts, figure, note, sections, table, tag
from kneser.views.search_tree import forest_picture

CHANGES = {
    "truncate": "Truncate the ideal vertices",
    "cone": "Cone each real boundary component to a point",
}

FACTS = {
    "efficient": "No normal sphere or disc has a quad: the search for one, with χ > 0, is empty.",
    "efficient-list": "No normal sphere or disc has a quad: no vertex surface gives one.",
    "inefficient": "A normal surface with a quad is a sphere, a disc or a one-sided plane.",
    "octagon": "There is an almost normal sphere with one octagon, so this is the 3-sphere.",
    "no-octagon": "There is no normal sphere with a quad, nor an almost normal sphere with one "
    "octagon. So the piece is 0-efficient, and is not the 3-sphere.",
    "representation": "The fundamental group has a non-trivial action on a finite set.",
    "strict-angles": "There is a strict angle structure, so the boundary is incompressible.",
    "incompressible": "Cutting along a normal surface with χ ≤ 0 leaves incompressible boundary, "
    "so the surface, or its double, is incompressible.",
    "compressible": "Every quad vertex surface has χ > 0 or compresses, so this is not Haken.",
}

#: The facts whose last item is one vector.
WITNESSED = ("inefficient", "octagon", "strict-angles", "incompressible")


def article(anchor: str, content: bytes, timeout: float) -> Fragment:
    """The claim and its proof. Raises `InvalidCertificate` unless the checker accepts it."""
    checked = outline.checked(content)
    claim = Claim(checked)
    verdict = tag("p", tag("strong", "Proved: "), command.statement(checked), ".", class_="proved")
    head = facts(
        [
            ("subject", tag("code", command.subject_name(checked))),
            ("SHA-256, unzipped", tag("code", _digest(content))),
        ]
    )
    caveat = note(
        "The certificate was checked when this page was made. The page is an outline, and no "
        "substitute for it: to check it again, run ",
        tag("code", "kneser verify"),
        " on the certificate.",
    )
    roots = outline.reductions(content)
    titled: dict[str, object] = {
        "Argument": tag("p", argument(checked.question, checked.answer, roots))
    }
    if roots:
        titled["Steps"] = _steps(roots)
    if (forest := outline.whole_forest(content)).trees:
        titled["Search trees"] = [figure(forest_picture(forest)), _LEAVES]
    if not isinstance(checked.answer, bool | None):
        titled["Answer"] = _answer(claim, timeout)
    theorems = tag("ul", (tag("li", f"{theorem}.") for theorem in claim.theorems))
    titled["Theorems used"] = theorems if claim.theorems else tag("p", "None: only arithmetic.")
    if isinstance(claim.subject, Triangulation):
        titled["Subject"] = listings.gluing_table(claim.subject)
    return [*verdict, *head, *caveat, *sections(anchor, titled)]


_LEAVES = note(
    "A split asks whether one coordinate is zero. A Farkas leaf has an integer combination of the "
    "equations that no point there can satisfy. A null vector shows that a leaf holds at most one "
    "ray, which is listed."
)


def _digest(content: bytes) -> str:
    file = io.BytesIO(content)
    plain = gzip.GzipFile(fileobj=file) if content.startswith(b"\x1f\x8b") else file
    return hashlib.file_digest(plain, "sha256").hexdigest()


def _answer(claim: Claim, timeout: float) -> object:
    if claim.question == "summands":
        return triangulations.summand_list(claim.answer)
    if claim.question == "vertex-surfaces":
        return listings.given("surfaces", claim.answer, timeout)
    if claim.question == "rays":
        rows = ([i, " ".join(map(str, ray))] for i, ray in enumerate(claim.answer))
        return table("rays", ["#", "ray"], rows, len(claim.answer))
    structures = claim.answer if claim.question == "taut-structures" else [claim.answer]
    return listings.given("angles", structures, timeout) if structures else "There are none."


def _steps(roots: Sequence[Stage]) -> Fragment:
    stages = [stage for root in roots for _, stage in root.walk()]
    shown: Fragment = []
    if any(stage.crushed for stage in stages) and len(stages) <= crushes.MAX_PIECES:
        caption = "The pieces. A dashed box is a summand that crushing deleted."
        shown += figure(crushes.crush_picture(roots), caption)
    numbers = count(1)
    for ordinal, root in zip(("First", "Second"), roots, strict=False):
        if len(roots) > 1:
            shown += tag("h3", f"{ordinal} reduction")
        shown += _reduction(root, numbers)
    return shown


def _reduction(root: Stage, numbers: Iterator[int], noun: str = "piece") -> Fragment:
    name = {id(stage): f"{noun} {next(numbers)}" for _, stage in root.walk()}
    shown: Fragment = []
    for _, stage in root.walk():
        lines: list[object] = list(_changes(stage, [name[id(part)] for part in stage.parts]))
        lines += map(_fact, stage.facts)
        if stage.is_leaf:
            known = [wording.homology(stage.last), *crushes.findings(stage)]
            lines.append(f"This is a final piece: {'; '.join(known)}.")
        title = tag("strong", name[id(stage)].capitalize()), f": {_described(stage.first)}."
        shown += tag(
            "div", tag("p", *title), tag("ol", (tag("li", line) for line in lines)), class_="piece"
        )
    return shown


def _described(piece: Piece) -> str:
    kind = "closed" if piece.is_closed else "ideal" if piece.ideal else "bounded"
    sides = "orientable" if piece.is_orientable else "non-orientable"
    return f"{tetrahedra(piece.size)}, {kind}, {sides}, {wording.homology(piece)}"


def _changes(stage: Stage, parts: list[str]) -> Iterator[object]:
    for name, items, size in stage.changes:
        if name == "crush":
            lost = ", ".join(f"{n} × {x}" if n > 1 else x for x, n in Counter(stage.lost()).items())
            words = (
                f"Crush a normal {stage.crushed}. This leaves {' and '.join(parts) or 'nothing'}"
            )
            words += f", and deletes {lost}." if lost else "."
            yield [words, _vector(f"Its {items[0]} coordinates", items[1])]
        else:
            action = CHANGES.get(name) or f"Make {counted(len(items[0]), 'local move')}"
            yield f"{action}, which gives {tetrahedra(size)}."


def _vector(summary: str, vector: list[int]) -> Fragment:
    return details(summary, tag("code", " ".join(map(str, vector))))


def _fact(fact: Fact) -> list[object]:
    shown: list[object] = [FACTS[fact.name]]
    if fact.name in ("efficient-list", "compressible"):
        shown.append(f" The list holds {counted(len(fact.items[-1]), 'surface')}.")
    if fact.name == "representation":
        shown.append(f" The set has {max(len(action or ()) for action in fact.items[0])} points.")
    if fact.forest.trees:
        shown.append(f" This takes {fact.forest.described()}.")
    if fact.name in WITNESSED:
        shown.append(_vector("The vector", fact.items[-1]))
    if fact.name == "incompressible":
        numbers = count(1)
        sides = [_reduction(side, numbers, "cut piece") for side in fact.cuts[0].sides]
        shown.append(details("The sides of the cut", sides))
    if fact.name == "compressible" and fact.cuts:
        header = ["surface", "χ", "the sides of the cut, in tetrahedra"]
        shown.append(
            details("Each cut", table("cuts", header, map(_cut, fact.cuts), len(fact.cuts)))
        )
    return shown


def _cut(cut: Cut) -> list[object]:
    sides = (f"{side.first.size:,}{' (compresses)' * side.compresses()}" for side in cut.sides)
    return [cut.number, cut.euler, ", ".join(sides)]
