"""The three saturated blocks from which every Seifert fibred space can be built."""

from __future__ import annotations

from typing import NamedTuple

from kneser.triangulation.core.builder import Builder
from kneser.triangulation.manifolds.flags import read_flags
from kneser.triangulation.operations.layering import Face
from kneser.triangulation.triangulation import Triangulation


class Saturated(NamedTuple):
    """A fibred triangulation, and the lower and upper flag of each annulus in its boundary."""

    signature: str
    ports: str

    def build(self, builder: Builder) -> list[tuple[Face, Face]]:
        """Add a copy, and return the lower and upper face of each annulus."""
        first = builder.insert(Triangulation.from_isosig(self.signature))
        faces = [(first + tet, p) for tet, p in read_flags(self.ports)]
        return list(zip(faces[::2], faces[1::2], strict=True))


#: A triangle times the circle, and what it adds to the obstruction b.
PRISM = Saturated("dbHacr", "0:1032 2:3102 1:3201 0:0321 2:2310 1:2013")
PRISM_OBSTRUCTION = -2

#: One annulus round a reflector, along which the fibre is kept or reversed.
REFLECTOR = Saturated("dHPabccjjq", "0:3021 2:0231")
TWISTED_REFLECTOR = Saturated("dHPabccjhf", "0:3021 2:2031")
