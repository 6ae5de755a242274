"""The dehydration strings of Callahan, Hildebrand and Weeks.

Letters are the digits 0 to 25. The faces are scanned in order, skipping those already glued. After
the size come flags, eight to a pair of letters, that mark the gluings by the identity to the next
unused tetrahedron; then the target of each other gluing; then its permutation, written backwards.
"""

from __future__ import annotations

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.perm import IDENTITY, PERMS
from kneser.triangulation.syntax.tokens import excerpt
from kneser.triangulation.triangulation import Triangulation


def read(text: str) -> Triangulation:
    """Rehydrate a string. Case is ignored, as the format says."""
    text = text.strip()

    def malformed(reason: str) -> InvalidInput:
        return InvalidInput(f"{excerpt(text)} is not a dehydration: {reason}")

    if not (text.isascii() and text.isalpha()):
        raise malformed("it must consist of letters")
    size = ord(text[0].lower()) - ord("a")
    flag_count = 2 * -(-size // 4)
    if len(text) != (length := flag_count + 2 * size + 3):
        raise malformed(f"{size} tetrahedra take {length} letters, not {len(text)}")
    digits = [ord(letter) - ord("a") for letter in text[1:].lower()]
    nibbles, targets, codes = (
        digits[:flag_count],
        digits[flag_count : -size - 1],
        digits[-size - 1 :],
    )
    flags = [nibbles[i ^ 1] >> bit & 1 for i in range(flag_count) for bit in range(4)]
    if size == 0 and not any(digits):
        return Builder().build(Triangulation)
    if max(nibbles, default=16) > 15 or max(codes) > 23:
        raise malformed("a letter is out of range")
    if sum(flags) != size - 1 or any(flags[2 * size :]):
        raise malformed(f"its flags must introduce {size - 1} further tetrahedra")
    builder, used = Builder(size), 1
    is_new, others = iter(flags), zip(targets, codes, strict=True)
    for slot in range(4 * size):
        tet, face = divmod(slot, 4)
        if builder.across(tet, face) is not None:
            continue
        if next(is_new, False):
            target, perm, used = used, tuple(IDENTITY), used + 1
        else:
            target, code = next(others, (size, 0))
            perm = PERMS[code][::-1]
        if max(tet, target) >= used:
            raise malformed("it glues a tetrahedron before introducing it")
        try:
            builder.join(tet, face, target, perm)
        except InvalidInput as error:
            raise malformed(str(error)) from None
    return builder.build(Triangulation)
