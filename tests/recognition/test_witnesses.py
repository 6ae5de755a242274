"""Reducing spheres, compressing discs and essential surfaces in the caller's triangulation."""

from itertools import islice

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.engine import candidates
from kneser.recognition.engine.compression import boundary_complexity
from kneser.recognition.questions.essential import is_thickened_torus
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m
from tests.support.inputs import random_signatures
from tests.support.oracle import needs


def check_reducing_sphere(t):
    sphere = kn.find_reducing_sphere(t)
    assert (sphere is None) == kn.is_irreducible(t)
    if sphere is not None:
        assert (sphere.triangulation, sphere.euler_characteristic) == (t, 2)
        assert sphere.is_connected
        assert not any(map(kn.is_ball, sphere.cut().components()))


def check_compressing_disc(t):
    disc = kn.find_compressing_disc(t)
    assert (disc is not None) == kn.has_compressing_disc(t)
    if disc is not None:
        assert (disc.triangulation, disc.euler_characteristic) == (t, 1)
        assert disc.is_connected
        before, after = (boundary_complexity(u.double_cover()) for u in (t, disc.cut()))
        assert after < before


@needs("regina")
def test_random_triangulations():
    for s in random_signatures("closed", 150) + random_signatures("closed-nonorientable", 60):
        check_reducing_sphere(kn.load(s))
    for s in random_signatures("bounded", 150) + random_signatures("bounded-nonorientable", 60):
        check_compressing_disc(kn.load(s))


@pytest.mark.parametrize("seed", range(3))
def test_triangulations_too_large_to_list(seed):
    check_reducing_sphere(scramble(kn.load(m.POINCARE).connected_sum(m.LENS_8_3), 90, seed))
    check_compressing_disc(scramble(kn.load(m.SOLID_TORUS).connected_sum(m.RP3), 90, seed))


def test_a_disc_needs_real_boundary():
    with pytest.raises(kn.PreconditionError, match="truncate"):
        kn.find_compressing_disc(m.FIGURE_EIGHT)


def test_the_last_resort_reaches_surfaces_that_are_not_fundamental():
    surfaces = list(islice(candidates.all_surfaces(kn.load(m.THREE_TORUS), Run()), 40))
    assert all(surface.is_connected for surface in surfaces)
    assert len(set(surfaces)) == 40
    assert set(surfaces) - set(kn.fundamental_surfaces(m.THREE_TORUS, "standard"))


@pytest.mark.parametrize(
    ("parts", "exists"),
    [
        ((m.ONE_SIDED_HAKEN, m.SPHERE), True),
        ((m.THREE_TORUS, m.RP3), True),
        ((m.POINCARE, m.SPHERE_BUNDLE), False),
    ],
)
def test_essential_surfaces_in_closed_manifolds(parts, exists):
    t = kn.load(parts[0]).connected_sum(parts[1])
    surface = kn.find_essential_surface(t)
    assert (surface is not None) == exists
    if exists:
        assert (surface.triangulation, surface.is_two_sided) == (t, True)
        assert kn.is_incompressible(surface)


@pytest.mark.parametrize("ideal", [True, False])
@pytest.mark.parametrize(
    ("braid", "euler"),
    [
        ([1], None),
        ([1, 1, 1], None),
        ([1, -2, 1, -2], None),
        ([1, 2] * 4, None),
        ([1, 1, 1, 2, 2, 2], 0),  # the granny knot has tori that swallow one trefoil
        ([1, 1, -2, 1, -2, 1, -2, -2], -2),  # 8_17, one of the first large knots
        ([1, 1], None),  # T² × I
        ([1, 2] * 3, None),  # a pair of pants × S¹
        ([1, -2] * 3, None),  # the Borromean rings
        ([1, 1, 2, 2, 2], 0),  # a trefoil and its meridian
        ([1, 1, 2, 2, 3, 3], 0),  # a sphere with four holes × S¹
    ],
)
def test_essential_surfaces_in_knot_and_link_exteriors(braid, euler, ideal):
    t = kn.Link.from_braid(braid).exterior(ideal=ideal)
    surface = kn.find_essential_surface(t)
    assert (None if surface is None else surface.euler_characteristic) == euler
    if surface is not None:
        assert (surface.triangulation, surface.has_boundary) == (t, False)
        assert not any(is_thickened_torus(side, Run(), True) for side in surface.cut().components())


def test_a_surface_is_carried_back_to_real_boundary(monkeypatch):
    monkeypatch.delattr(candidates, "closed_surfaces")  # no list in the given triangulation
    t = kn.load(  # the exterior of 12a_900
        "PfLfvzvwLvzwwwQwMQLQQALQAPPQkcgkqqssxuCDuxGEyyzHBGHAIGFBFCLK"
        "IMMKOLONNOnnaaejvmkxanliiuemhpiepaecsojqqvamgwwwwwv"
    )
    surface = kn.find_essential_surface(t)
    assert (surface.triangulation, surface.has_boundary) == (t, False)
    assert surface.euler_characteristic < 0
    assert kn.is_incompressible(kn.NormalSurface(t, surface.vector("standard"), "standard"))


def test_an_exterior_must_be_irreducible_and_bounded_by_tori():
    for t, cause in [
        (kn.load(m.FIGURE_EIGHT).connected_sum(m.POINCARE), "reducible"),
        (kn.load(m.TREFOIL).connected_sum(m.RP3), "reducible"),
        (kn.load(m.SOLID_TORUS).connected_sum(m.POINCARE), "reducible"),
        (kn.examples.whitehead_link().connected_sum(m.RP3), "reducible"),
        (kn.Link.from_braid([1, -1]), "reducible"),
        (kn.Triangulation.from_gluings(1, []), "no torus"),
    ]:
        with pytest.raises(kn.PreconditionError, match=cause):
            kn.find_essential_surface(t)


@pytest.mark.parametrize("twists", [2, 4, 6])
def test_only_the_hopf_link_has_a_thickened_torus_as_its_exterior(twists):
    exterior = kn.Link.from_braid([1] * twists).exterior()
    assert is_thickened_torus(exterior, Run(), shortcuts=False) == (twists == 2)
