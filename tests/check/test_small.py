"""Forgeries aimed at the rules for `small`."""

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.decomposition import small
from kneser.recognition.engine.compression import sides_of, some_side_compresses
from kneser.recognition.engine.incompressible import has_incompressible_ray
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict
from tests.check.documents import DONE, accept, document, proved, refuse

BY_SURFACES, UNPROVED = ["by-surfaces"], "do not prove"
GRANNY = kn.Link.from_braid([1, 1, 1, 2, 2, 2])


def listing(t):
    """The records that list the closed quad vertex surfaces, under the name of the fact."""
    honest = proved("vertex-surfaces", t, coords="quad", closed=True)
    return [["compressible", honest["answer"]], *honest["steps"]]


def cut_open(surface):
    """Whether a surface compresses, and the reductions of its sides."""
    sides = sides_of(surface, recording=True)
    compresses = some_side_compresses(sides, Run())
    return compresses, [record for side in sides for record in side.reduction()]


@pytest.fixture
def forge(monkeypatch):
    """Write a certificate by surfaces with these steps, which may hold search trees."""

    def written(t, answer, steps):
        verdict = Verdict(answer, [BY_SURFACES, *steps, DONE])
        monkeypatch.setattr(small, "_decide", lambda *_: verdict)
        return proved("small", t)

    return written


def position(certificate, name):
    return [step[0] for step in certificate["steps"]].index(name)


@pytest.mark.parametrize("subject", ["4_1", "8_16", "3_1", GRANNY, "cMcabbjaj", "cMcabbgqw"])
def test_the_other_answer(subject):
    honest = proved("small", subject)
    refuse(honest | {"answer": not honest["answer"]}, None)
    refuse(honest | {"version": 1}, "version")


@pytest.mark.parametrize("answer", [True, False])
def test_no_evidence(answer):
    refuse(document("small", "cPcbbbiht", answer, [BY_SURFACES, DONE]), UNPROVED)


@pytest.mark.parametrize("answer", [True, False])
def test_a_hyperbolic_piece_says_nothing(answer):
    steps = [["by-decomposition"], *proved("hyperbolic", "cPcbbbiht")["steps"]]
    refuse(document("small", "cPcbbbiht", answer, steps), UNPROVED)


def test_reducible_is_not_small_though_not_haken():
    t = kn.examples.lens(5, 1).connected_sum(kn.examples.lens(7, 1))
    refuse(document("small", t, True, [DONE, *proved("haken", t)["steps"]]), UNPROVED)


def test_a_surface_left_out_of_the_list():
    forged = proved("small", "m129")
    forged["steps"][position(forged, "compressible")][1].pop()
    refuse(forged, None)


def test_a_surface_that_is_listed_but_not_compressed(forge):
    t = kn.load("8_16")
    steps = listing(t)
    for ray in steps[0][1]:
        steps += cut_open(kn.NormalSurface(t, ray))[1]
    refuse(forge(t, True, steps), "not shown to compress")


def test_a_compressible_surface_as_a_witness(forge):
    t = kn.load("m129")
    surface = kn.vertex_surfaces(t, "quad", closed=True)[0]
    steps = [["incompressible", "quad", surface.vector()], *cut_open(surface)[1]]
    refuse(forge(t, False, steps), "not shown to be incompr")


def test_a_boundary_parallel_torus_as_a_witness(forge):
    t = kn.load("fLAMcccbdeedecdas")  # T² × I
    tori = (s for s in kn.vertex_surfaces(t, "quad", closed=True) if not s.euler_characteristic)
    torus = next(s for s in tori if not cut_open(s)[0])
    steps = [["incompressible", "quad", torus.vector()], *cut_open(torus)[1]]
    refuse(forge(t, False, steps), "may be parallel")


def test_a_list_with_a_sphere(forge):
    """Nothing in this split link's exterior is incompressible, but it is reducible."""
    t = kn.Link.from_braid([1, -1]).exterior().simplify()
    assert len(t.vertices) == 2
    piece, steps = Piece(t), listing(t)
    assert not finish(has_incompressible_ray(piece, Run(), shortcuts=False))
    for surface in (kn.NormalSurface(t, ray) for ray in steps[0][1]):
        steps += cut_open(surface)[1] if surface.euler_characteristic <= 0 else []
    refuse(forge(t, True, steps), "χ ≥ 0")


def test_real_boundary_must_be_coned():
    steps = [BY_SURFACES, ["compressible", []], DONE]
    refuse(document("small", "bGaj", True, steps), "every face must be glued")


@pytest.mark.parametrize("record", [["truncate"], ["crush", "quad", [1, 0, 0]], ["efficient"]])
def test_other_records(record):
    refuse(document("small", "bGaj", True, [BY_SURFACES, record, DONE]), "the record here")


def test_subjects():
    ball = kn.Triangulation.from_gluings(1, [])
    refuse(document("small", ball, True, [BY_SURFACES, ["cone"], DONE]), "bounded by tori")
    refuse(document("small", "m000", True, [BY_SURFACES, DONE]), "orientable")
    assert accept(proved("small", "m003")).answer is True
