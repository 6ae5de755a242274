from collections.abc import Iterable, Sequence

from kneser.common.run import Run
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import PeripheralCurves
from kneser.triangulation.moves._classes import ClassCarrier
from kneser.triangulation.moves._mesh import Mesh

def why_illegal(
    m: Mesh, t: CellComplex, kind: str, index: int, variant: int, perform: bool
) -> str | None: ...
def replay(
    cls: type[T],
    m: Mesh,
    steps: Iterable[tuple[str, int, int]],
    curves: PeripheralCurves | None,
    run: Run | None,
    classes: Sequence[ClassCarrier] = (),
) -> T: ...
