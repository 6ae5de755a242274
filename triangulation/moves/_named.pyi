from collections.abc import Iterable

from kneser.common.run import Run
from kneser.triangulation.markings.curves import PeripheralCurves
from kneser.triangulation.moves._mesh import Mesh
from kneser.triangulation.triangulation import Triangulation

def why_illegal(
    m: Mesh, t: Triangulation, kind: str, index: int, variant: int, perform: bool
) -> str | None: ...
def replay(
    m: Mesh,
    steps: Iterable[tuple[str, int, int]],
    curves: PeripheralCurves | None,
    run: Run | None,
) -> Triangulation: ...
