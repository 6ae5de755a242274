"""The pplpy solver: exact, slow, and the referee of the others. It runs in a child process."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from kneser.common.errors import KneserError
from kneser.common.library_process import LibraryProcess
from kneser.common.run import Run
from kneser.lpcore.model.system import FREE, POSITIVE, ZERO, System, Verdict, resting_values
from kneser.lpcore.solvers._solver import primitive

_ask = LibraryProcess(
    "pplpy",
    Path(__file__).with_name("ppl_server.py"),
    'check that pplpy is installed, or use solver="kernel"',
).ask


class Referee:
    """Decides nodes with pplpy. It looks for a Farkas vector only if ``record``.

    pplpy does not count its pivots, so each node is booked with one for every row.
    """

    def __init__(self, system: System, run: Run, *, record: bool = False) -> None:
        self.system, self.run, self.record = system, run, record
        self.cost = 100 + len(system.rows) ** 2 * system.variables / 50

    def decide(self, state: bytes) -> Verdict:
        shrunk = self.without_forced_zeros(state)
        point = None if shrunk is None else self.point(shrunk)
        farkas = self.farkas(state) if self.record and point is None else ()
        return Verdict(point, farkas, len(self.system.rows))

    def point(self, state: bytes) -> list[int] | None:
        """A positive multiple of a point of the node, or None.

        PPL stalls for hours on some degenerate programs, so it first gets a larger and generic
        one: P far from 0, and the other variables allowed a little below. If that is empty, so is
        the node. If not, the basis of its vertex nearly always serves the node too.
        """
        live = [j for j, held in enumerate(state) if held != ZERO]
        rows, far = self.rows_on(live), 1 << 64 + 2 * len(self.system.rows)
        lower = [far if state[j] == POSITIVE else -1 - pow(3, j + 20, 65537) for j in live]
        above = _ask(("above", rows, lower), self.run)
        if above is None:
            return None
        basic = [j for j, height in zip(live, above[0], strict=True) if height]
        point = self.system.basic_solution(basic, resting_values(state, basic))[0]
        if self.system.admits(state, point):
            return point
        above = _ask(("above", rows, [int(state[j] == POSITIVE) for j in live]), self.run)
        if above is None:
            return None
        point = [0] * len(state)
        for j, height in zip(live, above[0], strict=True):
            point[j] = height + above[1] * (state[j] == POSITIVE)
        return point

    def farkas(self, state: bytes) -> Sequence[int]:
        columns = [
            (column, held == POSITIVE)
            for column, held in zip(self.system.by_column, state, strict=True)
            if held != ZERO
        ]
        return primitive(_ask(("farkas", columns, len(self.system.rows)), self.run))

    def rays_on_positive(self, state: bytes) -> tuple[int, Sequence[int] | None]:
        """The nullity of the positive columns, and a solution that is positive on all of them."""
        positive = [j for j, held in enumerate(state) if held == POSITIVE]
        nullity: int = _ask(("nullity", self.rows_on(positive), len(positive)), self.run)
        face = state.replace(bytes([FREE]), bytes([ZERO]))
        return nullity, self.decide(face).point if nullity == 1 else None

    def rows_on(self, columns: Sequence[int]) -> list[dict[int, int]]:
        """The distinct non-zero rows of these columns, renumbered."""
        rows: dict[int, list[tuple[int, int]]] = {}
        for k, j in enumerate(columns):
            for i, value in self.system.by_column[j]:
                rows.setdefault(i, []).append((k, value))
        return [dict(row) for row in dict.fromkeys(map(tuple, rows.values()))]

    def without_forced_zeros(self, state: bytes) -> bytes | None:
        """Shrink the node: a row with one sign holds its variables at 0. None if one is in P."""
        shrunk = bytearray(state)
        waiting = set(range(len(self.system.rows)))
        while waiting:
            terms = [term for term in self.system.rows[waiting.pop()] if shrunk[term[0]] != ZERO]
            if len({value > 0 for _, value in terms}) == 1:
                for j, _ in terms:
                    if shrunk[j] == POSITIVE:
                        return None
                    shrunk[j] = ZERO
                    waiting.update(i for i, _ in self.system.by_column[j])
        return bytes(shrunk)


def audit_leaf(referee: Referee, state: bytes, ray: Sequence[int] | None) -> None:
    """Decide a leaf again: it is empty (``ray`` is None), or its positive columns are dependent
    and carry this ray (empty for none). Raises if pplpy disagrees."""
    if ray is None:
        agreed = referee.decide(state).point is None
    else:
        nullity, point = referee.rays_on_positive(state)
        found = primitive(list(point[: len(ray)])) if point and ray else point or ()
        agreed = nullity > 0 and found == tuple(ray)
    _require(agreed, state)


def audit_point(system: System, point: Sequence[int], run: Run) -> None:
    """Decide again that some point with this support solves the system, its form positive."""
    state = bytes(POSITIVE if value else ZERO for value in point)
    state = state.ljust(system.variables - 1, bytes([FREE]))
    state += bytes([POSITIVE if system.by_column[-1] else ZERO])
    _require(Referee(system, run).decide(state).point is not None, state)


def _require(agreed: bool, state: bytes) -> None:
    if not agreed:
        raise KneserError(
            f"audit failed: pplpy disagrees about the node {list(state)}; please report this"
        )
