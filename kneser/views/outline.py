"""The outline of a certificate: its pieces, what is shown of each, and the shape of its trees.

The checker's own constructions rebuild the pieces. Nothing here checks a proof, so a file goes
through the checker before it is outlined.
"""

from __future__ import annotations

import io
import os
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kneser.check.core.algebra import dot
from kneser.check.core.reading import Steps, read
from kneser.check.core.triangulation import Triangulation as Piece
from kneser.check.core.triangulation import components
from kneser.check.core.values import Refusal
from kneser.check.facts import surgery
from kneser.check.facts.equations import Equations, arcs
from kneser.check.facts.reductions import CHANGES, complexity
from kneser.check.facts.surfaces import Surface
from kneser.check.questions import rules as questions
from kneser.common.errors import InvalidCertificate, InvalidInput
from kneser.common.wording import counted
from kneser.proofs.certificate import Certificate
from kneser.triangulation.formats.decoding import text_pieces

#: The questions whose steps are a search tree at most, and no reduction.
LISTS = ("rays", "vertex-surfaces", "taut-structures", "strict-angle-structure")

#: The kinds of node in a search tree.
SPLIT, FARKAS, NULL_VECTOR, ORIGIN = range(4)

#: The nodes of a forest are kept one by one up to this number, and after that only counted.
MAX_KEPT = 600


class Forest:
    """Some search trees. ``counts`` is by (depth, kind), and ``nodes`` are those in preorder."""

    def __init__(self) -> None:
        self.trees = 0
        self.counts: Counter[tuple[int, int]] = Counter()
        self.nodes: list[tuple[int, int]] = []
        self._open: list[int] = []  # the depths of the subtrees still to come

    def add(self, tokens: list[Any]) -> None:
        """Take the tokens of the next ``tree`` record."""
        if not self._open:
            self.trees += 1
            self._open.append(0)
        nodes = []
        for token in tokens:
            depth = self._open.pop()
            kind = {int: SPLIT, list: FARKAS, dict: NULL_VECTOR}.get(type(token), ORIGIN)
            nodes.append((depth, kind))
            if kind == SPLIT:
                self._open += depth + 1, depth + 1
        self.counts.update(nodes)
        self.nodes += nodes[: MAX_KEPT - len(self.nodes)]

    @property
    def size(self) -> int:
        return self.counts.total()

    def described(self) -> str:
        trees, nodes = (
            counted(self.trees, "search tree"),
            counted(self.size, "node"),
        )
        return f"{trees}, with {nodes}"


class Change(NamedTuple):
    """A record that rewrites a piece, and the number of tetrahedra after it."""

    name: str
    items: list[Any]
    size: int


class Cut(NamedTuple):
    """A cut along surface ``number`` of a fact, and the reduction of each side."""

    number: int
    euler: int
    sides: list[Stage]


class Fact(NamedTuple):
    name: str
    items: list[Any]
    forest: Forest
    cuts: list[Cut]


@dataclass
class Stage:
    """A piece, from when it appears until it is crushed into ``parts`` or is left as a leaf.

    ``last`` is its final form. ``crushed`` names the surface, and is empty for a leaf.
    """

    first: Piece
    last: Piece
    changes: list[Change] = field(default_factory=list)
    crushed: str = ""
    parts: list[Stage] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    is_leaf: bool = False

    def walk(self) -> Iterator[tuple[int, Stage]]:
        """This stage and those below it in preorder, with their depths."""
        waiting = [(0, self)]
        while waiting:
            depth, stage = waiting.pop()
            yield depth, stage
            waiting += ((depth + 1, part) for part in reversed(stage.parts))

    def compresses(self) -> bool:
        """Whether the reduction shows that the boundary compresses."""
        leaves = (stage.last for _, stage in self.walk() if stage.is_leaf)
        return complexity(leaves) < complexity([self.first])

    def lost(self) -> list[str]:
        """The summands that crushing a closed piece deleted, as homology reveals them."""
        if not (self.crushed and self.last.is_closed):
            return []

        def content(piece: Piece) -> Counter[str]:
            rank, torsion = piece.homology
            twos, threes = (sum(order % p == 0 for order in torsion) for p in (2, 3))
            bundle = "S²×S¹" if self.last.is_orientable else "S² bundle"
            return Counter({bundle: rank, "RP³": twos, "L(3,1)": threes})

        kept = sum((content(part.first) for part in self.parts), Counter[str]())
        return list((content(self.last) - kept).elements())


def is_certificate(path: str | os.PathLike[str]) -> bool:
    """Whether a file is meant as a certificate, by its suffix or by its start."""
    if os.fspath(path).lower().endswith((".cert", ".cert.gz")):
        return True
    try:
        head = next(filter(None, text_pieces(path)), "") if os.path.isfile(path) else ""
    except InvalidInput:
        return False
    return re.match(r'\s*\{\s*"', head) is not None


def certificate_bytes(source: object) -> bytes:
    """The content of a certificate's file."""
    if isinstance(source, Certificate):
        return b"".join(source._text())
    if not isinstance(source, str | os.PathLike):
        raise InvalidInput(
            f"expected a Certificate or its path, not {type(source).__name__}; prove() makes one"
        )
    try:
        with open(source, "rb") as file:
            return file.read()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidCertificate(f"{os.fspath(source)} cannot be read: {reason}") from None


def checked(content: bytes) -> questions.Claim:
    """The claim that the content proves."""
    try:
        return questions.check(io.BytesIO(content))
    except Refusal as refusal:
        raise InvalidCertificate(str(refusal)) from None


def trusted_bytes(source: object) -> bytes:
    """The content of a certificate that `prove` made, or of a file that passes the checker."""
    content = certificate_bytes(source)
    if not isinstance(source, Certificate):
        checked(content)
    return content


def whole_forest(content: bytes) -> Forest:
    """Every search tree of a valid certificate."""
    forest = Forest()
    for record in read(io.BytesIO(content))[1].records:
        if record[0] == "tree":
            forest.add(record[1])
    return forest


def reductions(content: bytes) -> list[Stage]:
    """The reductions of a valid certificate: none for a list, two for ``haken``, and else one."""
    header, steps = read(io.BytesIO(content))
    if header["question"] in LISTS:
        return []
    [(kind, value)] = header["subject"].items()
    reader, subject = _Reader(steps), questions.SUBJECTS[kind](value)
    return [reader.reduction(subject) for _ in range(1 + (header["question"] == "haken"))]


class _Reader:
    """Takes the records in turn, looking one ahead."""

    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        self.ahead: list[Any] = next(steps.records)

    def take(self) -> tuple[str, list[Any]]:
        (name, *items), self.ahead = self.ahead, next(self.steps.records, [""])
        return name, items

    def reduction(self, piece: Piece) -> Stage:
        root = Stage(piece, piece)
        waiting = [root]
        while waiting:
            stage = waiting.pop()
            if self.ahead[0] not in CHANGES:
                stage.facts, stage.is_leaf = list(self.facts(stage.last)), True
                continue
            name, items = self.take()
            table = CHANGES[name][1](stage.last, self.steps, *items)
            parts = [Piece(part) for part in components(table)]
            stage.changes.append(Change(name, items, len(table)))
            if name == "crush":
                stage.crushed = _crushed_surface(_surface(stage.last, *items))
            elif len(parts) == 1:
                stage.last = parts[0]
                waiting.append(stage)
                continue
            stage.parts = [Stage(part, part) for part in parts]
            waiting += reversed(stage.parts)
        return root

    def facts(self, piece: Piece) -> Iterator[Fact]:
        while (record := self.take())[0] != "done":
            name, items = record
            fact = Fact(name, items, Forest(), [])
            while self.ahead[0] == "tree":
                fact.forest.add(*self.take()[1])
            if name == "incompressible":
                fact.cuts.append(self.cut(0, _surface(piece, *items)))
            elif name == "compressible":
                equations = Equations(piece)
                surfaces = enumerate(Surface(equations, "quad", tuple(ray)) for ray in items[0])
                fact.cuts.extend(self.cut(number, s) for number, s in surfaces if s.euler <= 0)
            yield fact

    def cut(self, number: int, surface: Surface) -> Cut:
        tables = components(surgery.cut(surface.piece, surface.vector))
        return Cut(number, surface.euler, [self.reduction(Piece(table)) for table in tables])


def _surface(piece: Piece, coords: str, ray: list[int]) -> Surface:
    return Surface(Equations(piece), coords, tuple(ray))


def _crushed_surface(surface: Surface) -> str:
    if surface.euler == 2:
        return "sphere"
    sides = ((t, v, f) for t, f in surface.piece.unglued for v in range(4) if v != f)
    has_boundary = any(dot(arcs(*side), surface.vector) for side in sides)
    return "disc" if has_boundary else "projective plane"
