"""Families that the solver was not tuned on.

These are the exteriors of prime links with two components, of 8 to 14 crossings, and surgeries on
them, where SnapPy finds them hyperbolic. There is one of each size. They were first drawn for these
rows, and no constant or rule has been chosen by looking at them.
"""

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import HAKEN, IDEAL_QUAD_COUNT, QUAD_COUNT, ZERO_EFFICIENCY
from bench.test_angles import sizes
from bench.test_quad_surfaces import count

#: Seconds after which a method of the peer is stopped.
LIMIT = 10


@pytest.mark.work("quad vertex surfaces, surgeries on links, 15 to 22 tetrahedra")
@pytest.mark.parametrize("size", sizes([15], range(16, 23)))
def test_closed_surfaces(race, size):
    race(count, QUAD_COUNT, *families.link_surgeries(size), size=size, limit=LIMIT)


@pytest.mark.work("quad vertex surfaces, link exteriors, 14 to 21 tetrahedra")
@pytest.mark.parametrize("size", sizes([14], range(15, 22)))
def test_spun_surfaces(race, size):
    race(count, IDEAL_QUAD_COUNT, *families.link_exteriors(size), size=size, limit=LIMIT)


@pytest.mark.work("`is_zero_efficient`, surgeries on links, 15 to 22 tetrahedra")
@pytest.mark.parametrize("size", sizes([15], range(16, 23)))
def test_zero_efficiency(race, size):
    [signature] = families.link_surgeries(size)
    race(kn.is_zero_efficient, ZERO_EFFICIENCY, signature, size=size, limit=LIMIT)


@pytest.mark.work("`is_haken`, surgeries on links, 13 to 18 tetrahedra")
@pytest.mark.parametrize("size", sizes([13], range(14, 19)))
def test_haken(race, size):
    race(kn.is_haken, HAKEN, *families.link_surgeries(size), size=size, limit=LIMIT)
