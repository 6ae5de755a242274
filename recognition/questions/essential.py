"""Closed essential surfaces (Burton, Coward and Tillmann; Haraway)."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.errors import PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.common.threads import ordered_map
from kneser.recognition.engine import candidates
from kneser.recognition.engine.candidates import two_sided
from kneser.recognition.engine.compression import (
    boundary_complexity,
    incompressible_pieces,
    sides_of,
    some_side_compresses,
)
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.three_sphere import fills_to_sphere
from kneser.recognition.engine.turns import finish
from kneser.recognition.norms.search import taut_in_place
from kneser.recognition.questions.haken import decide_haken
from kneser.recognition.questions.handlebodies import decide_solid_torus
from kneser.recognition.questions.summands import decide_summands
from kneser.surfaces.oriented.cocycles import has_fewest_vertices
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.operations.tori import fold_across
from kneser.triangulation.triangulation import Triangulation


def efficient_piece(root: Piece, run: Run, purpose: str) -> Piece | None:
    """Crush a manifold bounded by a torus to a compact 0-efficient piece; None for a solid torus.

    It has one vertex, and so two boundary triangles.

    Raises:
        PreconditionError: if the manifold is reducible, or its boundary is not one torus.
    """
    t = root.t
    if [b.euler_characteristic for b in t.boundary_components] != [0]:
        raise PreconditionError(
            f"{purpose} needs a knot exterior, but the boundary of this manifold is not one torus"
        )
    pieces = finish(incompressible_pieces(root, run))
    if pieces is None:
        if decide_solid_torus(Piece(t), run, shortcuts=True):
            return None
    else:
        (exterior,) = (piece for piece in pieces if boundary_complexity(piece.t))
        others = (piece for piece in pieces if not boundary_complexity(piece.t))
        if homology(exterior.t, run=run) == homology(t, run=run) and all(
            finish(fills_to_sphere(piece, run, shortcuts=True)) for piece in others
        ):
            return exterior
    raise PreconditionError(f"{purpose} needs a knot exterior, but this manifold is reducible")


def is_essential(surface: NormalSurface, run: Run, shortcuts: bool) -> bool:
    """Whether a closed connected surface with χ ≤ 0 is incompressible, and not boundary-parallel.

    The manifold is closed, or is irreducible and bounded by one incompressible torus. So whatever
    compresses in a side is the surface, and a side bounded by two tori is the one with the cusp.
    """
    sides = sides_of(surface)
    if some_side_compresses(sides, run):
        return False
    if surface.triangulation.is_closed:
        return True
    return not any(is_thickened_torus(side.t, run, shortcuts) for side in sides)


def is_thickened_torus(t: Triangulation, run: Run, shortcuts: bool) -> bool:
    """Whether an irreducible orientable manifold is T² × I.

    With the homology of T² × I, it is exactly when the three ways to fold shut a boundary torus of
    two triangles all give solid tori (Haraway).
    """
    if [b.euler_characteristic for b in t.boundary_components] != [0, 0]:
        return False
    groups = [homology(t, 1, relative, run=run) for relative in (False, True)]
    if groups != [AbelianGroup(2), AbelianGroup(1)]:
        return False
    pieces = finish(incompressible_pieces(Piece(t), run))
    if pieces is None:
        return False
    (efficient,) = (piece.t for piece in pieces if boundary_complexity(piece.t))
    return all(
        decide_solid_torus(Piece(fold_across(efficient, edge)), run, shortcuts)
        for edge in efficient.boundary_components[0].edges
    )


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
            if (dual := _dual_surface(manifold, run, shortcuts)) is not None:
                return dual
            primes = decide_summands(Piece(manifold), run, shortcuts)
            exists = any(decide_haken(Piece(prime), run, shortcuts).answer for prime in primes)
        else:
            exists = _exterior_is_large(manifold, run, shortcuts)
        if not exists:
            return None
        surface = _first_essential(candidates.closed_surfaces(manifold, run), run, shortcuts)
        assert surface is not None
        return two_sided(surface)


def _dual_surface(t: Triangulation, run: Run, shortcuts: bool) -> NormalSurface | None:
    """An incompressible surface that is dual to a class, in a closed one-vertex triangulation.

    Compressing a component with χ < 0 of a taut surface would lower the norm, so only a torus
    needs a test. None means that b₁ = 0, that there are more vertices, or that a sphere was met.
    """
    if not (shortcuts and has_fewest_vertices(t) and (basis := t.cohomology_basis())):
        return None
    taut = taut_in_place(t, basis[0], run)
    for part, _ in taut.parts if taut else ():
        euler = part.euler_characteristic
        if euler < 0 or (euler == 0 and is_essential(part, run, shortcuts)):
            return part
    return None


def _exterior_is_large(t: Triangulation, run: Run, shortcuts: bool) -> bool:
    """Whether a manifold bounded by a torus holds a closed essential surface.

    If so, then in a one-vertex ideal triangulation some ray of the closed quad cone is one.
    """
    if efficient_piece(Piece(t), run, "the search for an essential surface") is None:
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
