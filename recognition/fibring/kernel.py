"""The search for yes: a class is fibred if its kernel is finitely generated (Stallings)."""

from __future__ import annotations

from itertools import count

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.programs import Program, Range, Search
from kneser.lpcore.searches import primitive
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.turns import Task, slowed
from kneser.recognition.fibring.development import Development
from kneser.recognition.fibring.levels import shifted, tree_levels


def prove_by_kernel(piece: MarkedPiece, run: Run) -> Task[bool]:
    """Yes, once each half of the infinite cyclic cover is seen to carry the whole kernel.

    The piece has no unglued face. For a class that is not fibred this never returns. The cost
    depends on the triangulation, so after each failure a new rival is tried, and then the piece
    again with twice as many copies.
    """
    limit = tuning.FIRST_COPIES * max(piece.t.size, 20)
    handicap, seeds = 1.0, count(run.seed + 1)
    while not (yield from slowed(_develop_halves(piece, limit, run), handicap)):
        handicap = tuning.KERNEL_HANDICAP * max(1, limit / tuning.MANY_COPIES)
        rival = piece.retriangulated(next(seeds), run)
        if (yield from slowed(_develop_halves(rival, limit, run), handicap)):
            piece.adopt(rival)
            break
        limit *= 2
    return True


def _develop_halves(piece: MarkedPiece, limit: int, run: Run) -> Task[bool]:
    """Whether both halves succeed within so many copies each. If so, the piece has the proof."""
    t, [cls] = piece.t, piece.classes
    levels = tree_levels(t, cls, _thinnest_levels(piece, run))
    shifts, logs = primitive(shifted(t, cls, levels)), []
    step = min(max(16, t.size // 2), tuning.COPIES_PER_TURN)
    for sign in 1, -1:
        development = Development(t, [sign * shift for shift in shifts], piece.recording)
        while not development.lifts_level_zero():
            if development.size > limit:
                return False
            run.tick()
            development.advance(step)
            yield step * tuning.COPY_WORK
        logs.append(development.log)
    piece.note("kernel", levels, *logs)
    return True


def _thinnest_levels(piece: MarkedPiece, run: Run) -> list[int]:
    """Levels for which the fewest faces join the two halves. Any others would only be slower.

    The columns are the levels, and then the positive and negative parts of each face's rise.
    """
    t, [cls] = piece.t, piece.classes
    faces = [slot for slot, other in enumerate(t._adj) if other > slot // 4]
    ranges = []
    for slot, column in zip(faces, count(t.size, 2)):
        form = (t._adj[slot], 1), (slot // 4, -1), (column, 1), (column + 1, -1)
        ranges.append(Range(form, cls.get(slot, 0), cls.get(slot, 0)))
    columns = t.size + 2 * len(faces)
    total = tuple((column, 1) for column in range(t.size, columns))
    search = Search(Program(columns, ranges=tuple(ranges), objective=total).relaxed(), run)
    search.advance()
    assert search.solution is not None
    return [x // search.solution.denominator for x in search.solution.numerators[: t.size]]
