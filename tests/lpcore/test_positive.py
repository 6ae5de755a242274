"""Points that are positive everywhere, and exact solutions from rough ones."""

import random

import flint
import numpy as np
import pytest

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.solvers.lifting import lifted_solutions
from kneser.lpcore.tree.positive import positive_point
from tests.lpcore.brute_force import dot


@pytest.mark.parametrize(("solver", "dense_rows"), [("auto", 0), ("highs", 0), ("highs", 5)])
@pytest.mark.parametrize("largest", [3, 10**4, 10**13, 10**30])
def test_a_point_or_a_farkas_vector(solver, dense_rows, largest, monkeypatch):
    monkeypatch.setattr(tuning, "MAX_DENSE_ROWS", dense_rows)
    rng, answers = random.Random(largest), set()
    for _ in range(20):
        rows = [[rng.randint(-largest, largest) for _ in range(10)] for _ in range(5)]
        x, y = positive_point(Cone(rows), Run(solver=solver), record=True)
        answers.add(x is None)
        if x is None:
            combined = [dot(y, column) for column in zip(*rows, strict=True)]
            assert max(combined) <= 0 > min(combined)
        else:
            assert min(x) > 0
            assert not any(dot(row, x) for row in rows)
    assert answers == {True, False}


def candidates(matrix, target, solve):
    rows, columns = matrix.nonzero()
    return lifted_solutions((rows, columns, matrix[rows, columns]), target, solve, Run())


@pytest.mark.parametrize("precision", [np.float64, np.float32])
def test_lifting_reaches_denominators_of_hundreds_of_bits(precision):
    rng = np.random.default_rng(0)
    matrix = rng.integers(-3, 4, (60, 60)) + 40 * np.eye(60, dtype=np.int64)
    target = rng.integers(-9, 9, 60)
    inverse = np.linalg.inv(matrix).astype(precision)
    numerators, denominator = next(candidates(matrix, target, inverse.dot))
    exact = flint.fmpz_mat(matrix.tolist()).solve(flint.fmpz_mat(60, 1, target.tolist()))
    assert [flint.fmpq(p, denominator) for p in numerators] == exact.entries()
    assert denominator.bit_length() > 250


@pytest.mark.parametrize("wrong", [0.0, np.nan, np.inf, 1e30])
def test_lifting_gives_up_on_a_useless_solver(wrong):
    matrix, target = np.array([[2, 1], [1, 3]]), np.array([1, 1])
    assert list(candidates(matrix, target, lambda b: np.full(2, wrong))) == []
