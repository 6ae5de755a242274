"""Laurent polynomials with integer coefficients, as values."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from kneser.common import markup

Exponents = tuple[int, ...]


class LaurentPolynomial(Mapping[Exponents, int]):
    """A mapping from tuples of exponents to the coefficients that are not 0. Immutable.

    It equals any mapping with the same items. One variable is shown as t, and more as t0, t1, ...

    >>> print(LaurentPolynomial({(2,): 1, (1,): -3, (0,): 1}))
    t^2 - 3*t + 1
    """

    __slots__ = ("_terms",)

    def __init__(self, terms: Mapping[Exponents, int]) -> None:
        self._terms = {powers: terms[powers] for powers in sorted(terms) if terms[powers]}

    def __getitem__(self, exponents: Exponents) -> int:
        return self._terms[exponents]

    def __iter__(self) -> Iterator[Exponents]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def __hash__(self) -> int:
        return hash(tuple(self._terms.items()))

    def __reduce__(self) -> tuple[object, ...]:
        return LaurentPolynomial, (self._terms,)

    def __str__(self) -> str:
        return self._written("t{}", "{}^{}", "*", "-")

    def __repr__(self) -> str:
        return f"<LaurentPolynomial {self}>"

    def _repr_html_(self) -> str:
        return markup.Html(self._written("t<sub>{}</sub>", "{}<sup>{}</sup>", " ", "−"))

    def _written(self, variable: str, power: str, times: str, minus: str) -> str:
        text = ""
        for exponents, coefficient in reversed(self._terms.items()):
            factors = [] if abs(coefficient) == 1 and any(exponents) else [str(abs(coefficient))]
            for i, exponent in enumerate(exponents):
                name = variable.format(i) if len(exponents) > 1 else "t"
                if exponent:
                    factors.append(name if exponent == 1 else power.format(name, exponent))
            sign = minus if coefficient < 0 else "+"
            text += f" {sign} " if text else sign.strip("+")
            text += times.join(factors)
        return text or "0"
