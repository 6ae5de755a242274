"""Exact complex numbers, and logarithms with a proven error. Floating point only proposes."""

import cmath
from dataclasses import dataclass
from fractions import Fraction

from ...core.values import require

#: Proposals are rounded to multiples of 1 / SCALE, which is also the unit of a record's shapes.
SCALE = 1 << 64

#: For |x| ≤ 20, the series of exp x up to this power is wrong by a factor within 1 ± 1 / SCALE.
LARGEST_LOGARITHM = 20
TERMS = 110


@dataclass(frozen=True, slots=True)
class Gaussian:
    re: Fraction
    im: Fraction = Fraction()

    @classmethod
    def near(cls, z: complex) -> "Gaussian":
        return cls(Fraction(z.real), Fraction(z.imag)).rounded()

    def rounded(self) -> "Gaussian":
        """The nearest point of the grid, which is less than 1 / SCALE away."""
        return Gaussian(*(Fraction(round(x * SCALE), SCALE) for x in (self.re, self.im)))

    def __add__(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.re - other.re, self.im - other.im)

    def __mul__(self, other: "Gaussian") -> "Gaussian":
        a, b, c, d = self.re, self.im, other.re, other.im
        return Gaussian(a * c - b * d, a * d + b * c)

    def __complex__(self) -> complex:
        return complex(self.re, self.im)

    def scaled(self, factor: Fraction) -> "Gaussian":
        return Gaussian(self.re * factor, self.im * factor)

    def reciprocal(self) -> "Gaussian":
        square = self.re**2 + self.im**2
        return Gaussian(self.re / square, -self.im / square)

    def upper_bound(self) -> Fraction:
        """At least the modulus. It is rounded up, so that sums of these stay short."""
        return Fraction(-((abs(self.re) + abs(self.im)) * SCALE**2 // -1), SCALE**2)

    def lower_bound(self) -> Fraction:
        """At most the modulus."""
        return max(abs(self.re), abs(self.im))


ZERO, ONE = Gaussian(Fraction()), Gaussian(Fraction(1))


def logarithm(z: Gaussian) -> tuple[Gaussian, Fraction]:
    """A number near Log z, and a bound on the distance, for z in the upper half plane.

    If z exp(-x) = 1 + w with |w| ≤ 1/2, then x is within 2|w| of some logarithm of z. That is the
    principal one if the imaginary part of x is from 0 to 4.
    """
    x = Gaussian.near(cmath.log(complex(z)))
    require(0 <= x.im <= 4 and x.upper_bound() <= LARGEST_LOGARITHM, "a shape is too degenerate")
    a, b = int(-x.re * SCALE), int(-x.im * SCALE)
    re, im, denominator = 1, 0, 1
    for k in range(TERMS, 0, -1):  # Horner's rule, without reducing fractions
        denominator *= k * SCALE
        re, im = denominator + re * a - im * b, re * b + im * a
    # Rounding to this unit adds less than 1 / SCALE again to the relative error.
    unit = SCALE**2
    series = Gaussian(*(Fraction(part * unit // denominator, unit) for part in (re, im)))
    error = (z * series - ONE).upper_bound() + Fraction(4, SCALE)
    require(2 * error <= 1, "a logarithm could not be confirmed")
    return x, 2 * error
