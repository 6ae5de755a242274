"""Integer programs, against trying every small point. The checker reads every proof."""

import json
import math
import pickle
import random
from dataclasses import replace

import pytest

from kneser import PreconditionError, SearchTimeout
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.programs import Minimisation, Program, Range, Search, Unbounded, sparse
from kneser.lpcore.solvers.highs import Highs
from kneser.lpcore.tree import program_problem
from kneser.lpcore.tree.scheduler import Scheduler
from kneser.lpcore.tree.subtrees import Subtree
from tests.lpcore.brute_force import all_rays, dot, random_cone
from tests.lpcore.programs import (
    check_tokens,
    cost,
    for_checker,
    random_program,
    small_solutions,
    tokens_of,
)


def random_form(rng, cone, low=-4, high=4):
    return [rng.randint(low, high) for _ in range(cone.columns)]


def solved(program, **options):
    """A point that the program accepts, or None after the checker has passed the proof."""
    search = Search(program, Run(**options), record=True)
    assert search.advance()
    if search.solution is None:
        check_tokens(program, tokens_of(search.tree))
    return search.solution


def least(program, upward=False, **options):
    """The same, for a point of least cost."""
    search = Minimisation(program, Run(**options), record=True, upward=upward)
    assert search.advance()
    assert search.low == search.high
    check_tokens(replace(program, target=search.low - 1), tokens_of(search.tree))
    return search.solution


def check_bounded_programs(seeds, **options):
    feasible = 0
    for seed in seeds:
        program = random_program(seed)
        points = list(small_solutions(program))
        some = solved(replace(program, objective=None), **options)
        best = least(program, upward=seed % 2, **options)
        if points:
            assert some.denominator == best.denominator == 1
            assert {some.numerators, best.numerators} <= set(points)
            assert best.value(program.objective) == min(cost(program.objective, x) for x in points)
            feasible += 1
        else:
            assert some is best is None
    assert len(seeds) // 5 < feasible < len(seeds)


@pytest.mark.parametrize(
    ("count", "options"),
    [(400, {}), (100, {"solver": "highs"}), (40, {"solver": "ppl"}), (12, {"audit": True})],
)
def test_bounded_programs(count, options):
    check_bounded_programs(range(count), **options)


@pytest.mark.parametrize(("count", "solver"), [(300, "kernel"), (60, "highs"), (25, "ppl")])
def test_rational_points(count, solver):
    """With fewer columns integral, a point is found wherever an integer one exists."""
    fractional = 0
    for seed in range(count):
        program, rng = replace(random_program(seed), with_zero=()), random.Random(seed)
        integral = rng.sample(range(program.columns), rng.randint(0, program.columns))
        split_on = {j: rng.randint(-1, 1) for j in integral[::2]}
        loose = replace(program, integral=integral, split_on=split_on)
        best = least(loose, solver=solver)
        costs = [cost(program.objective, x) for x in small_solutions(program)]
        assert (math.inf if best is None else best.value(program.objective)) <= min(
            costs, default=math.inf
        )
        if best is not None:
            assert not any(best.numerators[j] % best.denominator for j in split_on)
            fractional += best.denominator > 1
    assert fractional > count // 20


@pytest.mark.parametrize(("count", "solver"), [(400, "kernel"), (60, "highs")])
def test_every_search_of_an_unbounded_region_ends(count, solver):
    kinds = set()
    for seed in range(count):
        program = replace(random_program(seed, bounded=False), objective=None)
        if seed % 4 == 0:  # without a lattice, the walls alone must end it
            n = program.columns
            odd = Range(((n, 2), (n + 1, -2), (0, 1 + seed % 3)), 1, 1)
            ranges = [*program.ranges, odd]
            program = replace(program, columns=n + 3, ranges=ranges, integral=range(n + 2))
        search = Search(program, Run(solver=solver, timeout=60), record=True)
        search.advance()
        if search.solution is None:
            tokens = tokens_of(search.tree)
            check_tokens(program, tokens)
            kinds.update(name for token in tokens if isinstance(token, dict) for name in token)
        elif search.solution.denominator == 1:
            for_checker(program).solution(list(search.solution.numerators))
    assert solver != "kernel" or kinds >= {"define", "ray", "le"}


def knapsack(seed, columns=16):
    """Two equations with large coefficients in small numbers: thousands of nodes."""
    rng = random.Random(seed)
    rows = [[rng.randint(1, 99) for _ in range(columns)] for _ in range(2)]
    return Program(
        columns,
        ranges=[Range(sparse(row), sum(row) // 2, sum(row) // 2) for row in rows],
        bounds=dict.fromkeys(range(columns), (0, 1)),
        split_on=dict.fromkeys(range(columns), 0),
    )


def test_threads_and_pauses_change_nothing(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_PROGRAM_BUDGET", 10)
    monkeypatch.setattr(tuning, "LAST_BUDGET", 50)
    answers = set()
    for seed in range(6):
        results = []
        for threads, work in (1, None), (2, None), (2, 300):
            search = Search(knapsack(seed), Run(threads=threads), record=True)
            while not search.advance(work):
                assert work
            results.append(search.solution or tokens_of(search.tree))
        assert results[0] == results[1] == results[2]
        if search.solution is None:
            check_tokens(knapsack(seed), results[0])
        answers.add(search.solution is None)
    assert answers == {False, True}


def test_a_frontier_is_plain_data(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_PROGRAM_BUDGET", 10)
    resumed = 0
    for seed in range(6):
        problem = Search(knapsack(seed), Run()).problem
        frontier, rounds, walk = problem.roots(), 0, None
        while frontier and not walk:
            scheduler = Scheduler(pickle.loads(pickle.dumps(problem)), frontier, Run())
            walk = scheduler.first_point(1 if rounds == 0 else 5000)
            text = json.dumps([subtree.to_json() for subtree in scheduler.frontier()])
            frontier, rounds = list(map(Subtree.from_json, json.loads(text))), rounds + 1
            assert frontier == scheduler.frontier()
        assert (walk is None) == (solved(knapsack(seed)) is None)
        resumed += rounds > 1
    assert resumed > 2


@pytest.mark.parametrize("lie", ["feasible", "infeasible", "silence"])
def test_a_wrong_guide_changes_no_answer(monkeypatch, lie):
    import numpy as np

    def propose_within(self, lower, upper):
        if lie == "feasible":
            return True, np.zeros(len(lower)), 0
        return False, np.ones(len(self.system.rows)) if lie == "infeasible" else None, 0

    monkeypatch.setattr(Highs, "propose_within", propose_within)
    check_bounded_programs(range(15), solver="highs")
    monkeypatch.setattr(tuning, "MAX_FINDING_PIVOT_WORK", 0.001)
    check_bounded_programs(range(15))


def test_blands_rule_ends_a_node_with_upper_bounds(monkeypatch):
    kernel = program_problem.BoundedKernel
    monkeypatch.setattr(
        program_problem, "BoundedKernel", lambda *a, **k: kernel(*a, **k, patience=1)
    )
    check_bounded_programs(range(100))


@pytest.mark.parametrize("bits", [10, 20, 33, 70])
def test_wide_entries(bits):
    """Equations with large coefficients, made to hold at a small point."""
    for seed in range(12):
        rng = random.Random(seed)
        x = [rng.randint(0, 3) for _ in range(6)]
        forms = [sparse([rng.randint(-(2**bits), 2**bits) for _ in x]) for _ in range(1 + seed % 3)]
        program = Program(
            7,
            [(*form, (6, -cost(form, x))) for form in forms],
            bounds={**dict.fromkeys(range(6), (0, 3)), 6: (1, 1)},
            objective=sparse([rng.randint(-9, 9) for _ in x]),
        )
        best = least(program, solver="kernel")
        for_checker(program).solution(list(best.numerators))
        assert best.value(program.objective) <= cost(program.objective, x)


@pytest.mark.parametrize("solver", ["kernel", "highs"])
def test_the_first_point_of_a_linear_program_is_optimal(solver):
    for seed in range(100):
        program = random_program(seed).relaxed()
        if first := solved(program, solver=solver):
            denominator = first.denominator
            finer = tuple((j, 7 * denominator * a) for j, a in program.objective)
            assert not solved(replace(program, objective=finer, target=int(first.value(finer)) - 1))


def test_malformed_programs_are_refused():
    for program in (
        Program(2, [((2, 1),)]),
        Program(2, exclusive=[[[0], [0, 1]]]),
        Program(2, integral=[0], split_on={1: 0}),
        Program(2, bounds={0: (0.5, 1)}),
    ):
        with pytest.raises(ValueError, match=r"columns|integral|integer"):
            Search(program, Run())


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
    falling = Program(3, exclusive=[[[0], [1]]], objective=((1, -1),))
    assert least(replace(falling, ranges=[Range(((1, 2), (2, -2)), 1, 1)])) is None
    with pytest.raises(Unbounded):
        least(replace(falling, ranges=[Range(((1, 3), (2, -5)), 1, 1)]))


@pytest.mark.parametrize("period", [1, tuning.SPLITS_PER_DIRECTION])
@pytest.mark.parametrize("solver", ["highs", "kernel"])
def test_gaps_in_a_semigroup_beside_open_directions(monkeypatch, solver, period):
    monkeypatch.setattr(tuning, "SPLITS_PER_DIRECTION", period)
    rows = [sparse([1, 0, 1, -1, 0]), sparse([0, 1, 3, 0, -2])]
    for value in range(1, 25):
        found = solved(Program(5, rows, [Range(((0, 5), (1, 7)), value, value)]), solver=solver)
        assert (found is None) == (value in (1, 2, 3, 4, 6, 8, 9, 11, 13, 16, 18, 23))


def test_a_thin_strip_without_integer_points():
    # 1 <= 3(x - y) + z <= 2 with z = 0 mod 3, where every direction along x = y is open
    assert solved(Program(4, [sparse([0, 0, 1, -3])], [Range(sparse([3, -3, 1, 0]), 1, 2)])) is None


@pytest.mark.parametrize("big", [10**9, 10**30, 10**400], ids=["9", "30", "400"])
@pytest.mark.parametrize("solver", ["auto", "highs"])
def test_numbers_beyond_floating_point(big, solver):
    cone = Cone([[big + 1, -big, 0], [1, 1, -1]])
    assert cone.find(minimise=[1, 1, 1], solver=solver) == (big, big + 1, 2 * big + 1)
    assert cone.find(nonzero=[2], minimise=[0, 0, 0], solver=solver) is not None
    program = Program(
        3, cone._sparse_rows()[0], [Range(((2, 1),), 2 * big + 2)], objective=((0, 1),)
    )
    assert least(program, solver=solver) == ((2 * big, 2 * big + 2, 4 * big + 2), 1)


def test_a_timeout_keeps_the_best_point():
    with pytest.raises(SearchTimeout) as error:
        Cone([[1, -1]]).find(minimise=[1, 1], timeout=0)
    assert error.value.partial is None
    run = Run()
    search = Minimisation(Program(1, bounds={0: (3, 9)}, objective=((0, 1),)), run)
    while search.solution is None:
        search.advance(0.001)
    run.deadline = 0
    with pytest.raises(SearchTimeout) as error:
        search.advance()
    assert error.value.partial == ((3,), 1)
