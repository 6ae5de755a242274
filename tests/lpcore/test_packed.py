"""The kernel's tableau is exact in every form, and changes form before it can overflow.

A walk packs its tableau only after some pivots, and only while the entries are small. So these
cones have long walks, and minors that cross the limit of each width in both directions.
"""

import random
from functools import partial

import pytest

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.solvers import selection
from kneser.lpcore.solvers.simplex._kernel import Kernel
from kneser.lpcore.tree.cone_problem import ConeProblem
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.search import PointSearch, stream_rays
from kneser.lpcore.tree.subtrees import Subtree
from tests.lpcore.brute_force import all_rays, check_tree, contains, dot

#: A column has one more vector after every eight rows. Beyond 64 rows nothing is packed.
HEIGHTS = [1, 2, 3, 7, 8, 9, 16, 17, 24, 25, 32, 33, 40, 41, 48, 49, 56, 57, 63, 64, 65, 70]

#: The bits in an entry of 4, 8, 16, 24, 32 and 48 bytes.
WIDTHS = [32, 64, 128, 192, 256, 384]


def coefficient(rng, bits, twos):
    """A number of up to so many bits. With ``twos``, all but two of them come from a power of 2."""
    bits = rng.randint(bits // 2, bits)
    if twos:
        return rng.randint(-3, 3) << max(bits - 2, 0)
    return rng.randint(-(2**bits), 2**bits)


def tall_cone(seed, rows, twos):
    """Inequalities that all hold at (1, 1, 1, 1). Bases of two or three rows are near the limit."""
    rng = random.Random(f"{seed} {rows} {twos}")
    bits = rng.randint(4, 10)
    bounds = [[coefficient(rng, bits, twos) for _ in range(4)] for _ in range(rows)]
    return Cone([], [], [row if sum(row) > 0 else [-a for a in row] for row in bounds], 4)


def wide_cone(seed, rows, twos):
    """A few equations with groups. Some columns are large enough to overflow the packed form."""
    rng = random.Random(f"{seed} {rows} {twos}")
    columns, bits = rows + 10, rng.randint(22, 32) // rows
    sizes = [rng.choice([bits, max(bits // 2, 2)]) for _ in range(columns)]
    equations = [[coefficient(rng, size, twos) for size in sizes] for _ in range(rows)]
    return Cone(equations, [rng.sample(range(columns), 2) for _ in range(3)])


def assert_lists(cone, *, proof):
    expected = cone.rays(method="double-description")
    assert cone.rays(method="tree", solver="kernel", threads=1, timeout=20) == expected
    if proof:
        tree = Tree()
        assert sorted(stream_rays(cone, Run(solver="kernel", threads=1), tree=tree)) == expected
        check_tree(cone, tree, rays=set(expected))


def assert_finds(cone, seed):
    """Forms that are at most 0 on the cone are refuted, and then one that is not is found."""
    rng, rays = random.Random(seed), cone.rays(method="double-description")
    forms = []
    for _ in range(12 if rays else 0):
        form = [rng.randint(-9, 9) for _ in range(cone.columns)]
        excess = max(-(-dot(form, ray) // sum(ray)) for ray in rays)
        forms.append([a - excess for a in form])
    refuted = PointSearch(cone, forms, Run(solver="kernel", threads=1), record=True)
    assert refuted.advance()
    assert refuted.hit is None
    for form, tree in zip(forms, refuted.trees, strict=True):
        check_tree(cone, tree, form=form)
    for form in forms:
        form = [a + 1 for a in form]
        point = cone.find(positive=form, solver="kernel", threads=1)
        assert contains(cone, point)
        assert dot(form, point) > 0


def quad_like_cone(seed, rows, largest):
    """Sparse rows and groups of three, so that even finding one point takes a long walk."""
    rng = random.Random(seed)
    equations = [[0] * 3 * rows for _ in range(rows)]
    for j in range(3 * rows):
        for sign in (1, 1, -1, -1):
            rng.choice(equations)[j] += sign * rng.choice([1, 1, rng.randint(1, largest)])
    return Cone(equations, [range(j, j + 3) for j in range(0, 3 * rows, 3)])


def scaled(cone, factors):
    """The cone with some columns multiplied. Minors shrink again once these are held at 0."""
    rows = [[a * factors.get(j, 1) for j, a in enumerate(row)] for row in cone.equations]
    return Cone(rows, cone.exclusive)


either_parity = pytest.mark.parametrize("twos", [False, True], ids=["any", "twos"])


@either_parity
@pytest.mark.parametrize("rows", HEIGHTS)
def test_every_height(rows, twos):
    for seed in range(4):
        assert_lists(tall_cone(seed, rows, twos), proof=seed == 0)


@either_parity
@pytest.mark.parametrize("rows", [1, 2, 3, 4, 6])
def test_minors_near_the_limit(rows, twos):
    for seed in range(60):
        assert_lists(wide_cone(seed, rows, twos), proof=seed < 8)


@pytest.mark.parametrize("width", WIDTHS)
def test_entries_at_the_edge_of_a_word(width):
    for bits in [*range(width // 2 - 4, width // 2 + 2), *range(width - 6, width + 2)]:
        for big in 2**bits - 1, 2**bits, 2**bits + 1:
            cone = Cone([[big, -big - 1, 0], [1, 1, -1]])
            assert cone.rays(method="tree", solver="kernel") == [(big + 1, big, 2 * big + 1)]
            cone = Cone([[big, big, -big, -1, 1], [-big, big, 1, big, -big]])
            assert cone.rays(method="tree", solver="kernel") == all_rays(cone)


@either_parity
@pytest.mark.parametrize("width", WIDTHS)
def test_minors_at_the_edge_of_a_word(width, twos):
    rng = random.Random(f"{width} {twos}")
    for seed in range(120):
        rows = rng.randint(2, 4)
        top = (width + rng.randint(-8, 2)) // rows
        equations = [
            [
                rng.randint(-3, 3) << rng.randint(top - 3, top - 1)
                if twos and rng.random() < 0.8
                else rng.choice([-1, 1]) * (2**top - rng.randint(0, 2 ** rng.randint(0, top)))
                for _ in range(rows + 5)
            ]
            for _ in range(rows)
        ]
        assert_lists(Cone(equations), proof=seed < 15)


@pytest.mark.parametrize("width", WIDTHS)
def test_determinants_full_of_twos(width):
    rng = random.Random(width)
    for seed in range(12):
        cone = quad_like_cone(seed, 7, 4)
        cone = scaled(cone, {j: 2 ** rng.randint(0, width // 4) for j in range(cone.columns)})
        assert_lists(cone, proof=seed < 4)
        if seed < 2:
            assert_finds(cone, seed)


@pytest.mark.parametrize("width", WIDTHS[1:])
def test_entries_that_shrink(width):
    """One column makes the entries wide. Another leaves them near the limit of a narrower form."""
    rng = random.Random(width)
    for seed in range(24):
        cone = quad_like_cone(seed, 9, 2)
        wide, near = rng.sample(range(cone.columns), 2)
        bits = rng.choice([0, rng.randint(40, 64), rng.randint(104, 128)])
        cone = scaled(cone, {wide: rng.getrandbits(width) | 1, near: rng.getrandbits(bits) | 1})
        assert_lists(cone, proof=seed < 4)
        if seed < 3:
            assert_finds(cone, seed)


def test_narrowing_spares_work():
    def work(cone):
        walker = ConeProblem(cone, (), listing=True, record=False)
        return walker.explore(Subtree(walker.state(zero=[0])), 10**6, Run(solver="kernel"))[1]

    cone = quad_like_cone(0, 14, 1)
    assert work(scaled(cone, {0: 3**200})) < 4 * work(cone)


@pytest.mark.parametrize("largest", [1, 8, 32])
def test_points_and_refutations(largest):
    for seed in range(4):
        cone = quad_like_cone(seed, 9, largest)
        assert_lists(cone, proof=True)
        assert_finds(cone, seed)


@pytest.mark.parametrize("patience", [1, 3])
def test_blands_rule_takes_over_from_a_packed_tableau(monkeypatch, patience):
    monkeypatch.setattr(selection, "Kernel", partial(Kernel, patience=patience))
    for seed in range(4):
        assert_lists(quad_like_cone(seed, 9, 4), proof=True)
        assert_lists(tall_cone(seed, 20, False), proof=True)


@pytest.mark.parametrize("factor", [1, 3**50, 3**100], ids=["words", "16 bytes", "wider"])
def test_a_walk_does_not_depend_on_earlier_walks(factor):
    cone, run = scaled(quad_like_cone(0, 12, 8), {5: factor}), Run(solver="kernel")

    def walk(walker, subtree):
        [found], work, _ = walker.explore(subtree, 50, run)
        return found.points, found.open, found.proof, work

    used = ConeProblem(cone, (), listing=True, record=True)
    states = walk(used, *used.roots())[1]
    assert len(states) > 2
    for state in [*states, *used.roots(), *reversed(states)]:
        assert walk(used, state) == walk(ConeProblem(cone, (), listing=True, record=True), state)


@pytest.mark.parametrize("factor", [1, 3**50, 3**100], ids=["words", "16 bytes", "wider"])
def test_threads_change_neither_the_stream_nor_the_proof(monkeypatch, factor):
    for name in ("FIRST_LISTING_BUDGET", "LAST_BUDGET"):
        monkeypatch.setattr(tuning, name, 20)
    cone, results = scaled(quad_like_cone(1, 12, 8), {5: factor}), []
    for threads in (1, 3):
        tree = Tree()
        rays = list(stream_rays(cone, Run(threads=threads), tree=tree))
        results.append((rays, list(tree.chunks())))
    assert results[0] == results[1]
