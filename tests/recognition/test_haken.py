"""Incompressible surfaces and the Haken test."""

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.searches import ray_search
from kneser.recognition.decomposition.reading import is_visibly_haken
from kneser.recognition.engine import candidates, incompressible
from kneser.recognition.engine.incompressible import surrounds_graph
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish
from tests.recognition import manifolds as m
from tests.support.inputs import random_signatures
from tests.support.oracle import ask, needs

#: Seifert spaces over the sphere are Haken with four singular fibres, or with infinite H₁.
SEIFERT = [
    ([(2, 1), (3, 1), (7, -6)], False),
    ([(3, 1), (4, 1), (5, -2)], False),
    ([(3, 1), (3, 1), (3, -2)], True),
    ([(2, 1), (2, 1), (3, 1), (3, -1)], True),
    ([(2, 1), (3, 1), (5, 1), (7, -6)], True),
]


@pytest.mark.parametrize(("fibres", "haken"), SEIFERT)
@pytest.mark.parametrize("options", [{}, {"threads": 2}, {"shortcuts": False}])
def test_seifert_spaces(fibres, haken, options):
    assert kn.is_haken(kn.examples.seifert(fibres), **options) is haken


def test_one_sided_rays_count():
    assert not any(s.is_two_sided for s in kn.vertex_surfaces(m.ONE_SIDED_HAKEN))
    assert kn.is_haken(m.ONE_SIDED_HAKEN)


def test_reducible_manifolds_are_not_haken_but_spherical_summands_are_harmless():
    assert not kn.is_haken(m.SPHERE_BUNDLE)
    assert not kn.is_haken(kn.load(m.THREE_TORUS).connected_sum(m.RP3))
    assert kn.is_haken(kn.load(m.ONE_SIDED_HAKEN).connected_sum(m.SPHERE), shortcuts=False)
    with pytest.raises(kn.PreconditionError, match="orientable"):
        kn.is_haken(m.TWISTED_BUNDLE)


def test_links_of_graphs_bound_handlebodies():
    links = list(filter(surrounds_graph, kn.vertex_surfaces(kn.examples.weeks())))
    assert len(links) > 5
    for link in links:
        assert link.genus in map(kn.handlebody_genus, link.cut().components())


def test_progress_is_reported():
    reports = []
    assert not kn.is_haken(kn.examples.weeks(), progress=reports.append, threads=2, solver="kernel")
    assert reports[-1].lps > 0


@needs("regina")
def test_agreement_with_regina():
    signatures = random_signatures("closed", 150)
    assert not m.disagreements(signatures, kn.is_haken, m.regina_says("isHaken", signatures))


@needs("regina")
@pytest.mark.parametrize("signature", [m.ONE_SIDED_HAKEN, m.THREE_TORUS, m.POINCARE, m.LENS_8_3])
def test_each_vertex_surface_is_incompressible_when_regina_says_so(signature):
    def verdicts():
        import regina

        t = regina.Triangulation3(signature)
        surfaces = regina.NormalSurfaces(t, regina.NormalCoords.Standard)
        return {tuple(int(str(x)) for x in s.vector()): s.isIncompressible() for s in surfaces}

    surfaces = kn.vertex_surfaces(signature, "standard")
    assert {s.vector("standard"): kn.is_incompressible(s) for s in surfaces} == ask(verdicts)


def test_a_boundary_parallel_torus_is_incompressible_unless_the_boundary_is_not():
    def cusp_torus(t):
        return kn.NormalSurface(t, [1, 1, 1, 1, 0, 0, 0] * t.size, "standard")

    assert kn.is_incompressible(cusp_torus(kn.load(m.FIGURE_EIGHT)))
    with pytest.raises(kn.PreconditionError, match="incompressible boundary"):
        kn.is_incompressible(cusp_torus(kn.load(m.SOLID_TORUS).cone_boundary().simplify()))


def test_only_connected_normal_surfaces_are_tested():
    torus = kn.find_essential_surface(m.THREE_TORUS)
    for surface, cause in [
        (2 * torus, "disconnected"),
        (0 * torus, "empty"),
        (kn.find_almost_normal_sphere("bkaagj"), "octagon"),
    ]:
        with pytest.raises(kn.PreconditionError, match=cause):
            kn.is_incompressible(surface)
    with pytest.raises(kn.InvalidInput, match="NormalSurface"):
        kn.is_incompressible(m.THREE_TORUS)


def test_a_yes_does_not_wait_for_the_whole_list(monkeypatch):
    t, searches = kn.load("8_16(5,2)").simplify(), []

    def kept(*arguments, **keywords):
        searches.append(ray_search(*arguments, **keywords))
        return searches[-1]

    monkeypatch.setattr(tuning, "FIRST_LISTING_TURN", 1)
    monkeypatch.setattr(incompressible, "ray_search", kept)
    assert finish(incompressible.has_incompressible_ray(Piece(t), Run(threads=1), shortcuts=True))
    assert not searches[0].finished


@pytest.mark.parametrize(("knot", "genus"), [("3_1", 1), ("5_2", 1), ("6_2", 2), ("8_20", 2)])
def test_infinite_homology_needs_no_list(monkeypatch, knot, genus):
    """Zero surgery has a least surface of the knot's genus (Gabai)."""
    t = kn.load(kn.load(f"{knot}(0,1)").simplify().isosig())
    monkeypatch.delattr(candidates, "closed_surfaces")
    surface = kn.find_essential_surface(t)
    assert (surface.triangulation, surface.genus) == (t, genus)
    assert surface.cohomology_class() == (1,)
    assert kn.is_incompressible(surface)


@pytest.mark.parametrize(
    ("name", "is_haken"),
    [
        ("L(40,1)", False),
        ("SFS [S2: (2,1) (3,1) (25,1)]", False),
        ("SFS [S2: (2,1) (23,1) (46,-25)]", True),  # its Euler number is 0
        ("SFS [S2: (2,1) (2,1) (3,1) (17,1)]", True),
        ("SFS [RP2/n2: (2,1) (19,1)]", True),
    ],
)
def test_seifert_structures(name, is_haken):
    t = kn.load(name)
    assert is_visibly_haken(t, Run()) is is_haken
    assert kn.is_haken(t) is is_haken
    assert kn.is_haken(t, shortcuts=False) is is_haken
