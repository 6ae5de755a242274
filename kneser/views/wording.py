"""Homology groups and surfaces, as the pictures and the page write them."""

import re

from kneser.check.core.triangulation import Triangulation as Piece
from kneser.check.facts.homology import homology as first_homology
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.core.two_manifold import surface_name

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def abelian(group: AbelianGroup) -> str:
    """The group as Regina writes it, with true subscripts."""
    return re.sub(r"_(\d+)", lambda order: order[1].translate(_SUBSCRIPTS), str(group))


def homology(piece: Piece) -> str:
    return f"H₁ = {abelian(AbelianGroup(*first_homology(piece)))}"


def topology(surface: NormalSurface) -> str:
    if not surface.is_embedded:
        return "not embedded"
    if not surface.is_compact:
        return "spun"
    if not any(surface.edge_weights):
        return "empty"
    if not surface.is_connected:
        return "disconnected"
    name = surface_name(surface.genus, surface.is_orientable, surface.boundary_curves)
    return name.replace(" surface of", ",")
