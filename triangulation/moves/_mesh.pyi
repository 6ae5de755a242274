from collections.abc import Iterable

from kneser.triangulation.triangulation import Triangulation

KINDS: tuple[str, ...]

class Mesh:
    def __init__(
        self,
        t: Triangulation,
        keep: Iterable[int] = (),
        logging: bool = False,
        tracking: bool = False,
    ) -> None: ...
    @property
    def size(self) -> int: ...
    @property
    def vertex_count(self) -> int: ...
    def triangulation(self) -> Triangulation: ...
    def steps(self) -> list[tuple[str, int, int]]: ...
    def images(
        self, source: Triangulation, target: Triangulation
    ) -> tuple[list[int | None], list[tuple[int, int] | None], list[int | None]]: ...
