"""Strict angle structures, their obstructions, and the certificates of all answers."""

import random
import threading
from fractions import Fraction

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.lpcore.model import system
from kneser.lpcore.solvers import highs, highs_lifting
from kneser.lpcore.solvers import ppl as referee
from tests.angles.inputs import (
    FIGURE_EIGHT,
    braid_exterior,
    cusped_census,
    cyclic_cover,
    retriangulated,
    small_mixture,
)
from tests.support.oracle import needs


def formal_euler_characteristic(t, vector):
    """Each disc counts for itself, less its share of its arcs, plus its share of its corners."""
    degrees = [edge.degree for edge in t.edges]
    edge_of = t._edge_of
    corners = [(0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5), (1, 2, 3, 4), (0, 2, 3, 5), (0, 1, 4, 5)]
    return sum(
        count * (1 + sum(Fraction(1, degrees[edge_of[6 * tet + e]]) - Fraction(1, 2) for e in met))
        for tet in range(t.size)
        for count, met in zip(vector[7 * tet : 7 * tet + 7], corners, strict=True)
    )


def settle(t, **options):
    """Check the evidence for the answer from its definition, and return the answer."""
    t = kn.load(t)
    structure, surface = kn.strict_angle_structure(t, **options), kn.angle_obstruction(t, **options)
    assert (structure is None) != (surface is None)
    if structure is not None:
        assert kn.AngleStructure(t, structure.angles) == structure
        assert structure.is_strict
        return True
    matching, _ = kn.surface_cone(t, "standard")._sparse_rows()
    assert not any(sum(surface[j] * value for j, value in row) for row in matching)
    evidence = [x for j, x in enumerate(surface) if j % 7 > 3]
    evidence.append(formal_euler_characteristic(t, surface))
    assert min(evidence) >= 0 < max(evidence)
    return False


def certify(question, t, **options):
    function = getattr(kn, question.replace("-", "_"))
    certificate = kn.prove(question, t, **options)
    claim = kn.verify(certificate)
    assert claim.answer == certificate.answer == function(t, **options)
    assert hash(claim) == hash(kn.verify(certificate))
    assert question in repr(claim)
    return claim.answer


@pytest.fixture
def mixture():
    rng = random.Random(0)
    stirred = [retriangulated(s, rng, 10) for s in cusped_census(500)[::8]]
    return ["a", *small_mixture()[::2], *stirred]


@needs("regina", "snappy")
@pytest.mark.parametrize(
    ("options", "stride"),
    [({}, 1), ({"solver": "highs"}, 2), ({"solver": "ppl"}, 7), ({"audit": True}, 7)],
)
def test_exactly_one_answer_with_its_evidence(mixture, options, stride):
    assert {settle(t, **options) for t in mixture[::stride]} == {True, False}


@needs("regina", "snappy")
@pytest.mark.parametrize("question", ["strict-angle-structure", "taut-structures"])
def test_certificates_of_yes_and_no(mixture, question):
    assert {bool(certify(question, t)) for t in mixture} == {True, False}
    assert certify(question, FIGURE_EIGHT, solver="highs")


@needs("snappy")
def test_certificates_of_walks_that_stop_often_and_solve_lps(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_PATIENCE", 0.05)
    monkeypatch.setattr(tuning, "FIRST_LISTING_BUDGET", 1)
    monkeypatch.setattr(tuning, "LAST_BUDGET", 8)
    t = cyclic_cover("gLLAQbecdfffhhnkqnc", 3, random.Random(0))
    for subject in t, *cusped_census(500)[300:330]:
        certify("taut-structures", subject)
    reports = []
    assert kn.prove("taut-structures", t, threads=3, progress=reports.append) == kn.prove(
        "taut-structures", t
    )
    assert reports[-1].pivots > 0


def test_a_solid_torus_with_unglued_faces_has_one():
    assert settle("bGaj")


def test_the_obstruction_of_a_vertex_is_its_link_or_minus_that():
    assert kn.angle_obstruction("bkaagj") == (1, 1, 1, 1, 0, 0, 0)
    assert kn.angle_obstruction("cPcbbbdht") == (-1, -1, -1, -1, 0, 0, 0) * 2


@pytest.fixture
def sparse_methods_only(monkeypatch):
    def refuse(*_):
        raise AssertionError("a dense method was needed")

    monkeypatch.setattr(highs, "null_basis", refuse)
    monkeypatch.setattr(system, "null_basis", refuse)
    monkeypatch.setattr(referee.Referee, "decide", refuse)


@needs("regina", "snappy")
@pytest.mark.usefixtures("sparse_methods_only")
@pytest.mark.parametrize("large", [False, True])
def test_both_witnesses_are_lifted_from_the_basis(mixture, large, monkeypatch):
    if large:
        monkeypatch.setattr(tuning, "QUICK_ROWS", 0)
        monkeypatch.setattr(tuning, "INTERIOR_ROWS", 0)
    monkeypatch.setattr(highs_lifting, "common_denominator", lambda _: None)
    inputs = [*mixture[1::3], *(braid_exterior(40, seed) for seed in range(3))]
    assert {settle(t, solver="highs") for t in inputs} == {True, False}


@pytest.mark.usefixtures("sparse_methods_only")
def test_two_thousand_tetrahedra():
    rng = random.Random(0)
    yes = kn.load("iLLLQPcbeegefhhhhhhahahha")
    no = next(t for t in iter(lambda: retriangulated(yes, rng, 11), None) if not settle(t))
    for t, expected in (yes, True), (no, False):
        while t.size < 2000:
            t = cyclic_cover(t, 2, rng)
        claim = kn.verify(kn.prove("strict-angle-structure", t))
        assert (claim.answer is not None) == expected


def test_highs_can_be_stopped():
    def stop(_):
        calls.append(threading.active_count())
        if calls[-1] > threads:
            raise KeyboardInterrupt

    calls, threads, t = [], threading.active_count(), braid_exterior(300, seed=0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("kneser.common.run.REPORT_INTERVAL", 0)
        with pytest.raises(KeyboardInterrupt):
            kn.strict_angle_structure(t, progress=stop)
    assert threading.active_count() == threads
