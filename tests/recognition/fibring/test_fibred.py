"""Fibred classes and fibred faces."""

import csv
import itertools
import random
import re
from pathlib import Path

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.recognition.norms.polytopes import pairing
from tests.check.documents import accept, proved
from tests.recognition.norms.tables import diagram, knotinfo, linkinfo, sample
from tests.support.inputs import random_signatures
from tests.support.oracle import needs

WHITEHEAD = kn.Link.from_dt([(6, 8), (2, 10, 4)])
CONWAY = kn.Link.from_dt([4, 8, 12, 2, -16, -18, 6, -20, -22, -14, -10])
POINCARE = "SFS [S2: (2,1) (3,1) (5,-4)]"
ROOT = Path(__file__).parents[3]


def decided(subject, cls=None, **options):
    """The answer, which a certificate confirms, and the names of that certificate's records."""
    answer, proof = (
        kn.is_fibred(subject, cls, **options),
        proved("fibred", subject, cls=cls, **options),
    )
    assert accept(proof).answer is answer
    return answer, {step[0] for step in proof["steps"]}


def fibres(subject, cls=None, **options):
    return decided(subject, cls, **options)[0]


def named(name):
    return diagram(next(r for r in knotinfo() + linkinfo() if r["name"].split("{")[0] == name))


def table(path):
    with path.open(encoding="utf-8") as file:
        return {row["name"]: row for row in csv.DictReader(file, delimiter="\t")}


@needs("database_knotinfo")
def test_a_sample_of_knotinfo():
    for i, row in enumerate(sample(knotinfo(), 60)):
        ask = fibres if i < 10 else kn.is_fibred
        assert ask(diagram(row)) == (row["fibered"] == "Y"), row["name"]


@needs("database_knotinfo")
def test_0_surgery_is_fibred_exactly_when_the_knot_is():
    """By Gabai. 12n_57 has a monic polynomial whose degree is twice its genus."""
    for row in sample(knotinfo()[:249], 8):
        assert fibres(diagram(row).exterior().fill([(0, 1)])) == (row["fibered"] == "Y")
    assert not fibres(named("12n_57"))
    assert not fibres(named("12n_57").exterior().fill([(0, 1)]))


@needs("database_knotinfo")
def test_an_alternating_link_is_fibred_exactly_when_its_polynomial_is_monic():
    """By Murasugi. The table has each orientation of a link."""
    rows = [row for row in linkinfo()[:500] if row["alternating"] == "Y"]
    answers = []
    for row in sample(rows, 20):
        link = diagram(row)
        terms = re.findall(r"(\d*)\*?z(?:\^(\d+))?", row["conway_polynomial"].replace(" ", ""))
        leading, _ = max(terms, key=lambda term: int(term[1] or 1))
        answers.append(fibres(link, (1,) * link.component_count))
        assert answers[-1] == (not leading), row["name"]
    assert set(answers) == {True, False}


@needs("snappy_manifolds")
def test_a_sample_of_the_published_census():
    for row in sample(list(table(ROOT / "docs" / "census-norms.tsv").values()), 40):
        name = row["name"]
        found = fibres(name) if row["norm"] else bool(kn.norm_ball(name).fibred_faces)
        assert found == (row["fibred"] == "yes"), name


def test_the_published_census_agrees_with_dunfields():
    path = ROOT.parent / "shared" / "samples" / "census-norms.tsv"
    if not path.exists():
        pytest.skip("Dunfield's table is not at hand")
    ours, theirs = table(ROOT / "docs" / "census-norms.tsv"), table(path)
    assert ours.keys() == theirs.keys()
    assert all(row["fibred"] in ("unknown", ours[name]["fibred"]) for name, row in theirs.items())


@pytest.mark.parametrize(
    ("subject", "cls", "answer"),
    [
        ("S3", None, False),
        ("L(5,1)", (), False),
        ("S2xS1", None, True),
        ("S2xS1", (-4,), True),
        ("S2xS1", (0,), False),
        ("S2xS1 # S2xS1", (1, 1), False),
        ("S2xS1 # RP3", None, False),
        (kn.examples.solid_torus(), (3,), True),
        (kn.Link.from_pd([]), None, True),
        ("T x I / [ 2,1 | 1,1 ]", None, True),
        ("T x I / [ 1,3 | 0,1 ]", (1, 0), True),
        ("T x I / [ 1,3 | 0,1 ]", (2, -5), True),
        ("T x S1", (6, 10, 15), True),
        ("SFS [D: (31,12) (37,14)]", None, True),
        ("SFS [T: (2,1) (3,1)]", (1, 0), False),  # its Euler number is not 0
        (kn.Link.torus(2, 2), (1, 0), True),
        (kn.Link.torus(2, 4), (1, 1), True),
        (kn.Link.torus(2, 4), (1, -1), False),
        (kn.Link.from_braid([1, 1, 1, 2, -2, 3, 3, 3]), (1, 1), False),
        (kn.Link.from_braid([1, 1, 1, 2, -3, 2, -3]), None, True),  # 3₁ # 4₁
        (WHITEHEAD, (4, -6), True),
        (WHITEHEAD, (0, 3), False),
        (WHITEHEAD, (10**30, 1), True),
    ],
)
def test_known_answers(subject, cls, answer):
    assert fibres(subject, cls) is answer


@needs("database_knotinfo")
def test_a_knot_that_needs_six_sheets():
    """Its first triangulation gives 6 generators, with which that would take minutes."""
    assert not kn.is_fibred(named("13n_363"))


def test_each_argument_for_no_has_its_turn():
    for subject, record in [
        (CONWAY, "norm-above"),
        (CONWAY.exterior().fill([(0, 1)]), "efficient"),
        (kn.examples.figure_eight().truncate().connected_sum(kn.load(POINCARE)), "summand"),
    ]:
        answer, records = decided(subject)
        assert (answer, record in records) == (False, True)


def test_later_rounds_of_the_search_for_yes(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_COPIES", 1)
    monkeypatch.setattr(tuning, "KERNEL_HEAD_START", 0)
    assert fibres(kn.Link.from_braid([1, -2] * 5))


@pytest.mark.parametrize("solver", ["kernel", "highs", "ppl"])
def test_each_solver(solver):
    assert fibres(kn.Link.torus(3, 4), solver=solver)


@needs("regina")
@pytest.mark.parametrize("kind", ["closed", "bounded", "ideal"])
def test_moves_keep_the_answer_on_random_gluings(kind):
    asked = 0
    for text in random_signatures(kind, 60, max_size=4):
        t = kn.load(text)
        fits = t.is_valid and t.is_connected and t.is_orientable
        fits = fits and not any(part.euler_characteristic for part in t.boundary_components)
        if fits and t.homology().rank == 1:
            assert fibres(t) == kn.is_fibred(t.subdivide(), seed=1), text
            asked += 1
    assert asked


@needs("database_knotinfo")
@pytest.mark.parametrize("name", ["L4a1", "L8a6", "L9a32", "L10n67"])
def test_the_fibred_classes_are_the_open_cones_on_the_fibred_faces(name):
    ball = kn.norm_ball(link := named(name))
    classes = list(itertools.product(range(-3, 4), repeat=ball.dimension))
    for cls in random.Random(0).sample(classes, 15):
        faces = [face for face in ball.dual_vertices if pairing(face, cls) == ball(cls)]
        assert kn.is_fibred(link, cls) == (len(faces) == 1 and faces[0] in ball.fibred_faces)


def test_fibred_faces():
    assert kn.norm_ball(WHITEHEAD).fibred_faces == ((-1, -1), (-1, 1), (1, -1), (1, 1))
    assert kn.norm_ball("cPcbbbiht").fibred_faces == ((-1,), (1,))
    assert kn.norm_ball("T x S1").fibred_faces == ((0, 0, 0),)
    assert [kn.norm_ball(t).fibred_faces for t in ("S3", "S2xS1 # S2xS1", CONWAY)] == [()] * 3


@needs("database_knotinfo")
def test_huge_classes_that_are_not_fibred(monkeypatch):
    monkeypatch.setattr(tuning, "LARGE_CLASS_WORK", 1)
    link = named("L9a32")
    assert kn.is_fibred(link, (1, 10**20))
    assert not kn.is_fibred(link, (10**20, 1))
    for cls in (10**20, 1), (10**4, 1):
        with pytest.raises(kn.LimitExceeded, match="a smaller class in the same face"):
            kn.prove("fibred", link, cls=cls)


def test_the_same_bytes_whatever_the_threads():
    assert proved("fibred", CONWAY) == proved("fibred", CONWAY, threads=2)


def test_a_timeout_is_no_answer():
    with pytest.raises(kn.SearchTimeout) as caught:
        kn.is_fibred("SFS [D: (301,1) (303,1)]", shortcuts=False, timeout=0.2)
    assert caught.value.partial is None


@pytest.mark.parametrize(
    ("subject", "cls", "error", "reason"),
    [
        (kn.examples.gieseking(), None, kn.PreconditionError, "orientable"),
        ("baa", None, kn.PreconditionError, "closed or bounded by tori"),
        (WHITEHEAD, None, kn.PreconditionError, "cls is needed"),
        (WHITEHEAD, (1,), kn.InvalidInput, "needs 2 integers"),
        (WHITEHEAD, (1, 0.5), kn.InvalidInput, "each entry of cls"),
    ],
)
def test_bad_input(subject, cls, error, reason):
    with pytest.raises(error, match=reason):
        kn.is_fibred(subject, cls)
