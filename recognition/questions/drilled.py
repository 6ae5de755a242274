"""The Haken test in the exterior of an edge, which has about half as many tetrahedra.

An incompressible surface that meets the edge least is closed in the exterior, or is bounded by
meridians. ``docs/format/drilled.md`` has the proofs. The search may end without an answer.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple, cast

from kneser.angles.strict import has_strict_angles
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.searches import PointSearch
from kneser.recognition.engine.candidates import rays_in_turns
from kneser.recognition.engine.compression import compression_of_sides
from kneser.recognition.engine.covers import actions
from kneser.recognition.engine.exteriors import drilled, retriangulate
from kneser.recognition.engine.filled_surfaces import (
    capped_sides,
    climbs,
    filled_euler,
    filled_sides,
    meridian_cone,
    truncated_surface,
)
from kneser.recognition.engine.incompressible import has_incompressible_ray, incompressible_rays
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.shortcuts import note_strict_angles
from kneser.recognition.engine.turns import Result, Task, favoured, finish, first_answer, slowed
from kneser.surfaces.coordinates import reoriented
from kneser.surfaces.isotopy.undoing import quads_before
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.operations.covers import cover
from kneser.triangulation.operations.surgery import pinch
from kneser.triangulation.triangulation import Triangulation

#: The checker lists the double covers only if H₁ has at most this rank modulo 2.
MAX_RANK_MODULO_2 = 8


class Finding(NamedTuple):
    """An exterior whose facts decide the question. For a yes, its surface that survives filling."""

    exterior: MarkedPiece
    surface: NormalSurface | None


def race_against_list(
    t: Triangulation, drilling: Task[Result | None], listing: Task[Result | None]
) -> Result | None:
    """The first result of a search in the drilled manifolds, or in the list of a closed ``t``.

    The list always ends with an answer, but grows exponentially. Drilling is quick if it answers at
    all, so it has most of the work at first, and less later. The smaller the triangulation, the
    sooner the list ends, and the more drilling is held back.
    """
    if t.size < tuning.LEAST_DRILLED_SIZE:
        return finish(listing)
    shortness = tuning.LIST_GROWTH ** max(tuning.LONG_LIST_SIZE - t.size, 0)
    handicap = min(shortness, tuning.MOST_DRILLING_HANDICAP)
    drilling = slowed(favoured(drilling, tuning.DRILLING_HEAD_START / handicap), handicap)
    return finish(first_answer(drilling, listing, delay=t.size**2))  # the cost of a first LP


def haken_by_drilling(piece: Piece, run: Run) -> Task[bool | None]:
    """Whether a closed irreducible piece with finite H₁ is Haken, or None if no drilling tells."""
    t = piece.t
    rank = sum(order % 2 == 0 for order in homology(t, run=run).torsion)
    if len(t.vertices) > 1 or rank > MAX_RANK_MODULO_2:
        return None
    if rank > 1 and _has_double_cover_with_infinite_homology(t, run):
        piece.note("double-covers")
        return True
    finding = yield from _race_of_exteriors(MarkedPiece(t, piece.recording), run)
    if finding is None:
        return None
    if finding.surface is None:
        piece.note("double-covers")
    piece.note("drilled", proof=finding.exterior.reduction())
    return finding.surface is not None


def surface_by_drilling(t: Triangulation, run: Run) -> Task[NormalSurface | None]:
    """An incompressible surface of a closed triangulation with one vertex, if drilling finds one.

    The tetrahedra of ``t`` are the first of the drilled triangulation. Without the other two, whose
    tunnel is filled, a surface with meridians as its ends is closed. On the way back it may gain
    spheres or tubes.
    """
    root = MarkedPiece(t, recording=True)
    finding = yield from _race_of_exteriors(root, run)
    if finding is None or finding.surface is None:
        return None
    (_, tet, code, *_), (name, *items) = cast("Any", finding.exterior.reduction()[:2])
    edge, _ = root.t.tetrahedra[tet].edge(*PERMS[code][:2])
    log = items[0] if name == "moves" else []
    quads = quads_before(pinch(root.t, edge), log, finding.surface.vector("quad"), run)
    if quads is None:
        return None
    return NormalSurface._trusted(t, reoriented(quads, "quad", t._orientation), "quad")


def _race_of_exteriors(root: MarkedPiece, run: Run) -> Task[Finding | None]:
    """Drill the edges. The smallest exterior nearly always answers, so the others start later.

    One that is tiny is the exterior of a long layered solid torus, and no other edge is needed.
    """
    exteriors = []
    for edge in sorted(root.t.edges, key=lambda edge: -edge.degree):
        exteriors.append(last := drilled(root, edge.index, run))
        yield tuning.EXTERIOR_WORK * root.t.size
        if tuning.TINY_EXTERIOR * last.t.size < root.t.size and has_strict_angles(last.t, run):
            break
    exteriors.sort(key=lambda exterior: exterior.t.size)
    searches = (_search(exterior, run) for exterior in exteriors)
    return (yield from first_answer(*searches, delay=tuning.DRILLING_DELAY))


def _has_double_cover_with_infinite_homology(t: Triangulation, run: Run) -> bool:
    return any(homology(cover(t, action), run=run).rank for action in actions(t, 2, run))


def _search(exterior: MarkedPiece, run: Run) -> Task[Finding | None]:
    """Try the closed surfaces, and then those that are bounded by meridians."""
    if not note_strict_angles(exterior, run):
        return None
    is_small = True
    with closing(incompressible_rays(exterior, run, shortcuts=True)) as turns:
        for work, essential in turns:
            yield work
            if essential is not None:
                if survivor := (yield from _survives_filling(exterior, essential.surface, run)):
                    return survivor
                is_small = False
    spun = yield from _spun_surfaces(exterior.t, run)
    searches = [_survivor_of_capping(exterior, spun, run)]
    if is_small:
        searches.append(_without_spun_surfaces(exterior, len(spun), run))
    return (yield from first_answer(*searches))


def _survives_filling(
    exterior: MarkedPiece, surface: NormalSurface, run: Run
) -> Task[Finding | None]:
    """A finding with this closed surface of the exterior, if filling leaves it essential."""
    marked = filled_sides(exterior.fork(), surface, run)
    sides = [side.unmarked() for side in marked]
    if (yield from compression_of_sides(sides, run)):
        return None
    proof = [r for pair in zip(marked, sides, strict=True) for p in pair for r in p.reduction()]
    exterior = exterior.fork()
    exterior.note("filled", surface.vector("standard"), proof=proof)
    return Finding(exterior, surface)


def _spun_surfaces(t: Triangulation, run: Run) -> Task[list[NormalSurface]]:
    """The vertex surfaces among those whose ends are meridians."""
    rays = yield from rays_in_turns(meridian_cone(t), run)
    surfaces = (NormalSurface._trusted(t, ray, "quad") for ray in rays)
    return [surface for surface in surfaces if not surface.is_compact]


def _survivor_of_capping(
    exterior: MarkedPiece, spun: list[NormalSurface], run: Run
) -> Task[Finding | None]:
    """A finding with one of these surfaces, if discs close it up to an incompressible one."""
    if not spun:
        return None
    compact = exterior.fork()
    compact.truncate()
    for surface in _by_genus(spun):
        run.tick()
        bounded = truncated_surface(compact.t, surface)
        if sum(bounded.vector("standard")) <= tuning.MOST_CAPPED_DISCS:
            sides = capped_sides(bounded, compact.recording)
            if not (yield from compression_of_sides(sides, run)):
                proof = [record for side in sides for record in side.reduction()]
                compact.note("capped", bounded.vector("standard"), proof=proof)
                return Finding(compact, surface)
    return None


def _by_genus(spun: list[NormalSurface]) -> Iterator[NormalSurface]:
    """Those that do not close up to a sphere or a projective plane, the simplest first."""
    ranked = sorted((-filled_euler(s), sum(s.vector("quad")), i) for i, s in enumerate(spun))
    return (spun[i] for complexity, _, i in ranked if complexity >= 0)


def _without_spun_surfaces(small: MarkedPiece, count: int, run: Run) -> Task[Finding | None]:
    """A finding with no surface, if some triangulation of a small exterior has none of meridians.

    Which inessential surfaces spin depends on the triangulation. So walk among triangulations,
    never to one that has more of them.
    """
    exterior = small
    for attempt in range(tuning.DRILLED_RETRIANGULATIONS):
        if not count:
            _prove_no(exterior, exterior is small, run)
            return Finding(exterior, None)
        other = exterior.fork()
        retriangulate(other, run, attempt)
        yield tuning.EXTERIOR_WORK * other.t.size
        if note_strict_angles(other, run):
            others = len((yield from _spun_surfaces(other.t, run)))
            if others <= count:
                exterior, count = other, others
    return None


def _prove_no(exterior: MarkedPiece, is_shown_small: bool, run: Run) -> None:
    """Leave the proofs in a recording exterior that is small, and has no surface of meridians."""
    if not exterior.recording:
        return
    if not is_shown_small:
        finish(has_incompressible_ray(exterior, run, shortcuts=True))
    along_meridian, along_longitude = climbs(exterior.t)
    forms = [along_longitude, tuple(-entry for entry in along_longitude)]
    search = PointSearch(meridian_cone(exterior.t), forms, run, record=True)
    search.advance()
    exterior.note("no-meridians", along_meridian, along_longitude, proof=search.trees)
