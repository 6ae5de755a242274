"""Regina's tight encodings, which ``tricensus`` can write. They keep the numbering.

At the sizes of a census each number is one character: an index from ``"`` up, with ``!`` for a
boundary face, and a permutation from ``!`` up, ordered so that even ones have even places.
"""

from kneser.triangulation.core._isosig import canonical_labelling
from kneser.triangulation.core.perm import CODE, PERMS, SIGN_INDEX, Perm
from kneser.triangulation.triangulation import Triangulation


def tight_encoding(t: Triangulation) -> str:
    """The size, and then for each face not yet mentioned its neighbour and gluing."""
    words = [_index(t.size)]
    for tet in t.tetrahedra:
        for face, gluing in enumerate(tet.gluings):
            if gluing is None:
                words.append(_index(-1))
            elif (gluing[0], gluing[1][face]) > (tet.index, face):
                words += _index(gluing[0]), _permutation(gluing[1])
    return "".join(words)


def signature_with_isomorphism(t: Triangulation) -> str:
    """The signature, a space, and the isomorphism that takes its decoding onto ``t``."""
    signature, images, perms = canonical_labelling(t)
    order = sorted(range(t.size), key=images.__getitem__)
    words = [_index(t.size), *map(_index, order)]
    words += (_permutation(PERMS[perms[old]].inverse()) for old in order)
    return f"{signature} {''.join(words)}"


def _index(number: int) -> str:
    return chr(ord('"') + number)


def _permutation(perm: Perm) -> str:
    return chr(ord("!") + SIGN_INDEX[CODE[perm]])
