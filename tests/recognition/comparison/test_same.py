"""Homeomorphism and knot equivalence: known answers, each also proved and checked."""

import itertools
import math
import random

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.comparison.race import Comparison
from kneser.recognition.comparison.sides import Side
from kneser.recognition.engine.landmarks import Explorer
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.turns import finish
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.comparison.pairs import mirror, retriangulated
from tests.recognition.decomposition.gluing import (
    disguised,
    random_decomposition,
)
from tests.support.diagrams import knot_sum, random_word, tangled
from tests.support.oracle import ask, needs

TREFOIL, EIGHT = kn.Link.torus(2, 3), kn.Link.from_braid([1, -2, 1, -2])
WEEKS = "jLLvQPQcdfhghigiihshhgfifme"


def same(a, b, oriented=False):
    """The answer, which a certificate must give too."""
    answer = kn.is_homeomorphic(a, b, oriented=oriented)
    assert kn.verify(kn.prove("homeomorphic", (a, b), oriented=oriented)).answer is answer
    return answer


def test_lens_spaces_and_their_sums():
    assert not same("L(7,1)", "L(7,2)")
    assert same("L(7,2)", "L(7,3)")
    assert not same("L(7,2)", "L(7,3)", oriented=True)
    lens = kn.examples.lens(3, 1)
    assert not same(lens.connected_sum(lens), lens.connected_sum(mirror(lens)))
    assert same(lens.connected_sum(mirror(lens)), mirror(lens).connected_sum(lens), oriented=True)


def test_the_classification_of_lens_spaces():
    for q, r in itertools.combinations([2, 5, 7, 8], 2):
        a, b = kn.examples.lens(13, q), kn.examples.lens(13, r)
        assert kn.is_homeomorphic(a, b, oriented=True) == (q * r % 13 == 1)
        assert kn.is_homeomorphic(a, b) == (q * r % 13 in (1, 12) or q + r == 13)


def test_chirality_and_composite_knots():
    assert kn.is_same_knot(TREFOIL, TREFOIL.mirror())
    assert not kn.is_same_knot(TREFOIL, TREFOIL.mirror(), mirror=False)
    assert kn.is_same_knot(EIGHT, EIGHT.mirror(), mirror=False)
    granny, square = knot_sum(TREFOIL, TREFOIL), knot_sum(TREFOIL, TREFOIL.mirror())
    assert not kn.is_same_knot(granny, square)
    assert not same(granny, square)
    assert same(square, tangled(square.mirror(), random.Random(0), 3), oriented=True)
    assert kn.is_same_knot(TREFOIL, TREFOIL.exterior(ideal=False), mirror=False)
    assert not kn.is_same_knot(TREFOIL, kn.Link.from_pd([]))


@needs("snappy_manifolds")
def test_famous_pairs():
    assert kn.is_same_knot("10_161", "10_162")  # Perko's
    assert not kn.is_same_knot("K11n34", "K11n42")  # Conway's, and Kinoshita and Terasaka's
    assert not same("K11n34", "K11n42")
    assert not same("9_42", mirror("9_42"), oriented=True)  # its polynomials are symmetric
    assert not same("9_40", mirror("9_40"), oriented=True)  # its cells are no tetrahedra
    assert same("8_18", mirror("8_18"), oriented=True)


@needs("snappy_manifolds")
def test_the_direction_of_a_summand_counts():
    """8₁₇ is not invertible, and its mirror image is its reverse."""
    knot = kn.Link.from_braid([1, 1, -2, 1, -2, 1, -2, -2])
    reverse = kn.Link.from_braid([-2, -2, 1, -2, 1, -2, 1, 1])
    assert kn.is_same_knot(knot, "8_17")
    assert kn.is_same_knot(knot, reverse, mirror=False)
    assert not kn.is_same_knot(knot_sum(knot, knot), knot_sum(knot, reverse))


def test_graph_manifolds_that_differ_only_in_their_matrices():
    """The fibres on the two sides meet once in the first, and five times in the second."""
    pieces = "SFS [D: (2,1) (3,1)] U/m SFS [D: (2,1) (3,1)], m = "
    a, b = kn.load(pieces + "[ 0,1 | 1,0 ]"), kn.load(pieces + "[ -3,5 | -1,2 ]")
    assert a.homology() == b.homology()
    assert not same(a, b)


def test_closed_hyperbolic_manifolds():
    assert same(WEEKS, retriangulated(kn.load(WEEKS), 1))
    assert not same(WEEKS, mirror(WEEKS), oriented=True)
    eight = EIGHT.exterior()
    left, right = eight.fill([(1, 2)]), eight.fill([(-1, 2)])
    assert same(left, mirror(right), oriented=True)
    assert not same(left, right, oriented=True)
    assert not same(left, eight.fill([(1, 3)]))
    assert same(left.connected_sum(WEEKS), mirror(right).connected_sum(WEEKS), oriented=True)


@pytest.mark.parametrize("seed", range(8))
def test_glued_pieces(seed):
    rng = random.Random(seed)
    glued = random_decomposition(rng, rng.randint(1, 3))
    a, b = disguised(*glued, 1), disguised(*glued, 2)
    assert (same if seed < 4 else kn.is_homeomorphic)(a, b, oriented=True)
    assert kn.is_homeomorphic(a, mirror(b))


def test_gluings_of_hyperbolic_pieces_up_to_their_symmetries():
    """Two figure eight exteriors, whose symmetries reverse either curve, or exchange the pieces."""
    piece = kn.GeometricPiece("H3", (2, 3), MarkedPiece(EIGHT.exterior()).t)

    def splice(*rows):
        return disguised([piece] * 2, [kn.JSJTorus(((0, 0), (1, 0)), rows)], 0)

    assert same(splice((2, 1), (1, 0)), splice((-2, 1), (1, 0)))
    assert same(splice((2, 1), (1, 0)), splice((0, 1), (1, -2)), oriented=True)
    assert not same(splice((2, 1), (1, 0)), splice((3, 1), (1, 0)))


def snappy_canonical(signatures):
    import snappy

    manifolds = map(snappy.Manifold, signatures)
    return [m.canonical_retriangulation().triangulation_isosig(decorated=False) for m in manifolds]


@needs("snappy")
def test_canonical_triangulations_are_snappy_s():
    rng = random.Random(0)
    links = (kn.Link.from_braid(random_word(rng, 3 + k % 2, 14)).exterior() for k in range(70))
    ts = [t for t in links if kn.strict_angle_structure(t) is not None]
    ts += map(kn.load, ["6^3_2", "m412", "m137", "9_40", "s776"])
    found = []
    for t in ts:
        explorer = Explorer(MarkedPiece(t), Run())
        next(k for k in range(30) if explorer[k] and explorer.canonical)
        found.append(explorer.canonical.signature)
    assert len(found) > 12
    assert found == ask(snappy_canonical, [t.isosig() for t in ts])


def test_state_sums_tell_only_different_manifolds_apart():
    run = Run()
    a, b, c = (Side(MarkedPiece(kn.examples.lens(7, q)), 1, run) for q in (1, 2, 3))
    assert finish(Comparison(a, b, False, run)._state_sums()) is False
    assert finish(Comparison(b, c, False, run)._state_sums()) is None


def test_effort_runs_out_without_an_answer(monkeypatch):
    with pytest.raises(kn.Undecided, match="greater effort"):
        kn.is_homeomorphic(WEEKS, mirror(WEEKS), oriented=True, effort=0)
    monkeypatch.setattr(tuning, "CHECKABLE_COVERS", 0)
    monkeypatch.setattr(tuning, "COMPARISON_WORK", 20_000)
    with pytest.raises(kn.Undecided):
        kn.prove("homeomorphic", (WEEKS, mirror(WEEKS)), oriented=True)


def test_small_and_odd_inputs():
    names = ["S3", "S2 x S1", "RP3", "RP3 # RP3", "T x S1", "B2 x S1", "A x S1", "KB/n2 x~ S1"]
    ts = [*map(kn.load, names), kn.Link.from_braid([1, -1]).exterior()]
    for (i, a), (j, b) in itertools.combinations_with_replacement(enumerate(ts), 2):
        assert same(a, scramble(mirror(b), 30, math.comb(9, i)), oriented=True) == (i == j)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: kn.is_homeomorphic("S3", "bkaaid"), kn.PreconditionError, "orientable"),
        (lambda: kn.is_homeomorphic("baa", "S3"), kn.PreconditionError, "bounded by tori"),
        (lambda: kn.is_homeomorphic("S3", "S3", oriented="no"), kn.InvalidInput, "oriented"),
        (lambda: kn.is_homeomorphic("S3", "S3", effort=-1), kn.InvalidInput, "effort"),
        (lambda: kn.is_homeomorphic(WEEKS, "S3", timeout=0), kn.SearchTimeout, ""),
        (lambda: kn.is_same_knot(TREFOIL, kn.Link.torus(2, 2)), kn.PreconditionError, "a knot"),
        (lambda: kn.is_same_knot(TREFOIL, "cPcbbbdxm"), kn.PreconditionError, "H₁ = Z"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message or None):
        call()
