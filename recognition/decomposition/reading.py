"""Closed graph manifolds that a triangulation shows by its blocks, with no search.

Such triangulations are mostly long layerings, in which surfaces are slow to find. The checker does
not know blocks, so a proof cannot go this way.
"""

from __future__ import annotations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.merging import holds_essential_torus, oriented_space
from kneser.recognition.decomposition.parts import Block, Parts
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.naming.assembly import structures
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.manifolds.forms import Fibred, Lens
from kneser.triangulation.manifolds.graphs import Graph, simplified
from kneser.triangulation.manifolds.matrices import UNIT
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.markings.seams import Seam
from kneser.triangulation.triangulation import Triangulation


def visible_space(t: Triangulation, run: Run) -> Seifert | None:
    """`_space`, if the triangulation is so large that a look costs little beside a search."""
    return _space(t, run) if t.size >= tuning.LEAST_READ_SIZE else None


def visible_parts(root: MarkedPiece, run: Run) -> Parts | None:
    """The parts of a large closed piece that is built as Seifert spaces glued along tori.

    None of those is a solid torus, so the tori are incompressible and the manifold is irreducible.
    """
    is_read = not root.recording and root.t.size >= tuning.LEAST_READ_SIZE
    graph = _graph(root.t, run) if is_read else None
    if graph is None or not graph.joints:
        return None
    parts = Parts([Block(space, {}) for space in graph.pieces])
    for k, (left, right, matrix) in enumerate(graph.joints):
        parts.blocks[right].frames[2 * k] = parts.blocks[left].frames[2 * k + 1] = UNIT
        parts.seams.append(Seam(2 * k, 2 * k + 1, matrix.rows))
    return parts


def _graph(t: Triangulation, run: Run) -> Graph | None:
    """The `simplified` graph of the blocks of a closed orientable triangulation, if it has one."""
    if not (t.is_valid and t.is_closed and t.is_connected and t.is_orientable):
        return None
    return next(filter(None, (simplified(graph) for graph, _ in structures(t, run))), None)


def _space(t: Triangulation, run: Run) -> Seifert | None:
    """The irreducible Seifert space as which a closed triangulation is built, if any.

    It has the orientation of tetrahedron 0. S³ and RP³ are left to crushing, so that they are found
    in only one way. None proves nothing.
    """
    graph = _graph(t, run)
    if graph is None or graph.joints or (name := classify(graph)) is None:
        return None
    if isinstance(name.form, Fibred) or (isinstance(name.form, Lens) and name.form.p > 2):
        return oriented_space(name)
    return None


def is_visibly_haken(t: Triangulation, run: Run) -> bool | None:
    """Whether the `_space` is Haken, or None if there is none or the triangulation is small.

    An incompressible surface can be made vertical, and is then a torus, or else horizontal. With no
    essential torus, there is a horizontal one just if the Euler number is 0 (Waldhausen 1967).
    """
    space = _space(t, run) if t.size >= tuning.LEAST_DRILLED_SIZE else None
    return space and (holds_essential_torus([space]) or not space.euler_number)
