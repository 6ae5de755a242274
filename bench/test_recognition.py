"""Spheres and summands.

On small triangulations, Regina finds or rules out normal spheres sooner by listing the quad vertex
surfaces than by its own `isZeroEfficient` and `summands`. It shows that a homology sphere is not
the 3-sphere soonest by finding a cover.
"""

from dataclasses import replace
from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import NOT_SPHERE, SPHERE, ZERO_EFFICIENCY, quad_surfaces, regina_call
from bench.peers import method
from tests.support.inputs import WEBER_SEIFERT

long = pytest.mark.long


@pytest.mark.work("0-efficiency of Weber–Seifert")
def test_weber_seifert_is_zero_efficient(race):
    assert race(kn.is_zero_efficient, ZERO_EFFICIENCY[::-1], WEBER_SEIFERT, size=23, limit=20)


@pytest.mark.work(
    "0-efficiency of one-vertex hyperbolic, lens and Seifert spaces, 12 to 30 tetrahedra"
)
@pytest.mark.parametrize("family", ["closed_hyperbolic", "lens_spaces", "seifert_spaces"])
@pytest.mark.parametrize("size", [12, 16, *(pytest.param(n, marks=long) for n in (20, 25, 30))])
def test_zero_efficiency(race, family, size):
    (signature,) = getattr(families, family)(size)
    race(kn.is_zero_efficient, ZERO_EFFICIENCY, signature, size=size, limit=3)


HOMOLOGY_SPHERES = [15, *(pytest.param(n, marks=long) for n in (20, 30, 45, 60))]


@pytest.mark.work("`is_sphere`, 1/n surgeries on knots, 15 to 60 tetrahedra")
@pytest.mark.parametrize("size", HOMOLOGY_SPHERES)
def test_homology_spheres_by_any_means(race, size):
    assert not race(kn.is_sphere, NOT_SPHERE, *families.homology_spheres(size), size=size, limit=3)


def race_on_homology_sphere(race, size, solver):
    (signature,) = families.homology_spheres(size)
    ours = partial(kn.is_sphere, shortcuts=False, solver=solver)
    assert not race(ours, regina_call("isSphere"), signature, size=size, limit=3)


@pytest.mark.work("`is_sphere` by the LP search, 1/n surgeries on knots, 15 to 60 tetrahedra")
@pytest.mark.parametrize("size", HOMOLOGY_SPHERES)
def test_homology_spheres(race, size):
    race_on_homology_sphere(race, size, "auto")


@pytest.mark.work('the same by the LP search with `solver="highs"`')
@pytest.mark.parametrize("size", HOMOLOGY_SPHERES)
def test_homology_spheres_with_highs(race, size):
    race_on_homology_sphere(race, size, "highs")


def each(function):
    return lambda signatures: [function(signature) for signature in signatures]


def each_by(way):
    return replace(way, function=each(way.function))


@pytest.mark.work("`is_sphere`, 2,000 closed triangulations of up to 6 tetrahedra")
def test_sweep_of_small_triangulations(race):
    signatures = families.small_closed(2000, 6)
    race(each(kn.is_sphere), each_by(regina_call("isSphere")), signatures, size=6)


@pytest.mark.work("`is_sphere`, scrambled 3-spheres of 30 to 1,000 tetrahedra")
@pytest.mark.parametrize("size", [30, 200, pytest.param(1000, marks=long)])
@pytest.mark.parametrize("which", range(3))
def test_scrambled_spheres(race, size, which):
    assert race(kn.is_sphere, SPHERE, families.scrambled_spheres(3, size)[which], size=size)


@method("`summands`")
def reginas_summands(signature):
    import regina

    return sorted(str(s.homology()) for s in regina.Triangulation3(signature).summands())


@method("crushing spheres from double description")
def summands_by_crushing(signature):
    """Homology restores the summands that crushing loses."""
    import regina

    waiting, groups = [regina.Triangulation3(signature)], []
    whole = regina.AbelianGroup(waiting[0].homology())
    while waiting:
        t = waiting.pop()
        t.simplify()
        if spheres := [s for s in quad_surfaces(t, "VertexDD") if s.eulerChar() > 0]:
            sphere = spheres[0] if spheres[0].isTwoSided() else spheres[0] * 2
            waiting += sphere.crush().triangulateComponents()
        elif t.group().countGenerators():
            if t.homology().isTrivial() and not t.group().enumerateCovers(5):
                return None
            groups.append(regina.AbelianGroup(t.homology()))
    lost = ["Z"] * (whole.rank() - sum(group.rank() for group in groups))
    for p in 2, 3:
        lost += [f"Z_{p}"] * (whole.torsionRank(p) - sum(group.torsionRank(p) for group in groups))
    return sorted([*map(str, groups), *lost])


@pytest.mark.work("`summands`, a scrambled sum of five manifolds, 60 tetrahedra")
def test_summands(race):
    def ours(signature):
        return sorted(str(s.homology()) for s in kn.summands(signature))

    primes = (*families.seifert_spaces(8, 10), "fvPQcdecedekrsnrs", "cMcabbjaj", "cMcabbgqw")
    (signature,) = families.scrambled(families.connected_sums(primes), 60)
    theirs = [summands_by_crushing, reginas_summands]
    assert len(race(ours, theirs, signature, size=60, limit=15)) == 5
