from collections.abc import Callable

from kneser.common.run import Run

class Pyramids:
    def __init__(
        self,
        rays: list[tuple[int, ...]],
        report: Callable[[list[int], list[list[int]] | None], None],
        run: Run,
    ) -> None: ...
    def search(self, face: list[int]) -> None: ...
