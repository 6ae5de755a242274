"""A homeomorphism, shown by moves that lead from two pieces to isomorphic tables."""

from typing import NamedTuple

from ...core.reading import Steps
from ...core.triangulation import INVERSE, PERMS, SIGN, Perm, compose
from ...core.values import index, require
from ..cocycles import Heights, Slope, intersection
from ..geometry.slopes import Matrix
from ..marked import Drill, History
from ..markings import Marked
from ..records import take
from ..reductions import reduce

#: For each label: its image, and the images of its two curves as slopes there.
Action = dict[int, tuple[int, Matrix]]


class Homeomorphism(NamedTuple):
    """``sign`` is 1 if it keeps the orientation, and -1 if it reverses it."""

    sign: int
    action: Action


def rewritten(root: Marked, steps: Steps, *changes: str) -> tuple[Marked, set[int]]:
    """The one leaf of a reduction by moves, coning and these changes, and the labels it drills."""
    history = History(root)
    leaves = reduce(root, steps, history.changes("moves", "cone", *changes))
    require(len(leaves) == 1, "the manifold must stay in one piece")
    piece = leaves[0].piece
    assert isinstance(piece, Marked)
    return piece, {event.label for event in history.events if isinstance(event, Drill)}


def meeting(first: Marked, second: Marked, steps: Steps) -> Homeomorphism:
    """Take two reductions and an isomorphism. Both pieces are connected, with all tori labelled."""
    source, ours = rewritten(first, steps, "drill")
    target, theirs = rewritten(second, steps, "drill")
    t, k = take(steps, "isomorphism", 2)
    start = index(t, "a tetrahedron", target.size), PERMS[index(k, "a vertex order", 24)]
    with steps.step() as step:
        found = isomorphism(source, target, start)
        require(found, "the tables are not isomorphic")
        assert found
        for label, (image, matrix) in found.action.items():
            require((label in ours) == (image in theirs), "a drilled cusp goes to another kind")
            is_kept = label not in ours or matrix[0][1] == 0
            require(is_kept, "the meridian of a drilling goes to another slope")
        step.text = (
            f"The two tables, of size {source.size}, are isomorphic by a map that "
            f"{'keeps' if found.sign > 0 else 'reverses'} the orientation."
        ) + " It takes meridian to meridian, and so extends over what was drilled out." * bool(ours)
    return found._replace(action={x: to for x, to in found.action.items() if x not in ours})


def isomorphism(source: Marked, target: Marked, start: tuple[int, Perm]) -> Homeomorphism | None:
    """The isomorphism with this image of tetrahedron 0 and of its vertices, if there is one."""
    images, queue = {0: start}, [0]
    for t in queue:
        u, p = images[t]
        for f, here in enumerate(source.table[t]):
            there = target.table[u][p[f]]
            if here and there:
                beyond = there[0], compose(there[1], compose(p, INVERSE[here[1]]))
                if here[0] not in images:
                    queue.append(here[0])
                if images.setdefault(here[0], beyond) != beyond:
                    return None
            elif here or there:
                return None
    if not len({u for u, _ in images.values()}) == source.size == target.size:
        return None
    sign, action = SIGN[start[1]], {}
    for label, curves in source.tori.items():
        meridian, longitude = (_pushed(curve, images) for curve in curves)
        image = target.label_of(next(iter(meridian)))
        require(image is not None, "a torus has no curves")
        assert image is not None
        matrix = _slope(meridian, target, image, sign), _slope(longitude, target, image, sign)
        action[label] = image, matrix
    return Homeomorphism(sign, action)


def _pushed(curve: Heights, images: dict[int, tuple[int, Perm]]) -> Heights:
    moved = ((*images[t], k, heights) for (t, k), heights in curve.items())
    return {(u, k - k % 4 + p[k % 4]): compose(tuple(h), INVERSE[p]) for u, p, k, h in moved}


def _slope(curve: Heights, piece: Marked, label: int, sign: int) -> Slope:
    """A curve is kept as its intersection numbers, which change sign with the orientation."""
    meridian, longitude = piece.tori[label]
    return sign * intersection(curve, longitude), sign * intersection(meridian, curve)
