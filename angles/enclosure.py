"""Proof that the gluing equations have a solution near given shapes, and bounds on its volume.

All arithmetic here is on Arb's complex balls, which contain the true result of each operation. A
comparison of balls is true only if it holds for all their points.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from kneser.angles.gluing import Equation
from kneser.common.run import Run

Bounds = tuple[Fraction, Fraction]

#: Bounds are rounded outwards to multiples of this, so that they can be read and compared.
GRID = Fraction(1, 10**10)

#: The box round the shapes is this many times wider than the next step of Newton's method.
MARGIN = 4


def proven_volume(
    equations: Sequence[Equation], shapes: Sequence[complex], run: Run
) -> Bounds | None:
    """Bounds on the volume of an exact solution with every shape in the upper half plane.

    The volume of a tetrahedron is the Bloch–Wigner dilogarithm of its shape. There must be as many
    equations as shapes. None means only that no solution was proved to exist.
    """
    boxes = enclosure(equations, shapes, run)
    return None if boxes is None else volume_within(boxes)


def volume_within(boxes: Sequence[Any]) -> Bounds:
    """Bounds on the total volume of tetrahedra whose shapes lie in these boxes."""
    volume: Any = sum(z.polylog(2).imag + (1 - z).arg() * abs(z).log() for z in boxes)
    return rounded_outwards(_fraction(volume.lower()), _fraction(volume.upper()))


def rounded_outwards(low: Fraction, high: Fraction) -> Bounds:
    """The nearest bounds on the grid that enclose these."""
    return math.floor(low / GRID) * GRID, math.ceil(high / GRID) * GRID


def enclosure(
    equations: Sequence[Equation], shapes: Sequence[complex], run: Run
) -> list[Any] | None:
    """Boxes in the upper half plane that hold a solution, by Krawczyk's test.

    Let G be the equations, and Y any matrix. The map z - Y G(z) sends a box Z with centre c into
    K = c - Y G(c) + (1 - Y G'(Z)) (Z - c). If K lies in the interior of Z, then Y is invertible and
    the map has a fixed point, which is a zero of G and lies in K.
    """
    import numpy as np
    from flint import acb, acb_mat, arb

    # Since the three logarithms of a tetrahedron add up to πi, two of them will do.
    rows = np.array([equation.row for equation in equations])
    of_z, of_next = rows[:, ::3] - rows[:, 2::3], rows[:, 1::3] - rows[:, 2::3]
    half_turns = [sum(row[2::3]) - 2 * turns for row, turns in equations]
    z = np.array(shapes)
    try:
        inverse = acb_mat(np.linalg.inv(of_z / z + of_next / (1 - z)).tolist())
    except np.linalg.LinAlgError:
        return None
    a, b = acb_mat(of_z.tolist()), acb_mat(of_next.tolist())
    centre = [acb(shape) for shape in shapes]
    values = (
        a * acb_mat([[c.log()] for c in centre])
        - b * acb_mat([[(1 - c).log()] for c in centre])
        + acb_mat([[acb(0, k * arb.pi())] for k in half_turns])
    )
    step = (inverse * values).entries()
    radius = arb(0, MARGIN * max(abs(x).upper() for x in step))
    offset = acb(radius, radius)
    boxes = [c + offset for c in centre]
    if not all(box.imag > 0 for box in boxes):
        return None
    run.tick()
    derivative = acb_mat(len(boxes), len(boxes))
    for i, j in np.argwhere(of_z | of_next).tolist():
        derivative[i, j] = a[i, j] / boxes[j] + b[i, j] / (1 - boxes[j])
    defect = -(inverse * derivative)
    for i in range(len(boxes)):
        defect[i, i] += 1
    spread = (defect * acb_mat([[box - c] for box, c in zip(boxes, centre, strict=True)])).entries()
    image = [c - s + e for c, s, e in zip(centre, step, spread, strict=True)]
    inside = all(box.contains_interior(k) for box, k in zip(boxes, image, strict=True))
    return image if inside else None


def _fraction(point: Any) -> Fraction:
    """The value of a ball of radius 0."""
    mantissa, exponent = map(int, point.man_exp())
    return mantissa * Fraction(2) ** exponent
