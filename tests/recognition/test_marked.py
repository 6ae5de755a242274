"""Marked pieces: orientation, curves and classes through every step, and gluing back."""

import random

import pytest
from flint import fmpz_mat

import kneser
from kneser import Link, PreconditionError, examples
from kneser.common.run import Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.algebra.cohomology import coordinates, dual_basis
from kneser.triangulation.moves.move import follow
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.operations.tori import disjoint_union, glue_tori
from tests.support.marked import assert_closed, orientable_mixture
from tests.triangulation.marked import assert_sound_curves


@pytest.fixture
def run():
    with Run() as run:
        yield run


def assert_sound(piece):
    assert piece.t.is_oriented
    assert_sound_curves(piece.t, len(piece.labels))
    assert not any(side[3] for pair in piece.t.peripheral_curves or () for c in pair for side in c)
    for shifts in piece.classes:
        assert_closed(piece.t, shifts)


def orientations(t, model):
    """The signs of the isomorphisms onto a model, once a simplification has reached it."""
    for seed in range(50):
        if signs := {m.orientation() for m in t.simplify(seed=seed).isomorphisms(model)}:
            return signs
        t = t.subdivide().simplify(seed=seed)
    raise AssertionError("the model was not reached")


def test_curves_and_classes_survive_every_rewrite(run):
    for seed, t in enumerate(orientable_mixture(90)):
        piece = MarkedPiece(t, classes=dual_basis(t))
        values = [piece.peripheral_values(shifts) for shifts in piece.classes]
        for step in "scramble", "truncate", "simplify", "scramble", "cone", "simplify":
            arguments = {"scramble": [seed], "simplify": [run]}.get(step, [])
            getattr(piece, step)(*arguments)
            assert_sound(piece)
            assert [piece.peripheral_values(shifts) for shifts in piece.classes] == values
            assert abs(fmpz_mat([coordinates(piece.t, c) for c in piece.classes]).det()) == 1


def test_a_class_keeps_its_value_on_the_edges_that_stay():
    t = examples.three_torus().simplify()
    basis, piece = t.cohomology_basis(), MarkedPiece(t, True, dual_basis(t))
    made = t.orient_map()
    piece.scramble(1)
    for _, log in piece.reduction()[:-1]:
        made = follow(made.target, log) @ made
    images = [(e, made.edge(e)) for e in range(len(t.edges)) if made.edge(e)]
    assert images
    for i, cocycle in enumerate(basis):
        assert all(piece.cocycle(i)[new] * sign == cocycle[old] for old, (new, sign) in images)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_orientation_of_a_chiral_manifold_survives(run, sign):
    model = examples.poincare().orient()
    piece = MarkedPiece(model if sign > 0 else mirror(model))
    piece.scramble(0)
    piece.simplify(run, grow=True)
    label = piece.drill(0)
    piece.make_compact(run)
    piece.cone()
    piece.fill(label, (1, 0), run)
    assert orientations(piece.t, model) == {sign}


def test_crushing_and_cutting_keep_the_orientation_of_each_summand(run):
    model = examples.lens(5, 1).orient()
    t = model.connected_sum(mirror(model)).simplify()
    crushed, cut = set(), set()
    for sphere in kneser.vertex_surfaces(t):
        if sphere.euler_characteristic == 2:
            for found, parts in [
                (crushed, MarkedPiece(t).crush(sphere)),
                (cut, MarkedPiece(t).cut(sphere).parts),
            ]:
                for part in parts:
                    part.cone()
                lenses = [part.t for part in parts if part.t.homology() == model.homology()]
                found.add(tuple(sorted(s for x in lenses for s in orientations(x, model))))
    assert crushed - {()} == cut - {()} == {(-1, 1)}


def test_crushing_restricts_the_classes(run):
    t = examples.three_torus().connected_sum(examples.lens(3, 1)).simplify().orient()
    parts = MarkedPiece(t, classes=dual_basis(t)).crush(kneser.find_sphere_or_disc(t))
    (part,) = (part for part in parts if part.t.homology().rank)
    assert_sound(part)
    assert abs(fmpz_mat([coordinates(part.t, c) for c in part.classes]).det()) == 1


@pytest.mark.parametrize("hand", [1, -1])
@pytest.mark.parametrize("sign", [1, -1])
def test_surgery_on_a_trefoil_has_the_right_sign(run, hand, sign):
    piece = MarkedPiece(Link.from_braid([hand] * 3).exterior())
    piece.fill(0, (sign, 1), run)
    assert (kneser.identify(piece.t) == kneser.identify(examples.poincare())) == (hand == sign)


def test_filling_agrees_with_the_public_one(run):
    rng = random.Random(0)
    t = examples.whitehead_link().orient()
    for slope in [(1, 0), (0, 1), (1, 1), (-1, 1), (5, 2), (-7, 3), (2, -9)]:
        piece = MarkedPiece(t)
        piece.scramble(rng.randrange(100))
        piece.fill(1, slope, run)
        assert_sound(piece)
        piece.fill(0, (3, 1), run)
        assert piece.labels == ()
        assert piece.t.homology() == t.fill([(3, 1), slope]).homology()


def test_drilling_and_filling_the_meridian_gives_the_manifold_back(run):
    named = 0
    for t in orientable_mixture(90):
        loops = [e for e in t.edges if len({*e.vertices}) == 1]
        for edge in [e.index for e in loops if not t.vertices[e.vertices[0]].is_boundary][:2]:
            piece = MarkedPiece(t.orient(), classes=dual_basis(t.orient()))
            label = piece.drill(edge)
            assert_sound(piece)
            assert all(piece.peripheral_values(c)[label][0] == 0 for c in piece.classes)
            piece.fill(label, (1, 0), run)
            assert piece.t.homology() == t.homology()
            if t.is_closed and named < 25 and (name := kneser.identify(t)):
                named += 1
                assert kneser.identify(piece.t) == name
    assert named == 25


def toroidal():
    trefoil, eight = examples.trefoil().orient(), examples.figure_eight().orient()
    with Run() as run:
        yield examples.three_torus()
        for matrix in ((0, 1), (1, 0)), ((2, 1), (3, 1)), ((-3, 2), (5, -3)):
            yield glue_tori(disjoint_union(trefoil, trefoil), 0, 1, matrix, run).simplify()
        cable = disjoint_union(examples.whitehead_link().orient(), eight)
        yield glue_tori(cable, 0, 2, ((1, 2), (1, 1)), run).cone_boundary().simplify()


def test_cutting_along_a_torus_and_gluing_back_gives_the_manifold_back(run):
    for t in toroidal():
        whole, name = MarkedPiece(t), kneser.identify(t) if t.is_closed else None
        surfaces = kneser.vertex_surfaces(whole.t, closed=True)
        tori = [s for s in surfaces if s.euler_characteristic == 0 and s.is_two_sided]
        assert tori
        for torus in tori[:4]:
            parts, seam, _, _ = whole.fork().cut(torus)
            for part in parts:
                part.cone()
                part.simplify(run)
                assert_sound(part)
            labels = [label for part in parts for label in part.labels]
            union = disjoint_union(*(part.t for part in parts))
            ends = labels.index(seam.first), labels.index(seam.second)
            glued = glue_tori(union, *ends, seam.matrix, run)
            assert glued.is_oriented
            assert glued.homology() == t.homology()
            if name:
                assert kneser.identify(glued) == name
            if not t.is_closed:
                slopes = [(2, 1)], [(-2, 1)], [(0, 1)]
                assert all(glued.fill(s).homology() == whole.t.fill(s).homology() for s in slopes)


def test_the_matrix_of_a_torus_bundle_has_the_trace_of_its_monodromy(run):
    """A wrong overall sign would turn the 3-torus into the bundle with monodromy -1."""
    piece = MarkedPiece(examples.three_torus())
    torus = next(s for s in kneser.vertex_surfaces(piece.t) if any(s.cohomology_class()))
    (part,), seam, _, _ = piece.cut(torus)
    for shifts in dual_basis(part.t):
        values = part.peripheral_values(shifts)
        x, y = values[seam.second]
        assert values[seam.first] == tuple(p * x + q * y for p, q in seam.matrix)


def test_the_annulus_of_a_torus_knot_cuts_it_into_its_two_solid_tori(run):
    for braid, orders, slope in ([1] * 3, {2, 3}, (6, 1)), ([-1] * 5, {2, 5}, (10, -1)):
        piece = MarkedPiece(Link.from_braid(braid).exterior())
        piece.make_compact(run)
        found = set()
        surfaces = kneser.vertex_surfaces(piece.t)
        for s in (s if s.is_two_sided else 2 * s for s in surfaces):
            if s.euler_characteristic == 0 and s.has_boundary:
                cut = piece.fork().cut(s)
                for part in cut.parts:
                    assert_sound(part)
                if all(part.t.homology().rank == 1 for part in cut.parts):
                    values = [p.peripheral_values(dual_basis(p.t)[0]) for p in cut.parts]
                    windings = {abs(m) for own in values for m, _ in own.values()}
                    if windings == orders:
                        assert set(cut.rims.values()) == {(1, 0)}
                        found.add(cut.slopes[0])
        assert found == {slope}


def test_labels_are_never_used_twice():
    piece = MarkedPiece(examples.poincare())
    assert [piece.fork().drill(edge) for edge in range(3)] == [0, 1, 2]


def test_preconditions(run):
    with pytest.raises(PreconditionError, match="orientable"):
        MarkedPiece(examples.gieseking())
    with pytest.raises(PreconditionError, match="no torus with the label 1"):
        MarkedPiece(examples.trefoil()).fill(1, (1, 0), run)
    piece = MarkedPiece(examples.three_torus())
    torus = next(s for s in kneser.vertex_surfaces(piece.t) if s.is_two_sided)
    with pytest.raises(PreconditionError, match="connected"):
        piece.cut(2 * torus)
