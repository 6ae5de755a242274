"""Integer programs with exclusion: a cone's equations and groups, with bounds and an objective."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from kneser.lpcore.model.system import Bound, Box, SparseRow, value_of

Columns = Sequence[int]


class Range(NamedTuple):
    """The constraint low <= form(x) <= high."""

    form: SparseRow
    low: Bound = -math.inf
    high: Bound = math.inf


class Solution(NamedTuple):
    """A rational point, in lowest terms."""

    numerators: tuple[int, ...]
    denominator: int = 1

    def value(self, form: SparseRow) -> Fraction:
        return Fraction(value_of(form, self.numerators), self.denominator)


@dataclass(frozen=True)
class Program:
    """A *solution* is an x >= 0 that meets all these constraints.

    - The ``equations`` vanish, the ``ranges`` hold, and columns lie within their ``bounds``.
    - In each ``exclusive`` group of disjoint sets of columns, at most one set is not all 0.
    - Each set in ``with_zero`` has a 0. Its columns must be integral.
    - The ``integral`` columns are integers. None stands for all.
    - The ``objective``, if there is one, is at most the ``target``.

    The *variables* are the columns, then the value of each range, and last that of the objective.

    A refutation shows that there is no solution. The point that a search returns instead need be
    whole only in the variables of ``split_on``, where None stands for every integral column. Each
    has a priority: those above 0 are split before any exclusion. One path makes at most
    ``max_splits`` such splits, before slower ones that make the search finite.
    """

    columns: int
    equations: Sequence[SparseRow] = ()
    ranges: Sequence[Range] = ()
    bounds: Mapping[int, tuple[Bound, Bound]] = field(default_factory=dict)
    exclusive: Sequence[Sequence[Columns]] = ()
    with_zero: Sequence[Columns] = ()
    integral: Columns | None = None
    split_on: Mapping[int, int] | None = None
    objective: SparseRow | None = None
    target: Bound = math.inf
    max_splits: int | None = None

    def check(self) -> None:
        """Raise `ValueError` for what compiled code or a proof could not bear."""
        sets = [[j for columns in group for j in columns] for group in self.exclusive]
        sets += map(list, (*self.with_zero, self.bounds, self.integral or ()))
        rows = [*self.equations, *self.forms]
        distinct: list[Collection[int]] = [*map(set, sets), *map(dict, rows)]
        named = set[int]().union(*distinct)
        if named and not (min(named) >= 0 and max(named) < self.columns):
            raise ValueError("some columns are out of range")
        if sum(map(len, distinct)) < sum(map(len, sets)) + sum(map(len, rows)):
            raise ValueError("a row or a set has columns that repeat")
        whole = [*(self.split_on or ()), *(j for columns in self.with_zero for j in columns)]
        if not all(0 <= v < self.variables and self.is_integral[v] for v in whole):
            raise ValueError("split_on and with_zero may name only integral variables")
        stated = [*self.bounds.values(), *(each[1:] for each in self.all_ranges)]
        lower, upper = [low for low, _ in stated], [high for _, high in stated]
        if not all(type(a) is int or a == -math.inf for a in lower) or not all(
            type(a) is int or a == math.inf for a in upper
        ):
            raise ValueError("a bound must be an integer, or infinite in its own direction")

    def relaxed(self) -> Program:
        """The linear program that is left without exclusion and integrality."""
        return replace(self, exclusive=(), with_zero=(), integral=(), split_on=None)

    @cached_property
    def all_ranges(self) -> list[Range]:
        cost = [] if self.objective is None else [Range(self.objective, high=self.target)]
        return [*self.ranges, *cost]

    @cached_property
    def forms(self) -> list[SparseRow]:
        """What each variable after the columns is."""
        return [form for form, _, _ in self.all_ranges]

    @property
    def variables(self) -> int:
        return self.columns + len(self.all_ranges)

    @cached_property
    def box(self) -> Box:
        """The bounds on the variables, as given."""
        lower: list[Bound] = [0] * self.columns
        upper: list[Bound] = [math.inf] * self.columns
        for j, (low, high) in self.bounds.items():
            lower[j], upper[j] = max(low, 0), high
        ranges = self.all_ranges
        return Box(lower + [low for _, low, _ in ranges], upper + [high for _, _, high in ranges])

    @cached_property
    def is_integral(self) -> list[bool]:
        """For each variable, whether it is an integer in every solution."""
        if self.integral is None:
            return [True] * self.variables
        chosen = set(self.integral)
        columns = [j in chosen for j in range(self.columns)]
        return columns + [all(columns[j] for j, _ in form) for form in self.forms]

    @cached_property
    def priorities(self) -> Mapping[int, int]:
        """The variables that must be whole in a point that is returned."""
        if self.split_on is not None:
            return self.split_on
        return dict.fromkeys(compress(range(self.columns), self.is_integral), 0)

    @cached_property
    def is_scalable(self) -> bool:
        """Whether every multiple of a point by a positive integer meets the bounds too."""
        lower, upper = map(set, self.box)
        return all(a >= 0 or a == -math.inf for a in lower) and all(
            a <= 0 or a == math.inf for a in upper
        )

    def rivals(self, columns: Iterable[int]) -> list[int]:
        """The columns that must be 0 if all of these are positive."""
        return [
            j
            for column in columns
            for g, place in self._places.get(column, ())
            for k, others in enumerate(self.exclusive[g])
            if k != place
            for j in others
        ]

    @cached_property
    def _places(self) -> dict[int, list[tuple[int, int]]]:
        places: dict[int, list[tuple[int, int]]] = {}
        for g, group in enumerate(self.exclusive):
            for place, columns in enumerate(group):
                for j in columns:
                    places.setdefault(j, []).append((g, place))
        return places

    def accepts(self, point: Solution) -> bool:
        """Whether a search may return this point. The test is exact and complete."""
        x, one = point
        values = [*x, *(value_of(form, x) for form in self.forms)]
        support = {j for j, value in enumerate(x) if value}
        return (
            self.box.holds(values, one)
            and (one == 1 or not any(values[v] % one for v in self.priorities))
            and not any(all(x[j] for j in columns) for columns in self.with_zero)
            and all(
                sum(map(support.isdisjoint, group)) >= len(group) - 1 for group in self.exclusive
            )
            and not any(value_of(row, x) for row in self.equations)
        )


def standard_rows(program: Program, defined: Sequence[SparseRow] = ()) -> list[SparseRow]:
    """The equations, and one more for each further variable: its form, less the variable."""
    forms = enumerate([*program.forms, *defined], program.columns)
    return [*program.equations, *((*form, (v, -1)) for v, form in forms)]
