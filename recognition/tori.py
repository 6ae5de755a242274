"""Layering on, and folding shut, a boundary torus that has two triangles."""

from __future__ import annotations

from kneser.triangulation.core.perm import swap
from kneser.triangulation.triangulation import Triangulation


def layer(t: Triangulation, edge: int) -> tuple[Triangulation, int]:
    """Cover a boundary edge with a tetrahedron. Also returns the new edge, the other diagonal.

    The old edges keep their numbers.
    """
    embeddings = t.edges[edge].embeddings
    (first, p), (last, q) = embeddings[0], embeddings[-1]
    gluings = [*t.gluings(), (t.size, 3, first, p), (t.size, 2, last, q)]
    return Triangulation.from_gluings(t.size + 1, gluings), len(t.edges)


def fold(t: Triangulation, edge: int) -> Triangulation:
    """Fold the torus shut across an edge: the Dehn filling along the other diagonal."""
    embeddings = t.edges[edge].embeddings
    (first, p), (last, q) = embeddings[0], embeddings[-1]
    shut = (first, p[3], last, q @ swap(2, 3) @ p.inverse())
    return Triangulation.from_gluings(t.size, [*t.gluings(), shut])


def fill_along(t: Triangulation, edge: int) -> Triangulation:
    """The Dehn filling in which a boundary edge bounds a disc."""
    return fold(*layer(t, edge))
