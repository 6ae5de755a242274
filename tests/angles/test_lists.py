"""Lists of angle structures: against Regina, against each other, and under control."""

import random
from itertools import islice, pairwise

import pytest

import kneser as kn
from kneser.angles import sorting
from kneser.angles._sorting import sort_key
from tests.angles.inputs import (
    FIGURE_EIGHT,
    braid_exterior,
    cusped_census,
    cyclic_cover,
    regina_answers,
    retriangulated,
    small_mixture,
    vectors,
)
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask, needs

LISTERS = [kn.vertex_angle_structures, kn.taut_structures, kn.veering_structures]
SEARCHES = [*LISTERS, kn.iter_taut_structures, kn.strict_angle_structure, kn.angle_obstruction]


def compare_with_regina(signatures):
    """Returns how many have vertex, taut, veering and strict structures."""
    answers = ask(regina_answers, signatures)
    for signature, expected in zip(signatures, answers, strict=True):
        found = [vectors(lister(signature)) for lister in LISTERS]
        assert found == [vectors(lister(signature, method="tree")) for lister in LISTERS]
        assert (*found, kn.strict_angle_structure(signature) is not None) == expected, signature
    return [sum(map(bool, column)) for column in zip(*answers, strict=True)]


@needs("regina", "snappy")
def test_cusped_census():
    assert min(compare_with_regina(cusped_census(500))) > 5


@needs("regina", "snappy")
def test_retriangulations_of_the_census():
    rng = random.Random(1)
    signatures = [retriangulated(s, rng, 7).isosig() for s in cusped_census(500)]
    vertex, taut, _, strict = compare_with_regina(signatures)
    assert 0 < strict < vertex < 500
    assert taut > 100


@needs("regina")
def test_closed_bounded_and_non_orientable():
    assert min(compare_with_regina(small_mixture())) > 5


@needs("regina")
def test_disconnected_and_empty():
    compare_with_regina(["a", "baa", "baabaa", "cPcbbbihtbkaaid", "cPcbbbdxmcPcbbbiht"])


@needs("snappy")
def test_the_search_for_veering_structures_misses_none():
    rng = random.Random(2)
    covers = [cyclic_cover(s, d, rng) for s in (FIGURE_EIGHT, "dLQacccjsnk") for d in (2, 3, 5)]
    for t in [*cusped_census(500), *covers]:
        expected = [s for s in kn.taut_structures(t) if s.is_veering]
        assert kn.veering_structures(t, method="tree") == expected


def test_a_veering_structure_among_countless_taut_ones():
    rng, t = random.Random(3), "gLLAQbecdfffhhnkqnc"
    for degree in 3, 5, 7:
        t = cyclic_cover(t, degree, rng)
    [structure] = kn.veering_structures(t)
    assert t.size == 630
    assert structure.is_veering
    assert kn.AngleStructure(t, structure.angles) == structure


@pytest.mark.parametrize("lister", LISTERS)
def test_solvers_and_audits_agree(lister):
    for t in "gLLAQbecdfffhhnkqnc", "bGaj", "a":
        expected = lister(t)
        assert expected == sorted(expected)
        assert len(set(expected)) == len(expected)
        assert lister(t, audit=True) == expected
        for solver in "kernel", "highs", "ppl":
            assert lister(t, solver=solver) == expected


@pytest.mark.parametrize("lister", [*LISTERS, kn.iter_taut_structures])
def test_every_list_takes_a_method(lister):
    for t in "gLLAQbecdfffhhnkqnc", "bGaj", "bkaagj", "a":
        for method in "tree", "double-description":
            assert sorted(lister(t, method=method)) == sorted(lister(t))
    with pytest.raises(kn.InvalidInput, match="method"):
        lister("bkaagj", method="simplex")


def test_methods_agree_and_taut_structures_are_vertices():
    t = "iLLLQPcbeegefhhhhhhahahha"
    found = kn.vertex_angle_structures(t, method="tree")
    assert found == kn.vertex_angle_structures(t, method="double-description")
    assert [s.angles for s in found] == sorted(s.angles for s in found)
    assert [s for s in found if s.is_taut] == kn.taut_structures(t)
    assert vectors(found) == kn.angle_cone(t).rays()


def test_long_lists_ignore_threads_and_match_the_plain_traversal():
    t = braid_exterior(16, seed=1)
    streamed = list(kn.iter_taut_structures(t))
    assert len(streamed) > 500
    assert list(kn.iter_taut_structures(t, threads=3)) == streamed
    assert vectors(streamed) == kn.angle_cone(t, taut=True).rays()


@pytest.mark.parametrize("lister", LISTERS[:2])
@pytest.mark.parametrize("block", [1, 2, 7, 50])
def test_sorting_in_blocks(lister, block, monkeypatch):
    t = "iLLLQPcbeegefhhhhhhahahha"
    expected = lister(t)
    monkeypatch.setattr(sorting, "BLOCK", block)
    assert lister(t) == expected == sorted(expected)


@pytest.mark.parametrize("digits", [2, 4, 8, 21, 22, 70])
def test_sort_keys_tell_neighbouring_fractions_apart(digits):
    pi = 2**digits - 1
    ascending = [(0, pi), (1, pi), (pi - 2, pi - 1), (pi - 1, pi), (pi, pi)]
    keys = [sort_key(digits, vector) for vector in ascending]
    assert all(a < b for a, b in pairwise(keys))


def test_a_list_too_long_to_hold(monkeypatch):
    t = braid_exterior(50, seed=0)
    first = list(islice(kn.iter_taut_structures(t), 20))
    assert len(set(first)) == 20
    assert all(kn.AngleStructure(t, s.angles) == s for s in first)
    monkeypatch.setattr(sorting, "BLOCK", 100)
    monkeypatch.setattr(sorting, "MEMBER_BYTES", 1 << 50)
    with pytest.raises(kn.LimitExceeded, match="iter_taut_structures"):
        kn.taut_structures(t)


@pytest.mark.parametrize("lister", LISTERS[:2])
def test_timeouts_and_progress(lister):
    with pytest.raises(kn.SearchTimeout):
        lister(braid_exterior(60, seed=0), timeout=0.05)
    reports = []
    assert len(lister(FIGURE_EIGHT, progress=reports.append)) == reports[-1].found


def test_closed_manifolds_have_none():
    assert [lister(WEBER_SEIFERT) for lister in LISTERS] == [[], [], []]
    assert list(kn.iter_taut_structures(WEBER_SEIFERT)) == []


@pytest.mark.parametrize("search", SEARCHES)
def test_bad_arguments(search):
    folded = kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))])
    with pytest.raises(kn.PreconditionError, match="valid"):
        search(folded)
    with pytest.raises(kn.InvalidInput):
        search(7)
    with pytest.raises(kn.InvalidInput, match="threads"):
        search(FIGURE_EIGHT, threads=0)
