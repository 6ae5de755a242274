"""The diagrams that SnapPy's link editor PLink saves (.lnk).

After its first line a file has four blocks, each a count and that many pairs: the first and last
vertex of each component; the vertices, with y pointing down; the directed segments; and the
crossings, as the segment below and the segment above. A selected vertex may follow.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from kneser.common.errors import InvalidInput
from kneser.triangulation.links.diagram import Pass
from kneser.triangulation.links.link import Link
from kneser.triangulation.syntax.tokens import small_integer, small_integers

MARKER = re.compile(r"\s*% ?(Virtual )?Link Projection")

Pair = tuple[int, int]


def read(text: str) -> Link:
    """The diagram in a file, with its components in the file's order."""
    if (marker := MARKER.match(text)) is None:
        raise InvalidInput("a PLink file starts with '% Link Projection'")
    if marker[1]:
        raise InvalidInput("this diagram is virtual, so it is no link in the 3-sphere")
    words = iter(text[marker.end() :].partition("\n")[2].split())
    components, points, segments, crossings = (
        _block(words, name) for name in ("components", "vertices", "segments", "crossings")
    )
    if len(list(islice(words, 2))) > 1:
        raise InvalidInput("the PLink file goes on after its crossings; it holds one diagram")
    vertices = list(range(len(points)))
    if not points or any(sorted(ends[i] for ends in segments) != vertices for i in (0, 1)):
        raise InvalidInput("the diagram is not closed: each vertex needs a segment in and one out")
    along = _passes_along([(points[a], points[b]) for a, b in segments], crossings)
    leaving = {tail: (head, passes) for (tail, head), passes in zip(segments, along, strict=True)}
    found: list[list[Pass]] = []
    for vertex in [*(first for first, _ in components), *vertices]:
        if vertex in leaving:
            found.append([])
        while vertex in leaving:
            vertex, passes = leaving.pop(vertex)
            found[-1] += passes
    return Link._from_passes(found)


def _block(words: Iterator[str], name: str) -> list[Pair]:
    count = small_integer(next(words, ""), f"the number of {name}")
    numbers = small_integers(list(islice(words, max(2 * count, 0))), f"each entry of the {name}")
    if len(numbers) != 2 * count:
        raise InvalidInput(f"the PLink file does not have the {count:,} {name} that it announces")
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def _passes_along(
    segments: Sequence[tuple[Pair, Pair]], crossings: Sequence[Pair]
) -> list[list[Pass]]:
    """For each segment, its passes in order from its tail. The arithmetic is exact."""
    along: list[dict[Fraction, Pass]] = [{} for _ in segments]
    for c, (under, over) in enumerate(crossings):
        if not (0 <= under < len(segments) and 0 <= over < len(segments)):
            raise InvalidInput(f"crossing {c} names a segment that does not exist")
        (p, p_head), (q, q_head) = segments[under], segments[over]
        u, v, gap = _step(p, p_head), _step(q, q_head), _step(p, q)
        turn = _cross(u, v)  # since y points down, this is positive at a positive crossing
        for segment, is_over, other in (under, False, v), (over, True, u):
            if not turn or not 0 <= (place := Fraction(_cross(gap, other), turn)) <= 1:
                raise InvalidInput(f"the segments {under} and {over} of crossing {c} do not cross")
            if place in along[segment]:
                raise InvalidInput(f"two crossings lie at one point of segment {segment}")
            along[segment][place] = Pass(c, is_over, 1 if turn > 0 else -1)
    return [[passes[place] for place in sorted(passes)] for passes in along]


def _step(start: Pair, end: Pair) -> Pair:
    return end[0] - start[0], end[1] - start[1]


def _cross(u: Pair, v: Pair) -> int:
    return u[0] * v[1] - u[1] * v[0]
