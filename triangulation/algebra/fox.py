"""Fox's calculus on the dual spine, and the Alexander polynomial that it gives.

A homomorphism from π₁ to Z^k is given by k classes in H¹.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import add, sub
from typing import NamedTuple

from kneser.common.run import Run
from kneser.triangulation.algebra.laurent import Exponents, LaurentPolynomial
from kneser.triangulation.algebra.orders import LaurentRow, module_order
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.markings.classes import Shifts


class Spine(NamedTuple):
    """A presentation of π₁, with the exponents to which a homomorphism sends each generator.

    A generator is the lesser slot of a glued face outside a spanning tree of the dual graph. A
    relator lists the generators round an internal edge, each with 1 or -1.
    """

    images: dict[int, Exponents]
    relators: list[list[tuple[int, int]]]


def spine(t: CellComplex, classes: Sequence[Shifts]) -> Spine:
    """The presentation for a valid connected triangulation."""
    adj, perm = t._adj, t._perm
    level = {0: (0,) * len(classes)}  # the gain along the tree, from tetrahedron 0
    images: dict[int, Exponents] = {}
    letters: dict[int, tuple[int, int]] = {}
    reached, met = [0], set()
    for tet in reached:
        for slot in range(4 * tet, 4 * tet + 4):
            other = adj[slot]
            if other < 0 or slot in met:
                continue
            back = 4 * other + PERMS[perm[slot]][slot % 4]
            met.add(back)
            arrival = tuple(map(add, level[tet], (gains.get(slot, 0) for gains in classes)))
            if other not in level:
                level[other] = arrival
                reached.append(other)
                continue
            generator, sign = (slot, 1) if slot < back else (back, -1)
            images[generator] = tuple(sign * x for x in map(sub, arrival, level[other]))
            letters[slot], letters[back] = (generator, sign), (generator, -sign)
    start, places, edge_perm = t._edge_start, t._edge_slots, t._edge_perm
    exits = [4 * (place // 6) + PERMS[edge_perm[place]][2] for place in places]
    relators = [
        [letters[slot] for slot in exits[start[edge] : start[edge + 1]] if slot in letters]
        for edge, bounded in enumerate(t._edge_bounded)
        if not bounded
    ]
    return Spine(images, relators)


def fox_row(relator: Sequence[tuple[int, int]], images: Mapping[int, Exponents]) -> LaurentRow:
    """The derivatives of a relator by each generator, as Laurent polynomials."""
    row: dict[int, dict[Exponents, int]] = {}
    prefix = (0,) * len(next(iter(images.values())))
    for generator, sign in relator:
        after = tuple(map(add if sign > 0 else sub, prefix, images[generator]))
        entry, exponents = row.setdefault(generator, {}), prefix if sign > 0 else after
        entry[exponents] = entry.get(exponents, 0) + sign
        prefix = after
    return row


def alexander(t: CellComplex, classes: Sequence[Shifts], run: Run) -> LaurentPolynomial:
    """The order of H₁ of the cover that a homomorphism *onto* Z^k defines, for k ≥ 1.

    Its least exponents are 0 and its last coefficient is positive. Each internal vertex adds a
    redundant relator, so ``t`` should be simplified.

    The Fox matrix kills the vector of the x − 1, for x the image of each generator. So its minors
    without one column are multiples of that column's x − 1, divided by the common factor of all of
    them, which is t − 1 for k = 1 and otherwise 1. The order is what then remains.
    """
    from flint import fmpz_mpoly_ctx

    ring = fmpz_mpoly_ctx.get(("t", len(classes)), "lex")
    images, relators = spine(t, classes)
    omitted = min((g for g in images if any(images[g])), key=lambda g: sum(map(abs, images[g])))
    rows = (fox_row(relator, images) for relator in relators)
    order = module_order(rows, images.keys() - {omitted}, ring, run)
    above, below = (tuple(max(0, sign * x) for x in images[omitted]) for sign in (1, -1))
    common = ring.gen(0) - 1 if len(classes) == 1 else 1
    order = order * common / ring.from_dict({above: 1, below: -1})
    sign = -1 if order and order.leading_coefficient() < 0 else 1
    return LaurentPolynomial(
        {tuple(map(int, exponents)): sign * int(c) for exponents, c in order.terms()}
    )
