"""Spheres and summands."""

from functools import partial

import pytest

import kneser as kn
from bench import families
from tests.support.inputs import WEBER_SEIFERT

long = pytest.mark.long


def regina_method(name):
    def answer(signature):
        import regina

        return getattr(regina.Triangulation3(signature), name)()

    return answer


def regina_finds_no_sphere(signature):
    import regina

    return regina.Triangulation3(signature).nonTrivialSphereOrDisc() is None


ZERO_EFFICIENCY = [regina_finds_no_sphere, regina_method("isZeroEfficient")]


@pytest.mark.work("0-efficiency of Weber–Seifert")
def test_weber_seifert_is_zero_efficient(race):
    assert race(kn.is_zero_efficient, ZERO_EFFICIENCY, WEBER_SEIFERT, size=23)


@pytest.mark.work(
    "0-efficiency of one-vertex hyperbolic, lens and Seifert spaces, 12 to 30 tetrahedra"
)
@pytest.mark.parametrize("family", ["closed_hyperbolic", "lens_spaces", "seifert_spaces"])
@pytest.mark.parametrize("size", [12, 16, *(pytest.param(n, marks=long) for n in (20, 25, 30))])
def test_zero_efficiency(race, family, size):
    (signature,) = getattr(families, family)(size)
    race(kn.is_zero_efficient, ZERO_EFFICIENCY, signature, size=size, limit=3)


HOMOLOGY_SPHERES = [15, *(pytest.param(n, marks=long) for n in (20, 30, 45, 60))]


def race_on_homology_sphere(race, size, solver, limit):
    (signature,) = families.homology_spheres(size)
    ours = partial(kn.is_sphere, shortcuts=False, solver=solver)
    assert not race(ours, regina_method("isSphere"), signature, size=size, limit=limit)


@pytest.mark.work("`is_sphere` by the LP search, 1/n surgeries on knots, 15 to 60 tetrahedra")
@pytest.mark.parametrize("size", HOMOLOGY_SPHERES)
def test_homology_spheres(race, size):
    race_on_homology_sphere(race, size, "auto", 5)


@pytest.mark.work('`is_sphere` with `solver="highs"`, 1/n surgeries on knots')
@pytest.mark.parametrize("size", HOMOLOGY_SPHERES)
def test_homology_spheres_with_highs(race, size):
    race_on_homology_sphere(race, size, "highs", 30)


def each(function):
    return lambda signatures: [function(signature) for signature in signatures]


@pytest.mark.work("`is_sphere`, 2,000 closed triangulations of up to 6 tetrahedra")
def test_sweep_of_small_triangulations(race):
    signatures = families.small_closed(2000, 6)
    race(each(kn.is_sphere), each(regina_method("isSphere")), signatures, size=6)


@pytest.mark.work("`is_sphere`, scrambled 3-spheres of 30 to 1,000 tetrahedra")
@pytest.mark.parametrize("size", [30, 200, pytest.param(1000, marks=long)])
def test_scrambled_spheres(race, size):
    signatures = families.scrambled_spheres(3, size)
    assert all(race(each(kn.is_sphere), each(regina_method("isSphere")), signatures, size=size))


@pytest.mark.work("`summands`, scrambled sums of five manifolds, 60 tetrahedra")
def test_summands(race):
    def theirs(signature):
        import regina

        return sorted(str(s.homology()) for s in regina.Triangulation3(signature).summands())

    def ours(signature):
        return sorted(str(s.homology()) for s in kn.summands(signature))

    primes = (*families.seifert_spaces(8, 10), "fvPQcdecedekrsnrs", "cMcabbjaj", "cMcabbgqw")
    (signature,) = families.scrambled(families.connected_sums(primes), 60)
    assert len(race(ours, theirs, signature, size=60, limit=15)) == 5
