"""Reducing spheres, compressing discs and essential surfaces, in the user's own triangulation.

Whether one exists is a question about the manifold, and is settled in a simplified triangulation.
If it does, then one is normal in every triangulation. So it is enough to test candidates from a
sequence that starts with the likely ones and in the end holds every normal surface.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.common.threads import ordered_map
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.questions import candidates
from kneser.recognition.questions.compression import boundary_compresses, sides_of
from kneser.recognition.questions.essential import efficient_exterior, is_essential
from kneser.recognition.questions.haken import decide_haken
from kneser.recognition.questions.sphere import decide_ball
from kneser.recognition.questions.summands import decide_irreducible, decide_summands
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation


def find_reducing_sphere(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface | None:
    """A normal sphere in a closed connected triangulation that bounds no ball, if there is one.

    Raises:
        PreconditionError: as `summands` does.

    >>> find_reducing_sphere("cMcabbjaj").cut().is_connected  # S² × S¹
    True
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, "the search for a reducing sphere", connected=True, closed=True)
        if decide_irreducible(Piece(manifold), run, shortcuts):
            return None
        spheres = map(_two_sided, candidates.spheres_and_discs(manifold, run))
        return next(sphere for sphere in spheres if _reduces(sphere, run, shortcuts))


def find_compressing_disc(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface | None:
    """A normal disc whose boundary bounds no disc in the manifold's boundary, if there is one.

    The triangulation is connected and has no ideal vertex, since a disc needs real boundary. The
    answer always comes from the LP search, so ``shortcuts`` changes nothing.

    >>> sorted(find_compressing_disc("bGaj").edge_weights)
    [1, 2, 3]
    """
    flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, "the search for a normal compressing disc", connected=True, compact=True)
        if not boundary_compresses(manifold, run):
            return None
        return next(filter(_compresses, candidates.spheres_and_discs(manifold, run)))


def find_essential_surface(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface | None:
    """A closed connected two-sided incompressible surface that is not parallel to the boundary.

    It is None if there is no such surface; a sphere never counts. The manifold is orientable and
    connected. Either it is closed, or it is irreducible and bounded by one real or ideal torus, as
    the exterior of a knot is.

    >>> find_essential_surface("gLALQbccefffemkbemi").euler_characteristic
    0
    >>> find_essential_surface("cPcbbbiht") is None  # the figure-eight knot is small
    True
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, "the search for an essential surface", connected=True, orientable=True)
        if manifold.is_closed:
            primes = decide_summands(Piece(manifold), run, shortcuts)
            exists = any(decide_haken(Piece(prime), run, shortcuts)[0] for prime in primes)
        else:
            exists = _exterior_is_large(manifold, run, shortcuts)
        if not exists:
            return None
        surface = _first_essential(candidates.closed_surfaces(manifold, run), run, shortcuts)
        assert surface is not None
        return _two_sided(surface)


def _two_sided(surface: NormalSurface) -> NormalSurface:
    return surface if surface.is_two_sided else 2 * surface


def _reduces(surface: NormalSurface, run: Run, shortcuts: bool) -> bool:
    """Whether a closed connected surface is a sphere that bounds no ball."""
    if surface.euler_characteristic != 2:
        return False
    sides = sorted(sides_of(surface), key=lambda side: side.t.size)
    return not any(decide_ball(side, run, shortcuts) for side in sides)


def _compresses(surface: NormalSurface) -> bool:
    """Whether a connected surface with χ > 0 is a compressing disc.

    Cutting along any other disc adds both a boundary component and a boundary sphere.
    """
    if not surface.has_boundary:
        return False
    before, after = (
        [b.euler_characteristic for b in t.boundary_components]
        for t in (surface.triangulation, surface.cut())
    )
    return len(after) == len(before) or after.count(2) == before.count(2)


def _exterior_is_large(t: Triangulation, run: Run, shortcuts: bool) -> bool:
    """Whether a manifold bounded by a torus holds a closed essential surface.

    If so, then in a one-vertex ideal triangulation some ray of the closed quad cone is one.
    """
    if efficient_exterior(t, run, "the search for an essential surface") is None:
        return False
    ideal = simplify(t._with_curves(None).cone_boundary(), run, grow=True)
    rays = candidates.closed_vertex_surfaces(ideal, "quad", run)
    return _first_essential(rays, run, shortcuts) is not None


def _first_essential(
    surfaces: Iterable[NormalSurface], run: Run, shortcuts: bool
) -> NormalSurface | None:
    def test(surface: NormalSurface, branch: Run) -> NormalSurface | None:
        return surface if is_essential(surface, branch, shortcuts) else None

    with closing(ordered_map(test, surfaces, run)) as results:
        return next((surface for surface in results if surface is not None), None)
