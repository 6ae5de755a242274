"""`Cone` as a value, and what it accepts."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

from kneser import InvalidInput
from kneser.common.run import SOLVERS
from kneser.lpcore import Cone

ROWS = [[2, -3, 0], [0, 1, -1]]


@pytest.mark.parametrize(
    "equations",
    [
        np.array(ROWS),
        np.array(ROWS, dtype=float),
        np.array(ROWS, dtype=object),
        scipy.sparse.csr_matrix(ROWS),
        scipy.sparse.coo_array(ROWS),
        [[Fraction(1, 3), Fraction(-1, 2), 0], np.array([0, 1, -1], dtype=np.int8)],
        [iter(row) for row in ROWS],
    ],
)
def test_every_kind_of_matrix_gives_the_same_cone(equations):
    cone = Cone(equations)
    assert cone == Cone(ROWS)
    assert cone.equations == ((2, -3, 0), (0, 1, -1))
    assert {type(value) for row in cone.equations for value in row} == {int}


def test_value_semantics():
    cone = Cone(ROWS, [[2, 0]], [[1, -1, 0]])
    copy = pickle.loads(pickle.dumps(cone))
    assert copy == cone != Cone(ROWS)
    assert hash(copy) == hash(cone)
    assert (copy.inequalities, copy.exclusive, copy.columns) == (((1, -1, 0),), ((0, 2),), 3)
    with pytest.raises(AttributeError):
        cone.columns = 4


@pytest.mark.parametrize("solver", SOLVERS)
def test_cones_without_rows_or_columns(solver):
    assert Cone([], columns=2).rays(solver=solver) == [(0, 1), (1, 0)]
    assert Cone(np.zeros((0, 1))).find(solver=solver) == (1,)
    assert Cone([], columns=0).rays(solver=solver) == []
    assert Cone([[]]).find(solver=solver) is None


def test_absurdly_generous_options():
    assert Cone(ROWS).find(timeout=10**400, threads=2**70) == (3, 2, 2)


def test_restrict():
    cone = Cone([], columns=3)
    assert cone.restrict(zero=[1], inequalities=[[1, 0, -2]]).rays() == [(1, 0, 0), (2, 0, 1)]
    assert cone.restrict(equations=ROWS).rays() == [(3, 2, 2)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Cone([]), "needs columns="),
        (lambda: Cone([[1, 2], [3]]), "row 1 of equations has 1 entries"),
        (lambda: Cone([[0.1, 1]]), "not exact"),
        (lambda: Cone([[float("nan"), 1]]), "not exact"),
        (lambda: Cone([["1", 1]]), "not exact"),
        (lambda: Cone([1, 2]), "must be a sequence"),
        (lambda: Cone(None), "must be a sequence"),
        (lambda: Cone(ROWS, [[0, 3]]), "names column 3"),
        (lambda: Cone(ROWS, [[-1, 0]]), "names column -1"),
        (lambda: Cone(ROWS, [0, 1]), "must be a sequence"),
        (lambda: Cone(np.array(ROWS), columns=4), "has 3 columns"),
        (lambda: Cone(ROWS).find(positive=[1]), "positive has 1 entries"),
        (lambda: Cone(ROWS).find(nonzero=[1.0]), "must be an integer"),
        (lambda: Cone(ROWS).rays(solver="glpk"), "solver must be one of"),
        (lambda: Cone(ROWS).iter_rays(method="guess"), "method must be one of"),
        (lambda: Cone(ROWS).rays(solver=np.arange(2)), "solver must be one of"),
        (lambda: Cone(ROWS).rays(seed=np.arange(2)), "must be an integer"),
        (lambda: Cone(ROWS).rays(threads=0), "at least 1"),
        (lambda: Cone(ROWS).rays(timeout=-1), "number of seconds"),
        (lambda: Cone(ROWS).rays(progress="yes"), "True or a function"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InvalidInput, match=message):
        call()
