"""Layered solid tori, lens spaces, layered loops, Seifert fibred spaces and handlebodies.

Every triangulation here is oriented.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from kneser.common.arguments import flag, integer
from kneser.common.errors import InvalidInput
from kneser.triangulation.core._gluings import check_size
from kneser.triangulation.core.builder import Builder
from kneser.triangulation.core.perm import IDENTITY, Perm, swap
from kneser.triangulation.operations.layering import (
    Square,
    coprime_pair,
    fill_square,
    flat_tetrahedron,
    fold,
    join_faces,
    layer,
)
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.triangulation import Triangulation


def layered_solid_torus(a: int, b: int) -> Triangulation:
    """LST(a, b, a + b): a solid torus whose three boundary edges meet the meridian so often."""
    a, b = sorted(coprime_pair((a, b), "a layered solid torus"))
    if a < 0:
        raise InvalidInput(f"the weights of a layered solid torus cannot be negative, as {a} is")
    builder = Builder()
    if a == 0:  # the weights 0, 1, 1 lie two layers above 1, 2, 3
        _, inside = flat_tetrahedron(builder, 1, -1)
        fill_square(builder, layer(builder, inside.turned()))
    else:
        _solid_torus(builder, a, b)
    return builder.build(Triangulation).orient()


def lens(p: int, q: int) -> Triangulation:
    """The layered lens space L(p, q), for coprime p and q. L(p, -q) is its mirror image.

    L(0, 1) is S² × S¹ and L(1, 0) is S³. The size is about the sum of the terms in the continued
    fraction of p / q, so p may be huge.
    """
    p, q = coprime_pair((p, q), "a lens space")
    if p < 0:
        p, q = -p, -q
    q = q % p if p else 0
    if 2 * q > p:
        return mirror(lens(p, p - q))
    builder = Builder()
    weights = {0: (1, 1), 1: (1, 2), 2: (1, 3)}.get(p, (q, p - 2 * q))
    boundary = _solid_torus(builder, *weights).turned()
    while abs(boundary.x - boundary.y) != p:
        boundary = boundary.turned()
    fold(builder, boundary)
    return builder.build(Triangulation).orient()


def _solid_torus(builder: Builder, a: int, b: int) -> Square:
    """Add LST(a, b, a + b) for positive weights, from the outside in, and return its boundary."""
    boundary, inside = flat_tetrahedron(builder, a, b if a != b else -2)
    fill_square(builder, inside)
    return boundary


def layered_loop(length: int, *, twisted: bool = False) -> Triangulation:
    """A ring of tetrahedra round two hinge edges: L(length, 1), or S³ / Q(4 length) if twisted."""
    length = integer(length, "the length of a layered loop", least=1)
    twisted = flag(twisted, "twisted")
    builder = Builder(length)
    for tet in range(length):
        twist = Perm(3, 2, 1, 0) if twisted and tet == length - 1 else IDENTITY
        builder.join(tet, 0, (tet + 1) % length, twist @ swap(0, 1))
        builder.join(tet, 3, (tet + 1) % length, twist @ swap(2, 3))
    return builder.build(Triangulation)


def seifert(fibres: Iterable[Sequence[int]]) -> Triangulation:
    """The Seifert fibred space over the sphere with the fibres ``(a, b)``, each coprime, a ≠ 0.

    Each fibre gives the relation a q + b f = 0, where f is the regular fibre and the q sum to 0.
    So ``(1, b)`` adds b to the obstruction, and ``[(2, 1), (3, 1), (5, -4)]`` is Poincaré's sphere.
    """
    if not isinstance(fibres, Iterable):
        raise InvalidInput(f"the fibres must be a list of pairs (a, b), not {fibres!r}")
    pairs = [coprime_pair(fibre, "a fibre") for fibre in fibres]
    if any(a == 0 for a, _ in pairs):
        raise InvalidInput("a fibre (a, b) needs a ≠ 0")
    pairs = [(a, b) if a > 0 else (-a, -b) for a, b in pairs]
    exceptional = [(a, b % a) for a, b in pairs if a > 1]
    exceptional += [(1, 0)] * (3 - len(exceptional))

    # The horizontal edges sum to f. Each is taken to be q + f, which needs the fewest layers,
    # except that the last makes up the sum and carries the obstruction.
    weights = [a - b for a, b in exceptional]
    obstruction = sum(b // a for a, b in pairs)
    weights[-1] -= exceptional[-1][0] * (obstruction + len(exceptional) - 1)
    builder = Builder()
    annuli = _polygon_times_circle(builder, len(exceptional))
    for tets, (a, _), horizontal in zip(annuli, exceptional, weights, strict=True):
        faces = (tets[0], Perm(1, 0, 3, 2)), (tets[1], Perm(0, 3, 2, 1))
        fill_square(builder, Square(*faces, -horizontal, a))
    return builder.build(Triangulation).orient()


def _polygon_times_circle(builder: Builder, sides: int) -> list[tuple[int, int]]:
    """Add a row of triangular solid tori. Returns the two tetrahedra of each boundary annulus.

    One such torus is the tetrahedra v(i) v(i + 1) v(i + 2) v(i + 3), modulo the shift by 3. The
    fibre f runs from v(i) to v(i + 3), and the horizontal edge of annulus i to v(i + 1). Where two
    tori meet, their horizontal edges sum to f; so those of the free annuli still sum to f.
    """
    annuli: list[tuple[int, int]] = []
    for _ in range(sides - 2):
        first = builder.add(3)
        new = list(pairwise([first, first + 1, first + 2, first]))
        for tet, following in new:
            builder.join(tet, 0, following, (3, 0, 1, 2))
        if annuli:
            (a, b), (c, d) = annuli.pop(), new.pop()
            join_faces(builder, (a, Perm(0, 1, 3, 2)), (d, Perm(0, 2, 3, 1)))
            join_faces(builder, (c, Perm(0, 1, 3, 2)), (b, Perm(0, 2, 3, 1)))
        annuli += new
    return annuli


def handlebody(genus: int) -> Triangulation:
    """The orientable handlebody. With positive genus it has one vertex and 3 genus - 2 tetrahedra.

    It is a row of one-tetrahedron solid tori. Two tetrahedra stacked on a face of one give a
    triangle with distinct vertices, which is a disc that the next can be glued to.
    """
    genus = integer(genus, "the genus", least=0)
    check_size(3 * genus - 2)
    if genus == 0:
        return Builder(1).build(Triangulation)
    builder = Builder()
    last = _solid_torus(builder, 1, 2)
    for _ in range(genus - 1):
        stack = builder.add(2)
        join_faces(builder, last.upper, (stack, IDENTITY))
        builder.join(stack, 0, stack + 1, IDENTITY)
        last = _solid_torus(builder, 1, 2)
        join_faces(builder, (stack + 1, swap(1, 3)), last.lower)
    return builder.build(Triangulation).orient()
