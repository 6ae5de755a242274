"""`is_incompressible` on surfaces that have real boundary, or that spin."""

import random
from math import gcd

import pytest

import kneser as kn
from kneser.surfaces.unspinning import unspun

FIGURE_EIGHT, TREFOIL, WHITEHEAD = "cPcbbbiht", "cPcbbbadu", "eLPkbdcddhgggb"
#: Its boundary is incompressible, and has genus 2.
GENUS_TWO = "cPcbbbdht"


def compact(signature):
    return kn.load(signature).truncate().simplify()


def doubled(surface):
    """The surface and its mirror image, in the double of the manifold."""
    t = surface.triangulation
    gluings = [(i + k, f, j + k, p) for i, f, j, p in t.gluings() for k in (0, t.size)]
    gluings += [
        (tet.index, f, tet.index + t.size, (0, 1, 2, 3))
        for tet in t.tetrahedra
        for f in range(4)
        if tet.gluings[f] is None
    ]
    double = kn.Triangulation.from_gluings(2 * t.size, gluings)
    return kn.NormalSurface(double, 2 * surface.vector("standard"), "standard")


def bounded_surfaces(t, count):
    surfaces = kn.vertex_surfaces(t, "standard", euler=(None, -1))
    bounded = [surface for surface in surfaces if surface.has_boundary]
    return random.Random(1).sample(bounded, min(count, len(bounded)))


@pytest.mark.parametrize("signature", [FIGURE_EIGHT, TREFOIL, WHITEHEAD])
def test_among_tori_a_surface_compresses_exactly_when_its_double_does(signature):
    surfaces = bounded_surfaces(compact(signature), 25)
    answers = list(map(kn.is_incompressible, surfaces))
    assert answers == [kn.is_incompressible(doubled(surface)) for surface in surfaces]
    assert any(answers)


def test_annuli_are_incompressible_unless_a_curve_is_trivial():
    t = compact(TREFOIL).with_curves()
    annuli = [s for s in kn.vertex_surfaces(t, "standard", euler=0) if s.has_boundary]
    assert annuli
    for annulus in annuli:
        essential_curves = gcd(*annulus.boundary_slopes()[0])
        assert kn.is_incompressible(annulus) == (essential_curves == annulus.boundary_curves)


def test_a_disc_counts_if_its_boundary_is_essential():
    assert kn.is_incompressible(kn.find_compressing_disc("bGaj"))
    assert not kn.is_incompressible(kn.NormalSurface("bGaj", [1, 1, 1, 1, 0, 0, 0], "standard"))


def test_in_genus_two_an_incompressible_surface_may_compress_into_the_boundary():
    surfaces = kn.vertex_surfaces(compact(GENUS_TWO), euler=(-2, -1))
    bounded = [surface for surface in surfaces if surface.has_boundary][:25]
    verdicts = {(kn.is_incompressible(s), kn.is_incompressible(doubled(s))) for s in bounded}
    assert (True, False) in verdicts
    assert (False, True) not in verdicts


@pytest.mark.parametrize("signature", ["eLPkbcddddcwjb", "fLLQcbcdeeemgopdp", WHITEHEAD])
def test_a_spun_surface_compresses_exactly_when_the_double_of_its_core_does(signature):
    for surface in list(kn.vertex_surfaces(signature))[:8]:
        if not surface.is_compact:
            assert kn.is_incompressible(surface) == kn.is_incompressible(doubled(unspun(surface)))


def test_spun_surfaces_that_are_refused():
    spun = kn.vertex_surfaces(FIGURE_EIGHT)[0]
    with pytest.raises(kn.PreconditionError, match="disconnected"):
        kn.is_incompressible(4 * spun)
    for t in kn.load(GENUS_TWO), spun.triangulation.apply(spun.triangulation.moves("1-4")[0]):
        with pytest.raises(kn.PreconditionError, match="every vertex is ideal"):
            kn.is_incompressible(next(s for s in kn.vertex_surfaces(t) if not s.is_compact))
