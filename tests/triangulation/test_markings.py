"""Cohomology, drilling, and the curves and orientation that a `Map` carries."""

import pickle
import random

import pytest
from flint import fmpz_mat

import kneser as kn
from kneser import Link, PreconditionError, Triangulation, examples
from kneser.common.run import Run
from kneser.triangulation.algebra.cohomology import coordinates, dual_basis
from kneser.triangulation.markings.classes import combined, shifts_of_edges, value_on
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.operations.tori import disjoint_union, glue_tori
from tests.support.inputs import random_mixture
from tests.support.marked import assert_closed
from tests.triangulation.gluing_tables import shuffled
from tests.triangulation.marked import assert_sound_curves, with_curves

SAME = ((1, 0), (0, 1))


def mixture():
    special = examples.three_torus(), examples.borromean_rings(), examples.handlebody(3)
    union = disjoint_union(examples.s2xs1(), examples.rp2xs1())
    return [*special, union, *map(Triangulation.from_isosig, random_mixture(200))]


def test_the_cohomology_basis_is_a_basis_of_cocycles():
    for t in mixture():
        compact, basis = t.truncate(), t.cohomology_basis()
        assert len(basis) == t.homology().rank
        for cocycle in basis:
            for triangle in compact.triangles:
                tet, (a, b, c, _) = triangle.embeddings[0]
                sides = [compact.tetrahedra[tet].edge(*ends) for ends in ((a, b), (b, c), (c, a))]
                assert sum(cocycle[edge] * sign for edge, sign in sides) == 0
        # Modulo every prime it stays independent of the coboundaries, so it spans a summand.
        if basis and not t.is_ideal:
            stars = [
                [(e.vertices[1] == v) - (e.vertices[0] == v) for e in t.edges]
                for v in range(len(t.vertices))
            ]
            diagonal = fmpz_mat([*stars, *map(list, basis)]).snf().entries()
            rank = len(t.vertices) - len(t.components()) + len(basis)
            assert [entry for entry in diagonal if entry] == [1] * rank


def test_coordinates_undo_combinations():
    rng = random.Random(0)
    for t in mixture():
        basis = dual_basis(t)
        cls = tuple(rng.randint(-(10**30), 10**30) for _ in basis)
        assert_closed(t, shifts := combined(cls, basis))
        assert coordinates(t, shifts) == cls
        if not t.is_ideal:
            for i, cocycle in enumerate(t.cohomology_basis()):
                unit = tuple(int(i == j) for j in range(len(basis)))
                assert coordinates(t, shifts_of_edges(t, cocycle)) == unit


@pytest.mark.parametrize("ideal", [True, False])
def test_the_basis_of_a_link_is_dual_to_its_meridians(ideal):
    t = Link.from_braid([1, 1, -2, -2, -2, -2]).exterior(ideal=ideal)
    values = [[[value_on(t, c, x) for x in pair] for pair in t._curves] for c in dual_basis(t)]
    assert [[m for m, _ in row] for row in values] == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    assert [[n for _, n in row] for row in values] == [[0, 1, 0], [1, 0, -2], [0, -2, 0]]


def test_the_class_of_a_surface():
    t = Link.from_braid([1, 1, 2, 2]).exterior(ideal=False)
    surfaces = [s for s in kn.vertex_surfaces(t) if s.is_two_sided]
    assert len({s.cohomology_class() for s in surfaces}) > 3
    for s in surfaces:
        # Its boundary crosses meridian i as often as the class says, unless curves cancel.
        for entry, (_, longitudes) in zip(s.cohomology_class(), s.boundary_slopes(), strict=True):
            assert abs(entry) <= abs(longitudes)
            assert (entry - longitudes) % 2 == 0
        assert any(s.cohomology_class()) == s.cut().is_connected
        assert s.cohomology_class() >= (0, 0, 0)


def test_the_class_of_a_closed_surface_is_its_weights_with_signs():
    t = examples.three_torus().simplify()
    for s in kn.vertex_surfaces(t):
        if any(cls := s.cohomology_class()):
            values = fmpz_mat([cls]) * fmpz_mat(t.cohomology_basis())
            assert tuple(map(abs, values.entries())) == s.edge_weights
    with pytest.raises(PreconditionError, match="in one piece"):
        (2 * s).cohomology_class()
    plane = next(s for s in kn.vertex_surfaces(examples.rp3()) if not s.is_two_sided)
    with pytest.raises(PreconditionError, match="two-sided"):
        plane.cohomology_class()


def test_drilling_then_filling_the_meridian_keeps_the_homology():
    count = 0
    for t in mixture()[:90]:
        t = shuffled(t, 0).with_curves()
        loops = [e for e in t.edges if len({*e.vertices}) == 1]
        for edge in [e.index for e in loops if not t.vertices[e.vertices[0]].is_boundary][:2]:
            drilled, old = t.drill(edge), len(t.peripheral_curves or ())
            assert_sound_curves(drilled, old + 1)
            slopes = [(1, 0) if i == old else None for i in range(len(drilled.boundary_components))]
            assert drilled.fill(slopes).homology() == t.homology()
            count += 1
    assert count > 50


def test_the_meridian_of_a_knot_in_the_sphere_is_found_where_homology_cannot():
    t = Triangulation.from_isosig("bkaagj")
    names = {str(kn.identify(t.drill(edge))) for edge in range(2)}
    assert len(names) == 2  # an unknot and a trefoil
    assert all(kn.is_sphere(t.drill(edge).fill([(1, 0)])) for edge in range(2))


def test_drilling_needs_a_loop_at_an_internal_vertex():
    with pytest.raises(PreconditionError, match="ends on the boundary"):
        examples.figure_eight().drill(0)
    with pytest.raises(PreconditionError, match="two different ends"):
        examples.sphere().subdivide().drill(0)
    with pytest.raises(kn.InvalidInput, match="edge"):
        examples.sphere().drill(99)


def test_the_map_of_a_pinch():
    t = examples.whitehead_link().apply(kn.Move("1-4", 0))
    for edge in t.edges:
        made = t.pinch_map(edge.index)
        assert made.target == t.pinch(edge.index)
        assert made.orientation() == 1
        assert [e for e in range(len(t.edges)) if not made.edge(e)] == [edge.index]
        assert made.vertex(edge.vertices[0]) == made.vertex(edge.vertices[1])
        for i, cusp in enumerate(t.boundary_components):
            image = made.boundary_component(i)
            assert (image is None) == (cusp.vertices[0] in edge.vertices)
            if image:
                (vertex,) = made.target.boundary_components[image[0]].vertices
                assert (vertex, image[1]) == (made.vertex(cusp.vertices[0]), SAME)


def test_symmetries_act_on_the_cusp_as_they_do_on_the_orientation():
    eight, trefoil = examples.figure_eight(), examples.trefoil()
    actions = {(m.orientation(), m.boundary_component(0)[1]) for m in eight.isomorphisms(eight)}
    assert actions == {(a * d, ((a, 0), (0, d))) for a in (1, -1) for d in (1, -1)}
    assert {m.orientation() for m in trefoil.isomorphisms(trefoil)} == {1}
    t = examples.whitehead_link()
    for first in t.isomorphisms(t):
        for second in t.isomorphisms(t):
            (same,) = (m for m in t.isomorphisms(t) if m == second @ first)
            assert (second @ first).boundary_component(1) == same.boundary_component(1)


def test_maps_of_moves_know_the_orientation_when_no_tetrahedron_survives():
    model = examples.lens(5, 1)
    signs = set()
    for seed in range(12):
        t = shuffled(model.subdivide(), seed)
        small = t.simplify_map(seed=seed)
        oriented = t.orient_map()
        (expected,) = {m.orientation() for m in oriented.target.simplify().isomorphisms(model)}
        assert {(m @ small).orientation() for m in small.target.isomorphisms(model)} == {expected}
        signs.add(small.orientation())
    assert signs == {1, -1}
    assert examples.gieseking().simplify_map().orientation() is None


def test_maps_keep_curves_in_order():
    for t in with_curves()[:25]:
        made = pickle.loads(pickle.dumps(t.simplify_map()))
        count = len(t.peripheral_curves)
        images = [made.boundary_component(i) for i in range(len(t.boundary_components))]
        assert images[:count] == [(i, SAME) for i in range(count)]
        assert not any(images[count:])
    both = disjoint_union(examples.trefoil(), examples.whitehead_link())
    maps = both.components_map()
    assert [maps[1].boundary_component(i) for i in range(3)] == [None, (0, SAME), (1, SAME)]


def test_gluing_on_a_solid_torus_is_dehn_filling():
    knot, unknot = (Link.from_braid(word).exterior() for word in ([1, 1, 1], [1]))
    with Run() as run:
        for p, q, r, s in (1, 1, 0, -1), (-1, 1, 0, 1), (5, 1, 1, 0), (7, 2, 4, 1):
            glued = glue_tori(disjoint_union(knot, unknot), 1, 0, ((-r, -s), (-p, -q)), run)
            assert glued.is_closed
            assert kn.identify(glued) == kn.identify(knot.fill([(p, q)]))
        with pytest.raises(kn.InvalidInput, match="determinant"):
            glue_tori(disjoint_union(knot, unknot), 0, 1, ((2, 0), (0, 1)), run)
        with pytest.raises(PreconditionError, match="two different boundary tori"):
            glue_tori(knot, 0, 0, SAME, run)


def test_the_seams_of_a_cut_glue_it_back():
    seen = set()
    with Run() as run:
        for t in [examples.whitehead_link(), examples.lens(4, 1), *mixture()[:60]]:
            surfaces = kn.vertex_surfaces(t, "standard") if t.size < 7 else []
            for s in [s for s in surfaces if s.euler_characteristic == 0][:2]:
                made = s.cut_map()
                assert made.target == s.cut()
                assert len(made.seams) == (not s.has_boundary)
                for seam in made.seams:
                    cut = made.target.with_curves()
                    assert (seam.first != seam.second) == s.is_two_sided
                    assert bool(seam.matrix) == cut.boundary_components[seam.first].is_orientable
                    if seam.matrix and s.is_two_sided:
                        glued = glue_tori(cut, seam.first, seam.second, seam.matrix, run)
                        assert glued.homology() == t.homology()
                        assert glued.is_orientable == t.is_orientable
                    elif seam.matrix:
                        assert fmpz_mat(seam.matrix) ** 2 == fmpz_mat(SAME)
                    seen.add((t.is_orientable, s.is_two_sided, bool(seam.matrix)))
    assert seen >= {(True, True, True), (True, False, True), (False, True, True)}


def test_a_cut_keeps_the_curves_that_it_misses():
    for t in with_curves()[:40]:
        for s in list(kn.vertex_surfaces(t, "standard"))[-2:]:
            made, weights = s.cut_map(), s.edge_weights
            marked = t.boundary_components[: len(t.peripheral_curves)]
            missed = [not any(weights[e] for e in surface.edges) for surface in marked]
            assert_sound_curves(made.target, sum(missed))
            assert [bool(made.boundary_component(i)) for i in range(len(marked))] == missed


def test_a_cut_knows_the_orientation_of_each_part():
    model = examples.lens(5, 1)
    for seed in range(4):
        t = shuffled(model.connected_sum(mirror(model)).simplify(), seed)
        for sphere in kn.vertex_surfaces(t):
            made = sphere.cut_map()
            parts = [part.cone_boundary().orient().simplify() for part in made.target.components()]
            signs = [
                m.orientation() * made.orientation(i)
                for i, part in enumerate(parts)
                for m in list(part.isomorphisms(model))[:1]
            ]
            if len(signs) == 2:
                assert sorted(signs) == [-1, 1]
                break
        else:
            raise AssertionError("no sphere separates the summands")
