"""Branch and bound, against trying every small point."""

import itertools
import math
import random

import pytest

from kneser import PreconditionError, SearchTimeout
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.solvers.highs import Highs
from kneser.lpcore.tree import optimise
from kneser.lpcore.tree.optimise import Range, Unbounded, integer_point
from tests.lpcore.brute_force import all_rays, contains, dot, random_cone

SIZE = 6


def small_points(cone):
    """The integer points whose coordinates add up to at most ``SIZE``."""
    for chosen in itertools.combinations_with_replacement(range(cone.columns + 1), SIZE):
        x = tuple(chosen.count(j) for j in range(cone.columns))
        if contains(cone, x):
            yield x


def random_form(rng, cone, low=-4, high=4):
    return [rng.randint(low, high) for _ in range(cone.columns)]


def check_bounded_programs(seeds, **options):
    solved = 0
    for seed in seeds:
        cone, rng = random_cone(seed), random.Random(seed)
        low = rng.randint(-4, 4)
        ranges = [
            Range([1] * cone.columns, 1, SIZE),
            Range(random_form(rng, cone), *rng.choice([(low, low), (low,), (-math.inf, low)])),
        ]
        gaps = [rng.sample(range(cone.columns), (cone.columns + 1) // 2)] * (seed % 2)
        objective = random_form(rng, cone)
        points = [
            x
            for x in small_points(cone)
            if all(r.low <= dot(r.form, x) <= r.high for r in ranges)
            and not any(all(x[j] for j in gap) for gap in gaps)
        ]
        some = integer_point(cone, ranges, Run(**options), gaps=gaps)
        best = integer_point(cone, ranges, Run(**options), gaps=gaps, objective=objective)
        if points:
            assert some in points
            assert best in points
            assert dot(objective, best) == min(dot(objective, x) for x in points)
            solved += 1
        else:
            assert some is best is None
    assert solved > len(seeds) // 5


@pytest.mark.parametrize(
    ("count", "options"),
    [(150, {}), (60, {"solver": "kernel"}), (12, {"solver": "ppl"}), (12, {"audit": True})],
)
def test_bounded_programs(count, options):
    check_bounded_programs(range(count), **options)


@pytest.mark.parametrize("lie", ["feasible", "infeasible", "silence"])
def test_a_wrong_guide_changes_no_answer(monkeypatch, lie):
    import numpy as np

    def propose_within(self, lower, upper):
        if lie == "feasible":
            return True, np.zeros(len(lower)), 0
        return False, np.ones(len(self.system.rows)) if lie == "infeasible" else None, 0

    monkeypatch.setattr(Highs, "propose_within", propose_within)
    check_bounded_programs(range(25))


def test_least_point_is_the_least_of_the_hilbert_basis():
    for seed in range(120):
        cone, rng = random_cone(seed), random.Random(seed)
        objective, form = random_form(rng, cone, 0, 9), random_form(rng, cone)
        costs = [dot(objective, x) for x in cone.hilbert_basis() if dot(form, x) > 0]
        found = cone.find(positive=form, minimise=objective)
        assert (found and dot(objective, found)) == min(costs, default=None)


def test_unbounded_exactly_when_a_ray_descends():
    raised = 0
    for seed in range(100):
        cone = random_cone(seed)
        objective = random_form(random.Random(seed), cone, -2, 6)
        if any(dot(objective, ray) < 0 for ray in all_rays(cone)):
            with pytest.raises(PreconditionError, match="no least value"):
                cone.find(minimise=objective)
            raised += 1
        else:
            costs = [dot(objective, x) for x in cone.hilbert_basis()]
            found = cone.find(minimise=objective)
            assert (found and dot(objective, found)) == min(costs, default=None)
    assert raised > 10


def test_a_descending_ray_counts_only_beside_a_solution():
    cone = Cone([], exclusive=[[0, 1]], columns=3)
    assert cone.find(nonzero=[1], minimise=[-1, 2, 1]) == (0, 1, 0)
    parity = [Range([0, 2, -2], 1, 1)]
    assert integer_point(cone, parity, Run(), objective=[0, -1, 0]) is None
    with pytest.raises(Unbounded):
        integer_point(cone, [Range([0, 3, -5], 1, 1)], Run(), objective=[0, -1, 0])


@pytest.mark.parametrize("period", [1, optimise.CLOSING_PERIOD])
@pytest.mark.parametrize("solver", ["auto", "kernel"])
def test_gaps_in_a_semigroup_beside_open_directions(monkeypatch, solver, period):
    monkeypatch.setattr(optimise, "CLOSING_PERIOD", period)
    cone = Cone([[1, 0, 1, -1, 0], [0, 1, 3, 0, -2]])
    for value in range(1, 25):
        found = integer_point(cone, [Range([5, 7, 0, 0, 0], value, value)], Run(solver=solver))
        assert (found is None) == (value in (1, 2, 3, 4, 6, 8, 9, 11, 13, 16, 18, 23))


def test_a_thin_strip_without_integer_points():
    # 1 <= 3(x - y) + z <= 2 with z = 0 mod 3, where every direction along x = y is open
    cone = Cone([[0, 0, 1, -3]], inequalities=[[3, -3, 1, 0]])
    assert integer_point(cone, [Range([3, -3, 1, 0], 1, 2)], Run()) is None


@pytest.mark.parametrize("big", [10**9, 10**30, 10**400])
def test_numbers_beyond_floating_point(big):
    cone = Cone([[big + 1, -big, 0], [1, 1, -1]])
    assert cone.find(minimise=[1, 1, 1]) == (big, big + 1, 2 * big + 1)
    assert cone.find(nonzero=[2], minimise=[0, 0, 0]) is not None
    found = integer_point(cone, [Range([0, 0, 1], 2 * big + 2)], Run(), objective=[1, 0, 0])
    assert found == (2 * big, 2 * big + 2, 4 * big + 2)


def test_timeout():
    with pytest.raises(SearchTimeout):
        Cone([[1, -1]]).find(minimise=[1, 1], timeout=0)
