"""The closed essential surfaces of a hyperbolic manifold with cusps, up to isotopy.

This file checks the hypotheses and finds a triangulation for the search in `surfaces.isotopy`.
"""

from __future__ import annotations

from itertools import chain, count
from typing import Unpack

from kneser.angles.strict import has_strict_angles
from kneser.common.arguments import integer
from kneser.common.errors import PreconditionError, SearchTimeout
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.primes import prime_pieces
from kneser.recognition.decomposition.questions import parts_of, root_of
from kneser.recognition.decomposition.small import has_only_negative_rays
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.surfaces.isotopy.classes import IsotopyClasses
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the list of essential surfaces"


def essential_surfaces(
    t: object, genus: int | range, **options: Unpack[LPOptions]
) -> list[NormalSurface]:
    """The closed connected essential surfaces of a genus, one from each isotopy class.

    They are two-sided, incompressible and not parallel to the boundary. The manifold is connected,
    orientable and hyperbolic, with real or ideal boundary tori. ``genus`` may be a range. Each
    surface has the least weight in its class, and they are sorted by genus and then by weight.

    They lie in ``t`` itself if it is ideal with a strict angle structure. Otherwise their
    ``triangulation`` may be another one of the same manifold.

    Raises:
        PreconditionError: if a hypothesis fails. The message says which.
        SearchTimeout: its ``partial`` has the surfaces of every genus that was finished.

    >>> conway = "DT:[(4,8,12,2,-16,-18,6,-20,-22,-14,-10)]"
    >>> [len(essential_surfaces(conway, genus)) for genus in (2, 3, 4)]
    [6, 9, 24]
    """
    genera = _genera(genus)
    found: list[NormalSurface] = []
    try:
        with Run(**options) as run:
            ideal = _triangulation_to_search(load(t), run)
            if genera and genera[-1] >= 2:
                for reached, surfaces in IsotopyClasses(ideal, run).by_genus(genera[-1]):
                    found += surfaces if reached in genera else ()
    except SearchTimeout as error:
        error.partial = found
        raise
    return found


def _genera(genus: int | range) -> range:
    """The argument as an increasing range."""
    if not isinstance(genus, range):
        only = integer(genus, "genus", least=0)
        return range(only, only + 1)
    genera = genus if genus.step > 0 else genus[::-1]
    if genera:
        integer(genera[0], "genus", least=0)
    return genera


def _triangulation_to_search(t: Triangulation, run: Run) -> Triangulation:
    """An ideal triangulation whose closed normal surfaces have χ < 0, but for the cusp tori."""
    root = root_of(t, PURPOSE)
    if t.is_closed:
        raise PreconditionError(
            f"{PURPOSE} needs a manifold with a cusp, but this one is closed; "
            "find_essential_surface() gives one surface"
        )
    if not t.has_boundary and has_strict_angles(t, run):
        return t
    piece = Piece(t)
    piece.cone()
    piece.simplify(run, grow=True)
    if not has_strict_angles(piece.t, run) and (flaw := _why_not_hyperbolic(root, run)):
        raise PreconditionError(
            f"{PURPOSE} needs a hyperbolic manifold, but this one {flaw}; "
            "decompose() gives its pieces"
        )
    pieces = chain([piece], (piece.retriangulated(seed, run) for seed in count(1)))
    return next(other.t for other in pieces if has_only_negative_rays(other.t, run))


def _why_not_hyperbolic(root: MarkedPiece, run: Run) -> str | None:
    """What keeps a manifold with boundary from being hyperbolic, or None if it is."""
    primes = prime_pieces(root, run)
    if primes.total > 1:
        return "is reducible"
    (parts,) = parts_of(primes, 1, run)
    if parts.seams:
        return "has an essential torus"
    return None if parts.hyperbolic else "is Seifert fibred"
