"""Crushing, against Regina."""

import pytest

from kneser import NormalSurface, PreconditionError
from tests.support.oracle import ask, needs
from tests.surfaces.helpers import in_regina, rays, signatures


@needs("regina")
def test_crushing_agrees_with_regina():
    def crushed(cases):
        return [in_regina(*case).crush().isoSig() for case in cases]

    cases = [(sig, s) for sig in signatures() for s in rays(sig, "quad", closed=True)[:4]]
    expected = ask(crushed, [(sig, s.vector("almost-normal")) for sig, s in cases])
    assert [s.crush().isosig() for _, s in cases] == expected
    assert len(set(expected)) > 50


@needs("regina")
def test_map_follows_the_tetrahedra_without_quads():
    for signature in signatures()[:30]:
        for s in rays(signature, "quad", closed=True)[:3]:
            t, record = s.triangulation, s.crush_map()
            assert (record.source, record.target) == (t, s.crush())
            kept = [i for i in range(t.size) if not any(s.vector()[3 * i : 3 * i + 3])]
            for i in range(t.size):
                image = (kept.index(i), (0, 1, 2, 3)) if i in kept else None
                assert record.tetrahedron(i) == image


def test_crushing_a_link_changes_nothing():
    link = NormalSurface("cPcbbbiht", [1, 1, 1, 1, 0, 0, 0] * 2, "standard")
    assert link.crush() == link.triangulation


def test_refusals():
    with pytest.raises(PreconditionError, match="spins"):
        rays("cPcbbbiht", "quad")[0].crush()
    with pytest.raises(PreconditionError, match="octagons"):
        NormalSurface("baa", [0, 0, 0, 1, 0, 0], "quad-oct").crush()
    with pytest.raises(PreconditionError, match="crosses itself in tetrahedron 0"):
        NormalSurface("baa", [1, 1, 0], embedded=False).crush_map()


def test_an_edge_that_the_surface_crosses_has_no_image():
    s = NormalSurface("cMcabbgaj", (0, 0, 0, 1, 0, 0))
    assert s.edge_weights[2] == 4
    assert s.crush_map().edge(2) is None


def test_a_vertex_that_the_surface_cuts_off_has_no_image():
    """The one vertex of the result is the shrunken link, and the old vertex is inside that."""
    link = NormalSurface("cPcbbbiht", [1, 1, 1, 1, 0, 0, 0] * 2, "standard")
    assert (link.crush_map().vertex(0), link.crush_map().edge(0)) == (None, None)
    assert ((0 * link).crush_map().vertex(0), (0 * link).crush_map().edge(0)) == (0, (0, 1))
