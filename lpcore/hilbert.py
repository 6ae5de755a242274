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
from collections.abc import Iterable, Iterator, Sequence
from operator import mul
from typing import TYPE_CHECKING

from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.lpcore.faces import compatible_sets

if TYPE_CHECKING:
    from kneser.lpcore.cone import Cone
    from kneser.lpcore.search import Point

#: A triangular basis for the forms in λ that must be integers. Form i has i + 1 entries, the last
#: of them positive.
Lattice = list[list[int]]

#: The most integer points that one simplicial cone may offer.
MAX_POINTS = 10**8

#: New candidates are sifted, and the record of searched faces is dropped, at these sizes.
MAX_CANDIDATES = 20_000
MAX_REMEMBERED = 2_000_000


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
    faces = compatible_sets(lifted, cone.exclusive, run)
    basis, candidates = set(lifted), set()
    for apexes, lattice in _simplicial_cones(lifted, faces, run):
        for point in _parallelepiped([lifted[i] for i in apexes], lattice):
            run.tick()
            candidates.add(point)
            if len(candidates) > MAX_CANDIDATES + len(basis):
                basis, candidates = _minimal(basis | candidates, run), set()
    if candidates:
        basis = _minimal(basis | candidates, run)
    return sorted(point[: cone.columns] for point in basis)


def _simplicial_cones(
    rays: list[Point], faces: Iterable[list[int]], run: Run
) -> Iterator[tuple[tuple[int, ...], Lattice]]:
    """The apexes and lattice of each simplicial cone with an integer point whose first λ is not an
    integer. A face is the set of its rays, as bits."""
    supports = [[j for j, x in enumerate(ray) if x] for ray in rays]
    vanishing = [(1 << len(rays)) - 1] * (len(rays[0]) if rays else 0)
    for i, support in enumerate(supports):
        run.tick()
        for j in support:
            vanishing[j] ^= 1 << i
    seen: set[tuple[int, tuple[int, ...]]] = set()
    for maximal in faces:
        stack: list[tuple[int, tuple[int, ...], Lattice]] = [(sum(1 << i for i in maximal), (), [])]
        while stack:
            face, apexes, lattice = stack.pop()
            if not face and apexes:
                yield apexes, lattice
            if not face or (face, apexes) in seen:
                continue
            run.tick()
            if len(seen) == MAX_REMEMBERED:
                seen.clear()
            seen.add((face, apexes))
            apex = (face & -face).bit_length() - 1
            for facet, columns in _facets(face, supports[apex], vanishing):
                if not apexes:
                    stack.append((facet, (), []))
                    height = math.gcd(*[rays[apex][j] for j in columns])
                    if height > 1:
                        stack.append((facet, (apex,), [[height]]))
                    continue
                chosen = (*apexes, apex)
                finer = _refined(lattice, {tuple([rays[i][j] for i in chosen]) for j in columns})
                if finer[0] != [1]:
                    stack.append((facet, chosen[: len(finer)], finer))


def _facets(face: int, support: list[int], vanishing: list[int]) -> list[tuple[int, list[int]]]:
    """The facets that miss the ray with this support, each with the columns that vanish on it."""
    below: dict[int, list[int]] = {}
    for j in support:
        below.setdefault(face & vanishing[j], []).append(j)
    facets: list[tuple[int, list[int]]] = []
    for part in sorted(below, reverse=True):  # a superset is a larger number
        for facet, _ in facets:
            if part & facet == part:
                break
        else:
            facets.append((part, below[part]))
    return facets


def _refined(lattice: Lattice, forms: Iterable[Sequence[int]]) -> Lattice:
    """The lattice with one more λ and more forms, less that λ if it must be an integer."""
    basis = [*lattice, [0] * (len(lattice) + 1)]
    for given in forms:
        form = list(given)
        for i in range(len(lattice), -1, -1):  # Euclid's algorithm clears the form's last entry
            while form[i]:
                quotient = basis[i][i] // form[i]
                rest = [a - quotient * b for a, b in zip(basis[i], form, strict=True)]
                basis[i], form = form, rest
            if basis[i][i] < 0:
                basis[i] = [-a for a in basis[i]]
            form = _reduced(form[:i], basis)
            if not any(form):
                break
    basis[-1] = [*_reduced(basis[-1][:-1], basis), basis[-1][-1]]
    return basis[:-1] if sum(basis[-1]) == 1 else basis


def _reduced(form: list[int], lattice: Lattice) -> list[int]:
    """The form modulo the lattice: each entry ends from 0 up to the lattice's diagonal entry."""
    for i in range(len(form) - 1, -1, -1):
        if quotient := form[i] // lattice[i][i]:
            for k, entry in enumerate(lattice[i]):
                form[k] -= quotient * entry
    return form


def _parallelepiped(apexes: list[Point], lattice: Lattice) -> Iterator[Point]:
    """The integer points Σ λ_i apex_i with each λ_i in [0, 1), and the first above 0."""
    volume = math.prod(form[-1] for form in lattice)
    if volume > MAX_POINTS:
        raise LimitExceeded(
            f"a face has over {MAX_POINTS:,} candidates for the Hilbert basis; restrict the cone"
        )
    columns = list(zip(*apexes, strict=True))
    for index in range(volume // lattice[0][0], volume):
        shares: list[int] = []  # volume times λ; the digits of the index choose among solutions
        place = volume
        for form in lattice:
            place //= form[-1]
            digit = index // place % form[-1]
            shares.append((-sum(map(mul, form, shares)) % volume + digit * volume) // form[-1])
        yield tuple([sum(map(mul, shares, column)) // volume for column in columns])


def _minimal(points: set[Point], run: Run) -> set[Point]:
    """The points that are not at least another in every column."""
    ordered = sorted(points, key=sum)  # so only an earlier point can be below a later one
    at_most = [_prefix_sets(column, run) for column in zip(*ordered, strict=True)]
    kept = set()
    for i, point in enumerate(ordered):
        run.tick()
        below = (1 << i) - 1
        for sets, x in zip(at_most, point, strict=True):
            below &= sets[x]
            if not below:
                kept.add(point)
                break
    return kept


def _prefix_sets(column: Sequence[int], run: Run) -> dict[int, int]:
    """For each value in the column, the set of the positions that hold at most that value."""
    positions: dict[int, list[int]] = {}
    for i, x in enumerate(column):
        positions.setdefault(x, []).append(i)
    bits, sets = bytearray(len(column) // 8 + 1), {}
    for x in sorted(positions):
        run.tick()
        for i in positions[x]:
            bits[i >> 3] |= 1 << (i & 7)
        sets[x] = int.from_bytes(bits, "little")
    return sets
