"""Forgeries aimed at `handlebody` and `compressing-disc`, and at the guards of a sum."""

import pytest

import kneser as kn
from kneser.check.core.reading import Steps
from kneser.check.core.triangulation import IDENTITY
from kneser.check.core.values import Refusal
from kneser.check.facts.reductions import EFFICIENT, Leaf
from kneser.check.facts.sums import lost_summands
from kneser.check.questions.compressing_disc import double_cover
from kneser.recognition.engine.pieces import written
from tests.check.documents import DONE, accept, document, fixture, own_table, piece, proved, refuse
from tests.check.test_forgeries import (
    FIGURE_EIGHT,
    IDEAL_SOLID_TORUS,
    L31,
    POINCARE,
    RP3,
    S2XS1,
    SOLID_TORUS,
    UNPROVED,
    steps_of,
    summed,
)

GIESEKING, SOLID_KLEIN_BOTTLE = "bkaaid", "dbHacq"


class TestHandlebodies:
    @pytest.mark.parametrize("genus", [None, 0, 1, 3, -2])
    def test_the_wrong_genus(self, genus):
        refuse(fixture("handlebody-genus-2") | {"answer": genus}, UNPROVED)

    @pytest.mark.parametrize("answer", [False, True, "0", [0]])
    def test_what_is_no_genus(self, answer):
        refuse(fixture("handlebody-ball") | {"answer": answer}, "a genus, or null")

    @pytest.mark.parametrize("summand", [POINCARE, RP3, S2XS1])
    def test_a_summand_kept_or_deleted(self, summand):
        t = summed(kn.examples.handlebody(2), summand)
        for question in "handlebody", "compressing-disc":
            refuse(document("handlebody", t, 2, proved(question, t)["steps"]), UNPROVED)

    def test_a_boundary_that_remains(self):
        refuse(document("handlebody", SOLID_TORUS, 1, [DONE]), UNPROVED)
        refuse(
            fixture("unknot-no") | {"version": 2, "question": "handlebody", "answer": 1}, UNPROVED
        )

    @pytest.mark.parametrize("t", ["a", "bkaagj", "baabaa", "baabkaagj", SOLID_KLEIN_BOTTLE])
    def test_the_wrong_shape(self, t):
        for genus in 0, 1:
            refuse(document("handlebody", t, genus, [DONE]), UNPROVED)
        assert accept(document("handlebody", t, None, [DONE])).answer is None

    def test_a_free_group_is_not_abelian(self):
        t = kn.examples.handlebody(2)
        own, swaps, actions = piece(t), iter([[1, 0, 2], [0, 2, 1]]), {}
        assert not own.internal_edges
        for tet, f, u, p in own.glued:
            if (tet, f) not in actions:
                action = [0, 1, 2] if (tet, f) in own.tree else next(swaps)
                actions[tet, f] = actions[u, p[f]] = action
        record = ["representation", [actions.get(divmod(j, 4)) for j in range(4 * t.size)]]
        refuse(document("handlebody", t, None, [record, DONE]), UNPROVED)

    def test_closed_surfaces_cannot_see_the_disc(self):
        steps = steps_of("zero-efficient-yes-ideal")
        refuse(document("handlebody", IDEAL_SOLID_TORUS, None, steps), UNPROVED)
        refuse(document("compressing-disc", IDEAL_SOLID_TORUS, False, steps), UNPROVED)

    @pytest.mark.parametrize("name", ["handlebody-ball", "compressing-disc-yes"])
    def test_version_1_has_no_such_question(self, name):
        refuse(fixture(name) | {"version": 1}, "needs version 2")


class TestCompressingDiscs:
    @pytest.mark.parametrize("t", [SOLID_TORUS, FIGURE_EIGHT, GIESEKING, SOLID_KLEIN_BOTTLE])
    def test_no_proof(self, t):
        for answer in True, False:
            refuse(document("compressing-disc", t, answer, [DONE]), UNPROVED)

    def test_a_disc_with_trivial_boundary(self):
        t = kn.load(FIGURE_EIGHT).truncate().simplify()
        tet, face = piece(t).unglued[0]
        t = kn.Triangulation.from_gluings(t.size + 1, [*t.gluings(), (tet, face, t.size, IDENTITY)])
        disc = kn.find_sphere_or_disc(t)
        assert disc.has_boundary
        steps = [["crush", *written(disc)], *[DONE] * len(disc.crush().components())]
        refuse(document("compressing-disc", t, True, steps), UNPROVED)

    def test_coning_does_not_lower_the_boundary(self):
        refuse(document("compressing-disc", SOLID_TORUS, True, [["cone"], DONE]), UNPROVED)

    def test_one_rigid_piece_is_not_enough(self):
        t = kn.load(FIGURE_EIGHT).truncate().simplify().connected_sum(SOLID_TORUS)
        refuse(proved("compressing-disc", t) | {"answer": False}, UNPROVED)

    @pytest.mark.parametrize("t", ["a", SOLID_TORUS * 2])
    def test_subjects_that_are_not_connected(self, t):
        refuse(document("compressing-disc", t, False, [DONE]), "must be connected")

    def test_a_projective_plane_never_compresses(self):
        t = kn.load("cMcabbgci")
        assert {b.euler_characteristic for b in t.boundary_components} == {1}
        refuse(document("compressing-disc", t, True, [DONE]), UNPROVED)
        assert kn.verify(kn.prove("compressing-disc", t)).answer is False

    @pytest.mark.parametrize("t", [GIESEKING, SOLID_KLEIN_BOTTLE, "dLQbcccajqs"])
    def test_the_double_cover_is_the_library_s(self, t):
        assert double_cover(piece(t)) == own_table(kn.load(t).double_cover())


def test_two_spheres_are_not_a_sphere():
    steps, two = Steps(iter(()), 0), piece("bkaagj" * 2)
    leaf = Leaf(steps.stage(two))
    leaf.shown.add(EFFICIENT)
    assert not leaf.is_sphere(steps)


def test_all_of_the_homology_must_add_up():
    lens = {p: piece(kn.examples.lens(p, 1)) for p in (4, 5, 6, 30)}
    assert lost_summands(lens[30], [lens[5]]) == ([], ["RP³", "L(3,1)"])
    assert lost_summands(piece(summed(RP3, L31, S2XS1)), [lens[6]]) == (["S²×S¹"], [])
    for whole, kept in (4, []), (5, []), (5, [30]), (6, [4]), (6, [6, 6]):
        with pytest.raises(Refusal, match="does not add up"):
            lost_summands(lens[whole], [lens[p] for p in kept])
    with pytest.raises(Refusal, match="does not add up"):
        lost_summands(lens[5], [lens[5], piece(S2XS1)])
