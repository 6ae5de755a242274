from collections.abc import Iterable, Sequence

from kneser.common.run import Run

class Description:
    def __init__(
        self,
        columns: int,
        exclusive: Iterable[Sequence[int]],
        slacks: int,
        run: Run,
        start: Sequence[Sequence[int]] | None = None,
        rank: int = 0,
    ) -> None: ...
    def __len__(self) -> int: ...
    def intersect(self, equations: Sequence[Sequence[int]]) -> None: ...
    def bound(self, inequalities: Iterable[Sequence[int]]) -> None: ...
    def rays(self, image: Sequence[Sequence[int]] | None = None) -> list[tuple[int, ...]]: ...
