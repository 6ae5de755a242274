"""Forgeries aimed at the Haken test in a drilled manifold."""

import pytest

import kneser as kn
from kneser.recognition.engine import filled_surfaces
from kneser.recognition.engine.turns import finish
from kneser.recognition.questions import drilled, haken
from tests.check.documents import DONE, accept, document, proved, refuse

WEEKS = kn.examples.weeks()
FILLED = "nLLLzzQPPkcdfehijhklkmlmhsmdvaewkrgurj"  # m146(-5,3)
CAPPED = "jvLLAQQegfhgihhiirmuteulgro"  # m038(2,1)
DIHEDRAL = "iLALAMcbccfefghhlpkusufxr"  # m045(2,1)
FINITE_COVERS = "iLLLMQccdgefhghhhshewgwsn"  # m136(-1,1), whose H₁ has rank 2 modulo 2
NOTHING = "decide nothing"


@pytest.fixture(autouse=True)
def only_drilling(monkeypatch):
    def decide(prime, run, shortcuts):
        answer = finish(drilled.haken_by_drilling(prime, run))
        assert answer is not None
        return answer

    monkeypatch.setattr(haken, "_has_incompressible_surface", decide)


def names(certificate):
    return [step[0] for step in certificate["steps"]]


def without(certificate, first, last=None):
    """The certificate less the first record of one name, up to the next of another."""
    start = names(certificate).index(first)
    stop = names(certificate).index(last, start + 1) if last else start + 1
    return certificate | {"steps": certificate["steps"][:start] + certificate["steps"][stop:]}


@pytest.mark.parametrize(
    ("t", "answer", "record"),
    [
        (WEEKS, False, "no-meridians"),
        (FINITE_COVERS, False, "no-meridians"),
        (FILLED, True, "filled"),
        (CAPPED, True, "capped"),
        (DIHEDRAL, True, "double-covers"),
    ],
)
def test_each_kind_of_proof(t, answer, record):
    honest = proved("haken", t)
    assert record in names(honest)
    assert accept(honest).answer is answer
    refuse(honest | {"answer": not answer}, "do not prove")
    refuse(honest | {"version": 1}, "version")


def test_a_no_needs_every_fact():
    honest = proved("haken", WEEKS)
    refuse(without(honest, "double-covers"), NOTHING)
    refuse(without(honest, "strict-angles"), NOTHING)
    refuse(without(honest, "compressible", "no-meridians"), NOTHING)
    refuse(without(honest, "no-meridians", "done"), NOTHING)


def test_the_forms_must_be_the_climbs():
    honest = proved("haken", WEEKS)
    at = names(honest).index("no-meridians")
    _, a, b = honest["steps"][at]
    for forms in (b, a), (a, a), (a, [0] * len(b)), ([1] * len(a), b):
        honest["steps"][at] = ["no-meridians", *forms]
        refuse(honest, "not the climb")


def test_both_directions_of_spinning_need_a_tree():
    honest = proved("haken", WEEKS)
    at = names(honest).index("no-meridians")
    first, second = honest["steps"][at + 1 : at + 3]
    for trees in [first], [first, first], [second, second]:
        refuse(honest | {"steps": [*honest["steps"][: at + 1], *trees, DONE, DONE]}, None)


def test_an_edge_must_be_drilled():
    honest = proved("haken", WEEKS)
    start = honest["steps"][: names(honest).index("drilled") + 1]
    refuse(honest | {"steps": [*start, DONE, DONE]}, "exactly one edge")
    for record in ["no-meridians", [], []], ["filled", []], ["capped", []]:
        refuse(honest | {"steps": [*start, record, DONE, DONE]}, "exactly one edge")


def test_fibres_and_semi_fibres_must_be_excluded():
    """They need not spin. A fibre makes H₁ infinite, and a semi-fibre that of a double cover."""
    steps = [DONE, ["double-covers"], DONE]
    refuse(document("haken", kn.load("4_1(0,1)").simplify(), False, steps), "must be finite")
    refuse(without(proved("haken", FINITE_COVERS), "double-covers"), NOTHING)
    refuse(document("haken", DIHEDRAL, False, steps), "do not prove")


def test_a_closed_surface_must_survive_the_meridian(monkeypatch):
    monkeypatch.setattr(filled_surfaces, "MERIDIAN", (1, 5))
    refuse(proved("haken", FILLED), "filled along its meridian")
    monkeypatch.setattr(drilled, "filled_sides", lambda piece, surface, _: piece.cut(surface).parts)
    refuse(proved("haken", FILLED), "filled along its meridian")


def test_a_capped_surface_must_be_bounded_by_meridians(monkeypatch):
    """The surfaces of other slopes are incompressible in other fillings than the Weeks manifold."""

    def every_spun_surface(t, run):
        yield 0
        return [surface for surface in kn.vertex_surfaces(t) if not surface.is_compact]

    monkeypatch.setattr(drilled, "_spun_surfaces", every_spun_surface)
    forged = proved("haken", WEEKS)
    assert forged["answer"] is True
    refuse(forged, "bounded by meridians")


@pytest.mark.parametrize("record", ["filled", "capped"])
def test_a_side_must_be_shown_incompressible(record):
    honest = proved("haken", FILLED if record == "filled" else CAPPED)
    last = len(honest["steps"]) - 1 - names(honest)[::-1].index("efficient")
    assert last > names(honest).index(record)
    end = names(honest).index("done", last)
    refuse(honest | {"steps": honest["steps"][:last] + honest["steps"][end:]}, "not shown to be")
