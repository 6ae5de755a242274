"""Triangulations for other programs."""

from __future__ import annotations

from typing import Any

from kneser.triangulation.formats import snappea
from kneser.triangulation.formats.objects import import_peer
from kneser.triangulation.triangulation import Triangulation


def to_regina(t: Triangulation) -> Any:
    """A ``regina.Triangulation3`` with the same numbering."""
    regina = import_peer("regina", "to_regina()")
    gluings = [(tet, face, other, regina.Perm4(*p)) for tet, face, other, p in t.gluings()]
    return regina.Triangulation3.fromGluings(t.size, gluings)


def to_snappy(t: Triangulation) -> Any:
    """A ``snappy.Manifold`` with the same peripheral curves.

    SnapPy orients the tetrahedra and removes finite vertices; otherwise the numbering is kept.
    """
    text = snappea.write(t)
    return import_peer("snappy", "to_snappy()").Manifold(text)
