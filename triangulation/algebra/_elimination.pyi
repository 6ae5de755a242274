from collections.abc import Sequence
from typing import TypeAlias

from kneser.triangulation.core.cell_complex import CellComplex

_Core: TypeAlias = tuple[int, tuple[int, ...], list[dict[int, int]] | None]

def reduce_words(generators: int, words: list[Sequence[int]]) -> _Core: ...
def reduce_spine(t: CellComplex) -> _Core: ...
def express_faces(
    t: CellComplex,
) -> tuple[int, list[dict[int, int]], dict[int, dict[int, int]]]: ...
