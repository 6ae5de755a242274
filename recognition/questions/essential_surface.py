"""Finding a closed essential surface, in the triangulation that was given.

Whether there is one is settled in a simplified triangulation. The surface that shows it is carried
back through the moves, and tested again. Failing that, the given triangulation is searched.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing

from kneser.angles.strict import has_strict_angles
from kneser.common import tuning
from kneser.common.run import Run
from kneser.common.threads import ordered_map
from kneser.recognition.engine import candidates
from kneser.recognition.engine.candidates import two_sided
from kneser.recognition.engine.incompressible import incompressible_rays
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import Task
from kneser.recognition.norms.search import taut_in_place
from kneser.recognition.questions.drilled import race_against_list, surface_by_drilling
from kneser.recognition.questions.essential import is_essential
from kneser.recognition.questions.haken import decide_haken
from kneser.recognition.questions.summands import decide_summands
from kneser.surfaces.coordinates import WIDTH
from kneser.surfaces.isotopy.undoing import quads_before
from kneser.surfaces.oriented.cocycles import has_fewest_vertices
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.moves.move import Step
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import Triangulation

Simplified = tuple[Triangulation, list[Step]]


def surface_of_closed(t: Triangulation, run: Run, shortcuts: bool) -> NormalSurface | None:
    """`find_essential_surface`, for a closed manifold."""
    if (dual := _dual_surface(t, run, shortcuts)) is not None:
        return dual
    primes = decide_summands(Piece(t), run, shortcuts)
    if not any(decide_haken(Piece(prime), run, shortcuts).answer for prime in primes):
        return None
    simplified, log = _simplified(t, run, run.seed)
    found = _in_closed_manifold(simplified, run) if shortcuts else None
    return _in_given(t, _carried_back(found, t, log, run), run, shortcuts)


def surface_of_large(t: Triangulation, run: Run, shortcuts: bool) -> NormalSurface:
    """A closed essential surface of an irreducible manifold, bounded by tori, that is not small."""

    def likely() -> Iterator[NormalSurface]:
        for ideal, log in _ideal_triangulations(t, run):
            rays = candidates.closed_vertex_surfaces(ideal, "quad", run)
            yield from _carried_back(_first_essential(rays, run, shortcuts), t, log, run)

    return _in_given(t, likely() if shortcuts else (), run, shortcuts)


def _in_given(
    t: Triangulation, likely: Iterable[NormalSurface], run: Run, shortcuts: bool
) -> NormalSurface:
    """An essential surface in ``t``, which has one: a likely one, or else one from its lists."""
    surface = next((s for s in likely if is_essential(s, run, shortcuts)), None)
    surface = surface or _first_essential(candidates.closed_surfaces(t, run), run, shortcuts)
    assert surface is not None
    return two_sided(surface)


def _simplified(t: Triangulation, run: Run, seed: int) -> Simplified:
    """A small triangulation without unglued faces, and the moves that follow the coning."""
    log = list[Step]()
    return simplify(t._with_curves(None).cone_boundary(), run, seed=seed, log=log, grow=True), log


def _ideal_triangulations(t: Triangulation, run: Run) -> Iterator[Simplified]:
    """Simplifications with strict angles, whose surfaces are few; or if none has, the smallest."""
    attempts = tuning.CARRYING_ATTEMPTS if t.size >= tuning.LEAST_RETRIED_SIZE else 1
    others = []
    for attempt in range(attempts):
        ideal, log = _simplified(t, run, run.seed + attempt)
        if has_strict_angles(ideal, run):
            yield ideal, log
        else:
            others.append((ideal, log))
    if len(others) == attempts:
        yield min(others, key=lambda other: other[0].size)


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


def _carried_back(
    surface: NormalSurface | None, t: Triangulation, log: list[Step], run: Run
) -> list[NormalSurface]:
    """The components with χ ≤ 0 of any surface, in ``t``, which was coned and then simplified.

    Those that come back into the cone on the boundary are dropped.
    """
    coned, end = t._with_curves(None).cone_boundary(), WIDTH["standard"] * t.size
    quads = surface and quads_before(coned, log, surface.vector("quad"), run)
    parts = NormalSurface._trusted(coned, quads, "quad").components() if quads else ()
    vectors = (part.vector("standard") for part, _ in parts if part.euler_characteristic <= 0)
    return [NormalSurface._trusted(t, v[:end], "standard") for v in vectors if not any(v[end:])]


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
