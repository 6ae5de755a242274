"""Every answer has a certificate that the checker accepts, and that says what was asked."""

import random

import pytest

import kneser as kn
from kneser.lpcore import Cone
from tests.support.inputs import random_mixture, random_signatures
from tests.support.oracle import needs

FUNCTIONS = {
    "zero-efficient": "is_zero_efficient",
    "sphere": "is_sphere",
    "ball": "is_ball",
    "solid-torus": "is_solid_torus",
    "unknot": "is_unknot",
    "irreducible": "is_irreducible",
    "haken": "is_haken",
    "summands": "summands",
    "handlebody": "handlebody_genus",
    "compressing-disc": "has_compressing_disc",
    "vertex-surfaces": "vertex_surfaces",
}
POINCARE = "fvPQcdecedekrsnrs"


def agree(question, subject, **keywords):
    """Prove and verify. Return the answer, or None if the question does not apply."""
    try:
        if question in ("summands", "irreducible") and not kn.load(subject).is_closed:
            raise kn.PreconditionError("these have answers, but no certificates")
        expected = getattr(kn, FUNCTIONS[question])(subject, **keywords)
    except kn.PreconditionError:
        with pytest.raises(kn.PreconditionError):
            kn.prove(question, subject, **keywords)
        return None
    certificate = kn.prove(question, subject, **keywords)
    claim = kn.verify(certificate)
    assert claim.question == certificate.question == question
    if getattr(certificate.subject, "peripheral_curves", None):  # a file leaves the curves out
        assert claim.subject.gluings() == certificate.subject.gluings()
    else:
        assert claim.subject == certificate.subject
    assert claim.answer == certificate.answer == expected
    assert type(claim.answer) is type(expected)
    return expected


@needs("regina")
@pytest.mark.parametrize(
    "question", [q for q in FUNCTIONS if q not in ("unknot", "vertex-surfaces")]
)
def test_random_triangulations(question):
    answers = [
        agree(question, text, shortcuts=bool(i % 2)) for i, text in enumerate(random_mixture(100))
    ]
    assert any(answer is not None for answer in answers)


@needs("regina")
@pytest.mark.parametrize("coords", ["quad", "standard", "quad-oct", "almost-normal"])
def test_vertex_lists(coords):
    small = [text for text in random_mixture(100) if kn.load(text).size <= 4]
    for i, text in enumerate(small):
        embedded = kn.load(text).size > 2 or i % 3 > 0
        assert (
            agree("vertex-surfaces", text, coords=coords, closed=bool(i % 2), embedded=embedded)
            is not None
        )


def test_random_cones():
    rng = random.Random(0)
    for _ in range(150):
        columns = rng.randint(0, 7)

        def rows(most, columns=columns):
            return [
                [rng.randint(-3, 3) for _ in range(columns)] for _ in range(rng.randint(0, most))
            ]

        groups = [rng.sample(range(columns), min(columns, rng.randint(1, 3))) for _ in rows(3)]
        cone = Cone(rows(3), groups, rows(2), columns)
        claim = kn.verify(kn.prove("rays", cone))
        assert (claim.subject, claim.answer) == (cone, cone.rays(method="double-description"))


@pytest.mark.parametrize("shortcuts", [False, True])
def test_knots(shortcuts):
    rng = random.Random(0)
    words = [rng.choices([-2, -1, 1, 2], k=rng.choice([2, 4, 6])) for _ in range(25)]
    for link in [kn.Link.from_pd([]), *map(kn.Link.from_braid, words)]:
        for question in "unknot", "handlebody", "compressing-disc":
            agree(question, link, shortcuts=shortcuts)
    assert agree("solid-torus", kn.Link.from_braid([1, 1, 1]), shortcuts=shortcuts) is False
    assert agree("unknot", kn.Link.from_braid([1, -2, 3]), shortcuts=shortcuts) is True
    assert kn.verify(kn.prove("solid-torus", kn.Link.from_braid([1, 1]))).answer is False


@needs("regina")
def test_connected_sums():
    rng = random.Random(0)
    parts = [POINCARE, "cMcabbgqw", "cMcabbjak", "cMcabbjaj", "cPcbbbajs", "bkaagj"]
    parts += random_signatures("closed", 20)[:4]
    for _ in range(15):
        first, second = map(kn.load, rng.choices(parts, k=2))
        for question in "summands", "irreducible", "sphere", "haken":
            agree(question, first.connected_sum(second))


@pytest.mark.parametrize("text", ["a", "bkaagjbkaagb", "bGajbaa"])
@pytest.mark.parametrize("question", FUNCTIONS)
def test_empty_and_disconnected_subjects(question, text):
    agree(question, text)


def test_huge_coordinates():
    assert agree("solid-torus", kn.examples.layered_solid_torus(165580141, 267914296))
    assert len(agree("vertex-surfaces", kn.examples.layered_solid_torus(8, 13))) > 2
    cone = Cone([[10**40, -(3**70), 0], [0, 7**50, -1]])
    assert kn.verify(kn.prove("rays", cone)).answer == cone.rays()


@pytest.mark.parametrize("solver", ["auto", "highs", "kernel", "ppl"])
@pytest.mark.parametrize("question", ["vertex-surfaces", "zero-efficient"])
def test_every_solver(question, solver):
    assert agree(question, POINCARE, solver=solver)


@pytest.mark.parametrize(
    ("question", "subject"),
    [("vertex-surfaces", "layered_loop"), ("haken", "weeks"), ("zero-efficient", "weber_seifert")],
)
def test_the_bytes_ignore_the_threads(question, subject, tmp_path):
    t = getattr(kn.examples, subject)(*[12] * (subject == "layered_loop"))
    for threads in 1, 3:
        kn.prove(question, t, seed=5, threads=threads).save(tmp_path / str(threads))
    assert (tmp_path / "1").read_bytes() == (tmp_path / "3").read_bytes()


@pytest.mark.parametrize(
    ("question", "subject", "keywords", "message"),
    [
        ("colour", POINCARE, {}, "question must be one of"),
        (["sphere"], POINCARE, {}, "question must be one of"),
        ("sphere", POINCARE, {"coords": "quad"}, "does not take coords"),
        ("vertex-surfaces", POINCARE, {"coords": "edge"}, "coords must be one of"),
        ("vertex-surfaces", POINCARE, {"closed": 1}, "True or False"),
        ("sphere", POINCARE, {"effort": 2}, "does not take effort"),
        ("sphere", POINCARE, {"label": 3}, "label must be a string"),
        ("crosscap-bounds", POINCARE, {}, "question must be one of"),
        ("rays", POINCARE, {}, "asked of a Cone"),
        ("sphere", Cone([[1]]), {}, "Cone"),
    ],
)
def test_wrong_calls(question, subject, keywords, message):
    with pytest.raises(kn.InvalidInput, match=message):
        kn.prove(question, subject, **keywords)


def test_timeout():
    with pytest.raises(kn.SearchTimeout):
        kn.prove("vertex-surfaces", kn.examples.weber_seifert(), timeout=0)
