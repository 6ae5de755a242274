"""Subjects that fix a basis of H¹, as a certificate writes them. It is imported when needed."""

from __future__ import annotations

from typing import Any

from kneser.questions._manifolds import table_of, triangulation_of
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


def load(given: object) -> Triangulation | Link:
    """A triangulation, or a diagram as its PD code gives it.

    That may reverse a component that never passes under, on which the norm does not depend.
    """
    subject = load_subject(given)
    if not isinstance(subject, Link):
        return subject
    return Link.from_pd(subject.pd_code()) if subject.component_count else subject.exterior()


def encode(subject: Triangulation | Link) -> dict[str, Any]:
    if isinstance(subject, Link):
        return {"link": subject.pd_code()}
    basis = dual_basis(subject)
    if len(basis) <= 1:
        return {"triangulation": table_of(subject)}
    classes = MarkedPiece(subject, False, basis, curves=False).subject()["classes"]
    return {"based": {"triangulation": table_of(subject), "basis": classes}}


def decode(member: str, value: Any) -> Triangulation | Link:
    if member == "link":
        return Link.from_pd(value)
    return triangulation_of(value["triangulation"] if member == "based" else value)
