"""The graph of a decomposition, alone, in a notebook and on the page."""

from itertools import combinations

import pytest

import kneser as kn
from tests.support.diagrams import cable, knot_sum
from tests.views.svg import shapes, words

TREFOIL = kn.Link.torus(2, 3)
SUBJECTS = [
    "S3",
    "T x I / [ 2,1 | 1,1 ]",
    "L(3,1) # SFS [S2: (2,1) (3,1) (7,-6)]",
    "Graph [SFS [A: (2,1)]; SFS [A: (3,1)]] / [0-1 [0,1|1,0]; 0-1 [1,2|1,1]]",
    knot_sum(TREFOIL, TREFOIL.mirror(), cable(3, 13), kn.Link.from_braid([1, -2, 1, -2])),
]


@pytest.mark.parametrize("subject", SUBJECTS)
def test_each_piece_torus_and_boundary_has_a_label_of_its_own(subject):
    d = kn.decompose(subject)
    svg = kn.draw_decomposition(d).svg
    assert svg == kn.draw_decomposition(subject).svg
    text = words(svg)
    for k, piece in enumerate(d.pieces):
        assert sum(line.startswith(f"piece {k}: {piece.geometry}") for line in text) == 1
    rows = [line.replace("−", "-").split() for line in text]
    assert all([*map(str, row)] in rows for torus in d.tori for row in torus.matrix)
    assert len(shapes(svg, "polygon")) == len(d.tori)
    assert sum(line.startswith("∂") for line in text) == len(d.boundary)
    labels = [box for box in shapes(svg, "rect")[1:] if box.get("class") == "paper"]
    boxes = [[float(box.get(name)) for name in ("x", "y", "width", "height")] for box in labels]
    assert len(boxes) == len(d.pieces) + len(d.tori) + len(d.boundary)
    for (x, y, w, h), (u, v, s, t) in combinations(boxes, 2):
        assert x + w < u or u + s < x or y + h < v or v + t < y


def test_a_notebook_and_the_page_show_the_graph(tmp_path):
    t = kn.examples.figure_eight().fill([(4, 1)])
    assert '<img alt="the geometric decomposition"' in kn.decompose(t)._repr_html_()
    kn.write_page(tmp_path / "page.html", [t], jobs=1)
    assert "piece 1: H2xR" in (tmp_path / "page.html").read_text()
