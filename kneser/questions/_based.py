"""Subjects that fix a basis of H¹, as a certificate writes them. It is imported when needed."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from kneser.common.errors import InvalidCertificate
from kneser.questions._manifolds import table_of, triangulation_of
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.links.link import Link
from kneser.triangulation.markings.curves import (
    combination,
    flow_of_path,
    intersection,
    other_lift,
    with_pairs,
)
from kneser.triangulation.operations.relabelling import oriented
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
    marks = MarkedPiece(subject, False, basis).subject()
    curves = marks["curves"][: len(subject._curves or ())]  # its own, on which its basis depends
    table = table_of(subject)
    return {"based": {"triangulation": table, "curves": curves, "basis": marks["classes"]}}


def decode(member: str, value: Any) -> Triangulation | Link:
    if member != "based":
        return Link.from_pd(value) if member == "link" else triangulation_of(value)
    t = read_marked(value)
    if MarkedPiece(t, False, dual_basis(t), curves=False).subject()["classes"] != [
        *map(list, value["basis"])
    ]:
        raise InvalidCertificate(
            "the file's basis of H¹ is not the cohomology_basis() of its subject, so cls would "
            "name another class here; the checker alone can still check it"
        )
    return t


def read_marked(value: Mapping[str, Any]) -> Triangulation:
    """A table with curves, which are written in the numbering that orients it.

    A pair lies on the sheet in which it meets with sign +1.
    """
    given = triangulation_of(value["triangulation"])
    t, pairs = oriented(given, given._orientation)[0], []
    for written in value["curves"]:
        pair: list[Flow] = [
            combination((-n, flow_of_path(t, [(tet, k, s, 0)])) for tet, k, s, n in curve)
            for curve in written
        ]
        pairs.append(pair if intersection(*pair) > 0 else [*map(other_lift, pair)])
    return oriented(with_pairs(t, pairs), given._orientation)[0] if pairs else given
