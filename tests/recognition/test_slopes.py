"""Boundary slopes, against formulas and SnapPy, and each method against the others."""

import random
from fractions import Fraction
from math import floor, gcd

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.slopes.homological import longitude, reduced, twisted_longitudes
from kneser.triangulation.operations.relabelling import oriented
from tests.support.diagrams import cable
from tests.support.inputs import random_signatures
from tests.support.oracle import ask, needs
from tests.test_limits_of_time_and_size import partials

FIGURE_EIGHT = kn.Link.from_braid([1, -2] * 2)
PRETZEL = kn.Link.from_braid([1, 2, 2, 1, 1] + [2] * 7)


def settled(t, **options):
    proven, possible = kn.boundary_slopes(t, **options)
    assert proven == possible == tuple(sorted(set(proven)))
    return set(proven)


def integers(*slopes):
    return {(p, 1) for p in slopes}


def mirrored(slopes):
    return {reduced(-p, q) for p, q in slopes}


def expansions(x):
    """Each [a, b, ...] with x = 1/(a - 1/(b - ...)) and no term less than 2 in size."""
    if not x:
        yield []
    elif abs(x) < 1:
        for a in {floor(1 / x), -floor(-1 / x)} - {-1, 0, 1}:
            yield from ([a, *rest] for rest in expansions(a - 1 / x))


def hatcher_thurston(p, q):
    """The boundary slopes of the two-bridge knot q/p, or of its mirror image."""
    paths = [*expansions(Fraction(q % p, p)), *expansions(Fraction(q % p, p) - 1)]
    (even,) = (path for path in paths if not any(a % 2 for a in path))
    twists = [sum(1 if a > 0 else -1 for a in path) for path in [even, *paths]]
    return integers(*(2 * (twist - twists[0]) for twist in twists))


@pytest.mark.parametrize("shortcuts", [True, False])
def test_the_figure_eight_and_the_pretzel_knot(shortcuts):
    assert settled(FIGURE_EIGHT, shortcuts=shortcuts) == integers(-4, 0, 4)
    assert settled(PRETZEL, shortcuts=shortcuts) == integers(0, 16, 20) | {(37, 2)}


@pytest.mark.parametrize(
    ("p", "q", "code"),
    [
        (7, 3, [4, 8, 10, 2, 6]),
        (9, 2, [4, 8, 12, 10, 2, 6]),
        (11, 4, [4, 8, 10, 12, 2, 6]),
        (13, 5, [4, 8, 10, 2, 12, 6]),
        (15, 4, [6, 10, 12, 14, 4, 2, 8]),
        (21, 8, [4, 8, 10, 12, 2, 14, 6]),
    ],
)
def test_two_bridge_knots(p, q, code):
    expected = hatcher_thurston(p, q)
    assert settled(kn.Link.from_dt(code)) in (expected, mirrored(expected))


@pytest.mark.parametrize(
    ("knot", "slopes"),
    [
        (kn.Link.from_braid([1]), integers(0)),
        (kn.Link.torus(3, 7), integers(0, 21)),
        (kn.Link.torus(2, -5), integers(0, -10)),
        (kn.Link.from_braid([1, 1, 1, 2, 2, 2]), integers(0, 6, 12) | {(1, 0)}),
        (cable(3, 13), integers(0, 24, 26)),
    ],
)
def test_knots_that_are_not_hyperbolic(knot, slopes):
    assert settled(knot) == slopes


def test_a_bare_exterior_gets_its_meridian():
    assert settled("cPcbbbiht") == integers(-4, 0, 4)
    assert settled("cPcbbbadu") in (integers(0, 6), integers(0, -6))


def test_any_other_bare_manifold_has_the_curves_that_with_curves_picks():
    sister = kn.load("cPcbbbdxm")
    assert settled(sister) == settled(sister.with_curves())


def test_closed_summands_play_no_part():
    exterior = PRETZEL.exterior().truncate().simplify()
    assert settled(exterior.connected_sum("L(5,2)").connected_sum("S2 x S1")) == settled(PRETZEL)


@pytest.mark.parametrize("knot", [PRETZEL, kn.Link.torus(2, 3)])
def test_slopes_follow_the_curves_and_not_the_numbering(knot):
    t, rng = knot.exterior(), random.Random(0)
    for first in -1, 1:
        relabelled, _ = oriented(t, [first, *rng.choices([-1, 1], k=t.size - 1)])
        assert settled(relabelled) == settled(knot)


@pytest.mark.parametrize("signature", ["dLQbccchhfo", "dLQbccchhsj", "eLAkbccddhhnxk"])
def test_a_double_cover_gives_a_slope_that_cutting_confirms(signature):
    t = kn.load(signature).with_curves()
    twisted = set(twisted_longitudes(t, Run())) - {longitude(t)}
    assert twisted
    assert twisted <= settled(t, shortcuts=False) == settled(t)


def test_a_seifert_space_has_its_fibre_and_the_slope_that_homology_gives_a_horizontal_surface():
    rng = random.Random(0)
    for base in ["D", "M/n2"] * 5:
        pairs = [(a, b) for a in range(2, 6) for b in range(-a, a) if gcd(a, b) == 1]
        fibres = " ".join(f"({a},{b})" for a, b in rng.sample(pairs, 2))
        t = kn.load(f"SFS [{base}: {fibres}]").with_curves()
        (_, b), (_, d) = kn.decompose(t).boundary[0].matrix
        ideal = t.cone_boundary().simplify()
        homological = {longitude(ideal), *twisted_longitudes(ideal, Run())}
        assert settled(t) == homological | {reduced(d, -b)}


def test_small_triangulations_of_every_sort():
    """Spinning and real boundary agree, whatever the seed."""
    signatures = [*random_signatures("bounded", 60), *random_signatures("ideal", 150)]
    for t in map(kn.load, signatures):
        if t.is_orientable and [b.euler_characteristic for b in t.boundary_components] == [0]:
            assert settled(t.with_curves()) == settled(t.with_curves(), shortcuts=False, seed=1)


@needs("snappy")
@pytest.mark.parametrize("name", ["m003", "m009", "m137"])
def test_snappy_has_the_slopes_of_the_spun_surfaces(name):
    def spun_slopes():
        import snappy

        return [tuple(map(int, slope)) for slope in snappy.Manifold(name).normal_boundary_slopes()]

    t = kn.load(f"{name}(0,0)")
    spun = {reduced(*slope) for slope in ask(spun_slopes) if any(slope)}
    homological = {longitude(t), *twisted_longitudes(t, Run())}
    proven, possible = kn.boundary_slopes(t, effort=0)
    assert set(possible) == spun | homological
    assert set(proven) <= settled(t) <= set(possible)


def test_a_timeout_keeps_the_bounds(monkeypatch):
    knot = kn.Link.from_dt([4, 8, 10, 12, 2, 6])
    slopes = settled(knot)
    kept = list(filter(None, partials(monkeypatch, lambda **o: kn.boundary_slopes(knot, **o))))
    assert kept
    assert all(set(proven) <= slopes <= set(possible) for proven, possible in kept)


def test_threads_and_sweeps_change_nothing():
    knots = [FIGURE_EIGHT, PRETZEL]
    answers = [kn.boundary_slopes(knot, shortcuts=False, threads=2) for knot in knots]
    assert [result.answer for result in kn.sweep(kn.boundary_slopes, knots, jobs=1)] == answers


@pytest.mark.parametrize(
    ("t", "cause"),
    [
        ("L(7,2)", "0 boundary tori"),
        ("eLPkbdcddhgggb", "fill"),
        ("bkaaid", "orientable"),
        ("cPcbbbdht", "genus 2"),
    ],
)
def test_other_manifolds_are_refused(t, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        kn.boundary_slopes(t)
