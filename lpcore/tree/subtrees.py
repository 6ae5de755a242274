"""The plain data that passes between the scheduler and whatever walks its subtrees.

All of it is tuples, numbers and bytes, and says what a node is, not how it was reached. So it can
be sent to another machine, or stored and walked later under another branching rule.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple, Protocol

from kneser.common.run import Run
from kneser.lpcore.model.system import Bound, Point, SparseRow


class BoxNode(NamedTuple):
    """A node of a program.

    ``bounds`` holds a variable with its lower and upper bound, wherever those are tighter than the
    program's. Each ``defined`` form is one more variable. A path below may make so many integer
    ``splits``, and HiGHS starts from the ``basis``.
    """

    bounds: tuple[tuple[int, Bound, Bound], ...]
    defined: tuple[SparseRow, ...]
    splits: int
    basis: bytes


class Subtree(NamedTuple):
    """Work to do: all that lies below a node.

    A cone's node is a byte for each variable: FREE, ZERO or POSITIVE. It is walked for so many
    consecutive ``forms``, from the index ``form`` (-1 for none). ``declined`` says that the narrow
    kernel has declined it.
    """

    node: bytes | BoxNode
    form: int = -1
    forms: int = 1
    declined: bool = False

    def to_json(self) -> list[Any]:
        """Arrays, strings and integers, with None for a missing bound."""
        if isinstance(self.node, bytes):
            return [self.node.hex(), *self[1:]]
        bounds = [[None if isinstance(a, float) else a for a in item] for item in self.node.bounds]
        return [[bounds, self.node.defined, self.node.splits, self.node.basis.hex()], *self[1:]]

    @classmethod
    def from_json(cls, value: list[Any]) -> Subtree:
        if isinstance(value[0], str):
            return cls(bytes.fromhex(value[0]), *value[1:])
        bounds, defined, splits, basis = value[0]
        node = BoxNode(
            tuple(
                (v, -math.inf if low is None else low, math.inf if high is None else high)
                for v, low, high in bounds
            ),
            tuple(tuple(map(tuple, form)) for form in defined),
            splits,
            bytes.fromhex(basis),
        )
        return cls(node, *value[1:])


#: A subtree to walk, and the budget for that.
Order = tuple[Subtree, float]


class Walk(NamedTuple):
    """What replaces a subtree, for one form: points, and the ``open`` subtrees that hold the rest.

    Those follow the tokens of ``proof`` in preorder. A program's point is its numerators and then
    their denominator. ``basis`` is the one in which HiGHS ended on a program.
    """

    form: int
    points: list[Point]
    proof: bytes
    open: list[Subtree]
    basis: bytes = b""


class Outcome(NamedTuple):
    """The walks through one subtree, their work, and whether the solver declined to go on."""

    walks: list[Walk]
    work: float
    declined: bool = False


class Problem(Protocol):
    """What is searched. It can be pickled, and any number of threads may explore it at once."""

    #: Whether every point is wanted, and not only the first.
    listing: bool

    #: The budget of a walk in the first round.
    first_budget: float

    variables: int

    def statement(self) -> object:
        """Plain data that fixes what an outcome says. A checkpoint knows the problem by it."""
        ...

    def explore(self, subtree: Subtree, budget: float, run: Run) -> Outcome:
        """Search until the budget is spent, visiting at least one node.

        The outcome depends on the arguments alone, and never on earlier calls.
        """
        ...
