"""Factors and types of knots whose structure is known by construction, or from KnotInfo."""

import random
from collections import Counter

import pytest

import kneser as kn
from kneser.recognition.decomposition.knots import name_of_factor
from kneser.triangulation.exports.snappea import write as snappea_text
from kneser.triangulation.links.link import Link
from tests.recognition.norms.tables import diagram, knotinfo, sample
from tests.support.diagrams import cable, knot_sum, tangled
from tests.support.oracle import ask, needs

RIGHT, LEFT = Link.torus(2, 3), Link.torus(2, -3)
EIGHT, FIVE_TWO = Link.from_braid([1, -2, 1, -2]), Link.from_braid([1, 1, 1, 2, -1, 2])
#: 9_32, which differs from its mirror image, its reverse, and the reverse of its mirror image.
ASYMMETRIC = Link.from_braid([1, 1, -2, 1, -2, 1, 3, -2, 3])


def names(knot, **options):
    return Counter(map(name_of_factor, kn.knot_factors(knot, **options)))


def forms_of(knot):
    """A diagram, and its exterior: ideal, compact, without curves, and with the wrong ones."""
    ideal = knot.exterior()
    bare = ideal._with_curves(None)
    return knot, ideal, knot.exterior(ideal=False), bare, bare.with_curves()


def test_the_granny_and_square_knots_have_different_factors():
    for form in forms_of(knot_sum(RIGHT, RIGHT)):
        assert names(form) == {"T(2,3)": 2}
    for form in forms_of(knot_sum(RIGHT, LEFT)):
        assert names(form) == {"T(2,3)": 1, "T(2,-3)": 1}
    assert names(knot_sum(LEFT, Link.torus(3, -4))) == {"T(2,-3)": 1, "T(3,-4)": 1}


@pytest.mark.parametrize("knot", [RIGHT, LEFT, Link.torus(3, 5), FIVE_TWO, cable(3, 13)])
def test_a_prime_knot_is_its_own_factor_with_its_meridian_and_longitude(knot):
    for form in forms_of(knot):
        assert kn.is_prime(form)
        [factor] = kn.knot_factors(form)
        assert factor.is_ideal
        assert factor.is_oriented
        assert kn.is_sphere(factor.fill([(1, 0)]))
        assert str(factor.fill([(0, 1)]).homology()) == "Z"


def test_the_unknot_has_no_factor_and_is_not_prime():
    for form in (*forms_of(Link.from_braid([1, -2])), "bGaj"):
        assert (kn.knot_factors(form), kn.is_prime(form), kn.knot_type(form)) == (
            (),
            False,
            "unknot",
        )


def test_a_satellite_factor_is_glued_back_together():
    for twists in 13, 11, -1:
        satellite = cable(3, twists)
        assert kn.knot_type(satellite) == "satellite"
        factors = kn.knot_factors(knot_sum(EIGHT, satellite, LEFT))
        [found] = (t for t in factors if kn.knot_type(t) == "satellite")
        assert len(factors) == 3
        # The cabling annulus has the slope 2 * twists, and filling along it gives a connected sum.
        assert len(kn.decompose(found.fill([(2 * twists, 1)])).summands) == 2


def cusp_maps(pairs):
    """For each SnapPea file and PD code, how isometries to the code's exterior act on curves."""
    import snappy

    found = []
    for text, code in pairs:
        ours, theirs = snappy.Manifold(text), snappy.Link(code).exterior()
        for _ in range(20):
            if ours.solution_type(enum=True) > 2:  # SnapPy found only degenerate shapes
                ours.randomize()
        same_volume = abs(ours.volume() - theirs.volume()) < 1e-6
        isometries = ours.is_isometric_to(theirs, True) if same_volume else []
        found.append({tuple(map(int, i.cusp_maps()[0].list())) for i in isometries})
    return found


SAME = 1, 0, 0, 1


@needs("snappy")
def test_an_exterior_has_snappys_orientation_and_curves():
    knots = [FIVE_TWO, FIVE_TWO.mirror(), ASYMMETRIC, ASYMMETRIC.mirror()]
    maps = ask(cusp_maps, [(snappea_text(k.exterior()), k.pd_code()) for k in knots])
    assert maps == [{SAME, (-1, 0, 0, -1)}] * 2 + [{SAME}] * 2


def reginas_exterior(code):
    import regina

    t = regina.Link.fromPD([list(crossing) for crossing in code]).complement()
    return t.snapPea()


@needs("regina")
def test_an_exterior_has_reginas_orientation():
    for knot, name in (RIGHT, "T(2,3)"), (LEFT, "T(2,-3)"), (Link.torus(3, 4), "T(3,4)"):
        assert names(kn.load(ask(reginas_exterior, knot.pd_code()))) == {name: 1}


@needs("snappy")
def test_factors_have_the_chirality_and_direction_of_the_summands():
    rng = random.Random(0)
    for summand in ASYMMETRIC, ASYMMETRIC.mirror():
        knot = tangled(knot_sum(RIGHT, summand, summand), rng, 6)
        for form in forms_of(knot)[:3]:
            _, *factors = kn.knot_factors(form, seed=rng.randrange(100))
            maps = ask(cusp_maps, [(snappea_text(t), summand.pd_code()) for t in factors])
            assert maps == [{SAME}] * 2


@needs("snappy", "database_knotinfo")
def test_names_tell_a_factor_from_its_mirror_image():
    for row in sample(knotinfo()[300:800], 6):
        knot = diagram(row)
        name, mirrored = (name_of_factor(k.exterior()) for k in (knot, knot.mirror()))
        assert "-" + min(name, mirrored, key=len) == max(name, mirrored, key=len)
        assert names(knot_sum(knot, RIGHT)) == {name: 1, "T(2,3)": 1}


@needs("database_knotinfo")
def test_types_are_knotinfos():
    special = [row for row in knotinfo() if row["geometric_type"] != "hyperbolic"]
    for row in special + sample(knotinfo(), 20):
        assert kn.knot_type(diagram(row))[:3] == row["geometric_type"][:3], row["name"]


@pytest.mark.parametrize("ask_of", [kn.knot_factors, kn.is_prime, kn.knot_type])
def test_what_is_no_knot_in_the_sphere_is_refused(ask_of):
    hopf = Link.from_braid([1, 1])
    for subject, cause in [
        (hopf, "has 2 components"),
        (hopf.exterior(), "needs a knot exterior"),
        ("cPcbbbdxm", "needs a knot exterior"),
        (kn.examples.poincare(), "needs a knot exterior"),
        (kn.load("SFS [D: (2,1) (5,1)]"), "needs a knot in the 3-sphere"),
        ("baa", "bounded by tori"),
    ]:
        with pytest.raises(kn.PreconditionError, match=cause):
            ask_of(subject)
