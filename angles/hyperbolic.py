"""Hyperbolic structures on an oriented ideal triangulation whose vertices are all tori.

Shapes in the upper half plane that solve the gluing equations give the manifold, or its Dehn
filling, a complete hyperbolic metric (Thurston). Failure says nothing about the manifold.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kneser.angles.enclosure import Bounds, proven_volume
from kneser.angles.equations import plain_cone
from kneser.angles.gluing import Equation, cusp_equations, edge_equations, slope_row
from kneser.angles.shapes import shapes_of_greatest_volume
from kneser.common.run import Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.searches import positive_point
from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.triangulation import Triangulation


class Structure(NamedTuple):
    """Approximate shapes, near which an exact solution is proved to lie, and its volume."""

    shapes: tuple[complex, ...]
    volume: Bounds


def complete_structure(t: Triangulation, angles: Sequence[int], run: Run) -> Structure | None:
    """The structure with complete cusps, sought from a strict angle structure."""
    edges = edge_equations(t)
    shapes = shapes_of_greatest_volume(edges, angles, run)
    return None if shapes is None else _verified([*edges, *cusp_equations(t)], shapes, run)


def filled_structure(t: Triangulation, slope: Flow, run: Run) -> Structure | None:
    """The structure on the filling of the one cusp along a slope.

    The tetrahedra spin round the core of the filling, in one direction or the other. So the slope
    turns by 2π or by -2π, and both are tried.
    """
    row, cone = slope_row(t, slope), plain_cone(t)
    for turns in 1, -1:
        turning = Cone._trusted((*cone.equations, (*row, -2 * turns)), (), (), cone.columns)
        angles, _ = positive_point(turning, run)
        if angles is not None:
            equations = [*edge_equations(t), Equation(row, turns)]
            shapes = shapes_of_greatest_volume(equations, angles, run)
            if shapes is not None and (structure := _verified(equations, shapes, run)):
                return structure
    return None


def _verified(
    equations: Sequence[Equation], shapes: tuple[complex, ...], run: Run
) -> Structure | None:
    volume = proven_volume(equations, shapes, run)
    return None if volume is None else Structure(shapes, volume)
