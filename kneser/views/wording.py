"""Homology groups as the pictures and the page write them."""

import re

from kneser.check.core.triangulation import Triangulation as Piece
from kneser.check.facts.homology import homology as first_homology
from kneser.triangulation.core.abelian import AbelianGroup

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def abelian(group: AbelianGroup) -> str:
    """The group as Regina writes it, with true subscripts."""
    return re.sub(r"_(\d+)", lambda order: order[1].translate(_SUBSCRIPTS), str(group))


def homology(piece: Piece) -> str:
    return f"H₁ = {abelian(AbelianGroup(*first_homology(piece)))}"
