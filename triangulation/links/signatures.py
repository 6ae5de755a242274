"""Regina's signatures of knots and links, of both generations.

Each connected piece of a diagram is written as its number c of crossings and a *tour*: its passes
in order of travel, with the crossings numbered by first visit. A further component starts at the
lowest crossing that was visited only once. The canonical tour is the least one.

The first generation lists the crossing of each pass, with c between components, and then two lists
of bits: over, and positive. The second is one stream of bits: whether each pass is a first visit;
for each crossing whether its first visit is over; whether it is positive; and then the crossing of
each second visit, with c if that visit starts a component.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice, product

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.links.diagram import Pass, Passes
from kneser.triangulation.syntax.limits import MAX_CROSSINGS, InputTooLarge
from kneser.triangulation.syntax.tokens import DIGITS, excerpt

#: A pass as tours compare it: its crossing, whether it is under, and whether it is negative.
Step = tuple[int, bool, bool]

#: A component, a position along it, and a direction.
Start = tuple[int, int, int]

_ALPHABET = "".join(DIGITS)
_LONG_SIZE = 63


def read(code: object) -> Passes:
    """The passes of a signature of either generation."""
    if not isinstance(code, str):
        raise InvalidInput(f"a knot signature is a str, not {type(code).__name__}")
    text = code.strip()
    if text == "_":
        return []
    if not text or not DIGITS.keys() >= set(text):
        raise InvalidInput(f"a knot signature has letters, digits, + and -, unlike {excerpt(text)}")
    if len(text) > 10 * MAX_CROSSINGS:
        raise InputTooLarge(f"a diagram may have at most {MAX_CROSSINGS:,} crossings")
    bits = _Bits(text)
    components: Passes = []
    offset = 0
    read_piece = None
    while bits:
        size, width = bits.number(6), 6
        if size == _LONG_SIZE:
            width = 6 * max(bits.number(6), 1)
            size = bits.number(width)
        if size == 0:
            components.append([])
            continue
        read_piece = read_piece or (_read_second if bits.next_is_set() else _read_first)
        for piece in read_piece(bits, size, width):
            components.append([Pass(offset + c, is_over, sign) for c, is_over, sign in piece])
        offset += size
    return components


def _read_first(bits: _Bits, size: int, width: int) -> Passes:
    visits: list[list[int]] = [[]]
    remaining = 2 * size
    while remaining:
        c = bits.number(width)
        if c < size:
            visits[-1].append(c)
            remaining -= 1
        elif c == size and visits[-1]:
            visits.append([])
        else:
            raise InvalidInput(f"the knot signature has {size} crossings, but names number {c}")
    over = bits.flags(2 * size)
    bits.skip_padding()
    marks = zip(over, bits.flags(2 * size), strict=True)
    bits.skip_padding()
    return [
        [Pass(c, over, 1 if plus else -1) for c, (over, plus) in zip(visit, marks, strict=False)]
        for visit in visits
    ]


def _read_second(bits: _Bits, size: int, _: int) -> Passes:
    is_first, over, positive = bits.flags(2 * size), bits.flags(size), bits.flags(size)
    if sum(is_first) != size:
        raise InvalidInput(f"the knot signature has {size} crossings, but visits {sum(is_first)}")
    components: Passes = [[]]
    visited_once: set[int] = set()
    new = iter(range(size))
    lowest = 0
    for first in is_first:
        if first:
            visited_once.add(c := next(new))
        else:
            c = bits.number(size.bit_length())
            if c == size and visited_once:
                components.append([])
                c = lowest = next(d for d in range(lowest, size) if d in visited_once)
            if c not in visited_once:
                raise InvalidInput(f"the knot signature cannot return to crossing {c}")
            visited_once.remove(c)
        components[-1].append(Pass(c, over[c] == first, 1 if positive[c] else -1))
    bits.skip_padding()
    return components


class _Bits:
    """The unread part of a signature: six bits for each digit, lowest first."""

    def __init__(self, text: str) -> None:
        self.bits = "".join(f"{DIGITS[digit]:06b}" for digit in reversed(text))
        self.left = len(self.bits)

    def __bool__(self) -> bool:
        return self.left > 0

    def next_is_set(self) -> bool:
        return self.bits.endswith("1", 0, self.left)

    def _take(self, count: int) -> str:
        if count > self.left:
            raise InvalidInput("the knot signature is cut short")
        self.left -= count
        return self.bits[self.left : self.left + count]

    def number(self, width: int) -> int:
        return int(self._take(width), 2)

    def flags(self, count: int) -> list[bool]:
        return [bit == "1" for bit in reversed(self._take(count))]

    def skip_padding(self) -> None:
        if "1" in self._take(self.left % 6):
            raise InvalidInput("the knot signature has bits beyond its last crossing")


def write(components: Passes, generation: int, *, mirror: bool, reverse: bool) -> str:
    """The signature, which is the least over turning the diagram over, and what else is allowed."""
    pieces = _pieces(components)
    drawn = [piece for piece in pieces if sum(map(len, piece)) > (2 if len(pieces) > 1 else 0)]
    choices = [
        sorted(
            (-sum(map(len, piece)) // 2, -len(piece), _least_tour(piece, turn, sign, reverse))
            for piece in drawn
        )
        for turn, sign in product((False, True), (1, -1) if mirror else (1,))
    ]
    spell = _write_first if generation == 1 else _write_second
    text = "".join(spell(-size, tour) for size, _, tour in min(choices))
    return text + "a" * (len(pieces) - len(drawn)) or "_"


def _pieces(components: Passes) -> list[Passes]:
    """Group the components that are joined by crossings."""
    joined = Partition()
    owner: dict[int, int] = {}
    for index, component in enumerate(components):
        for step in component:
            joined.join(index, owner.setdefault(step.crossing, index))
    pieces: dict[object, Passes] = {}
    for index, component in enumerate(components):
        pieces.setdefault(joined.root(index), []).append(component)
    return list(pieces.values())


def _least_tour(piece: Passes, turn: bool, sign: int, reverse: bool) -> list[Step]:
    """The least tour of a piece, after turning it over or multiplying its signs."""
    piece = [[Pass(c, over != turn, s * sign) for c, over, s in steps] for steps in piece]
    place = {step[:2]: (k, i) for k, steps in enumerate(piece) for i, step in enumerate(steps)}
    ways = (1, -1) if reverse else (1,)
    best: list[Step] = []
    best_route: list[Start] = []
    symmetric = Partition()  # two equal tours give a symmetry, along whose orbits tours are equal
    tried: set[Hashable] = set()
    for start in ((*at, way) for (_, is_over), at in place.items() if is_over for way in ways):
        if symmetric.root(start) in tried:
            continue
        tried.add(symmetric.root(start))
        route = [start]
        tour = _tour(piece, place, route, reverse)
        if not best:
            best, best_route = list(tour), route
            continue
        for i, step in enumerate(tour):
            if step != best[i]:
                if step < best[i]:
                    best[i:], best_route = [step, *tour], route
                break
        else:
            for (k, at, way), (m, image, other_way) in zip(route, best_route, strict=True):
                n = len(piece[k])
                for i, d in product(range(n), ways):
                    symmetric.join(
                        (k, (at + i * way) % n, d * way),
                        (m, (image + i * other_way) % n, d * other_way),
                    )
            tried = set(map(symmetric.root, tried))
    return best


def _tour(
    piece: Passes,
    place: dict[tuple[int, bool], tuple[int, int]],
    route: list[Start],
    reverse: bool,
) -> Iterator[Step]:
    """The least tour from the start in ``route``, to which it adds that of each further component.

    The direction of another component first matters where the tour first crosses it. So if it may
    be reversed, it gets the direction that makes that crossing positive.
    """
    separator = len(place) // 2, False, False
    directions = {k: direction for k, _, direction in route}
    number: dict[int, int] = {}
    for k, position, _ in route:
        if number:
            yield separator
        for i in range(len(piece[k])):
            c, is_over, sign = piece[k][(position + i * directions[k]) % len(piece[k])]
            other = place[c, not is_over]
            if other[0] not in directions:
                directions[other[0]] = sign * directions[k] if reverse else 1
                route.append((*other, directions[other[0]]))
            is_negative = sign * directions[k] * directions[other[0]] < 0
            yield number.setdefault(c, len(number)), not is_over, is_negative


def _write_first(size: int, tour: Sequence[Step]) -> str:
    passes = [step for step in tour if step[0] < size]
    return (
        _size(size)
        + _spelt((c, _width(size)) for c, _, _ in tour)
        + _spelt((not is_under, 1) for _, is_under, _ in passes)
        + _spelt((not is_negative, 1) for _, _, is_negative in passes)
    )


def _write_second(size: int, tour: Sequence[Step]) -> str:
    firsts: list[Step] = []
    is_first, returns = [], []
    steps = iter(tour)
    for step in steps:
        if step[0] == size:
            next(steps)  # the separator stands for the pass that follows it
        is_first.append(step[0] == len(firsts) < size)
        if is_first[-1]:
            firsts.append(step)
        else:
            returns.append((step[0], size.bit_length()))
    flags = [*is_first, *(not step[1] for step in firsts), *(not step[2] for step in firsts)]
    return _size(size) + _spelt([*((flag, 1) for flag in flags), *returns])


def _width(size: int) -> int:
    """The bits in as many whole digits as the size needs."""
    return -(-size.bit_length() // 6) * 6


def _size(size: int) -> str:
    prefix = [(_LONG_SIZE, 6), (_width(size) // 6, 6)] if size >= _LONG_SIZE else []
    return _spelt([*prefix, (size, _width(size))])


def _spelt(numbers: Iterable[tuple[int, int]]) -> str:
    """The digits for pairs of a number and its width in bits, padded with zeros."""
    bits = (number >> i & 1 for number, width in numbers for i in range(width))
    sixes = iter(lambda: list(islice(bits, 6)), [])
    return "".join(_ALPHABET[sum(bit << i for i, bit in enumerate(six))] for six in sixes)
