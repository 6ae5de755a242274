"""Lists of surfaces equal Regina's, vector for vector, and behave as values."""

import csv
import itertools
import pickle

import pytest

import kneser as kn
from bench.families import lens_spaces
from kneser.common.run import Run
from kneser.lpcore.tree.proof import Tree
from kneser.surfaces.coordinates import COORDS
from kneser.surfaces.listing.lists import list_vertex_surfaces
from tests.lpcore.brute_force import check_tree
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask, needs
from tests.surfaces.regina_lists import regina_vectors, regina_vectors_of_each, small_signatures

FIGURE_EIGHT = "cPcbbbiht"
POINCARE = "fvPQcdecedekrsnrs"


def with_regina(count, max_size, coords, *flags):
    signatures = small_signatures(count, max_size)
    return zip(signatures, ask(regina_vectors_of_each, signatures, coords, *flags), strict=True)


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_vertex_surfaces_by_each_method(coords):
    for signature, expected in with_regina(250, 7, coords):
        for method in "auto", "tree", "double-description":
            assert kn.vertex_surfaces(signature, coords, method=method).vectors() == expected
        streamed = kn.iter_vertex_surfaces(signature, coords)
        assert tuple(sorted(surface.vector(coords) for surface in streamed)) == expected


@needs("regina")
@pytest.mark.parametrize(
    ("count", "max_size", "options"),
    [
        (30, 5, {"solver": "kernel", "threads": 2}),
        (15, 5, {"solver": "highs"}),
        (10, 3, {"solver": "ppl"}),
        (5, 3, {"audit": True}),
    ],
)
def test_vertex_surfaces_by_each_solver(count, max_size, options):
    for coords in COORDS:
        for signature, expected in with_regina(count, max_size, coords):
            assert kn.vertex_surfaces(signature, coords, **options).vectors() == expected


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_immersed_and_singular_surfaces(coords):
    max_size = {"quad": 4, "almost-normal": 2}.get(coords, 3)
    for signature, expected in with_regina(60, max_size, coords, "ImmersedSingular"):
        assert kn.vertex_surfaces(signature, coords, embedded=False).vectors() == expected


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_fundamental_surfaces(coords):
    max_size = 7 if coords == "quad" else 4 if coords == "almost-normal" else 5
    for signature, expected in with_regina(200, max_size, coords, "Fundamental"):
        assert kn.fundamental_surfaces(signature, coords).vectors() == expected


@needs("regina")
@pytest.mark.parametrize("coords", ["quad", "standard"])
def test_immersed_fundamental_surfaces(coords):
    for signature, expected in with_regina(30, 3, coords, "Fundamental", "ImmersedSingular"):
        assert kn.fundamental_surfaces(signature, coords, embedded=False).vectors() == expected


@needs("regina", "snappy")
@pytest.mark.parametrize("coords", ["quad", "quad-oct"])
def test_closed_surfaces_in_knot_exteriors(coords):
    for name in "m004", "m137", "s000", "v3000", "t12000", "o9_40000":
        t = kn.load(name).orient()
        expected = ask(lambda t: regina_vectors(t.to_regina(), coords, closed=True), t)
        assert kn.vertex_surfaces(t, coords, closed=True).vectors() == expected


@needs("regina")
def test_closed_surfaces_keep_off_every_kind_of_boundary():
    smaller = 0
    for signature in small_signatures(250, 7):
        everything = kn.vertex_surfaces(signature, "standard")
        closed = [surface for surface in everything if not surface.has_boundary]
        assert kn.vertex_surfaces(signature, "standard", closed=True) == closed
        quad = kn.vertex_surfaces(signature, closed=True)
        assert set(quad) <= set(closed)
        # Every closed surface is a sum of these, so it uses no other quads.
        used = {j for x in quad.vectors() for j, count in enumerate(x) if count}
        assert used == {j for s in closed for j, count in enumerate(s.vector()) if count}
        smaller += 0 < len(quad) < len(kn.vertex_surfaces(signature))
    assert smaller > 30


@needs("regina")
@pytest.mark.parametrize("layered", [kn.examples.lens, kn.examples.layered_solid_torus])
def test_layerings_with_numbers_past_64_bits(layered):
    t = layered(51680708854858323072, 31940434634990099905)  # Fibonacci numbers
    expected = ask(lambda: regina_vectors(t.to_regina(), "quad", algorithm="VertexDD"))
    assert t.is_closed or max(map(max, expected)) > 2**64
    for method in "tree", "double-description":
        assert kn.vertex_surfaces(t, method=method).vectors() == expected


@needs("regina", "snappy")
def test_fundamental_surfaces_of_lens_spaces():
    for signature in lens_spaces(6, 7):
        expected = ask(regina_vectors, signature, "standard", "Fundamental")
        assert kn.fundamental_surfaces(signature, "standard").vectors() == expected


def test_weber_seifert():
    assert len(kn.vertex_surfaces(WEBER_SEIFERT, "standard")) == 1751


def test_the_empty_and_a_disconnected_triangulation():
    for coords in COORDS:
        assert kn.vertex_surfaces("a", coords) == kn.fundamental_surfaces("a", coords) == []
        assert kn.vertex_surfaces("a", coords, euler=0, closed=True) == []
    parts = [len(kn.vertex_surfaces(part, "standard")) for part in (POINCARE, FIGURE_EIGHT)]
    assert len(kn.vertex_surfaces(POINCARE + FIGURE_EIGHT, "standard")) == sum(parts)


@pytest.mark.parametrize("coords", COORDS)
def test_a_recorded_list_has_a_proof_in_its_own_coordinates(coords):
    t, tree = kn.load(POINCARE), Tree()
    surfaces = list_vertex_surfaces(t, coords, Run(), tree=tree)
    assert surfaces == kn.vertex_surfaces(t, coords) == list_vertex_surfaces(t, coords, Run())
    check_tree(kn.surface_cone(t, coords), tree, rays=surfaces.vectors())


@pytest.mark.parametrize("coords", ["quad", "almost-normal"])
def test_a_stream_starts_long_before_the_list_could_end(coords):
    endless = kn.examples.weber_seifert().connected_sum(WEBER_SEIFERT)  # hours to list
    stream = kn.iter_vertex_surfaces(endless, coords, timeout=60)
    assert len(set(itertools.islice(stream, 3))) == 3


def test_progress_ends_with_the_length_of_the_list():
    for function, keywords in itertools.product(
        [kn.vertex_surfaces, kn.fundamental_surfaces], [{}, {"euler": 0}]
    ):
        reports = []
        surfaces = function(POINCARE, "standard", progress=reports.append, **keywords)
        assert reports[-1].found == len(surfaces)


def test_timeouts():
    for function in kn.vertex_surfaces, kn.fundamental_surfaces:
        with pytest.raises(kn.SearchTimeout):
            function(WEBER_SEIFERT, "almost-normal", timeout=0.05)


def test_a_list_is_a_value():
    surfaces = kn.vertex_surfaces(POINCARE, "standard")
    assert list(surfaces.vectors()) == sorted(s.vector("standard") for s in surfaces)
    assert pickle.loads(pickle.dumps(surfaces)) == surfaces == list(surfaces)
    assert hash(surfaces) == hash(kn.vertex_surfaces(POINCARE, "standard"))
    assert surfaces != surfaces[1:] == list(surfaces)[1:]
    assert surfaces[-1] in surfaces
    assert surfaces.index(surfaces[2]) == 2
    assert 2 * surfaces[0] not in surfaces
    quad = kn.vertex_surfaces(POINCARE)
    link = next(s for s in surfaces if s.is_vertex_linking)
    assert quad[0] in surfaces
    assert quad[0] + link not in quad
    assert next(s for s in kn.vertex_surfaces(POINCARE, "quad-oct") if s.octagons) not in quad
    assert repr(quad[:1]) == "<SurfaceList: 1 surface in quad coordinates>"
    assert kn.vertex_surfaces(FIGURE_EIGHT)._repr_html_().count("<tr>") == 2 * 5


def test_numpy_and_csv(tmp_path):
    surfaces = kn.vertex_surfaces(FIGURE_EIGHT)
    assert surfaces.to_numpy().tolist() == list(map(list, surfaces.vectors()))
    assert surfaces.to_numpy().dtype == "int64"
    assert surfaces[:0].to_numpy("quad-oct").shape == (0, 12)
    huge = kn.SurfaceList(surfaces.triangulation, "quad", [(2**63 * surfaces[0]).vector()])
    assert huge.to_numpy().tolist() == [list(huge[0].vector())]
    surfaces.to_csv(tmp_path / "spun.csv")
    rows = list(csv.DictReader((tmp_path / "spun.csv").read_text().splitlines()))
    assert [int(row["Q2_1"]) for row in rows] == [x[5] for x in surfaces.vectors()]
    assert {(row["is_compact"], row["euler_characteristic"]) for row in rows} == {("False", "-1")}


def test_maximal_faces():
    for coords in COORDS:
        faces = kn.vertex_surfaces(POINCARE, coords).maximal_faces()
        cone = kn.surface_cone(POINCARE, coords)
        assert [face.vectors() for face in faces] == cone.maximal_faces()
    with pytest.raises(kn.PreconditionError, match="embedded=True"):
        kn.vertex_surfaces(POINCARE, embedded=False).maximal_faces()


@pytest.mark.parametrize(
    "function", [kn.vertex_surfaces, kn.iter_vertex_surfaces, kn.fundamental_surfaces]
)
def test_bad_arguments(function):
    with pytest.raises(kn.InvalidInput, match="coords must be one of"):
        function(POINCARE, "quads")
    with pytest.raises(kn.InvalidInput, match="method must be one of"):
        function(POINCARE, "standard", method="simplex")
    invalid = kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))])
    with pytest.raises(kn.PreconditionError, match="valid"):
        function(invalid)
