"""What a census may leave out, and why no minimal triangulation goes with it.

A triangulation is *minimal* if none of the same manifold has fewer tetrahedra. Three facts are
used. Each holds for a minimal triangulation with n tetrahedra.

1. No move that removes tetrahedra is legal. In particular no internal edge of degree 3 lies in
   three different tetrahedra, as a 3-2 move would apply.

2. Let the manifold be closed and P²-irreducible, and n >= 3. Then there is one vertex, and so
   n + 1 edges; no edge has degree 1 or 2; no face has two edges identified so as to make a cone;
   and no face has its three edges identified in one direction, as in the spine of L(3,1).
   (Jaco and Rubinstein, "0-efficient triangulations of 3-manifolds", 2003; Burton, "Face pairing
   graphs and 3-manifold enumeration", 2004.) The exceptions, S³, RP³, L(3,1) and L(4,1), have
   n <= 2. So have the two sphere bundles over the circle, the only closed manifolds that are prime
   and reducible. An orientable manifold holds no two-sided projective plane. So the fact covers
   all prime orientable manifolds, and the prime non-orientable ones without such a plane. It is not
   used for the others, such as RP² x S¹.

3. Let the manifold be cusped hyperbolic, and the triangulation minimal among those with only ideal
   vertices. Then every link is a torus or Klein bottle, so there are n edges, and no edge has
   degree 1 or 2. (Burton, "The cusped hyperbolic census is complete", 2014.) Fact 1 holds too, as
   those moves make no vertex.
"""

from typing import Literal, NamedTuple

from kneser.common.arguments import one_of
from kneser.common.errors import InvalidInput

Prune = Literal["minimal", "prime", "p2-irreducible", "hyperbolic"]
PRUNINGS = ("minimal", "prime", "p2-irreducible", "hyperbolic")

#: The size from which fact 2 has no exceptions.
LEAST_REGULAR_SIZE = 3


class Rules(NamedTuple):
    """What one search looks for. None allows both; the flags switch on facts 1, 2 and 3.

    ``any_link`` admits invalid vertices, whose links have boundary but are no discs. As in
    Regina, ``finite`` still keeps those links planar.
    """

    orientable: bool | None
    finite: bool | None
    minimal: bool = False
    prime: bool = False
    cusped: bool = False
    any_link: bool = False


def closed_rules(
    size: int, orientable: bool | None, finite: bool | None, prune: Prune | None
) -> list[Rules]:
    """Disjoint searches that together cover the census, for a pairing with no boundary faces."""
    if prune == "hyperbolic":
        return [Rules(orientable, False, minimal=True, cusped=True)]
    if prune in (None, "minimal") or size < LEAST_REGULAR_SIZE or finite is False:
        return [Rules(orientable, finite, minimal=prune is not None)]
    if prune == "p2-irreducible":
        searches = [Rules(orientable, True, minimal=True, prime=True)]
    else:
        sides = (True, False) if orientable is None else (orientable,)
        searches = [Rules(side, True, minimal=True, prime=side) for side in sides]
    if finite is None:
        searches.append(Rules(orientable, False, minimal=True))
    return searches


def check_pruning(prune: Prune | None, finite: bool | None, unglued: range) -> None:
    """Refuse a pruning that is unknown, or contradicts the rest of a census's description."""
    if prune is not None:
        one_of(prune, PRUNINGS, "prune")
    if prune == "hyperbolic" and (finite or 0 not in unglued):
        raise InvalidInput(
            "a hyperbolic census is of ideal triangulations: it cannot be finite or have boundary"
        )
