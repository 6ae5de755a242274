"""A cone's rows in sparse standard form, and the exact tests of a solver's witnesses."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from operator import le
from typing import NamedTuple, Protocol

#: What a node's state, one byte for each variable, says of that variable.
FREE, ZERO, POSITIVE = 0, 1, 2

#: Pairs of an index and a non-zero coefficient.
SparseRow = tuple[tuple[int, int], ...]

Point = tuple[int, ...]

#: An integer, or ±inf for no bound. Python compares the two kinds exactly.
Bound = int | float


class Box(NamedTuple):
    """A lower and an upper bound for each variable."""

    lower: list[Bound]
    upper: list[Bound]

    def holds(self, numerators: Sequence[int], denominator: int) -> bool:
        if denominator == 1 and len(numerators) == len(self.lower):
            return all(map(le, self.lower, numerators)) and all(map(le, numerators, self.upper))
        return all(
            (low == -math.inf or int(low) * denominator <= x)
            and (high == math.inf or x <= int(high) * denominator)
            for low, x, high in zip(self.lower, numerators, self.upper, strict=True)
        )

    def recession(self) -> Box:
        """The directions in which the box has no end."""
        return Box(
            [bound if bound == -math.inf else 0 for bound in self.lower],
            [bound if bound == math.inf else 0 for bound in self.upper],
        )


class Verdict(NamedTuple):
    """A point of a node, or else (if it was asked for) a Farkas vector."""

    point: Sequence[int] | None
    farkas: Sequence[int] = ()
    pivots: int = 0


class Decider(Protocol):
    """A solver that takes whole nodes of a cone. ``cost`` estimates the work of one."""

    system: System
    cost: float

    def decide(self, state: bytes) -> Verdict | None:
        """None declines the node."""


class Estimate(NamedTuple):
    """A floating-point guess at a point of a node. It decides nothing."""

    values: Iterable[float]
    pivots: int


class BoxDecider(Protocol):
    """A solver for the nodes of a program. None declines a node, and a verdict's point is
    numerators followed by their denominator. ``cost`` estimates the work of the last call."""

    cost: float

    def propose(self, lower: list[Bound], upper: list[Bound]) -> Estimate | Verdict | None: ...

    def confirm(self) -> Verdict | None:
        """The exact verdict on the node for which it has just given an estimate."""


def value_of(form: SparseRow, x: Sequence[int]) -> int:
    return sum([a * x[j] for j, a in form])


def sparse(row: Sequence[int]) -> SparseRow:
    return tuple([(j, row[j]) for j in compress(_indices(len(row)), row)])


@lru_cache(1)
def _indices(count: int) -> list[int]:
    """Shared by the rows of a matrix: making these integers is most of the cost of a scan."""
    return list(range(count))


class System:
    """The equations A x = 0 on x >= 0.

    Inequality i has become the row B_i x - s_i = 0, with its slack in column ``columns + i``.
    A form is one more inequality. The last variable is kept for the form's slack, and is held at 0
    where there is no form.

    A node's ``state`` holds the variables of a set Z at 0, and those of a set P at 1 or more.
    """

    def __init__(
        self,
        equations: Sequence[SparseRow],
        inequalities: Sequence[SparseRow],
        form: SparseRow | None,
        columns: int,
    ) -> None:
        bounded = [*inequalities, *([] if form is None else [form])]
        self.rows = [*equations, *((*row, (columns + i, -1)) for i, row in enumerate(bounded))]
        self.variables = columns + len(inequalities) + 1
        self.by_column: list[list[tuple[int, int]]] = [[] for _ in range(self.variables)]
        for i, row in enumerate(self.rows):
            for j, value in row:
                self.by_column[j].append((i, value))

    def admits(self, state: bytes, x: Sequence[int]) -> bool:
        """Whether a positive multiple of ``x`` lies in the node."""
        totals = [0] * len(self.rows)
        for value, held, column in zip(x, state, self.by_column, strict=True):
            if value < 0 or held == (ZERO if value else POSITIVE):
                return False
            if value:
                for i, coefficient in column:
                    totals[i] += coefficient * value
        return not any(totals)

    def combination(self, y: Sequence[int]) -> list[int]:
        """The row y A."""
        c = [0] * self.variables
        for multiplier, row in zip(y, self.rows, strict=True):
            if multiplier:
                for j, coefficient in row:
                    c[j] += multiplier * coefficient
        return c

    def refutes(self, state: bytes, y: Sequence[int]) -> bool:
        """Whether ``y`` proves the node empty.

        If c = y A is at most 0 outside Z, and negative somewhere on P, then a point of the node
        would give 0 = y A x = c x < 0.
        """
        strict = False
        for value, held in zip(self.combination(y), state, strict=True):
            if value > 0 and held != ZERO:
                return False
            strict |= value < 0 and held == POSITIVE
        return strict

    def basic_solution(
        self, basic: Sequence[int], resting: Mapping[int, int]
    ) -> tuple[list[int], int]:
        """The solution in which the variables outside ``basic`` are at their ``resting`` values, or
        at 0, if there is one; as numerators and a denominator. Its bounds are not tested."""
        pushed: dict[int, int] = {}
        for j, level in resting.items():
            for i, value in self.by_column[j] if level else ():
                pushed[i] = pushed.get(i, 0) + value * level
        basis = null_basis([*self.by_column, list(pushed.items())], [*basic, self.variables])
        *values, one = basis[-1] if basis else [0] * (self.variables + 1)
        return [one * resting.get(j, 0) or value for j, value in enumerate(values)], one

    def null_space(self, state: bytes) -> list[list[int]]:
        """A basis for the solutions of A x = 0 that vanish outside P. See `null_basis`."""
        positive = [j for j, held in enumerate(state) if held == POSITIVE]
        return null_basis(self.by_column, positive)


def resting_values(state: bytes, basic: Sequence[int]) -> dict[int, int]:
    """The values other than 0 that a cone's node gives to the variables outside a basis."""
    return dict.fromkeys({j for j, held in enumerate(state) if held == POSITIVE} - {*basic}, 1)


def null_basis(
    vectors: Sequence[Sequence[tuple[int, int]]], chosen: Sequence[int]
) -> list[list[int]]:
    """A basis for the linear relations among the ``chosen`` sparse vectors.

    Each relation has an entry for every one of ``vectors``. It is positive at one chosen place
    where all the other relations are 0: the last place where it is not 0.
    """
    from flint import fmpz_mat

    places = {i: k for k, i in enumerate(sorted({i for j in chosen for i, _ in vectors[j]}))}
    matrix = fmpz_mat(len(places), len(chosen))
    for k, j in enumerate(chosen):
        for i, value in vectors[j]:
            matrix[places[i], k] = value
    echelon, denominator, rank = matrix.rref()
    leaders: list[int] = []
    basis = []
    sign = -1 if denominator < 0 else 1
    for k, j in enumerate(chosen):
        if len(leaders) < rank and echelon[len(leaders), k]:
            leaders.append(j)
            continue
        relation = [0] * len(vectors)
        relation[j] = sign * int(denominator)
        for row, leader in enumerate(leaders):
            relation[leader] = -sign * int(echelon[row, k])
        basis.append(relation)
    return basis
