"""Slow, plain answers for small cones, and a plain reader of search trees."""

import itertools
import json
import math
import random

from flint import fmpz_mat

from kneser.lpcore import Cone


def random_cone(seed, *, largest=3):
    """A small cone with overlapping groups, inequalities, and redundant or zero rows."""
    rng = random.Random(seed)
    columns = rng.randint(1, 8)

    def rows(count):
        return [
            [rng.choice([0, rng.randint(-largest, largest)]) for _ in range(columns)]
            for _ in range(count)
        ]

    equations = rows(rng.randint(0, 4))
    if equations and rng.random() < 0.3:
        equations.append([a - b for a, b in zip(equations[0], equations[-1], strict=True)])
    sizes = [rng.randint(0, min(3, columns)) for _ in range(rng.randint(0, 3))]
    groups = [rng.sample(range(columns), size) for size in sizes]
    return Cone(equations, groups, rows(rng.choice([0, 0, 1, 2])), columns)


def dot(a, b):
    return sum(p * q for p, q in zip(a, b, strict=True))


def standard_form(cone, form=None):
    """The rows with a slack column for each inequality, and their length."""
    bounded = [*cone.inequalities, *([] if form is None else [form])]
    rows = [[*row, *[0] * len(bounded)] for row in cone.equations]
    rows += [[*row, *(-(i == k) for k in range(len(bounded)))] for i, row in enumerate(bounded)]
    return rows, cone.columns + len(bounded)


def contains(cone, x):
    return (
        min(x) >= 0
        and not any(dot(row, x) for row in cone.equations)
        and all(dot(row, x) >= 0 for row in cone.inequalities)
        and all(sum(x[j] != 0 for j in group) <= 1 for group in cone.exclusive)
    )


def all_rays(cone):
    """Try every support."""
    rows, width = standard_form(cone)
    rays = []
    for size in range(1, min(width, len(rows) + 1) + 1):
        for support in itertools.combinations(range(width), size):
            matrix = fmpz_mat(len(rows), size, [row[j] for row in rows for j in support])
            basis, nullity = matrix.nullspace()
            w = [int(basis[k, 0]) for k in range(size)]
            if nullity == 1 and (min(w) > 0 or max(w) < 0):
                entries = dict(zip(support, w, strict=True))
                ray = tuple(abs(entries.get(j, 0)) // math.gcd(*w) for j in range(cone.columns))
                rays += [ray] if contains(cone, ray) else []
    return sorted(rays)


def check_tree(cone, tree, *, rays=(), form=None):
    """Assert that every leaf is closed, by a Farkas vector or by a null vector."""
    rows, width = standard_form(cone, form)
    columns = [[row[j] for row in rows] for j in range(width)]
    nodes = [(set(), set() if form is None else {width - 1})]
    for token in (token for chunk in tree.chunks() for token in json.loads(chunk)):
        zero, positive = nodes.pop()
        if token is None:
            assert len(zero) == width
        elif isinstance(token, int):
            siblings = {j for group in cone.exclusive if token in group for j in group} - {token}
            assert token not in zero | positive
            nodes += [(zero | {token}, positive), (zero | siblings, positive | {token})]
        elif isinstance(token, list):
            assert all(dot(token, columns[j]) <= 0 for j in range(width) if j not in zero)
            assert any(dot(token, columns[j]) < 0 for j in positive)
        else:
            entries = dict(zip(sorted(positive), token["null"], strict=True))
            w = [entries.get(j, 0) for j in range(width)]
            assert any(w)
            assert not any(dot(row, w) for row in rows)
            if min(entries.values()) > 0 or max(entries.values()) < 0:
                assert tuple(w[: cone.columns]) in rays
    assert not nodes
