"""Each picture is read back, and compared with what it is meant to show."""

import json
import pickle
import re
from collections import Counter
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest

import kneser as kn
from kneser import examples
from kneser.common.picture import BLUE, GREEN, ORANGE, RED
from kneser.triangulation.moves.simplify import scramble
from kneser.views import discs, outline
from kneser.views.unfolding import unfold
from kneser.views.vertex_link import link_surface
from tests.check.documents import document
from tests.views.svg import points, shapes, words

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = sorted((ROOT / "tests/check/fixtures").glob("*.json"))
INVALID = kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))])


@pytest.fixture(scope="module")
def mixture():
    """Closed, bounded, ideal and non-orientable triangulations, many with several vertices."""
    small = [t for n in (1, 2) for t in kn.census(n, boundary=None)][::4]
    return small + [scramble(t, 4, seed) for seed, t in enumerate(small[::3])]


def test_the_readme_picture_is_current():
    """To renew it, run the first example of docs/pictures.md in that folder."""
    surface = kn.vertex_surfaces(examples.poincare())[0]
    assert (ROOT / "docs/picture.svg").read_text("utf-8") == kn.draw_surface(surface).svg


def test_a_picture_is_a_value_that_can_be_saved(tmp_path):
    picture = kn.draw_face_pairing(examples.weeks())
    assert pickle.loads(pickle.dumps(picture)) == picture == kn.draw_face_pairing(examples.weeks())
    assert len({picture, kn.draw_face_pairing(examples.weeks())}) == 1
    picture.save(tmp_path / "graph.svg")
    assert (tmp_path / "graph.svg").read_text("utf-8") == picture.svg == picture._repr_svg_()
    assert picture._repr_html_().startswith('<img alt="the face pairing graph" src="data:')


def test_face_pairing_graphs_join_the_right_nodes(mixture):
    two_parts = kn.Triangulation.from_gluings(3, [(0, 1, 2, (0, 1, 2, 3))])
    for t in [*mixture[::2], examples.weber_seifert(), two_parts, INVALID]:
        svg = kn.draw_face_pairing(t).svg
        centres = [complex(float(c.get("cx")), float(c.get("cy"))) for c in shapes(svg, "circle")]
        node = dict(zip(centres[::2], map(int, words(svg)), strict=True))
        assert sorted(node.values()) == list(range(t.size))
        assert all(abs(a - b) > 22 for a, b in combinations(node, 2))
        drawn = []
        for path in shapes(svg, "path"):
            x = list(map(float, re.findall(r"-?[\d.]+", path.get("d"))))
            ends = (complex(*x[:2]), complex(*x[-2:]))
            drawn.append(sorted(node[min(node, key=lambda z: abs(z - end))] for end in ends))
        assert sorted(drawn) == sorted([a, b] for a, _, b, _ in t.gluings())
        assert len(shapes(svg, "polyline")) == 4 * t.size - 2 * len(drawn)


def test_a_face_pairing_or_nothing_can_be_drawn():
    for pairing in kn.face_pairings(3):
        svg = kn.draw_face_pairing(pairing, labels=False).svg
        assert (len(shapes(svg, "circle")), len(shapes(svg, "path")), words(svg)) == (3, 6, [])
    assert shapes(kn.draw_face_pairing("a").svg, "circle") == []


def overlap(first, second):
    """Whether no side of either triangle separates them."""
    for one, other in (first, second), (second, first):
        for k in range(3):
            heights = [
                ((z - one[k - 1]) / (one[k - 2] - one[k - 1])).imag for z in (one[k], *other)
            ]
            if all(height * heights[0] < 1e-6 for height in heights[1:]):
                return False
    return True


def test_links_unfold_without_overlaps(mixture):
    cusped = [examples.gieseking(), examples.trefoil(), examples.borromean_rings()]
    for t in [*mixture, *cusped, INVALID]:
        for vertex in t.vertices:
            patches = unfold(link_surface(vertex))
            assert sorted(i for patch in patches for i in patch) == list(range(vertex.degree))
            for patch in patches:
                assert not any(overlap(a, b) for a, b in combinations(patch.values(), 2))


def test_a_cusp_unfolds_into_one_fundamental_domain():
    for t in examples.figure_eight(), examples.whitehead_link(), examples.gieseking():
        surface = link_surface(t.vertices[0])
        [domain] = unfold(surface)
        for (i, side), (j, images) in surface.across.items():
            length = abs(domain[i][side - 1] - domain[i][side - 2])
            twin = abs(domain[j][images[side - 1]] - domain[j][images[side - 2]])
            assert length == pytest.approx(twin)


def test_the_labels_of_a_link_give_back_its_edges(mixture):
    for t in mixture[::2]:
        vertex = t.vertices[-1]
        svg = kn.draw_vertex_link(t, vertex.index).svg
        texts = shapes(svg, "text")
        letters = Counter(text.text for text in texts if text.get("font-style"))
        assert set(letters.values()) <= {2}
        circles = [complex(float(c.get("cx")), float(c.get("cy"))) for c in shapes(svg, "circle")]
        edge_at = dict(zip(circles, map(int, words(svg)[-len(circles) :]), strict=True))
        triangles = [shape for shape in shapes(svg, "polygon") if shape.get("fill-opacity")]
        names = [(int(text.text), int(text[0].text)) for text in texts if len(text)]
        for triangle, (tet, v) in zip(triangles, names, strict=True):
            drawn = [edge_at[min(edge_at, key=lambda w: abs(w - z))] for z in points(triangle)]
            actual = [t.tetrahedra[tet].edge(v, w)[0] for w in range(4) if w != v]
            assert sorted(drawn) == sorted(actual)
        unglued = 3 * vertex.degree - 2 * len(vertex.link.gluings())
        assert sum(line.get("stroke-width") == "3" for line in shapes(svg, "polyline")) == unglued


def test_a_cusp_shows_its_curves():
    t = examples.figure_eight()
    lines = Counter(line.get("stroke") for line in shapes(kn.draw_vertex_link(t).svg, "polyline"))
    crossed = [len({side[:2] for side in curve}) for curve in t.peripheral_curves[0]]
    assert [lines[RED] - 1, lines[BLUE] - 1] == crossed  # the key has one more of each
    assert "meridian" not in words(kn.draw_vertex_link(t, curves=False).svg)


def test_discs_are_counted_in_each_tetrahedron():
    for surface in kn.vertex_surfaces(examples.lens(34, 13), "almost-normal"):
        vector = surface.vector("almost-normal")
        for tet, cell in enumerate(shapes(kn.draw_surface(surface).svg, "g")):
            block = vector[10 * tet : 10 * tet + 10]
            parts = {(BLUE, 3): block[:4], (ORANGE, 4): block[4:7], (GREEN, 8): block[7:]}
            cell = ElementTree.tostring(cell)
            drawn = Counter((p.get("fill"), len(points(p))) for p in shapes(cell, "polygon"))
            assert drawn == Counter({k: sum(min(n, 3) for n in x) for k, x in parts.items()})
            assert [w for w in words(cell) if "×" in w] == [f"×{n}" for n in block if n > 1]


@pytest.mark.parametrize("kind", range(10))
def test_a_disc_has_the_corners_and_arcs_of_its_type(kind):
    vector = [int(k == kind) for k in range(10)]
    weights = kn.NormalSurface("baa", vector, "almost-normal").edge_weights
    corners = [frozenset(corner[:2]) for corner in discs.disc_corners(kind, 0)]
    assert [corners.count(frozenset(edge)) for edge in combinations(range(4), 2)] == list(weights)
    assert all(len(corners[i] & corners[i - 1]) == 1 for i in range(len(corners)))


def test_huge_and_infinite_counts_are_short():
    spun = kn.vertex_surfaces("cPcbbbiht")[0]
    assert words(kn.draw_surface(spun).svg).count("×∞") == 8
    link = kn.NormalSurface("baa", [1, 0, 0, 0, 0, 0, 0], "standard")
    for copies, shown in (99999, "99999"), (10**5, "1.0e5"), (10**5000 - 1, "9.9e4999"):
        assert f"×{shown}" in words(kn.draw_surface(copies * link).svg)


def test_chosen_tetrahedra_are_drawn_in_order():
    surface = kn.vertex_surfaces(examples.poincare())[0]
    svg = kn.draw_surface(surface, tetrahedra=[4, 1], columns=1).svg
    assert [w for w in words(svg) if w.startswith("tet")] == ["tetrahedron 4", "tetrahedron 1"]


def test_the_tree_of_crushes_shows_every_summand():
    t = examples.lens(5, 2).connected_sum(examples.s2xs1()).connected_sum(examples.poincare())
    shown = words(kn.draw_crushes(t).svg)
    assert shown[:1] == ["piece 1"]
    assert {"H₁ = Z + Z₅", "H₁ = Z₅", "S²×S¹", "0-efficient", "not S³"} <= set(shown)


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_every_stored_certificate_is_outlined(path):
    content = path.read_bytes()
    _, proof = outline.replayed(content)
    if proof.reductions:
        pieces = [word for word in words(kn.draw_crushes(path).svg) if word.startswith("piece")]
        assert len(pieces) == sum(1 for root in proof.reductions for _ in outline.stages_of(root))
    forest = outline.whole_forest(proof)
    trees = [record[1] for record in json.loads(content)["steps"] if record[0] == "tree"]
    assert forest.counts.total() == sum(map(len, trees))
    if trees:
        assert kn.draw_search_tree(path).title == outline.described(forest)


def test_nodes_are_counted_by_depth():
    cone = {"columns": 1, "equations": [], "exclusive": [], "inequalities": [[2]]}
    steps = [["tree", [0, 1, {"null": [1, 2]}]], ["tree", [[-1], None]]]
    content = json.dumps(document("rays", {"cone": cone}, [[1]], steps)).encode()
    forest = outline.whole_forest(outline.replayed(content)[1])
    nodes = [(0, "split"), (1, "split"), (2, "null vector"), (2, "Farkas leaf"), (1, "origin")]
    assert (forest.nodes, forest.counts) == (nodes, Counter(nodes))
    assert outline.described(forest) == "1 search tree, with 5 nodes"


def test_a_large_search_is_only_charted():
    certificate = kn.prove("vertex-surfaces", examples.weeks(), "almost-normal")
    svg = kn.draw_search_tree(certificate).svg
    assert not shapes(svg, "circle")
    assert any(word.startswith("Farkas leaf (") for word in words(svg))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: kn.draw_face_pairing("baa").save("x.pdf"), kn.InvalidInput, "end in .svg"),
        (lambda: kn.draw_face_pairing("baa").save(3), kn.InvalidInput, "path"),
        (
            lambda: kn.draw_face_pairing(examples.weber_seifert().subdivide().subdivide()),
            kn.LimitExceeded,
            "simplify",
        ),
        (lambda: kn.draw_vertex_link("baa", -1), kn.InvalidInput, "no vertex -1"),
        (lambda: kn.draw_vertex_link("a"), kn.InvalidInput, "there are none"),
        (lambda: kn.draw_surface("baa"), kn.InvalidInput, "one NormalSurface"),
        (
            lambda: kn.draw_surface(kn.vertex_surfaces("baa")[0], tetrahedra=[1]),
            kn.InvalidInput,
            "no tetrahedron 1",
        ),
        (
            lambda: kn.draw_surface(kn.vertex_surfaces("baa")[0], columns=0),
            kn.InvalidInput,
            "columns",
        ),
        (lambda: kn.draw_crushes("bGaj"), kn.PreconditionError, "closed"),
        (
            lambda: kn.draw_crushes(kn.prove("vertex-surfaces", "baa")),
            kn.PreconditionError,
            "crushes nothing",
        ),
        (
            lambda: kn.draw_search_tree(kn.prove("sphere", "bGaj")),
            kn.PreconditionError,
            "no search tree",
        ),
        (lambda: kn.draw_search_tree(examples.ball()), kn.InvalidInput, "prove"),
        (lambda: kn.draw_search_tree("missing.cert"), kn.InvalidCertificate, "cannot be read"),
        (lambda: kn.draw_search_tree(ROOT / "LICENSE"), kn.InvalidCertificate, "JSON"),
    ],
)
def test_bad_arguments_are_refused(call, error, message):
    with pytest.raises(error, match=message):
        call()
