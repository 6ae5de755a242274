"""Prime summands and irreducibility."""

import functools
import random

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m
from tests.support.inputs import random_signatures
from tests.support.oracle import ask, needs

PRIMES = (m.SPHERE_BUNDLE, m.RP3, m.LENS_3_1, m.LENS_8_3, m.POINCARE, m.ONE_SIDED_HAKEN)


def connected_sum(signatures):
    return functools.reduce(kn.Triangulation.connected_sum, map(kn.load, signatures))


def homologies(triangulations):
    return sorted(str(kn.load(t).homology()) for t in triangulations)


@pytest.mark.parametrize("seed", range(30))
def test_scrambled_sums_come_apart(seed):
    primes = random.Random(seed).choices(PRIMES, k=1 + seed % 5)
    t = scramble(connected_sum(primes), 100, seed)
    found = kn.summands(t, shortcuts=bool(seed % 2))
    assert homologies(found) == homologies(primes)
    assert all(kn.is_zero_efficient(s) or s.size == 2 for s in found)
    assert kn.is_irreducible(t) == (len(primes) == 1 and primes != [m.SPHERE_BUNDLE])


def test_summands_of_an_oriented_triangulation_are_oriented():
    t = scramble(connected_sum([m.POINCARE, m.LENS_8_3]), 100, 0).orient()
    assert [s.is_oriented for s in kn.summands(t)] == [True, True]


def test_a_cyclic_group_of_order_six_may_be_one_summand_or_two():
    assert homologies(kn.summands(kn.examples.lens(6, 1))) == ["Z_6"]
    assert homologies(kn.summands(connected_sum([m.RP3, m.LENS_3_1]))) == ["Z_2", "Z_3"]


@pytest.mark.parametrize("shortcuts", [True, False])
def test_the_sphere_is_irreducible_and_has_no_summands(shortcuts):
    assert kn.summands(m.TWO_VERTEX_SPHERE, shortcuts=shortcuts) == ()
    assert kn.is_irreducible(m.TWO_VERTEX_SPHERE, shortcuts=shortcuts)


def test_bundles_in_a_non_orientable_sum_are_twisted():
    found = kn.summands(connected_sum([m.TWISTED_BUNDLE, m.SPHERE_BUNDLE, m.LENS_8_3]))
    assert sorted(s.isosig() for s in found) == [m.LENS_8_3, m.TWISTED_BUNDLE, m.TWISTED_BUNDLE]


def test_a_two_sided_projective_plane_is_no_reducing_sphere():
    assert kn.is_irreducible(m.RP2_TIMES_CIRCLE)


def test_a_crush_that_a_projective_plane_spoils_is_taken_back(monkeypatch):
    primes = [m.RP2_TIMES_CIRCLE] * 3 + [m.LENS_8_3]
    sums = [scramble(connected_sum(primes), 60, seed) for seed in range(5)]
    for t in sums:
        assert homologies(kn.verify(kn.prove("summands", t)).answer) == homologies(primes)
    monkeypatch.setattr(tuning, "CRUSH_RETRIES", 0)
    with pytest.raises(kn.PreconditionError, match="two-sided projective plane"):
        list(map(kn.summands, sums))


@needs("regina")
def test_agreement_with_regina():
    def summand_homologies(signatures):
        import regina

        def answer(t):
            try:
                return sorted(str(s.homology()) for s in t.summands())
            except regina.UnsolvedCase:
                return None

        return [answer(regina.Triangulation3(signature)) for signature in signatures]

    orientable = random_signatures("closed", 150)
    signatures = orientable + random_signatures("closed-nonorientable", 60)
    for signature, expected in zip(signatures, ask(summand_homologies, signatures), strict=True):
        assert expected in (None, homologies(kn.summands(signature)))
    expected = m.regina_says("isIrreducible", orientable)
    assert not m.disagreements(orientable, kn.is_irreducible, expected)


@pytest.mark.parametrize("question", [kn.summands, kn.is_irreducible, kn.is_haken])
@pytest.mark.parametrize(
    ("signature", "cause"),
    [
        (m.INVALID, "valid"),
        (m.EMPTY, "empty"),
        (2 * m.RP3, "2 components"),
    ],
)
def test_preconditions(question, signature, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        question(signature)


@pytest.mark.parametrize(("signature", "cause"), [(m.BALL, "boundary"), (m.FIGURE_EIGHT, "ideal")])
def test_only_a_closed_manifold_is_asked_whether_it_is_haken(signature, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        kn.is_haken(signature)
