"""Lists that fix forced variables without a split, against double description."""

import random

import pytest

from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.searches import Tree, stream_rays
from kneser.surfaces.equations import matching_cone
from kneser.triangulation.formats.loading import load


def sparse_cone(rng, padding):
    """Short rows and overlapping groups, after so many columns that are held at 0."""
    width = rng.randint(4, 22)
    columns = range(padding, padding + width)

    def row(length):
        entries = [0] * (padding + width)
        for j in rng.sample(columns, min(length, width)):
            entries[j] = rng.choice([-2, -1, -1, 1, 1, 3])
        return entries

    equations = [row(rng.choice([2, 3, 4, 6, 22])) for _ in range(rng.randint(1, width // 2))]
    groups = [rng.sample(columns, rng.randint(2, 4)) for _ in range(rng.randint(0, width // 2))]
    unused = [1] * padding + [0] * width
    return Cone([unused, *equations], groups, [row(4) for _ in range(rng.randrange(3))])


@pytest.mark.parametrize("padding", [0, 55, 104], ids=["one word", "two words", "at the limit"])
@pytest.mark.parametrize("solver", ["kernel", "highs"])
def test_random_sparse_cones(padding, solver):
    rng = random.Random(padding)
    for _ in range(120 if solver == "kernel" else 4):
        cone = sparse_cone(rng, padding)
        assert cone.rays(method="tree", solver=solver) == cone.rays(method="double-description")


def test_a_list_takes_fewer_pivots_than_its_proof():
    cone = matching_cone(load("qLvLvPQzzQQkaeihkgimolponpmopnxmkanahaotdrawhm"), "quad")
    listed, proved = Run(), Run()
    assert sorted(stream_rays(cone, listed)) == sorted(stream_rays(cone, proved, tree=Tree()))
    assert listed.pivots < 0.7 * proved.pivots
