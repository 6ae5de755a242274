"""Simplifying a diagram by Reidemeister moves, as ``docs/format/knots.md`` specifies them."""

from __future__ import annotations

from collections.abc import Sequence

from kneser.triangulation.links import _reidemeister
from kneser.triangulation.links.diagram import Strand, follow, kink, mates_of_strands


def simplify(strands: Sequence[Strand], seed: int) -> tuple[tuple[Strand, ...], list[int]]:
    """The strands of a diagram with fewer crossings, if one is found, and the moves that give it.

    The crossings that remain keep their order, and each strand starts at the first of its old
    passes that remains. A strand without crossings gets a kink, unless it is the only one.
    """
    mate, moves = _reidemeister.simplify(mates_of_strands(strands), seed % 2**64)
    if not moves:
        return tuple(strands), moves
    remaining = (c for c, end in enumerate(mate[::4]) if end >= 0)
    number = {c: i for i, c in enumerate(remaining)}
    simplified, crossings = [], len(number)
    for strand in strands:
        start = next((end for end in strand if mate[end] >= 0), None)
        if start is not None:
            simplified.append(tuple(4 * number[end // 4] + end % 4 for end in follow(start, mate)))
        else:
            simplified.append(kink(crossings) if len(strands) > 1 else ())
            crossings += 1
    return tuple(simplified), moves
