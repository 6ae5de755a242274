"""What a taut structure carries: a signature, and perhaps a transverse direction.

Here a taut structure is its *digits*: digit k at place t puts π on edges k and 5 - k of
tetrahedron t.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from kneser.triangulation._isosig import canonical_labelling, decode, split
from kneser.triangulation.operations.relabelling import component_members
from kneser.triangulation.perm import EDGE_ENDS, EDGE_NUMBER, PERMS, Perm
from kneser.triangulation.triangulation import Triangulation

Signs = tuple[int, int, int, int]

#: For each digit, the faces that meet at one π edge point one way and the rest the other.
_TRANSVERSE: tuple[Signs, ...] = ((1, 1, -1, -1), (1, -1, 1, -1), (1, -1, -1, 1))


def taut_signature(t: Triangulation, digits: Sequence[int]) -> str:
    """The signature of ``t``, then ``_``, then the least digits that an isomorphism gives."""
    parts = sorted(
        _connected_signature(piece, [digits[tet] for tet in members])
        for piece, members in zip(split(t), component_members(t), strict=True)
    )
    return t.isosig() + "_" + "".join(least for _, least in parts)


def _connected_signature(t: Triangulation, digits: Sequence[int]) -> tuple[str, str]:
    plain = canonical_labelling(t)[0]
    maps = t.isomorphisms(decode(plain))
    return plain, min(_moved(digits, filter(None, each._tetrahedra)) for each in maps)


def _moved(digits: Sequence[int], images: Iterable[tuple[int, Perm]]) -> str:
    moved = [""] * len(digits)
    for digit, (tet, p) in zip(digits, images, strict=True):
        a, b = EDGE_ENDS[digit]
        edge = EDGE_NUMBER[p[a], p[b]]
        moved[tet] = str(min(edge, 5 - edge))
    return "".join(moved)


def coorientations(t: Triangulation, digits: Sequence[int]) -> tuple[Signs, ...] | None:
    """For each face of each tetrahedron, 1 if it points out and -1 if in; or None.

    A tetrahedron has two choices, and either decides its neighbours. Face 0 of the first
    tetrahedron of each component points out.
    """
    across, gluing = t._table("adj"), t._table("perm")
    ways = [0] * t.size
    for first in range(t.size):
        if ways[first]:
            continue
        ways[first] = 1
        reached = [first]
        for tet in reached:
            for face, sign in enumerate(_TRANSVERSE[digits[tet]]):
                other = across[4 * tet + face]
                if other < 0:
                    continue
                back = PERMS[gluing[4 * tet + face]][face]
                way = -ways[tet] * sign * _TRANSVERSE[digits[other]][back]
                if not ways[other]:
                    ways[other] = way
                    reached.append(other)
                elif ways[other] != way:
                    return None
    signs = (_TRANSVERSE[digit] for digit in digits)
    return tuple((w * a, w * b, w * c, w * d) for w, (a, b, c, d) in zip(ways, signs, strict=True))
