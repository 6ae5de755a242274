"""Growth with size.

Each row is a ladder of growing instances, on which a side drops out when it passes a time limit.
Hardness varies tenfold between neighbouring closed hyperbolic instances, so there it takes two
misses in a row. The times and ratios are over the cases that both sides finished, and each growth
rate over all that its side finished.
"""

from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import (
    DOUBLE_DESCRIPTION,
    IDEAL_QUAD_COUNT,
    QUAD_COUNT,
    SPHERE,
    ZERO_EFFICIENCY,
    regina_call,
)
from bench.test_quad_surfaces import count

#: The solver was tuned on instances from seed 9.
SEED = 1

#: Seconds after which a side drops out of the two long ladders.
LIMIT = 10


@pytest.fixture
def climb(ladder, full):
    """A ladder with a short time limit."""

    def run(ours, theirs, instances):
        rungs, _ = ladder(ours, theirs, instances, 2 if full else 0.5)
        assert any(done for _, done in rungs)

    return run


def sized(signatures):
    return ((kn.load(signature).size, signature) for signature in signatures)


def members(family, sizes):
    """Made one at a time, since a ladder may stop early."""
    return sized(family(size, seed=SEED)[0] for size in sizes)


def reach(rungs):
    largest = max((size for size, done in rungs if done), default=0)
    missed = ", ".join(str(size) for size, done in rungs if size < largest and not done)
    remarks = [f"but not {missed}"] * bool(missed) + ["the top of the ladder"] * rungs[-1][1]
    return f"{largest} tetrahedra" + f" ({'; '.join(remarks)})" * bool(remarks)


def show_reach(figure, *sides):
    figure(f"in {LIMIT} s, " + " against ".join(reach(rungs) for rungs in sides if rungs))


@pytest.mark.long
@pytest.mark.work(
    "quad vertex surfaces, closed hyperbolic",
    plot="Quad surfaces, closed hyperbolic",
)
def test_closed_hyperbolic(ladder, figure):
    sizes = [12, 14, 16, 18, *range(20, 41)]
    reached = ladder(count, QUAD_COUNT, members(families.closed_hyperbolic, sizes), LIMIT, misses=2)
    show_reach(figure, *reached)


@pytest.mark.work(
    "quad vertex surfaces by double description, closed hyperbolic",
    plot="Double description, closed hyperbolic",
)
def test_double_description(climb):
    ours = partial(count, method="double-description")
    climb(ours, DOUBLE_DESCRIPTION, members(families.closed_hyperbolic, range(11, 31)))


@pytest.mark.work("quad vertex surfaces, cusped hyperbolic", plot="Quad surfaces, cusped")
def test_cusped(climb):
    climb(count, IDEAL_QUAD_COUNT, members(families.cusped_hyperbolic, range(8, 27, 2)))


@pytest.mark.work("quad vertex surfaces, Seifert spaces", plot="Quad surfaces, Seifert")
def test_seifert(climb):
    climb(count, QUAD_COUNT, members(families.seifert_spaces, range(8, 45, 4)))


@pytest.mark.work("quad vertex surfaces, layered lens spaces", plot="Quad surfaces, layered")
def test_layered(climb):
    instances = members(families.lens_spaces, [5, 10, 15, 20, 30, 40, 50, 60, 100, 150, 200])
    climb(count, QUAD_COUNT, instances)


@pytest.mark.work("0-efficiency, closed hyperbolic", plot="0-efficiency, closed hyperbolic")
def test_zero_efficiency(climb):
    instances = members(families.closed_hyperbolic, range(12, 31, 2))
    climb(kn.is_zero_efficient, ZERO_EFFICIENCY, instances)


@pytest.mark.work("`is_sphere` by the LP search, homology spheres", plot="Homology spheres")
def test_homology_spheres(climb):
    instances = members(families.homology_spheres, [12, 14, 16, 20, 30, 45, 60])
    ours = partial(kn.is_sphere, shortcuts=False)
    climb(ours, regina_call("isSphere"), instances)


@pytest.mark.work("`is_sphere`, scrambled 3-spheres", plot="Scrambled spheres")
def test_scrambled_spheres(climb):
    sizes = [10, 30, 100, 300, 1000]
    instances = sized(families.scrambled_spheres(1, size, seed=SEED)[0] for size in sizes)
    climb(kn.is_sphere, SPHERE, instances)


@pytest.mark.long
@pytest.mark.work(
    "knots proved knotted by the LP search",
    plot="Knot exteriors",
)
def test_knots(ladder, figure):
    instances = members(
        families.knot_exteriors, [*range(6, 21, 2), 25, 30, 40, 50, 65, 80, 100, 120]
    )
    ours = partial(kn.is_solid_torus, shortcuts=False)
    reached = ladder(ours, regina_call("isSolidTorus"), instances, LIMIT)
    show_reach(figure, *reached)
