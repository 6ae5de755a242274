"""The spanning surfaces that a knot's diagram shows, and the cheapest of them.

A *state* smooths every crossing. Its circles bound discs, and a half-twisted band at each crossing
makes them a spanning surface, which is orientable only for Seifert's state. `spanning` defines the
price of a surface.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.triangulation.links.diagram import mates_of_code
from kneser.triangulation.links.link import Link

#: Some crossings, smoothed: for each loose end, the end to which its strand leads; and whether
#: every smoothing is Seifert's. End 4c + k is entry k of crossing c.
Tangle = tuple[tuple[int, ...], bool]


class StatePrice(NamedTuple):
    """The price of a state surface, and whether it is known to be the crosscap number."""

    price: int
    is_least: bool


def state_surface_price(knot: Link, run: Run) -> StatePrice:
    """The least price of a state surface, or in a very wide diagram the least that was found.

    The crossings are smoothed one at a time. Of the partial states that join the loose ends alike,
    only one with the most circles matters. For an alternating diagram, the least price of all
    states is the crosscap number (Adams and Kindred).
    """
    mate = mates_of_code(knot.pd_code())
    crossings = len(mate) // 4
    if not crossings:
        return StatePrice(0, True)
    [passes] = knot._passes()
    # The smoothing s joins the end e to e ^ s. Seifert's joins each entrance to an exit.
    seifert = {step.crossing: 1 if step.sign > 0 else 3 for step in passes}
    is_least = all(step.is_over != passes[i - 1].is_over for i, step in enumerate(passes))
    circles: dict[Tangle, int] = {((), True): 0}
    ends: list[int] = []
    for c, later_ends in _narrow_order(mate, run):
        following: dict[Tangle, int] = {}
        for (partners, is_seifert), count in circles.items():
            run.tick()
            for s in 1, 3:
                partner = dict(zip(ends, partners, strict=True))
                total = count + _attach(partner, c, s, mate)
                tangle = tuple(map(partner.__getitem__, later_ends)), is_seifert and s == seifert[c]
                following[tangle] = max(total, following.get(tangle, 0))
        circles, ends = _undominated(following, later_ends, run), later_ends
        if len(circles) > tuning.MAX_TANGLES:
            circles, is_least = dict(islice(circles.items(), tuning.MAX_TANGLES)), False
    if circles[(), True] == crossings + 1:  # Seifert's surface is a disc
        return StatePrice(0, True)
    prices = (1 + crossings - count + orientable for (_, orientable), count in circles.items())
    return StatePrice(min(prices), is_least)


def _undominated(circles: dict[Tangle, int], ends: list[int], run: Run) -> dict[Tangle, int]:
    """The tangles that may still be needed: Seifert's, and then the others, the best first.

    A saddle changes the number of circles by 1. So a tangle is not needed if another is ahead by as
    many circles as it takes saddles to turn one into the other.
    """
    kept = {tangle: count for tangle, count in circles.items() if tangle[1]}
    leaders: list[tuple[dict[int, int], int]] = []
    for tangle, count in sorted(circles.items(), key=lambda item: -item[1]):
        run.tick()
        partner = dict(zip(ends, tangle[0], strict=True))
        if not tangle[1] and not any(
            most > count and most - count >= _saddles(leader, partner) for leader, most in leaders
        ):
            kept[tangle] = count
            if len(leaders) < tuning.LEADING_TANGLES:
                leaders.append((partner, count))
    return kept


def _saddles(first: dict[int, int], second: dict[int, int]) -> int:
    """How many saddles turn one pairing of the ends into another."""
    unseen, loops = dict(first), 0
    while unseen:
        _, end = unseen.popitem()
        del unseen[end]
        while (end := second[end]) in unseen:
            end = unseen.pop(end)
            del unseen[end]
        loops += 1
    return len(first) // 2 - loops


def _attach(partner: dict[int, int], c: int, smoothing: int, mate: list[int]) -> int:
    """Add a smoothed crossing to a tangle, in place. Return how many circles that closes."""
    own = range(4 * c, 4 * c + 4)
    partner.update((end, end ^ smoothing) for end in own)
    closed = 0
    for end in own:
        if end in partner and mate[end] in partner:
            a, b = partner.pop(end), partner.pop(mate[end])
            if b == end:
                closed += 1
            else:
                partner[a], partner[b] = b, a
    return closed


def _narrow_order(mate: list[int], run: Run) -> Iterator[tuple[int, list[int]]]:
    """The crossings, each with the ends that are loose after it, chosen so that those are few."""
    ends: list[int] = []
    for _ in range(len(mate) // 4):
        run.tick()
        neighbours = [mate[end] // 4 for end in ends] or [0]
        c = max(neighbours, key=neighbours.count)  # of equals, the one that has waited longest
        ends = [*ends, *range(4 * c, 4 * c + 4)]
        present = set(ends)
        ends = [end for end in ends if mate[end] not in present]
        yield c, ends
