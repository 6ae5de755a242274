from collections.abc import Sequence

from kneser.angles.structure import AngleStructure
from kneser.triangulation.triangulation import Triangulation

def sort_key(digits: int, vector: Sequence[int]) -> bytes | list[int]: ...
def wrap(
    cls: type[AngleStructure], t: Triangulation, vectors: list[Sequence[int]]
) -> list[AngleStructure]: ...
