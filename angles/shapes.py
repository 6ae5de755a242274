"""Shapes of ideal tetrahedra, proposed in floating point by maximising volume.

The volume of an angle structure is the sum of Lobachevsky's function Λ over its angles, and is
strictly concave. A maximum at which every angle is positive solves the gluing equations, with
complete cusps (Casson; Rivin). If a slope is made to turn by 2π, it gives the Dehn filling instead.
Nothing here proves anything: see `kneser.angles.enclosure`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from kneser.angles.gluing import Equation
from kneser.common.run import Run

#: Newton's method takes about eight steps to an interior maximum.
MAX_STEPS = 60

#: The next step would square an error of this size, and so is lost in rounding.
CONVERGED = 1e-8

#: An angle this small shows that the maximum lies on the boundary, where a tetrahedron is flat.
FLAT = 1e-7

#: The most of an angle that one step may take away.
DAMPING = 0.8


def shapes_of_greatest_volume(
    equations: Sequence[Equation], start: Sequence[int], run: Run
) -> tuple[complex, ...] | None:
    """The shapes at the maximum of volume, or None if it was not found among the strict angles.

    The angles obey the imaginary parts of the equations, whose rows must be independent. ``start``
    is a strict solution, with its last entry standing for π.

    The gradient of volume is -log sin θ, up to a constant in each tetrahedron. On the three angles
    of a triangle, the inverse of its Hessian is minus the cotangent Laplacian K. So Newton's step
    is K (Aᵀλ - log sin θ), where the multipliers λ make it keep the equations A.
    """
    import numpy as np

    a = np.array([equation.row for equation in equations], dtype=float)
    target = 2 * math.pi * np.array([equation.turns for equation in equations], dtype=float)
    angles = np.array([math.pi * (x / start[-1]) for x in start[:-1]])
    columns = np.arange(len(angles))
    after = columns - columns % 3 + (columns + 1) % 3
    before = after[after]
    to_after, to_before = a - a[:, after], a - a[:, before]
    for _ in range(MAX_STEPS):
        run.tick()
        cotangents, sides = 1 / np.tan(angles), np.log(np.sin(angles))
        ak = to_after * cotangents[before] + to_before * cotangents[after]
        try:
            multipliers = np.linalg.solve(ak @ a.T, target - a @ angles + ak @ sides)
        except np.linalg.LinAlgError:
            return None
        slope = multipliers @ a - sides
        step = (slope - slope[after]) * cotangents[before]
        step += (slope - slope[before]) * cotangents[after]
        change = step / angles
        angles += step * DAMPING / max(DAMPING, -change.min())
        if abs(change).max() < CONVERGED:
            sines = np.sin(angles)
            return tuple((np.exp(1j * angles[::3]) * sines[1::3] / sines[2::3]).tolist())
        if not angles.min() > FLAT:
            return None
    return None
