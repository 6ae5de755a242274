"""Isomorphism signatures, as Regina writes them."""

import string
from collections.abc import Iterator

from .triangulation import INVERSE, PERMS, Perm, Table, components, compose

DIGITS = string.ascii_lowercase + string.ascii_uppercase + string.digits + "+-"


def signature(table: Table, *, canonical: bool = True) -> str:
    """The least signature over all numberings or, if not ``canonical``, that of the first."""
    return "".join(sorted(_least(part, canonical) for part in components(table))) or "a"


def _least(table: Table, canonical: bool) -> str:
    best = "".join(_characters(table, 0, PERMS[0]))
    for start in range(len(table) if canonical else 0):
        for labels in PERMS:
            pairs = zip(_characters(table, start, labels), best, strict=True)
            if next((new < old for new, old in pairs if new != old), False):
                best = "".join(_characters(table, start, labels))
    return best


def _characters(table: Table, start: int, first_labels: Perm) -> Iterator[str]:
    """The signature of a connected table, for one choice of tetrahedron 0 and its labels."""
    size = len(table)
    width = -(-size.bit_length() // 6)

    def number(value: int) -> str:
        return "".join(DIGITS[value >> 6 * place & 63] for place in range(width))

    yield from number(size) if size < 63 else "-" + DIGITS[width] + number(size)
    order, new = [start], {start: (0, first_labels)}
    actions: list[int] = []
    targets, perms = [], []
    for i, t in enumerate(order):
        back = INVERSE[new[t][1]]
        for f in range(4):
            to = table[t][back[f]]
            if to is None:
                actions.append(0)
            elif to[0] not in new:
                new[to[0]] = len(order), INVERSE[compose(to[1], back)]
                order.append(to[0])
                actions.append(1)
            else:
                j, labels = new[to[0]]
                p = compose(labels, compose(to[1], back))
                if (j, p[f]) > (i, f):
                    actions.append(2)
                    targets.append(j)
                    perms.append(p)
            if len(actions) == 3:
                yield DIGITS[actions[0] + 4 * actions[1] + 16 * actions[2]]
                actions.clear()
    if actions:
        yield DIGITS[sum(action << 2 * place for place, action in enumerate(actions))]
    for j in targets:
        yield from number(j)
    yield from (DIGITS[PERMS.index(p)] for p in perms)
