"""`find_surface` against every surface of small weight, built from the fundamental ones."""

import random

import pytest

import kneser as kn
from bench.families import exteriors, knots
from kneser.examples import figure_eight, whitehead_link
from kneser.surfaces.coordinates import COORDS, WIDTH
from tests.lpcore.brute_force import contains
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import needs
from tests.surfaces.regina_lists import small_signatures
from tests.surfaces.test_selection import has_slopes, random_shape, two_vertex_torus

MAX_WEIGHT = 10


def weight(surface):
    return sum(surface.edge_weights)


def light_surfaces(t, coords):
    """Each surface of weight at most ``MAX_WEIGHT`` with a quad or octagon that coords can hold."""
    full = "standard" if coords in ("quad", "standard") else "almost-normal"
    cone, sums = kn.surface_cone(t, full), {(0,) * (WIDTH[full] * t.size): 0}
    for part in kn.fundamental_surfaces(t, full, max_weight=MAX_WEIGHT):
        queue = list(sums.items())
        for x, total in queue:
            y = tuple(map(int.__add__, x, part.vector(full)))
            if total + weight(part) <= MAX_WEIGHT and y not in sums and contains(cone, y):
                sums[y] = total + weight(part)
                queue.append((y, sums[y]))
    surfaces = [kn.NormalSurface(t, x, full) for x in sums]
    surfaces = [s for s in surfaces if not s.is_vertex_linking]
    return [s for s in surfaces if coords == full or s == s.without_vertex_links()]


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_best_surfaces_of_bounded_weight(coords):
    rng, solved = random.Random(coords), 0
    for t in map(kn.load, small_signatures(30, 3)):
        keywords = random_shape(rng, WIDTH[coords] * t.size)
        cone = kn.surface_cone(t, coords, **keywords)
        low, high = rng.choice([(-9, 9), (0, 0), (1, 1), (-9, -1), (2, 9)])
        others = list(kn.vertex_surfaces(t, coords))[: rng.choice([0, 0, 1])]
        wanted = [
            s
            for s in light_surfaces(t, coords)
            if contains(cone, s.vector(coords))
            and low <= s.euler_characteristic <= high
            and all(map(s.is_compatible, others))
        ]
        keywords |= {"euler": (low, high), "max_weight": MAX_WEIGHT, "compatible_with": others}
        some, lightest, greatest = (
            kn.find_surface(t, coords, best=best, **keywords) for best in (None, "weight", "euler")
        )
        if wanted:
            assert {some, lightest, greatest} <= set(wanted)
            assert weight(lightest) == min(map(weight, wanted))
            assert greatest.euler_characteristic == max(s.euler_characteristic for s in wanted)
            solved += 1
        else:
            assert some is lightest is greatest is None
    assert solved > 5


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_some_surface_exists_exactly_when_a_vertex_surface_does(coords):
    rng = random.Random(coords)
    for t in map(kn.load, small_signatures(60, 5)):
        shape = random_shape(rng, WIDTH[coords] * t.size)
        found = kn.find_surface(t, coords, **shape)
        if all(s.is_vertex_linking for s in kn.vertex_surfaces(t, coords, **shape)):
            assert found is None
        else:
            assert contains(kn.surface_cone(t, coords, **shape), found.vector(coords))
            assert not found.is_vertex_linking


@needs("regina")
def test_euler_characteristic_without_a_bound_on_weight():
    outcomes = set()
    for t in map(kn.load, small_signatures(30, 3)):
        basis = kn.fundamental_surfaces(t, "standard")
        values = [s.euler_characteristic for s in basis if not s.is_vertex_linking]
        odd = kn.find_surface(t, euler=-3)
        assert odd is None or odd.euler_characteristic == -3
        if not any(value % 2 for value in values):
            assert odd is None
        if max(values, default=0) > 0:
            with pytest.raises(kn.PreconditionError, match="no greatest value"):
                kn.find_surface(t, best="euler")
        else:
            best = kn.find_surface(t, best="euler")
            assert (best and best.euler_characteristic) == max(values, default=None)
        outcomes.add((odd is None, max(values, default=0) > 0))
    assert len(outcomes) >= 3


def test_vertex_links_count_only_in_coordinates_that_hold_them():
    poincare = "fvPQcdecedekrsnrs"
    assert kn.find_surface(poincare, euler=2) is None
    assert kn.find_surface(poincare, euler=-1) is None
    found = kn.find_surface(poincare, "standard", euler=2, best="weight")
    assert sorted(part.euler_characteristic for part, _ in found.components()) == [0, 2]
    assert kn.find_surface(poincare, best="euler").euler_characteristic == 0
    with pytest.raises(kn.PreconditionError, match="max_weight"):
        kn.find_surface(poincare, "standard", best="euler")


def test_slopes_of_spun_surfaces():
    for slope in (4, 1), (-4, 1):
        assert has_slopes(kn.find_surface(figure_eight(), slopes=slope), [slope])
    for slope in (1, 0), (0, 1), (0, 0):
        assert kn.find_surface(figure_eight(), slopes=slope) is None
    assert kn.find_surface(figure_eight(), slopes=(4, 1), best="weight") is None
    for surface in kn.vertex_surfaces(whitehead_link()):
        slopes = surface.boundary_slopes()
        assert has_slopes(kn.find_surface(whitehead_link(), slopes=slopes), slopes)


@needs("regina", "snappy")
def test_slopes_on_real_boundary():
    t = kn.load(exteriors(knots(4), False)[0]).with_curves()
    basis = kn.fundamental_surfaces(t, "standard")
    for slopes in sorted({s.boundary_slopes() for s in basis})[::2]:
        alike = [s for s in basis if has_slopes(s, slopes) and not s.is_vertex_linking]
        assert has_slopes(kn.find_surface(t, slopes=slopes), slopes)
        lightest = kn.find_surface(t, slopes=slopes, best="weight")
        assert has_slopes(lightest, slopes)
        assert weight(lightest) == min(map(weight, alike))
    assert kn.find_surface(t, slopes=(1001, 1000)) is None
    with pytest.raises(kn.PreconditionError, match="one vertex"):
        kn.find_surface(two_vertex_torus(), slopes=(1, 0))


def test_edge_cases():
    assert kn.find_surface(WEBER_SEIFERT, euler=-41) is None  # its homology has odd order
    assert kn.find_surface("a") is kn.find_surface("a", best="weight") is None
    with pytest.raises(kn.InvalidInput, match="best must be one of"):
        kn.find_surface("bGaj", best="genus")
    with pytest.raises(kn.SearchTimeout):
        kn.find_surface(WEBER_SEIFERT, euler=-4, best="weight", timeout=0.01)


@pytest.mark.parametrize("solver", ["auto", "kernel"])
def test_a_distant_optimum_takes_steps_in_proportion_to_its_digits(solver):
    def few(progress):
        assert progress.nodes < 2000

    # Copies of a sphere of weight 6 do best.
    best = kn.find_surface("cMcabbjaj", best="euler", max_weight=10**9, solver=solver, progress=few)
    assert best.euler_characteristic == 2 * (10**9 // 6)


def test_a_timeout_keeps_the_best_surface():
    def stop_after_the_first(progress):
        if progress.found:
            raise kn.SearchTimeout

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("kneser.common.run.REPORT_INTERVAL", 0)
        with pytest.raises(kn.SearchTimeout) as error:
            kn.find_surface(WEBER_SEIFERT, best="weight", progress=stop_after_the_first)
    best = kn.find_surface(WEBER_SEIFERT, best="weight")
    assert weight(error.value.partial) >= weight(best) == 30
    assert kn.find_surface(WEBER_SEIFERT, best="weight", threads=2) == best
