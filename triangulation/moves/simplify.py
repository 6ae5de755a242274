"""Making a triangulation small, or large, by moves that keep the manifold."""

from __future__ import annotations

from collections.abc import Iterable

from kneser.common.arguments import index_below, integer
from kneser.common.errors import InvalidInput
from kneser.common.run import Run
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.moves._mesh import Mesh
from kneser.triangulation.moves._simplify import Walker
from kneser.triangulation.moves.move import Step, follow, result_of
from kneser.triangulation.moves.pachner import MEMORY, step_down


def simplify(
    t: T,
    run: Run,
    *,
    height: int = 0,
    keep: Iterable[int] = (),
    seed: int | None = None,
    log: list[Step] | None = None,
    effort: int = 1,
    grow: bool = False,
    memory: int = MEMORY,
) -> T:
    """A triangulation of the same manifold with few vertices and, among those, few tetrahedra.

    The result never has more tetrahedra than ``t``, unless ``grow`` is set. If it is, and nothing
    is kept, the result always has the fewest vertices that the manifold allows.

    ``effort`` multiplies the time spent on random walks through larger triangulations; 0 makes
    none. With a ``height``, the Pachner graph is then searched, in at most ``memory`` bytes, until
    no smaller triangulation can be reached through that many more tetrahedra.
    ``seed`` replaces that of the run. The steps are appended to ``log``.
    """
    logging = log is not None or t._curves is not None
    mesh = _simplified(t, run, height, keep, seed, logging, effort, grow, memory)
    return t if mesh is None else _result(t, mesh, log, run)


def simplify_map(
    t: T,
    run: Run,
    *,
    height: int = 0,
    keep: Iterable[int] = (),
    seed: int | None = None,
    effort: int = 1,
    grow: bool = False,
    memory: int = MEMORY,
) -> Map[T]:
    """`simplify`, with the record of where each part went."""
    mesh = _simplified(t, run, height, keep, seed, True, effort, grow, memory)
    return follow(t, [] if mesh is None else mesh.steps(), run)


def scramble(t: T, steps: int, seed: int, log: list[Step] | None = None) -> T:
    """Make random moves: mostly 2-3 moves and layerings, also 4-4, reducing and 1-4 moves."""
    require(t, "a move")
    mesh = Mesh(t, (), log is not None or t._curves is not None)
    Walker(mesh, seed, None).scramble(steps)
    return _result(t, mesh, log, None)


def _simplified(
    t: CellComplex,
    run: Run,
    height: int,
    keep: Iterable[int],
    seed: int | None,
    logging: bool,
    effort: int,
    grow: bool,
    memory: int,
) -> Mesh | None:
    """The simplified mesh, or None if it is no better than ``t``."""
    if type(height) is not int or height:
        height = integer(height, "height", least=0)
    if type(memory) is not int or memory < 1:
        memory = integer(memory, "memory", least=1)
    require(t, "simplification")
    if height and t.size:
        require(t, "simplification with a height", connected=True)
    if not isinstance(keep, Iterable):
        raise InvalidInput(f"keep must be a collection of edge indices, not {keep!r}")
    kept = [index_below(edge, t._count(1), "edge") for edge in keep]
    run.tick()
    mesh = Mesh(t, kept, logging)
    walker = Walker(mesh, run.seed if seed is None else seed, run)
    walker.simplify(effort, grow)
    while height and step_down(mesh, height, memory, run):
        walker.simplify(effort, False)
    return None if (mesh.size, mesh.vertex_count) == (t.size, t._count(0)) else mesh


def _result(t: T, mesh: Mesh, log: list[Step] | None, run: Run | None) -> T:
    steps = mesh.steps()
    if log is not None:
        log += steps
    return mesh.triangulation(type(t)) if t._curves is None else result_of(t, steps, run)
