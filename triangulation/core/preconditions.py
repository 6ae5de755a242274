"""Checks that a triangulation suits a question. Each message names the cause and a remedy."""

from __future__ import annotations

from kneser.common.errors import PreconditionError
from kneser.triangulation.core.cell_complex import CellComplex


def why_invalid(t: CellComplex) -> str | None:
    """The first reason why ``t`` is invalid, or None if it is valid."""
    if t.is_valid:
        return None
    if 1 in t._edge_reversed:
        return f"edge {t._edge_reversed.index(1)} is identified with itself in reverse"
    vertex = next(v for v in t.vertices if not v.is_valid)
    return f"the link of vertex {vertex.index} has boundary but is not a disc"


def require(
    t: CellComplex,
    purpose: str,
    *,
    connected: bool = False,
    closed: bool = False,
    compact: bool = False,
    orientable: bool = False,
) -> None:
    """Raise `PreconditionError` unless ``t`` is valid, and is all that the keywords ask.

    ``purpose`` is a noun phrase such as ``"prime decomposition"``. ``connected`` also excludes the
    empty triangulation, and ``compact`` means without ideal vertices.
    """
    if not t.is_valid:
        need, cause = "a valid triangulation", why_invalid(t)
    elif connected and t.size == 0:
        need, cause = "a connected triangulation", "this one is empty"
    elif connected and not t.is_connected:
        need = "a connected triangulation"
        cause = f"this one has {t._component_count} components; take each of components()"
    elif closed and t.has_boundary:
        need, cause = "a closed triangulation", "this one has boundary faces"
    elif (closed or compact) and t.is_ideal:
        need = "a closed triangulation" if closed else "a compact triangulation"
        vertex = next(v for v in t.vertices if v.is_ideal)
        cause = f"vertex {vertex.index} is ideal; {'fill' if closed else 'truncate'}() it first"
    elif orientable and not t.is_orientable:
        need, cause = "an orientable triangulation", "this one is non-orientable"
    else:
        return
    raise PreconditionError(f"{purpose} needs {need}, but {cause}")
