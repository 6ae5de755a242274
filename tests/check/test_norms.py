"""Forged certificates for the genus and the Thurston norm."""

import json
import random

import pytest

import kneser as kn
from kneser.check.core.values import Refusal
from kneser.check.facts.sides import crossings
from kneser.common.run import Run
from kneser.lpcore.programs import Search
from kneser.proofs.certificate import Certificate
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish
from kneser.recognition.norms.knotted import refute_by_genus
from kneser.surfaces.oriented.discs import OrientedDiscs
from kneser.surfaces.pieces import net_crossings
from kneser.triangulation.algebra.cohomology import dual_basis
from tests.check.documents import DONE, accept, document, piece, proved, refuse
from tests.support.diagrams import tangled

WHITEHEAD = kn.Link.from_dt([(6, 8), (2, 10, 4)])
KINKED = tangled(kn.Link.torus(2, 5), random.Random(0), 8)
SPLIT = kn.Link.from_braid([1, 1, 1, 2, -2, 3, 3, 3])


def compact(name):
    return kn.load(name).truncate().simplify().orient()


def record(proof, name):
    return next(step for step in proof["steps"] if step[0] == name)


def without(proof, *names):
    return proof | {"steps": [step for step in proof["steps"] if step[0] not in names]}


def by_hand(t, parts, answer, trees=()):
    """A certificate for the generator, in the triangulation as it stands."""
    [cls] = MarkedPiece(t, False, dual_basis(t), curves=False).subject()["classes"]
    steps = [["class", cls], ["taut", [[n, list(x)] for n, x in parts]], *trees, DONE]
    return document("thurston-norm", t, answer, steps, cls=[1])


@pytest.fixture
def eight():
    return proved("genus", "cPcbbbiht")


@pytest.mark.parametrize("answer", [0, 2, -1, True, None, [1]])
def test_another_genus(eight, answer):
    assert accept(eight).answer == 1
    refuse(eight | {"answer": answer}, "do not prove|must be an integer")


def test_each_bound_is_needed(eight):
    refuse(without(eight, "tree"), "tree")
    refuse(without(eight, "taut", "tree") | {"answer": 0}, "has no norm")
    refuse(without(eight, "class"), "must be class")


@pytest.mark.parametrize("factor", [0, 3])
def test_the_genus_needs_the_generator(eight, factor):
    record(eight, "class")[1] = [factor * shift for shift in record(eight, "class")[1]]
    forged = without(eight, "taut", "tree") if factor == 0 else eight
    refuse(forged | {"answer": (factor + 1) // 2}, "must generate")


def test_the_genus_needs_a_knot_exterior():
    for subject in "cPcbbbdxm", kn.examples.s2xs1():  # torsion; no boundary
        proof = proved("thurston-norm", subject)
        refuse(proof | {"question": "genus", "options": {}}, "one boundary torus, and H1 = Z")


def test_a_surface_in_another_class(eight):
    [[copies, vector]] = record(eight, "taut")[1]
    for parts in [], [[-copies, vector]], [[3 * copies, vector]], [[0, vector]]:
        record(eight, "taut")[1] = parts
        refuse(eight, "not in the class")
    record(eight, "taut")[1] = [[True, vector]]
    refuse(eight, "must be an integer")


def test_a_surface_that_is_not_least(eight):
    """The lower bound must be proved for the surface's own complexity."""
    [[copies, vector]] = record(eight, "taut")[1]
    record(eight, "taut")[1] = [[2 * copies, vector], [-copies, vector]]
    refuse(eight | {"answer": 2}, "Farkas|tree")


def test_a_disc_cannot_hide_in_a_part(eight):
    """With a vertex link, the Seifert surface would have χ = 0, and need no lower bound."""
    [part] = record(eight, "taut")[1]
    part[1] = [x + (j % 7 < 4) for j, x in enumerate(part[1])]
    refuse(without(eight, "tree") | {"answer": 0}, "not connected")


def test_a_mobius_band_is_no_seifert_surface():
    t = compact("cPcbbbadu")
    band = next(
        s
        for s in kn.vertex_surfaces(t, "standard")
        if s.euler_characteristic == 0 and not s.is_two_sided
    )
    refuse(by_hand(t, [(1, band.vector("standard"))], 0), "only one side")


def test_an_empty_or_huge_surface(eight):
    [part] = record(eight, "taut")[1]
    honest = part[1]
    for factor, reason in (0, "empty"), (10**6, "more than 262,144 discs"):
        part[1] = [factor * x for x in honest]
        refuse(eight, reason)


def test_crossings_agree_with_the_library():
    t = compact("cPcbbbiht")
    for surface in kn.vertex_surfaces(t):
        expected = net_crossings(t, surface._discs, surface.edge_weights)
        if expected is None:
            with pytest.raises(Refusal, match="one side"):
                crossings(piece(t), surface.vector("standard"))
        else:
            assert crossings(piece(t), surface.vector("standard")) == expected


def test_more_vertices_are_refused():
    """On a torus with two vertices, a surface need not cross the edges as a cocycle does."""
    t = kn.examples.solid_torus().subdivide().orient()
    refuse(by_hand(t, [], 0), "too many vertices")
    refuse(by_hand(kn.load("cPcbbbiht").orient(), [], 0), "compact")


def test_cls_must_name_the_class():
    for subject in WHITEHEAD, WHITEHEAD.exterior():
        proof = proved("thurston-norm", subject, cls=(2, 1))
        assert accept(proof).answer == 3
        for cls in [1, 2], [-2, -1], [4, 2], [0, 0]:
            refuse(proof | {"options": {"cls": cls}}, "not the one that cls names")
        for cls in [2], [2, 1, 0], None, [True, 1]:
            refuse(proof | {"options": {"cls": cls}}, "cls, with an entry")
    bare = {"triangulation": proof["subject"]["based"]["triangulation"]}
    refuse(proof | {"subject": bare}, "must come with a basis")
    refuse(proved("thurston-norm", "cPcbbbiht") | {"options": {"cls": [2]}}, "cls names")


def test_a_basis_must_generate():
    """No class of the Whitehead link but 0 has norm 0, so no basis has such a (1, 0)."""
    proof = proved("thurston-norm", WHITEHEAD.exterior(), cls=(1, 0))
    based = proof["subject"]["based"]
    first, second = based["basis"]
    zero, double = [0] * len(first), [2 * shift for shift in second]
    for basis in [first], [first, first], [first, double], [first, second, second]:
        refuse(proof | {"subject": {"based": based | {"basis": basis}}}, "not a basis")
    based["basis"] = [zero, second]
    refuse(proof | {"answer": 0, "steps": [["class", zero], DONE]}, "not a basis")


def test_a_norm_too_long_to_print_is_refused():
    proof = proved("thurston-norm", kn.Link.torus(2, 9))
    factor = (10**4300 - 1) // max(record(proof, "class")[1])
    record(proof, "class")[1] = [factor * shift for shift in record(proof, "class")[1]]
    refuse(proof | {"options": {"cls": [factor]}}, "too many digits")


def test_the_report_names_what_is_trusted():
    names = {text.split(":")[0] for text in accept(proved("genus", KINKED)).theorems}
    assert names >= {"Reidemeister moves", "Genus and norm", "Oriented normalisation"}


@pytest.mark.parametrize("seed", range(4))
def test_a_claim_has_the_basis_of_its_subject(seed, tmp_path):
    exterior = kn.Link.from_braid([1, 1, 1, 2, 2, 1, 1]).exterior(ideal=seed < 2)
    t = kn.load(exterior.isosig()).with_curves() if seed % 2 else exterior
    kn.prove("thurston-norm", t, cls=(2, -1)).save(path := tmp_path / "norm.json")
    claim = kn.verify(path)
    assert claim.subject.cohomology_basis() == t.cohomology_basis()
    assert claim.answer == kn.thurston_norm(claim.subject, **claim.options)

    swapped = json.loads(path.read_text())
    swapped["subject"]["based"]["basis"].reverse()
    swapped["options"]["cls"].reverse()
    assert accept(swapped).answer == claim.answer
    path.write_text(json.dumps(swapped))
    with pytest.raises(kn.InvalidCertificate, match="cohomology_basis"):
        kn.verify(path)


def test_every_summand_counts():
    proof = proved("thurston-norm", SPLIT, cls=(1, 2))
    assert accept(proof).answer == 3
    assert record(proof, "crush")
    first = proof["steps"].index(record(proof, "taut"))
    del proof["steps"][first : proof["steps"].index(DONE, first)]
    for answer in 1, 2:
        refuse(proof | {"answer": answer}, "has no norm")


def test_a_closed_manifold_needs_every_corner():
    proof = proved("thurston-norm", kn.Link.torus(2, 5).exterior().fill([(0, 1)]))
    assert accept(proof).answer == 2
    tree = record(proof, "tree")
    tree[1] = [next(token for token in tree[1] if isinstance(token, list) and len(token) > 9)]
    refuse(proof, "Farkas|tree")


def test_other_changes_and_version_1_are_refused(eight):
    refuse(eight | {"version": 1}, "version")
    eight["steps"].insert(-3, ["fill", 0, 0])
    refuse(eight, "the record here")


class TestPositiveNorm:
    @pytest.fixture
    def proof(self):
        own = Piece(kn.load("cPcbbbadu"), recording=True)
        assert finish(refute_by_genus(own, Run())) is False
        certificate = Certificate("unknot", {}, kn.load("cPcbbbadu"), False, own.reduction(), None)
        return json.loads(b"".join(certificate._text()))

    def test_it_proves_a_knot_knotted(self, proof):
        assert accept(proof).answer is False
        refuse(proof | {"answer": True}, "do not prove")
        refuse(proof | {"version": 1}, "version")
        refuse(proof | {"question": "sphere"}, "the record here")

    def test_the_class_must_be_one(self, proof):
        cocycle = record(proof, "positive-norm")[1]
        cocycle[0] += 1
        refuse(proof, "no cocycle")
        cocycle[:] = [0] * len(cocycle)
        refuse(proof, "the class is 0")

    def test_a_solid_torus_has_no_such_tree(self):
        t = kn.examples.solid_torus()
        assert finish(refute_by_genus(Piece(t, recording=True), Run())) is None
        [cocycle] = t.cohomology_basis()
        search = Search(OrientedDiscs(t, cocycle).bounding(-3), Run(), record=True)
        search.advance()
        steps = [("positive-norm", cocycle), search.tree, DONE]
        with pytest.raises(kn.InvalidCertificate):
            kn.verify(Certificate("solid-torus", {}, t, False, steps, None))
