"""One long search on two cores

Elapsed time with one thread or worker, divided by that with two. The manifolds come in order of
size, and are closed and hyperbolic unless stated. A row takes the first of them that need from 1 to
6 s on one thread, so the choice never looks at the ratio.
"""

import time
from contextlib import suppress
from functools import cache, partial
from itertools import islice

import pytest

import kneser as kn
from bench import families
from bench.phrases import duration
from bench.timing import time_once
from tests.batch.jobs import wait_for
from tests.support.cluster import Cluster
from tests.support.oracle import needs

SEED = 23
SHORTEST, LONGEST = 1, 6

elapsed = partial(time_once, clock=time.perf_counter)


def manifolds(least):
    for size in range(least, 39):
        yield size, families.closed_hyperbolic(size, seed=SEED)[0]


def exteriors(least):
    for crossings in range(least, 81, 5):
        [t] = families.knot_exteriors(crossings, seed=SEED)
        yield kn.load(t).size, t


def listed(t, **options):
    return list(kn.vertex_surfaces(t, **options).vectors())


def proved(t, **options):
    return kn.prove("vertex-surfaces", t, **options).answer


def lightest(t, **options):
    return kn.find_surface(t, euler=-14, best="weight", **options)


def solid_torus(t, **options):
    return kn.is_solid_torus(t, shortcuts=False, **options)


def haken(t, **options):
    return kn.is_haken(t, shortcuts=False, **options)


@cache
def long_cases(search, family, least, count):
    """The size, the manifold, and the timing on one thread."""

    def cases():
        for size, t in family(least):
            with suppress(kn.SearchTimeout):
                if (one := elapsed(partial(search, timeout=LONGEST), t)).seconds >= SHORTEST:
                    yield size, t, one

    found = list(islice(cases(), count))
    assert found
    return found


def ratio(size, one, two):
    assert one.answer == two.answer
    return f"{one.seconds / two.seconds:.2f}× ({size} tetrahedra, from {duration(one.seconds)})"


def against_one_thread(search, least, count, family=manifolds, **options):
    cases = long_cases(search, family, least, count)
    return "; ".join(ratio(n, one, elapsed(partial(search, **options), t)) for n, t, one in cases)


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("quad vertex surfaces, two threads")
def test_lists(figure):
    figure(against_one_thread(listed, 27, 3, threads=2))


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("quad vertex surfaces with their proof, two threads")
def test_proofs(figure):
    figure(against_one_thread(proved, 25, 2, threads=2))


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("the lightest surface with χ = −14, a series of short searches, two threads")
def test_least_surfaces(figure):
    figure(against_one_thread(lightest, 25, 2, threads=2))


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("the search for a disc in a knot's exterior, a few long walks, two threads")
def test_discs(figure):
    figure(against_one_thread(solid_torus, 60, 1, exteriors, threads=2))


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("the Haken test without shortcuts, half of which is Python")
def test_haken(figure):
    figure(f"two threads {against_one_thread(haken, 22, 1, threads=2)}")
    with kn.Workers(jobs=2) as workers:
        figure(f"two processes {against_one_thread(haken, 22, 1, workers=workers)}")


def fractions(t, **options):
    """The nodes visited and the estimate, at each report of a list's progress."""
    reports = []
    with suppress(kn.SearchTimeout):
        listed(t, progress=lambda p, fraction: reports.append((p.nodes, fraction or 0)), **options)
    return reports


@needs("distributed")
@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work(
    "quad vertex surfaces with a checkpoint, two Dask workers against one; the first manifold "
    "whose estimate after a second is from 3% to 10%"
)
def test_dask(figure, tmp_path):
    size, t = next(c for c in manifolds(30) if 0.03 <= fractions(c[1], timeout=1)[-1][1] <= 0.1)

    def timing(name):
        with kn.Workers(scheduler=cluster.client, checkpoint=tmp_path / name) as workers:
            return elapsed(partial(listed, workers=workers), t)

    with Cluster(tmp_path) as cluster:
        two = timing("two")
        cluster.workers[1].kill()
        wait_for(lambda: len(cluster.client.nthreads()) == 1)
        figure(ratio(size, timing("one"), two))


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("the estimate of a list's fraction done, after 25%, 50% and 75% of its nodes")
def test_estimate(figure):
    texts = []
    for size, t, _ in long_cases(listed, manifolds, 27, 3):
        reports = fractions(t)
        shown = (next(f for n, f in reports if 4 * n >= k * reports[-1][0]) for k in (1, 2, 3))
        texts.append(f"{', '.join(f'{fraction:.0%}' for fraction in shown)} ({size} tetrahedra)")
    figure("; ".join(texts))
