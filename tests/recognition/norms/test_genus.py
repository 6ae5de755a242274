"""Genus and Seifert surfaces, against KnotInfo and against knots of known genus."""

import random

import pytest

import kneser as kn
from bench import families
from kneser.recognition.norms.bounds import diagram_bound
from tests.recognition.norms.tables import diagram, knotinfo, sample
from tests.support.oracle import needs

CONWAY = "DT:[(4,8,12,2,-16,-18,6,-20,-22,-14,-10)]"


def assert_seifert(surface, genus):
    assert surface.is_connected
    assert surface.is_orientable
    assert (surface.genus, surface.boundary_curves) == (genus, 1)
    assert surface.cohomology_class() == (1,)
    assert not surface.triangulation.is_ideal


@needs("database_knotinfo")
@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_sample_of_knotinfo(shortcuts):
    for row in sample(knotinfo(), 80, seed=shortcuts):
        knot, genus = diagram(row), int(row["three_genus"])
        assert kn.genus(knot, shortcuts=shortcuts) == genus, row["name"]
        assert_seifert(kn.seifert_surface(knot, shortcuts=shortcuts), genus)


@pytest.mark.parametrize("solver", ["auto", "kernel", "highs"])
def test_the_conway_knot_whose_alexander_polynomial_is_1(solver):
    assert kn.alexander_polynomial(CONWAY) == {(0,): 1}
    assert kn.genus(CONWAY, solver=solver) == 3


def test_pplpy_alone_and_as_the_auditor():
    assert kn.genus("cPcbbbadu", solver="ppl", shortcuts=False) == 1
    assert kn.genus("cPcbbbadu", audit=True, shortcuts=False) == 1


@pytest.mark.parametrize(("p", "q"), [(2, 3), (2, 9), (3, 5), (4, 7)])
def test_torus_knots(p, q):
    knot = kn.Link.torus(p, q)
    assert kn.genus(knot) == kn.genus(knot, shortcuts=False) == (p - 1) * (q - 1) // 2


def test_genus_adds_over_connected_sums():
    sum_of_three = kn.Link.from_braid([1, 1, 1, 2, -3, 2, -3, -4, -4, -4, -4, -4])
    assert_seifert(kn.seifert_surface(sum_of_three, shortcuts=False), 1 + 1 + 2)


def test_a_whitehead_double_has_genus_1():
    [code] = families.whitehead_doubles(10)
    assert_seifert(kn.seifert_surface(kn.Link.from_pd(code)), 1)


@pytest.mark.parametrize("unknot", [[], [(1, 1, 2, 2)], *families.example_knots("monster")])
@pytest.mark.parametrize("shortcuts", [True, False])
def test_unknots_bound_discs(unknot, shortcuts):
    knot = kn.Link.from_pd(unknot)
    assert kn.genus(knot, shortcuts=shortcuts) == 0
    assert_seifert(kn.seifert_surface(knot, shortcuts=shortcuts), 0)


def test_random_braids_with_and_without_shortcuts():
    rng, seen = random.Random(0), set()
    for _ in range(150):
        knot = kn.Link.from_braid([rng.choice([1, -1, 2, -2, 3, -3]) for _ in range(13)])
        if knot.component_count == 1:
            seen.add(genus := kn.genus(knot))
            assert diagram_bound(knot) == max(0, max(kn.alexander_polynomial(knot))[0] - 1)
            assert (genus == 0) == kn.is_unknot(knot)
            assert_seifert(kn.seifert_surface(knot, shortcuts=False), genus)
    assert seen >= {0, 1, 2, 3}


def test_a_knot_in_another_homology_sphere():
    poincare = kn.examples.poincare()
    assert_seifert(kn.seifert_surface(kn.examples.figure_eight().connected_sum(poincare)), 1)
    assert_seifert(kn.seifert_surface(kn.examples.solid_torus().connected_sum(poincare)), 0)


def test_threads_change_nothing():
    assert kn.seifert_surface(CONWAY, threads=2) == kn.seifert_surface(CONWAY)


@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        (kn.Link.from_braid([1, 1]), "2 components"),
        (kn.examples.whitehead_link(), "thurston_norm takes other manifolds"),
        ("cPcbbbdxm", "H₁ = Z"),
        (kn.examples.gieseking(), "non-orientable"),
    ],
)
def test_other_subjects_are_refused(subject, cause):
    for function in kn.genus, kn.seifert_surface:
        with pytest.raises(kn.PreconditionError, match=cause):
            function(subject)
