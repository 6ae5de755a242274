"""Turaev–Viro invariants.

The manifolds are a seeded sample of Kneser's table of closed orientable ones. Regina's time is the
better of its treewidth and backtracking algorithms. Kneser remembers the weights of each level
between calls.
"""

import random
from fractions import Fraction

import pytest

import kneser as kn


def ours(signatures, r):
    return [kn.turaev_viro(signature, r).coefficients for signature in signatures]


def _regina(signatures, r, algorithm):
    import regina

    algorithm = getattr(regina.Algorithm, algorithm)
    values = (regina.Triangulation3(s).turaevViro(r, True, algorithm) for s in signatures)
    return [tuple(Fraction(str(v[i])) for i in range(v.degree())) for v in values]


def regina_treewidth(signatures, r):
    return _regina(signatures, r, "Treewidth")


def regina_backtracking(signatures, r):
    return _regina(signatures, r, "Backtrack")


@pytest.mark.work("Turaev–Viro invariants of 20 census manifolds, r = 3 to 7")
@pytest.mark.parametrize("r", range(3, 8))
def test_turaev_viro(race, r):
    table = [t.isosig() for _, t in kn.census_table("closed_orientable")]
    race(ours, [regina_treewidth, regina_backtracking], random.Random(0).sample(table, 20), r)
