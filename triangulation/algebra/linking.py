"""The linking form modulo a prime, which is sensitive to orientation (Kneser; Seifert).

``docs/format/homeomorphism.md`` defines it.
"""

from __future__ import annotations

from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.perm import EDGE_NUMBER, PERMS


def linking_type(t: CellComplex, p: int) -> tuple[int, int]:
    """The rank of the form, and the Legendre symbol of its discriminant.

    ``t`` is oriented and has no real boundary, and p is an odd prime below 2⁶³. A cocycle x modulo
    p, written in integers, has the coboundary p y. Here y is a cycle in the dual graph, which is
    pushed onto the edges. The form takes x and x' to the value of x' on that.
    """
    from flint import fmpz_mat, nmod_mat

    adj, perm, edge_of, edge_perm = t._adj, t._perm, t._edge_of, t._edge_perm
    slots = t._triangle_slots[::2]
    coboundary, detour = (fmpz_mat(len(slots), t._count(1)) for _ in range(2))

    def add(matrix: fmpz_mat, row: int, tet: int, a: int, b: int, factor: int) -> None:
        if a != b:
            slot = 6 * tet + EDGE_NUMBER[a, b]
            matrix[row, edge_of[slot]] += factor if PERMS[edge_perm[slot]][0] == a else -factor

    for row, slot in enumerate(slots):
        tet, face = divmod(slot, 4)
        a, b, c = (v for v in range(4) if v != face)
        for tail, head in (a, b), (b, c), (c, a):
            add(coboundary, row, tet, tail, head, (-1) ** face)
        add(detour, row, tet, 0, a, 1)
        add(detour, row, adj[slot], PERMS[perm[slot]][a], 0, 1)
    kernel, rank = nmod_mat(coboundary, p).nullspace()
    if not rank:
        return 0, 1
    cocycles = fmpz_mat([[int(entry) for entry in row[:rank]] for row in kernel.tolist()])
    form = nmod_mat((coboundary * cocycles / p).transpose() * detour * cocycles, p)
    echelon, rank = form.rref()
    basis = [next(j for j, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]
    discriminant = int(nmod_mat(rank, rank, [form[i, j] for i in basis for j in basis], p).det())
    return rank, 1 if pow(discriminant, p // 2, p) == 1 else -1
