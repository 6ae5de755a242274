"""An account of what the checker replayed, from which a proof can be shown to people.

No verdict depends on it. It is kept only on request, since it holds every triangulation built.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from .theorems import Theorem
from .triangulation import Triangulation

#: The nodes of a forest are kept one by one up to this number, and after that only counted.
MAX_KEPT = 600

#: The kind of a node of a search tree that has two children. Every other kind is a leaf.
SPLIT = "split"


@dataclass
class Forest:
    """Some search trees. ``counts`` is by (depth, kind), and ``nodes`` are those in preorder."""

    counts: Counter[tuple[int, str]] = field(default_factory=Counter)
    nodes: list[tuple[int, str]] = field(default_factory=list)

    def add(self, depth: int, kind: str) -> None:
        self.counts[depth, kind] += 1
        if len(self.nodes) < MAX_KEPT:
            self.nodes.append((depth, kind))


@dataclass
class Step:
    """A part of a proof: what it did, in sentences, and the theorems that it used.

    ``witness`` is a vector that it exhibits, with its triangulation and coordinates. ``size`` is
    the number of tetrahedra that a change leaves. ``forest`` holds its own search trees,
    ``reductions`` the first stage of each reduction within it, and ``steps`` its smaller steps.
    """

    text: str = ""
    theorems: list[Theorem] = field(default_factory=list)
    witness: tuple[Triangulation, str, Sequence[int]] | None = None
    size: int | None = None
    forest: Forest = field(default_factory=Forest)
    reductions: list["Stage"] = field(default_factory=list)
    steps: list["Step"] = field(default_factory=list)


@dataclass
class Stage:
    """A piece, from its ``first`` form to its ``last``, and the steps that it went through.

    It ends as a leaf, with what has been ``shown`` of it, or its last step breaks it into
    ``parts``, of which there may be none.
    """

    name: str
    first: Triangulation
    last: Triangulation
    steps: list[Step] = field(default_factory=list)
    parts: list["Stage"] = field(default_factory=list)
    shown: set[str] = field(default_factory=set)
    is_leaf: bool = False
