"""Integral homology of the compact manifold M that is left when cusps are truncated.

Only H₁(M) and H₁(M, ∂M) need a matrix. The rest follows, component by component, from these
facts about a compact 3-manifold: χ(M) = χ(∂M) / 2; H₃(M, ∂M) is Z if M is orientable and 0 if not;
the torsion of H₂(M, ∂M) is 0 if M is orientable and Z₂ if not; and if ∂M is not empty, M retracts
to a 2-complex, so that H₃(M) = 0 and H₂(M) is free.
"""

from __future__ import annotations

from collections.abc import Sequence

from kneser.common.arguments import flag, integer
from kneser.common.run import Run
from kneser.triangulation.algebra._elimination import reduce_spine, reduce_words
from kneser.triangulation.algebra.smith import cokernel
from kneser.triangulation.core._isosig import split
from kneser.triangulation.core.abelian import AbelianGroup
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER, PERMS
from kneser.triangulation.core.preconditions import require


def homology(
    t: CellComplex, k: int = 1, relative: bool = False, *, run: Run | None = None
) -> AbelianGroup:
    """H_k(M), or H_k(M, ∂M) if ``relative``. Within a search, ``run`` holds it to the timeout."""
    if not t.is_valid:
        require(t, "homology")
    if type(k) is not int or k != 1:
        k = integer(k, "k", least=0)
    if relative is not False:
        relative = flag(relative, "relative")
    if k == 1:
        return (
            _relative_h1(t, run)
            if relative and not t.is_closed
            else cokernel(*reduce_spine(t), run)
        )

    pieces = [t] if t._component_count == 1 else split(t)
    h0 = sum(piece.is_closed or not relative for piece in pieces)
    tops = [piece.is_orientable for piece in pieces if piece.is_closed or relative]
    h3 = sum(tops)
    if k != 2:
        return AbelianGroup(h0 if k == 0 else h3 if k == 3 else 0)
    half = sum(surface.euler_characteristic for surface in t.boundary_components) // 2
    euler = -half if relative else half
    return AbelianGroup(
        euler - h0 + homology(t, 1, relative, run=run).rank + h3, [2] * (len(tops) - h3)
    )


def _relative_h1(t: CellComplex, run: Run | None) -> AbelianGroup:
    """Shrink the boundary and a spanning forest to points. The other edges then generate."""
    edge_of, edge_perm = t._edge_of, t._edge_perm
    letter = {edge: g + 1 for g, edge in enumerate(_edges_off_forest(t))}
    words: list[Sequence[int]] = []
    for slot in t._triangle_slots[::2]:
        tet, face = divmod(slot, 4)
        a, b, c = (v for v in range(4) if v != face)
        sides = [(6 * tet + EDGE_NUMBER[ends], ends[0]) for ends in ((a, b), (b, c), (c, a))]
        words.append(
            [
                letter[edge_of[side]] * (1 if PERMS[edge_perm[side]][0] == tail else -1)
                for side, tail in sides
                if edge_of[side] in letter
            ]
        )
    return cokernel(*reduce_words(len(letter), words), run)


def _edges_off_forest(t: CellComplex) -> list[int]:
    """The internal edges that close a cycle, when all boundary vertices count as one."""
    vertex_of, slots, start = t._vertex_of, t._edge_slots, t._edge_start
    node = [-1 if v.is_boundary else v.index for v in t.vertices]
    forest = Partition()
    spare = []
    for edge, bounded in enumerate(t._edge_bounded):
        tet, e = divmod(slots[start[edge]], 6)
        a, b = EDGE_ENDS[e]
        joins = forest.join(node[vertex_of[4 * tet + a]], node[vertex_of[4 * tet + b]])
        if not joins and not bounded:
            spare.append(edge)
    return spare
