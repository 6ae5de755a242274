"""Turaev–Viro invariants.

The manifolds are a seeded sample of Kneser's table of closed orientable ones. Kneser remembers the
weights of each level between calls, and the time to compute them is not counted.
"""

import random
from fractions import Fraction

import pytest

import kneser as kn
from bench.peers import method


def ours(signatures, r):
    return [kn.turaev_viro(signature, r) for signature in signatures]


def _regina(signatures, r, algorithm):
    import regina

    algorithm = getattr(regina.Algorithm, algorithm)
    values = (regina.Triangulation3(s).turaevViro(r, True, algorithm) for s in signatures)
    return [tuple(Fraction(str(v[i])) for i in range(v.degree())) for v in values]


@method("`turaevViro` by treewidth")
def regina_treewidth(signatures, r):
    return _regina(signatures, r, "Treewidth")


@method("`turaevViro` by backtracking")
def regina_backtracking(signatures, r):
    return _regina(signatures, r, "Backtrack")


@method("`turaevViroApprox`", proven=False)
def regina_approximately(signatures, r):
    import regina

    return [regina.Triangulation3(s).turaevViroApprox(r, 1) for s in signatures]


def agree(values, theirs):
    if isinstance(theirs[0], float):
        return [value.evaluate() for value in values] == pytest.approx(theirs, abs=1e-9)
    return [value.coefficients for value in values] == theirs


@pytest.mark.work("Turaev–Viro invariants of 20 census manifolds, r = 3 to 7")
@pytest.mark.parametrize("r", range(3, 8))
def test_turaev_viro(race, r):
    table = [t.isosig() for _, t in kn.census_table("closed_orientable")]
    theirs = [regina_treewidth, regina_backtracking, regina_approximately]
    race(ours, theirs, random.Random(0).sample(table, 20), r, agree=agree)
