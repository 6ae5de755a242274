"""Carrying cocycles through moves, without changing their classes.

A class of the manifold, and a curve on a cusp, travel as `Gains` on a dual graph. A curve on real
boundary travels as `Terrain`. Entries for faces that have gone are dropped only at the end.
"""

from collections.abc import Callable, Mapping

from ..core.triangulation import INVERSE, Perm, Table, Triangulation, Wedge, compose, walk
from .cocycles import AROUND, FLAT, REAL, Heights, Pair, Shifts, rise
from .moves import Cargo, Face, Load, link

#: A path keeps to a *lane* of each tetrahedron: the corner at one of its vertices, or its body.
BODY = 4


def carry(
    piece: Triangulation,
    tori: Mapping[int, Pair],
    classes: list[Shifts],
    change: Callable[[Table, Load], None],
) -> tuple[Table, dict[int, Pair], list[Shifts]]:
    """Change a copy of the piece's table, in which removed tetrahedra stay as empty rows."""
    table = [list(row) for row in piece.table]

    def packed(curve: Heights) -> "Cusp | Terrain":
        return Cusp(table, curve) if next(iter(curve))[1] < REAL else Terrain(curve)

    pairs = {label: (packed(m), packed(n)) for label, (m, n) in tori.items()}
    bodies = [Body(shifts) for shifts in classes]
    change(table, [*bodies, *(curve for pair in pairs.values() for curve in pair)])
    moved = {label: (m.heights(table), n.heights(table)) for label, (m, n) in pairs.items()}
    return table, moved, [body.shifts(table) for body in bodies]


def _lane(p: Perm, lane: int) -> int:
    return lane if lane == BODY else p[lane]


class Gains(Cargo):
    """``gain[t, f, lane]`` is the value on leaving t by face f. ``lanes[f]`` are those in use."""

    lanes: list[list[int]]
    gain: dict[tuple[int, int, int], int]

    def put(self, table: Table, t: int, f: int, lane: int, value: int) -> None:
        """Set the gain across a face, from both sides, if it is glued."""
        if to := table[t][f]:
            u, p = to
            self.gain[t, f, lane], self.gain[u, p[f], _lane(p, lane)] = value, -value

    def level(self, table: Table, faces: list[Face]) -> None:
        """Add a coboundary that makes the gains across these faces 0.

        They come in such an order that each lane beyond one is either new, or closes a loop round
        an edge, where the gain is 0 already.
        """
        for t, f in faces:
            for lane in self.lanes[f]:
                if (step := self.gain.get((t, f, lane))) and (to := table[t][f]):
                    u, beyond = to[0], _lane(to[1], lane)
                    for g in {0, 1, 2, 3} - {beyond}:
                        if onward := table[u][g]:
                            back = onward[0], onward[1][g], _lane(onward[1], beyond)
                            self.gain[u, g, beyond] = self.gain.get((u, g, beyond), 0) + step
                            self.gain[back] = self.gain.get(back, 0) - step

    def replace(self, moved: Mapping[Face, tuple[int, Perm]]) -> None:
        for (u, f), (new, labels) in moved.items():
            for lane in self.lanes[f]:
                if value := self.gain.pop((u, f, lane), 0):
                    self.gain[new, labels[f], _lane(labels, lane)] = value

    def splice(self, table: Table, t: int, f: int, u: int, q: Perm) -> None:
        if (near := table[t][f]) and (far := table[u][q[f]]):
            (v, p), (w, r) = near, far
            for lane in self.lanes[f]:
                there = _lane(q, lane)
                total = self.gain.pop((u, q[f], there), 0) - self.gain.pop((t, f, lane), 0)
                self.gain[v, p[f], _lane(p, lane)] = total
                self.gain[w, r[q[f]], _lane(r, there)] = -total

    def tunnel(self, table: Table, t: int, d: int, x: int) -> None:
        for lane in self.lanes[d]:
            self.put(table, x, d, lane, self.gain.pop((t, d, lane), 0))


class Body(Gains):
    """A class of the manifold."""

    def __init__(self, shifts: Shifts) -> None:
        self.lanes = [[BODY]] * 4
        self.gain = {(slot // 4, slot % 4, BODY): shift for slot, shift in shifts.items()}

    def shifts(self, table: Table) -> Shifts:
        return {4 * t + f: n for (t, f, _), n in self.gain.items() if table[t] and table[t][f]}

    def _gain_along(self, wedges: list[Wedge]) -> int:
        return sum(self.gain.get((u, c, BODY), 0) for u, _, _, c, _ in wedges[:-1])

    def close(self, table: Table, wedges: list[Wedge]) -> None:
        """The walk becomes a loop round an internal edge, so its gains must sum to 0."""
        (t, _, _, _, d), (u, _, _, c, _), total = wedges[0], wedges[-1], self._gain_along(wedges)
        self.gain[t, d, BODY], self.gain[u, c, BODY] = total, -total

    def layer(self, table: Table, wedges: list[Wedge]) -> None:
        (t, _, _, _, d), (u, _, _, c, _) = wedges[0], wedges[-1]
        self.put(table, t, d, BODY, 0)
        self.put(table, u, c, BODY, -self._gain_along(wedges))


class Cusp(Gains):
    """A curve on the link of an ideal vertex. No move on the real boundary changes that link."""

    def __init__(self, table: Table, curve: Heights) -> None:
        """Each triangle is entered at height 0, so a crossing gains the fall at a shared corner."""
        self.lanes = [[v for v in range(4) if v != f] for f in range(4)]
        self.gain = {}
        for (t, v), height in curve.items():
            for f in AROUND[v]:
                if to := table[t][f]:
                    (u, p), w = to, min({0, 1, 2, 3} - {v, f})
                    self.put(table, t, f, v, height[w] - curve.get((u, p[v]), FLAT)[p[w]])

    def heights(self, table: Table) -> Heights:
        """Undo that, by walking round each vertex of the link at which something is gained."""
        found: dict[tuple[int, int], list[int]] = {}
        seen = set()
        for (t, f, v), value in self.gain.items():
            for w in {0, 1, 2, 3} - {v, f} if value and table[t] else ():
                if (t, v, w) not in seen:
                    height = 0
                    for u, a, b, c, _ in walk(table, (t, v, w, f, 6 - v - w - f))[0]:
                        seen.add((u, a, b))
                        found.setdefault((u, a), [0] * 4)[b] = height
                        height -= self.gain.get((u, c, a), 0)
        return dict(found)


class Terrain(Cargo):
    """A curve on real boundary, as the heights on each unglued face (t, f)."""

    def __init__(self, curve: Heights) -> None:
        self.height = {(t, k - REAL): list(height) for (t, k), height in curve.items()}

    def heights(self, table: Table) -> Heights:
        return {(t, REAL + f): height for (t, f), height in self.height.items() if table[t]}

    def _give(self, height: list[int] | None, f: int, u: int, p: Perm) -> None:
        """Pass the heights of a face f on to face p[f] of u."""
        if height:
            self.height[u, p[f]] = list(compose(tuple(height), INVERSE[p]))

    def _lift(self, table: Table, t: int, v: int, amount: int) -> None:
        """Add a coboundary: raise one vertex of the boundary in every face."""
        for u, w in link(table, (t, v)) if amount else ():
            for f in range(4):
                if f != w and not table[u][f]:
                    self.height.setdefault((u, f), [0] * 4)[w] += amount

    def _rise(self, table: Table, edge: Wedge) -> int:
        u, a, b, c, _ = walk(table, edge)[0][-1]
        return rise(self.height, (u, c), a, b)

    def replace(self, moved: Mapping[Face, tuple[int, Perm]]) -> None:
        for (u, f), (new, labels) in moved.items():
            self._give(self.height.pop((u, f), None), f, new, labels)

    def splice(self, table: Table, t: int, f: int, u: int, q: Perm) -> None:
        if near := table[t][f]:
            onward = compose(near[1], INVERSE[q])
            self._give(self.height.pop((u, q[f]), None), q[f], near[0], onward)
        if far := table[u][q[f]]:
            self._give(self.height.pop((t, f), None), f, far[0], compose(far[1], q))

    def shrink(self, table: Table, t: int, a: int, b: int, d: int) -> None:
        self._lift(table, t, a, rise(self.height, (t, d), a, b))

    def shell(self, table: Table, t: int) -> None:
        first, *others = (f for f in range(4) if not table[t][f])
        height = list(self.height.get((t, first), FLAT))
        for f in others[:1]:  # it holds the fourth vertex, which otherwise may have any height
            shared = min({0, 1, 2, 3} - {first, f})
            height[first] = height[shared] + rise(self.height, (t, f), shared, first)
        for f, to in enumerate(table[t]):
            if to:
                self._give(height, f, *to)

    def open(self, table: Table, t: int, a: int, b: int, c: int, d: int) -> None:
        height = [0] * 4
        height[b], height[c] = (
            self._rise(table, (t, a, b, c, d)),
            self._rise(table, (t, a, c, b, d)),
        )
        self.height[t, d] = height
        if to := table[t][d]:
            self._give(height, d, *to)

    def _take_square(self, wedges: list[Wedge]) -> list[int]:
        """Remove the faces at the ends of a walk, and give the heights of their four corners, by
        the first one's vertex numbers. The far corner is in place d."""
        (t, a, _, _, d), (u, a_there, _, c_there, d_there) = wedges[0], wedges[-1]
        height = self.height.pop((t, d), [0] * 4)
        height[d] = height[a] + rise(self.height, (u, c_there), a_there, d_there)
        self.height.pop((u, c_there), None)
        return height

    def close(self, table: Table, wedges: list[Wedge]) -> None:
        """The corners opposite the edge become one, so one is lifted to the other's height."""
        t, _, _, c, d = wedges[0]
        height = self._take_square(wedges)
        self._lift(table, t, c, height[d] - height[c])
        self._take_square(wedges)  # again, since lifting gives them new heights

    def layer(self, table: Table, wedges: list[Wedge]) -> None:
        _, a, b, c, d = wedges[0]
        height = self._take_square(wedges)
        height[c], height[d] = height[d], height[c]
        for f in a, b:
            self.height[len(table) - 1, f] = list(height)
