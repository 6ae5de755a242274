"""Knots and Haken manifolds.

The races on knots start from an ideal exterior. With its shortcuts, `is_solid_torus` answers those
by a value of the Alexander polynomial or a strict angle structure, with no search for a disc.
"""

import time
from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import HAKEN, NOT_SOLID_TORUS, regina_call
from bench.timing import time_once
from tests.support.inputs import WEBER_SEIFERT

long = pytest.mark.long


def race_on_knot(race, crossings, shortcuts=True):
    """Both sides start from the signature of an ideal exterior that Regina has simplified."""
    (signature,) = families.exteriors(families.knots(crossings), True)
    ours, size = partial(kn.is_solid_torus, shortcuts=shortcuts), kn.load(signature).size
    theirs = NOT_SOLID_TORUS if shortcuts else regina_call("isSolidTorus")
    assert not race(ours, theirs, signature, size=size, limit=2)


@pytest.mark.work("`is_solid_torus`, knots of 12 to 15 crossings")
@pytest.mark.parametrize("crossings", [12, 13, 14, 15])
def test_small_knots(race, crossings):
    race_on_knot(race, crossings)


@long
@pytest.mark.work("`is_solid_torus`, knots of 30 to 50 crossings")
@pytest.mark.parametrize("crossings", [30, 40, 50])
def test_large_knots(race, crossings):
    race_on_knot(race, crossings)


@long
@pytest.mark.work("`is_solid_torus` by the LP search alone, 12 to 50 crossings")
@pytest.mark.parametrize("crossings", [12, 15, 30, 50])
def test_knots_without_shortcuts(race, crossings):
    race_on_knot(race, crossings, shortcuts=False)


def slowest_seed(codes, seeds, expected):
    """The most processor time that any of the knots takes with any of the seeds."""
    times = []
    for code in codes:
        for seed in range(seeds):
            start = time.process_time()
            assert kn.is_unknot(kn.Link.from_pd(code), seed=seed) is expected
            times.append(time.process_time() - start)
    return max(times)


@pytest.mark.work("the Gordian and Monster unknots")
def test_hard_unknots(figure):
    codes = families.example_knots("gordian", "monster")
    figure(f"at most {slowest_seed(codes, 200, True):.3f} s over 200 seeds")


@pytest.mark.work("Whitehead doubles and cables of prime knots")
def test_satellites(figure):
    codes = families.whitehead_doubles(*range(10, 15)) + families.whitehead_doubles(13, 14, seed=1)
    codes += families.cables(*range(9, 15))
    codes = [code for code in codes if len(code) >= 50]
    lengths = sorted(map(len, codes))
    figure(
        f"at most {slowest_seed(codes, 10, False):.3f} s over 10 seeds, "
        f"for {len(codes)} knots of {lengths[0]} to {lengths[-1]} crossings"
    )


@long
@pytest.mark.work("every prime knot of up to 12 crossings, by the LP search alone")
def test_the_knot_table(figure):
    knots = [kn.Link.from_pd(code) for code in families.prime_knots(3, 12)]
    start = time.process_time()
    assert not any(kn.is_unknot(knot, shortcuts=False) for knot in knots)
    assert len(knots) == 2977
    figure(f"all 2,977 knotted, in {time.process_time() - start:.1f} s")


#: Manifolds of the Hodgson–Weeks census, and whether they are Haken.
CENSUS = [
    ("m003(-3,1)", False),
    ("m004(6,1)", False),
    pytest.param("m007(3,2)", False, marks=long),
    pytest.param("m015(8,1)", True, marks=long),
    pytest.param("m019(3,4)", True, marks=long),
    pytest.param("s129(5,1)", False, marks=long),
    pytest.param("s890(4,1)", True, marks=long),
]


@pytest.mark.work("`is_haken`, closed census, 9 to 16 tetrahedra")
@pytest.mark.parametrize(("name", "haken"), CENSUS)
def test_haken_census(race, name, haken):
    (signature,) = families.closed_census_by_name(name)
    size = kn.load(signature).size
    assert race(kn.is_haken, HAKEN, signature, size=size, limit=5) is haken


@long
@pytest.mark.work("`is_haken` on Weber–Seifert, one core")
def test_weber_seifert_is_not_haken(race):
    assert not race(kn.is_haken, HAKEN, WEBER_SEIFERT, size=23, limit=10)


@long
@pytest.mark.two_cores
@pytest.mark.work("a certificate that Weber–Seifert is not Haken, two threads")
def test_weber_seifert_certificate(figure, tmp_path):
    path = tmp_path / "weber-seifert.cert"
    start = time.process_time()
    proving = time_once(
        lambda: kn.prove("haken", WEBER_SEIFERT, threads=2).save(path), clock=time.perf_counter
    )
    work = time.process_time() - start
    checking = time_once(kn.verify, path)
    assert checking.answer.answer is False
    figure(
        f"proved in {proving.seconds:.1f} s ({work:.1f} s of processor time), "
        f"{path.stat().st_size / 1e6:.1f} MB, checked in {checking.seconds:.1f} s"
    )
