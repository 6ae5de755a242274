"""Fitting growth rates to (size, value) pairs, by least squares on the logarithms."""

import math
from typing import NamedTuple

from scipy import stats

#: A fit whose R² is below this shows no growth rate: the size explains too little of the variation.
LEAST_R_SQUARED = 0.8


class Fit(NamedTuple):
    """A base or an exponent, the ends of its 95% confidence interval, and R²."""

    rate: float
    low: float
    high: float
    r_squared: float
    formula: str

    def __str__(self):
        return f"{self.formula} ({self.low:.2f} to {self.high:.2f}, R² = {self.r_squared:.2f})"

    @property
    def is_good(self):
        return self.r_squared >= LEAST_R_SQUARED

    def against(self, low, high):
        """Where the interval lies, beside the rates that would bear a claim out."""
        if not self.is_good:
            return "no verdict"
        if low <= self.low and self.high <= high:
            return "as claimed"
        if self.high < low:
            return "slower growth than claimed"
        if self.low > high:
            return "faster growth than claimed"
        return "compatible with the claim"


def exponential(pairs):
    """The b for which the values grow as bⁿ."""
    *slopes, r_squared = _line([(n, math.log(value)) for n, value in pairs])
    base, low, high = map(math.exp, slopes)
    return Fit(base, low, high, r_squared, f"{base:.{3 if base < 1.05 else 2}f}ⁿ")


def power(pairs):
    """The k for which the values grow as n^k."""
    line = _line([(math.log(n), math.log(value)) for n, value in pairs])
    return Fit(*line, f"n^{line[0]:.1f}")


def better(pairs):
    return max(power(pairs), exponential(pairs), key=lambda fit: fit.r_squared)


def _line(points):
    line = stats.linregress(*zip(*points, strict=True))
    error = line.stderr * stats.t.ppf(0.975, len(points) - 2)
    return tuple(map(float, (line.slope, line.slope - error, line.slope + error, line.rvalue**2)))
