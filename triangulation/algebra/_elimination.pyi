from collections.abc import Sequence
from typing import TypeAlias

from kneser.triangulation.triangulation import Triangulation

_Core: TypeAlias = tuple[int, tuple[int, ...], list[dict[int, int]] | None]

def reduce_words(generators: int, words: list[Sequence[int]]) -> _Core: ...
def reduce_spine(t: Triangulation) -> _Core: ...
def spine_words(t: Triangulation) -> tuple[int, list[list[int]]]: ...
