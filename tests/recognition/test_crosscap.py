"""The crosscap number."""

import pytest

import kneser as kn
from tests.recognition import manifolds as m

#: Braids, with the published crosscap numbers.
KNOTS = {
    "unknot": ([1, -2], 0),
    "3_1": ([1, 1, 1], 1),
    "4_1": ([1, -2, 1, -2], 2),
    "5_2": ([1, 1, 1, 2, -1, 2], 2),
    "6_3": ([1, 1, -2, 1, -2, -2], 3),
    "7_1": ([1] * 7, 1),
    "8_19": ([1, 2] * 4, 2),
    "granny": ([1, 1, 1, 2, 2, 2], 2),
}


@pytest.mark.parametrize("name", KNOTS)
def test_from_a_diagram_and_from_a_bare_exterior(name):
    braid, number = KNOTS[name]
    knot = kn.Link.from_braid(braid)
    assert kn.crosscap_bounds(knot) == (number, number)
    assert kn.crosscap_bounds(knot.exterior().isosig()) == (number, number)


def test_the_best_spanning_surface_may_be_orientable():
    seven_four = kn.Link.from_dt([6, 10, 12, 14, 4, 2, 8])  # genus 1
    assert kn.crosscap_bounds(seven_four) == (3, 3)


@pytest.mark.parametrize("name", KNOTS)
@pytest.mark.parametrize("shortcuts", [True, False])
def test_bounds_hold_without_any_search(name, shortcuts):
    braid, number = KNOTS[name]
    low, high = kn.crosscap_bounds(kn.Link.from_braid(braid), effort=0, shortcuts=shortcuts)
    assert low == min(number, 1) <= number <= high


@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        (lambda: kn.Link.from_braid([1, 1]), "2 components"),
        (lambda: m.POINCARE, "H₁ = Z"),
        (lambda: kn.load(m.SOLID_TORUS).connected_sum(m.POINCARE), "reducible"),
        (lambda: "dLQacccjkwk", "in the 3-sphere"),  # a fibre of the homology sphere Σ(3, 4, 5)
    ],
)
def test_only_knots_in_the_sphere_have_one(subject, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        kn.crosscap_bounds(subject())
