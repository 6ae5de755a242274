from collections.abc import Sequence

from kneser.common.run import Run

_Point = tuple[int, ...]

def peel(
    rays: list[_Point], exclusive: Sequence[Sequence[int]], run: Run
) -> tuple[list[_Point], list[_Point]]: ...
