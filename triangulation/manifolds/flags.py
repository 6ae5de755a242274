"""Flags, which say how a block or a square lies in a triangulation.

A *flag* is a tetrahedron with an order of its vertices, written ``"3:0213"`` in data and coded as
24 times the tetrahedron plus the code of the permutation. It also names the face on its first three
vertices, with its corners in that order.
"""

from kneser.triangulation.core.perm import CODE, PERMS, Perm
from kneser.triangulation.operations.layering import Face

#: The product of two permutations, by their codes.
PRODUCT = [[CODE[p[a], p[b], p[c], p[d]] for a, b, c, d in PERMS] for p in PERMS]


def read_flags(text: str) -> list[Face]:
    return [(int(tet), Perm(order)) for tet, order in (word.split(":") for word in text.split())]


def flag_of(face: Face) -> int:
    return 24 * face[0] + CODE[face[1]]


def face_of(flag: int) -> Face:
    return flag // 24, PERMS[flag % 24]


def turned(flag: int, code: int) -> int:
    """The flag whose vertices are those of this one, taken in the order of a permutation."""
    own = flag % 24
    return flag - own + PRODUCT[own][code]
