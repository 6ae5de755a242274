"""Cutting, against Regina and against what the surface says the result must be."""

import pytest

from kneser import LimitExceeded, NormalSurface, examples, load
from kneser.check.core.triangulation import Triangulation as CheckedTriangulation
from kneser.check.facts import surgery
from tests.support.oracle import ask, needs
from tests.surfaces.helpers import compact_samples, in_regina, rays, signatures


def invariants(t):
    return sorted(
        (
            str(piece.homology()),
            piece.is_orientable,
            sorted((b.euler_characteristic, b.is_orientable) for b in piece.boundary_components),
        )
        for piece in t.components()
    )


def regina_invariants(cases):
    def of(t):
        boundary = sorted((b.eulerChar(), b.isOrientable()) for b in t.boundaryComponents())
        t.simplify()
        return t.homology().str(), t.isOrientable(), boundary

    return [sorted(map(of, in_regina(*case).cutAlong().triangulateComponents())) for case in cases]


def light_samples(count):
    cases = [(sig, s) for sig in signatures()[:count] for s in compact_samples(sig, 2)]
    return [(sig, s) for sig, s in cases if sum(s.edge_weights) <= 25]


@needs("regina")
def test_cutting_agrees_with_regina():
    cases = light_samples(200)
    expected = ask(regina_invariants, [(sig, s.vector("almost-normal")) for sig, s in cases])
    for (signature, s), theirs in zip(cases, expected, strict=True):
        result = s.cut()
        assert result.is_valid
        assert invariants(result) == theirs, signature
    assert len({(s.is_two_sided, s.has_boundary, s.octagons > 0) for _, s in cases}) == 8


@needs("regina")
def test_the_checker_numbers_the_result_alike():
    def table(t):
        return [list(tet.gluings) for tet in t.tetrahedra]

    for _, s in light_samples(60):
        if not s.octagons:
            piece = CheckedTriangulation(table(s.triangulation))
            assert surgery.cut(piece, s.vector("standard")) == table(s.cut())
            assert surgery.crush(piece, s.vector("standard")) == table(s.crush())


@needs("regina")
def test_the_new_boundary_covers_the_surface_twice():
    for _, s in light_samples(60):
        record = s.cut_map()
        assert record.target == s.cut()
        faces = [record.target.triangles[i] for i in record.new_boundary]
        assert all(face.is_boundary for face in faces)
        edges = {edge for face in faces for edge in face.edges}
        vertices = {vertex for face in faces for vertex in face.vertices}
        assert len(vertices) - len(edges) + len(faces) == 2 * s.euler_characteristic


@needs("regina")
def test_the_map_follows_what_the_surface_misses():
    for _, s in light_samples(60):
        t, record = s.triangulation, s.cut_map()
        for vertex in t.vertices:
            image = record.target.vertices[record.vertex(vertex.index)]
            assert (image.is_ideal, image.is_boundary) == (vertex.is_ideal, vertex.is_boundary)
        for edge, weight in zip(t.edges, s.edge_weights, strict=True):
            assert (record.edge(edge.index) is None) == (weight > 0)
            if not weight:
                j, direction = record.edge(edge.index)
                ends = record.target.edges[j].vertices[::direction]
                assert ends == tuple(map(record.vertex, edge.vertices))
        for tet in t.tetrahedra:
            image = record.tetrahedron(tet.index)
            assert (image is None) == any(s.edge_weights[edge] for edge in tet.edges)
            if image:
                edges = [record.edge(edge)[0] for edge in tet.edges]
                assert tuple(edges) == record.target.tetrahedra[image[0]].edges


@pytest.mark.parametrize("signature", ["a", "baa", "cPcbbbiht"])
def test_cutting_along_nothing_changes_nothing(signature):
    t = load(signature)
    assert NormalSurface(t, [0] * 3 * t.size).cut() == t


def test_cutting_along_a_projective_plane_leaves_a_ball():
    plane = next(s for s in rays("cMcabbgqw", "quad") if s.euler_characteristic == 1)
    assert invariants(plane.cut()) == [("0", True, [(2, True)])]


def test_many_parallel_discs():
    t = examples.layered_solid_torus(3, 5)
    surfaces = rays(t.isosig(), "quad")
    disc = next(s for s in surfaces if s.euler_characteristic == 1 and not s.thin_edges)
    assert len((200 * disc).cut().components()) == 200
    with pytest.raises(LimitExceeded, match="lighter"):
        (10**30 * disc).cut()
