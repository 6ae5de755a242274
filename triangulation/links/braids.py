"""Closures of braids. In a word, ±i is a positive or negative crossing of strands i and i + 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from kneser.common.errors import InvalidInput
from kneser.triangulation.algebra.smith import cokernel
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.links.diagram import Pass, Passes
from kneser.triangulation.syntax.limits import MAX_CROSSINGS, MAX_IDLE_STRANDS, InputTooLarge

#: The most letters in each of two words that are given for one knot. Tables have far fewer.
_ALTERNATIVE_LENGTH = 200


def closure(word: Sequence[int], strands: int | None = None) -> Passes:
    """The passes of the closure, by components in the order of their strands."""
    width = _width(word) if strands is None else strands
    if width < _width(word):
        raise InvalidInput(f"the braid word needs {_width(word):,} strands, not {width}")
    if width > 2 * len(word) + MAX_IDLE_STRANDS:
        raise InputTooLarge(
            f"the braid has {width:,} strands, but at most {MAX_IDLE_STRANDS:,} may be untouched"
        )
    threads: Passes = [[] for _ in range(width)]
    at = list(range(width))
    for c, letter in enumerate(word):
        i, sign = abs(letter), 1 if letter > 0 else -1
        threads[at[i - 1]].append(Pass(c, sign > 0, sign))
        threads[at[i]].append(Pass(c, sign < 0, sign))
        at[i - 1], at[i] = at[i], at[i - 1]
    following = {thread: position for position, thread in enumerate(at)}
    components: Passes = []
    for thread in range(width):
        if thread in following:
            components.append([])
        while thread in following:
            components[-1] += threads[thread]
            thread = following.pop(thread)
    return components


def torus(p: int, q: int) -> Passes:
    """The torus link T(p, q), as a braid on the fewest strands."""
    turns, strands = sorted((abs(p), abs(q)), reverse=p * q != 0)
    if strands == 0:
        raise InvalidInput("T(0,0) is no link")
    if max((strands - 1) * turns, strands) > MAX_CROSSINGS:
        raise InputTooLarge(f"a diagram may have at most {MAX_CROSSINGS:,} crossings")
    turn = [i if p * q > 0 else -i for i in range(1, strands)]
    return closure(turn * turns if turn else [], strands)


def are_alternatives(words: Sequence[Sequence[int]]) -> bool:
    """Whether these can be two words for one knot, as KnotInfo gives where none is least in both
    strands and letters. That is taken on trust, but nothing else with two lists should pass: each
    word must be long enough for a non-trivial knot, and the double branched covers must agree in
    homology.
    """
    if len(words) != 2 or not all(_width(w) < len(w) <= _ALTERNATIVE_LENGTH for w in words):
        return False
    if any(len(closure(word)) > 1 for word in words):
        return False
    return _colourings(words[0]) == _colourings(words[1])


def _width(word: Sequence[int]) -> int:
    return max(map(abs, word), default=0) + 1


def _colourings(word: Sequence[int]) -> AbelianGroup:
    """Fox's colouring group of the closure, which is Z plus H₁ of the double branched cover."""
    arcs = [Counter({strand: 1}) for strand in range(_width(word))]
    for letter in word:
        i = abs(letter)
        over, under = (arcs[i - 1], arcs[i]) if letter > 0 else (arcs[i], arcs[i - 1])
        onward = Counter({s: 2 * over[s] - under[s] for s in (*over, *under)})
        arcs[i - 1], arcs[i] = (onward, over) if letter > 0 else (over, onward)
    for strand, arc in enumerate(arcs):
        arc[strand] -= 1
    return cokernel(len(arcs), (), [{s: x for s, x in arc.items() if x} for arc in arcs])
