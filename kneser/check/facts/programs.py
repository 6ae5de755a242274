"""Integer programs with exclusion, and the search trees that show that one has no solution."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from ..core.algebra import Row, combine, dot
from ..core.reading import Steps
from ..core.trace import SPLIT
from ..core.values import Refusal, Vector, array, index, require, vector

#: An integer, or None for no bound.
Bound = int | None

#: A variable, with a lower and an upper bound that it must meet.
Limits = tuple[int, Bound, Bound]


class Program:
    """A *solution* is an x ≥ 0 on which the equations vanish, each range (row, low, high) holds,
    each column lies within its ``bounds``, at most one set of each ``exclusive`` group is not all
    0, each set ``with_zero`` has a 0, and the ``integral`` columns (None for all) are integers.

    The value of range i is one more *variable*, numbered ``columns`` + i.
    """

    def __init__(
        self,
        columns: int,
        equations: Sequence[Row],
        ranges: Sequence[tuple[Row, Bound, Bound]] = (),
        bounds: Mapping[int, tuple[Bound, Bound]] | None = None,
        exclusive: Sequence[Sequence[Collection[int]]] = (),
        with_zero: Sequence[Collection[int]] = (),
        integral: Iterable[int] | None = None,
    ) -> None:
        self.columns, self.equations, self.forms = columns, equations, [r[0] for r in ranges]
        self.exclusive, self.with_zero = exclusive, with_zero
        self.integral = set(range(columns) if integral is None else integral)
        self.lower: list[Bound] = [0] * columns
        self.upper: list[Bound] = [None] * columns
        for j, (low, high) in (bounds or {}).items():
            self.lower[j], self.upper[j] = max(low or 0, 0), high
        self.lower += [low for _, low, _ in ranges]
        self.upper += [high for _, _, high in ranges]
        self.places: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for g, group in enumerate(exclusive):
            for place, members in enumerate(group):
                for j in members:
                    self.places[j].append((g, place))

    def others(self, group: int, place: int) -> list[int]:
        """The columns of a group's other sets."""
        return [j for k, members in enumerate(self.exclusive[group]) if k != place for j in members]

    def rivals(self, column: int) -> list[int]:
        """The columns that are 0 in every solution in which this one is not."""
        return [j for place in self.places.get(column, ()) for j in self.others(*place)]

    def variables_of(self, value: Any, what: str) -> Vector:
        """The variables of a vector of integers that is at least 0 and meets the equations."""
        x = vector(value, what, self.columns)
        require(min(x, default=0) >= 0, f"{what} has a negative entry")
        require(not any(dot(row, x) for row in self.equations), f"{what} fails an equation")
        return x + tuple(dot(form, x) for form in self.forms)

    def solution(self, value: Any) -> Vector:
        """A solution in integers."""
        x = self.variables_of(value, "a solution")
        for low, entry, high in zip(self.lower, x, self.upper, strict=True):
            require(_ordered(low, entry) and _ordered(entry, high), "a solution is out of bounds")
        crowded = any(x[k] for j in range(self.columns) if x[j] for k in self.rivals(j))
        require(not crowded, "a solution uses two sets of one group")
        full = any(all(x[j] for j in members) for members in self.with_zero)
        require(not full, "a solution has no 0 in a set that must have one")
        return x[: self.columns]


def _ordered(a: Bound, b: Bound) -> bool:
    return a is None or b is None or a <= b


class _Node:
    """The solutions within some bounds. Each change is kept on a trail, to be undone later."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.lower, self.upper = list(program.lower), list(program.upper)
        self.rows = list(program.equations)
        self.integral = [j in program.integral for j in range(program.columns)]
        self.trail: list[Limits] = []
        for form in program.forms:
            self._add_row(form)
        self.tighten((j, low, None) for j, low in enumerate(program.lower) if low)

    def _add_row(self, form: Row) -> None:
        self.rows.append({**form, len(self.integral): -1})
        self.integral.append(all(self.integral[j] for j in form))

    def define(self, value: Any) -> None:
        """Add a variable without bounds, which equals a form on the columns."""
        terms = [vector(term, "a term", 2) for term in array(value, "a form")]
        self._add_row({index(j, "a column", self.program.columns): a for j, a in terms})
        self.lower.append(None)
        self.upper.append(None)

    def tighten(self, limits: Iterable[Limits]) -> None:
        """Impose the limits. The rivals of a column with a positive lower bound become 0."""
        for v, low, high in limits:
            self.trail.append((v, self.lower[v], self.upper[v]))
            if low is not None and _ordered(self.lower[v], low):
                self.lower[v] = low
            if high is not None and _ordered(high, self.upper[v]):
                self.upper[v] = high
            if low is not None and low > 0:
                self.tighten(_at_zero(self.program.rivals(v)))

    def mark(self) -> tuple[int, int]:
        return len(self.trail), len(self.lower)

    def undo(self, changes: int, variables: int) -> None:
        """Go back to a `mark`."""
        while len(self.trail) > changes:
            v, self.lower[v], self.upper[v] = self.trail.pop()
        while len(self.lower) > variables:
            for items in self.lower, self.upper, self.rows, self.integral:
                items.pop()

    def children(self, name: str, value: Any) -> tuple[list[Limits], list[Limits]]:
        """The limits of a split's two children. Every solution meets those of at least one."""
        v, k = vector(value, "a split", 2)
        if name == "set":
            group = self.program.exclusive[index(v, "a group", len(self.program.exclusive))]
            members = group[index(k, "a set", len(group))]
            return _at_zero(self.program.others(v, k)), _at_zero(members)
        gap = int(self.integral[index(v, "a variable", len(self.lower))])
        if name == "ge":
            return [(v, k, None)], [(v, None, k - gap)]
        return [(v, None, k)], [(v, k + gap, None)]

    def check_farkas(self, value: Any) -> None:
        """With c = yA, a point x of the node would give 0 = y(Ax) = cx < 0."""
        c = combine(vector(value, "a Farkas vector", len(self.rows)), self.rows, len(self.lower))
        greatest = 0
        for entry, low, high in zip(c, self.lower, self.upper, strict=True):
            if entry:
                corner = high if entry > 0 else low
                if corner is None:
                    raise Refusal("a Farkas vector grows along a variable that has no bound")
                greatest += entry * corner
        require(greatest < 0, "a Farkas vector is not negative all over the node")

    def check_ray(self, value: Any) -> None:
        """Subtracting the ray from any solution in the node leaves a smaller solution."""
        program = self.program
        ray = program.variables_of(value, "a ray")
        require(any(ray), "a ray is zero")
        for v, step in enumerate(ray):
            wall = program.lower[v] if step > 0 else program.upper[v]
            if step and wall is not None:
                nearest = self.lower[v] if step > 0 else self.upper[v]
                inside = nearest is not None and (nearest - step - wall) * step >= 0
                require(inside, "subtracting a ray may cross a bound")

    def check_nonzero(self, value: Any) -> None:
        sets = self.program.with_zero
        members = sets[index(value, "a set", len(sets))]
        require(all(self.lower[j] for j in members), "a set that must have a 0 may still have one")

    def check_empty(self, _: Any) -> None:
        require(not all(map(_ordered, self.lower, self.upper)), "a leaf's bounds are not empty")


def _at_zero(columns: Iterable[int]) -> list[Limits]:
    return [(j, None, 0) for j in columns]


#: For each kind of leaf, its test, and what it is called when a proof is shown.
LEAVES = {
    "farkas": (_Node.check_farkas, "Farkas leaf"),
    "ray": (_Node.check_ray, "ray"),
    "nonzero": (_Node.check_nonzero, "empty"),
    "empty": (_Node.check_empty, "empty"),
}


def _parse(token: Any) -> tuple[str, Any]:
    if type(token) is int:
        return "ge", [token, 1]
    if token is None or type(token) is list:
        return "empty" if token is None else "farkas", token
    require(type(token) is dict and len(token) == 1, "a token is malformed")
    [(name, value)] = token.items()
    require(name in ("ge", "le", "set", "define", "ray", "nonzero"), "a token is unknown")
    return name, value


def check_no_solution(program: Program, steps: Steps) -> None:
    """Check that the program has no solution.

    If it had one, it would have one whose columns add up to within 1 of the least possible. Each
    split passes that solution on to a child, and no leaf can hold it.
    """
    steps.require_version(2, "the search tree of a program")
    node, depth = _Node(program), 0
    pending: list[tuple[int, tuple[int, int], list[Limits]]] = []  # second children
    while True:
        record, items = steps.take()
        require(record == "tree", "a search tree is missing, or stops before every leaf is closed")
        tokens = array(array(items, "a tree's record", 1)[0], "the tokens")
        for count, token in enumerate(tokens, 1):
            name, value = _parse(token)
            if name == "define":
                node.define(value)
                continue
            if steps.forest is not None:
                steps.forest.add(depth, LEAVES[name][1] if name in LEAVES else SPLIT)
            if name in LEAVES:
                if steps.is_mine():
                    LEAVES[name][0](node, value)
                if not pending:
                    require(count == len(tokens), "there are tokens after the end of a tree")
                    return
                depth, mark, limits = pending.pop()
                node.undo(*mark)
            else:
                limits, second = node.children(name, value)
                depth += 1
                pending.append((depth, node.mark(), second))
            node.tighten(limits)
