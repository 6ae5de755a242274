"""The combinatorics of a link diagram.

The four *ends* of crossing c are numbered 4c, ..., 4c + 3, anticlockwise from the incoming
under-arc. A strand that enters by end e leaves by end ``e ^ 2``; even ends pass under. ``mate[e]``
is the other end of the arc at e. A *strand* lists the ends by which a component enters crossings.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kneser.common.errors import InvalidInput

Crossing = tuple[int, int, int, int]
Strand = tuple[int, ...]


class Pass(NamedTuple):
    """One passage of a component through a crossing."""

    crossing: int
    is_over: bool
    sign: int

    @property
    def end(self) -> int:
        """The end by which it enters: at a positive crossing the over-strand runs 3 → 1."""
        return 4 * self.crossing + (0 if not self.is_over else 3 if self.sign > 0 else 1)


#: The passes of each component, in order of travel.
Passes = list[list[Pass]]


def mates_of_code(code: Sequence[Crossing]) -> list[int]:
    """Pair the ends that carry the same label in a PD code."""
    ends: dict[int, list[int]] = {}
    for c, crossing in enumerate(code):
        for k, label in enumerate(crossing):
            ends.setdefault(label, []).append(4 * c + k)
    mate = [0] * (4 * len(code))
    for label, pair in ends.items():
        if len(pair) != 2:
            times = "once" if len(pair) == 1 else f"{len(pair)} times"
            raise InvalidInput(f"each arc of a PD code occurs twice, but {label} occurs {times}")
        mate[pair[0]], mate[pair[1]] = pair[1], pair[0]
    return mate


def strands_of_code(code: Sequence[Crossing], mate: Sequence[int]) -> list[Strand]:
    """Follow the components of a PD code, in the order of their least labels.

    A component that never passes under has no direction of its own; it is given the one in which
    its least label is followed by the smaller neighbour.
    """
    labels = [label for crossing in code for label in crossing]
    strands = []
    seen = [False] * len(mate)
    for start in sorted(range(len(mate)), key=lambda end: (labels[end], labels[end ^ 2])):
        if seen[start]:
            continue
        strand = follow(start, mate)
        if any(end % 4 == 2 for end in strand):
            strand = follow(mate[start], mate)
        for end in strand:
            seen[end] = seen[end ^ 2] = True
            if end % 4 == 2:
                raise InvalidInput(
                    f"the PD code runs both ways along the component with arc {labels[end]}; "
                    "each crossing must start with its incoming under-arc"
                )
        strands.append(strand)
    return strands


def follow(start: int, mate: Sequence[int]) -> Strand:
    """The strand that enters its first crossing by the end ``start``."""
    strand = [start]
    while (end := mate[strand[-1] ^ 2]) != start:
        strand.append(end)
    return tuple(strand)


def mates_of_strands(strands: Sequence[Strand]) -> list[int]:
    """Pair the end by which a strand leaves each crossing with that by which it enters the next."""
    mate = [0] * (2 * sum(map(len, strands)))
    for strand in strands:
        for i, end in enumerate(strand):
            mate[end], mate[strand[i - 1] ^ 2] = strand[i - 1] ^ 2, end
    return mate


def kink(crossing: int) -> Strand:
    """The two passes of a positive kink."""
    return 4 * crossing, 4 * crossing + 3


def code_of_strands(strands: Sequence[Strand]) -> tuple[Crossing, ...]:
    """The PD code that numbers the arcs 1, 2, ... along the strands."""
    labels = [0] * (2 * sum(map(len, strands)))
    first = 1
    for strand in strands:
        for i, end in enumerate(strand):
            labels[end] = first + i
            labels[end ^ 2] = first + (i + 1) % len(strand)
        first += len(strand)
    return tuple(zip(labels[::4], labels[1::4], labels[2::4], labels[3::4], strict=True))


def signs(strands: Iterable[Strand]) -> dict[int, int]:
    """The signs of the crossings at which the strands pass over."""
    return {end // 4: end % 4 - 2 for strand in strands for end in strand if end % 2}


def self_writhe(strand: Strand) -> int:
    """The sum of the signs of the crossings of a component with itself."""
    under = {end // 4 for end in strand if end % 2 == 0}
    return sum(sign for crossing, sign in signs([strand]).items() if crossing in under)


def turn(end: int, steps: int = 1) -> int:
    """The end that lies ``steps`` further anticlockwise at the same crossing."""
    return end - end % 4 + (end + steps) % 4


def pieces(mate: Sequence[int]) -> list[int]:
    """For each crossing, the least crossing in its connected piece of the diagram."""
    piece = [-1] * (len(mate) // 4)
    for root in range(len(piece)):
        stack = [root]
        while stack:
            c = stack.pop()
            if piece[c] < 0:
                piece[c] = root
                stack.extend(end // 4 for end in mate[4 * c : 4 * c + 4])
    return piece


def visible_summands(strand: Strand) -> list[Strand]:
    """The diagrams of which a knot's diagram is the connected sum, each with its own numbering.

    A stretch of the knot that crosses only itself is a summand. The stack holds the stretches that
    are still open: where each starts, and how many of its crossings have been passed only once.
    """
    summands, ends, first = [], list[int](), dict[int, int]()
    stack: list[tuple[int, int]] = []
    for end in strand:
        if end // 4 not in first:
            first[end // 4] = len(ends)
            stack.append((len(ends), 1))
            ends.append(end)
            continue
        ends.append(end)
        start, waiting = stack.pop()
        while start > first[end // 4]:
            start, more = stack.pop()
            waiting += more
        if waiting > 1:
            stack.append((start, waiting - 1))
        else:
            number = {c: i for i, c in enumerate(dict.fromkeys(e // 4 for e in ends[start:]))}
            summands.append(tuple(4 * number[e // 4] + e % 4 for e in ends[start:]))
            del ends[start:]
    return summands


def is_planar(mate: Sequence[int]) -> bool:
    """Whether every piece lies on a sphere: with c crossings and 2c arcs it has c + 2 regions."""
    regions = 0
    seen = [False] * len(mate)
    for start in range(len(mate)):
        regions += not seen[start]
        end = start
        while not seen[end]:
            seen[end] = True
            end = turn(mate[end])
    return regions == len(mate) // 4 + 2 * len(set(pieces(mate)))


def linking_numbers(strands: Sequence[Strand]) -> dict[tuple[int, int], int]:
    """The linking numbers that are not 0, for each two components in either order."""
    below = {end // 4: i for i, strand in enumerate(strands) for end in strand if end % 2 == 0}
    total: Counter[tuple[int, int]] = Counter()
    for i, strand in enumerate(strands):
        for crossing, sign in signs([strand]).items():
            total[i, below[crossing]] += sign
    return {(i, j): number for (i, j), number in total.items() if number and i != j}
