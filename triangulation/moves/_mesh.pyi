from collections.abc import Iterable

from kneser.triangulation.core.cell_complex import CellComplex, T

KINDS: tuple[str, ...]

class Mesh:
    def __init__(
        self,
        t: CellComplex,
        keep: Iterable[int] = (),
        logging: bool = False,
        tracking: bool = False,
    ) -> None: ...
    @property
    def size(self) -> int: ...
    @property
    def vertex_count(self) -> int: ...
    def triangulation(self, cls: type[T]) -> T: ...
    def names(self) -> list[int]: ...
    def steps(self) -> list[tuple[str, int, int]]: ...
    def images(
        self, source: CellComplex, target: CellComplex
    ) -> tuple[list[int | None], list[tuple[int, int] | None], list[int | None]]: ...
