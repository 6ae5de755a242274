"""From floating-point proposals to integer candidates. The caller tests every candidate exactly."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

#: Past this common denominator, doubles no longer tell one fraction from the next.
MAX_DENOMINATOR = 1 << 22


def common_denominator(values: NDArray[np.float64]) -> list[int] | None:
    """Small integers in nearly the proportions of ``values``, whose largest entry is ±1."""
    denominator = 1
    while denominator <= MAX_DENOMINATOR:
        scaled = values * denominator
        nearest = scaled.round()
        errors = abs(scaled - nearest)
        worst = errors.argmax()
        if errors[worst] <= 1e-11 * denominator:
            return [int(value) for value in nearest.tolist()]
        denominator *= _denominator_of(float(errors[worst]), 1e-11 * denominator)
    return None


def _denominator_of(fraction: float, tolerance: float) -> int:
    """The denominator, at least 2, of the first convergent that is within the tolerance."""
    previous, current, rest = 0, 1, fraction
    while rest > 0 and current <= MAX_DENOMINATOR:
        whole, rest = divmod(1 / rest, 1)
        previous, current = current, int(whole) * current + previous
        if abs(fraction * current - round(fraction * current)) <= tolerance * current:
            break
    return max(current, 2)
