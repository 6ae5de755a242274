"""The Hilbert basis of a cone: its non-zero integer points that are not the sum of two others.

The summands of a point lie in its face, so the basis is the union of those of the maximal
admissible faces. A face is the union of the pyramids from one ray, the *apex*, over the facets that
miss it, and so on down to simplicial cones. In one of these, a basis element other than a ray is
Σ λ_i apex_i with every λ_i in [0, 1).

Most simplicial cones are never reached. A column that vanishes on a facet depends only on the
apexes chosen so far, and it must be an integer. If such columns force the first λ to be an integer
then it is 0, the point lies in the first facet, and the search of that face finds it. A face is
searched once, however many larger ones hold it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from operator import mul
from typing import TYPE_CHECKING

from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.lpcore._pyramids import Pyramids
from kneser.lpcore._sieve import Sieve
from kneser.lpcore.faces import compatible_sets

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone
    from kneser.lpcore.search import Point

#: A triangular basis for the forms in λ that must be integers. Form i has i + 1 entries, the last
#: of them positive.
Lattice = list[list[int]]

#: The most integer points that one simplicial cone may offer.
MAX_POINTS = 10**8


def hilbert_basis(cone: Cone, run: Run) -> list[Point]:
    """The Hilbert basis, in increasing order."""
    return basis_from_rays(cone, cone._rays("auto", run), run)


def basis_from_rays(cone: Cone, rays: Iterable[Point], run: Run) -> list[Point]:
    """The Hilbert basis of the cone, or of those of its faces that have just these rays."""
    # With its slacks as further columns, the cone is the part of a subspace in the orthant.
    # Small rays make good apexes: they have few facets opposite, most of them at height 1.
    rows = cone.inequalities
    lifted = [(*ray, *(sum(map(mul, row, ray)) for row in rows)) for ray in rays]
    lifted.sort(key=sum)
    sieve = Sieve(lifted, run)

    def offer(apexes: list[int], known: Lattice | None) -> None:
        lattice = known or _lattice([lifted[i] for i in apexes])
        volume = math.prod([form[-1] for form in lattice])
        if volume > MAX_POINTS and lattice[0] != [1]:
            raise LimitExceeded(
                f"a face has over {MAX_POINTS:,} candidates for a Hilbert basis; restrict the cone"
            )
        sieve.offer_parallelepiped(apexes, lattice, volume)

    pyramids = Pyramids(lifted, offer, run)
    for face in compatible_sets(lifted, cone.exclusive, run):
        pyramids.search(face)
    return sorted(point[: cone.columns] for point in sieve.minimal())


def _lattice(apexes: list[Point]) -> Lattice:
    """The lattice of the apexes' columns, from their Hermite normal form."""
    from flint import fmpz_mat

    echelon = fmpz_mat([list(apex) for apex in reversed(apexes)]).transpose().hnf().tolist()
    return [[int(a) for a in reversed(echelon[i][i:])] for i in reversed(range(len(apexes)))]
