"""Maximal faces and Hilbert bases, against their definitions."""

import itertools
import random

import pytest

from kneser import LimitExceeded, SearchTimeout
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.polyhedra._peeling import peel
from tests.lpcore.brute_force import all_rays, contains, dot, random_cone, standard_form


def total(points):
    return tuple(map(sum, zip(*points, strict=True)))


def completed_basis(cone):
    """Contejean and Devie's algorithm: grow vectors by units that point back at the subspace."""
    rows, width = standard_form(cone)
    columns = [tuple(row[j] for row in rows) for j in range(width)]
    basis, level = [], {(0,) * width: (0,) * len(rows)}
    while level:
        grown = {}
        for x, defect in level.items():
            for j, column in enumerate(columns):
                if not any(x) or sum(a * b for a, b in zip(defect, column, strict=True)) < 0:
                    y = (*x[:j], x[j] + 1, *x[j + 1 :])
                    if not any(all(map(int.__le__, b, y)) for b in basis):
                        grown[y] = total([defect, column])
        basis += [y for y, defect in grown.items() if not any(defect)]
        level = {y: defect for y, defect in grown.items() if any(defect)}
    return sorted(x[: cone.columns] for x in basis if contains(cone, x[: cone.columns]))


def test_maximal_faces_are_the_maximal_sets_of_rays_with_an_admissible_sum():
    several = 0
    for seed in range(300):
        cone = random_cone(seed)
        rays = all_rays(cone)
        if len(rays) <= 9:
            subsets = [s for k in range(len(rays)) for s in itertools.combinations(rays, k + 1)]
            faces = [s for s in subsets if contains(cone, total(s))]
            maximal = sorted(s for s in faces if not any(set(s) < set(other) for other in faces))
            assert cone.maximal_faces() == maximal
            several += len(maximal) > 1
    assert several > 30


def dense_cone(seed):
    rng = random.Random(seed)
    rows = [[rng.randint(-3, 3) for _ in range(6)] for _ in range(2)]
    return Cone(rows[: 1 + seed % 2], [[0, 1]] * (seed % 3), rows[1 + seed % 2 :])


def test_hilbert_bases_of_random_cones():
    larger = 0
    for cone in [*map(random_cone, range(200)), *map(dense_cone, range(60))]:
        if len(cone.equations) + len(cone.inequalities) <= 3:
            basis = cone.hilbert_basis()
            assert basis == completed_basis(cone)
            larger += basis != cone.rays()
    assert larger > 30


def test_magic_squares_of_order_four():
    lines = [range(k, 16, 4) for k in range(4)] + [range(4 * k, 4 * k + 4) for k in range(1, 4)]
    lines += [(0, 5, 10, 15), (3, 6, 9, 12)]
    basis = Cone([[(j in line) - (j < 4) for j in range(16)] for line in lines]).hilbert_basis()
    assert sorted(sum(square[:4]) for square in basis) == [1] * 8 + [2] * 12


@pytest.mark.parametrize("bits", [14, 28, 31, 70])
def test_a_column_of_large_numbers_changes_nothing(bits):
    for seed in range(40):
        cone, rng = dense_cone(seed), random.Random(seed)
        form = [rng.getrandbits(bits) for _ in range(cone.columns)]
        equations, inequalities = (
            [[0, *r] for r in rs] for rs in (cone.equations, cone.inequalities)
        )
        groups = [[j + 1 for j in group] for group in cone.exclusive]
        wide = Cone([[-1, *form], *equations], groups, inequalities)
        assert wide.hilbert_basis() == sorted((dot(form, x), *x) for x in cone.hilbert_basis())


@pytest.mark.parametrize("bits", [20, 30, 31, 70])
def test_large_rays_that_span_every_integer_point(bits):
    q = 2**bits
    cone = Cone([], inequalities=[[q + 1, -q], [-(q + 2), q + 1]])
    assert cone.hilbert_basis() == [(q, q + 1), (q + 1, q + 2)]


def test_huge_rays_with_a_small_basis():
    big = 3**50
    cone = Cone([[1, 1, -2, 0], [big, big + 2, 0, -1]])
    assert cone.hilbert_basis() == [
        (0, 2, 1, 2 * big + 4),
        (1, 1, 1, 2 * big + 2),
        (2, 0, 1, 2 * big),
    ]


def test_limits():
    with pytest.raises(LimitExceeded, match="candidates"):
        Cone([[1, 1, -(10**20)]]).hilbert_basis()
    with pytest.raises(SearchTimeout):
        Cone([[1, 1, -(10**7)]]).hilbert_basis(timeout=0.05)


@pytest.mark.parametrize(
    ("rays", "exclusive", "kept"),
    [
        ([(1, 1, 0), (0, 1, 1)], [], 0),
        ([(2, 1, 0), (0, 1, 2)], [], 2),  # half their sum is an integer point
        ([(2, 1, 0), (0, 1, 2)], [[0, 2]], 0),
        ([(2, 3, 1, 0), (0, 0, 1, 2)], [], 0),
        ([(0, 1, 1, 0), (0, 0, 1, 1), (1, 1, 0, 1)], [], 0),  # the last frees the others
        ([(0, 2, 1, 0), (0, 0, 1, 2), (1, 1, 1, 1)], [], 2),
        ([(*[0] * 70, 2, 1, 0), (*[0] * 70, 0, 1, 2)], [[70, 72]], 0),
        ([], [[0, 1]], 0),
    ],
)
def test_rays_with_coprime_entries_in_their_own_columns_are_set_aside(rays, exclusive, kept):
    aside, rest = peel(rays, exclusive, Run())
    assert (rest, aside) == (rays[:kept], rays[kept:])


def test_setting_rays_aside_changes_no_basis(monkeypatch):
    cones = [make(seed) for make in (random_cone, dense_cone) for seed in range(300)]
    bases = [cone.hilbert_basis() for cone in cones]
    assert sum(all(peel(cone.rays(), cone.exclusive, Run())) for cone in cones) > 10
    monkeypatch.setattr(tuning, "MAX_PEELED_RAYS", 0)
    assert [cone.hilbert_basis() for cone in cones] == bases
