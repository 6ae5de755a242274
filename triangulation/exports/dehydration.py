"""Writing dehydration strings. Their reader, `formats.dehydration`, describes the format."""

from kneser.common.errors import PreconditionError
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.perm import CODE, IDENTITY

MAX_SIZE = 25


def write(t: CellComplex) -> str:
    """Dehydrate, starting from tetrahedron 0 as it is labelled."""
    if t.has_boundary or not t.is_connected or t.size > MAX_SIZE:
        raise PreconditionError(
            "a dehydration needs a connected triangulation without boundary faces and with at most "
            f"{MAX_SIZE} tetrahedra; isosig() has no such limits"
        )
    if t.size == 0:
        return "aaa"
    order, renaming = [0], {0: (0, IDENTITY)}
    flags, targets, codes = [], [], []
    for number, tet in enumerate(order):
        old_name = renaming[tet][1].inverse()
        for face in range(4):
            gluing = t.tetrahedra[tet].gluings[old_name[face]]
            assert gluing is not None
            other, perm = gluing[0], gluing[1] @ old_name
            if other not in renaming:
                renaming[other] = (len(order), perm.inverse())
                order.append(other)
                flags.append(1)
                continue
            target, perm = renaming[other][0], renaming[other][1] @ perm
            if (target, perm[face]) > (number, face):
                flags.append(0)
                targets.append(target)
                codes.append(CODE[perm[::-1]])
    bits = sum(flag << i for i, flag in enumerate(flags))
    nibbles = [bits >> 4 * (i ^ 1) & 15 for i in range(2 * -(-t.size // 4))]
    return "".join(chr(ord("a") + digit) for digit in [t.size, *nibbles, *targets, *codes])
