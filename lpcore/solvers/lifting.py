"""Exact solutions of large sparse systems, from a solver that works in floating point.

The residual of a rounded solution is computed in integers, scaled up and solved for in turn, so
each step adds a block of correct binary digits (Wan's numeric-symbolic iterative refinement). Once
there are enough digits, continued fractions give the common denominator. The caller tests every
candidate exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import isqrt

import numpy as np
from numpy.typing import NDArray

from kneser.common.run import Run

Integers = NDArray[np.int64]

#: A sparse matrix: the row, the column and the value of each entry.
Entries = tuple[Integers, Integers, Integers]

#: No sum that is formed in 64-bit words has terms whose sizes add up to more than this.
WORD_LIMIT = 2.0**61

#: The binary digits that one step tries to gain. An ill-conditioned matrix gets fewer.
STEP_BITS = 32

#: Denominators are first sought with this many digits, and then whenever they have doubled.
FIRST_BITS = 128


def sparse_solutions(
    entries: Entries, target: list[int], run: Run
) -> Iterator[tuple[list[int], int]]:
    """`lifted_solutions` by a sparse LU factorisation. A singular matrix gives none."""
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    if not target or max(map(abs, target)) >= WORD_LIMIT:
        return
    rows, columns, values = entries
    try:
        factors = splu(csc_matrix((values.astype(float), (rows, columns)), (len(target),) * 2))
    except RuntimeError:
        return
    yield from lifted_solutions(entries, np.array(target, dtype=np.int64), factors.solve, run)


def lifted_solutions(
    entries: Entries,
    target: Integers,
    solve: Callable[[NDArray[np.float64]], NDArray[np.float64]],
    run: Run,
) -> Iterator[tuple[list[int], int]]:
    """Candidates for the solution of M x = ``target``, as numerators and a denominator.

    The square matrix M has these entries, and ``solve`` inverts it roughly. The
    candidates end if the numbers outgrow words, or if ``solve`` is too rough to make progress.
    """
    rows, columns, values = entries
    norms = np.bincount(rows, abs(values.astype(float)), len(target)).clip(1)
    largest_norm = norms.max(initial=1)
    # By Hadamard's bound, the denominator has at most half as many digits as this.
    enough = 2 * np.log2(norms).sum() + 2 * FIRST_BITS
    numerators = np.zeros(len(target), dtype=object)
    residual, bits, next_try, step = target, 0, FIRST_BITS, STEP_BITS
    while step and next_try <= 2 * enough:
        run.tick()
        rough = solve(residual.astype(float)) * 2.0**step
        size = (abs(rough).max(initial=0) + 1) * largest_norm
        if not size + float(abs(residual).max(initial=0)) * 2.0**step < WORD_LIMIT:
            step //= 2
            continue
        digits = rough.round().astype(np.int64)
        rest = residual << step
        np.subtract.at(rest, rows, values * digits[columns])
        if abs(rest).max(initial=0) > 2 * largest_norm:  # more than the rounding explains
            step //= 2
            continue
        numerators = (numerators << step) + digits.astype(object)
        residual, bits = rest, bits + step
        if bits >= next_try:
            next_try *= 2
            settled = (numerators >> STEP_BITS).tolist()  # later steps may correct the last digits
            if fractions := _fractions(settled, bits - STEP_BITS):
                yield fractions


def _fractions(numerators: list[int], bits: int) -> tuple[list[int], int] | None:
    """Fractions over one small denominator that lie within 2 / 2**bits of these over 2**bits."""
    one, denominator = 1 << bits, 1
    limit = isqrt(one) >> 4
    for numerator in numerators:
        rest = numerator * denominator & (one - 1)
        if min(rest, one - rest) > 2 * denominator:
            factor = Fraction(rest, one).limit_denominator(limit // denominator).denominator
            denominator *= factor
            rest = rest * factor & (one - 1)
            if min(rest, one - rest) > 2 * denominator:
                return None
    return [(numerator * denominator + one // 2) >> bits for numerator in numerators], denominator
