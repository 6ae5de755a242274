"""Every hand-over between solvers is forced, and the answer survives it."""

import itertools
import random

import numpy as np
import pytest

from kneser import KneserError, NormalSurface, examples, surface_cone
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.model.system import Verdict
from kneser.lpcore.solvers import highs, selection
from kneser.lpcore.solvers import ppl as referee
from kneser.lpcore.solvers.simplex._kernel import Kernel
from kneser.lpcore.tree import search
from kneser.lpcore.tree.cone_problem import ConeProblem
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.search import stream_rays
from tests.lpcore.brute_force import all_rays, check_tree, dot, random_cone
from tests.lpcore.test_search import medium_cone


@pytest.fixture
def calls(monkeypatch):
    """How many nodes HiGHS and pplpy were given."""
    counts = {highs.Highs: 0, referee.Referee: 0}
    for solver in counts:

        def counted(self, state, solver=solver, decide=solver.decide):
            counts[solver] += 1
            return decide(self, state)

        monkeypatch.setattr(solver, "decide", counted)
    return counts


def assert_proved(cone, expected, **options):
    tree, run = Tree(), Run(**options)
    assert sorted(stream_rays(cone, run, tree=tree)) == expected
    check_tree(cone, tree, rays=expected)
    return run.nodes


def test_highs_needs_no_referee_on_ordinary_cones(calls):
    cone = medium_cone(0)
    nodes = assert_proved(cone, cone.rays(solver="kernel", method="tree"), solver="highs")
    assert calls[highs.Highs] > nodes / 2
    assert calls[referee.Referee] == 0


def test_auto_leaves_a_large_cone_to_highs(calls, monkeypatch):
    monkeypatch.setattr(tuning, "MAX_KERNEL_ENTRIES", 100)
    cone = medium_cone(0, 7)
    expected = cone.rays(solver="kernel", method="tree")
    monkeypatch.delattr(selection, "Kernel")
    assert_proved(cone, expected)
    assert calls[highs.Highs] > 0


def test_auto_hands_overflowing_nodes_to_highs_and_takes_others_back(calls, monkeypatch):
    monkeypatch.setattr(tuning, "MAX_LISTING_PIVOT_WORK", 0.01)
    shared, handed, walk = 0, [], ConeProblem.explore

    def watched(self, subtree, budget, run):
        handed.append(subtree.declined)
        return walk(self, subtree, budget, run)

    monkeypatch.setattr(ConeProblem, "explore", watched)
    monkeypatch.setattr(tuning, "FIRST_LISTING_BUDGET", 0)
    for seed in range(60):
        cone = random_cone(seed, largest=2**9)
        handed.clear()
        assert_proved(cone, all_rays(cone))
        shared += (True, False) in itertools.pairwise(handed)
    assert shared > 0
    assert calls[highs.Highs] > 0


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("largest", [2**9, 2**80])
def test_a_search_that_the_kernel_declines_never_needs_pplpy(largest, threads, calls, monkeypatch):
    """HiGHS takes the search over, and gives back the nodes that doubles cannot settle."""
    monkeypatch.setattr(tuning, "MAX_FINDING_PIVOT_WORK", 0.01)
    monkeypatch.setattr(tuning, "CHAIN_LENGTH", 2)
    answers = set()
    for seed in range(30):
        cone, rng = random_cone(seed, largest=largest), random.Random(seed)
        forms = [[rng.randint(-9, 2) for _ in range(cone.columns)] for _ in range(5)]
        expected = any(dot(form, ray) > 0 for ray in all_rays(cone) for form in forms)
        finder = search.PointSearch(cone, forms, Run(threads=threads), record=True)
        finder.advance()
        assert (finder.hit is not None) == expected
        if finder.hit:
            assert dot(forms[finder.hit[0]], finder.hit[1]) > 0
        for form, tree in zip(forms, finder.trees, strict=False):
            check_tree(cone, tree, form=form)
        answers.add(expected)
    assert answers == {False, True}
    assert calls[highs.Highs] > 0
    assert calls[referee.Referee] == 0


def test_numbers_beyond_doubles_reach_the_referee(calls):
    big = 2**70 + 1
    cone = Cone([[big, -1, 0], [0, big, -1]])
    assert_proved(cone, [(1, big, big**2)], solver="highs")
    assert calls[referee.Referee] > 0


LIES = {
    "opposite verdict": lambda feasible, values, rows, state: (
        not feasible,
        np.ones(rows if feasible else len(state)),
    ),
    "spoilt witness": lambda feasible, values, rows, state: (feasible, values[::-1] + 0.25),
    "no witness": lambda feasible, values, rows, state: (feasible, None),
    "not a number": lambda feasible, values, rows, state: (feasible, values * np.nan),
}


@pytest.mark.parametrize("lie", LIES)
def test_a_wrong_verdict_of_highs_goes_to_the_referee(lie, calls, monkeypatch):
    honest = highs.Highs.propose

    def propose(self, state):
        feasible, values, pivots = honest(self, state)
        if values is None:
            return feasible, values, pivots
        return *LIES[lie](feasible, values, len(self.system.rows), state), pivots

    monkeypatch.setattr(highs.Highs, "propose", propose)
    cone = medium_cone(0, 6)
    assert_proved(cone, cone.rays(solver="kernel", method="tree"), solver="highs")
    assert calls[referee.Referee] > 0


def test_blands_rule_finishes_the_search(monkeypatch):
    cone = medium_cone(4)
    expected = cone.rays(method="tree")
    monkeypatch.setattr(selection, "Kernel", lambda *a, **k: Kernel(*a, **k, patience=1))
    assert_proved(cone, expected)


@pytest.mark.parametrize("solver", ["kernel", "highs"])
def test_audit_agrees_on_every_leaf(solver, calls):
    for seed in range(40):
        cone = random_cone(seed)
        assert cone.rays(solver=solver, audit=True) == all_rays(cone)
    assert calls[referee.Referee] > 40


def test_audit_catches_a_solver_that_loses_a_ray(monkeypatch):
    monkeypatch.setattr(highs.Highs, "decide", lambda self, state: Verdict(None))
    cone = Cone([[1, -1]])
    assert cone.rays(solver="highs", method="tree") == []
    with pytest.raises(KneserError, match="audit failed"):
        cone.rays(solver="highs", audit=True)


def test_audit_catches_a_false_point(monkeypatch):
    monkeypatch.setattr(highs.Highs, "decide", lambda self, state: Verdict([1, 0, 1]))
    with pytest.raises(KneserError, match="audit failed"):
        Cone([[1, -1]]).find(solver="highs", audit=True)


def test_highs_finds_a_point_that_the_kernel_is_slow_to_reach(calls):
    t = examples.lens(303, 1)
    cone = surface_cone(t)
    point = cone.find(threads=1)
    assert any(NormalSurface(t, point, "quad").edge_weights)
    assert 0 < calls[highs.Highs] < 10
    assert cone.find(threads=2) == point


@pytest.mark.parametrize("work", [None, 0.5])
def test_the_rival_changes_no_answer_and_no_proof(monkeypatch, calls, work):
    def outcome(cone, form):
        point_search = search.PointSearch(cone, [form], Run(), record=True)
        while not point_search.advance(work):
            pass
        if point_search.hit:
            assert dot(form, NormalSurface(t, point_search.hit[1], "quad").vector()) > 0
        return [b"".join(tree.chunks()) for tree in point_search.trees]

    for name in "FIRST_FINDING_BUDGET", "LEAST_PIVOTS_PER_ROW":
        monkeypatch.setattr(tuning, name, 0.01)
    rng, t = random.Random(0), examples.poincare()
    cone = surface_cone(t)
    forms = [[rng.randint(-3, 1) for _ in range(cone.columns)] for _ in range(20)]
    expected = [outcome(cone, form) for form in forms]
    assert {*map(bool, expected)} == {False, True}
    monkeypatch.setattr(tuning, "VARIABLES_FOR_RIVAL", 0)
    monkeypatch.setattr(tuning, "WORK_BEFORE_RIVAL", 1)
    assert [outcome(cone, form) for form in forms] == expected
    assert calls[highs.Highs]
