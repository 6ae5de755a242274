"""The Thurston norm, taut surfaces and norm balls."""

import csv
import itertools
import pickle
import random
from fractions import Fraction
from math import gcd
from pathlib import Path

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.errors import timed_out
from kneser.common.run import Run
from kneser.recognition.norms import search
from kneser.recognition.norms.dual_ball import dual_vertices
from kneser.recognition.norms.polytopes import pairing
from kneser.surfaces.oriented.orienting import oriented
from tests.recognition.norms.tables import diagram, knotinfo, linkinfo, sample
from tests.support.inputs import random_signatures
from tests.support.oracle import needs

WHITEHEAD = kn.Link.from_dt([(6, 8), (2, 10, 4)])
CENSUS = Path(__file__).parents[3] / "docs" / "census-norms.tsv"


def complexity(surface):
    return sum(n * max(0, -part.euler_characteristic) for part, n in surface.components())


def assert_taut(subject, cls, norm, **options):
    """The norm is right, and the surface has it. Returns the classes of its components."""
    assert kn.thurston_norm(subject, cls, **options) == norm
    surface = kn.taut_surface(subject, cls, **options)
    assert surface.is_two_sided
    assert complexity(surface) == norm
    assert surface.triangulation.homology() == kn.load(subject).homology()
    sums = {(0,) * len(cls)}
    for part, n in surface.components():
        own = part.cohomology_class()
        signed = [[sign * n * x for x in own] for sign in (1, -1)]
        sums = {tuple(map(int.__add__, total, step)) for total in sums for step in signed}
    if isinstance(subject, kn.Link):  # the meridians fix the basis in every triangulation
        assert tuple(cls) in sums
    assert gcd(*cls) in {gcd(*total) for total in sums}


@pytest.mark.parametrize("cls", [(1, 0), (0, -1), (1, 1), (3, -2), (4, 6), (0, 0), (-7, 0)])
@pytest.mark.parametrize("shortcuts", [True, False])
def test_the_whitehead_link(cls, shortcuts):
    assert_taut(WHITEHEAD, cls, abs(cls[0]) + abs(cls[1]), shortcuts=shortcuts)


def test_huge_classes():
    assert kn.thurston_norm(WHITEHEAD, (10**30 + 1, -(10**29))) == 10**30 + 1 + 10**29
    assert kn.taut_surface("cPcbbbiht", [10**30]).euler_characteristic == -(10**30)
    assert kn.taut_surface(WHITEHEAD, (10**9, 3)).euler_characteristic == -(10**9) - 3
    with pytest.raises(kn.LimitExceeded, match="thurston_norm takes any class"):
        kn.taut_surface(WHITEHEAD, (10**9 + 1, 3))
    with pytest.raises(kn.LimitExceeded, match="262,144 discs"):
        kn.prove("thurston-norm", WHITEHEAD, cls=(10**6, 1))


def test_the_search_goes_on_past_solutions_that_fail(monkeypatch):
    """Few solutions are not embedded, so here the first three distinct surfaces are said to be."""
    failed = []

    def unlucky(surface, cocycle):
        if len(failed) < 3 and surface not in failed:
            failed.append(surface)
        return None if surface in failed else oriented(surface, cocycle)

    monkeypatch.setattr(search, "oriented", unlucky)
    monkeypatch.setattr(tuning, "FIRST_NORM_TURN", 10**9)  # no other triangulation
    surface = kn.taut_surface(WHITEHEAD, (2, 1))
    assert (complexity(surface), len(failed), surface in failed) == (3, 3, False)


def test_other_triangulations_take_over(monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_NORM_TURN", 1)
    monkeypatch.setattr(tuning, "MAX_QUAD_TETRAHEDRA", 0)
    for link in WHITEHEAD, kn.Link.from_braid([1, 1, 1, 2, -2, 3, 3, 3]):
        assert_taut(link, (3, -2), 5, shortcuts=False)
        assert kn.verify(kn.prove("thurston-norm", link, cls=(3, -2), shortcuts=False)).answer == 5


def test_a_timeout_keeps_the_lower_bound(monkeypatch):
    def late(*_, **__):
        raise timed_out(1)

    monkeypatch.setattr(search, "Search", late)
    with pytest.raises(kn.SearchTimeout) as caught:
        kn.thurston_norm(WHITEHEAD, (6, 4))
    assert caught.value.partial == 10


@needs("database_knotinfo")
def test_0_surgery_has_norm_2g_minus_2():
    for row in sample(knotinfo()[:14], 5):
        surgery = diagram(row).exterior().fill([(0, 1)])
        assert_taut(surgery, (1,), 2 * int(row["three_genus"]) - 2, shortcuts=False)


@needs("snappy_manifolds")
def test_a_sample_of_the_published_census():
    with CENSUS.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["norm"]]
    for row in sample(rows, 25):
        assert_taut(row["name"], (1,), int(row["norm"]))


@pytest.mark.parametrize(
    ("braid", "vertices"),
    [
        ([1, 1], {(0, 0)}),  # the Hopf link
        ([1, -1], {(0, 0)}),  # the unlink
        ([1, 1, 1, 1], {(1, 1), (-1, -1)}),
        ([1, -2] * 3, set(itertools.product((1, -1), repeat=3))),  # the Borromean rings
        ([1, 1, 1, 2, -2], {(1, 0), (-1, 0)}),  # a trefoil and a split unknot
        ([1, 1, 1, 2, -2, 3, 3, 3, 3, 3], set(itertools.product((1, -1), (3, -3)))),
    ],
)
def test_balls_of_small_and_split_links(braid, vertices):
    link = kn.Link.from_braid(braid)
    for shortcuts in True, False:
        ball = kn.norm_ball(link, shortcuts=shortcuts)
        assert set(ball.dual_vertices) == vertices
    for cls in (1, 1, 1), (2, -3, 0), (0, 1, 0):
        assert_taut(link, cls[: ball.dimension], ball(cls[: ball.dimension]))


@needs("database_knotinfo")
def test_alternating_links_have_their_alexander_balls():
    rng = random.Random(0)
    alternating = [row for row in linkinfo()[:500] if "a" in row["name"]]
    for link in map(diagram, sample(alternating, 6)):
        ball, terms = kn.norm_ball(link, shortcuts=False), list(kn.alexander_polynomial(link))
        assert ball == kn.norm_ball(link)
        for _ in range(100):
            cls = [rng.randint(-20, 20) for _ in range(ball.dimension)]
            values = [pairing(exponents, cls) for exponents in terms]
            assert ball(cls) == max(values) - min(values)


def test_closed_toroidal_and_reducible_manifolds():
    eight, bundle = kn.examples.figure_eight(), kn.examples.s2xs1()
    assert kn.norm_ball(kn.examples.three_torus()).null_space == ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    assert_taut(kn.examples.three_torus(), (2, 3, 5), 0)
    assert_taut(bundle, (3,), 0)
    assert_taut(kn.examples.solid_torus(), (2,), 0)
    assert_taut(eight.connected_sum(kn.examples.rp3()), (2,), 2)
    product = kn.load("Or, g=2 x S1")
    ball = kn.norm_ball(product)
    assert (len(ball.null_space), len(ball.vertices), gcd(*ball.dual_vertices[0])) == (4, 2, 2)
    with_bundle = eight.connected_sum(bundle)
    ball = kn.norm_ball(with_bundle)
    assert (len(ball.null_space), gcd(*ball.dual_vertices[0])) == (1, 1)
    for cls in (1, 0), (0, 1), (2, 3):
        assert_taut(with_bundle, cls, ball(cls))


@needs("regina")
@pytest.mark.parametrize("kind", ["closed", "bounded", "ideal"])
def test_random_triangulations_agree_with_their_certificates(kind):
    rng, count = random.Random(0), 0
    for t in map(kn.load, random_signatures(kind, 150)):
        tori = not any(part.euler_characteristic for part in t.boundary_components)
        if t.is_orientable and tori and t.homology().rank:
            cls = tuple(rng.randint(-2, 2) for _ in range(t.homology().rank))
            assert_taut(t, cls, kn.verify(kn.prove("thurston-norm", t, cls=cls)).answer)
            count += 1
    assert count


@pytest.mark.parametrize("rank", [1, 2, 3, 4])
def test_dual_balls_are_recovered_from_their_seminorms(rank):
    rng = random.Random(rank)
    for size in (1, 2, 3, 5)[: 7 - rank]:
        points = [tuple(rng.randint(-4, 4) for _ in range(rank)) for _ in range(size)]

        def norm(cls, points=points):
            return max(abs(pairing(point, cls)) for point in points)

        found = dual_vertices(norm, rank, (), Run())
        assert set(found) <= {*points, *(tuple(-x for x in point) for point in points)}
        for cls in itertools.product(range(-2, 3), repeat=rank):
            assert max(pairing(vertex, cls) for vertex in found) == norm(cls)


def test_a_ball_as_a_value():
    ball = kn.norm_ball(kn.Link.from_braid([1, 1, 1, 1]))
    half = Fraction(1, 2)
    assert (ball.vertices, ball.null_space) == (((-half, -half), (half, half)), ((1, -1),))
    assert {ball, pickle.loads(pickle.dumps(ball))} == {ball}
    assert kn.norm_ball("cPcbbbiht")() == 1
    point = kn.norm_ball(kn.examples.weeks())
    assert (point.dimension, point.vertices, point.null_space, point(())) == (0, (), (), 0)


@pytest.mark.parametrize(
    ("cls", "error", "cause"),
    [
        (None, kn.PreconditionError, "b₁ = 2, so cls is needed"),
        ((1,), kn.InvalidInput, "needs 2 integers, not 1"),
        ((1, 0.5), kn.InvalidInput, "must be an integer"),
        ((True, 0), kn.InvalidInput, "must be an integer"),
        ("10", kn.InvalidInput, "tuple of integers"),
        (3, kn.InvalidInput, "tuple of integers"),
    ],
)
def test_bad_classes(cls, error, cause):
    for function in kn.thurston_norm, kn.taut_surface:
        with pytest.raises(error, match=cause):
            function(WHITEHEAD, cls)
