"""The search trees of a proof, by depth."""

from __future__ import annotations

from itertools import count

from kneser.check.core.trace import SPLIT, Forest
from kneser.common.errors import PreconditionError
from kneser.common.picture import BLUE, GREEN, GREY, ORANGE, Canvas, Picture, text_width
from kneser.views import outline

#: The colour of each kind of node. Any other kind of leaf looks like the origin.
COLOURS = {SPLIT: GREY, "Farkas leaf": BLUE, "null vector": ORANGE, "origin": GREEN}

#: The greatest height of the chart and of one level, and the widths of the bars and of the trees.
HEIGHT, LEVEL, BARS, TREES = 380, 20, 260, 460


def draw_search_tree(certificate: object) -> Picture:
    """The nodes at each depth of the search trees in a certificate, or in its file.

    Trees of up to 600 nodes in all are also drawn themselves, with the branch x > 0 on the left.

    >>> from kneser import prove
    >>> draw_search_tree(prove("vertex-surfaces", "cPcbbbiht"))
    <Picture: 1 search tree, with ... nodes>
    """
    _, proof = outline.replayed(outline.certificate_bytes(certificate))
    forest = outline.whole_forest(proof)
    if not forest.counts:
        raise PreconditionError(
            "this certificate has no search tree, as its proof needed none; "
            "shortcuts=False makes a proof rely on searches"
        )
    return forest_picture(forest)


def forest_picture(forest: Forest) -> Picture:
    """The chart of a forest that is not empty."""
    levels = 1 + max(depth for depth, _ in forest.counts)
    level = min(LEVEL, HEIGHT / levels)
    canvas = Canvas()
    for depth in _ticks(levels - 1):
        canvas.text(complex(-8, depth * level), depth, size=10, anchor="end")
    canvas.text(-8 - 24j, "depth", size=11, anchor="end")
    _draw_bars(canvas, forest, levels, level)
    if len(forest.nodes) == forest.counts.total():
        _draw_trees(canvas, forest.nodes, level)
    key = complex(0, levels * level + 46)
    for kind, colour in _colours(forest).items():
        if total := sum(forest.counts[depth, kind] for depth in range(levels)):
            canvas.box(key - 5j, 10 + 10j, fill=colour)
            canvas.text(key + 15, words := f"{kind} ({total:,})", size=11, anchor="start")
            key += 20 + text_width(words, 11)
    return canvas.picture(outline.described(forest))


def _colours(forest: Forest) -> dict[str, str]:
    return COLOURS | {kind: GREEN for _, kind in forest.counts if kind not in COLOURS}


def _ticks(top: int) -> range:
    """At most six round numbers, from 0 up to ``top``."""
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    return range(0, top + 1, next(step for step in steps if top // step < 6))


def _draw_bars(canvas: Canvas, forest: Forest, levels: int, level: float) -> None:
    colours = _colours(forest)
    widest = max(sum(forest.counts[depth, kind] for kind in colours) for depth in range(levels))
    unit, bottom = BARS / widest, (levels - 0.5) * level
    for tick in _ticks(widest):
        foot = complex(tick * unit, bottom + 4)
        canvas.line(complex(foot.real, -level / 2), foot, stroke=GREY, stroke_width=0.4)
        canvas.text(foot + 9j, f"{tick:,}", size=10)
    canvas.text(complex(BARS / 2, bottom + 29), "nodes", size=11)
    thickness = level if level < 5 else 0.8 * level
    for depth in range(levels):
        corner = 1j * (depth * level - thickness / 2)
        for kind, colour in colours.items():
            if width := forest.counts[depth, kind] * unit:
                canvas.box(corner, complex(width, thickness), fill=colour)
                corner += width


def _draw_trees(canvas: Canvas, nodes: list[tuple[int, str]], level: float) -> None:
    """Leaves stand at equal steps, and each split midway between its children."""
    leaves = sum(kind != SPLIT for _, kind in nodes)
    step = min(14, TREES / leaves)
    x = BARS + 36 + step * leaves
    subtrees: list[complex] = []
    dots = []
    for depth, kind in reversed(nodes):
        if kind == SPLIT:
            first, second = subtrees.pop(), subtrees.pop()
            point = complex((first + second).real / 2, depth * level)
            canvas.line(first, point, second, stroke=GREY, stroke_width=0.8)
        else:
            x -= step
            point = complex(x, depth * level)
            dots.append((point, COLOURS.get(kind, GREEN)))
        subtrees.append(point)
    for point, colour in dots:
        canvas.circle(point, max(1.5, min(3.0, step / 2)), fill=colour)
