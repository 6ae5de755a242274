"""Random small programs, their solutions by brute force, and their proofs before the checker."""

import itertools
import json
import math
import random

from kneser.check.core.reading import Steps
from kneser.check.facts import programs as checker
from kneser.lpcore.programs import Program, Range, sparse

SIZE = 6


def random_program(seed, *, bounded=True):
    """If ``bounded``, its columns add up to at most ``SIZE``."""
    rng = random.Random(seed)
    columns = rng.randint(1, 7)

    def form(largest=4):
        return sparse(
            [rng.choice([0, 1, 1]) * rng.randint(-largest, largest) for _ in range(columns)]
        )

    def group():
        chosen = rng.sample(range(columns), rng.randint(0, columns))
        return [chosen[k::3] for k in range(3)]

    ranges = [Range(sparse([1] * columns), rng.randint(0, 1), SIZE if bounded else math.inf)]
    for _ in range(rng.randint(0, 2)):
        low = rng.randint(-4, 7)
        ends = rng.choice([(low, low), (low, low + 2), (low,), (-math.inf, low), ()])
        ranges.append(Range(form(), *ends))
    return Program(
        columns,
        [form(3) for _ in range(rng.randint(0, min(2, columns - 1)))],
        ranges,
        {
            rng.randrange(columns): rng.choice([(1, math.inf), (0, 0), (0, 2), (1, 3), (2, 2)])
            for _ in range(rng.randint(0, 2))
        },
        [group() for _ in range(rng.randint(0, 2))],
        [rng.sample(range(columns), (columns + 1) // 2)] * (seed % 3 == 0),
        objective=form(),
        max_splits=rng.choice([0, 0, 2, None]),
    )


def for_checker(program):
    def ends(*bounds):
        return tuple(None if isinstance(bound, float) else bound for bound in bounds)

    return checker.Program(
        program.columns,
        [dict(row) for row in program.equations],
        [(dict(form), *ends(low, high)) for form, low, high in program.all_ranges],
        {j: ends(*bounds) for j, bounds in program.bounds.items()},
        program.exclusive,
        program.with_zero,
        program.integral,
    )


def tokens_of(tree):
    return [token for chunk in tree.chunks() for token in json.loads(chunk)]


def check_tokens(program, tokens, version=2):
    steps = Steps(iter([["tree", tokens]]), 0, version)
    checker.check_no_solution(for_checker(program), steps)
    steps.finish()


def cost(form, x):
    return sum(a * x[j] for j, a in form)


def small_solutions(program):
    """The integer solutions whose columns add up to at most ``SIZE``."""
    for chosen in itertools.combinations_with_replacement(range(program.columns + 1), SIZE):
        x = tuple(map(chosen.count, range(program.columns)))
        if (
            not any(cost(row, x) for row in program.equations)
            and all(low <= cost(form, x) <= high for form, low, high in program.all_ranges)
            and all(low <= x[j] <= high for j, (low, high) in program.bounds.items())
            and all(sum(any(x[j] for j in s) for s in group) <= 1 for group in program.exclusive)
            and not any(all(x[j] for j in columns) for columns in program.with_zero)
        ):
            yield x
