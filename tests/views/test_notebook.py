"""Every kind of value shows itself briefly, however large it is."""

from xml.etree import ElementTree

import pytest

import kneser as kn
from kneser import examples


def values(t):
    """A value of each kind, as large as the triangulation."""
    huge = 10**5000 if t.size < 20 else 1
    link = kn.NormalSurface(t, ([huge] * 4 + [0] * 3) * t.size, "standard")
    yield from (t, link, t.homology(), t.fundamental_group(), t.orient_map(), t.vertices[0].link)
    yield from (kn.surface_cone(t) if t.size < 20 else t.moves("1-4")[0], t.gluings()[0][3])
    for parts in t.tetrahedra, t.triangles, t.edges, t.vertices, t.boundary_components:
        yield from (parts, parts[0])
    yield kn.SurfaceList(t, "standard", [link.vector("standard")] * 10_000)


def others():
    knot = kn.Link.from_braid([1, -2] * 200)
    yield from (
        kn.vertex_surfaces(examples.figure_eight()),
        knot,
        examples.figure_eight().peripheral_curves,
        next(kn.face_pairings(4)),
    )
    yield kn.identify(examples.poincare())
    yield kn.AngleStructure.from_isosig("cPcbbbiht_12")
    yield kn.SweepResult("x" * 10**5, list(range(10**5)))
    for certificate in (
        kn.prove("summands", examples.lens(5, 2).connected_sum(examples.rp3())),
        kn.prove("vertex-surfaces", examples.weeks(), "standard"),
        kn.prove("unknot", kn.Link.from_braid([1, 1, 1])),
    ):
        yield from (certificate, kn.verify(certificate))


def shown(value):
    return " ".join(ElementTree.fromstring(f"<div>{value._repr_html_()}</div>").itertext())


@pytest.mark.parametrize("subdivisions", [0, 2])
def test_triangulations_and_their_parts_are_summarised(subdivisions):
    t = examples.figure_eight()
    for _ in range(subdivisions):
        t = t.subdivide()
    for value in values(t):
        assert len(repr(value)) < 400, type(value)
        assert 0 < len(shown(value)) < 25_000, type(value)


def test_other_values_are_summarised():
    for value in others():
        assert len(repr(value)) < 400, type(value)
        assert 0 < len(shown(value)) < 25_000, type(value)


def test_a_triangulation_shows_its_gluings_skeleton_and_homology():
    text = shown(examples.lens(5, 2))
    assert all(word in text for word in ("Z_5", "face 012", "degree", "sphere"))
    invalid = kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))])
    assert "identified with itself in reverse" in shown(invalid)
    assert "empty" in shown(kn.load("a"))
