"""Coset enumeration in the infinite cyclic cover, which shows that a half of it carries its group.

The cover of a primitive class has a copy of each tetrahedron at each level. Let H be the image of
the fundamental group of the levels from 1 up. Those levels lift to the cover that belongs to H, and
are the *base* of a development of it: going round an edge adds the copies that are missing, and
identifies those that turn out to be one. If level 0 lifts too, then every level does.

This is Todd and Coxeter's method, in the order of Haselgrove, Leech and Trotter. It reaches each
copy in the end, so it succeeds exactly when H is the kernel of the class.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import permutations

from kneser.triangulation.core.perm import EDGE_ENDS, PERMS
from kneser.triangulation.triangulation import Triangulation

MISSING = -1


class Development:
    """Copies of tetrahedra, numbered as they are made, and what is known of their neighbours.

    The triangulation has no unglued face. ``shifts`` gives the rise across each slot 4t + f, and is
    0 on a spanning tree. With ``record``, ``log`` is what ``docs/format/fibring.md`` calls a
    development.
    """

    def __init__(self, t: Triangulation, shifts: Sequence[int], record: bool) -> None:
        self._adj, self._shifts = t._adj, shifts
        self._back = [PERMS[code][slot % 4] for slot, code in enumerate(t._perm)]
        self._loops = _loops_round_edges(t)
        self._tet, self._merged_into, self._links = array("i"), array("i"), array("i")
        self._base: dict[tuple[int, int], int] = {}
        self._level: dict[int, int] = {}  # of each copy in the base
        self._done = 0  # the copies before this one have been gone round
        self.log: list[tuple[int, ...]] | None = [] if record else None
        self._names: dict[int, int] = {}  # what the log calls each copy
        self._named = 0
        rising = [slot for slot, shift in enumerate(shifts) if shift > 0]
        self._entrance = rising[0]
        for slot in rising:
            self._in_base(self._adj[slot], shifts[slot])

    @property
    def size(self) -> int:
        """The number of copies made so far."""
        return len(self._tet)

    def advance(self, copies: int) -> None:
        """Go round all the edges of the next so many copies."""
        for _ in range(copies):
            copy = self._done
            self._done += 1
            for c, d in EDGE_ENDS:
                if self._merged_into[copy] == copy:
                    self._go_round(copy, c, d)

    def lifts_level_zero(self) -> bool:
        """Whether some copies are glued to each other, and to the base, as level 0 is."""
        adj, shifts, entrance = self._adj, self._shifts, self._entrance
        above = self._in_base(adj[entrance], shifts[entrance])
        lift = {entrance // 4: self._across(above, self._back[entrance])}
        reached = list(lift)
        for tet in reached:
            if lift[tet] == MISSING:
                return False
            for slot in range(4 * tet, 4 * tet + 4):
                beyond = self._across(lift[tet], slot % 4)
                if shifts[slot] > 0 and beyond not in self._level:
                    return False
                if not shifts[slot]:
                    if adj[slot] not in lift:
                        reached.append(adj[slot])
                    if lift.setdefault(adj[slot], beyond) != beyond:
                        return False
        return True

    def _go_round(self, start: int, c: int, d: int) -> None:
        """Close the loop round the edge of a copy that lies in its faces c and d."""
        tet, across = self._tet[start], self._across
        forth, back = self._loops[tet, c, d], self._loops[tet, d, c]
        length, ahead, i, behind, j = len(forth), start, 0, start, 0
        while i < length and (beyond := across(ahead, forth[i])) != MISSING:
            ahead, i = beyond, i + 1
        while i + j < length and (beyond := across(behind, back[j])) != MISSING:
            behind, j = beyond, j + 1
        if i + j == length and ahead == behind:
            return
        made = self.size
        for face in forth[i : length - j]:
            copy = self._new(self._adj[4 * self._tet[ahead] + face])
            self._link(ahead, face, copy)
            ahead = copy
        if self.log is not None:
            self._record(start, c, d, range(made, self.size), i)
        self._merge(ahead, behind)

    def _record(self, start: int, c: int, d: int, made: range, place: int) -> None:
        """Log a loop, which names each copy that it enters. The new ones begin at ``place``."""
        assert self.log is not None
        tet = self._tet[start]
        if start not in self._names:
            self.log.append((tet, self._level[start]))
            self._names[start] = self._named
            self._named += 1
        self.log.append((self._names[start], c, d))
        self._names.update((copy, self._named + k) for k, copy in enumerate(made, place))
        self._named += len(self._loops[tet, c, d])

    def _merge(self, first: int, second: int) -> None:
        """Identify two copies, and then their neighbours. The base's copy stays, or the older."""
        links, pairs = self._links, [(first, second)]
        while pairs:
            kept, lost = sorted(map(self._find, pairs.pop()))
            if kept == lost:
                continue
            if lost in self._level:
                kept, lost = lost, kept
            self._merged_into[lost] = kept
            for face in range(4):
                if (other := links[4 * lost + face]) != MISSING:
                    if (own := self._across(kept, face)) == MISSING:
                        links[4 * kept + face] = other
                    else:
                        pairs.append((own, other))

    def _across(self, copy: int, face: int) -> int:
        """The neighbour of a copy that has not been merged away, if it is known."""
        beyond = self._links[4 * copy + face]
        if beyond != MISSING:
            return beyond if self._merged_into[beyond] == beyond else self._find(beyond)
        if copy in self._level:
            slot = 4 * self._tet[copy] + face
            if (level := self._level[copy] + self._shifts[slot]) > 0:
                beyond = self._in_base(self._adj[slot], level)
                self._link(copy, face, beyond)
        return beyond

    def _find(self, copy: int) -> int:
        merged_into = self._merged_into
        while (parent := merged_into[copy]) != copy:
            merged_into[copy] = merged_into[parent]
            copy = parent
        return copy

    def _in_base(self, tet: int, level: int) -> int:
        if (tet, level) not in self._base:
            self._level[self.size] = level
            self._base[tet, level] = self._new(tet)
        return self._base[tet, level]

    def _new(self, tet: int) -> int:
        copy = len(self._tet)
        self._tet.append(tet)
        self._merged_into.append(copy)
        self._links.extend((MISSING,) * 4)
        return copy

    def _link(self, copy: int, face: int, other: int) -> None:
        self._links[4 * copy + face] = other
        self._links[4 * other + self._back[4 * self._tet[copy] + face]] = copy


def _loops_round_edges(t: Triangulation) -> dict[tuple[int, int, int], list[int]]:
    """For a tetrahedron and its faces c and d, the faces by which to go round their edge from c."""
    loops: dict[tuple[int, int, int], list[int]] = {}
    for tet in range(t.size):
        for c, d in permutations(range(4), 2):
            wedge, wedges = (tet, c, d), list[tuple[int, int, int]]()
            while wedge not in loops:
                wedges.append(wedge)
                loops[wedge] = []
                slot = 4 * wedge[0] + wedge[1]
                p = PERMS[t._perm[slot]]
                wedge = t._adj[slot], p[wedge[2]], p[wedge[1]]
            faces = [face for _, face, _ in wedges]
            loops.update((wedge, faces[i:] + faces[:i]) for i, wedge in enumerate(wedges))
    return loops
