"""The families of named manifolds. A form is a member of one, with its parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from string import ascii_lowercase
from typing import ClassVar, NamedTuple, Protocol

from kneser.common.run import Run
from kneser.common.wording import digits
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.constructions.families import handlebody, lens
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.manifolds.bundles import bundle_graph
from kneser.triangulation.manifolds.construction import triangulate
from kneser.triangulation.manifolds.graphs import Graph, Joint
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.triangulation import Triangulation

#: The letters of the matrices in a name, as far as they go.
_LETTERS = "mn" + ascii_lowercase[15:]


class Form(Protocol):
    """Equal forms are homeomorphic. An orientable one has a standard orientation."""

    family: ClassVar[str]

    @property
    def name(self) -> str: ...

    @property
    def parameters(self) -> tuple[object, ...]: ...

    def homology(self, run: Run | None = None) -> AbelianGroup: ...

    def triangulation(self) -> Triangulation:
        """In the standard orientation, if there is one."""


class Oriented(NamedTuple):
    """A form, or with the sign -1 its mirror image. The sign is 0 if that is known to be alike."""

    form: Form
    sign: int = 0


@dataclass(frozen=True)
class Lens:
    """L(p, q) with the least q. That includes S³, S² × S¹ and RP³."""

    family: ClassVar[str] = "lens space"
    p: int
    q: int

    @property
    def name(self) -> str:
        return {0: "S2 x S1", 1: "S3", 2: "RP3"}.get(
            self.p
        ) or f"L({digits(self.p)},{digits(self.q)})"

    @property
    def parameters(self) -> tuple[object, ...]:
        return self.p, self.q

    def homology(self, run: Run | None = None) -> AbelianGroup:
        return AbelianGroup(0, [self.p]) if self.p else AbelianGroup(1)

    def triangulation(self) -> Triangulation:
        return lens(self.p, self.q)


class _FromGraph(ABC):
    """A form that is made of Seifert fibred pieces."""

    @property
    @abstractmethod
    def graph(self) -> Graph: ...

    def homology(self, run: Run | None = None) -> AbelianGroup:
        return self.graph.homology(run)

    def triangulation(self) -> Triangulation:
        return triangulate(self.graph)


@dataclass(frozen=True)
class Fibred(_FromGraph):
    """A Seifert fibred space."""

    family: ClassVar[str] = "Seifert fibred space"
    space: Seifert

    @property
    def name(self) -> str:
        return self.space.name()

    @property
    def parameters(self) -> tuple[object, ...]:
        return self.space.base.name(self.space.boundaries), self.space.folded()

    @property
    def graph(self) -> Graph:
        return Graph((self.space,))


@dataclass(frozen=True)
class TorusBundle(_FromGraph):
    """The mapping torus of a matrix."""

    family: ClassVar[str] = "torus bundle"
    monodromy: Matrix

    @property
    def name(self) -> str:
        return f"T x I / {self.monodromy}"

    @property
    def parameters(self) -> tuple[object, ...]:
        return self.monodromy.rows

    @property
    def graph(self) -> Graph:
        return bundle_graph(self.monodromy)


@dataclass(frozen=True)
class GraphManifold(_FromGraph):
    """Seifert fibred pieces, with at least one joint."""

    family: ClassVar[str] = "graph manifold"
    pieces_and_joints: Graph

    @property
    def name(self) -> str:
        pieces, joints = self.graph
        names = [piece.name(self.graph.degree(i)) for i, piece in enumerate(pieces)]
        return spelt(names, joints)

    @property
    def parameters(self) -> tuple[object, ...]:
        pieces = tuple(
            (piece.base.name(piece.boundaries + self.graph.degree(i)), piece.folded())
            for i, piece in enumerate(self.graph.pieces)
        )
        return pieces, tuple((left, right, m.rows) for left, right, m in self.graph.joints)

    @property
    def graph(self) -> Graph:
        return self.pieces_and_joints


@dataclass(frozen=True)
class Handlebody:
    """An orientable handlebody."""

    family: ClassVar[str] = "handlebody"
    genus: int

    @property
    def name(self) -> str:
        return {0: "B3", 1: "B2 x S1"}.get(self.genus) or f"Genus {self.genus} handlebody"

    @property
    def parameters(self) -> tuple[object, ...]:
        return (self.genus,)

    def homology(self, run: Run | None = None) -> AbelianGroup:
        return AbelianGroup(self.genus)

    def triangulation(self) -> Triangulation:
        return handlebody(self.genus)


@dataclass(frozen=True)
class Listed:
    """A manifold that is known by a name and one triangulation.

    A signature holds no orientation: ``mirrored`` says that `orient` gives the wrong one.
    """

    family: ClassVar[str] = "census manifold"
    name: str
    signature: str = field(compare=False)
    mirrored: bool = field(default=False, compare=False)

    @property
    def parameters(self) -> tuple[object, ...]:
        return ()

    def homology(self, run: Run | None = None) -> AbelianGroup:
        return homology(self.triangulation(), run=run)

    def triangulation(self) -> Triangulation:
        t = Triangulation.from_isosig(self.signature)
        if not t.is_orientable:
            return t
        return mirror(t.orient()) if self.mirrored else t.orient()


class Mixed(Listed):
    """A manifold with a JSJ torus and a hyperbolic piece."""

    family: ClassVar[str] = "mixed manifold"


class TwistedBundle(Listed):
    """The non-orientable bundle of spheres or discs over the circle."""

    family: ClassVar[str] = "twisted bundle"


TWISTED_SPHERE_BUNDLE = TwistedBundle("S2 x~ S1", "cPcbbbajs")
SOLID_KLEIN_BOTTLE = TwistedBundle("B2 x~ S1", "cHabj")


@dataclass(frozen=True)
class Sum:
    """The connected sum of two or more oriented prime manifolds."""

    family: ClassVar[str] = "connected sum"
    summands: tuple[Oriented, ...]

    @property
    def name(self) -> str:
        return " # ".join("-" * (sign < 0) + form.name for form, sign in self.summands)

    @property
    def parameters(self) -> tuple[object, ...]:
        return tuple(sign for _, sign in self.summands)

    def homology(self, run: Run | None = None) -> AbelianGroup:
        return sum((form.homology(run) for form, _ in self.summands), AbelianGroup())

    def triangulation(self) -> Triangulation:
        parts = (
            mirror(form.triangulation()) if sign < 0 else form.triangulation()
            for form, sign in self.summands
        )
        return reduce(Triangulation.connected_sum, parts)


def spelt(names: Sequence[str], joints: Sequence[Joint]) -> str:
    """The name of pieces that are glued in a loop, in a chain, or in any other graph."""
    if len(names) == len(joints) == 1:
        return f"{names[0]} / {joints[0].matrix}"
    is_chain = [joint[:2] for joint in joints] == [(i, i + 1) for i in range(len(names) - 1)]
    if is_chain and len(joints) <= len(_LETTERS):
        letters = _LETTERS[: len(joints)]
        chain = "".join(f" U/{x} {name}" for x, name in zip(letters, names[1:], strict=True))
        matrices = "".join(f", {x} = {j.matrix}" for x, j in zip(letters, joints, strict=True))
        return names[0] + chain + matrices
    glue = "; ".join(f"{left}-{right} {matrix}" for left, right, matrix in joints)
    return f"Graph [{'; '.join(names)}] / [{glue}]"
