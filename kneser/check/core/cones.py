"""Cones, their rays, and the search trees that show that nothing else lies in them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from math import gcd
from typing import Any

from .algebra import Matrix, Row, dot, rank
from .reading import Steps
from .trace import SPLIT
from .values import Refusal, Vector, array, index, members, require, vector

#: What a token is called, by its type, when a proof is shown.
KINDS = {int: SPLIT, list: "Farkas leaf", dict: "null vector"}


class Cone:
    """{x ≥ 0 : Ax = 0, Bx ≥ 0}. A point is admissible if no group has two non-zero entries.

    Inequality i becomes the equation B_i x - s_i = 0, whose slack s_i is a further column.
    """

    def __init__(
        self,
        columns: int,
        equations: Sequence[Row],
        groups: Sequence[Collection[int]] = (),
        inequalities: Sequence[Row] = (),
    ) -> None:
        self.columns, self.equations = columns, equations
        self.groups, self.inequalities = groups, inequalities
        self.width = columns + len(inequalities)
        self.rows = [*equations, *({**b, columns + i: -1} for i, b in enumerate(inequalities))]
        self.groups_of: defaultdict[int, list[Collection[int]]] = defaultdict(list)
        for group in groups:
            for j in group:
                self.groups_of[j].append(group)

    def point(self, value: Any) -> Vector:
        """An admissible point, followed by its slacks."""
        x = vector(value, "a point", self.columns)
        x += tuple(dot(row, x) for row in self.inequalities)
        require(min(x, default=0) >= 0, "a point is negative, or fails an inequality")
        require(not any(dot(row, x) for row in self.equations), "a point fails an equation")
        crowded = any(sum(x[j] > 0 for j in group) > 1 for group in self.groups)
        require(not crowded, "a point is not admissible")
        return x

    def ray(self, value: Any) -> Vector:
        """An admissible primitive extreme ray, followed by its slacks."""
        x = self.point(value)
        require(gcd(*x) == 1, "a ray is zero, or not primitive")
        on_support = ({j: entry for j, entry in row.items() if x[j]} for row in self.rows)
        require(rank(on_support) == sum(map(bool, x)) - 1, "a ray is not extreme")
        return x


def check_list(cone: Cone, value: Any, steps: Steps) -> list[Vector]:
    """Return the listed vectors if they are exactly the admissible primitive extreme rays."""
    rays = [cone.ray(item) for item in array(value, "a list of rays")]
    supports = {tuple(j for j, entry in enumerate(ray) if entry) for ray in rays}
    require(len(supports) == len(rays), "a ray is listed twice")
    check_tree(cone, steps, supports=supports)
    return [ray[: cone.columns] for ray in rays]


def check_tree(
    cone: Cone, steps: Steps, start: Iterable[int] = (), supports: set[Vector] | None = None
) -> None:
    """Check that no admissible non-zero point is positive on the columns ``start``.

    Given ``supports``, check instead that every admissible extreme ray has one of them.
    A node stands for the admissible points that vanish on ``zero`` and are positive on
    ``positive``. Each split shares them out between two children, and each leaf must hold none.
    """
    zero: set[int] = set()
    positive, matrix = set(start), Matrix(cone.rows, cone.width)
    path: list[tuple[int, set[int]]] = []  # each split above, and what it added to ``zero``
    while True:
        name, items = steps.take()
        require(name == "tree", "a search tree is missing, or stops before every leaf is closed")
        tokens = array(array(items, "a tree's record", 1)[0], "the tokens")
        forest = steps.forest
        for count, token in enumerate(tokens, 1):
            if forest is not None:
                forest.add(len(path), KINDS.get(type(token), "origin"))
            if type(token) is int:
                v = index(token, "a split", cone.width)
                siblings = set().union(*cone.groups_of[v]) - zero - {v}
                undecided = v not in zero and v not in positive and positive.isdisjoint(siblings)
                require(undecided, "a split is on a column that is already decided")
                path.append((v, siblings))
                positive.add(v)
                zero |= siblings
                continue
            if not steps.is_mine():
                pass
            elif token is None:
                require(zero.issuperset(range(cone.columns)), "a leaf is not the origin")
            elif type(token) is dict and supports is not None:
                _check_null_vector(cone, token, tuple(sorted(positive)), supports)
            else:
                _check_farkas(matrix, token, zero, positive)
            while path and path[-1][0] in zero:  # climb out of the finished second children
                zero.remove(path.pop()[0])
            if not path:
                require(count == len(tokens), "there are tokens after the end of a tree")
                return
            v, siblings = path[-1]
            positive.remove(v)
            zero -= siblings
            zero.add(v)


def _check_farkas(matrix: Matrix, token: Any, zero: set[int], positive: set[int]) -> None:
    """With c = yA, a point x of the node would give 0 = y(Ax) = cx < 0."""
    c = matrix.combine(vector(token, "a Farkas vector", len(matrix.rows)))
    if not zero.issuperset([j for j, entry in enumerate(c) if entry > 0]):
        raise Refusal("a Farkas vector is positive on a column that is not held at 0")
    if not any(map(c.__getitem__, positive)):
        raise Refusal("a Farkas vector is not strict")


def _check_null_vector(cone: Cone, token: Any, positive: Vector, supports: set[Vector]) -> None:
    """An extreme ray x of the node would be a multiple of w, or x ± εw would split it."""
    w = vector(members(token, "a leaf", "null")[0], "a null vector", len(positive))
    spread = defaultdict(int, zip(positive, w, strict=True))
    require(any(w), "a null vector is zero")
    require(not any(dot(row, spread) for row in cone.rows), "a null vector fails an equation")
    require(min(w) <= 0 <= max(w) or positive in supports, "a ray is missing from the list")
