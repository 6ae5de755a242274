"""Replaying a reduction: changes that break a triangulation into leaves, and facts about those.

The caller says which changes and facts it allows, so a question can bring its own.
*Filled* means with a ball in each boundary sphere.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ..core.reading import Steps
from ..core.theorems import Theorem
from ..core.trace import Stage
from ..core.triangulation import Table, Triangulation, components
from ..core.values import array, choice, require
from . import theorems
from .homology import homology

#: The changes may build this many tetrahedra, plus one for each byte of the file.
SPARE_TETRAHEDRA = 1 << 16

# What the usual facts can show of a leaf.
EFFICIENT = "0-efficient"  # every normal sphere or disc is a vertex link
INEFFICIENT = "not 0-efficient"
SPHERE = "fills to S³"
NO_SPHERE = "not S³"
NON_TRIVIAL = "π₁ is not trivial"
NON_ABELIAN = "π₁ is not abelian"
POSITIVE_NORM = "a class of positive norm"
STRICT_ANGLES = "strict angles"
ESSENTIAL_BOUNDARY = "incompressible boundary"


class Leaf:
    """A piece that is reduced no further.

    ``shown`` is what has been proved of it, each in a few words; what is absent is unknown.
    ``values`` is for facts that prove more than a yes. The tests below are False when unknown.
    """

    def __init__(self, stage: Stage) -> None:
        self.stage, self.name, self.piece, self.shown = stage, stage.name, stage.last, stage.shown
        self.values: dict[str, Any] = {}
        stage.is_leaf = True

    def is_sphere(self, steps: Steps) -> bool:
        """Whether the filled manifold is known to be S³."""
        piece = self.piece
        if piece.ideal or not piece.is_orientable or not piece.is_connected:
            return False
        if piece.is_closed and EFFICIENT in self.shown and len(piece.corners) > 1:
            text = f"It is closed and 0-efficient, with {len(piece.corners)} vertices, so it is S³."
            self._deduce(SPHERE, steps, text, theorems.VERTICES)
        elif piece.size == 1 and homology(piece) == (0, ()):
            text = (
                f"It has one tetrahedron and H₁ = 0, so it is {'S³' if piece.is_closed else 'B³'}."
            )
            self._deduce(SPHERE, steps, text, theorems.ONE_TETRAHEDRON)
        return SPHERE in self.shown

    def is_no_sphere(self) -> bool:
        """Whether the filled manifold is known not to be S³."""
        return bool(self.shown & {NO_SPHERE, NON_TRIVIAL}) or homology(self.piece) != (0, ())

    def has_essential_boundary(self, steps: Steps) -> bool:
        """Whether some boundary has positive genus, and it is known that none compresses."""
        if not complexity([self.piece]):
            return False
        if EFFICIENT in self.shown and not self.piece.ideal:
            text = "It is compact and 0-efficient, so no disc compresses its boundary."
            self._deduce(ESSENTIAL_BOUNDARY, steps, text, theorems.NORMALISATION)
        return bool(self.shown & {ESSENTIAL_BOUNDARY, STRICT_ANGLES})

    def _deduce(self, finding: str, steps: Steps, text: str, theorem: Theorem) -> None:
        if finding not in self.shown:
            self.shown.add(finding)
            with steps.step(self.stage) as step:
                step.text = text
                steps.uses(theorem)


class Fact(NamedTuple):
    """A record with so many further items that proves something of a leaf.

    ``check(leaf, steps, *items)`` adds that to the leaf, and returns it in sentences. One that is
    short to write and slow to check may be stated only ``once`` for a leaf.
    """

    items: int
    check: Callable[..., str]
    version: int = 2
    once: bool = False


class Change(NamedTuple):
    """A record with so many further items that replaces a connected piece by others.

    ``apply(piece, steps, *items)`` returns those, and a sentence that says what it did. If it
    ``rewrites``, the one result counts as the same piece when the proof is shown.
    """

    items: int
    apply: Callable[..., tuple[list[Triangulation], str]]
    version: int = 2
    rewrites: bool = False


#: The records that a reduction may hold, by name.
Rules = Mapping[str, Fact | Change]


def complexity(pieces: Iterable[Triangulation]) -> int:
    """The sum of 2g - 1 over orientable boundary of genus g > 0. Only a compression lowers it."""
    return sum(1 - euler for piece in pieces for euler in piece.boundary if euler <= 0)


def pieces_of(table: Table, steps: Steps) -> list[Triangulation]:
    """The components of a table that a change has built, which counts against the file's limit."""
    steps.spend(len(table), "tetrahedra", SPARE_TETRAHEDRA)
    return [Triangulation(part) for part in components(table)]


def reduce(root: Triangulation, steps: Steps, rules: Rules) -> list[Leaf]:
    """Take one reduction of ``root`` from the steps, and return its leaves."""
    leaves = []
    waiting: list[tuple[Triangulation, Stage | None]] = [(root, None)]
    while waiting:
        stage = steps.stage(*waiting.pop())
        while True:
            name, items = steps.take()
            if not isinstance(change := rules.get(name), Change):
                leaves.append(leaf_of(stage, name, items, steps, rules))
                break
            steps.require_version(change.version, f"the record {name}")
            require(stage.last.is_connected, "only a connected triangulation may be changed")
            with steps.step(stage) as step:
                items = array(items, "the record", change.items)
                parts, step.text = change.apply(stage.last, steps, *items)
                step.size = sum(part.size for part in parts)
            if not (change.rewrites and len(parts) == 1):
                waiting += [(part, stage) for part in reversed(parts)]
                break
            stage.last = parts[0]
    return leaves


def leaf_of(stage: Stage, name: str, items: list[Any], steps: Steps, rules: Rules) -> Leaf:
    """Check the facts from the record just taken up to the next ``["done"]``."""
    leaf = Leaf(stage)
    facts = {name: rule for name, rule in rules.items() if isinstance(rule, Fact)}
    while name != "done":
        fact = facts[choice(name, "the record here", [*facts, "done"])]
        steps.require_version(fact.version, f"the record {name}")
        if fact.once:
            del facts[name]
        with steps.step(stage) as step:
            step.text = fact.check(leaf, steps, *array(items, "the record", fact.items))
        name, items = steps.take()
    array(items, "the record", 0)
    return leaf
