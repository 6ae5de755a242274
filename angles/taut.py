"""What a taut structure carries: a signature, and perhaps a transverse direction.

Here a taut structure is its *digits*: digit k at place t puts π on edges k and 5 - k of
tetrahedron t.
"""

from __future__ import annotations

from collections.abc import Sequence

from kneser.triangulation.core._isosig import split
from kneser.triangulation.core.memo import remembered
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER, PERMS
from kneser.triangulation.operations.relabelling import component_members
from kneser.triangulation.triangulation import Triangulation

Signs = tuple[int, int, int, int]

#: For each digit, the faces that meet at one π edge point one way and the rest the other.
_TRANSVERSE: tuple[Signs, ...] = ((1, 1, -1, -1), (1, -1, 1, -1), (1, -1, -1, 1))

#: What each relabelling of a tetrahedron's vertices makes of the digits 0, 1 and 2.
_RENAMED = {p: "".join("012210"[EDGE_NUMBER[p[a], p[b]]] for a, b in EDGE_ENDS[:3]) for p in PERMS}

#: For each tetrahedron of a signature, the one that goes there and what its digits become.
Labelling = list[tuple[int, str]]


def taut_signature(t: Triangulation, digits: Sequence[int]) -> str:
    """The signature of ``t``, then ``_``, then the least digits that an isomorphism gives."""

    def spelled(labelling: Labelling) -> str:
        return "".join([renamed[digits[tet]] for tet, renamed in labelling])

    parts = sorted((plain, min(map(spelled, ways))) for plain, ways in _canonical_labellings(t))
    return ("".join(plain for plain, _ in parts) or "a") + "_" + "".join(x for _, x in parts)


@remembered
def _canonical_labellings(t: Triangulation) -> list[tuple[str, list[Labelling]]]:
    """For each component, its signature and all its isomorphisms onto that."""
    found = []
    for piece, members in zip(split(t), component_members(t), strict=True):
        plain, ways = piece.isosig(), []
        for each in piece.isomorphisms(Triangulation.from_isosig(plain)):
            images = sorted(zip(filter(None, each._tetrahedra), members, strict=True))
            ways.append([(tet, _RENAMED[p]) for (_, p), tet in images])
        found.append((plain, ways))
    return found


def coorientations(t: Triangulation, digits: Sequence[int]) -> tuple[Signs, ...] | None:
    """For each face of each tetrahedron, 1 if it points out and -1 if in; or None.

    A tetrahedron has two choices, and either decides its neighbours. Face 0 of the first
    tetrahedron of each component points out.
    """
    across, gluing = t._adj, t._perm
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
