"""Essential tori and annuli in the user's triangulation."""

import pytest

import kneser as kn
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m

examples = kn.examples


def compact(t):
    return scramble(kn.load(t).truncate().simplify(), 3, 0)


@pytest.mark.parametrize(
    ("t", "sides"),
    [
        ("hLALAkbccfefgglpkusufk", 2),
        ("T x I / [ 2,1 | 1,1 ]", 1),
        ("SFS [S2: (2,1) (3,1) (6,-5)]", 1),
        ("SFS [S2: (2,1) (2,1) (3,1) (3,1)]", 2),
        ("eLMkbcddddlihe", 2),
        ("jLLAzMQbccegghiiitordjkhucv", 2),
        (compact("SFS [D: (2,1) (3,1) (3,1)]"), 2),
    ],
)
def test_tori(t, sides):
    t = kn.load(t)
    torus = kn.find_essential_torus(t)
    assert torus.triangulation == t
    assert (torus.euler_characteristic, torus.is_orientable, torus.genus) == (0, True, 1)
    assert kn.NormalSurface(t, torus.vector("standard"), "standard") == torus
    assert kn.is_incompressible(torus)
    parts = torus.cut().components()
    assert len(parts) == sides
    assert sides == 1 or all(kn.decompose(part).pieces[0].name != "A x S1" for part in parts)


@pytest.mark.parametrize("other", [m.RP3, m.FIGURE_EIGHT, m.SOLID_TORUS])
def test_a_torus_in_a_connected_sum(other):
    t = kn.load("hLALAkbccfefgglpkusufk").connected_sum(other).simplify()
    sides = kn.decompose(t), *map(kn.decompose, kn.find_essential_torus(t).cut().components())
    assert [len(side.tori) for side in sides] == [1, 0, 0]


@pytest.mark.parametrize(
    "t",
    [
        m.SPHERE,
        m.POINCARE,
        m.SOLID_TORUS,
        m.TREFOIL,
        m.FIGURE_EIGHT,
        "A x S1",
        examples.weeks(),
        examples.trefoil().connected_sum(m.RP3),
    ],
)
def test_no_torus(t):
    assert kn.find_essential_torus(t) is None


@pytest.mark.parametrize(
    ("t", "slope"),
    [
        (examples.trefoil(), (12, -2)),
        (kn.Link.from_braid([1] * 5).exterior(), (20, 2)),
        (kn.Link.from_braid([1, 1, 1, -2, -2, -2]).exterior(), (2, 0)),
    ],
)
def test_the_annuli_of_knots(t, slope):
    annulus = kn.find_essential_annulus(compact(t))
    assert (annulus.euler_characteristic, annulus.boundary_curves) == (0, 2)
    assert annulus.boundary_slopes() == (slope,)


def test_the_annulus_of_a_product_joins_its_ends():
    annulus = kn.find_essential_annulus(compact("A x S1").with_curves())
    assert all(map(any, annulus.boundary_slopes()))


@pytest.mark.parametrize(
    "t", [m.SOLID_TORUS, m.FIGURE_EIGHT, m.THREE_TORUS, "jLLAzMQbccegghiiitordjkhucv"]
)
def test_no_annulus(t):
    assert kn.find_essential_annulus(compact(t)) is None


def test_an_annulus_needs_real_boundary_and_irreducibility():
    with pytest.raises(kn.PreconditionError, match="truncate"):
        kn.find_essential_annulus(m.TREFOIL)
    with pytest.raises(kn.PreconditionError, match="summands"):
        kn.find_essential_annulus(compact(m.TREFOIL).connected_sum(m.RP3))
