"""From a stream of rays to a sorted list of structures, within memory and without long pauses."""

from __future__ import annotations

import os
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from kneser.angles._sorting import sort_key, wrap
from kneser.angles.structure import AngleStructure
from kneser.common.errors import LimitExceeded, SearchTimeout
from kneser.common.run import Run
from kneser.triangulation.triangulation import Triangulation

Vector = Sequence[int]

#: A function from vectors to what orders them, or None where they order themselves.
Key = Any

#: Sorting cannot be interrupted, so it takes about this many vectors at a time.
BLOCK = 100_000

#: The bytes that a member of a list takes beside its vector.
MEMBER_BYTES = 130

_last = itemgetter(-1)


def sorted_structures(t: Triangulation, rays: Iterable[Vector], run: Run) -> list[AngleStructure]:
    """The structures of these primitive rays of the angle cone, in the order of their angles.

    If time runs out, the error keeps the structures so far, unsorted.
    """
    stream = iter(rays)
    block: list[Vector] = []
    blocks = [block]
    try:
        block += islice(stream, BLOCK)
        if len(block) < BLOCK:
            if len(block) > 1:
                block.sort(key=_key(blocks))
            return wrap(AngleStructure, t, block)
        while len(block) == BLOCK:
            _check_memory(len(blocks) * BLOCK, block[0])
            blocks.append(block := [])
            block += islice(stream, BLOCK)
        found: list[AngleStructure] = []
        for part in _merged(list(filter(None, blocks)), _key(blocks), run):
            found += wrap(AngleStructure, t, part)
    except SearchTimeout as error:
        error.partial = wrap(AngleStructure, t, list(chain.from_iterable(blocks)))
        raise
    return found


def _key(blocks: list[list[Vector]]) -> Key:
    """A key that orders these vectors by their angles. Taut ones need none."""
    if type(blocks[0][0]) is bytes:
        return None
    return partial(sort_key, max(map(_last, chain.from_iterable(blocks))).bit_length())


def _merged(blocks: list[list[Vector]], key: Key, run: Run) -> Iterator[list[Vector]]:
    """All the vectors in order, in parts of about a block each (sorting by regular sampling)."""
    for block in blocks:
        run.tick()
        block.sort(key=key)
    stride = max(1, BLOCK // len(blocks))
    samples = sorted(chain.from_iterable(block[::stride] for block in blocks), key=key)
    starts = [0] * len(blocks)
    for splitter in [*samples[len(blocks) :: len(blocks)], None]:
        run.tick()
        part: list[Vector] = []
        bound: Any = splitter if key is None or splitter is None else key(splitter)
        for i, block in enumerate(blocks):
            end = len(block) if bound is None else bisect_left(block, bound, starts[i], key=key)
            part += block[starts[i] : end]
            starts[i] = end
        part.sort(key=key)
        yield part


def _check_memory(count: int, vector: Vector) -> None:
    """A system that overcommits would kill the process, so a list may take half of the memory."""
    size = count * (vector.__sizeof__() + MEMBER_BYTES)
    if 2 * size > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise LimitExceeded(
            f"a list of over {count - BLOCK:,} angle structures is too long for this machine's "
            "memory; stream them with iter_taut_structures(t) or angle_cone(t).iter_rays()"
        )
