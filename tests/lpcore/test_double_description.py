"""The double description method against brute force, the tree and pplpy's exact cones."""

import math
import random

import pytest

from kneser import LimitExceeded, SearchTimeout
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.polyhedra import double_description
from kneser.lpcore.polyhedra._description import Description
from tests.lpcore.brute_force import all_rays, contains, dot, random_cone
from tests.support.oracle import Oracle

METHOD = "double-description"


def sparse_cone(seed, columns, equations, inequalities, groups):
    rng = random.Random(seed)

    def row():
        entries = dict(zip(rng.sample(range(columns), 6), [1, 1, -1, -1, 2, -2], strict=True))
        return [entries.get(j, 0) for j in range(columns)]

    return Cone(
        [row() for _ in range(equations)],
        [range(3 * k, 3 * k + 3) for k in range(groups)],
        [row() for _ in range(inequalities)],
    )


def ppl_rays(equations, inequalities, columns):
    import ppl

    cone = ppl.C_Polyhedron(columns, "universe")
    for j in range(columns):
        cone.add_constraint(ppl.Variable(j) >= 0)
    for row in equations:
        cone.add_constraint(ppl.Linear_Expression(list(row), 0) == 0)
    for row in inequalities:
        cone.add_constraint(ppl.Linear_Expression(list(row), 0) >= 0)
    return [tuple(map(int, g.coefficients())) for g in cone.minimized_generators() if g.is_ray()]


@pytest.mark.parametrize("bits", [2, 8, 15, 30, 31, 32, 63, 64, 200])
def test_small_cones_with_numbers_of_every_size(bits):
    for seed in range(400 if bits == 2 else 80):
        cone = random_cone(seed, largest=2**bits - 1)
        assert cone.rays(method=METHOD) == all_rays(cone)


def test_degenerate_cones_match_pplpy():
    oracle = Oracle()  # importing pplpy changes a process, so it gets its own
    try:
        for seed in range(20):
            cone = sparse_cone(seed, 18, 5, seed % 4, seed % 7)
            rays = oracle.ask(ppl_rays, cone.equations, cone.inequalities, cone.columns)
            assert cone.rays(method=METHOD) == sorted(ray for ray in rays if contains(cone, ray))
    finally:
        oracle.close()


@pytest.mark.parametrize("shape", [(30, 9, 2, 10), (70, 3, 3, 20), (130, 4, 1, 30), (24, 8, 0, 0)])
def test_larger_cones_match_the_tree(shape):
    for seed in range(4):
        cone = sparse_cone(seed, *shape)
        assert cone.rays(method=METHOD) == cone.rays(method="tree")


def test_a_row_through_two_opposite_rays_of_a_square_face():
    cone = Cone([[1, 1, -1, -1, 0], [1, 0, -1, 0, 0], [1, -2, 0, 0, 0]])
    assert cone.rays(method=METHOD) == [(0, 0, 0, 0, 1), (2, 1, 2, 1, 0)]


def test_coordinates_outgrow_a_word_on_the_way():
    steps = 100
    rows = [[0] * k + [1, 1, -1] + [0] * (steps - k - 1) for k in range(steps)]
    cone = Cone(rows)
    rays = cone.rays(method=METHOD)
    assert rays == cone.rays(method="tree")
    assert max(map(max, rays)) > 2**64


@pytest.mark.parametrize("largest", [3, 2**20, 2**70])
def test_cutting_further_from_known_rays(largest):
    for seed in range(100):
        cone = random_cone(seed, largest=largest)
        first = Cone(cone.equations[:1], cone.exclusive, cone.inequalities[:1], cone.columns)
        slacks = len(cone.inequalities)
        description = Description(cone.columns, cone.exclusive, slacks, Run(), all_rays(first), 1)
        description.bound(cone.inequalities)
        description.intersect(cone.equations[1:])
        image = [[largest * (j + k) for j in range(cone.columns)] for k in (-2, 1)]
        rays = all_rays(cone)
        assert description.rays(image) == sorted(tuple(dot(f, x) for f in image) for x in rays)
        assert all(math.gcd(*ray) == 1 for ray in description.rays())


def test_no_columns():
    assert Cone([], columns=0).rays(method=METHOD) == []


def test_timeout():
    with pytest.raises(SearchTimeout):
        sparse_cone(0, 180, 60, 0, 60).rays(method=METHOD, timeout=0.1)


def test_a_table_too_large_for_memory_is_refused():
    with pytest.raises(LimitExceeded, match="memory"):
        Cone([], columns=10**7).rays(method=METHOD)


def test_a_named_solver_or_an_audit_means_the_tree():
    cone = random_cone(0)
    assert double_description.preferred(cone, Run())
    assert not double_description.preferred(cone, Run(solver="highs"))
    assert not double_description.preferred(cone, Run(audit=True))
    assert not double_description.preferred(sparse_cone(0, 180, 60, 0, 60), Run())
