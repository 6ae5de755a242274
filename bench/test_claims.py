"""The paper's growth rates.

The paper finds that double description lists quad vertex surfaces in time that "grows roughly like
1.6ⁿ" on the first 1,000 manifolds of the Hodgson–Weeks census, and that the search for a normal
sphere appears to need only a linear number of LPs on typical inputs. Each fit is by least squares
on logarithms, with its 95% confidence interval. The verdict compares that interval with bases of
1.5 to 1.7, or with exponents of 0.75 to 1.25. There is none if R² is below 0.8, since the size then
explains too little of the variation. In place of LPs the rows count the nodes of Kneser's search,
which branches in its own way, so they do not test the paper's search itself.
"""

import math
from functools import partial

import pytest

import kneser as kn
from bench import families, fits
from bench.peer_methods import DOUBLE_DESCRIPTION
from bench.test_quad_surfaces import count
from bench.timing import counting, time_once
from tests.support.oracle import ask, needs

long = pytest.mark.long
SEEDS = range(5)
ROUGHLY_1_6 = 1.5, 1.7
LINEAR = 0.75, 1.25


def describe(pairs, fit, claim):
    sizes = [n for n, _ in pairs]
    text = f"{len(pairs):,} instances of {min(sizes)} to {max(sizes)} tetrahedra: {fit}"
    other = fits.better(pairs)
    rival = f"; {other} fits better" * (other.is_good and other.r_squared > fit.r_squared + 0.02)
    return f"{text}, **{fit.against(*claim)}**{rival}"


def timed_counts(function, signatures):
    function(signatures[0])  # imports are not timed
    return [time_once(function, signature)[:2] for signature in signatures]


def show_times(figure, signatures, timings):
    pairs = [
        (kn.load(s).size, seconds) for s, (seconds, _) in zip(signatures, timings, strict=True)
    ]
    figure(describe(pairs, fits.exponential(pairs), ROUGHLY_1_6))


by_double_description = partial(count, method="double-description")


@pytest.mark.work("Kneser's double description, on the paper's 1,000 manifolds", paper="1.6ⁿ")
def test_double_description_on_the_census(figure):
    signatures = families.closed_census_start(1000)
    timings = timed_counts(by_double_description, signatures)
    assert [answer for _, answer in timings] == [count(s, method="tree") for s in signatures]
    show_times(figure, signatures, timings)


@long
@needs("regina")
@pytest.mark.work("Regina's double description, on the paper's 1,000 manifolds", paper="1.6ⁿ")
def test_regina_on_the_census(figure):
    signatures = families.closed_census_start(1000)
    timings = ask(timed_counts, DOUBLE_DESCRIPTION, signatures, timeout=900)
    assert [answer for _, answer in timings] == [count(s) for s in signatures]
    show_times(figure, signatures, timings)


@pytest.mark.work("Kneser's double description, on larger hyperbolic manifolds", paper="1.6ⁿ")
def test_double_description_beyond_the_census(figure, full):
    """It stops before the first size with a slow instance: keeping its quick ones would bias."""
    ours = partial(by_double_description, timeout=5 if full else 1)
    signatures, timings = [], []
    for size in range(12, 31, 2):
        batch = [families.closed_hyperbolic(size, seed=seed)[0] for seed in SEEDS]
        try:
            timings += [time_once(ours, signature)[:2] for signature in batch]
        except kn.SearchTimeout:
            break
        signatures += batch
    assert [answer for _, answer in timings] == [count(s, method="tree") for s in signatures]
    show_times(figure, signatures, timings)


def show_nodes(figure, search, family, sizes):
    pairs = []
    for seed in SEEDS:
        for t in map(kn.load, family(*sizes, seed=seed)):
            with counting() as counts:
                search(t)
            if counts["nodes"]:
                pairs.append((t.size, counts["nodes"]))
    each = [nodes / n for n, nodes in pairs]
    figure(
        f"{describe(pairs, fits.power(pairs), LINEAR)}; "
        f"{math.floor(min(each))} to {math.ceil(max(each))} nodes a tetrahedron"
    )


@pytest.mark.work("nodes to decide 0-efficiency, closed hyperbolic manifolds", paper="linear")
def test_nodes_for_zero_efficiency(figure):
    show_nodes(
        figure, kn.is_zero_efficient, families.closed_hyperbolic, [*range(12, 31, 2), 35, 40]
    )


@pytest.mark.work("nodes of `is_sphere` with no shortcuts, homology spheres", paper="linear")
def test_nodes_for_spheres(figure):
    search = partial(kn.is_sphere, shortcuts=False)
    show_nodes(figure, search, families.homology_spheres, [15, 20, 25, 30, 40, 50, 60])


@pytest.mark.work("nodes of `is_solid_torus` with no shortcuts, knot exteriors", paper="linear")
def test_nodes_for_knots(figure):
    search = partial(kn.is_solid_torus, shortcuts=False)
    show_nodes(figure, search, families.knot_exteriors, [8, 10, 12, 14, 20, 25, 30, 40])
