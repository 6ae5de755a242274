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

from kneser.common import tuning
from kneser.common.errors import LimitExceeded, SearchTimeout
from kneser.common.run import Run
from kneser.lpcore.model.cone_rows import ConeRows
from kneser.lpcore.model.matrices import Rows
from kneser.lpcore.model.system import Point
from kneser.lpcore.polyhedra._peeling import peel
from kneser.lpcore.polyhedra._pyramids import Pyramids
from kneser.lpcore.polyhedra._sieve import Sieve
from kneser.lpcore.polyhedra.faces import compatible_sets
from kneser.lpcore.polyhedra.rays import extreme_rays

#: A triangular basis for the forms in λ that must be integers. Form i has i + 1 entries, the last
#: of them positive.
Lattice = list[list[int]]

#: The most integer points that one simplicial cone may offer.
MAX_POINTS = 10**8


def hilbert_basis(cone: ConeRows, run: Run) -> list[Point]:
    """The Hilbert basis, in increasing order."""
    rays: list[Point] = []
    try:
        rays += extreme_rays(cone, "auto", run)
        return basis_from_rays(rays, cone.exclusive, cone.inequalities, run)
    except SearchTimeout as error:  # every ray is in the basis
        error.partial = sorted(rays)
        raise


def basis_from_rays(
    rays: Iterable[Point], exclusive: Rows, inequalities: Rows, run: Run
) -> list[Point]:
    """The Hilbert basis of a cone, or of those of its faces that have just these rays."""
    if inequalities:
        # With its slacks as further columns, the cone is the part of a subspace in the orthant.
        lifted = [(*ray, *(sum(map(mul, row, ray)) for row in inequalities)) for ray in rays]
        basis = basis_from_rays(lifted, exclusive, (), run)
        return [point[: -len(inequalities)] for point in basis]
    basis, rest = [], list(rays)
    if len(rest) <= tuning.MAX_PEELED_RAYS:
        basis, rest = peel(rest, exclusive, run)
    if rest:
        basis += _search_faces(rest, exclusive, run)
    return sorted(basis)


def _search_faces(rays: list[Point], exclusive: Rows, run: Run) -> list[Point]:
    # Small rays make good apexes: they have few facets opposite, most of them at height 1.
    rays = sorted(rays, key=sum)
    sieve = Sieve(rays, run)

    def offer(apexes: list[int], known: Lattice | None) -> None:
        lattice = known or _lattice([rays[i] for i in apexes])
        volume = math.prod([form[-1] for form in lattice])
        if volume > MAX_POINTS and lattice[0] != [1]:
            raise LimitExceeded(
                f"a face has over {MAX_POINTS:,} candidates for a Hilbert basis; restrict the cone"
            )
        sieve.offer_parallelepiped(apexes, lattice, volume)

    pyramids = Pyramids(rays, offer, run)
    for face in compatible_sets(rays, exclusive, run):
        pyramids.search(face)
    return sieve.minimal()


def _lattice(apexes: list[Point]) -> Lattice:
    """The lattice of the apexes' columns, from their Hermite normal form."""
    from flint import fmpz_mat

    echelon = fmpz_mat([list(apex) for apex in reversed(apexes)]).transpose().hnf().tolist()
    return [[int(a) for a in reversed(echelon[i][i:])] for i in reversed(range(len(apexes)))]
