"""The comparison of two manifolds: a search for a homeomorphism, racing against invariants.

A homeomorphism has the *sign* 1 if it keeps the orientation, and -1 if it reverses it. Each
invariant excludes signs, and the answer is no once none is left. When the pieces are recording,
only invariants that the checker knows are used, and ``docs/format/homeomorphism.md`` specifies the
records.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from math import inf
from typing import TYPE_CHECKING

from kneser.common import tuning
from kneser.common.errors import Undecided
from kneser.common.run import Run
from kneser.recognition.comparison import records
from kneser.recognition.comparison.graphs import Action, Actions, Placements, isomorphism
from kneser.recognition.comparison.rigidity import action_of, all_actions, possible_actions
from kneser.recognition.comparison.sides import Side
from kneser.recognition.comparison.spectra import Spectrum, excluded_signs
from kneser.recognition.decomposition.reading import visible_space
from kneser.recognition.engine.landmarks import Meeting, meetings
from kneser.recognition.engine.turns import Task, finish, first_answer, within
from kneser.recognition.quantum.turaev_viro import state_sum

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


#: The most sheets of a cover.
SHEETS = 30


class Comparison:
    """The question whether a homeomorphism has one of some ``signs``. ``steps`` is the proof."""

    def __init__(self, ours: Side, theirs: Side, oriented: bool, run: Run) -> None:
        self.sides, self.signs, self.run = (ours, theirs), [1] if oriented else [1, -1], run
        self.is_recording = ours.piece.recording
        self.steps: list[Record] = []

    def decide(self, effort: int) -> bool:
        """Try the quick arguments in turn, and then race the slow ones for a limited time."""
        ours, theirs = self.sides
        if ours.outline != theirs.outline:
            self._exclude((1, -1), records.by_covers(self.sides, 1, 0))
            return False
        are_read = not self.is_recording and all(
            visible_space(s.piece.t, self.run) for s in self.sides
        )
        if not are_read and finish(self._moves(2 * tuning.FIRST_LANDMARKS)):
            return True
        search = self._moves(None)
        if ours.graph and theirs.graph:
            if (answer := self._decompositions()) is not None:
                return answer
            if not ours.is_hyperbolic:
                search = self._pieces()
                if finish(within(search, tuning.PIECES_HEAD_START)):
                    return True
            if self._geometries_differ():
                return False
        race = first_answer(search, self._covers(), self._state_sums())
        if (answer := finish(within(race, tuning.COMPARISON_WORK * effort))) is None:
            raise Undecided(
                "no homeomorphism was found, nor any invariant that excludes one; "
                "try a greater effort, or another seed"
            )
        return answer

    def _exclude(self, signs: Iterable[int], reason: Iterator[Record]) -> bool:
        """Strike these signs, and say whether none is left."""
        if struck := set(signs) & set(self.signs):
            self.signs = [sign for sign in self.signs if sign not in struck]
            self.steps += reason if self.is_recording else ()
        return not self.signs

    def _affirm(self, reason: Iterator[Record]) -> bool:
        """Keep this reason as the whole proof, and answer yes."""
        self.steps = [*reason] if self.is_recording else []
        return True

    def _isomorphism(self, sign: int, actions: Actions) -> Placements | None:
        source, target = (side.graph for side in self.sides)
        assert source is not None
        assert target is not None
        return isomorphism(source, target if sign > 0 else target.mirror, actions, self.run)

    # Yes

    def _moves(self, limit: int | None) -> Task[bool | None]:
        """Yes, if moves lead the two manifolds to one triangulation, within ``limit`` landmarks."""
        ours, theirs = ([side.explorer] for side in self.sides)
        for work, found in islice(meetings(ours, theirs), limit):
            for meeting in found:
                if meeting.sign in self.signs:
                    return self._affirm(records.by_moves(meeting))
            yield work
        return None

    def _pieces(self) -> Task[bool | None]:
        """Collect homeomorphisms between hyperbolic pieces, until some agree on all the tori."""
        ours, theirs = (side.explorers for side in self.sides)
        index = {explorer: k for own in (ours, theirs) for k, explorer in own.items()}
        known: dict[tuple[int, ...], dict[Action, Meeting]] = defaultdict(dict)

        def actions_known(sign: int, i: int, j: int) -> list[Action]:
            return [*known[sign, i, j]]

        for work, found in meetings([*ours.values()], [*theirs.values()]):
            fresh = set()
            for meeting in found:
                actions = known[meeting.sign, *map(index.__getitem__, meeting.explorers)]
                if actions.setdefault(action_of(meeting), meeting) is meeting:
                    fresh.add(meeting.sign)
            for sign in (sign for sign in self.signs if sign in fresh):
                placed = self._isomorphism(sign, partial(actions_known, sign))
                if placed is not None:
                    chosen = [
                        known[sign, k, at.image][at.actions[0]]
                        for k, at in placed.items()
                        if at.actions
                    ]
                    return self._affirm(records.by_pieces(self.sides, chosen))
            yield work + 200 * len(found)
        return None

    # No

    def _decompositions(self) -> bool | None:
        """Compare the graphs, which settles the question if no piece is hyperbolic."""
        reason = records.by_pieces(self.sides, ())
        unmatched = [s for s in self.signs if self._isomorphism(s, lambda *_: None) is None]
        if self._exclude(unmatched, reason):
            return False
        return None if self.sides[0].explorers else self._affirm(records.by_pieces(self.sides, ()))

    def _geometries_differ(self) -> bool:
        """Compare the graphs again, allowing each hyperbolic piece only what its structure does."""
        unmatched = [
            s for s in self.signs if self._isomorphism(s, partial(self._possible, s)) is None
        ]
        return self._exclude(unmatched, records.by_geometry(self.sides))

    def _possible(self, sign: int, i: int, j: int) -> Sequence[Action] | None:
        actions = all_actions if self.is_recording else possible_actions
        return actions(self.sides[0].geometry(i), self.sides[1].geometry(j), sign)

    def _covers(self) -> Task[bool | None]:
        """No, if the covers of some degree differ. A proof uses only those that the checker can
        list again."""
        limit = tuning.CHECKABLE_COVERS if self.is_recording else inf
        for degree in range(1, SHEETS + 1):
            spectra = ours, theirs = Spectrum(self.run), Spectrum(self.run)
            for spectrum, side in zip(spectra, self.sides, strict=True):
                piece = side.piece if degree == 1 else side.presented
                if not (yield from within(spectrum.fill(piece.t, degree), limit)):
                    return None
            for p in 0, *ours.primes():
                signs = excluded_signs((yield from ours.at(p)), (yield from theirs.at(p)))
                if self._exclude(signs, records.by_covers(self.sides, degree, p)):
                    return False
        return None

    def _state_sums(self) -> Task[bool | None]:
        """No, if a Turaev–Viro invariant differs. The checker does not know these."""
        ours, theirs = (side.piece.t for side in self.sides)
        for r, most in tuning.STATE_SUM_LEVELS.items():
            yield tuning.WORK_BEFORE_A_LEVEL
            is_tried = not self.is_recording and max(ours.size, theirs.size) <= most
            if is_tried and state_sum(ours, r, r, self.run) != state_sum(theirs, r, r, self.run):
                return False
        return None
