"""Coordinates that no machine word holds."""

import pytest

import kneser as kn


@pytest.mark.parametrize("solver", ["kernel", "highs", "ppl"])
def test_each_solver_finds_a_disc_past_64_bits(solver):
    t = kn.examples.layered_solid_torus(31940434634990099905, 51680708854858323072)
    disc = max(kn.vertex_surfaces(t), key=lambda surface: max(surface.vector("quad")))
    assert max(disc.vector("quad")) > 2**64
    found = kn.vertex_surfaces(t, compatible_with=disc, method="tree", solver=solver)
    assert found == kn.vertex_surfaces(t, compatible_with=disc, method="double-description")
    assert disc in found
