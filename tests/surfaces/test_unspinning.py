"""Cutting off the ends of a spun surface keeps its topology and its slopes."""

import pytest

import kneser as kn
from kneser.surfaces.unspinning import unspun

pytest.importorskip("snappy_manifolds")


def unsigned(slopes):
    return sorted(max((p, q), (-p, -q)) for p, q in slopes)


@pytest.mark.parametrize("name", ["m004", "m016", "m129", "m137", "s776", "v2986", "8_16"])
def test_the_truncated_surface_is_the_spun_one(name):
    surfaces = kn.vertex_surfaces(kn.load(name).with_curves().simplify())
    assert not all(surface.is_compact for surface in surfaces)
    for surface in list(surfaces)[:40]:
        compact = unspun(surface)
        checked = kn.NormalSurface(compact.triangulation, compact.vector("standard"), "standard")
        assert checked.is_connected
        assert checked.euler_characteristic == surface.euler_characteristic
        assert checked.boundary_curves == surface.boundary_curves
        assert unsigned(checked.boundary_slopes()) == unsigned(surface.boundary_slopes())
