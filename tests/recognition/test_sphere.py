"""0-efficiency, the 3-sphere and the ball."""

import pytest

import kneser as kn
from bench import families
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m
from tests.support.inputs import WEBER_SEIFERT, random_mixture, random_signatures
from tests.support.oracle import needs

either_way = pytest.mark.parametrize("shortcuts", [True, False])


@pytest.mark.parametrize(
    ("signature", "efficient"),
    [
        (WEBER_SEIFERT, True),
        (m.TWO_VERTEX_SPHERE, True),
        (m.RP3, False),
        (m.SPHERE_BUNDLE, False),
        (m.BALL, False),
        (m.FIGURE_EIGHT, True),
        ("dLQacccbnjk", False),  # no plain quad ray shows its sphere
        (m.EMPTY, True),
    ],
)
def test_zero_efficiency(signature, efficient):
    assert kn.is_zero_efficient(signature) is efficient


@needs("regina")
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(kn.is_zero_efficient, "isZeroEfficient"), (kn.is_sphere, "isSphere"), (kn.is_ball, "isBall")],
)
@either_way
def test_agreement_with_regina(ours, theirs, shortcuts):
    signatures = random_mixture(300) + list(random_signatures("closed", 150))
    expected = m.regina_says(theirs, signatures)
    assert not m.disagreements(signatures, lambda s: ours(s, shortcuts=shortcuts), expected)


@pytest.mark.parametrize("solver", ["auto", "highs", "kernel", "ppl"])
def test_each_solver_tells_the_poincare_sphere_from_the_sphere(solver):
    assert not kn.is_sphere(m.POINCARE, shortcuts=False, solver=solver)
    assert kn.is_sphere(m.SPHERE, shortcuts=False, solver=solver)


@either_way
@pytest.mark.parametrize("seed", range(4))
def test_scrambling_hides_nothing(shortcuts, seed):
    def scrambled(t):
        return scramble(kn.load(t), 300, seed)

    fake = kn.load(m.POINCARE).connected_sum(m.TWO_VERTEX_SPHERE)
    assert kn.is_sphere(scrambled(m.TWO_VERTEX_SPHERE), shortcuts=shortcuts)
    assert kn.is_ball(scrambled(m.BALL), shortcuts=shortcuts)
    assert not kn.is_sphere(scrambled(fake), shortcuts=shortcuts)
    assert not kn.is_ball(scrambled(fake.connected_sum(m.BALL)), shortcuts=shortcuts)


@needs("regina", "snappy")
@either_way
def test_surgery_on_a_knot_is_never_the_sphere(shortcuts):
    for signature in families.homology_spheres(15, 20, 25):
        assert not kn.is_sphere(signature, shortcuts=shortcuts)


@pytest.mark.parametrize("question", [kn.is_sphere, kn.is_ball, kn.is_solid_torus])
def test_any_valid_input_gets_an_answer(question):
    doubled = [2 * signature for signature in (m.SPHERE, m.BALL, m.SOLID_TORUS)]
    for signature in (m.EMPTY, m.GIESEKING, m.TWISTED_BUNDLE, *doubled):
        assert question(signature) is False
    with pytest.raises(kn.PreconditionError, match="valid"):
        question(m.INVALID)


def test_a_timeout_is_never_a_no():
    with pytest.raises(kn.SearchTimeout):
        kn.is_sphere(m.POINCARE, timeout=0)
