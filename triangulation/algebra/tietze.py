"""Shortening a group presentation by Tietze transformations.

A word is a tuple of syllables (generator, exponent), so that huge powers cost nothing. Generators
are eliminated, cheapest first. While the presentation is short enough to be spelt out letter by
letter, relators also shorten each other, and Nielsen moves change the generators.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import groupby

from kneser.common import tuning

Word = tuple[tuple[int, int], ...]


#: Presentations with more letters than this are not spelt out.
MAX_LETTERS = 5000


def simplified(generators: int, relators: Iterable[Word]) -> tuple[int, list[Word]]:
    """A presentation of the same group: generators numbered from 0, short relators first."""
    alive, words = set(range(generators)), list(map(reduced, relators))
    while True:
        words = _Elimination(alive, words).run()
        if sum(map(length, words)) > MAX_LETTERS or (shorter := _shortened(words)) is None:
            break
        words = shorter
    number = {g: i for i, g in enumerate(sorted(alive))}
    renamed = {_tidied(tuple((number[g], e) for g, e in word)) for word in words}
    return len(alive), sorted(renamed, key=lambda word: (length(word), word))


def length(word: Word) -> int:
    """The number of letters."""
    return sum(abs(exponent) for _, exponent in word)


def inverse(word: Word) -> Word:
    return tuple((g, -exponent) for g, exponent in reversed(word))


def reduced(syllables: Iterable[tuple[int, int]]) -> Word:
    """The cyclically reduced form of a relator."""
    word: list[tuple[int, int]] = []
    for g, exponent in syllables:
        if word and word[-1][0] == g:
            exponent += word.pop()[1]
        if exponent:
            word.append((g, exponent))
    start = 0
    while len(word) - start > 1 and word[start][0] == word[-1][0]:
        word[start] = (word[start][0], word[start][1] + word.pop()[1])
        start += word[start][1] == 0
    return tuple(word[start:])


def _tidied(word: Word) -> Word:
    """The same relator, with mostly positive letters, starting at a high power of its lowest."""
    if sum(exponent for _, exponent in word) < 0:
        word = inverse(word)
    start = min(range(len(word)), key=lambda i: (word[i][0], -word[i][1]))
    return word[start:] + word[:start]


class _Elimination:
    """Removes generators from ``alive`` for as long as relators express them in the others."""

    def __init__(self, alive: set[int], words: Iterable[Word]) -> None:
        self.alive = alive
        self.words: dict[int, Word] = {}
        self.holders: dict[int, set[int]] = defaultdict(set)
        self.letters: Counter[int] = Counter()
        self.queue: list[tuple[int, int]] = []
        for i, word in enumerate(words):
            self._replace(i, word)

    def run(self) -> list[Word]:
        while self.queue:
            estimate, i = heapq.heappop(self.queue)
            word = self.words.get(i, ())
            if (choice := self._cheapest(word)) is None:
                if len(word) == 1:
                    self._reduce_powers(i)
            elif choice[0] > estimate:
                heapq.heappush(self.queue, (choice[0], i))
            elif choice[0] <= tuning.MAX_TIETZE_GROWTH:
                self._eliminate(i, choice[1])
        return list(self.words.values())

    def _cheapest(self, word: Word) -> tuple[int, int] | None:
        """The least growth in syllables, and the place of the lone letter that achieves it."""
        count = Counter(g for g, _ in word)
        return min(
            (
                ((self.letters[g] - 1) * max(len(word) - 2, 0) - len(word), place)
                for place, (g, exponent) in enumerate(word)
                if abs(exponent) == 1 and count[g] == 1
            ),
            default=None,
        )

    def _eliminate(self, i: int, place: int) -> None:
        word = self.words[i]
        generator, sign = word[place]
        rest = word[place + 1 :] + word[:place]
        value = inverse(rest) if sign > 0 else rest
        self.alive.remove(generator)
        self._replace(i, ())
        for j in sorted(self.holders[generator]):
            powers = (_power(value, e) if g == generator else ((g, e),) for g, e in self.words[j])
            self._replace(j, reduced(syllable for power in powers for syllable in power))

    def _reduce_powers(self, i: int) -> None:
        """With the relator g^n, no other power of g need pass n / 2."""
        generator, order = self.words[i][0][0], abs(self.words[i][0][1])

        def least(exponent: int) -> int:
            residue = exponent % order
            return (
                exponent if 2 * abs(exponent) <= order else min(residue, residue - order, key=abs)
            )

        for j in sorted(self.holders[generator] - {i}):
            word = reduced((g, least(e) if g == generator else e) for g, e in self.words[j])
            if word != self.words[j]:
                self._replace(j, word)

    def _replace(self, i: int, word: Word) -> None:
        for g, exponent in self.words.pop(i, ()):
            self.holders[g].discard(i)
            self.letters[g] -= abs(exponent)
        for g, exponent in word:
            self.holders[g].add(i)
            self.letters[g] += abs(exponent)
        if word:
            self.words[i] = word
            heapq.heappush(self.queue, (-len(word), i))


def _power(word: Word, exponent: int) -> Word:
    if len(word) <= 1:
        return tuple((g, e * exponent) for g, e in word)
    return (word if exponent > 0 else inverse(word)) * abs(exponent)


# Spelt words are strings, for fast searching: generator g is chr(2g + 2), its inverse chr(2g + 3).


def _spelt(word: Word) -> str:
    return "".join(chr(2 * g + 2 + (e < 0)) * abs(e) for g, e in word)


def _parsed(text: str) -> Word:
    runs = ((ord(letter), len(list(run))) for letter, run in groupby(text))
    return reduced((code // 2 - 1, -count if code % 2 else count) for code, count in runs)


def _inverted(text: str) -> str:
    return "".join(chr(ord(letter) ^ 1) for letter in reversed(text))


def _shortened(words: list[Word]) -> list[Word] | None:
    """Relators with fewer letters in all, or None if no step finds any."""
    words = sorted(words, key=length)
    texts = list(map(_spelt, words))
    changed = False
    holders = defaultdict(set)
    for i, word in enumerate(words):
        for g, _ in word:
            holders[g].add(i)
    for i, word in enumerate(words):
        changed |= _cancel_in(texts, i, sorted({j for g, _ in word for j in holders[g]} - {i}))
    return list(map(_parsed, texts)) if changed or _nielsen_moves(texts) else None


def _cancel_in(texts: list[str], i: int, others: list[int]) -> bool:
    """Where one of the others holds more than half of relator i, put the inverse of the rest."""
    relator, half = texts[i], len(texts[i]) // 2 + 1
    everything = "\0".join(texts[j] * 2 for j in others)
    changed = False
    for cycle in relator * 2, _inverted(relator) * 2:
        for start in range(len(relator)):
            piece = cycle[start : start + half]
            for j in others if piece in everything else ():
                while len(texts[j]) >= half and (at := (texts[j] * 2).find(piece)) >= 0:
                    rest = _inverted(cycle[start + half : start + len(relator)])
                    texts[j] = _spelt(
                        _parsed(rest + (texts[j] * 2)[at + half : at + len(texts[j])])
                    )
                    changed = True
    return changed


def _nielsen_moves(texts: list[str]) -> bool:
    """Make substitutions x -> x y⁻¹ that save letters, on disjoint pairs of generators.

    One adds a letter for each x or x⁻¹, and cancels two for each x y or y⁻¹ x⁻¹.
    """
    cycles = [*texts, *map(_inverted, texts)]
    letters = Counter("".join(cycles))
    pairs = Counter(pair for c in cycles for pair in zip(c, c[1:] + c[:1], strict=True))
    table: dict[int, str] = {}
    used: set[int] = set()
    for cost, x, y in sorted((letters[x] - 2 * count, x, y) for (x, y), count in pairs.items()):
        if cost < 0 and x != y and used.isdisjoint(generators := {ord(x) // 2, ord(y) // 2}):
            used |= generators
            table |= {ord(x): x + _inverted(y), ord(x) ^ 1: y + _inverted(x)}
    texts[:] = [text.translate(table) for text in texts]
    return bool(table)
