"""Blocks: small triangulations whose topology is known, and that have squares as their ports."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from kneser.recognition.naming._patterns import Finder
from kneser.recognition.naming.patterns import Pattern
from kneser.triangulation.core.perm import CODE, IDENTITY
from kneser.triangulation.manifolds.flags import read_flags, turned
from kneser.triangulation.manifolds.matrices import UNIT, Matrix
from kneser.triangulation.manifolds.seifert import SPHERE, Base, Fibre, Seifert
from kneser.triangulation.operations.layering import Face
from kneser.triangulation.triangulation import Triangulation


class Placement(NamedTuple):
    """Where a block lies: the flag of each node, the length of each chain, and the tetrahedra."""

    flags: list[int]
    lengths: list[int]
    tets: list[int]


@dataclass(frozen=True, eq=False)
class Block:
    """A Seifert fibred space with a triangulation. Its (f, o) orient it against tetrahedron 0.

    Attributes:
        name: what the evidence calls it.
        signature: the triangulation, with one tetrahedron for each chain.
        ports: the lower and upper flag of each square in its boundary.
        fibres: takes the lengths of the chains, and gives the fibres, with (1, b) among them.
        base: the base, without the ports.
        chains: the flag of each chain, as `Pattern` describes it.
        tori: if each port is a torus, its edges y and x as rows in (f, o). If there are none, the
            ports are annuli in a ring, with y a fibre and x a side of the polygon below.
        symmetry: every port is like one of the first so many.
    """

    name: str
    signature: str
    ports: str = ""
    fibres: Callable[..., Sequence[Fibre]] = tuple
    base: Base = SPHERE
    chains: str = ""
    tori: tuple[Matrix, ...] = ()
    symmetry: int | None = None

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(Triangulation.from_isosig(self.signature), read_flags(self.chains))

    @cached_property
    def size(self) -> int:
        return self.pattern.model.size

    @cached_property
    def is_orientable(self) -> bool:
        return Seifert(self.base).is_orientable

    @cached_property
    def polygon(self) -> int:
        """The number of ports, if they are annuli, and otherwise 0."""
        return 0 if self.tori else len(self._faces) // 2

    @cached_property
    def entrances(self) -> range:
        """The ports by which it is enough to look for the block."""
        return range(self.symmetry or len(self._faces) // 2)

    @cached_property
    def _faces(self) -> list[Face]:
        """The faces of the ports, by node."""
        return [(self.pattern.node(tet, p[3]), p) for tet, p in read_flags(self.ports)]

    @cached_property
    def _programs(self) -> dict[int | None, tuple[bytes, list[int], int]]:
        """For each entrance, and for none: the program, its nodes, and how to turn its root."""
        roots: dict[int | None, Face] = {side: self._faces[2 * side] for side in self.entrances}
        plain = set(range(self.size)) - {tet for tet, _ in self.pattern.chains}
        roots[None] = min(plain, default=0), IDENTITY
        return {
            side: (*self.pattern.program(node), CODE[p.inverse()])
            for side, (node, p) in roots.items()
        }

    def space(self, lengths: Sequence[int] = ()) -> Seifert:
        return Seifert(self.base).plus(*self.fibres(*lengths))

    def placements(
        self, finder: Finder, side: int | None, first: int, stop: int
    ) -> list[Placement]:
        """Those on free tetrahedra that start in a range of flags, or with a port at one flag."""
        program, nodes, turn = self._programs[side]
        start = turned(first, turn)
        placements = []
        for flags, lengths, tets in finder.placements(
            program, len(nodes), start, start + stop - first
        ):
            at = [nodes.index(node) for node in range(len(nodes))]
            chains = enumerate(self.pattern.chains, self.size)
            ends = [lengths[at[far]] + lengths[at[near]] for far, (near, _) in chains]
            placements.append(Placement([flags[k] for k in at], ends, tets))
        return placements

    def ports_at(self, placement: Placement) -> list[tuple[tuple[int, int], Matrix]]:
        """The lower and upper flag of each port, and its edges y and x in (f, o)."""
        flags = [turned(placement.flags[node], CODE[p]) for node, p in self._faces]
        squares = zip(flags[::2], flags[1::2], strict=True)
        return list(zip(squares, self.tori or [UNIT] * self.polygon, strict=True))
