"""The tree of crushes behind a decomposition."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Unpack

from kneser.check.core.trace import Stage
from kneser.common.errors import LimitExceeded, PreconditionError
from kneser.common.picture import BLUE, GREY, INK, Canvas, Picture, text_width
from kneser.common.run import LPOptions
from kneser.common.wording import tetrahedra
from kneser.proofs.certificate import Certificate
from kneser.proofs.proving import prove
from kneser.views import outline, wording

MAX_PIECES = 500

#: The height of a line of text, the space between boxes, and that between levels.
LINE, GAP, DROP = 16, 16, 46


def draw_crushes(subject: object, **options: Unpack[LPOptions]) -> Picture:
    """The pieces of a proof, each above those that crushing it left.

    ``subject`` is a certificate about a manifold or a knot, or its path. Or it is a closed
    triangulation, whose prime decomposition is then found, with ``options``. A box gives the
    tetrahedra before and after simplifying. A dashed box is a summand that crushing deleted.

    >>> from kneser import examples
    >>> draw_crushes(examples.poincare().connected_sum(examples.lens(5, 2)))
    <Picture: the tree of crushes>
    """
    is_file = isinstance(subject, str | os.PathLike) and outline.is_certificate(subject)
    if not (is_file or isinstance(subject, Certificate)):
        subject = prove("summands", subject, **options)
    _, proof = outline.replayed(outline.certificate_bytes(subject))
    if not proof.reductions:
        raise PreconditionError(
            "this certificate is about a cone, and crushes nothing; try draw_search_tree"
        )
    return crush_picture(proof.reductions)


@dataclass
class _Box:
    lines: list[str]
    style: Mapping[str, object]
    action: str = ""
    children: list[_Box] = field(default_factory=list)
    depth: int = 0
    span: float = 0  # the width of the subtree
    left: float = 0

    @property
    def size(self) -> complex:
        return complex(
            max(text_width(line, 11) for line in self.lines) + 16, LINE * len(self.lines) + 10
        )


def crush_picture(roots: Sequence[Stage]) -> Picture:
    """The trees side by side."""
    stages = [stage for root in roots for stage in outline.stages_of(root)]
    if len(stages) > MAX_PIECES:
        raise LimitExceeded(f"a picture holds at most {MAX_PIECES} pieces, not {len(stages):,}")
    box_of = {id(stage): _box(stage) for stage in stages}
    for stage in stages:
        deleted = {"fill": "none", "stroke": INK, "stroke_dasharray": "4 3"}
        box_of[id(stage)].children = [box_of[id(part)] for part in stage.parts]
        box_of[id(stage)].children += [_Box([name], deleted) for name in outline.deleted(stage)]
    boxes = _arranged([box_of[id(root)] for root in roots])
    tops = [0.0]
    for depth in range(boxes[-1].depth):
        tops.append(tops[-1] + DROP + max(box.size.imag for box in boxes if box.depth == depth))
    canvas = Canvas()
    for box in boxes:
        top = complex(box.left + box.span / 2, tops[box.depth])
        canvas.box(top - box.size.real / 2, box.size, rx=5, **box.style)
        for row, line in enumerate(box.lines):
            weight = "normal" if row else "bold"
            canvas.text(top + 1j * (5 + LINE * (row + 0.5)), line, size=11, font_weight=weight)
        bottom = top + 1j * box.size.imag
        for child in box.children:
            end = complex(child.left + child.span / 2, tops[child.depth])
            canvas.line(bottom, complex(top.real, end.imag - 16), end - 16j, end)
        if box.children:
            canvas.text(bottom + 6 + 14j, box.action, size=10, anchor="start", font_style="italic")
    return canvas.picture("the tree of crushes")


def _box(stage: Stage) -> _Box:
    size = tetrahedra(stage.last.size)
    if stage.first.size != stage.last.size:
        size = f"{stage.first.size:,} → {size}"
    lines = [stage.name, size, wording.homology(stage.last)]
    style: dict[str, object] = {"fill": GREY, "fill_opacity": 0.1, "stroke": INK}
    sentence = "" if stage.is_leaf else stage.steps[-1].text.rstrip(".")
    action = sentence[:1].lower() + sentence[1:]
    if stage.is_leaf:
        lines += sorted(stage.shown)
        style |= {"fill": BLUE, "fill_opacity": 0.15}
    elif not stage.parts and not outline.deleted(stage):
        lines += [action, "and nothing is left"]
    return _Box(lines, style, action)


def _arranged(roots: list[_Box]) -> list[_Box]:
    """All the boxes, level by level, each centred over the room that its subtree needs."""
    trunk = _Box([""], {}, children=roots, depth=-1)
    boxes = [trunk]
    for box in boxes:
        for child in box.children:
            child.depth = box.depth + 1
        boxes += box.children
    for box in reversed(boxes):
        own = max(box.size.real, 2 * text_width(box.action, 9) if box.children else 0) + GAP
        box.span = max(own, sum(child.span for child in box.children))
    for box in boxes:
        left = box.left + (box.span - sum(child.span for child in box.children)) / 2
        for child in box.children:
            child.left, left = left, left + child.span
    return boxes[1:]
