"""Every solver lists the same rays, finds the same answers and proves them."""

import random

import pytest

from kneser.common import tuning
from kneser.common.run import SOLVERS, Run
from kneser.lpcore import Cone
from kneser.lpcore.polyhedra.reduction import reduce_to_ray
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.search import PointSearch, stream_rays
from tests.lpcore.brute_force import all_rays, check_tree, contains, dot, random_cone

#: Coefficients on either side of each width of the kernel, and far beyond doubles.
MAGNITUDES = [3, 2**7, 2**14, 2**29, 2**31, 2**62, 2**64, 2**130, 2**1100]


@pytest.mark.parametrize("largest", MAGNITUDES, ids=lambda n: f"{n.bit_length()} bits")
@pytest.mark.parametrize("solver", SOLVERS)
def test_rays_and_their_proof(solver, largest):
    for seed in range(150 if solver == "kernel" else 60 if largest == 3 else 12):
        cone, tree = random_cone(seed, largest=largest), Tree()
        expected = all_rays(cone)
        assert cone.rays(method="tree", solver=solver) == expected
        assert sorted(stream_rays(cone, Run(solver=solver), tree=tree)) == expected
        check_tree(cone, tree, rays=expected)


@pytest.mark.parametrize("largest", [3, 2**40], ids=["small", "wide"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_points_and_their_refutations(solver, largest):
    for seed in range(400 if solver == "kernel" else 60):
        cone, rng = random_cone(seed, largest=largest), random.Random(seed)
        forms = [[rng.randint(-largest, 1) for _ in range(cone.columns)] for _ in range(3)]
        rays, run = all_rays(cone), Run(solver=solver)
        found = PointSearch(cone, forms, run, record=True)
        assert found.advance()
        assert (found.hit is not None) == any(dot(f, ray) > 0 for f in forms for ray in rays)
        if found.hit is None:
            for form, tree in zip(forms, found.trees, strict=True):
                check_tree(cone, tree, form=form)
        else:
            form, point = forms[found.hit[0]], found.hit[1]
            assert contains(cone, point)
            assert dot(form, point) > 0


def test_reduce_to_ray_keeps_the_form_positive():
    reduced = 0
    for seed in range(400):
        free, rng = random_cone(seed), random.Random(seed)
        cone = Cone(free.equations, (), free.inequalities, free.columns)
        rays = all_rays(cone)
        point = [sum(column) for column in zip(*rays, strict=True)]
        form = [rng.randint(-2, 3) for _ in range(cone.columns)]
        if rays and dot(form, point) > 0:
            ray = reduce_to_ray(cone, point, form, Run())
            assert ray in rays
            assert dot(form, ray) > 0
            reduced += len(rays) > 2
    assert reduced > 50


@pytest.mark.parametrize("solver", SOLVERS)
def test_required_variables(solver):
    for seed in range(50):
        cone = random_cone(seed)
        a, b = 0, cone.columns - 1
        sums = [
            [p + q for p, q in zip(r, s, strict=True)]
            for r in all_rays(cone)
            for s in all_rays(cone)
        ]
        point = cone.find(nonzero=[a, b], solver=solver, audit=True)
        assert (point is not None) == any(x[a] and x[b] and contains(cone, x) for x in sums)
        assert point is None or (point[a] and point[b] and contains(cone, point))


def medium_cone(seed, tetrahedra=11):
    """Rows like quad equations, with a tree of thousands of nodes."""
    rng = random.Random(seed)
    rows = [[0] * 3 * tetrahedra for _ in range(tetrahedra)]
    for j in range(3 * tetrahedra):
        for sign in (1, 1, -1, -1):
            rng.choice(rows)[j] += sign
    return Cone(rows, [range(j, j + 3) for j in range(0, 3 * tetrahedra, 3)])


@pytest.fixture
def tiny_budgets(monkeypatch):
    for name in ("FIRST_LISTING_BUDGET", "FIRST_FINDING_BUDGET", "LAST_BUDGET"):
        monkeypatch.setattr(tuning, name, 3)
    monkeypatch.setattr(tuning, "ROUND_SIZE", 16)


@pytest.mark.usefixtures("tiny_budgets")
def test_threads_change_neither_the_stream_nor_the_proof():
    cone, results = medium_cone(1), []
    for threads in (1, 2, 5):
        tree = Tree()
        rays = list(stream_rays(cone, Run(threads=threads), tree=tree))
        results.append((rays, list(tree.chunks())))
    assert results[0] == results[1] == results[2]
    assert len(rays) > 10
    check_tree(cone, tree, rays=rays)


@pytest.mark.usefixtures("tiny_budgets")
def test_threads_and_pauses_do_not_change_the_point():
    cone = medium_cone(2)
    rng = random.Random(0)
    forms = [[rng.randint(-9, 2) for _ in range(cone.columns)] for _ in range(30)]
    hits = set()
    for threads, work in [(1, None), (3, None), (1, 5), (4, 20)]:
        found = PointSearch(cone, forms, Run(threads=threads))
        while not found.advance(work):
            pass
        hits.add(found.hit)
    assert len(hits) == 1
    assert None not in hits
