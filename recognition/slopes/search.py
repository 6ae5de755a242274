"""Closing the gap between the slopes that are proven and those that remain possible.

``docs/slopes.md`` states the theorems. Three tasks share the work. One lists the surfaces of more
triangulations, one cuts along surfaces of the first, and one decides slope after slope.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random
from typing import cast

from kneser.angles.strict import has_strict_angles
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.exteriors import retriangulate
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.turns import Result, Task, finish, first_answer, within
from kneser.recognition.slopes.homological import twisted_longitudes
from kneser.recognition.slopes.surfaces import (
    BySlope,
    quad_surfaces,
    some_is_essential,
    spins_through_every_tetrahedron,
    standard_surfaces,
)
from kneser.triangulation.markings.seams import Slope
from kneser.triangulation.triangulation import Triangulation


class SlopeSearch:
    """The slopes of an irreducible ideal piece with one cusp, which is not Seifert fibred.

    At all times, every boundary slope is ``proven`` or ``open``, and none is both.
    """

    def __init__(self, piece: MarkedPiece, known: Iterable[Slope], ideal: bool, run: Run) -> None:
        """List the surfaces of one triangulation. With ``ideal`` they spin, if angles allow it.

        The ``known`` slopes must include that of any essential annulus, and that of any fibre.
        """
        self.piece, self.run, self.proven = piece, run, set(known)
        self._others = _distinct(self._strict_triangulations() if ideal else ())
        if (first := next(self._others, None)) is not None:
            self.proven.update(twisted_longitudes(first, run))
        else:
            self._others = _distinct(self._compact_triangulations())
            first = next(self._others)
        self._surfaces = finish(quad_surfaces(first, run))
        self.open = set(self._surfaces) - self.proven
        self._learn_from(self._surfaces)

    def advance(self, work: float) -> None:
        """Work until no slope is open, nothing more can be tried, or so much has been done."""
        cuts = first_answer(*(self._while_open(s, self._cut(s)) for s in sorted(self.open)))
        turns = within(first_answer(self._narrow(), cuts, self._decide_each(work)), work)
        while self.open and next(turns, None) is not None:
            self.run.tick()

    def _narrow(self) -> Task[None]:
        """List the surfaces of further triangulations. Each list must hold every open slope."""
        for t in self._others:
            yield tuning.SLOPE_TRIANGULATING_WORK * t.size
            self._learn_from((yield from quad_surfaces(t, self.run)))

    def _learn_from(self, surfaces: BySlope) -> None:
        self.open &= surfaces.keys()
        for slope in sorted(self.open):
            if any(map(spins_through_every_tetrahedron, surfaces[slope])):
                self._settle(slope, True)

    def _cut(self, slope: Slope) -> Task[None]:
        """Prove a slope, if a surface of the first list is essential. Failure excludes nothing."""
        if (yield from some_is_essential(self._surfaces[slope], self.run)):
            self._settle(slope, True)

    def _decide_each(self, work: float) -> Task[None]:
        """Every slope's list costs about the same, so one that is out of reach ends this task."""
        yield tuning.SLOPE_TRIANGULATING_WORK * tuning.COMPACT_ATTEMPTS * self.piece.t.size
        t = next(self._compact_triangulations())
        for slope in sorted(self.open, key=lambda s: (len(self._surfaces[s]), s)):
            listing = within(standard_surfaces(t, slope, self.run), tuning.SLOPE_LIST_SHARE * work)
            surfaces = yield from self._while_open(slope, listing)
            if surfaces is not None:
                verdict = yield from self._while_open(slope, some_is_essential(surfaces, self.run))
                if verdict is not None:
                    self._settle(slope, verdict)
            elif slope in self.open:
                return

    def _settle(self, slope: Slope, is_boundary_slope: bool) -> None:
        self.open.remove(slope)
        if is_boundary_slope:
            self.proven.add(slope)

    def _while_open(self, slope: Slope, task: Task[Result]) -> Task[Result | None]:
        """The task's result, or None as soon as another task has settled the slope."""
        try:
            while slope in self.open:
                yield next(task)
        except StopIteration as stop:
            return cast("Result", stop.value)
        return None

    def _strict_triangulations(self) -> Iterator[Triangulation]:
        """Ideal triangulations with strict angles. A few 2-3 moves give them variety."""
        rng = Random(self.run.seed)
        for attempt in range(tuning.SLOPE_TRIANGULATIONS):
            t = self._retriangulated(attempt).t
            for _ in range(attempt % 3):
                t = t.apply(rng.choice(t.moves("2-3")))
            if has_strict_angles(t, self.run):
                yield t

    def _compact_triangulations(self) -> Iterator[Triangulation]:
        """Triangulations with real boundary and one vertex, each the smallest of a few."""
        for first in range(0, tuning.SLOPE_TRIANGULATIONS * (n := tuning.COMPACT_ATTEMPTS), n):
            pieces = [self._retriangulated(attempt) for attempt in range(first, first + n)]
            for seed, piece in enumerate(pieces, self.run.seed + first):
                piece.make_compact(self.run, seed)
            yield min((piece.t for piece in pieces), key=lambda t: t.size)

    def _retriangulated(self, attempt: int) -> MarkedPiece:
        piece = self.piece.fork()
        if attempt:
            retriangulate(piece, self.run, attempt)
        return piece


def _distinct(triangulations: Iterable[Triangulation]) -> Iterator[Triangulation]:
    seen = set()
    for t in triangulations:
        if (signature := t.isosig()) not in seen:
            seen.add(signature)
            yield t
