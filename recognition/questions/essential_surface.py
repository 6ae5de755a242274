"""Finding a closed essential surface, in the triangulation that was given.

Whether there is one is settled in a simplified triangulation. The surface that shows it is carried
back through the moves, and tested again. Failing that, the given triangulation is searched.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing

from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.recognition.engine import candidates
from kneser.recognition.engine.candidates import two_sided
from kneser.recognition.engine.incompressible import incompressible_rays
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import Task
from kneser.recognition.norms.search import taut_in_place
from kneser.recognition.questions.drilled import race_against_list, surface_by_drilling
from kneser.recognition.questions.efficient_exteriors import efficient_piece
from kneser.recognition.questions.essential import is_essential
from kneser.recognition.questions.haken import decide_haken
from kneser.recognition.questions.summands import decide_summands
from kneser.surfaces.isotopy.undoing import quads_before
from kneser.surfaces.oriented.cocycles import has_fewest_vertices
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.moves.move import Step
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the search for an essential surface"


def essential_surface(manifold: Triangulation, run: Run, shortcuts: bool) -> NormalSurface | None:
    """`find_essential_surface`, for a manifold that is closed or bounded by one torus."""
    simplified, log = _simplified(manifold, run)
    if manifold.is_closed:
        if (dual := _dual_surface(manifold, run, shortcuts)) is not None:
            return dual
        primes = decide_summands(Piece(manifold), run, shortcuts)
        if not any(decide_haken(Piece(prime), run, shortcuts).answer for prime in primes):
            return None
        found = _in_closed_manifold(simplified, run) if shortcuts else None
    elif (found := _in_exterior(manifold, simplified, run, shortcuts)) is None:
        return None
    return _in_given(manifold, found, log, run, shortcuts)


def surface_of_large(manifold: Triangulation, run: Run, shortcuts: bool) -> NormalSurface:
    """A closed essential surface of an irreducible manifold, bounded by tori, that is not small."""
    if manifold.has_boundary or not shortcuts:
        return _in_given(manifold, None, [], run, shortcuts)
    simplified, log = _simplified(manifold, run)
    return _in_given(manifold, _essential_ray(simplified, run, shortcuts), log, run, shortcuts)


def _simplified(t: Triangulation, run: Run) -> tuple[Triangulation, list[Step]]:
    """A small triangulation without boundary faces, and the moves that follow the coning."""
    log = list[Step]()
    return simplify(t._with_curves(None).cone_boundary(), run, log=log, grow=True), log


def _in_given(
    t: Triangulation, found: NormalSurface | None, log: list[Step], run: Run, shortcuts: bool
) -> NormalSurface:
    """An essential surface in ``t``, which has one. One found after the log is tried first."""
    likely = _carried_back(found, t, log, run) if found and shortcuts else ()
    surface = _first_essential(likely, run, shortcuts) or _first_essential(
        candidates.closed_surfaces(t, run), run, shortcuts
    )
    assert surface is not None
    return two_sided(surface)


def _in_closed_manifold(t: Triangulation, run: Run) -> NormalSurface | None:
    """A surface of a simplified closed triangulation that is very likely to be incompressible."""

    def listed() -> Task[NormalSurface | None]:
        with closing(incompressible_rays(Piece(t), run, shortcuts=True)) as turns:
            for work, found in turns:
                if found is not None:
                    return found.surface
                yield work
        return None

    dual = _dual_surface(t, run, shortcuts=True)
    return dual or race_against_list(t, surface_by_drilling(t, run), listed())


def _in_exterior(
    t: Triangulation, ideal: Triangulation, run: Run, shortcuts: bool
) -> NormalSurface | None:
    """A closed essential surface of a manifold bounded by a torus, in a one-vertex ideal
    triangulation of it. If there is one, some ray of the closed quad cone is one."""
    if efficient_piece(Piece(t), run, PURPOSE) is None:
        return None
    return _essential_ray(ideal, run, shortcuts)


def _essential_ray(ideal: Triangulation, run: Run, shortcuts: bool) -> NormalSurface | None:
    return _first_essential(candidates.closed_vertex_surfaces(ideal, "quad", run), run, shortcuts)


def _carried_back(
    surface: NormalSurface, t: Triangulation, log: list[Step], run: Run
) -> list[NormalSurface]:
    """The components with χ ≤ 0 of a surface, in ``t``, which the log simplified."""
    if t.has_boundary:
        return []
    quads = quads_before(t._with_curves(None), log, surface.vector("quad"), run)
    parts = NormalSurface._trusted(t, quads, "quad").components() if quads else ()
    return [part for part, _ in parts if part.euler_characteristic <= 0]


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


def _first_essential(
    surfaces: Iterable[NormalSurface], run: Run, shortcuts: bool
) -> NormalSurface | None:
    def test(surface: NormalSurface, branch: Run) -> NormalSurface | None:
        return surface if is_essential(surface, branch, shortcuts) else None

    with closing(ordered_map(test, surfaces, run)) as results:
        return next((surface for surface in results if surface is not None), None)
