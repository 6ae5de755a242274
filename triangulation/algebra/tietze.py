"""Shortening a group presentation by Tietze transformations.

A word is a tuple of syllables (generator, exponent), so that huge powers cost nothing. Generators
are eliminated, cheapest first. While the presentation is short enough to be spelt out letter by
letter, relators also shorten each other, and Nielsen moves change the generators.
"""

from __future__ import annotations

import heapq
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain, count, groupby

from kneser.common import tuning
from kneser.common.run import Run

Word = tuple[tuple[int, int], ...]


#: Presentations with more letters than this are not spelt out.
MAX_LETTERS = 5000


def simplified(generators: int, relators: Iterable[Word], run: Run) -> tuple[int, list[Word]]:
    """A presentation of the same group: generators numbered from 0, short relators first."""
    alive, words = set(range(generators)), list(map(reduced, relators))
    while True:
        words = _eliminated(alive, words, run)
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


def _freely_reduced(syllables: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    word: list[tuple[int, int]] = []
    for g, exponent in syllables:
        if word and word[-1][0] == g:
            exponent += word.pop()[1]
        if exponent:
            word.append((g, exponent))
    return word


def reduced(syllables: Iterable[tuple[int, int]]) -> Word:
    """The cyclically reduced form of a relator."""
    word, start = _freely_reduced(syllables), 0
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


def _eliminated(alive: set[int], words: list[Word], run: Run) -> list[Word]:
    """The relators that are left when as many generators as possible have left ``alive``.

    Rewriting a long relator for each of its generators would take quadratic time. So the long ones
    are first held in segments, of which a substitution rewrites only a few.
    """
    step = tuning.TIETZE_SEGMENT
    while long := [word for word in words if len(word) > 2 * step]:
        before = len(alive)
        short = [word for word in words if len(word) <= 2 * step]
        cut = [[word[i : i + step] for i in range(0, len(word), step)] for word in long]
        words = _Elimination(alive, short, cut).finish(run)
        if len(alive) == before:
            break
    return _Elimination(alive, words, []).finish(run)


class _Elimination:
    """Removes generators from ``alive`` for as long as relators express them in the others.

    The relators in ``cut`` come as lists of segments, and are only rewritten. Segments are filed
    among the words, under negative numbers.
    """

    def __init__(self, alive: set[int], words: Iterable[Word], cut: list[list[Word]]) -> None:
        self.alive = alive
        self.words: dict[int, Word] = {}
        self.holders: dict[int, set[int]] = defaultdict(set)
        self.letters: Counter[int] = Counter()
        self.queue: list[tuple[int, int]] = []
        for i, word in enumerate(words):
            self._replace(i, word)
        numbers = count(-1, -1)
        self.cut = [[next(numbers) for _ in segments] for segments in cut]
        for i, segment in zip(chain(*self.cut), chain(*cut), strict=True):
            self._replace(i, segment)

    def finish(self, run: Run) -> list[Word]:
        while self.queue:
            run.tick()
            estimate, i = heapq.heappop(self.queue)
            word = self.words.get(i, ())
            if (choice := self._cheapest(word)) is None:
                if len(word) == 1:
                    self._reduce_powers(i)
            elif choice[0] > estimate:
                heapq.heappush(self.queue, (choice[0], i))
            elif choice[0] <= tuning.MAX_TIETZE_GROWTH:
                self._eliminate(i, choice[2])
        joined = [reduced(chain(*(self.words.pop(i, ()) for i in cut))) for cut in self.cut]
        return [*self.words.values(), *filter(None, joined)]

    def _cheapest(self, word: Word) -> tuple[int, int, int] | None:
        """Of the letters that occur once in a relator, the one that is cheapest to eliminate.

        Returns the growth in syllables, the number of words to rewrite, and the letter's place.
        """
        syllables, extra = Counter(g for g, _ in word), max(len(word) - 2, 0)
        return min(
            (
                ((self.letters[g] - 1) * extra - len(word), len(self.holders[g]), place)
                for place, (g, exponent) in enumerate(word)
                if abs(exponent) == 1 and syllables[g] == 1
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
            self._replace(j, _reduced_as(j, chain.from_iterable(powers)))

    def _reduce_powers(self, i: int) -> None:
        """With the relator g^n, no other power of g need pass n / 2."""
        generator, order = self.words[i][0][0], abs(self.words[i][0][1])

        def least(exponent: int) -> int:
            residue = exponent % order
            return (
                exponent if 2 * abs(exponent) <= order else min(residue, residue - order, key=abs)
            )

        for j in sorted(self.holders[generator] - {i}):
            syllables = ((g, least(e) if g == generator else e) for g, e in self.words[j])
            word = _reduced_as(j, syllables)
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
            if i >= 0:
                heapq.heappush(self.queue, (-len(word), i))


def _reduced_as(i: int, syllables: Iterable[tuple[int, int]]) -> Word:
    """The reduced form of word i. The two ends of a segment do not meet."""
    return reduced(syllables) if i >= 0 else tuple(_freely_reduced(syllables))


def _power(word: Word, exponent: int) -> Word:
    if len(word) <= 1:
        return tuple((g, e * exponent) for g, e in word)
    return (word if exponent > 0 else inverse(word)) * abs(exponent)


# Spelt words are strings, for fast searching: generator g is chr(2g + 2), its inverse chr(2g + 3).


def _spelt(word: Word) -> str:
    return "".join(chr(2 * g + 2 + (e < 0)) * abs(e) for g, e in word)


def _parsed(text: str) -> Word:
    runs = ((ord(letter), len(list(run))) for letter, run in groupby(text))
    return reduced((code // 2 - 1, -n if code % 2 else n) for code, n in runs)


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
    # A piece holds the first whole block after its start, so it can occur only if that block does.
    step = (half + 1) // 2
    for cycle in relator * 2, _inverted(relator) * 2:
        occurs = [cycle[at : at + step] in everything for at in range(0, len(cycle), step)]
        for start in range(len(relator)):
            if not occurs[(start + step - 1) // step]:
                continue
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
    """Make substitutions x -> x y⁻ᵏ that save letters, on disjoint pairs of generators.

    With k = 1, that adds a letter for each x or x⁻¹, and cancels two for each x y or y⁻¹ x⁻¹. It
    saves as much again for each k up to the shortest run of y that follows an x.
    """
    cycles = [*texts, *map(_inverted, texts)]
    letters = Counter("".join(cycles))
    pairs = Counter(pair for c in cycles for pair in zip(c, c[1:] + c[:1], strict=True))
    table: dict[int, str] = {}
    used: set[int] = set()
    for cost, x, y in sorted((letters[x] - 2 * n, x, y) for (x, y), n in pairs.items()):
        if cost < 0 and x != y and used.isdisjoint(generators := {ord(x) // 2, ord(y) // 2}):
            used |= generators
            pattern = re.compile(f"{re.escape(x)}({re.escape(y)}+)")
            runs = (m[1] for c in cycles for m in pattern.finditer(c * 2) if m.start() < len(c))
            power = min(runs)
            table |= {ord(x): x + _inverted(power), ord(x) ^ 1: power + _inverted(x)}
    texts[:] = [text.translate(table) for text in texts]
    return bool(table)
