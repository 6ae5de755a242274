"""Every path through the procedures leaves steps that the checker accepts."""

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.proofs.certificate import Certificate
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.shortcuts import refute_by_representation
from kneser.recognition.engine.turns import finish, first_answer, slowed
from kneser.recognition.questions.handlebodies import prove_solid_torus
from kneser.triangulation.moves.simplify import scramble
from tests.recognition import manifolds as m


def disguised(*parts):
    t = kn.load(parts[0])
    for part in parts[1:]:
        t = t.connected_sum(part)
    return scramble(t, 40, seed=0)


CASES = [
    ("zero-efficient", lambda: m.RP2_TIMES_CIRCLE),
    ("zero-efficient", lambda: "dLQacccjcog"),
    ("sphere", lambda: disguised(m.SPHERE)),
    ("sphere", lambda: disguised(m.POINCARE, m.POINCARE)),
    ("ball", lambda: disguised(m.BALL)),
    ("ball", lambda: disguised(m.BALL, m.POINCARE)),
    ("solid-torus", lambda: disguised(m.SOLID_TORUS)),
    ("solid-torus", lambda: disguised(m.SOLID_TORUS, m.POINCARE)),
    ("unknot", lambda: kn.Link.from_braid([1, -2] * 4)),
    ("unknot", lambda: kn.Link.from_braid([1, 2, 1, -2, -1, -2, 1, -2])),
    ("unknot", lambda: kn.Link.from_braid([1, 1, 1, 2, 2, 2])),
    ("summands", lambda: disguised(m.POINCARE, m.RP3, m.TWISTED_BUNDLE)),
    ("irreducible", lambda: disguised(m.POINCARE, m.POINCARE)),
    ("irreducible", lambda: disguised(m.POINCARE, m.SPHERE)),
    ("haken", lambda: disguised(m.ONE_SIDED_HAKEN, m.SPHERE)),
    ("haken", lambda: disguised(m.POINCARE, m.SPHERE)),
    ("haken", lambda: disguised(m.RP3)),
    ("haken", lambda: m.THREE_TORUS),
    ("haken", lambda: kn.examples.seifert([(2, 1), (3, 1), (5, 1), (7, -6)])),
]


@pytest.fixture(params=["as tuned", "always restarting"])
def restarts(request, monkeypatch):
    if request.param == "always restarting":
        monkeypatch.setattr(tuning, "FIRST_TURN_WORK", 0.01)
        monkeypatch.setattr(tuning, "LEAST_RESTART_WORK", 0.001)
        monkeypatch.setattr(tuning, "RESTART_SHARE", 4)


@pytest.mark.usefixtures("restarts")
@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize(("question", "subject"), CASES)
def test_proofs_hold_and_ignore_the_thread_count(question, subject, shortcuts):
    certificate = kn.prove(question, subject(), shortcuts=shortcuts)
    function = getattr(
        kn, question if question == "summands" else f"is_{question}".replace("-", "_")
    )
    assert kn.verify(certificate).answer == function(subject(), shortcuts=shortcuts)
    assert certificate == kn.prove(question, subject(), shortcuts=shortcuts, threads=2)


@pytest.mark.parametrize(
    ("braid", "shortcuts", "reason"),
    [
        ([1, -2] * 4, True, "strict-angles"),
        ([1, -2] * 4, False, "efficient"),
        ([1, 1, 1], True, "representation"),
        ([1, 1, 1], False, "efficient"),
    ],
)
def test_shortcuts_can_be_turned_off(braid, shortcuts, reason):
    answer, steps = prove_solid_torus(kn.Link.from_braid(braid), Run(), shortcuts=shortcuts)
    names = {step[0] for step in steps if isinstance(step, tuple)}
    assert not answer
    assert names & {"strict-angles", "representation", "efficient"} == {reason}


@pytest.mark.parametrize(
    ("question", "subject", "sheets"),
    [
        ("sphere", lambda: kn.load(m.POINCARE), 5),
        ("sphere", lambda: disguised(m.POINCARE), 5),
        ("sphere", lambda: kn.examples.seifert([(2, 1), (3, 1), (7, -6)]), 7),
        ("solid-torus", lambda: kn.load(m.TREFOIL), 3),
        ("solid-torus", lambda: kn.load(m.FIGURE_EIGHT).truncate(), 5),
    ],
)
def test_representations_have_the_expected_degree(question, subject, sheets):
    piece = Piece(subject(), recording=True)
    assert finish(refute_by_representation(piece, Run())) is False
    steps = piece.reduction()
    assert {len(action) for action in steps[0][1] if action} == {sheets}
    assert kn.verify(Certificate(question, {}, piece.t, False, steps)).answer is False


def test_the_solid_torus_has_no_non_abelian_representation():
    assert finish(refute_by_representation(Piece(disguised(m.SOLID_TORUS)), Run())) is None


def test_the_cheapest_answer_wins_and_none_is_no_answer():
    def task(turns, result):
        for _ in range(turns):
            yield 1
        return result

    assert finish(first_answer(task(9, "slow"), task(1, None), task(3, False))) is False
    assert finish(first_answer(task(9, "slow"), slowed(task(3, "handicapped"), 5))) == "slow"
    assert finish(first_answer(task(2, None))) is None
