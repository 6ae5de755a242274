"""Recognising the solid torus, the unknot and handlebodies (Haken; Burton and Ozlen)."""

from __future__ import annotations

from functools import partial
from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.compression import boundary_complexity
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.shortcuts import race, refute_by_angles, refute_by_representation
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.subjects import (
    boundary_genus,
    exterior_of,
    homology_handlebody_genus,
    load_knot,
)
from kneser.recognition.engine.three_sphere import fills_to_sphere
from kneser.recognition.engine.turns import Task, finish
from kneser.recognition.engine.verdicts import Verdict, by_reduction
from kneser.recognition.norms.knotted import refute_by_genus
from kneser.triangulation.algebra._fox import alexander_value
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


def is_solid_torus(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a valid triangulation, with real or ideal boundary, is the solid torus.

    With ``shortcuts=False`` the answer comes from homology and the LP search alone, never from a
    strict angle structure, a permutation representation, a bound on the genus, the Alexander
    polynomial or a free presentation of π₁.

    >>> is_solid_torus("bGaj"), is_solid_torus("cPcbbbiht")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        exterior, from_diagram = exterior_of(t)
        return decide_solid_torus(Piece(exterior), run, shortcuts, from_diagram)


def is_unknot(knot: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a knot, given by a diagram or by its exterior, is trivial.

    ``shortcuts`` is as for `is_solid_torus`.

    Raises:
        PreconditionError: for a diagram that does not have exactly one component.
    """
    return is_solid_torus(load_knot(knot, "unknot recognition"), shortcuts=shortcuts, **options)


def handlebody_genus(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> int | None:
    """The genus, if a valid triangulation is an orientable handlebody, and otherwise None.

    The boundary may be real or ideal. The ball has genus 0. ``shortcuts`` is as for
    `is_solid_torus`.

    >>> handlebody_genus("baa"), handlebody_genus("bGaj"), handlebody_genus("cPcbbbiht")
    (0, 1, None)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        exterior, from_diagram = exterior_of(t)
        return decide_handlebody_genus(exterior, run, shortcuts, from_diagram)


def prove_solid_torus(subject: Triangulation | Link, run: Run, shortcuts: bool) -> Verdict:
    exterior, from_diagram = exterior_of(subject)
    return by_reduction(decide_solid_torus, exterior, run, shortcuts, from_diagram)


def prove_handlebody(subject: Triangulation | Link, run: Run, shortcuts: bool) -> Verdict:
    exterior, from_diagram = exterior_of(subject)
    return by_reduction(_decide_handlebody, exterior, run, shortcuts, from_diagram)


def decide_solid_torus(piece: Piece, run: Run, shortcuts: bool, from_diagram: bool = False) -> bool:
    """`is_solid_torus`, leaving the reason in the piece."""
    require(piece.t, "solid torus recognition")
    if not from_diagram and homology_handlebody_genus(piece.t, run) != 1:
        return False
    return _is_handlebody(piece, run, shortcuts, from_diagram)


def decide_handlebody_genus(
    t: Triangulation, run: Run, shortcuts: bool = True, from_diagram: bool = False
) -> int | None:
    """`handlebody_genus`, within a larger search."""
    return _decide_handlebody(Piece(t), run, shortcuts, from_diagram)


def _decide_handlebody(piece: Piece, run: Run, shortcuts: bool, from_diagram: bool) -> int | None:
    require(piece.t, "handlebody recognition")
    genus = homology_handlebody_genus(piece.t, run)
    if genus is None or not _is_handlebody(piece, run, shortcuts, from_diagram):
        return None
    return genus


def _is_handlebody(piece: Piece, run: Run, shortcuts: bool, from_diagram: bool) -> bool:
    """Whether a piece with the homology and the boundary of a handlebody is one."""
    search = partial(_crushes_to_balls, shortcuts=shortcuts, in_sphere=from_diagram)
    genus = boundary_genus(piece.t)
    if not shortcuts or not genus or (genus > 1 and piece.recording):
        return finish(search(piece, run))
    if piece.recording:
        piece.simplify(run)
    elif (answer := _by_algebra(piece, genus, run)) is not None:
        return answer
    if genus > 1:
        return finish(search(piece, run))
    arguments = refute_by_angles, refute_by_representation, refute_by_genus, search
    return finish(race(piece, run, arguments))


def _by_algebra(piece: Piece, genus: int, run: Run) -> bool | None:
    """The answer, if the Alexander polynomial or a presentation of π₁ gives it, without a proof.

    If the result is None, the piece has been simplified.
    """
    if genus == 1 and _is_knotted_by_alexander(piece.t):
        return False
    piece.simplify(run)
    if genus == 1 and _is_knotted_by_alexander(piece.t):
        return False
    if genus == 1 and piece.t.size > tuning.LIKELY_SOLID_TORUS:
        return None
    return has_free_presentation(piece.t, run) or None


def _is_knotted_by_alexander(t: Triangulation) -> bool:
    """Whether one value shows that the Alexander polynomial is not 1. False proves nothing."""
    return t.size <= tuning.MAX_DENSE_FOX_SIZE and alexander_value(t) not in (None, 1)


def has_free_presentation(t: Triangulation, run: Run) -> bool:
    """Whether Tietze transformations leave π₁ with no relators. False proves nothing.

    A manifold with free π₁ is a connected sum of handlebodies and copies of S² × S¹ (Kneser,
    Stallings, Perelman). With one boundary component, whose genus is b₁, it is one handlebody.
    """
    from kneser.triangulation.algebra.group import fundamental_group

    return not fundamental_group(t, run).words


def is_sum_of_solid_tori(piece: Piece, run: Run, shortcuts: bool, from_diagram: bool) -> bool:
    """Whether a piece with H₁ = Zⁿ and n boundary tori is a connected sum of solid tori.

    That is when crushing leaves only 3-spheres and balls, as for a handlebody.
    """
    if len(piece.t.boundary_components) == 1:
        return _is_handlebody(piece, run, shortcuts, from_diagram)
    search = partial(_crushes_to_balls, shortcuts=shortcuts, in_sphere=from_diagram)
    piece.simplify(run)
    return finish(race(piece, run, [refute_by_angles, search] if shortcuts else [search]))


def _crushes_to_balls(piece: Piece, run: Run, shortcuts: bool, in_sphere: bool) -> Task[bool]:
    """Whether crushing a homology handlebody leaves nothing but 3-spheres and balls.

    Crushing cuts along discs and undoes connected sums; the homology leaves it nothing to delete
    but 3-spheres and balls. A handlebody of positive genus has a compressing disc, which would
    normalise, so a piece of positive genus with no non-trivial sphere or disc is not one. Inside
    the 3-sphere the other pieces need no test (Alexander).
    """
    if boundary_complexity(piece.t):
        piece.make_compact(run)
    pieces = [piece]
    while pieces:
        piece = pieces.pop()
        if not boundary_complexity(piece.t):
            if not in_sphere and not (yield from fills_to_sphere(piece, run, shortcuts)):
                return False
            continue
        surface = yield from sphere_or_disc(piece, run)
        if surface is None:
            return False
        for part in piece.crush(surface):
            if boundary_complexity(part.t):
                part.simplify(run)
            pieces.append(part)
    return True
