"""Regina and SnapPy: importing them, and giving them triangulations."""

from __future__ import annotations

import importlib
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.exports import snappea


def import_peer(package: str, purpose: str) -> Any:
    """Import ``regina`` or ``snappy``, or say how to get it."""
    try:
        return importlib.import_module(package)
    except ImportError as error:
        raise InvalidInput(
            f"{purpose} needs the package {package}; install it with 'pip install {package}'"
        ) from error


def to_regina(t: CellComplex) -> Any:
    """A ``regina.Triangulation3`` with the same numbering."""
    regina = import_peer("regina", "to_regina()")
    gluings = [(tet, face, other, regina.Perm4(*p)) for tet, face, other, p in t.gluings()]
    return regina.Triangulation3.fromGluings(t.size, gluings)


def to_snappy(t: CellComplex) -> Any:
    """A ``snappy.Manifold`` with the same peripheral curves.

    SnapPy orients the tetrahedra and removes finite vertices; otherwise the numbering is kept.
    """
    text = snappea.write(t)
    return import_peer("snappy", "to_snappy()").Manifold(text)
