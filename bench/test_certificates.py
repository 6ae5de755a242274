"""Certificates."""

import random
import statistics
import time

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import ZERO_EFFICIENCY
from bench.phrases import duration
from bench.test_decomposition import glued_manifolds, hodgson_weeks
from bench.timing import time_call
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.decomposition.census import census_manifolds
from tests.support.inputs import WEBER_SEIFERT, needs_samples, random_signatures
from tests.support.oracle import ask, needs

ANSWERS = {
    "zero-efficient": "is_zero_efficient",
    "sphere": "is_sphere",
    "irreducible": "is_irreducible",
    "unknot": "is_unknot",
    "haken": "is_haken",
    "summands": "summands",
    "vertex-surfaces": "vertex_surfaces",
}


def census():
    return families.closed_census(10, 9, 14)


WORKLOADS = {
    "quad list of Weber–Seifert": ("vertex-surfaces", lambda: [WEBER_SEIFERT], {}),
    "standard lists": ("vertex-surfaces", census, {"coords": "standard"}),
    "quad-oct lists": ("vertex-surfaces", census, {"coords": "quad-oct"}),
    "0-efficiency of Weber–Seifert": ("zero-efficient", lambda: [WEBER_SEIFERT], {}),
    "homology spheres": ("sphere", lambda: families.homology_spheres(15, 20, 25), {}),
    "scrambled spheres": ("sphere", lambda: families.scrambled_spheres(10, 100), {}),
    "summands": ("summands", lambda: families.connected_sums(census()[:3], census()[3:6]), {}),
    "knots": ("unknot", lambda: map(kn.Link.from_pd, families.knots(12, 14, 30)), {}),
    "Haken tests": ("haken", census, {}),
}


@pytest.mark.parametrize("name", WORKLOADS)
@pytest.mark.work("the time to prove, and to prove and save, against only answering")
def test_cost_of_proving(figure, tmp_path, name):
    question, make, keywords = WORKLOADS[name]
    subjects = list(make())

    def seconds(function):
        return time_call(lambda: [function(subject) for subject in subjects]).seconds

    answering = seconds(lambda x: getattr(kn, ANSWERS[question])(x, **keywords))
    proving = seconds(lambda x: kn.prove(question, x, **keywords))
    saving = seconds(lambda x: kn.prove(question, x, **keywords).save(tmp_path / "proof"))
    figure(f"{name} {proving / answering:.1f}× and {saving / answering:.1f}×")


@pytest.mark.work("Weber–Seifert is 0-efficient: proving, saving and checking")
def test_efficiency(race, tmp_path):
    def prove_and_check(signature):
        kn.prove("zero-efficient", signature).save(path)
        return kn.verify(path).answer

    path = tmp_path / "proof"
    assert race(prove_and_check, ZERO_EFFICIENCY[::-1], WEBER_SEIFERT, size=23, limit=20)


@pytest.mark.work("size of the certificate that Weber–Seifert is 0-efficient")
def test_size_of_efficiency(figure, tmp_path):
    kn.prove("zero-efficient", WEBER_SEIFERT).save(tmp_path / "proof")
    figure(f"{(tmp_path / 'proof').stat().st_size / 1e3:.1f} kB")


@pytest.fixture(scope="module")
def listing(tmp_path_factory):
    path = tmp_path_factory.mktemp("listing") / "proof"
    kn.prove("vertex-surfaces", WEBER_SEIFERT).save(path)
    return path


@pytest.mark.long
@pytest.mark.work("checking that Weber–Seifert has 698 quad vertex surfaces")
def test_checking_a_list(figure, listing):
    seconds, claim, _ = time_call(kn.verify, listing)
    assert len(claim.answer) == 698
    figure(duration(seconds))


@pytest.mark.work("size of the certificate of Weber–Seifert's quad vertex surfaces")
def test_size_of_a_list(figure, listing):
    figure(f"{listing.stat().st_size / 1e6:.1f} MB")


def regina_answers(question, signatures):
    import regina

    def answer(t):
        if question == "summands":
            return sorted(str(summand.homology()) for summand in t.summands())
        if question == "vertex-surfaces":
            surfaces = regina.NormalSurfaces(t, regina.NormalCoords.Quad)
            columns = [(i, k) for i in range(t.size()) for k in range(3)]
            return sorted(tuple(int(str(s.quads(*at))) for at in columns) for s in surfaces)
        return getattr(t, "is" + question.title().replace("-", ""))()

    return [answer(regina.Triangulation3(signature)) for signature in signatures]


@needs("regina")
@pytest.mark.parametrize("question", [question for question in ANSWERS if question != "unknot"])
@pytest.mark.long
@pytest.mark.work("500 random closed triangulations: accepted, and equal to Regina's answer")
@pytest.mark.exhaustive
def test_random_triangulations(figure, question):
    def answer(signature):
        proven = kn.verify(kn.prove(question, signature)).answer
        if question == "summands":
            return sorted(str(summand.homology()) for summand in proven)
        return list(proven.vectors()) if question == "vertex-surfaces" else proven

    signatures = random_signatures("closed", 500, max_size=12)
    assert list(map(answer, signatures)) == ask(regina_answers, question, signatures)
    figure(f"{question} {len(signatures)}")


def scrambled_census(count):
    rows = random.Random(1).sample(census_manifolds(), count)
    return [scramble(kn.load(signature), 30, seed) for seed, (_, signature) in enumerate(rows)]


def closed_hyperbolic(count):
    return [signature for signature, _ in ask(hodgson_weeks, 11031 // count, timeout=900)]


@pytest.mark.parametrize(
    ("name", "make"),
    [
        pytest.param("scrambled census manifolds", scrambled_census, marks=needs_samples),
        pytest.param("Hodgson–Weeks manifolds", closed_hyperbolic, marks=needs("snappy")),
        ("manifolds glued from 2 to 6 pieces", lambda n: [x[2] for x in glued_manifolds(n // 5)]),
    ],
    ids=["census", "hyperbolic", "glued"],
)
@pytest.mark.work("checking a saved decomposition")
def test_checking_a_decomposition(figure, full, tmp_path, name, make):
    path, seconds, sizes = tmp_path / "proof", [], []
    for subject in make(100 if full else 50):
        certificate = kn.prove("decomposition", subject)
        certificate.save(path)
        start = time.process_time()
        claim = kn.verify(path)
        seconds.append(time.process_time() - start)
        sizes.append(path.stat().st_size)
        assert claim.answer == certificate.answer
    figure(
        f"{len(seconds)} {name}: median {statistics.median(seconds):.3f} s and "
        f"{statistics.median(sizes) / 1e3:.1f} kB, most {max(seconds):.2f} s"
    )
