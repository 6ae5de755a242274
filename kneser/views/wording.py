"""Short phrases that the pictures and the page share."""

import re

from kneser.check.triangulation import Triangulation as Piece
from kneser.triangulation.algebra.abelian import AbelianGroup

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def tetrahedra(count: int) -> str:
    return counted(count, "tetrahedron", "tetrahedra")


def abelian(group: AbelianGroup) -> str:
    """The group as Regina writes it, with true subscripts."""
    return re.sub(r"_(\d+)", lambda order: order[1].translate(_SUBSCRIPTS), str(group))


def homology(piece: Piece) -> str:
    return f"H₁ = {abelian(AbelianGroup(*piece.homology))}"
