"""Regina and SnapPy: importing them, and giving them triangulations."""

from __future__ import annotations

import importlib.util
from typing import Any

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.exports import snappea


def require_peer(package: str, purpose: str) -> None:
    """Say how to get ``regina`` or ``snappy``, unless it is installed. This does not import it."""
    if importlib.util.find_spec(package) is None:
        raise InvalidInput(
            f"{purpose} needs the package {package}; install it with 'pip install {package}'"
        )


def to_regina(t: CellComplex) -> Any:
    """A ``regina.Triangulation3`` with the same numbering."""
    require_peer("regina", "to_regina()")
    import regina

    gluings = [(tet, face, other, regina.Perm4(*p)) for tet, face, other, p in t.gluings()]
    return regina.Triangulation3.fromGluings(t.size, gluings)


def to_snappy(t: CellComplex) -> Any:
    """A ``snappy.Manifold`` with the same peripheral curves.

    SnapPy orients the tetrahedra and removes finite vertices; otherwise the numbering is kept.
    """
    from kneser.triangulation.exports.signals import import_keeping_signals

    text = snappea.write(t)
    require_peer("snappy", "to_snappy()")
    return import_keeping_signals("snappy").Manifold(text)
