"""Whether a class in H¹ is that of a bundle over the circle."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from kneser.common.arguments import flag
from kneser.common.errors import LimitExceeded, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.diagrams import shown_summands
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.subjects import load_manifold
from kneser.recognition.engine.turns import finish
from kneser.recognition.fibring.deciding import fibres
from kneser.recognition.norms.polytopes import Vector
from kneser.recognition.norms.subjects import checked_class
from kneser.recognition.questions.norm import ball_of
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.links.link import Link
from kneser.triangulation.markings.classes import combined
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record

PURPOSE = "the test for fibring"


def is_fibred(
    t: object, cls: object = None, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> bool:
    """Whether a class in H¹ is that of a surface bundle over the circle.

    The manifold is orientable, and closed or bounded by tori. ``cls`` is as for `thurston_norm`,
    and may be left out where b₁ ≤ 1. An oriented link is fibred if the class (1, ..., 1) is.
    Multiples of a class have its answer, except that 0 is never fibred. ``shortcuts`` allows
    Brown's test of a group with one relator, and testing the summands that a knot's diagram shows
    one by one. It is passed to 3-sphere recognition and `norm_ball`.

    >>> is_fibred("cPcbbbiht"), is_fibred("DT:[(4,8,10,2,6)]")  # 4₁ and 5₂
    (True, False)
    >>> whitehead = "DT:[(6,8),(2,10,4)]"
    >>> is_fibred(whitehead, (3, -2)), is_fibred(whitehead, (1, 0))
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        subject = load_subject(t)
        if shortcuts and cls is None and isinstance(subject, Link) and subject.component_count == 1:
            exteriors = (load_manifold(summand, PURPOSE) for summand in shown_summands(subject))
            pieces = (_piece(each, _class_in(each, None), recording=False) for each in exteriors)
            return all(_decide(piece, run, shortcuts) for piece in pieces)
        manifold = load_manifold(subject, PURPOSE)
        entries = _class_in(manifold, cls)
        try:
            return _decide(_piece(manifold, entries, recording=False), run, shortcuts)
        except LimitExceeded:  # the class is too large, but a small one in its face will do
            if len(entries) == 1:
                raise
        entries = ball_of(manifold, run, shortcuts)._small_class_like(entries)
        return _decide(_piece(manifold, entries, recording=False), run, shortcuts)


def prove_fibred(
    subject: Triangulation | Link, run: Run, cls: object, shortcuts: bool
) -> tuple[bool, list[Record], dict[str, Vector]]:
    manifold = load_manifold(subject, PURPOSE)
    entries = _class_in(manifold, cls)
    root = _piece(manifold, entries, recording=True)
    [stated] = root.subject()["classes"]
    return _decide(root, run, shortcuts), [("class", stated), *root.reduction()], {"cls": entries}


def _class_in(t: Triangulation, cls: object) -> Vector:
    rank = len(dual_basis(t))
    return () if cls is None and not rank else checked_class(cls, rank)


def _piece(t: Triangulation, entries: Vector, recording: bool) -> MarkedPiece:
    return MarkedPiece(t, recording, [combined(entries, dual_basis(t))], curves=False)


def _decide(piece: MarkedPiece, run: Run, shortcuts: bool) -> bool:
    try:
        return finish(fibres(piece, run, shortcuts))
    except SearchTimeout as error:
        error.partial = None  # it is about some inner search
        raise
