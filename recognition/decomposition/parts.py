"""What the search leaves of a prime manifold: pieces with witnesses, and the tori between them.

Each boundary torus has a label, and two curves (m, l), as in a `MarkedPiece`.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from kneser.angles.enclosure import Bounds
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.markings.seams import Seam
from kneser.triangulation.triangulation import Triangulation


class Block(NamedTuple):
    """A Seifert fibred piece. For each label, ``frames`` gives its (f, o) in terms of (m, l).

    ``space.boundaries`` is 0, whatever the number of frames.
    """

    space: Seifert
    frames: dict[int, Matrix]


class Hyperbolic(NamedTuple):
    """A hyperbolic piece, closed or ideal. Its volume is None if the witness did not give it."""

    t: Triangulation
    labels: tuple[int, ...]
    volume: Bounds | None


@dataclass
class Parts:
    """The pieces of a prime manifold. Neighbouring blocks may still have matching fibres."""

    blocks: list[Block] = field(default_factory=list)
    hyperbolic: list[Hyperbolic] = field(default_factory=list)
    seams: list[Seam] = field(default_factory=list)

    @classmethod
    def of(cls, piece: Block | Hyperbolic) -> Parts:
        return cls(blocks=[piece]) if isinstance(piece, Block) else cls(hyperbolic=[piece])
