"""Solid tori, unknots, handlebodies and compressing discs."""

import random

import pytest

import kneser as kn
from bench import families
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m
from tests.support.inputs import random_mixture, random_signatures
from tests.support.oracle import ask, needs

either_way = pytest.mark.parametrize("shortcuts", [True, False])


@needs("regina")
@either_way
def test_agreement_with_regina(shortcuts):
    signatures = random_mixture(300) + list(random_signatures("bounded", 150))
    expected = m.regina_says("isSolidTorus", signatures)
    assert [kn.is_solid_torus(s, shortcuts=shortcuts) for s in signatures] == expected
    compact = [s for s in signatures if not kn.load(s).is_ideal]  # Regina is too slow on the rest
    expected = [None if g < 0 else g for g in m.regina_says("recogniseHandlebody", compact)]
    assert [kn.handlebody_genus(s, shortcuts=shortcuts) for s in compact] == expected
    expected = m.regina_says("hasCompressingDisc", compact)
    assert not m.disagreements(compact, kn.has_compressing_disc, expected)


def test_one_tetrahedron_bounded_by_a_torus_is_a_solid_torus():
    orientable = (t for b in (False, True) for t in kn.census(1, orientable=True, boundary=b))
    [t] = [t for t in orientable if any(b.genus for b in t.boundary_components)]
    assert kn.is_solid_torus(t, shortcuts=False)


@needs("regina")
@either_way
def test_random_diagrams_agree_with_the_jones_polynomial(shortcuts):
    def jones_is_one(codes):  # at this size, that is so only for the unknot
        import regina

        return [str(regina.Link.fromPD(code).jones()) == "1" for code in codes]

    rng = random.Random(0)
    links = (kn.Link.from_braid(rng.choices([-3, -2, -1, 1, 2, 3], k=15)) for _ in range(600))
    knots = [link for link in links if link.component_count == 1]
    expected = ask(jones_is_one, [knot.pd_code() for knot in knots])
    assert 20 < sum(expected) < len(knots) - 20
    assert [kn.is_unknot(knot, shortcuts=shortcuts) for knot in knots] == expected


@needs("regina", "snappy")
@either_way
def test_hard_unknots_and_knots_with_trivial_alexander_polynomial(shortcuts):
    gordian, monster, conway = map(
        kn.Link.from_pd, families.example_knots("gordian", "monster", "conway")
    )
    for seed in range(8):
        assert kn.is_unknot(gordian, seed=seed, shortcuts=shortcuts)
    assert kn.is_unknot(monster, shortcuts=shortcuts)
    assert not kn.is_unknot(conway, shortcuts=shortcuts)


def test_an_unknot_is_a_knot():
    assert kn.is_unknot(kn.Link.from_braid([1, -2]))
    assert kn.is_unknot(m.SOLID_TORUS)
    hopf = kn.Link.from_braid([1, 1])
    assert not kn.is_solid_torus(hopf)
    with pytest.raises(kn.PreconditionError, match="2 components"):
        kn.is_unknot(hopf)


@either_way
@pytest.mark.parametrize("genus", range(5))
def test_handlebodies_and_their_imitations(genus, shortcuts):
    t = scramble(kn.examples.handlebody(genus), 100, genus)
    assert kn.handlebody_genus(t, shortcuts=shortcuts) == genus
    assert kn.handlebody_genus(t.cone_boundary(), shortcuts=shortcuts) == (genus or None)
    assert kn.has_compressing_disc(t) == (genus > 0)
    imitation = scramble(t.connected_sum(m.POINCARE), 100, genus)
    assert kn.handlebody_genus(imitation, shortcuts=shortcuts) is None
    assert kn.has_compressing_disc(imitation) == (genus > 0)


@pytest.mark.parametrize(
    ("parts", "compresses"),
    [
        ((m.FIGURE_EIGHT, m.SPHERE_BUNDLE), False),
        ((m.FIGURE_EIGHT, m.TREFOIL), False),
        ((m.FIGURE_EIGHT, m.BALL), False),
        ((m.FIGURE_EIGHT, m.SOLID_TORUS), True),
        ((m.GIESEKING, m.RP2_TIMES_CIRCLE), False),
        ((m.SOLID_KLEIN_BOTTLE, m.RP2_TIMES_CIRCLE), True),
    ],
)
def test_compression_in_reducible_manifolds(parts, compresses):
    first, second = parts
    assert kn.has_compressing_disc(kn.load(first).connected_sum(second)) is compresses


def test_a_large_genus_needs_no_search():
    reports = []
    t = scramble(kn.examples.handlebody(100), 1000, 0)
    assert kn.handlebody_genus(t, progress=reports.append) == 100
    assert reports[-1].lps == 0
