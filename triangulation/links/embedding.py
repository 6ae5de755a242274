"""Finding the signs of crossings that put a Gauss word in the plane."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from kneser.triangulation.core.partition import Partition
from kneser.triangulation.links.diagram import Pass
from kneser.triangulation.syntax.limits import MAX_UNSIGNED_CROSSINGS, InputTooLarge

#: For each component, its passes as (crossing, is_over). Each of the crossings 0, 1, ... is passed
#: over once and under once.
Word = Sequence[Sequence[tuple[int, bool]]]


def with_signs(word: Word) -> list[list[Pass]]:
    """Give the crossings signs that are planar if any are. The caller tests whether they are.

    Say that a pass is *leftward* if the other strand crosses it from right to left. Along a closed
    curve in the plane, the two passes of a crossing are an odd distance apart; colour the crossing
    by whether its even-numbered pass is leftward. Two crossings are *interlaced* if their passes
    alternate. Interlaced crossings have the same colour exactly when an odd number of crossings
    are interlaced with both (Rosenstiehl). That fixes the colours up to a reflection of each
    summand, which the word does not determine.
    """
    count = sum(map(len, word)) // 2
    if count > MAX_UNSIGNED_CROSSINGS:
        raise InputTooLarge(
            f"a code without signs may have at most {MAX_UNSIGNED_CROSSINGS:,} crossings; "
            "use a PD code"
        )
    curve = _single_curve(word, count)
    colour = _colours([step // 2 for step in curve])
    sign = {
        step // 2: 1 if colour[step // 2] == (position % 2 == 0) else -1
        for position, step in enumerate(curve)
        if step % 2
    }
    return [[Pass(c, is_over, sign[c]) for c, is_over in component] for component in word]


def _single_curve(word: Word, count: int) -> list[int]:
    """Join the components of each piece into one curve, and list the passes as 2c + is_over.

    Where two components cross, a second crossing directly after the first makes them one. The two
    crossings bound a bigon in any embedding, so the new word is planar exactly when the old is.
    """
    following: dict[int, int] = {}
    owner: dict[int, int] = {}
    for index, component in enumerate(word):
        steps = [2 * c + is_over for c, is_over in component]
        following.update(pairwise(steps + steps[:1]))
        owner.update(dict.fromkeys(steps, index))
    curves = Partition()
    for under in range(0, 2 * count, 2):
        if curves.join(owner[under], owner[under + 1]):
            extra = len(following)
            following[extra], following[extra + 1] = following[under + 1], following[under]
            following[under], following[under + 1] = extra, extra + 1
    curve = []
    for step in list(following):
        while step in following:
            curve.append(step)
            step = following.pop(step)
    return curve


def _colours(crossings: list[int]) -> dict[int, bool]:
    interlaced: dict[int, int] = {}  # sets of crossings, as bits
    passed_once = 0
    for c in crossings:
        interlaced[c] = interlaced.get(c, 1 << c) ^ passed_once
        passed_once ^= 1 << c
    colour: dict[int, bool] = {}
    waiting = (1 << len(interlaced)) - 1
    for root in interlaced:
        if root in colour:
            continue
        colour[root] = True
        waiting ^= 1 << root
        stack = [root]
        while stack:
            c = stack.pop()
            while reached := interlaced[c] & waiting:
                d = reached.bit_length() - 1
                colour[d] = colour[c] == ((interlaced[c] & interlaced[d]).bit_count() % 2 == 1)
                waiting ^= 1 << d
                stack.append(d)
    return colour
