"""The search for a non-trivial normal sphere or disc, on which every procedure rests."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import partial
from itertools import count

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.searches import Tree
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import Task
from kneser.surfaces.finding.sphere_search import SphereSearch
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


def sphere_or_disc(
    piece: Piece, run: Run, *, octagons: bool = False, restarts: bool = True, proof: bool = True
) -> Task[NormalSurface | None]:
    """Find a non-trivial normal sphere, disc or one-sided projective plane.

    If there is none, return None, and leave the proof of that in a recording piece, unless no
    ``proof`` is wanted. With ``octagons``, in a piece with one vertex, an almost normal sphere
    counts too.

    The cost of a search depends greatly on the triangulation, and what simplification reaches
    depends on its seed. So with ``restarts``, a compact piece is simplified again from other seeds:
    before a long search, and between turns that double in length. The search starts again on a
    smaller triangulation, and gives one of the same size a short try. The piece never grows, so in
    the end one search is left to finish. The answer is about the triangulation that it then has.

    What a crush leaves of a long sum or a handlebody mostly has its next surface round an edge. So
    a large remnant, or a huge piece, first tries some random edges, which tend to cut it in the
    middle. A remnant's parent was simplified already, so it has no restart before its search.
    """
    seeds = count(run.seed + 1)
    search_in = partial(_RecordedSearch, run=run, octagons=octagons, proof=proof)
    search = search_in(piece)
    is_remnant = piece.is_remnant and piece.t.size >= tuning.LARGE_REMNANT
    is_huge = restarts and search.size >= tuning.LARGEST_FORECAST
    if (is_remnant or is_huge) and (surface := search.round_some_edges()):
        return surface
    if restarts and not is_remnant:
        expected = (
            tuning.REFUTING_WORK * search.size * min(search.size, tuning.LARGEST_FORECAST) ** 2
        )
        if rival := (yield from _resimplified(piece, run, seeds, tuning.RESTART_SHARE * expected)):
            piece.adopt(rival)
            search = search_in(piece)
    turn = tuning.FIRST_TURN_WORK * max(piece.t.size, 10) ** 2
    while not search.advance(turn):
        yield turn
        share = tuning.RESTART_SHARE * turn
        rival = (yield from _resimplified(piece, run, seeds, share)) if restarts else None
        if rival and rival.t.size < piece.t.size:
            piece.adopt(rival)
            search = search_in(piece)
            continue
        if rival and rival.t != piece.t:
            probe = search_in(rival)
            if probe.advance(share):
                piece.adopt(rival)
                return probe.surface
            yield share
        turn *= 2
    return search.surface


def some_edges(t: Triangulation, run: Run) -> list[int]:
    """A few edges, chosen by the seed, whose links are worth a look."""
    edges = range(t._count(1))
    return random.Random(run.seed).sample(edges, min(len(edges), tuning.REMNANT_EDGES))


def _resimplified(piece: Piece, run: Run, seeds: Iterator[int], work: float) -> Task[Piece | None]:
    """Simplify copies of the piece until the work is spent, or the size is halved.

    Return the smallest copy, which is never larger than the piece, or None if the work is too
    little for one round. Each round starts once from the unsimplified piece, to escape a bad first
    choice, and then simplifies the best copy so far with more effort.
    """
    best, origin = piece, piece.unsimplified or piece
    effort = 1
    while work >= tuning.LEAST_RESTART_WORK and 2 * best.t.size > piece.t.size:
        fresh = origin.fork()
        fresh.make_compact(run, next(seeds))
        polished = (fresh if fresh.t.size <= best.t.size else best).fork()
        polished.simplify(run, seed=next(seeds), effort=effort)
        best = polished
        cost = tuning.SIMPLIFYING_WORK * (origin.t.size + (2 + effort) * best.t.size)
        yield cost
        work -= cost
        effort += 1
    return None if best is piece else best


class _RecordedSearch:
    """A `SphereSearch` that leaves the proof of a negative answer in its piece."""

    def __init__(self, piece: Piece, run: Run, octagons: bool, proof: bool) -> None:
        self._piece, self._run, self._record = piece, run, proof and piece.recording
        self._octagons = octagons and len(piece.t.vertices) == 1
        self._search = SphereSearch(piece.t, run, octagons=self._octagons, record=self._record)
        self.size = self._search.size
        self.surface: NormalSurface | None = None

    def advance(self, work: float | None) -> bool:
        """Do about this much work, and return whether the search has ended."""
        if not self._search.advance(work):
            return False
        self.surface = self._search.surface
        if self.surface is None and self._record:
            if self._search.trees is None:
                self._note_list()
            elif corners := self._search.bounded_corners:
                self._piece.note("efficient-bounded", corners, proof=self._search.trees)
            else:
                name = "no-octagon" if self._octagons else "efficient"
                self._piece.note(name, proof=self._search.trees)
        return True

    def round_some_edges(self) -> NormalSurface | None:
        """A sphere or disc in the link of one of `some_edges`, if there is one."""
        return self._search.round_edges(some_edges(self._piece.t, self._run))

    def _note_list(self) -> None:
        """Prove efficiency by listing the vertex surfaces, where the search left no trees."""
        # Rarely needed, and a sixth of the time that `is_sphere` would take to import.
        from kneser.surfaces.listing.lists import list_vertex_surfaces

        t, tree = self._piece.t, Tree()
        coords = "standard" if t.is_ideal else "quad"
        rays = [s.vector(coords) for s in list_vertex_surfaces(t, coords, self._run, tree=tree)]
        self._piece.note("efficient-list", coords, rays, proof=[tree])
