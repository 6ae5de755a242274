"""`decompose`, on manifolds whose pieces are known."""

import json
import pickle
import random
from fractions import Fraction

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition import candidates, volumes
from kneser.recognition.decomposition.names import glued
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.moves.simplify import scramble
from kneser.triangulation.operations.relabelling import mirror
from tests.recognition import manifolds as m
from tests.recognition.decomposition import gluing
from tests.recognition.decomposition.census import agrees_with, census_manifolds
from tests.support.inputs import OWN_SAMPLES, needs_samples, random_signatures
from tests.support.oracle import ask, needs

examples = kn.examples
SAMPLES = json.loads((OWN_SAMPLES / "decompositions.json").read_text("utf-8"))
SATELLITE = "jLLAzMQbccegghiiitordjkhucv"

#: m007(3,1), which shows positive shapes only in a cover.
VOL3 = "jvLLMQQegffhhiiihguxlmpinvc"


def encloses(bounds, volume, error=1e-11):
    return bounds[0] - error < volume < bounds[1] + error and bounds[1] - bounds[0] < 1e-9


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["name"][:30])
def test_samples(sample):
    t = scramble(kn.load(sample["isosig"]), 30, 0)
    found = kn.decompose(t)
    assert len(found.summands) == sample["summands"]
    assert sorted(piece.kind for piece in found.pieces) == sample["pieces"]
    assert (len(found.tori), len(found.boundary)) == (sample["jsj_tori"], sample["boundary_tori"])
    bounds = sorted(piece.volume for piece in found.pieces if piece.kind == "hyperbolic")
    assert all(encloses(*pair, 1e-9) for pair in zip(bounds, sample["volumes"], strict=True))
    groups = (glued(s.pieces, s.tori, Run()).homology() for s in found.summands)
    assert str(sum(groups, kn.AbelianGroup())) == sample["homology"]


@needs_samples
def test_a_sample_of_the_closed_census():
    for seed, (name, signature) in enumerate(random.Random(0).sample(census_manifolds(), 100)):
        assert agrees_with(name, kn.decompose(scramble(kn.load(signature), 30, seed))), name


@pytest.mark.parametrize("seed", range(10))
def test_manifolds_glued_from_known_pieces(seed):
    pieces, tori = gluing.random_decomposition(random.Random(seed), 1 + seed % 4)
    found = kn.decompose(gluing.disguised(pieces, tori, seed))
    assert gluing.invariants(found.pieces, found.tori) == gluing.invariants(pieces, tori)


@needs("snappy")
def test_snappys_volumes_of_closed_manifolds():
    def census():
        import snappy

        chosen = [snappy.OrientableClosedCensus[i] for i in range(0, 11031, 300)]
        filled = (manifold.filled_triangulation() for manifold in chosen)
        volumes = (float(manifold.high_precision().volume()) for manifold in chosen)
        return [(t.triangulation_isosig(False), v) for t, v in zip(filled, volumes, strict=True)]

    assert all(encloses(kn.volume(signature), volume) for signature, volume in ask(census))


@needs("regina")
@pytest.mark.parametrize("kind", ["closed", "bounded", "ideal"])
def test_random_triangulations(kind):
    """The pieces rebuild the homology, and the summands are as many as crushing finds."""
    for t in map(kn.load, random_signatures(kind, 80)):
        if t.is_orientable and not any(s.euler_characteristic for s in t.boundary_components):
            summands = kn.decompose(t).summands
            groups = [glued(s.pieces, s.tori, Run()).homology() for s in summands]
            assert sorted(map(str, groups)) == sorted(str(s.homology()) for s in kn.summands(t))


def test_a_cover_shows_what_no_triangulation_does():
    assert encloses(kn.volume(VOL3), 1.0149416064096536)
    with pytest.raises(kn.Undecided, match="effort"):
        kn.decompose(VOL3, effort=0)


def test_an_undecided_summand_is_known_to_be_atoroidal(monkeypatch):
    monkeypatch.setattr(tuning, "DRILLED_EDGES", 0)
    monkeypatch.setattr(tuning, "COVER_SHEETS", 1)
    with pytest.raises(kn.Undecided):
        kn.is_hyperbolic(m.POINCARE)
    assert not kn.is_toroidal(m.POINCARE)
    assert not kn.is_hyperbolic(kn.load(m.POINCARE).connected_sum(m.RP3))


@pytest.mark.parametrize("signature", [SATELLITE, m.TREFOIL, "hLALAkbccfefgglpkusufk"])
def test_the_complete_lists_are_enough(signature, monkeypatch):
    expected = kn.decompose(signature)
    monkeypatch.setattr(candidates, "likely_tori", lambda *_: ())
    monkeypatch.setattr(candidates, "likely_annuli", lambda *_, **__: ())
    monkeypatch.setattr(tuning, "WITNESS_ATTEMPTS", 1)
    monkeypatch.setattr(tuning, "COVER_SHEETS", 1)
    found = kn.decompose(signature)
    assert gluing.invariants(found.pieces, found.tori) == gluing.invariants(
        expected.pieces, expected.tori
    )


def test_without_positive_shapes_the_bounds_are_wide_but_true(monkeypatch):
    real = volumes.complete_structure
    monkeypatch.setattr(tuning, "SHAPE_ATTEMPTS", 2)
    monkeypatch.setattr(
        volumes, "complete_structure", lambda t, *rest: t.size > 4 and real(t, *rest)
    )
    assert encloses(kn.volume("dLQbcccdero"), 2.8281220883307832)
    low, high = kn.volume("dLQbcccdero", effort=0)
    assert 2 < low < 2.8281220883307832 < high < 3.1


def test_large_closed_manifolds_need_no_search_for_spheres():
    fibres = (3, 1), (71, 2), (90, 1)
    (piece,) = kn.decompose(scramble(examples.seifert(fibres), 100, 0)).pieces
    assert piece.fibres == fibres


@pytest.mark.parametrize("signs", [(1, 1, 1), (1, -1, -1), (-1, -1, -1)])
def test_summands_keep_their_orientations(signs):
    for p in 3, 7:
        lenses = [examples.lens(p, sign).orient() for sign in signs]
        t = scramble(lenses[0].connected_sum(lenses[1]).connected_sum(lenses[2]), 40, p)
        found = sorted(piece.fibres for piece in kn.decompose(t).pieces)
        assert found == sorted(kn.decompose(lens).pieces[0].fibres for lens in lenses)
        assert len(set(found)) == len(set(signs))


def test_a_sum_with_boundary_keeps_the_order_of_its_tori():
    t = examples.figure_eight().connected_sum(m.SPHERE_BUNDLE).connected_sum(examples.trefoil())
    found = kn.decompose(scramble(t.connected_sum(examples.solid_torus()), 30, 0))
    assert len(found.summands) == 4
    bases = [found.pieces[torus.side[0]].fibres for torus in found.boundary]
    assert [fibres and len(fibres) for fibres in bases] == [None, 2, ()]
    assert [len(summand.boundary) for summand in found.summands].count(1) == 3


@pytest.mark.parametrize(
    "t",
    [
        examples.trefoil(),
        mirror(examples.trefoil().orient()),
        examples.figure_eight(),
        examples.solid_torus().with_curves(),
        kn.Link.from_braid([1, 2] * 4).exterior(),
        kn.load("SFS [M/n2: (3,1)]").with_curves(),
    ],
    ids=["trefoil", "mirrored", "figure eight", "solid torus", "T(3,4)", "over a band"],
)
def test_the_boundary_matrix_takes_slopes_to_the_piece(t):
    found = kn.decompose(t)
    (piece,), (torus,) = found.pieces, found.boundary
    for slope in (7, 1), (-7, 2):
        own = (Matrix(*slope, 0, 0) @ Matrix.of(torus.matrix))[:2]
        fillings = t.orient().fill([slope]), piece.triangulation.fill([own])
        (first,), (second,) = (kn.decompose(filling).pieces for filling in fillings)
        assert first.fibres == second.fibres
        assert abs(first.volume[0] - second.volume[0]) < 1e-9


def test_the_fibre_of_a_composing_space_is_the_meridian():
    granny, square = (kn.decompose(kn.Link.from_braid([1, 1, 1, *[k] * 3])) for k in (2, -2))
    for found in granny, square:
        assert found.pieces[found.boundary[0].side[0]].fibres == ()
        assert found.boundary[0].matrix[0][1] == 0
    assert [len({p.fibres for p in found.pieces}) for found in (granny, square)] == [2, 3]


def test_a_decomposition_is_a_value():
    found = kn.decompose(SATELLITE)
    assert len({found, kn.decompose(SATELLITE, threads=2), pickle.loads(pickle.dumps(found))}) == 1
    assert repr(found) == "<Decomposition: 1 summand, 2 pieces, 1 torus>"
    assert found.summands == (found,)
    trefoil, pattern = found.pieces
    assert (trefoil.volume, pattern.base, pattern.fibres) == ((0, 0), None, None)
    assert all(type(bound) is Fraction for bound in (*trefoil.volume, *pattern.volume))
    assert "4.05976643" in found._repr_html_()
    for value in *found.pieces, *found.tori, *found.boundary:
        assert "<table>" in value._repr_html_()
    with pytest.raises(AttributeError):
        found.tori = ()


def test_the_sphere_has_no_summand():
    found = kn.decompose(m.TWO_VERTEX_SPHERE)
    assert (str(found), found.summands, found.pieces) == ("S3", (), ())


@pytest.mark.parametrize("solver", ["highs", "ppl"])
def test_other_solvers(solver):
    assert len(kn.decompose(SATELLITE, solver=solver).pieces) == 2
    assert kn.is_hyperbolic(examples.weeks(), solver=solver, audit=True)


@pytest.mark.parametrize(
    "question", [kn.decompose, kn.is_seifert, kn.is_toroidal, kn.find_essential_torus]
)
@pytest.mark.parametrize(
    ("t", "cause"),
    [
        (m.INVALID, "valid"),
        (m.EMPTY, "empty"),
        (2 * m.RP3, "2 components"),
        (m.GIESEKING, "orientable"),
        (m.BALL, "no torus.*; cone_boundary"),
        (examples.handlebody(2), "no torus"),
    ],
)
def test_preconditions(question, t, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        question(t)


def test_options_are_checked():
    with pytest.raises(kn.InvalidInput, match="effort"):
        kn.decompose(m.RP3, effort=-1)
    with pytest.raises(kn.SearchTimeout):
        kn.decompose(examples.weber_seifert(), timeout=0)
