"""The crosscap number."""

import csv
import functools
import itertools
import random
from pathlib import Path

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.programs import Solution
from kneser.recognition.crosscap.exteriors import suitable_exterior
from kneser.recognition.crosscap.spanning import price_of, spanning_program
from kneser.recognition.crosscap.state_surfaces import state_surface_price
from kneser.recognition.decomposition import meridians
from kneser.triangulation.links.diagram import mates_of_code
from kneser.triangulation.operations.tori import fill_along
from tests.check.documents import accept, proved, table
from tests.recognition import manifolds as m
from tests.recognition.norms.tables import diagram, knotinfo, sample
from tests.support.oracle import ask, needs

TABLE = Path(__file__).parents[2] / "docs" / "crosscap-numbers.tsv"

#: Braids, with the published crosscap numbers.
KNOTS = {
    "unknot": ([1, -2], 0),
    "3_1": ([1, 1, 1], 1),
    "4_1": ([1, -2, 1, -2], 2),
    "5_2": ([1, 1, 1, 2, -1, 2], 2),
    "6_3": ([1, 1, -2, 1, -2, -2], 3),
    "7_1": ([1] * 7, 1),
    "7_4": ([1, 1, 2, -1, 2, 2, 3, -2, 3], 3),  # genus 1: the cheapest surface is orientable
    "8_19": ([1, 2] * 4, 2),
    "granny": ([1, 1, 1, 2, 2, 2], 2),
}


def random_knots(count, strands, length, seed=0):
    rng, letters = random.Random(seed), [s * i for i in range(1, strands) for s in (1, -1)]
    links = (kn.Link.from_braid(rng.choices(letters, k=length)) for _ in itertools.count())
    return list(itertools.islice((link for link in links if link.component_count == 1), count))


@pytest.mark.parametrize("name", KNOTS)
def test_from_a_diagram_and_from_a_bare_exterior(name):
    braid, number = KNOTS[name]
    knot = kn.Link.from_braid(braid)
    for subject in knot, knot.exterior().isosig():
        assert kn.crosscap_bounds(subject) == (number, number)
        assert kn.crosscap_number(subject, shortcuts=False) == number
        assert kn.verify(kn.prove("crosscap", subject)).answer == number


@pytest.mark.parametrize("name", KNOTS)
@pytest.mark.parametrize("shortcuts", [True, False])
def test_bounds_hold_without_any_search(name, shortcuts):
    braid, number = KNOTS[name]
    low, high = kn.crosscap_bounds(kn.Link.from_braid(braid), effort=0, shortcuts=shortcuts)
    assert min(number, 1) <= low <= number <= high


def test_limited_work_raises_the_low_bound_and_lowers_the_high_one(monkeypatch):
    monkeypatch.setattr(tuning, "CROSSCAP_WORK", 100_000)
    knot = kn.Link.from_braid([1, -2] * 8)  # alternating, so the theorem gives its value
    (low, high), (_, first) = (kn.crosscap_bounds(knot, effort=k, shortcuts=False) for k in (1, 0))
    assert 1 < low < kn.crosscap_number(knot) <= high < first


def bredon_wood(p, q):
    """The least genus of a one-sided surface in L(p, q): add up the continued fraction of p/q,
    skipping the term after each even sum, and halve."""
    total, skip = 0, False
    while q:
        term, p, q = p // q, q, p % q
        total += 0 if skip else term
        skip = not skip and total % 2 == 0
    return total // 2


@pytest.mark.parametrize(("p", "q"), [(2, 9), (4, 3), (3, 5), (3, 7), (6, 5), (10, 3), (5, 7)])
def test_torus_knots_against_teragaito_s_formula(p, q):
    sign = 1 if -pow(q, -1, p) % p % 2 else -1
    number = bredon_wood(p * q + sign, p * p) if p % 2 else bredon_wood(p, q)
    assert kn.crosscap_number(kn.Link.torus(p, q), shortcuts=False) == number


def test_the_answer_does_not_depend_on_the_route():
    for seed, knot in enumerate(random_knots(12, strands=4, length=11)):
        number = kn.crosscap_number(knot)
        assert kn.crosscap_number(knot.exterior(), seed=seed) == number
        assert kn.verify(kn.prove("crosscap", knot, seed=seed)).answer == number


def test_a_diagram_whose_exterior_must_be_crushed(monkeypatch):
    """Without simplification it is not 0-efficient, and the meridian is found by filling."""
    monkeypatch.setattr(tuning, "MERIDIAN_ATTEMPTS", 0)
    proof = proved("crosscap", kn.Link.from_braid(KNOTS["5_2"][0]))
    assert ["meridian", "filling"] in proof["steps"]
    assert accept(proof).answer == 2


def test_the_meridian_of_a_diagram_is_sought_without_a_limit(monkeypatch):
    monkeypatch.setattr(tuning, "MERIDIAN_ATTEMPTS", 0)
    candidates = meridians._candidates
    monkeypatch.setattr(meridians, "_candidates", lambda t, n: candidates(t, n) if n > 50 else ())
    knot = kn.Link.from_braid(KNOTS["5_2"][0])
    _, piece, meridian, _ = suitable_exterior(knot, Run(), "a test")
    assert kn.is_sphere(fill_along(piece.t, meridian))
    with pytest.raises(kn.PreconditionError, match="give a diagram"):
        suitable_exterior(knot.exterior(), Run(), "a test")


@pytest.mark.parametrize("options", [{"threads": 2}, {"solver": "highs"}, {"audit": True}])
def test_options(options):
    knot = kn.Link.from_braid(KNOTS["5_2"][0])
    proof = proved("crosscap", knot, **options)
    assert accept(proof).answer == 2
    assert "solver" in options or proof == proved("crosscap", knot)


@pytest.mark.parametrize("function", [kn.crosscap_bounds, kn.crosscap_number, "prove"])
@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        (lambda: kn.Link.from_braid([1, 1]), "2 components"),
        (lambda: m.POINCARE, "H₁ = Z"),
        (lambda: kn.load(m.SOLID_TORUS).connected_sum(m.POINCARE), "reducible"),
        (lambda: "dLQacccjkwk", "in the 3-sphere"),  # a fibre of the homology sphere Σ(3, 4, 5)
    ],
)
def test_only_knots_in_the_sphere_have_one(function, subject, cause):
    with pytest.raises(kn.PreconditionError, match=cause):
        kn.prove("crosscap", subject()) if function == "prove" else function(subject())


def least_state_price(knot):
    """By going through all states. Seifert's is the one whose graph is bipartite."""
    mate, prices = mates_of_code(knot.pd_code()), []
    for state in itertools.product((1, 3), repeat=len(mate) // 4):
        circle = {}
        for start in range(len(mate)):
            end = start
            while end not in circle:
                circle[end] = circle[end ^ state[end // 4]] = start
                end = mate[end ^ state[end // 4]]
        bands = [(circle[4 * c], circle[4 * c + 2]) for c in range(len(state))]
        colour = {0: 0}
        for a, b in [*bands, *(band[::-1] for band in bands)] * len(bands):
            if a in colour:
                colour.setdefault(b, 1 - colour[a])
        orientable = all(colour[a] != colour[b] for a, b in bands)
        genus = 1 + len(state) - len(colour)
        prices.append(genus and genus + orientable)
    return min(prices)


def test_state_surfaces_against_all_states(monkeypatch):
    knots = random_knots(15, strands=4, length=7) + random_knots(5, strands=3, length=8)
    for knot in knots:
        assert state_surface_price(knot, Run()).price == least_state_price(knot)
    monkeypatch.setattr(tuning, "MAX_TANGLES", 1)
    for knot in knots:
        price, is_least = state_surface_price(knot, Run())
        assert price >= least_state_price(knot)
        assert not is_least or price == 0


def test_dropping_dominated_tangles_changes_no_price(monkeypatch):
    knots = random_knots(30, strands=6, length=25)
    prices = [state_surface_price(knot, Run()) for knot in knots]
    monkeypatch.setattr(tuning, "LEADING_TANGLES", 0)
    assert prices == [state_surface_price(knot, Run()) for knot in knots]


def test_the_theorem_for_alternating_knots_against_the_search():
    """These diagrams need be neither reduced nor prime."""
    rng, tried = random.Random(0), 0
    while tried < 15:
        knot = kn.Link.from_braid(rng.choices([1, -2, 3, -4], k=10))
        if knot.component_count == 1:
            tried += 1
            assert state_surface_price(knot, Run()) == (
                kn.crosscap_number(knot, shortcuts=False),
                True,
            )


def regina_s_fundamental_surfaces(gluings):
    import regina

    t = regina.Triangulation3.fromGluings(
        len(gluings),
        [
            (i, f, to[0], regina.Perm4(*to[1]))
            for i, row in enumerate(gluings)
            for f, to in enumerate(row)
            if to and (i, f) < (to[0], to[1][f])
        ],
    )
    found = regina.NormalSurfaces(t, regina.NormalCoords.Standard, regina.NormalList.Fundamental)
    return [[int(str(x)) for x in s.vector()] for s in found]


def check_against_fundamental_surfaces(knot):
    """The least price is the answer, and the program leaves no spanning surface out."""
    _, piece, meridian, _ = suitable_exterior(knot, Run(), "a test")
    t, program = piece.t, spanning_program(piece.t, meridian)
    vectors = ask(regina_s_fundamental_surfaces, table(t))
    surfaces = [kn.NormalSurface(t, vector, "standard") for vector in vectors]
    spanning = [surface for surface in surfaces if surface.edge_weights[meridian] == 1]
    root = min(4 * i + (f == 0) for i, row in enumerate(table(t)) for f in range(4) if not row[f])
    for surface in spanning:
        triangles = surface.vector("standard")[7 * (root // 4) + root % 4]
        point = Solution((*surface.vector("quad"), triangles))
        assert program.accepts(point)
        assert point.value(program.objective) == -surface.euler_characteristic
    assert min(map(price_of, spanning)) == kn.crosscap_number(knot, shortcuts=False)
    return t.size, len(surfaces), len(spanning)


@needs("regina")
@pytest.mark.parametrize("name", ["3_1", "7_1", "8_19"])
def test_against_all_fundamental_surfaces(name):
    check_against_fundamental_surfaces(kn.Link.from_braid(KNOTS[name][0]))


@needs("database_knotinfo")
def test_against_knotinfo():
    small = [row for row in knotinfo() if int(row["crossing_number"]) <= 10]
    for row in small:
        assert kn.crosscap_number(diagram(row)) == int(row["crosscap_number"]), row["name"]
    for row in sample(small, 30):
        number = kn.crosscap_number(diagram(row), shortcuts=False)
        assert number == int(row["crosscap_number"]), row["name"]


@functools.cache
def published():
    """The lines of the manual's table, by name."""
    with TABLE.open(newline="", encoding="ascii") as file:
        return {line["name"]: line for line in csv.DictReader(file, delimiter="\t")}


@needs("database_knotinfo")
def test_the_published_table():
    rows = {"known": [], "open": [], "differs": []}
    for row in knotinfo():
        if line := published().get(row["name"]):
            rows[line["status"]].append(row)
    assert [len(group) for group in rows.values()] == [2403, 573, 1]
    for row in rows["known"]:
        assert published()[row["name"]]["crosscap"] == row["crosscap_number"]
    for row in sample(rows["open"], 10) + rows["differs"]:
        number = kn.crosscap_number(diagram(row), seed=2)
        assert number == int(published()[row["name"]]["crosscap"])
