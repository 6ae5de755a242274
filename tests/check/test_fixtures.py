"""Stored certificates, which every release must accept. Never regenerate them.

Altered in any way, they must be refused, or else still make a true claim.
"""

import copy
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kneser as kn
from kneser.check import questions, reports
from kneser.check.core.values import Refusal
from kneser.check.facts.equations import angle_cone
from kneser.check.facts.haken import SECOND_RULES
from kneser.check.facts.moves import MOVES
from kneser.questions.catalogue import BY_NAME
from tests.check.documents import FIXTURES, accept, fixture, piece
from tests.recognition.decomposition.gluing import invariants

NAMES = sorted(path.stem for path in FIXTURES.glob("*.json"))
DOCUMENTS = [fixture(name) for name in NAMES]
RECORDS = {"done", "tree", "from-quads", *SECOND_RULES}
WORDS = sorted({*RECORDS, *questions.NAMES, *MOVES, "quad", "standard", "quad-oct"})
STRANGERS = [None, True, False, 0, 1, -1, 1.0, 10**30, "", "0", [], [[]], {}, {"null": []}]


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*.*")), ids=lambda path: path.name)
def test_accepted(path):
    claim = accept(path.read_bytes())
    assert path.stem.startswith(claim.question)
    words = path.stem.removeprefix(claim.question).split("-")
    is_negative = claim.answer in (None, []) or claim.answer is False
    assert is_negative == (words[1:2] in (["no"], ["none"]))
    assert reports.describe(claim)["text"].startswith("Proved: ")
    assert is_true(claim)


def test_every_question_record_and_move_has_a_fixture():
    steps = [step for document in DOCUMENTS for step in document["steps"]]
    assert {document["question"] for document in DOCUMENTS} == set(questions.NAMES)
    assert {step[0] for step in steps} >= RECORDS
    assert {move[0] for step in steps if step[0] == "moves" for move in step[1]} == set(MOVES)


def is_true(claim):
    """Whether Kneser's searches give the claim's answer."""
    question, public = claim.question, kn.Claim(claim)
    subject = public.subject
    if question == "summands":
        return homologies(public.answer) == homologies(kn.summands(subject))
    if question == "homeomorphic":
        return public.answer == kn.is_homeomorphic(*subject, **public.options)
    if question == "decomposition":
        return outline(public.answer) == outline(kn.decompose(subject))
    if question == "vertex-surfaces":
        return listed(claim) == list(kn.vertex_surfaces(subject, **claim.options).vectors())
    if question in ("taut-structures", "strict-angle-structure"):
        own = angle_cone(piece(subject), taut=question == "taut-structures")
        rows = [[row.get(j, 0) for j in range(own.columns)] for row in own.equations]
        subject = kn.lpcore.Cone(rows, own.groups, columns=own.columns)
    if question == "strict-angle-structure":
        return (claim.answer is None) == (subject.find(nonzero=range(subject.columns)) is None)
    if isinstance(subject, kn.lpcore.Cone):
        return listed(claim) == subject.rays(method="double-description")
    return public.answer == BY_NAME[question].public_function()(subject, **public.options)


def outline(decomposition):
    return invariants(decomposition.pieces, decomposition.tori)


def homologies(triangulations):
    return sorted(str(t.homology()) for t in triangulations)


def listed(claim):
    return sorted(map(tuple, claim.answer))


def refused_or_true(document):
    try:
        claim = accept(document)
    except Refusal:
        return True
    return is_true(claim)


def alter(document, rng):
    """Make one change, at a random depth."""
    holder, key = document, rng.choice(["options", "subject", "answer", *["steps"] * 5])
    while isinstance(item := holder[key], list | dict) and item and rng.random() < 0.85:
        holder, key = item, rng.choice(list(item) if isinstance(item, dict) else range(len(item)))
    changes = [rng.choice(STRANGERS), [item], rng.choice(rng.choice(DOCUMENTS)["steps"] or [0])]
    if type(item) is int:
        changes += [item + 1, item - 1, -item, 2 * item, rng.randrange(24)] * 3
    elif type(item) is str:
        changes += rng.sample(WORDS, 5)
    elif type(item) is list:
        cut, end = sorted(rng.choices(range(len(item) + 1), k=2))
        changes += [item[:cut], item[:cut] + item[end:], item[:end] + item[cut:]]
        changes += [item[cut:] + item[:cut], rng.sample(item, len(item))]
    holder[key] = copy.deepcopy(rng.choice(changes))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(seed=st.integers(), changes=st.integers(1, 3))
def test_alterations(seed, changes):
    rng = random.Random(seed)
    for original in DOCUMENTS:
        document = json.loads(json.dumps(original))
        for _ in range(changes):
            alter(document, rng)
        assert refused_or_true(document), document


def test_other_questions_answers_and_subjects():
    for document in DOCUMENTS:
        if type(document["answer"]) is bool:
            with pytest.raises(Refusal):
                accept(document | {"answer": not document["answer"]})
        for question in questions.NAMES:
            for answer in True, False, [], None, 0, 1:
                assert refused_or_true(document | {"question": question, "answer": answer})
        for other in DOCUMENTS:
            assert refused_or_true(document | {"subject": other["subject"]})


def test_every_step_is_needed_or_harmless():
    for document in DOCUMENTS:
        steps = document["steps"]
        for i in range(len(steps)):
            assert refused_or_true(document | {"steps": steps[:i] + steps[i + 1 :]})
            with pytest.raises(Refusal):
                accept(document | {"steps": steps[:i]})
