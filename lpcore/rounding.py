"""From floating-point proposals to integer candidates. The caller tests every candidate exactly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from kneser.lpcore.system import null_basis

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

#: Entries below this share of the largest are taken for 0.
NOISE = 1e-9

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


def nearest_relation(
    vectors: Sequence[Sequence[tuple[int, int]]], values: NDArray[np.float64]
) -> list[int]:
    """An exact linear relation among sparse vectors, near ``values`` and with no larger support."""
    shares = values.tolist()
    chosen = [j for j, share in enumerate(shares) if abs(share) > NOISE]
    basis = null_basis(vectors, chosen)
    combined = [0] * len(vectors)
    for relation in basis:
        share = shares[max(j for j in chosen if relation[j])]
        weight = round(share * 2**50) if len(basis) > 1 else 1 if share > 0 else -1
        combined = [total + weight * entry for total, entry in zip(combined, relation, strict=True)]
    return combined
