"""Elements of cyclotomic fields, as users see them."""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from kneser.common import markup
from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput


@dataclass(frozen=True, repr=False)
class Cyclotomic:
    """An exact number in the field Q(ζ), where ζ is a primitive root of unity of this ``order``.

    ``coefficients`` are those of 1, ζ, ζ², ..., as many as the degree of the field, so two
    numbers of one field are equal exactly when their coefficients are.
    """

    order: int
    coefficients: tuple[Fraction, ...]

    def evaluate(self, root: int = 1) -> complex:
        """The value in floating point, at ζ = exp(2πi · root / order)."""
        if gcd(integer(root, "root"), self.order) != 1:
            raise InvalidInput(f"root must be coprime to the order {self.order}, but is {root}")
        return complex(
            sum(
                cmath.rect(coefficient, cmath.tau * (root * power % self.order) / self.order)
                for power, coefficient in enumerate(self.coefficients)
            )
        )

    def __str__(self) -> str:
        terms = (_term(c, power) for power, c in enumerate(self.coefficients) if c)
        return " + ".join(terms).replace("+ -", "- ") or "0"

    def __repr__(self) -> str:
        return f"<Cyclotomic of order {self.order}: {self}>"

    def _repr_html_(self) -> str:
        return markup.text(self)


def _term(coefficient: Fraction, power: int) -> str:
    if power == 0:
        return str(coefficient)
    factor = "" if coefficient == 1 else "-" if coefficient == -1 else f"{coefficient} "
    return f"{factor}ζ" if power == 1 else f"{factor}ζ^{power}"
