"""An incompressible surface keeps its topology when it is carried back through moves."""

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.surfaces.isotopy.undoing import quads_before
from kneser.triangulation.moves.simplify import scramble, simplify


def carried(t, surfaces_of, seed):
    """Each surface of a simplification of a scrambled ``t``, with what it becomes in that."""
    t, log = scramble(t, 40, seed), []
    for surface in surfaces_of(simplify(t, Run(), log=log)):
        yield surface, kn.NormalSurface(t, quads_before(t, log, surface.vector(), Run()))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("manifold", ["gLALQbccefffemkbemi", "iLALAMcbccfefghhlpkusufxr"])
def test_closed_surfaces(manifold, seed):
    def incompressible(t):
        return filter(kn.is_incompressible, kn.vertex_surfaces(t))

    pairs = list(carried(kn.load(manifold), incompressible, seed))
    assert pairs
    for after, before in pairs:
        (part,) = (part for part, _ in before.components() if part.euler_characteristic < 2)
        assert part.euler_characteristic == after.euler_characteristic
        assert kn.is_incompressible(part)


def test_spun_surfaces_keep_their_slopes():
    t = kn.load("cPcbbbiht").with_curves()
    log = []
    small = simplify(larger := t.apply(t.moves("2-3")[0]), Run(), log=log)
    for surface in kn.vertex_surfaces(small):
        before = kn.NormalSurface(larger, quads_before(larger, log, surface.vector(), Run()))
        assert before.boundary_slopes() == surface.boundary_slopes()
        assert before.euler_characteristic == -1


def test_closed_surfaces_come_back_through_a_pinch():
    exterior = kn.Link.from_braid([1, 1, -2, 1, -2, 1, -2, -2]).exterior(ideal=False)  # 8_17
    t, pinches = exterior._with_curves(None).cone_boundary(), 0
    for seed in range(6):
        log = []
        small = simplify(t, Run(), seed=seed, log=log, grow=True)
        pinches += any(kind == "pinch" for kind, _, _ in log)
        after = kn.find_essential_surface(small)
        before = kn.NormalSurface(t, quads_before(t, log, after.vector(), Run()))
        (part,) = (part for part, _ in before.components() if part.euler_characteristic < 2)
        assert part.euler_characteristic == after.euler_characteristic
    assert pinches


def test_other_moves_are_not_undone():
    t = kn.load("bGaj")
    assert quads_before(t, [("layer", 0, 0)], (0,) * 6, Run()) is None
