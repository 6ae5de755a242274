"""The search for spheres, discs and almost normal spheres."""

from operator import le

import pytest

from kneser import (
    NormalSurface,
    PreconditionError,
    SearchTimeout,
    Triangulation,
    examples,
    find_almost_normal_sphere,
    find_sphere_or_disc,
    fundamental_surfaces,
    load,
    prove,
    verify,
    vertex_surfaces,
)
from kneser.common import tuning
from kneser.common.run import Run
from kneser.surfaces._equations import LinkForest
from kneser.surfaces.finding.octagon_sums import (
    _Summands,
    is_almost_normal_sphere,
    sphere_among_sums,
)
from kneser.surfaces.finding.sphere_search import SphereSearch
from kneser.triangulation.moves.simplify import scramble
from tests.support.inputs import KINDS, WEBER_SEIFERT
from tests.support.oracle import ask, needs
from tests.surfaces.helpers import rays, signatures, small_signatures

POINCARE = "fvPQcdecedekrsnrs"


def assert_sphere_or_disc(s):
    assert NormalSurface(s.triangulation, s.vector("standard"), "standard") == s
    assert s.is_connected
    assert not s.is_vertex_linking
    assert s.euler_characteristic == 2 - s.has_boundary


def regina_has_sphere_or_disc(texts):
    import regina

    def sought(s):
        euler = s.eulerChar()
        if s.isVertexLinking() or euler <= 0:
            return False
        return euler == 2 or s.hasRealBoundary() or not s.isTwoSided()

    triangulations = map(regina.Triangulation3.fromIsoSig, texts)
    coords = regina.NormalCoords.Standard
    return [any(map(sought, regina.NormalSurfaces(t, coords))) for t in triangulations]


@needs("regina")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("solver", ["auto", "kernel"])
def test_spheres_and_discs_agree_with_reginas_lists(kind, solver):
    expected = ask(regina_has_sphere_or_disc, signatures(kind))
    for signature, exists in zip(signatures(kind), expected, strict=True):
        found = find_sphere_or_disc(signature, solver=solver)
        assert (found is not None) == exists, signature
        if exists:
            assert_sphere_or_disc(found)


@needs("regina")
def test_the_forms_alone_are_complete_with_many_vertices(monkeypatch):
    small = small_signatures()
    expected = [find_sphere_or_disc(signature) is None for signature in small]
    monkeypatch.setattr(SphereSearch, "round_edges", lambda self, edges: None)
    monkeypatch.setattr(tuning, "FEW_TETRAHEDRA", -1)
    monkeypatch.setattr(tuning, "FORM_BATCH", 1)
    assert [find_sphere_or_disc(signature) is None for signature in small] == expected
    monkeypatch.setattr(tuning, "MAX_FORMS", 0)
    assert [find_sphere_or_disc(signature) is None for signature in small] == expected


@pytest.mark.parametrize(
    ("signature", "exists"),
    [
        (WEBER_SEIFERT, False),
        ("eLAkaccddjgjqc", False),  # a 0-efficient sphere with two vertices
        ("dLQacccbnjk", True),  # the sphere is no ray of the plain quad cone
        ("dLQacccjcog", False),  # a link with χ < 0 gives false hits
        ("cMcabbgqw", True),  # the double of a projective plane
        ("a", False),
        ("baa", True),
        pytest.param(POINCARE * 8, False, id="many components"),
        pytest.param(POINCARE * 8 + "cMcabbjaj", True, id="in the last component"),
    ],
)
def test_known_answers(signature, exists):
    found = find_sphere_or_disc(signature)
    assert (found is not None) == exists
    if exists:
        assert_sphere_or_disc(found)


@needs("regina")
def test_the_euler_characteristic_of_a_closed_quad_ray():
    for t in map(load, small_signatures()):
        forest = LinkForest(t)
        for s in vertex_surfaces(t, closed=t.is_ideal):
            assert forest.euler_characteristic(s.vector()) == s.euler_characteristic


def test_long_chains_are_settled_by_their_list(monkeypatch):
    monkeypatch.setattr(tuning, "LEAST_SHORTENED", 10**9)
    run, t = Run(), examples.lens(241, 2)
    search = SphereSearch(t, run)
    assert search.advance()
    assert search.surface is None
    assert run.lps < 2 * t.size**2  # the forms take over ten times as many
    assert verify(prove("zero-efficient", examples.lens(90, 1))).answer
    assert_sphere_or_disc(find_sphere_or_disc(t.connected_sum(POINCARE)))


@needs("regina")
@pytest.mark.parametrize("short", [True, False])
def test_the_way_for_chains_suits_any_triangulation(short, monkeypatch):
    small = small_signatures()
    expected = [find_sphere_or_disc(signature) is None for signature in small]
    monkeypatch.setattr(tuning, "FEW_TETRAHEDRA", -1)
    monkeypatch.setattr(tuning, "LONG_CHAINS", 1)
    monkeypatch.setattr(tuning, "PART_WORK", 10**6 * short)
    assert [find_sphere_or_disc(signature) is None for signature in small] == expected


@pytest.mark.parametrize("solver", ["kernel", "highs", "ppl"])
def test_every_solver(solver):
    assert find_sphere_or_disc(POINCARE, solver=solver) is None
    assert find_almost_normal_sphere(POINCARE, solver=solver) is None
    assert_sphere_or_disc(find_sphere_or_disc("cMcabbjaj", solver=solver))


def test_a_search_pauses_and_records():
    search = SphereSearch(Triangulation.from_isosig(WEBER_SEIFERT), Run(), record=True)
    assert not search.advance(1)
    while not search.advance(500):
        pass
    assert search.advance()
    assert search.surface is None
    assert 1 <= len(search.trees) <= 4 * 23


def test_a_cusp_of_genus_two_needs_no_list():
    t = load("wLALvwPMMvQLMPAkccbfillimmkmqqsstruuuvvaafiaaafaawvnnaappffftv")
    search = SphereSearch(t, Run())
    assert search.advance()
    assert search.surface is None
    assert search.bounded_corners
    assert verify(prove("zero-efficient", t)).answer is True


def test_several_finite_vertices_beside_that_cusp_need_no_tree_for_each_form():
    t = load(
        "OLAvzvPLwvQMwAMQALzLAPzvQQMkacbemjoktnonsoqvusuyvyyAABCDHHIKIHJKKMNNN"
        "bgbgaaatavfvagftgvfifmheefbtjjauxbkjjcaax"
    )
    search = SphereSearch(t, run := Run())
    assert search.advance()
    assert search.surface is None
    assert run.nodes < 100_000  # the 864 forms take 14 million


def test_a_search_misled_by_a_two_sided_plane_has_no_trees():
    search = SphereSearch(Triangulation.from_isosig("dLQbcccahqx"), Run(), record=True)
    assert search.advance()
    assert search.surface is search.trees is None


@needs("regina")
def test_almost_normal_spheres_agree_with_the_lists():
    outcomes = set()
    for signature in small_signatures():
        listed = any(
            s.octagons == 1 and s.euler_characteristic == 2
            for s in rays(signature, "almost-normal")
        )
        found = find_almost_normal_sphere(signature)
        outcomes.add(found is None)
        if found is None:
            assert not listed
        else:
            assert (found.octagons, found.euler_characteristic, found.is_connected) == (1, 2, True)
    assert outcomes == {False, True}


@needs("regina")
def test_almost_normal_spheres_agree_with_regina_where_zero_efficient():
    def answers(texts):
        import regina

        triangulations = {s: regina.Triangulation3.fromIsoSig(s) for s in texts}
        return {
            signature: t.octagonalAlmostNormalSphere() is not None
            for signature, t in triangulations.items()
            if t.isZeroEfficient()
        }

    expected = ask(answers, signatures("closed"))
    assert set(expected.values()) == {False, True}
    assert {s: find_almost_normal_sphere(s) is not None for s in expected} == expected


def test_an_almost_normal_sphere_beside_many_normal_ones():
    found = find_almost_normal_sphere(scramble(load("bkaagj"), 12, 0))
    assert (found.octagons, found.euler_characteristic, found.is_connected) == (1, 2, True)


@pytest.mark.parametrize(
    "signature",
    ["dLQacccjjjj", "eLAkbbcddaajqj", "eLAkbccddeifac", "fLAPcacceeejjjjwj", "fLAPcbcceeeemkkkk"],
)
def test_sums_that_could_be_almost_normal_spheres_run_out(signature):
    assert find_almost_normal_sphere(signature) is None
    fundamental = fundamental_surfaces(signature, "almost-normal")
    normal = [s for s in fundamental if not s.octagons]
    sums = {s for s in fundamental if s.octagons == 1}
    for _ in range(3):
        sums |= {a + b for a in sums for b in normal if a.is_compatible(b)}
    assert {s.is_connected for s in sums if s.euler_characteristic == 2} == {False}


def test_the_sums_hold_an_almost_normal_sphere_if_there_is_one():
    listed = list(vertex_surfaces(scramble(load("bkaagj"), 4, 0), "almost-normal"))
    found = sphere_among_sums(listed, Run())
    assert (found.octagons, found.euler_characteristic, found.is_connected) == (1, 2, True)


@pytest.mark.parametrize(
    "signature",
    [
        "gLLAQaedefffjadqwww",  # its sphere crosses only surfaces with which it would add a link
        "gLALQbbcefffaakoidx",
        "gLvQQbefdeffaatfmqf",  # RP³ # RP³, where surfaces of genus 2 can be added without end
        "fLLQcbededeaahaxq",  # RP² × S¹, whose two-sided planes are summands of no sphere
        "gLPLQbcdefffaqqooqq",  # the same with two vertices
    ],
)
def test_endless_sums_that_hold_no_almost_normal_sphere(signature):
    assert find_almost_normal_sphere(signature) is None


def test_no_sphere_is_lost_on_the_way_through_its_partial_sums():
    def within(part, whole):
        return all(map(le, part.vector("almost-normal"), whole.vector("almost-normal")))

    def leads_to(partial, sphere):
        sums = (partial + summand for summand in summands.after(partial))
        return partial == sphere or any(leads_to(s, sphere) for s in sums if within(s, sphere))

    count = 0
    for signature in "gLLAQcddeeffdwwapof", "gLwAQacdeeffjgilbeo", "hLLAAkcddeffggavvaavpj":
        t = load(signature)
        fundamental = fundamental_surfaces(t, "almost-normal")
        normal = [s for s in fundamental if not s.octagons]
        summands = _Summands(t, normal, Run())
        for start in (s for s in fundamental if s.octagons == 1):
            sums = {start}
            for _ in range(2):
                sums = {a + b for a in sums for b in normal if a.is_compatible(b)}
                for sphere in filter(is_almost_normal_sphere, sums):
                    assert leads_to(start, sphere)
                    count += 1
    assert count > 10


def test_refusals(monkeypatch):
    monkeypatch.setattr(tuning, "MAX_OCTAGON_SUMS", 2)
    with pytest.raises(PreconditionError, match="not 0-efficient"):
        find_almost_normal_sphere("hLLLQkcdfefgfgawqqqwgj")
    with pytest.raises(PreconditionError, match="valid"):
        find_sphere_or_disc(Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]))
    with pytest.raises(SearchTimeout):
        find_almost_normal_sphere(WEBER_SEIFERT, timeout=0)
