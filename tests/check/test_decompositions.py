"""Honest certificates of decompositions, and answers that are altered after the proof."""

import json
import random
from fractions import Fraction
from itertools import product
from math import gcd
from pathlib import Path

import pytest

import kneser as kn
from kneser.check.facts.geometry import bundles
from kneser.check.facts.geometry.seifert import Seifert
from kneser.check.facts.geometry.slopes import inverse, meet, times
from kneser.triangulation.markings.curves import combination, other_lift, with_pairs
from kneser.triangulation.moves.simplify import scramble
from kneser.triangulation.operations.relabelling import mirror
from tests.check.documents import accept, fixture, proved, refuse
from tests.recognition.decomposition.gluing import disguised, random_decomposition
from tests.recognition.decomposition.test_merging import (
    CABLE,
    CASES,
    KLEIN,
    SKEW,
    SWAP,
    TREFOIL,
    pair,
)

SAMPLES = json.loads((Path(__file__).parents[1] / "samples/decompositions.json").read_text("utf-8"))
FIGURE_EIGHT = "cPcbbbiht"
POINCARE = "fvPQcdecedekrsnrs"
NEGATE = (-1, 0), (0, -1)


def checked(subject, **keywords):
    """The answer that the checker accepts, which must be the one that was proved."""
    certificate = kn.prove("decomposition", subject, **keywords)
    answer = kn.verify(certificate).answer
    assert answer == certificate.answer
    return answer


class TestHonestProofs:
    @pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["name"])
    def test_samples(self, sample):
        answer = checked(sample["isosig"])
        assert answer == kn.decompose(sample["isosig"])
        assert sorted(piece.kind for piece in answer.pieces) == sorted(sample["pieces"])
        assert (len(answer.summands), len(answer.tori)) == (sample["summands"], sample["jsj_tori"])

    @pytest.mark.parametrize(("name", "pieces"), [case[:2] for case in CASES])
    def test_special_cases_of_merging(self, name, pieces):
        answer = checked(scramble(kn.load(name), 30, 1))
        assert [f"{piece.base} {piece.geometry}" for piece in answer.pieces] == pieces

    @pytest.mark.parametrize("seed", range(6))
    def test_glued_manifolds(self, seed):
        pieces, tori = random_decomposition(random.Random(seed), 1 + seed % 3)
        assert len(checked(disguised(pieces, tori, seed)).tori) == len(tori)

    @pytest.mark.parametrize(
        ("subject", "answer"),
        [
            (FIGURE_EIGHT, True),
            (kn.examples.figure_eight().fill([(5, 1)]), True),
            (kn.examples.figure_eight().fill([(4, 1)]), False),
            (kn.examples.figure_eight().fill([(1, 1)]), False),
            (kn.Link.from_braid([1, -2] * 3), True),
            (kn.Link.torus(2, 2), False),
            ("S3", False),
            ("L(3,1) # S2 x S1", False),
        ],
        ids=str,
    )
    def test_hyperbolic(self, subject, answer):
        document = proved("hyperbolic", subject)
        assert accept(document).answer is answer
        refuse(document | {"answer": not answer}, "do not prove the answer")

    def test_curves_of_the_other_handedness_stay_the_subjects_own(self):
        t = kn.load("cPcbbbadu").with_curves()
        ((m, n),) = t.peripheral_curves
        other = with_pairs(t, [(other_lift(m), combination([(-1, other_lift(n))]))])
        for subject in t, other:
            claim = kn.verify(kn.prove("decomposition", subject))
            assert (claim.subject, claim.answer) == (subject, kn.decompose(subject))
        assert checked(t) != checked(other)

    def test_volumes_are_not_in_the_file_but_are_found_afresh(self):
        claim = accept(fixture("decomposition-cusped"))
        assert set(claim.answer["pieces"][0]) == {"geometry", "triangulation", "curves"}
        assert kn.Claim(claim).answer.pieces[0].volume == kn.volume(FIGURE_EIGHT)
        assert "no volume is claimed" in str(kn.Claim(claim))

    def test_the_pants_are_the_exterior_of_a_chain(self):
        document = fixture("decomposition-pants")
        assert kn.Link.from_pd(document["subject"]["link"]) == kn.Link.from_pd(
            kn.Link.from_braid([1, 1, 2, 2]).pd_code()
        )
        assert [step[0] for step in document["steps"]] == ["moves", "pants", "done", "tori"]


def summed(first, second, *, reverse):
    first, second = (kn.load(name).orient() for name in (first, second))
    return first.connected_sum(mirror(second) if reverse else second)


def mirrored(piece):
    fibres = sorted([alpha, alpha - beta] for alpha, beta in piece["fibres"])
    return piece | {"fibres": fibres, "b": -piece["b"] - len(fibres)}


class TestOrientations:
    @pytest.mark.parametrize("name", ["L(3,1)", "L(7,2)", POINCARE, "T x I / [ 0,1 | -1,0 ]"])
    def test_a_summand_cannot_be_reversed(self, name):
        alike = []
        for reverse in False, True:
            document = proved("decomposition", summed(name, name, reverse=reverse))
            first, second = accept(document).answer["pieces"]
            alike.append(first == second)
            document["answer"]["pieces"] = [first, mirrored(second)]
            refuse(document, "closed summands are wrong")
        assert sorted(alike) == [False, True]

    def test_an_amphichiral_summand_can(self):
        document = fixture("decomposition-lens")
        document["answer"]["pieces"] = [*map(mirrored, document["answer"]["pieces"])]
        assert accept(document).answer["pieces"][0]["geometry"] == "S3"

    def test_a_sol_bundle_cannot_be_reversed(self):
        chiral = "T x I / [ 3,2 | 1,1 ]"
        one, other = (
            proved("decomposition", f(kn.load(chiral).orient())) for f in (kn.load, mirror)
        )
        accept(one), accept(other)
        refuse(one | {"answer": other["answer"]}, "the monodromy is wrong")

    def test_lens_spaces_have_the_same_form_exactly_if_they_are_the_same(self):
        def lens(p, q):
            return Seifert.planar([(q, p)], Fraction(p, q), {}).normal_form()

        for p in range(2, 14):
            units = [q for q in range(-p, 2 * p) if gcd(p, q) == 1]
            for q, r in product(units, repeat=2):
                assert (lens(p, q) == lens(p, r)) == ((q - r) % p == 0 or q * r % p == 1)
                assert lens(p, q).mirror() == lens(p, -q)

    def test_monodromies_have_the_same_form_exactly_if_their_words_agree(self):
        """The mirror image exchanges L and R, and the inverse also reads the word backwards."""
        letters = {"L": ((1, 0), (1, 1)), "R": ((1, 1), (0, 1))}
        rng, forms = random.Random(0), {}
        words = ("".join(w) for n in range(2, 8) for w in product("LR", repeat=n))
        for word, sign in product((w for w in words if len(set(w)) == 2), (1, -1)):
            change = times(*(rng.choice([m, inverse(m)]) for m in [*letters.values()] * 3))
            matrix = times(((sign, 0), (0, sign)), *map(letters.get, word))
            form = bundles.anosov_form(times(inverse(change), matrix, change))
            turns = (w[k:] + w[:k] for w in (word, word[::-1]) for k in range(len(w)))
            assert forms.setdefault((sign, min(turns)), form) == form
        assert len(set(forms.values())) == len(forms)


def reframed(document, side, change):
    """The document with other curves on one side, which ``change`` gives in the old ones."""
    document = json.loads(json.dumps(document))
    for torus in document["answer"]["tori"]:
        if torus["sides"][0] == side:
            torus["matrix"] = times(torus["matrix"], inverse(change))
        if torus["sides"][1] == side:
            torus["matrix"] = times(change, torus["matrix"])
    for torus in document["answer"]["boundary"]:
        if torus["side"] == side:
            torus["matrix"] = times(torus["matrix"], inverse(change))
    return document


@pytest.fixture(scope="module")
def graph():
    """Piece 0 lies over the disc, and piece 1 over the annulus."""
    document = proved("decomposition", pair(TREFOIL, CABLE, SKEW))
    assert [piece["tori"] for piece in document["answer"]["pieces"]] == [1, 2]
    return document


@pytest.fixture(scope="module")
def mixed():
    """Piece 0 is Seifert fibred, and piece 1 hyperbolic."""
    sample = next(sample for sample in SAMPLES if sample["name"] == "m004 + trefoil")
    return proved("decomposition", sample["isosig"])


def changed(document, path, value):
    document = holder = json.loads(json.dumps(document))
    for key in ("answer", *path[:-1]):
        holder = holder[key]
    holder[path[-1]] = value
    return document


class TestAnswers:
    @pytest.mark.parametrize("side", [[0, 0], [1, 0], [1, 1]], ids=str)
    def test_a_section_may_change_only_with_b(self, graph, side):
        twisted = reframed(graph, side, ((1, 0), (3, 1)))
        refuse(twisted, "stated b")
        refuse(changed(twisted, ("pieces", side[0], "b"), -3), "stated b")
        assert accept(changed(twisted, ("pieces", side[0], "b"), 3))

    def test_a_fibre_is_directed_alike_on_all_tori(self, graph):
        half = reframed(graph, [1, 0], NEGATE)
        assert accept(reframed(half, [1, 1], NEGATE))
        loop = proved("decomposition", f"{CABLE} / {SWAP}")
        refuse(reframed(loop, [0, 0], NEGATE), "no directions of the fibres")

    def test_over_a_band_one_fibre_may_be_reversed(self):
        loop = proved("decomposition", f"SFS [Non-or, g=1 + 2 punctures/n2: (2,1)] / {SWAP}")
        assert accept(reframed(loop, [0, 0], NEGATE))

    @pytest.mark.parametrize("change", [((1, 1), (0, 1)), ((1, 0), (0, -1)), ((0, 1), (-1, 0))])
    def test_other_curves(self, graph, mixed, change):
        for document, side in (graph, [0, 0]), (graph, [1, 1]), (mixed, [0, 0]), (mixed, [1, 0]):
            refuse(reframed(document, side, change), "a matrix is wrong|stated b")

    def test_a_cusp_keeps_its_curves(self, mixed):
        cusped = fixture("decomposition-cusped")
        refuse(reframed(cusped, [0, 0], NEGATE), "no directions")
        refuse(reframed(cusped, [0, 0], ((1, 0), (1, 1))), "a matrix is wrong")
        ((m, n),) = mixed["answer"]["pieces"][1]["curves"]
        refuse(changed(mixed, ("pieces", 1, "curves"), [[m, m + n]]), "the wrong curves")

    def test_a_solid_torus_has_any_fibre_but_one_meridian(self):
        document = proved("decomposition", "D x S1")
        assert accept(reframed(document, [0, 0], ((1, 5), (0, 1))))
        for change in ((1, 0), (1, 1)), ((1, 0), (0, -1)):
            refuse(reframed(document, [0, 0], change), "a matrix is wrong")
        refuse(changed(document, ("pieces", 0, "b"), 1), "stated b")

    @pytest.mark.parametrize(
        ("path", "value", "reason"),
        [
            (("pieces", 0, "geometry"), "E3", "has the geometry H2xR"),
            (("pieces", 0, "crosscaps"), 2, "wrong base or fibres"),
            (("pieces", 0, "orientable"), False, "a sphere is orientable"),
            (("pieces", 0, "fibres"), [[2, 1], [5, 1]], "wrong base or fibres"),
            (("pieces", 0, "fibres"), [[2, 1], [6, 2]], "reduced and sorted"),
            (("pieces", 0, "tori"), 10**9, "a number of tori"),
            (("pieces", 1, "tori"), 1, "listed once"),
            (("tori", 0, "matrix"), [[2, 0], [0, 1]], "determinant"),
            (("boundary", 0, "side"), [0, 0], "listed once"),
        ],
        ids=str,
    )
    def test_a_wrong_member(self, graph, path, value, reason):
        refuse(changed(graph, path, value), reason)

    def test_a_volume_cannot_be_slipped_in(self, mixed):
        refuse(changed(mixed, ("pieces", 1, "volume"), [2, 3]), "exactly")

    def test_another_hyperbolic_piece(self, mixed):
        sister = proved("decomposition", "cPcbbbdxm")["answer"]["pieces"][0]
        refuse(changed(mixed, ("pieces", 1), sister), "not the triangulation that was proved")
        one, other = (
            proved("decomposition", kn.examples.figure_eight().fill([(p, 1)])) for p in (5, 6)
        )
        refuse(one | {"answer": other["answer"]}, "closed summands are wrong")

    def test_the_labels(self, graph):
        *steps, (_, [label]) = graph["steps"]
        refuse(graph | {"steps": [*steps, ["tori", [0]]]}, "not that of a JSJ torus")
        cut = next(step for step in steps if step[0] == "cut")
        (other,) = {torus[0] for torus in cut[2]} - {label}
        refuse(graph | {"steps": [*steps, ["tori", [other]]]}, "the wrong tori")

    def test_a_torus_cannot_be_listed_twice(self):
        document = proved(
            "decomposition", f"{TREFOIL} U/m {CABLE} U/n {TREFOIL}, m = {SWAP}, n = {SWAP}"
        )
        document["steps"][-1][1][1] = document["steps"][-1][1][0]
        refuse(document, "listed twice")

    @pytest.mark.parametrize("matrix", ["[ 1,0 | 0,-1 ]", SWAP])
    def test_a_torus_at_which_either_fibre_matches_is_not_kept(self, matrix):
        kept = proved("decomposition", pair(KLEIN, TREFOIL, SKEW))
        merged = proved("decomposition", pair(KLEIN, TREFOIL, matrix))
        assert meet(*kept["answer"]["tori"][0]["matrix"]) == -1
        refuse(merged | {"answer": kept["answer"]}, "number of JSJ tori")
        refuse(kept | {"answer": merged["answer"]}, "number of JSJ tori")

    def test_a_summand_cannot_be_left_out_or_added(self):
        document = proved("decomposition", "RP3 # S2 x S1")
        pieces = document["answer"]["pieces"]
        for others in pieces[:1], pieces[1:], [*pieces, pieces[0]]:
            refuse(changed(document, ("pieces",), others), "closed summands are wrong")

    def test_a_subject_with_boundary_needs_curves(self):
        document = fixture("decomposition-cusped")
        marked = document["subject"]["marked"]
        bare = {"triangulation": marked["triangulation"]}
        refuse(document | {"subject": bare}, "need curves")
        refuse(document | {"subject": {"marked": marked | {"curves": []}}}, "tori with curves")
