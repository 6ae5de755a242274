from collections.abc import Sequence

def by_leverage(
    equations: Sequence[Sequence[int]], exclusive: Sequence[Sequence[int]], n: int
) -> list[int]: ...
