"""The skeleton agrees with Regina's, number for number."""

import pytest

from kneser import Triangulation
from tests.support.oracle import ask, needs
from tests.triangulation.gluing_tables import in_regina, random_tables

TABLES = random_tables(600)


def regina_facts(tables):
    def embeddings(faces):
        return [
            [(e.simplex().index(), tuple(e.vertices()[i] for i in range(4))) for e in face]
            for face in faces
        ]

    def surface(s):
        return s.size(), s.eulerChar(), s.isOrientable(), s.countBoundaryComponents()

    def facts(t):
        return {
            "signature": t.isoSig(),
            "flags": [
                *(t.isValid(), t.isClosed(), t.isIdeal(), t.hasBoundaryTriangles()),
                *(t.isOrientable(), t.isOriented(), t.isConnected()),
            ],
            "orientation": [tet.orientation() for tet in t.tetrahedra()],
            "vertices": embeddings(t.vertices()),
            "edges": embeddings(t.edges()),
            "triangles": embeddings(t.triangles()),
            "on boundary": [f.isBoundary() for f in (*t.vertices(), *t.edges(), *t.triangles())],
            "links": [surface(v.buildLink()) for v in t.vertices()],
            "boundary": [
                (b.isIdeal(), sorted(f.index() for f in b.triangles()), surface(b.build()))
                for b in t.boundaryComponents()
            ],
        }

    return [facts(in_regina(table)) for table in tables]


def our_facts(t):
    def surface(s):
        return s.size, s.euler_characteristic, s.is_orientable, s.punctures

    return {
        "signature": t.isosig(),
        "flags": [
            *(t.is_valid, t.is_closed, t.is_ideal, t.has_boundary),
            *(t.is_orientable, t.is_oriented, t.is_connected),
        ],
        "orientation": [tet.orientation for tet in t.tetrahedra],
        "vertices": [list(v.embeddings) for v in t.vertices],
        "edges": [list(e.embeddings) for e in t.edges],
        "triangles": [list(f.embeddings) for f in t.triangles],
        "on boundary": [f.is_boundary for f in (*t.vertices, *t.edges, *t.triangles)],
        "links": [surface(v.link) for v in t.vertices],
        "boundary": [
            (b.is_ideal, list(b.triangles), surface(b.surface)) for b in t.boundary_components
        ],
    }


@pytest.fixture(scope="module")
def both():
    ours = [our_facts(Triangulation.from_gluings(*table)) for table in TABLES]
    return list(zip(ours, ask(regina_facts, TABLES), strict=True))


@needs("regina")
@pytest.mark.parametrize("fact", our_facts(Triangulation.from_isosig("a")))
def test_agrees_with_regina(both, fact):
    for ours, theirs in both:
        assert ours[fact] == theirs[fact], theirs["signature"]
