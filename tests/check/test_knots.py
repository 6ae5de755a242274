"""Certificates that a knot is prime and that a link is split, and forgeries of them."""

import json
import random

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.links.link import Link
from tests.check.documents import accept, document, proved, refuse, table
from tests.support.diagrams import cable, knot_sum, split_union, tangled

UNKNOT, TREFOIL, HOPF = Link.from_pd([]), Link.torus(2, 3), Link.torus(2, 2)
EIGHT = Link.from_braid([1, -2, 1, -2])
SQUARE = knot_sum(TREFOIL, TREFOIL.mirror())

CASES = {
    "unknot": ("prime", UNKNOT, False),
    "torus": ("prime", TREFOIL, True),
    "hyperbolic": ("prime", tangled(EIGHT, random.Random(0), 3), True),
    "cable": ("prime", cable(3, 13), True),
    "square": ("prime", SQUARE, False),
    "three summands": ("prime", knot_sum(EIGHT, TREFOIL, TREFOIL), False),
    "knot": ("split", TREFOIL, False),
    "Hopf": ("split", HOPF, False),
    "Borromean": ("split", Link.from_braid([1, -2] * 3), False),
    "key chain": ("split", Link.from_braid([1, 1, 2, 2]), False),
    "unlink": ("split", Link.from_braid([1, -1]), True),
    "union": ("split", split_union(HOPF, EIGHT), True),
}


def code(link):
    return {"link": [list(crossing) for crossing in link.pd_code()]}


@pytest.mark.parametrize("case", CASES)
def test_the_steps_prove_the_answer_and_not_the_other(case):
    question, link, answer = CASES[case]
    proofs = [proved(question, link), proved(question, link.exterior())]
    if question == "split":
        proofs.append(proved(question, link, shortcuts=False))
    for proof in proofs:
        assert accept(proof).answer is answer
        refuse(proof | {"answer": not answer}, "do not prove the answer")
        refuse(proof | {"answer": int(answer)}, "the answer")
        refuse(proof | {"steps": proof["steps"][:-1]}, "end before")
        refuse(proof | {"version": 1}, "needs version 2")


def test_the_claim_has_the_users_diagram():
    knot = tangled(SQUARE, random.Random(0), 4)
    claim = kn.verify(kn.prove("prime", knot))
    assert (claim.subject.pd_code(), claim.answer) == (knot.pd_code(), False)


def test_a_link_is_no_prime_knot():
    for subject in HOPF, HOPF.exterior():
        proof = proved("split", subject, shortcuts=False)
        refuse(proof | {"question": "prime", "answer": True}, "bounded by one torus")
        with pytest.raises(kn.PreconditionError):
            kn.prove("prime", subject)


def test_a_manifold_outside_the_sphere_is_no_prime_knot():
    """It has H1 = Z and a true decomposition, but each filling that is offered is refused."""
    t = kn.load("SFS [D: (2,1) (5,1)]")
    proof = proved("split", t) | {"question": "prime", "answer": True}
    curves, *rest = proof["steps"]
    refuse(proof, "at step")
    refuse(proof | {"steps": [curves, ["done"], ["done"], *rest]}, "no filling is shown")


@pytest.mark.parametrize("slope", [(1, 1), (5, 1), (0, 1)])
def test_the_filling_must_be_the_sphere(slope):
    """The filling is honest, and so are the steps that recognise it: they show that it is not."""
    t = TREFOIL.exterior()
    proof = proved("split", t) | {"question": "prime", "answer": True}
    curves, *rest = proof["steps"]
    piece = MarkedPiece(t, recording=True)
    piece.fill(0, slope, Run())
    filling = json.loads(json.dumps(piece.reduction()))
    steps = [curves, *filling, *proved("sphere", piece.t)["steps"], *rest]
    refuse(proof | {"steps": steps}, "no filling is shown to be the 3-sphere")


def test_apart_needs_a_planar_diagram_in_several_parts():
    apart = [["apart"]]
    assert accept(document("split", code(split_union(HOPF, TREFOIL)), True, apart)).answer
    for link in UNKNOT, HOPF, Link.from_braid([1, -1]):
        refuse(document("split", code(link), True, apart), "the diagram is connected")
    virtual = {"link": [[1, 3, 2, 4], [2, 4, 3, 1], [5, 5, 6, 6]]}
    refuse(document("split", virtual, True, apart), "not planar")
    refuse(document("split", code(split_union(HOPF, HOPF)), True, [["apart", 1]]), "the record")
    refuse(document("split", HOPF.exterior(), True, apart), "must be curves")


def test_no_move_unhooks_a_clasp():
    for place in range(8):
        steps = [["reidemeister", [place]], ["apart"]]
        refuse(document("split", code(HOPF), True, steps), "must not alternate")


def test_a_closed_summand_does_not_split_a_link():
    t = HOPF.exterior(ideal=False).connected_sum(kn.examples.poincare())
    proof = proved("split", t)
    assert accept(proof).answer is False
    refuse(proof | {"answer": True}, "do not prove the answer")


def test_a_manifold_without_the_homology_of_an_exterior_is_refused():
    for t in "cPcbbbdxm", kn.examples.poincare():
        proof = proved("hyperbolic", t) | {"question": "split", "answer": False}
        assert proof["subject"]["triangulation"] == table(t)
        refuse(proof, "a link's exterior has")
