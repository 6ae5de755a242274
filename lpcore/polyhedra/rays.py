"""Choosing how to list the extreme rays of a whole cone."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from kneser.common.arguments import one_of
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.system import Point
from kneser.lpcore.polyhedra import double_description
from kneser.lpcore.tree.search import stream_rays
from kneser.lpcore.tree.symmetry import Symmetries, symmetric_rays

Method = Literal["auto", "tree", "double-description"]
METHODS = ("auto", "tree", "double-description")


def extreme_rays(
    cone: ConeRows, method: Method, run: Run, symmetries: Symmetries | None = None
) -> Iterable[Point]:
    """The admissible extreme rays, as primitive vectors, in no particular order."""
    if one_of(method, METHODS, "method") == "double-description" or (
        method == "auto" and double_description.preferred(cone, run)
    ):
        return double_description.rays(cone, run)
    if symmetries and not run.audit:  # an audit promises that pplpy sees every ray
        return symmetric_rays(cone, symmetries, run)
    return stream_rays(cone, run)
