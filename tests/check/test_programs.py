"""Forged trees for programs: every condition is needed, and no mutation proves a falsehood."""

import math
import random
from dataclasses import replace

import pytest

from kneser.check.core.values import Refusal
from kneser.common.run import Run
from kneser.lpcore.programs import Program, Range, Search
from tests.lpcore.programs import (
    check_tokens,
    cost,
    for_checker,
    random_program,
    small_solutions,
    tokens_of,
)

X, Y = ((0, 1),), ((1, 1),)

#: 2x = 1. Variable 1 is 2x, and the one row is 2x - s.
HALF = Program(1, ranges=[Range(((0, 2),), 1, 1)])
HALF_TREE = [{"le": [0, 0]}, [1], [-1]]

#: x >= 1 and y >= 1 as ranges, where x and y exclude each other.
RIVALS = Program(2, ranges=[Range(X, 1), Range(Y, 1)], exclusive=[[[0], [1]]])

#: 2x - 2y = 1, which has no end in the direction (1, 1).
STRIP = Program(2, ranges=[Range(((0, 2), (1, -2)), 1, 1)])
STRIP_TREE = [0, 1, {"ray": [1, 1]}, [-1], [1]]


def refuse(program, tokens, complaint):
    with pytest.raises(Refusal, match=complaint):
        check_tokens(program, tokens)


@pytest.mark.parametrize(
    ("program", "tokens"),
    [
        (HALF, HALF_TREE),
        (HALF, [0, [-1], [1]]),
        (RIVALS, [0, [0, 1], [1, 0]]),
        (replace(RIVALS, integral=()), [{"set": [0, 0]}, [0, 1], [1, 0]]),
        (STRIP, STRIP_TREE),
        (STRIP, [{"define": [[0, 1], [1, -1]]}, 3, [-1, 2], [1, -2]]),
        (Program(1, bounds={0: (1, 2)}, with_zero=[[0]]), [{"nonzero": 0}]),
        (Program(2, bounds={0: (1, 1), 1: (1, 1)}, exclusive=[[[0], [1]]]), [None]),
    ],
)
def test_honest_trees(program, tokens):
    check_tokens(program, tokens)
    with pytest.raises(Refusal, match="needs version 2"):
        check_tokens(program, tokens, version=1)
    refuse(program, tokens[:-1], "the steps end")
    refuse(program, [*tokens, None], "tokens after the end")


def test_a_split_leaves_a_gap_only_in_an_integral_variable():
    refuse(replace(HALF, integral=()), HALF_TREE, "not negative all over")
    refuse(replace(RIVALS, integral=()), [0, [0, 1], [1, 0]], "not negative all over")
    tokens = [{"define": [[0, 1], [1, -1]]}, 3, [-1, 2], [1, -2]]
    refuse(replace(STRIP, integral=[0]), tokens, "not negative all over")
    between = Program(1, ranges=[Range(((0, 2),), 1, 1), Range(X)], integral=())
    refuse(between, [{"le": [2, 0]}, [1, -2], [-1, 2]], "not negative all over")


def test_columns_of_one_set_are_not_rivals():
    together = replace(RIVALS, exclusive=[[[0, 1], []]])
    refuse(together, [0, [0, 1], [1, 0]], "has no bound")
    refuse(together, [{"set": [0, 0]}, [0, 1], [1, 0]], "has no bound")
    refuse(RIVALS, [{"ge": [0, 0]}, [0, 1], None], "has no bound")


def test_a_child_does_not_keep_what_its_sibling_assumed():
    refuse(RIVALS, [0, [0, 1], [0, 1]], "has no bound")
    refuse(HALF, [{"le": [0, 0]}, {"define": [[0, 1]]}, [1, 0], [-1, 0]], "must have 1 items")
    refuse(HALF, [{"le": [0, 0]}, {"define": [[0, 1]]}, [1, 0], 2], "a variable must be")


def test_a_split_never_loosens_a_bound():
    refuse(Program(1), [{"le": [0, -1]}, None, None], "not empty")
    refuse(Program(1, bounds={0: (0, 0)}), [{"ge": [0, 5]}, None, None], "not empty")


def test_farkas_vectors():
    refuse(HALF, [[0]], "not negative all over")
    refuse(HALF, [[1]], "has no bound")
    refuse(HALF, [[-1]], "not negative all over")
    refuse(Program(1, ranges=[Range(X, high=0)]), [[-1]], "not negative all over")
    refuse(Program(1, ranges=[Range(X)]), [[-1]], "has no bound")


def test_rays():
    refuse(STRIP, [{"ray": [0, 0]}], "is zero")
    refuse(STRIP, [{"ray": [-1, -1]}], "negative entry")
    refuse(STRIP, [{"ray": [1, 1]}], "may cross a bound")
    refuse(STRIP, [0, {"ray": [1, 0]}], "may cross a bound")
    refuse(STRIP, [1, {"ray": [0, 1]}], "may cross a bound")
    refuse(Program(2, [((0, 1), (1, -1))]), [0, {"ray": [1, 0]}], "fails an equation")
    # The walls are the program's own, though x >= 1 would allow the ray if the wall were at 0.
    refuse(Program(1, bounds={0: (1, math.inf)}), [{"ray": [1]}], "may cross a bound")
    for low, high, a in (1, math.inf, 1), (-math.inf, -1, -1):
        walled = Program(1, ranges=[Range(((0, a),), low, high)])
        refuse(walled, [0, {"ray": [1]}, [a]], "may cross a bound")


def test_a_set_with_a_zero():
    program = Program(2, bounds={0: (1, 1)}, with_zero=[[0, 1]])
    refuse(program, [{"nonzero": 0}], "may still have one")
    refuse(program, [{"nonzero": -1}], "a set must be")


@pytest.mark.parametrize(
    "token",
    [
        *(True, -1, 2, "0", {}, [True], [1, 0], {"farkas": [1]}, {"empty": None}, {"null": [1]}),
        *({"ge": [0]}, {"ge": [0, None]}, {"le": [-1, 0]}, {"ge": [0, 1], "le": [0, 0]}),
        *({"set": [0, 0]}, {"define": [[1, 1]]}, {"define": [[-1, 1]]}, {"define": 0}, {"ray": 1}),
    ],
)
def test_malformed_tokens(token):
    refuse(HALF, [token, *HALF_TREE], "must|malformed|unknown")


def test_solutions():
    program = for_checker(replace(RIVALS, ranges=[Range(X, high=2)], with_zero=[[1]]))
    assert program.solution([2, 0]) == (2, 0)
    for x, complaint in ([3, 0], "bounds"), ([1, 1], "two sets"), ([0, 1], "no 0"), ([0], "items"):
        with pytest.raises(Refusal, match=complaint):
            program.solution(x)


def test_no_tree_for_a_lower_target_passes_at_the_optimum():
    tried = 0
    for seed in range(300):
        program, rng = random_program(seed), random.Random(seed)
        costs = [cost(program.objective, x) for x in small_solutions(program)]
        if not costs:
            continue
        search = Search(replace(program, target=min(costs) - 1), Run(), record=True)
        search.advance()
        tokens = tokens_of(search.tree)
        for _ in range(10):
            with pytest.raises(Refusal):
                check_tokens(replace(program, target=min(costs)), tokens)
            ray = {"ray": [rng.randint(0, 1) for _ in range(program.columns)]}
            tokens[rng.randrange(len(tokens))] = rng.choice([*tokens, ray, None, {"nonzero": 0}])
            tried += 1
    assert tried > 500
