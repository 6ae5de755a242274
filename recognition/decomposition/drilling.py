"""Recognising a closed piece as a Dehn filling, by drilling out one of its edges.

If what is left is a Seifert block, the piece is a small Seifert space or a lens space. If it has a
strict angle structure, the gluing equations of the filling may show that the piece is hyperbolic.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from kneser.angles.enclosure import Bounds
from kneser.angles.hyperbolic import filled_structure
from kneser.angles.strict import has_strict_angles
from kneser.common.run import Run
from kneser.recognition.decomposition.blocks import find_block, solid_torus
from kneser.recognition.decomposition.candidates import budget, likely_annuli
from kneser.recognition.decomposition.parts import Block, Hyperbolic
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.triangulation import Triangulation

#: A certificate gives the real and the imaginary part of a shape as so many times their values.
SCALE = 2**64


def filled_volume(exterior: MarkedPiece, run: Run) -> Bounds | None:
    """The volume of the filling along the meridian, if it is shown to be hyperbolic."""
    meridian, _ = next(iter(exterior.t.peripheral_curves or ()))
    structure = filled_structure(exterior.t, meridian, run)
    if structure is None:
        return None
    exterior.note("shapes", written_shapes(structure.shapes))
    return structure.volume


def written_shapes(shapes: Iterable[complex]) -> list[tuple[int, int]]:
    """Shapes as a certificate gives them."""
    return [(round(z.real * SCALE), round(z.imag * SCALE)) for z in shapes]


def filling(
    exterior: MarkedPiece, t: Triangulation, attempt: int, run: Run
) -> Block | Hyperbolic | None:
    """The geometry of ``t``, the filling of an exterior along its meridian, if found."""
    if has_strict_angles(exterior.t, run):
        volume = filled_volume(exterior, run)
        return volume and Hyperbolic(t, (), volume)
    annuli = partial(likely_annuli, work=budget(exterior.t, attempt, run), run=run)
    block = solid_torus(exterior, run) or find_block(exterior, annuli, run)
    if block is None:
        return None
    (frame,) = block.frames.values()
    beta, alpha, _, _ = frame.inverse()
    return Block(block.space.plus((alpha, beta)), {}) if alpha else None
