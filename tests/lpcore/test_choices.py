"""Propagation, on cones of choices that come from no triangulation."""

import itertools
import random

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore import Cone
from kneser.lpcore.tree import choices
from kneser.lpcore.tree.proof import Tree


def random_cone(rng, clashes):
    """Rows with coefficients of both signs, most of which one chosen point satisfies."""
    count = rng.randint(1, 6)
    triples = [range(3 * i, 3 * i + 3) for i in range(count)]
    planted, rows = [rng.choice(triple) for triple in triples], []
    for _ in range(rng.randint(0, 3)):
        row = rng.choices([-2, -1, 0, 1, 3], [1, 2, 8, 3, 1], k=3 * count)
        rows.append([*row, (rng.random() < 0.2) - sum(row[j] for j in planted)])
    rows += [[*(int(j in triple) for j in range(3 * count)), -1] for triple in triples]
    groups = [rng.sample(range(3 * count), rng.randint(2, 3)) for _ in range(clashes)]
    return Cone(rows, [*triples, *groups])


def brute_force(cone):
    for chosen in itertools.product([(0, 0, 1), (0, 1, 0), (1, 0, 0)], repeat=cone.columns // 3):
        x = (*itertools.chain(*chosen), 1)
        solves = not any(sum(a * b for a, b in zip(row, x, strict=True)) for row in cone.equations)
        if solves and all(sum(x[j] for j in group) < 2 for group in cone.exclusive):
            yield x


@pytest.mark.parametrize("backstop", [None, "kernel", "highs"])
@pytest.mark.parametrize("clashes", [0, 3])
def test_lists_and_their_proofs(clashes, backstop, monkeypatch):
    if backstop:
        monkeypatch.setattr(tuning, "MOST_PATIENCE", 0)
    if backstop == "highs":
        monkeypatch.setattr(tuning, "MAX_KERNEL_ENTRIES", 0)
    rng = random.Random(clashes)
    for _ in range(15 if backstop == "highs" else 60):
        cone, tree = random_cone(rng, clashes), Tree()
        expected = list(brute_force(cone))
        assert sorted(map(tuple, choices.stream_choices(cone, Run()))) == expected
        rays = sorted(map(tuple, choices.stream_choices(cone, Run(), tree)))
        assert kn.verify(kn.Certificate("rays", {}, cone, rays, [tree])).answer == expected
