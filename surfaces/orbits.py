"""Orbits of interval pairings, in time polynomial in the *digits* of the intervals' lengths.

The points where a normal surface meets an edge form an interval, and its parallel arcs in a
triangle pair a run of points on one edge with a run on another. The components of the surface are
the orbits of these pairings. The method is that of Agol, Hass and Thurston ("The computational
complexity of knot genus and spanning area"); small systems go to a compiled union-find instead.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

from kneser.common import tuning
from kneser.surfaces._discs import SmallOrbits

#: ``(i, a, j, c, width, reverses)`` pairs ``width`` points from offset ``a`` of interval ``i``
#: with as many from offset ``c`` of interval ``j``, in reverse order if ``reverses``.
Pairing = tuple[int, int, int, int, int, bool]


def count_orbits(lengths: Sequence[int], pairings: Sequence[Pairing]) -> int:
    """The number of orbits, on disjoint intervals of the given lengths."""
    if _is_small(lengths, pairings):
        return SmallOrbits(lengths, pairings).count
    return weighted_orbits(lengths, pairings, [0] * len(lengths))[0]


def orbit_profiles(lengths: Sequence[int], pairings: Sequence[Pairing]) -> Counter[tuple[int, ...]]:
    """How many orbits have each *profile*: the number of its points in each interval."""
    if _is_small(lengths, pairings):
        orbits = SmallOrbits(lengths, pairings)
        if orbits.count <= tuning.MOST_SMALL_ORBITS:
            return Counter(orbits.profiles())
    # One integer holds a whole profile, in fields too wide to overflow.
    bits = max(lengths).bit_length()
    shifts = [bits * i for i in range(len(lengths))]
    totals = weighted_orbits(lengths, pairings, [1 << shift for shift in shifts])
    mask = (1 << bits) - 1
    return Counter({tuple(w >> shift & mask for shift in shifts): k for w, k in totals.items()})


def count_lifted_orbits(
    lengths: Sequence[int], pairings: Sequence[Pairing], swaps: Sequence[bool]
) -> int:
    """The number of orbits in the double cover in which the marked pairings change sheets."""
    if _is_small(lengths, pairings):
        return SmallOrbits(lengths, pairings, swaps).count
    return count_orbits(*double_cover(lengths, pairings, swaps))


def double_cover(
    lengths: Sequence[int], pairings: Sequence[Pairing], swaps: Sequence[bool]
) -> tuple[list[int], list[Pairing]]:
    """Cover interval i by 2i and 2i + 1, between which the marked pairings change over."""
    lifted = [
        (2 * i + sheet, a, 2 * j + (sheet ^ swap), c, width, reverses)
        for (i, a, j, c, width, reverses), swap in zip(pairings, swaps, strict=True)
        for sheet in (0, 1)
    ]
    return [length for length in lengths for _ in (0, 1)], lifted


def _is_small(lengths: Sequence[int], pairings: Sequence[Pairing]) -> bool:
    return sum(lengths) <= min(tuning.POINTS_PER_PAIRING * len(pairings), tuning.MOST_SMALL_POINTS)


def weighted_orbits(
    lengths: Sequence[int], pairings: Iterable[Pairing], weights: Sequence[int]
) -> Counter[int]:
    """How many orbits have each total weight, if a point of interval ``i`` weighs ``weights[i]``.

    The intervals are laid end to end and shortened from the top. Take the widest pairing that
    reaches the top, and compose with it to move down every pairing that lies inside its range.
    The highest points are then paired by it alone, so they can be deleted, once they have handed
    their weight down. Points that no pairing reaches are whole orbits.
    """
    line = _WeightedLine()
    starts = [0] * len(lengths)
    for i in sorted(range(len(lengths)), key=lengths.__getitem__):  # the longest go first
        starts[i] = line.extend(lengths[i], weights[i])
    queue: list[_Entry] = []
    for i, a, j, c, width, reverses in pairings:
        _enqueue(queue, starts[i] + a, starts[j] + c, width, reverses)

    totals: Counter[int] = Counter()
    while True:
        for low, high, weight in line.truncate(-queue[0][0] if queue else 0):
            totals[weight] += high - low
        if not queue:
            return totals
        widest = heappop(queue)
        cut = _transmit(queue, widest)
        _truncate(line, queue, widest, cut)


#: ``(-end, c, a, reverses)`` pairs the *range* ``[c, end)`` with the *domain* that starts at
#: ``a < c``. The least entry is the widest of those that reach highest.
_Entry = tuple[int, int, int, bool]


def _enqueue(queue: list[_Entry], a: int, c: int, width: int, reverses: bool) -> None:
    """Add a pairing, unless it is trivial. A reflection is trimmed so as not to overlap itself."""
    if a > c:
        a, c = c, a
    end = c + width
    if reverses and a + width > c:
        c = end - (end - a) // 2
    if a < c < end:
        heappush(queue, (-end, c, a, reverses))


def _transmit(queue: list[_Entry], widest: _Entry) -> int:
    """Move pairings out of the range of ``widest``; return where its unshared part starts.

    A translation that overlaps itself is applied as often as it can be, in one division. That
    is what makes the method polynomial, as it does Euclid's.
    """
    end, start, target, flips = -widest[0], widest[1], widest[2], widest[3]
    period = start - target
    straddling = []
    while queue and -queue[0][0] > start:
        entry = heappop(queue)
        negated, c, a, reverses = entry
        if c < start:
            straddling.append(entry)
            continue
        width = -negated - c
        c = target + (end - c - width if flips else (c - target) % period)
        if a >= start:
            a = target + (end - a - width if flips else (a - target) % period)
        else:
            reverses ^= flips
        _enqueue(queue, a, c, width, reverses)
    for entry in straddling:
        heappush(queue, entry)
    return -queue[0][0] if straddling else start


def _truncate(line: _WeightedLine, queue: list[_Entry], widest: _Entry, cut: int) -> None:
    """Delete the points from ``cut`` up, which only ``widest`` pairs, and keep their weight."""
    end, start, target, flips = -widest[0], widest[1], widest[2], widest[3]
    period = start - target
    for low, high, weight in list(line.truncate(cut)):
        if not weight:
            continue
        if flips:
            line.add(target + end - high, target + end - low, weight)
        else:  # wind the run round the last period that remains
            first_turn, first = divmod(low - cut, period)
            last_turn, last = divmod(high - cut, period)
            line.add(cut - period + first, cut - period + last, weight)
            line.add(cut - period, cut, weight * (last_turn - first_turn))
    _enqueue(queue, target + end - cut if flips else target, start, cut - start, flips)


class _WeightedLine:
    """Weights on the points ``0 .. top - 1``, stored as the steps of a step function."""

    def __init__(self) -> None:
        self.top = 0
        self.steps: dict[int, int] = {}  # a point weighs the sum of the steps above it
        self.places: list[int] = []  # a heap of the negated keys of `steps`

    def extend(self, length: int, weight: int) -> int:
        """Put new points on top, and return the first."""
        start = self.top
        self.top += length
        self.add(start, self.top, weight)
        return start

    def add(self, low: int, high: int, weight: int) -> None:
        """Add to the weights in ``[low, high)``, or subtract in ``[high, low)``."""
        if weight:
            self._step(high, weight)
            self._step(low, -weight)

    def truncate(self, cut: int) -> Iterator[tuple[int, int, int]]:
        """Delete the points from ``cut`` up, yielding ``(low, high, weight)`` for each run."""
        high, weight = self.top, 0
        while self.places and -self.places[0] > cut:
            place = -heappop(self.places)
            step = self.steps.pop(place)
            if step:
                if place < high:
                    yield place, high, weight
                high, weight = place, weight + step
        if cut < high:
            yield cut, high, weight
        self.top = cut
        self._step(cut, weight)

    def _step(self, place: int, step: int) -> None:
        if place in self.steps:
            self.steps[place] += step
        elif step:
            self.steps[place] = step
            heappush(self.places, -place)
