"""Orbit counting: the interval method against union-find, and on huge intervals."""

import random
from collections import Counter
from math import gcd

import pytest

from kneser.common import tuning
from kneser.surfaces import orbits
from kneser.surfaces._discs import SmallOrbits


def random_system(rng):
    lengths = [rng.randint(0, rng.choice([3, 30, 300])) for _ in range(rng.randint(1, 4))]
    pairings = []
    for _ in range(rng.randint(0, 6)):
        i, j = rng.randrange(len(lengths)), rng.randrange(len(lengths))
        most = min(lengths[i], lengths[j])
        width = rng.randint(rng.choice([0, most * 9 // 10]), most)
        a, c = rng.randint(0, lengths[i] - width), rng.randint(0, lengths[j] - width)
        pairings.append((i, a, j, c, width, rng.random() < 0.3))
    return lengths, pairings


def test_the_interval_method_agrees_with_union_find(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_SMALL_POINTS", -1)
    rng = random.Random(0)
    for _ in range(2000):
        system = random_system(rng)
        expected = SmallOrbits(*system)
        assert orbits.count_orbits(*system) == expected.count
        assert orbits.orbit_profiles(*system) == Counter(expected.profiles())
        swaps = [rng.random() < 0.5 for _ in system[1]]
        assert orbits.count_lifted_orbits(*system, swaps) == SmallOrbits(*system, swaps).count


@pytest.mark.parametrize("seed", range(10))
def test_a_rotation_has_as_many_orbits_as_the_gcd(seed):
    rng = random.Random(seed)
    factor = rng.randint(1, 10**20)
    a, b = factor * rng.randint(1, 10**40), factor * rng.randint(1, 10**40)
    rotation = [(0, 0, 0, b, a, False), (0, a, 0, 0, b, False)]
    assert orbits.orbit_profiles([a + b], rotation) == {((a + b) // gcd(a, b),): gcd(a, b)}


def test_a_reflection_fixes_its_middle_point():
    length = 2 * 10**30 + 1
    assert orbits.orbit_profiles([length], [(0, 0, 0, 0, length, True)]) == {(2,): 10**30, (1,): 1}
