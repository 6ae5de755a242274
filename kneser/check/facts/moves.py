"""Local moves. Each tests conditions under which it keeps the manifold, and then is made.

A move is given a tetrahedron t and its vertices in some order a, b, c, d. These name the vertex a,
the edge ab and the face d. A removed tetrahedron leaves a hole until the log ends.
Each move tells any `Cargo` what it is doing.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from ..core.triangulation import (
    IDENTITY,
    INVERSE,
    OTHERS,
    PERMS,
    SWAP,
    Partition,
    Perm,
    Table,
    Triangulation,
    Wedge,
    compose,
    glue,
    restrict,
    walk,
)
from ..core.values import Refusal, array, choice, index, require

Corner = tuple[int, int]
Face = tuple[int, int]


class Cargo:
    """Something that moves carry along. Each method is told of a legal step; here it does nothing.

    The first six are called before the table changes, and the last three after.
    """

    def level(self, table: Table, faces: list[Face]) -> None:
        """These glued faces lie inside a ball that is about to be replaced or flattened."""

    def splice(self, table: Table, t: int, f: int, u: int, q: Perm) -> None:
        """Face f of t and face q[f] of u are flattened together."""

    def shrink(self, table: Table, t: int, a: int, b: int, d: int) -> None:
        """The edge ab of the unglued face d shrinks to a point."""

    def shell(self, table: Table, t: int) -> None:
        """A tetrahedron is removed."""

    def open(self, table: Table, t: int, a: int, b: int, c: int, d: int) -> None:
        """Face d is unglued."""

    def close(self, table: Table, wedges: list[Wedge]) -> None:
        """The two ends of this walk round a boundary edge are glued to each other."""

    def replace(self, moved: Mapping[Face, tuple[int, Perm]]) -> None:
        """The outer faces of a Pachner move now belong to these tetrahedra, with these labels."""

    def layer(self, table: Table, wedges: list[Wedge]) -> None:
        """The two ends of a walk round an edge have been glued to the table's last tetrahedron."""

    def tunnel(self, table: Table, t: int, d: int, x: int) -> None:
        """Face d of x has taken the place of face d of t."""


Load = Sequence[Cargo]


def replay(piece: Triangulation, log: Any) -> Table:
    table = [list(row) for row in piece.table]
    make_moves(table, (), log)
    return restrict(table, [t for t, row in enumerate(table) if row])


def make_moves(table: Table, load: Load, log: Any) -> None:
    for number, step in enumerate(array(log, "a log of moves"), 1):
        try:
            kind, t, k = array(step, "a move", 3)
            move = MOVES[choice(kind, "a move's kind", MOVES)]
            require(table[index(t, "a tetrahedron", len(table))], "the tetrahedron is gone")
            move(table, load, t, *PERMS[index(k, "a vertex order", 24)])
        except Refusal as refusal:
            raise Refusal(f"move {number} is illegal: {refusal}") from None


def pachner(span: int, table: Table, load: Load, t: int, *order: int) -> None:
    """Swap one side of a 4-simplex for the other: the first ``span`` vertices give the centre."""
    inside, outside = sorted(order[:span]), order[span:]
    beyond = {j: _neighbour(table, t, j) for j in outside}
    old = {t, *(u for u, _ in beyond.values())}
    require(len(old) == 5 - span, "the tetrahedra are not distinct")
    for j, (u, p) in beyond.items():
        for k, (w, q) in beyond.items():
            closes = j == k or table[u][p[k]] == (w, compose(q, compose(SWAP[j][k], INVERSE[p])))
            require(closes, "the tetrahedra do not close up round the centre")

    for cargo in load:
        first = list(beyond.values())[:1]
        others = [(u, p[k]) for u, p in first for k in outside[1:]]
        cargo.level(table, [*((t, j) for j in outside), *others])
    new = {i: _add(table) for i in inside}
    moved: dict[Face, tuple[int, Perm]] = {}  # an old outer face: its new tetrahedron and labels
    for i in inside:
        moved[t, i] = new[i], IDENTITY
        for j, (u, p) in beyond.items():
            moved[u, p[i]] = new[i], compose(SWAP[i][j], INVERSE[p])
        for k in inside:
            if k != i:
                table[new[i]][k] = new[k], SWAP[i][k]
    for (u, f), (n, labels) in moved.items():
        if to := table[u][f]:
            w, p = to
            w, onward = moved.get((w, p[f]), (w, IDENTITY))
            glue(table, n, labels[f], w, compose(onward, compose(p, INVERSE[labels])))
    for u in old:
        table[u] = []
    for cargo in load:
        cargo.replace(moved)


def two_zero(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    """Flatten the two tetrahedra round ab: first the bigon between the edges cd, then the rest."""
    u, p = _neighbour(table, t, c)
    require(u != t and table[t][d] == (u, p), "the edge is not between two tetrahedra")
    ours, theirs = _edge(table, (t, c, d, a, b)), _edge(table, (u, p[c], p[d], p[a], p[b]))
    require(ours != theirs, "the opposite edges are the same, or both boundary")
    for cargo in load:
        cargo.level(table, [(t, c), (t, d)])
    _flatten(table, load, t, a, u, p)
    _flatten(table, load, t, b, u, p)
    table[t] = table[u] = []


def collapse(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    """Shrink ab to a point, then flatten the bigons that this makes, and then the pillows."""
    wedges, _ = walk(table, (t, a, b, c, d))
    require(len({wedge[0] for wedge in wedges}) == len(wedges), "the tetrahedra are not distinct")
    require(not _same_vertex(table, (t, a), (t, b)), "the edge is a loop")
    if table[t][d]:
        require(_is_internal(table, (t, a)), "the vertex is not internal")
    else:
        _require_more_boundary(table, wedges)
    bigons = Partition()
    for u, a, b, c, d in wedges:
        if table[u][c]:
            distinct = bigons.join(_edge(table, (u, a, d, b, c)), _edge(table, (u, b, d, a, c)))
            require(distinct, "a bigon's sides are the same, or both boundary")
    for cargo in load:
        cargo.level(table, [(u, c) for u, _, _, c, _ in wedges if table[u][c]])
        u, a, b, _, d = wedges[0]
        if not table[u][d]:
            cargo.shrink(table, u, a, b, d)
    for u, a, b, _, _ in wedges:
        _flatten(table, load, u, a, u, SWAP[a][b])
        table[u] = []


def shell(table: Table, load: Load, t: int, *_: int) -> None:
    """Pluck a tetrahedron off the boundary."""
    glued = [(f, to) for f, to in enumerate(table[t]) if to]
    a, b, c, d = sorted(range(4), key=lambda f: bool(table[t][f]))  # the unglued faces first
    require(0 < len(glued) < 4, "the tetrahedron must have both glued and unglued faces")
    if len(glued) == 3:
        require(_is_internal(table, (t, a)), "the opposite vertex is not internal")
        spokes = (t, a, b, c, d), (t, a, c, d, b), (t, a, d, b, c)
        require(len({_edge(table, spoke) for spoke in spokes}) == 3, "two edges are the same")
    elif len(glued) == 2:
        require(_edge(table, (t, a, b, c, d)), "the opposite edge is not internal")
        require(_neighbour(table, t, c)[0] != t, "the other faces are glued together")
    for cargo in load:
        cargo.shell(table, t)
    for f, (u, p) in glued:
        table[u][p[f]] = None
    table[t] = []


def open_book(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    u, p = _neighbour(table, t, d)
    ab, ac, bc = (_edge(table, w) for w in [(t, a, b, c, d), (t, a, c, b, d), (t, b, c, a, d)])
    require(bc and not ab and not ac, "just two of the face's edges must be boundary")
    for cargo in load:
        cargo.open(table, t, a, b, c, d)
    table[t][d] = table[u][p[d]] = None


def close_book(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    wedges, u, fold = hinge(table, (t, a, b, c, d))
    require(not _same_vertex(table, (t, c), (u, fold[c])), "the opposite vertices are the same")
    _require_more_boundary(table, wedges)
    for cargo in load:
        cargo.close(table, wedges)
    glue(table, t, d, u, fold)


def layer(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    wedges, u, fold = hinge(table, (t, a, b, c, d))
    new = _add(table)
    glue(table, new, c, t, SWAP[c][d])
    glue(table, new, d, u, fold)
    for cargo in load:
        cargo.layer(table, wedges)


def pinch(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    """Shrink ab to a point without flattening anything, by putting two tetrahedra into face d."""
    require(_is_internal(table, (t, a)), "the vertex is not internal")
    require(not _same_vertex(table, (t, a), (t, b)), "the edge is a loop")
    tunnel(table, load, t, a, b, c, d)


def tunnel(table: Table, load: Load, t: int, a: int, b: int, c: int, d: int) -> None:
    """Put into face d a pillow with a tunnel along ab, which joins the links of a and b."""
    u, p = _neighbour(table, t, d)
    x, y = _add(table), _add(table)
    glue(table, x, b, t, SWAP[b][d])
    glue(table, x, d, u, p)
    glue(table, y, a, x, SWAP[b][c])
    glue(table, y, b, x, compose((b, c, d, a), INVERSE[a, b, c, d]))
    glue(table, y, c, y, SWAP[c][d])
    for cargo in load:
        cargo.tunnel(table, t, d, x)


MOVES: dict[str, Callable[..., None]] = {
    "1-4": partial(pachner, 4),
    "2-3": partial(pachner, 3),
    "3-2": partial(pachner, 2),
    "4-1": partial(pachner, 1),
    "2-0": two_zero,
    "collapse": collapse,
    "shell": shell,
    "open": open_book,
    "close": close_book,
    "layer": layer,
    "pinch": pinch,
}


def _add(table: Table) -> int:
    table.append([None] * 4)
    return len(table) - 1


def _neighbour(table: Table, t: int, f: int) -> tuple[int, Perm]:
    if to := table[t][f]:
        return to
    raise Refusal("a face is unglued")


def _flatten(table: Table, load: Load, t: int, f: int, u: int, q: Perm) -> None:
    """Flatten the pillow between face f of t and face q[f] of u, joining what lies outside them."""
    near, far = table[t][f], table[u][q[f]]
    require(near or far, "both faces of a pillow are boundary")
    require(not near or (near[0], near[1][f]) != (u, q[f]), "a pillow's faces are glued together")
    for cargo in load:
        cargo.splice(table, t, f, u, q)
    if near:
        table[near[0]][near[1][f]] = None
    if far:
        table[far[0]][far[1][q[f]]] = None
    if near and far:
        glue(table, near[0], near[1][f], far[0], compose(far[1], compose(q, INVERSE[near[1]])))


def _edge(table: Table, start: Wedge) -> int | None:
    """A name that depends only on the edge. All boundary edges share the name None."""
    t, a, b, c, d = start
    least = 16 * len(table)
    while to := table[t][c]:
        t, p = to
        a, b, c, d = p[a], p[b], p[d], p[c]
        if (name := 16 * t + (1 << a | 1 << b)) < least:
            least = name
        if t == start[0] and (t, a, b, c, d) == start:
            return least
    return None


def link(table: Table, start: Corner) -> Iterator[Corner]:
    """The corners at a vertex."""
    seen, queue = {4 * start[0] + start[1]}, [start]
    for corner in queue:
        yield corner
        t, v = corner
        for f in OTHERS[v]:
            if (to := table[t][f]) and (number := 4 * to[0] + to[1][v]) not in seen:
                seen.add(number)
                queue.append((to[0], to[1][v]))


def _same_vertex(table: Table, first: Corner, second: Corner) -> bool:
    """Walk both links in step, so that the smaller one sets the cost."""
    for corner, _ in zip(link(table, first), link(table, second), strict=False):
        if corner == second:
            return True
    return False


def _is_internal(table: Table, start: Corner) -> bool:
    """Whether the link is a sphere: closed, with F triangles and 2 + F/2 vertices."""
    corners = list(link(table, start))
    seen: set[tuple[int, int, int]] = set()
    ends = 0
    for t, v in corners:
        for w in (v ^ 1, v ^ 2, v ^ 3):
            if (t, v, w) not in seen:
                c, d = {0, 1, 2, 3} - {v, w}
                wedges, internal = walk(table, (t, v, w, c, d))
                if not internal:
                    return False
                seen.update([wedge[:3] for wedge in wedges])
                ends += 1
    return 2 * ends == 4 + len(corners)


def hinge(table: Table, start: Wedge) -> tuple[list[Wedge], int, Perm]:
    """A boundary edge's wedges, its last tetrahedron, and the gluing that would fold it shut."""
    t, *order = start
    require(not table[t][order[3]], "the face is not boundary")
    wedges, _ = walk(table, start)
    u, a, b, c, d = wedges[-1]
    require((t, order[3]) != (u, c), "the edge has the same boundary face on both sides")
    return wedges, u, compose((a, b, d, c), INVERSE[tuple(order)])


def _require_more_boundary(table: Table, wedges: list[Wedge]) -> None:
    """The faces on the two sides of a boundary edge must not be a whole boundary component."""
    faces = {(wedges[0][0], wedges[0][4]), (wedges[-1][0], wedges[-1][3])}
    starts = ((t, a, b, c, d) for t, f in faces for a, b, c, d in PERMS if d == f and a < b)
    far_ends = (walk(table, start)[0][-1] for start in starts)
    more = any((u, c) not in faces for u, _, _, c, _ in far_ends)
    require(more, "the boundary component has only these two triangles")
