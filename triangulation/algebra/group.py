"""Finite presentations, and the fundamental group of a triangulation."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from string import ascii_lowercase

from kneser.common import markup
from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.common.wording import digits
from kneser.triangulation.algebra.smith import cokernel
from kneser.triangulation.algebra.spine import Spine
from kneser.triangulation.algebra.tietze import Word, length, simplified
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.core.cell_complex import CellComplex

#: The most letters that `GroupPresentation.relators` writes out.
MAX_SPELLING = 10**8

#: The most characters of a presentation in its ``repr``.
REPR_LENGTH = 200

#: The most generators and powers of them that a notebook writes out.
DISPLAY_SYLLABLES = 1000


@dataclass(frozen=True, repr=False)
class GroupPresentation:
    """A finitely presented group. Unequal presentations may still give isomorphic groups.

    ``generators`` are named as in SnapPy: a, b, c, ..., or x1, x2, ... if there are more than 26.
    ``words`` holds each relator as pairs (index of a generator, exponent).
    """

    generators: tuple[str, ...]
    words: tuple[Word, ...]

    @property
    def relators(self) -> tuple[str, ...]:
        """The relators as SnapPy spells them, with capitals for inverses: ``"aabAB"``."""
        if sum(map(length, self.words)) > MAX_SPELLING:
            raise LimitExceeded(
                f"the relators have more than {MAX_SPELLING:,} letters; use words or to_gap()"
            )
        names = self.generators
        return tuple(
            "".join((names[g] if e > 0 else names[g].upper()) * abs(e) for g, e in word)
            for word in self.words
        )

    def abelianisation(self) -> AbelianGroup:
        """The group made abelian."""
        rows = []
        for word in self.words:
            sums: Counter[int] = Counter()
            for g, exponent in word:
                sums[g] += exponent
            rows.append({g: total for g, total in sums.items() if total})
        return cokernel(len(self.generators), (), rows)

    def to_gap(self) -> str:
        """A GAP expression for the group. It binds no global variable."""
        names = ", ".join(f'"{name}"' for name in self.generators) or "0"
        letters = [f"F.{i + 1}" for i in range(len(self.generators))]
        relators = ", ".join(_product(word, letters, "*") for word in self.words)
        return f"CallFuncList(F -> F / [{relators}], [FreeGroup({names})])"

    def __str__(self) -> str:
        relators = ", ".join(_product(word, list(self.generators), " ") for word in self.words)
        return f"<{', '.join(self.generators)} | {relators}>"

    def __repr__(self) -> str:
        if len(text := str(self)) > REPR_LENGTH:
            text = f"<with {len(self.generators):,} generators and {len(self.words):,} relators>"
        return f"<GroupPresentation {text[1:]}"

    def _repr_html_(self) -> str:
        if len(self.generators) + sum(map(len, self.words)) > DISPLAY_SYLLABLES:
            return markup.text(repr(self)[1:-1])
        names = [f"<i>{markup.text(name)}</i>" for name in self.generators]
        relators = ", ".join(_product(word, names, " ") for word in self.words).replace("^-", "^−")
        raised = re.sub(r"\^(−?\d+)", r"<sup>\1</sup>", relators)
        return f"⟨{', '.join(names)} | {raised}⟩"


def _product(word: Word, names: list[str], times: str) -> str:
    return times.join(names[g] if e == 1 else f"{names[g]}^{digits(e)}" for g, e in word)


def fundamental_group(t: CellComplex, run: Run) -> GroupPresentation:
    """π₁ of the manifold with its cusps truncated, read from the spine dual to ``t``."""
    spine = Spine(t, run)
    relators = (tuple((x // 2, -1 if x % 2 else 1) for x in word) for word in spine.relators)
    count, words = simplified(spine.generators, relators, run)
    names = ascii_lowercase[:count] if count <= 26 else [f"x{i + 1}" for i in range(count)]
    return GroupPresentation(tuple(names), tuple(words))
