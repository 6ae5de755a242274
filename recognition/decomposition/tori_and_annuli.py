"""Essential tori and annuli, in the user's own triangulation.

The decomposition says whether there is one. If there is, then one is normal in every triangulation,
so it is enough to test candidates from a sequence that in the end holds every normal surface.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Unpack

from kneser.common.errors import PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition import candidates
from kneser.recognition.decomposition.blocks import core_of, solid_torus
from kneser.recognition.decomposition.primes import prime_pieces
from kneser.recognition.decomposition.questions import decide_toroidal, root_of
from kneser.recognition.decomposition.search import find_parts
from kneser.recognition.decomposition.tori import is_collar
from kneser.recognition.engine.candidates import all_surfaces, two_sided
from kneser.recognition.engine.marked import Cut, MarkedPiece
from kneser.surfaces.coordinates import reoriented
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation


def find_essential_torus(t: object, **options: Unpack[LPOptions]) -> NormalSurface | None:
    """A normal torus that is incompressible, and not parallel to the boundary in its prime summand.

    It is None if there is none. The manifold is as for `decompose`, and the search is conclusive.

    >>> find_essential_torus("gLALQbccefffemkbemi").euler_characteristic
    0
    >>> find_essential_torus("cPcbbbadu") is None  # the trefoil
    True
    """
    with Run(**options) as run:
        manifold = load(t)
        if not decide_toroidal(root_of(manifold, "the search for an essential torus"), run):
            return None
        surfaces = _surfaces(manifold, candidates.likely_tori(manifold, math.inf, run), run)
        tori = (s for s in surfaces if not s.has_boundary)
        return next(torus for torus in tori if _is_essential_torus(torus, run))


def find_essential_annulus(t: object, **options: Unpack[LPOptions]) -> NormalSurface | None:
    """A normal annulus that is incompressible and not parallel to the boundary, if there is one.

    The manifold is orientable, irreducible, and bounded by tori. The triangulation has no ideal
    vertex, since an annulus needs real boundary. The search is conclusive.

    >>> from kneser import examples
    >>> trefoil = examples.trefoil().truncate().simplify()
    >>> find_essential_annulus(trefoil).boundary_slopes()
    ((12, -2),)
    """
    purpose = "the search for a normal essential annulus"
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, purpose, compact=True)
        whole = root_of(manifold, purpose)
        if manifold.is_closed:
            return None
        primes, known = prime_pieces(whole.fork(), run)
        if known or len(primes) > 1:
            raise PreconditionError(
                f"{purpose} needs an irreducible manifold, but this is a connected sum; "
                "take each of its summands()"
            )
        if solid_torus(primes[0], run):
            return None
        blocks = find_parts(primes[0], 1, run).blocks
        if not any(label in whole.labels for block in blocks for label in block.frames):
            return None
        surfaces = _surfaces(manifold, candidates.quad_surfaces(manifold, math.inf, run), run)
        annuli = (s for s in surfaces if s.has_boundary)
        return next(annulus for annulus in annuli if _is_essential_annulus(annulus, run))


def _surfaces(
    t: Triangulation, likely: Iterable[NormalSurface], run: Run
) -> Iterator[NormalSurface]:
    """The likely surfaces, and in the end every connected two-sided one with χ = 0."""
    yield from likely
    yield from candidates.standard_surfaces(t, run)
    yield from (two_sided(s) for s in all_surfaces(t, run) if s.euler_characteristic == 0)


def _is_essential_torus(torus: NormalSurface, run: Run) -> bool:
    """Whether cutting leaves neither copy on a solid torus, or on a collar of the boundary."""
    whole, cut = _cut(torus)
    for part in cut.parts:
        for prime in prime_pieces(part, run).pieces:
            old = sum(label in whole.labels for label in prime.labels)
            if old < len(prime.labels) and (is_collar if old else solid_torus)(prime, run):
                return False
    return True


def _is_essential_annulus(annulus: NormalSurface, run: Run) -> bool:
    """Whether its curves are essential, and it cuts off no solid torus that they run along once.

    The boundary of the manifold must be incompressible.
    """
    _, cut = _cut(annulus)
    if not all(map(any, cut.slopes.values())):
        return False
    cores = (core_of(part, cut, run) for part in cut.parts)
    return len(cut.parts) == 1 or not any(core and core[0] == 1 for core in cores)


def _cut(surface: NormalSurface) -> tuple[MarkedPiece, Cut]:
    """The surface's manifold as a marked piece, and the cut of that along the surface."""
    t = surface.triangulation
    whole, vector = (
        MarkedPiece(t),
        reoriented(surface.vector("standard"), "standard", t._orientation),
    )
    return whole, whole.cut(NormalSurface._trusted(whole.t, vector, "standard"))
