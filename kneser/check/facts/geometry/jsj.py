"""From Seifert fibred and hyperbolic pieces, glued along tori, to the JSJ decomposition."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from ...core.reading import Steps
from ...core.theorems import IN_THE_FORMAT, Theorem
from ...core.values import require
from ..markings import Marked
from ..seams import Seam
from . import bundles
from .seifert import THREE_SPHERE, Frame, Seifert
from .slopes import Matrix, image, meet, times

JSJ = Theorem(
    "The JSJ decomposition",
    "glue along tori oriented pieces that are hyperbolic or Seifert fibred, and none of them a "
    "solid torus; the result is irreducible, and the tori are incompressible. They are its JSJ "
    "tori if no fibrations of the pieces match at any of them, and T2xI is glued only to itself",
    "Jaco-Shalen 1979; Johannson 1979; Neumann-Swarup 1997",
)
FIBRATIONS = Theorem(
    "Seifert fibrations",
    "an oriented Seifert space is determined by its invariants; it is prime unless it is S3 or "
    "RP3 # RP3, and is not hyperbolic; with boundary it has just one fibration, except for the "
    "solid torus, T2xI, and the twisted I-bundle over the Klein bottle, which has two",
    "Seifert 1933; Waldhausen 1967; Scott, The geometries of 3-manifolds, 1983",
)
OBSTRUCTIONS = Theorem(
    "Hyperbolic manifolds",
    "an orientable hyperbolic manifold of finite volume is irreducible, is not Seifert fibred, and "
    "holds no essential torus",
    "Thurston 1982; Scott, The geometries of 3-manifolds, 1983",
)
MERGING = Theorem(
    "Merging",
    "the format's formulas give the invariants of fibrations joined where their fibres match, of "
    "lens spaces, and of torus bundles",
    IN_THE_FORMAT,
)

#: A marked piece stands for a hyperbolic manifold.
Piece = Seifert | Marked


class Prime(NamedTuple):
    """An oriented prime manifold other than S³, as its JSJ pieces and the tori between them."""

    pieces: list[Piece]
    seams: list[Seam]

    @property
    def boundary(self) -> list[int]:
        """The labels of the tori that are not glued."""
        glued = {label for seam in self.seams for label in seam[:2]}
        return sorted(x for piece in self.pieces for x in piece.labels if x not in glued)

    def piece_at(self, label: int) -> Piece:
        return next(piece for piece in self.pieces if label in piece.labels)

    @property
    def is_hyperbolic(self) -> bool:
        return not self.seams and isinstance(self.pieces[0], Marked)

    @property
    def is_sol(self) -> bool:
        """Whether it is an Anosov torus bundle, or two twisted I-bundles that do not match."""
        flat = (isinstance(piece, Seifert) and not piece.characteristic for piece in self.pieces)
        return bool(self.seams) and all(flat)

    @property
    def monodromy(self) -> Matrix | None:
        """That of an Anosov torus bundle, in its normal form. Any other manifold has None."""
        piece = self.pieces[0]
        if self.seams and isinstance(piece, Seifert) and piece.is_collar:
            return bundles.anosov_form(bundles.monodromy(piece, self.seams[0]))
        return None


def prime_of(pieces: Sequence[Piece], seams: Sequence[Seam], steps: Steps) -> Prime:
    """The connected manifold that is glued from these pieces. Each Seifert one is a block."""
    blocks = [piece for piece in pieces if isinstance(piece, Seifert)]
    if blocks:
        steps.uses(FIBRATIONS, MERGING)
    if len(blocks) < len(pieces):
        steps.uses(OBSTRUCTIONS)
    if seams:
        steps.uses(JSJ)
        require(not any(block.is_solid_torus for block in blocks), "a torus bounds a solid torus")
    if seams and any(block.is_collar for block in blocks):
        require(len(pieces) == 1, "T2xI lies beside another piece")
        matrix = bundles.monodromy(blocks[0], seams[0])
        if abs(bundles.trace(matrix)) < 2:
            return Prime([bundles.periodic_bundle(matrix)], [])
        if abs(bundles.trace(matrix)) == 2:
            blocks = [bundles.fibred_to_match(blocks[0], seams[0])]
    kept = [seam for seam in seams if not _merge(blocks, seam)]
    blocks = [block if block.frames else block.normal_form() for block in blocks]
    require(THREE_SPHERE not in blocks, "a summand is the 3-sphere")
    return Prime([*blocks, *(piece for piece in pieces if isinstance(piece, Marked))], kept)


def _merge(spaces: list[Seifert], seam: Seam) -> bool:
    """Join the spaces at a seam, if some fibrations of them match there."""
    sides = [next((space for space in spaces if x in space.frames), None) for x in seam[:2]]
    if sides[0] is None or sides[1] is None:
        return False
    for first, second in product(_fibrations(sides[0]), _fibrations(sides[1])):
        if not meet(
            image(first.frames[seam.first].fibre, seam.matrix), second.frames[seam.second].fibre
        ):
            others = [space for space in spaces if space not in sides]
            spaces[:] = [*others, _joined(first, second, seam)]
            return True
    return False


def _fibrations(space: Seifert) -> Iterable[Seifert]:
    """A twisted I-bundle is always a block, and so is given over the disc."""
    return (space, space.over_band()) if space.is_klein else (space,)


def _joined(first: Seifert, second: Seifert, seam: Seam) -> Seifert:
    """Two fibrations, or one and itself, joined at a seam where their fibres match."""
    here, there = second.frames[seam.second], Frame(*times(first.frames[seam.first], seam.matrix))
    agree = there.fibre == here.fibre
    # Once the fibres agree, the two sections add up to so many fibres.
    excess = meet(here.section, (there if agree else there.negated()).section)
    if seam.first in second.frames:
        whole = second._replace(
            crosscaps=second.crosscaps + 2, is_orientable=second.is_orientable and agree
        )
    else:
        frames = {x: frame if agree else frame.negated() for x, frame in first.frames.items()}
        whole = Seifert(
            first.crosscaps + second.crosscaps,
            first.is_orientable and second.is_orientable,
            tuple(sorted(first.fibres + second.fibres)),
            first.euler + second.euler,
            frames | second.frames,
        )
    rest = {label: frame for label, frame in whole.frames.items() if label not in seam[:2]}
    return whole._replace(euler=whole.euler - excess, frames=rest)
