"""Forged certificates for the crosscap number."""

import itertools

import pytest

import kneser as kn
from kneser.check.core.values import Refusal
from kneser.check.facts.sides import is_two_sided
from kneser.check.facts.spanning import FUNDAMENTAL_SPANNING, NORMAL_SPANNING, _with_fewer_quads
from kneser.common.run import Run
from kneser.recognition.crosscap import exteriors, questions, spanning
from kneser.recognition.decomposition import meridians
from kneser.recognition.engine.compression import boundary_complexity, incompressible_pieces
from kneser.recognition.engine.turns import finish
from kneser.triangulation.core.perm import CODE
from tests.check.documents import DONE, accept, piece, proved, refuse, table
from tests.check.test_norms import record, without
from tests.recognition import manifolds as m

EIGHT = kn.Link.from_dt([4, 6, 8, 2])
SEVEN_FOUR = kn.Link.from_dt([6, 10, 12, 14, 4, 2, 8])  # genus 1, and crosscap number 3


def suitable(knot):
    with Run() as run:
        return exteriors.suitable_exterior(knot, run, "a test", recording=True)


def spanning_surfaces(knot):
    _, leaf, meridian, _ = suitable(knot)
    return [s for s in kn.vertex_surfaces(leaf.t) if s.edge_weights[meridian] == 1]


@pytest.fixture
def eight():
    return proved("crosscap", EIGHT)


@pytest.fixture
def seven_four():
    return proved("crosscap", SEVEN_FOUR)


@pytest.mark.parametrize("answer", [1, 3, -2, True, None, [2], "2"])
def test_another_answer(eight, answer):
    assert accept(eight).answer == 2
    refuse(eight | {"answer": answer}, "do not prove|must be an integer")


def test_only_the_unknot_has_0():
    refuse(proved("unknot", EIGHT) | {"question": "crosscap", "answer": 0}, "do not prove")
    unknot = proved("crosscap", kn.Link.from_braid([1, -2]))
    assert accept(unknot).answer == 0
    refuse(unknot | {"answer": False}, "must be an integer")
    refuse(unknot | {"version": 1}, "version")


def test_each_record_is_needed(eight):
    refuse(without(eight, "meridian"), "must be meridian")
    refuse(without(eight, "meridian-edge"), "needs a meridian")
    refuse(without(eight, "tree"), "tree")
    refuse(without(eight, "refuted", "tree"), "the record here")
    refuse(without(eight, "spanning", "refuted", "tree"), "do not prove")


def test_the_theorem_on_fundamental_surfaces_is_named_only_where_it_is_used(eight, seven_four):
    both = {str(NORMAL_SPANNING), str(FUNDAMENTAL_SPANNING)}
    assert both & {*accept(eight).theorems} == {str(NORMAL_SPANNING)}
    assert both & {*accept(seven_four).theorems} == {str(FUNDAMENTAL_SPANNING)}


def test_no_other_edge_is_the_meridian(eight):
    _, leaf, meridian, _ = suitable(EIGHT)
    for edge in leaf.t.edges:
        tet, order = edge.embeddings[0]
        record(eight, "meridian-edge")[1:] = tet, CODE[order]
        if edge.index != meridian:
            refuse(eight, "not the meridian|face is glued")


def test_the_meridian_needs_one_vertex(eight):
    steps = [["meridian", "diagram"], ["meridian-edge", 0, 0], DONE]
    refuse(eight | {"steps": steps}, "compact piece with one vertex")
    refuse(eight | {"steps": [steps[0], ["truncate"], *steps[1:]]}, "compact piece with one vertex")


def test_a_meridian_from_a_diagram_needs_a_knot_and_no_crushing(eight):
    refuse(eight | {"subject": {"triangulation": table("cPcbbbiht")}}, "not a diagram")
    hopf = kn.Link.from_braid([1, 1]).pd_code()
    refuse(eight | {"subject": {"knot": hopf}}, "more than one component")
    refuse(eight | {"steps": [["meridian", "diagram"], ["crush", "quad", []]]}, "the record here")


def test_a_filling_must_be_the_sphere(monkeypatch):
    """This is a knot in the homology sphere Σ(3, 4, 5), and the rest of the proof is right."""
    for module in meridians, exteriors:
        monkeypatch.setattr(module, "decide_sphere", lambda *_, **__: True)
    refuse(proved("crosscap", "dLQacccjkwk"), "not shown to be the 3-sphere")


@pytest.mark.parametrize(("summand", "reason"), [(m.POINCARE, "do not prove"), ("bkaajj", "H1")])
def test_a_summand_cannot_be_hidden(monkeypatch, summand, reason):
    def careless(root, run, _):
        pieces = finish(incompressible_pieces(root, run))
        return next(piece for piece in pieces if boundary_complexity(piece.t))

    monkeypatch.setattr(exteriors, "efficient_piece", careless)
    monkeypatch.setattr(questions, "_prepared", lambda knot, _: knot)
    t = kn.load("cPcbbbadu").truncate().simplify().connected_sum(summand)
    refuse(proved("crosscap", t), reason)


def test_the_surface_must_meet_the_meridian_once(eight):
    """A vertex link would raise χ, and so lower the price."""
    vector = record(eight, "spanning")[1]
    vector[:] = [x + (j % 7 < 4) for j, x in enumerate(vector)]
    refuse(eight | {"answer": 1}, "meet the meridian once")


def test_sides_are_as_the_library_finds_them():
    t = suitable(kn.Link.torus(2, 5)).piece.t
    rays = list(kn.vertex_surfaces(t, "standard"))
    sums = [x + y for x, y in itertools.combinations(rays, 2) if x.is_compatible(y)]
    kinds = set()
    for surface in rays + sums:
        kinds.add(surface.is_connected and (surface.is_two_sided,))
        if surface.is_connected:
            assert is_two_sided(piece(t), surface.vector("standard")) == surface.is_two_sided
        else:
            with pytest.raises(Refusal, match="not connected"):
                is_two_sided(piece(t), surface.vector("standard"))
    assert len(kinds) == 3


def test_a_tree_does_not_serve_for_a_dearer_surface(eight):
    dearer = [s for s in spanning_surfaces(EIGHT) if spanning.price_of(s) > 2]
    assert dearer
    for surface in dearer:
        record(eight, "spanning")[1] = surface.vector("standard")
        refuse(eight | {"answer": spanning.price_of(surface)}, "Farkas")


def test_a_non_orientable_surface_cannot_be_set_aside(monkeypatch):
    """A prover that takes the figure-eight knot's Klein bottles for tori arrives at 3."""
    monkeypatch.setattr(kn.NormalSurface, "is_orientable", True)
    forged = proved("crosscap", EIGHT)
    assert forged["answer"] == 3
    seifert = next(s for s in spanning_surfaces(EIGHT) if s.is_two_sided)
    assert seifert.euler_characteristic == -1
    record(forged, "spanning")[1] = seifert.vector("standard")
    refuse(forged, "not orientable with that χ")


def test_a_cheaper_seifert_surface_cannot_be_set_aside(seven_four):
    dearer = next(s for s in spanning_surfaces(SEVEN_FOUR) if spanning.price_of(s) == 4)
    record(seven_four, "spanning")[1] = dearer.vector("standard")
    refuse(seven_four | {"answer": 4}, "not orientable with that χ")


def test_setting_aside_needs_efficiency(seven_four):
    steps = seven_four["steps"]
    start, end = (steps.index(record(seven_four, name)) for name in ("efficient", "meridian-edge"))
    refuse(seven_four | {"steps": steps[:start] + steps[end:]}, "before 0-efficiency")


def test_every_region_must_be_refuted(seven_four):
    steps = seven_four["steps"]
    places = [i for i, step in enumerate(steps) if step == ["refuted"]]
    for i in places[0], places[len(places) // 2], places[-1]:
        refuse(seven_four | {"steps": steps[:i] + steps[i + 2 :]}, "Farkas|leaf|the record here")


def test_the_parts_of_a_region_hold_each_point_that_has_fewer_quads():
    def holds(region, x):
        return all(a <= x[j] and (b is None or x[j] <= b) for j, (a, b) in region.items())

    points = list(itertools.product(range(4), repeat=3))
    for region in {}, {0: (1, None)}, {0: (1, 2), 2: (0, 1)}, {1: (2, 2)}:
        for quads in points:
            parts = _with_fewer_quads(region, (9, 9, 9, 9, *quads))
            for x in points:
                fewer = any(a < b for a, b in zip(x, quads, strict=True))
                assert sum(holds(part, x) for part in parts) == (holds(region, x) and fewer)
