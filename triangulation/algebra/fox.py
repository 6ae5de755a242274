"""Fox's calculus on the dual spine, and the Alexander polynomial that it gives.

A homomorphism from π₁ to Z^k is given by k classes in H¹.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import add, sub

from kneser.common.run import Run
from kneser.triangulation.algebra.laurent import Exponents, LaurentPolynomial
from kneser.triangulation.algebra.orders import LaurentRow, module_order
from kneser.triangulation.algebra.spine import Spine, Word
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.markings.classes import Shifts


def generator_images(spine: Spine, classes: Sequence[Shifts]) -> list[Exponents]:
    """The values of the classes on each generator of a connected triangulation's spine."""

    def across(slot: int) -> Exponents:
        return tuple(map(add, level[slot // 4], (shifts.get(slot, 0) for shifts in classes)))

    level, reached = {0: (0,) * len(classes)}, [0]  # the gain from tetrahedron 0, by trivial faces
    for tet in reached:
        for slot in range(4 * tet, 4 * tet + 4):
            other = spine.back[slot] // 4
            if other >= 0 and other not in level and slot not in spine.letter:
                level[other] = across(slot)
                reached.append(other)
    slots = {letter: slot for slot, letter in spine.letter.items()}
    exits = (slots[2 * g] for g in range(spine.generators))
    return [tuple(map(sub, across(slot), level[spine.back[slot] // 4])) for slot in exits]


def fox_row(relator: Word, images: Sequence[Exponents]) -> LaurentRow:
    """The derivatives of a relator by each generator, as Laurent polynomials."""
    row: dict[int, dict[Exponents, int]] = {}
    prefix = (0,) * len(images[0])
    for letter in relator:
        generator, is_inverse = divmod(letter, 2)
        after = tuple(map(sub if is_inverse else add, prefix, images[generator]))
        entry, exponents = row.setdefault(generator, {}), after if is_inverse else prefix
        entry[exponents] = entry.get(exponents, 0) + (-1 if is_inverse else 1)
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
    spine = Spine(t, run)
    images = generator_images(spine, classes)
    _, omitted = min((sum(map(abs, image)), g) for g, image in enumerate(images) if any(image))
    rows = (fox_row(relator, images) for relator in spine.relators)
    order = module_order(rows, set(range(spine.generators)) - {omitted}, ring, run)
    above, below = (tuple(max(0, sign * x) for x in images[omitted]) for sign in (1, -1))
    common = ring.gen(0) - 1 if len(classes) == 1 else 1
    order = order * common / ring.from_dict({above: 1, below: -1})
    sign = -1 if order and order.leading_coefficient() < 0 else 1
    return LaurentPolynomial(
        {tuple(map(int, exponents)): sign * int(c) for exponents, c in order.terms()}
    )
