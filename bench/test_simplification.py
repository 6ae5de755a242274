"""Simplification."""

import time
from importlib.util import find_spec
from itertools import islice
from statistics import median

import pytest

import kneser as kn
from bench.families import closed_hyperbolic, cusped_hyperbolic, scrambled_spheres
from bench.peers import method
from bench.timing import measure, peak_megabytes, time_call, time_once
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import needs

SEEDS = 5


def subdivided(times):
    t = kn.load(WEBER_SEIFERT)
    for _ in range(times):
        t = t.subdivide()
    return t


def our_simplification(times, seeds):
    """The median seconds and size. Each run starts without a skeleton, as the peers' do."""
    seconds, sizes = [], []
    for seed in range(seeds):
        t = subdivided(times)
        start = time.process_time()
        sizes.append(t.simplify(seed=seed).size)
        seconds.append(time.process_time() - start)
    return median(seconds), median(sizes)


def their_simplification(finish):
    """The median seconds and size after SnapPy's `simplify`, and with ``finish`` Regina's too.

    Reading and converting take far longer than simplifying, and are not counted.
    """
    import regina
    import snappy

    big = regina.Triangulation3(WEBER_SEIFERT)
    big.subdivide()
    big.subdivide()
    big = snappy.Triangulation(big.snapPea(), remove_finite_vertices=False)
    seconds, sizes = [], []
    for _ in range(SEEDS):
        t = big.copy()
        spent = time_once(t.simplify).seconds
        gluings = [
            (i, face, j, regina.Perm4(*perms[face]))
            for i, (neighbours, perms) in enumerate(t._get_tetrahedra_gluing_data())
            for face, j in enumerate(neighbours)
            if (i, face) < (j, perms[face][face])
        ]
        t = regina.Triangulation3.fromGluings(t.num_tetrahedra(), gluings)
        seconds.append(spent + (time_once(t.simplify).seconds if finish else 0))
        sizes.append(t.size())
    return median(seconds), median(sizes)


def against(label, finish, peers, save, figure):
    seconds, size = our_simplification(2, SEEDS)
    case = measure(subdivided(2).simplify)[1] | {"size": 13_248, "seconds": seconds}
    result = f"median result {size:g} tetrahedra"
    if find_spec("regina") and find_spec("snappy"):
        theirs, their_size = peers.oracle.ask(their_simplification, finish, timeout=900)
        case |= {"peer": "snappy", "peer_method": label}
        case |= {"peer_seconds": theirs, "peer_stopped": False}
        result += f", against {their_size:g}"
    save(**case)
    figure(result)
    assert size < 30


@pytest.mark.long
@pytest.mark.work("simplify Weber–Seifert subdivided twice")
def test_against_regina(peers, save, figure):
    """Regina alone is far slower at the start, and SnapPy alone stops early."""
    against("SnapPy's `simplify`, then Regina's", True, peers, save, figure)


@pytest.mark.long
@pytest.mark.work("simplify Weber–Seifert subdivided twice, against SnapPy")
def test_against_snappy(peers, save, figure):
    against("SnapPy's `simplify`", False, peers, save, figure)


@pytest.mark.work("simplify Weber–Seifert subdivided three times")
def test_scaling(figure):
    (twice, _), (thrice, size) = our_simplification(2, 15), our_simplification(3, SEEDS)
    megabytes = peak_megabytes(lambda: subdivided(3).simplify().size)
    figure(
        f"{thrice:.3f} s, {thrice / twice:.0f}× the time of twice; "
        f"{megabytes * 2**20 / 317_952:.0f} bytes a tetrahedron, the whole process included"
    )
    assert size < 30


def spheres_by_regina(signatures):
    import regina

    def reduced(signature):
        t = regina.Triangulation3(signature)
        t.simplify()
        return t.size() <= 2

    return sum(map(reduced, signatures))


@needs("regina")
@pytest.mark.long
@pytest.mark.work("1,000 scrambled spheres reduced to at most 2 tetrahedra")
def test_scrambled_spheres(peers, figure):
    signatures = scrambled_spheres(1000, 30)
    plain, high = (
        sum(kn.load(signature).simplify(height=height).size <= 2 for signature in signatures)
        for height in (0, 2)
    )
    theirs = peers.oracle.ask(spheres_by_regina, signatures)
    figure(f"{plain:,}, against {theirs:,}; {high:,} with height 2")
    assert high == len(signatures)


def our_walk(signature, height, count):
    return sum(1 for _ in islice(kn.retriangulations(signature, height=height), count))


@method("`retriangulate`, with a Python callback")
def their_walk(signature, height, count):
    import regina

    seen = iter(range(1, count + 2))
    regina.Triangulation3(signature).retriangulate(height, 1, lambda *_: next(seen) >= count)
    return next(seen) - 1


@pytest.mark.work("visit up to 20,000 triangulations of a Pachner graph")
@pytest.mark.parametrize("case", range(4))
def test_pachner_graph(race, case):
    signature = ["cMcabbgqs", *cusped_hyperbolic(8), *closed_hyperbolic(14), WEBER_SEIFERT][case]
    size, height = kn.load(signature).size, (6, 5, 4, 3)[case]
    assert race(our_walk, their_walk, signature, height, 20_000, size=size) > 5_000


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("Pachner graph search, two threads against one")
def test_two_threads(figure):
    def fill_memory(threads):
        with pytest.raises(kn.LimitExceeded):
            kn.load(WEBER_SEIFERT).simplify(height=3, memory=30_000_000, threads=threads)

    one, two = (time_call(fill_memory, n, clock=time.perf_counter).seconds for n in (1, 2))
    figure(f"{one / two:.1f}×")
