"""A forgery aimed at each topological rule. Each is refused, and for the right reason."""

import json

import pytest

import kneser as kn
from kneser.check.core.algebra import dot
from kneser.check.core.values import Refusal
from kneser.check.facts import equations, leaves, surgery
from kneser.common.run import Run
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.search import stream_rays
from kneser.surfaces.equations import matching_cone
from tests.check.documents import DONE, accept, document, fixture, piece, proved, refuse, table

SPHERE, TWO_VERTEX_SPHERE, SOLID_TORUS = "bkaagj", "bkaagb", "bGaj"
RP3, L31, L83, S2XS1, TWISTED = "cMcabbgqw", "cMcabbjak", "cMcabbjqs", "cMcabbjaj", "cPcbbbajs"
POINCARE, RP2XS1, FIGURE_EIGHT = "fvPQcdecedekrsnrs", "dLQbcccajqs", "cPcbbbiht"
IDEAL_SOLID_TORUS, HIDDEN_SPHERE = "cMcabbgds", "dLQacccbnjk"
CRUSH_RP3 = ["crush", "quad", [0, 0, 0, 1, 0, 0]]
CRUSH_S2XS1 = ["crush", "quad", [0, 0, 1, 0, 0, 1]]
UNPROVED = "do not prove the answer"
NOT_A_SPHERE = "no sphere, disc or one-sided plane"


def steps_of(name):
    return fixture(name)["steps"]


def efficiency(t):
    """The records that show ``t`` efficient, without the last."""
    return proved("zero-efficient", t)["steps"][:-1]


def complete_list(t, coords, **keywords):
    """The rays, and the records of their tree."""
    tree = Tree()
    rays = sorted(stream_rays(matching_cone(kn.load(t), coords, **keywords), Run(), tree=tree))
    return rays, [["tree", json.loads(chunk)] for chunk in tree.chunks()]


def summed(*parts):
    first, *others = map(kn.load, parts)
    for other in others:
        first = first.connected_sum(other)
    return first.simplify()


class TestTables:
    @pytest.mark.parametrize(
        ("row", "reason"),
        [
            ([[0, [1, 0, 2, 3]], None, None, None], "do not pair off"),
            ([[0, [0, 1, 3, 2]], None, None, None], "do not pair off"),
            ([[0, [1, 0, 3, 2]], [0, [1, 0, 3, 2]], None, None], "in reverse"),
            ([[0, [1, 1, 2, 3]], None, None, None], "permutation"),
            ([[-1, [1, 0, 2, 3]], [-1, [1, 0, 2, 3]], None, None], "a neighbour"),
            ([None, None, None], "must have 4 items"),
        ],
    )
    def test_bad_gluings(self, row, reason):
        refuse(document("sphere", {"triangulation": [row]}, False, [DONE]), reason)

    def test_a_pinched_vertex(self):
        refuse(document("sphere", "cHibbhd", False, [DONE]), "no disc")

    @pytest.mark.parametrize(
        ("code", "reason"),
        [
            ([[1, 3, 2, 4], [2, 4, 3, 1]], "not planar"),
            ([[4, 1, 3, 2], [2, 3, 1, 4]], "more than one component"),
            ([[1, 1, 2, 3]], "twice"),
            ([[2, 4, 1, 5], [3, 1, 4, 6], [5, 3, 6, 2]], "outgoing arc"),
        ],
    )
    def test_bad_diagrams(self, code, reason):
        refuse(document("unknot", {"knot": code}, False, [DONE]), reason)


class TestChanges:
    def test_an_illegal_move(self):
        refuse(document("sphere", SPHERE, True, [["moves", [["2-3", 0, 0]]], DONE]), "not distinct")

    def test_moves_cannot_show_a_triangulation_efficient(self):
        steps = steps_of("sphere-yes")
        refuse(document("zero-efficient", "cMcabbgqs", True, steps), "the record here")

    def test_a_disconnected_subject_cannot_change(self):
        refuse(document("sphere", SPHERE * 2, False, [["cone"], DONE, DONE]), "only a connected")

    def test_crushing_a_torus(self):
        refuse(document("sphere", SPHERE, True, [["crush", "quad", [1, 0, 0]]]), NOT_A_SPHERE)

    def test_crushing_a_torus_beside_a_sphere(self):
        beside = ["crush", "standard", [1, 1, 1, 1, 0, 0, 0]]
        refuse(document("sphere", SPHERE, True, [beside, DONE]), "vertex link")
        torus = kn.NormalSurface(SPHERE, [1, 0, 0], "quad").vector("standard")
        beside[2] = [a + b for a, b in zip(torus, beside[2], strict=True)]
        refuse(document("sphere", SPHERE, True, [beside]), "not extreme")

    def test_crushing_a_two_sided_plane(self):
        plane = ["crush", "quad", [0, 0, 0, 0, 0, 0, 0, 1, 0]]
        refuse(document("summands", RP2XS1, [], [plane]), NOT_A_SPHERE)

    def test_crushing_to_an_invalid_edge(self):
        t = kn.load("eLAkbccddrrhgg")
        spheres = (s for s in kn.vertex_surfaces(t) if s.euler_characteristic == 2)
        sphere = next(s for s in spheres if not s.crush().is_valid)
        steps = [["crush", "quad", sphere.vector()], DONE]
        refuse(document("irreducible", t, False, steps), "in reverse")

    def test_crushing_where_the_theorem_fails(self):
        disc = ["crush", "quad", [0, 0, 0, 0, 0, 0, 0, 0, 1]]
        refuse(document("solid-torus", "dbHacq", False, [disc, DONE]), "may be crushed")
        sphere = ["crush", *steps_of("zero-efficient-no-ideal")[0][1:]]
        refuse(document("solid-torus", HIDDEN_SPHERE, True, [sphere]), "may be crushed")

    def test_a_piece_cannot_be_skipped(self):
        honest = fixture("summands")
        del honest["steps"][-1]
        refuse(honest, "end before the proof")

    def test_limits(self, monkeypatch):
        monkeypatch.setattr(surgery, "MAX_TRUNCATED", 100)
        steps = [["truncate"], ["cone"]] * 10 + [DONE]
        refuse(document("solid-torus", FIGURE_EIGHT, False, steps), "to be truncated")
        monkeypatch.setattr(surgery, "MAX_DISCS", 1)
        refuse(fixture("haken-no"), "over 1 discs")
        monkeypatch.setattr(equations, "MAX_FORMS", 1)
        refuse(fixture("zero-efficient-yes"), "over 1 forms")


class TestListsWithTriangles:
    @pytest.mark.parametrize("coords", ["standard", "almost-normal"])
    def test_wrong_lists(self, coords):
        honest = fixture(f"vertex-surfaces-{coords}")
        first, *others = honest["answer"]
        doubled = [2 * entry for entry in first]
        for answer in others, [first, first, *others], [doubled, *others]:
            refuse(honest | {"answer": answer}, UNPROVED)
        (name, rays), *tree = honest["steps"]
        refuse(honest | {"steps": [[name, rays[1:]], *tree]}, "missing from the list")
        refuse(honest | {"steps": tree}, "must start from the list")

    def test_completed_quad_rays_are_not_enough(self):
        honest = proved("vertex-surfaces", SOLID_TORUS, coords="standard")
        completed = kn.vertex_surfaces(SOLID_TORUS).vectors("standard")
        refuse(honest | {"answer": completed}, UNPROVED)
        refuse(honest | {"options": honest["options"] | {"closed": True}}, "fails an equation")


class TestEfficiency:
    def test_a_form_left_out(self):
        steps = efficiency(L83)
        refuse(document("zero-efficient", L83, True, [*steps[:-1], DONE]), "tree is missing")

    def test_a_null_vector_for_a_form(self):
        steps = [["efficient"], ["tree", [{"null": [0]}]], DONE]
        refuse(document("zero-efficient", RP3, True, steps), "must be an array")

    @pytest.mark.parametrize("t", [RP3, S2XS1, SOLID_TORUS, TWISTED])
    def test_a_list_that_holds_a_sphere_or_disc(self, t):
        rays, tree = complete_list(t, "quad")
        steps = [["efficient-list", "quad", rays], *tree, DONE]
        refuse(document("zero-efficient", t, True, steps), "holds a non-trivial")

    def test_bounds_at_a_cusp_of_genus_two(self):
        t = "dLQbcccdlrv"
        (name, corners), *trees = efficiency(t)
        assert name == "efficient-bounded"
        for forged, reason in [
            (corners * 2, "named twice"),
            ([12], "a corner"),
            (corners[:-1], "a Farkas vector"),
        ]:
            refuse(document("zero-efficient", t, True, [[name, forged], *trees, DONE]), reason)
        refuse(document("zero-efficient", t, True, [[name, corners], DONE]), "tree is missing")
        refuse(proved("zero-efficient", t) | {"version": 1}, "needs version 2")

    @pytest.mark.parametrize("t", [RP3, HIDDEN_SPHERE, SOLID_TORUS])
    def test_bounds_at_other_vertices(self, t):
        steps = [["efficient-bounded", [0]], DONE]
        refuse(document("zero-efficient", t, True, steps), "does not have χ < 0")

    def test_bounds_cannot_hide_a_surface_with_triangles_at_the_root(self, monkeypatch):
        """With every corner listed, the plane is still a point at which a form is positive."""
        t, plane = "gLAwQacbdfffbgbdjxl", [0] * 6 + [1] + [0] * 11
        refuse(document("zero-efficient", t, True, [["efficient-bounded", []], DONE]), "missing")
        own, asked = piece(t), []
        assert own.link_euler == [1, 2, -1]
        monkeypatch.setattr(leaves, "check_nowhere_positive", lambda *x: asked.append(x[:2]))
        accept(document("zero-efficient", t, True, [["efficient-bounded", own.corners[2]], DONE]))
        cone, point = asked[0][0], [*plane, 1]
        cone.point(point)
        assert max(dot(form, point) for _, form in asked) == 1
        with pytest.raises(Refusal, match="fails an inequality"):
            cone.point([*plane, 0])

    def test_quad_rays_of_an_ideal_triangulation(self):
        rays, tree = complete_list(HIDDEN_SPHERE, "quad", closed=True)
        steps = [["efficient-list", "quad", rays], *tree, DONE]
        refuse(document("zero-efficient", HIDDEN_SPHERE, True, steps), "must be one of standard")

    def test_a_two_sided_plane_spoils_nothing(self):
        plane = ["inefficient", "quad", [0, 0, 0, 0, 0, 0, 0, 1, 0]]
        refuse(document("zero-efficient", RP2XS1, False, [plane, DONE]), NOT_A_SPHERE)

    def test_a_spun_surface(self):
        spun = ["inefficient", "quad", kn.vertex_surfaces(FIGURE_EIGHT)[0].vector()]
        refuse(document("zero-efficient", FIGURE_EIGHT, False, [spun, DONE]), "fails an equation")

    def test_no_proof(self):
        for answer in True, False:
            refuse(document("zero-efficient", L83, answer, [DONE]), UNPROVED)


class TestSpheres:
    def test_an_octagon_before_efficiency(self):
        honest = fixture("sphere-yes")
        refuse(honest | {"steps": [honest["steps"][0], *honest["steps"][-2:]]}, "proves nothing")

    def test_an_octagon_surface_that_is_no_sphere(self):
        surfaces = kn.vertex_surfaces(POINCARE, "quad-oct")
        for vector in [[0] * 30, *surfaces.vectors()[:5]]:
            steps = [*efficiency(POINCARE), ["octagon", vector], DONE]
            refuse(document("sphere", POINCARE, True, steps), "no component that is a sphere")

    @pytest.mark.parametrize("t", [TWO_VERTEX_SPHERE, SOLID_TORUS, FIGURE_EIGHT, RP2XS1])
    def test_octagons_where_the_theorem_fails(self, t):
        refuse(document("sphere", t, False, [["no-octagon"], DONE]), "octagons need")

    def test_efficiency_alone_decides_nothing(self):
        for answer in True, False:
            refuse(document("sphere", POINCARE, answer, [*efficiency(POINCARE), DONE]), UNPROVED)

    def test_a_summand_lost_in_crushing(self):
        refuse(document("sphere", S2XS1, True, [CRUSH_S2XS1]), UNPROVED)
        steps = proved("summands", RP3)["steps"]
        refuse(document("sphere", RP3, True, steps), UNPROVED)

    @pytest.mark.parametrize(
        ("question", "t"),
        [
            ("sphere", "baa"),
            ("ball", SPHERE),
            ("sphere", "a"),
            ("sphere", "bkaajn"),
            ("ball", "baabaa"),
        ],
    )
    def test_the_wrong_shape(self, question, t):
        refuse(document(question, t, True, [DONE]), UNPROVED)

    def test_a_sphere_with_two_holes_is_no_ball(self):
        t = kn.load("baa").connected_sum(kn.load("baa"))
        steps = [["cone"], *proved("sphere", t.cone_boundary())["steps"]]
        refuse(document("ball", t, True, steps), UNPROVED)

    def test_several_vertices_without_efficiency(self):
        t = kn.load(POINCARE).apply(kn.Move("1-4", 0))
        refuse(document("sphere", t, True, [DONE]), UNPROVED)


class TestRepresentations:
    SWAP, FIXED = [1, 0], [0, 1]

    def no_sphere(self, t, actions):
        return document("sphere", t, False, [["representation", actions], DONE])

    def test_trivial(self):
        refuse(self.no_sphere(SPHERE, [self.FIXED] * 4), "trivial")

    def test_a_broken_relation(self):
        refuse(self.no_sphere(SPHERE, [self.SWAP] * 4), "does not hold")
        refuse(self.no_sphere(SPHERE, [self.SWAP, *[self.FIXED] * 3]), "does not hold")

    def test_a_change_of_names(self):
        """Renaming the sheets over one tetrahedron satisfies every relation."""
        actions = [
            self.FIXED if to[0] == t else self.SWAP
            for t, row in enumerate(table("cMcabbgqs"))
            for to in row
        ]
        refuse(self.no_sphere("cMcabbgqs", actions), "no spanning tree")

    def test_no_permutation(self):
        refuse(self.no_sphere(SPHERE, [[0, 0]] * 4), "permutation")
        refuse(self.no_sphere(SPHERE, [self.SWAP, [0], [0], [0]]), "must have 2 items")

    def test_an_abelian_group_may_be_a_solid_torus(self):
        actions = [self.SWAP if to else None for to in table(SOLID_TORUS)[0]]
        steps = [["representation", actions], DONE]
        refuse(document("solid-torus", SOLID_TORUS, False, steps), UNPROVED)


class TestSolidTori:
    def test_closed_surfaces_cannot_see_the_disc(self):
        steps = steps_of("zero-efficient-yes-ideal")
        refuse(document("solid-torus", IDEAL_SOLID_TORUS, False, steps), UNPROVED)

    def test_angles_with_unglued_faces(self):
        steps = [["strict-angles", [1, 1, 1, 3]], DONE]
        refuse(document("solid-torus", SOLID_TORUS, False, steps), "ideal piece")

    def test_angles_that_are_not_strict(self):
        taut = fixture("taut-structures")["answer"][0]
        steps = [["strict-angles", taut], DONE]
        refuse(document("solid-torus", FIGURE_EIGHT, False, steps), "an angle is zero")
        refuse(document("strict-angle-structure", FIGURE_EIGHT, taut, []), UNPROVED)

    def test_a_farkas_vector_against_angles_that_exist(self):
        steps = [["tree", [[1, 1, -2, -2]]]]
        refuse(document("strict-angle-structure", FIGURE_EIGHT, None, steps), "not strict")

    def test_a_homology_sphere_beside_the_solid_torus(self):
        t = summed(SOLID_TORUS, POINCARE)
        honest = proved("solid-torus", t, shortcuts=False)
        refuse(honest | {"answer": True}, UNPROVED)

    def test_a_torus_that_remains(self):
        refuse(fixture("unknot-no") | {"answer": True}, UNPROVED)
        refuse(fixture("unknot-no") | {"answer": True, "steps": [DONE]}, UNPROVED)
        refuse(document("solid-torus", SOLID_TORUS, False, [DONE]), UNPROVED)

    def test_a_knot_is_no_subject_for_other_questions(self):
        refuse(fixture("unknot-yes") | {"question": "sphere"}, "this question's subject")


class TestDecompositions:
    def test_wrong_summands(self):
        honest = fixture("summands")
        for answer in (
            honest["answer"][1:],
            [*honest["answer"], table(SPHERE)],
            [*honest["answer"], honest["answer"][-1]],
            [table(L83), *honest["answer"][1:]],
        ):
            refuse(honest | {"answer": answer}, UNPROVED)

    def test_the_wrong_bundle(self):
        refuse(proved("summands", TWISTED) | {"answer": [table(S2XS1)]}, UNPROVED)
        refuse(proved("summands", S2XS1) | {"answer": [table(TWISTED)]}, UNPROVED)

    def test_a_summand_that_is_not_shown_prime(self):
        t = summed(RP3, L31)
        refuse(document("summands", t, [table(t)], [DONE]), UNPROVED)
        refuse(document("irreducible", t, True, [DONE]), UNPROVED)

    def test_a_sphere_as_a_summand(self):
        honest = fixture("sphere-yes")
        steps = [step for step in honest["steps"] if step[0] != "octagon"]
        t = kn.load("cMcabbgqs")
        refuse(document("summands", t, [table(t)], steps), UNPROVED)

    def test_a_leaf_that_may_be_a_sphere_makes_nothing_reducible(self):
        [rest] = kn.NormalSurface(RP3, CRUSH_RP3[2], "quad").crush().components()
        assert kn.is_sphere(rest)
        grown = ["moves", [["1-4", 0, 0]]]
        refuse(document("irreducible", RP3, False, [CRUSH_RP3, grown, DONE]), UNPROVED)

    def test_lost_summands_count(self):
        refuse(document("irreducible", S2XS1, True, [CRUSH_S2XS1]), UNPROVED)
        steps = proved("summands", t := summed(RP3, L31))["steps"]
        refuse(document("irreducible", t, True, steps), UNPROVED)

    @pytest.mark.parametrize("question", ["summands", "irreducible", "haken"])
    @pytest.mark.parametrize("t", [SOLID_TORUS, FIGURE_EIGHT, "a", L83 * 2])
    def test_subjects_that_are_not_closed_manifolds(self, question, t):
        answer = [] if question == "summands" else False
        refuse(document(question, t, answer, [DONE]), "closed and connected")


class TestHaken:
    def test_non_orientable(self):
        steps = [*efficiency(RP2XS1), DONE, DONE]
        refuse(document("haken", RP2XS1, True, steps), "orientable")

    def test_infinite_homology_without_irreducibility(self):
        refuse(document("haken", S2XS1, True, [DONE, DONE]), UNPROVED)
        refuse(document("haken", S2XS1, True, [CRUSH_S2XS1, DONE]), UNPROVED)

    def test_a_surface_without_irreducibility(self):
        honest = fixture("haken-yes")
        second = honest["steps"].index(DONE)
        refuse(honest | {"steps": honest["steps"][second:]}, UNPROVED)

    def test_a_compressible_surface(self):
        for ray in kn.vertex_surfaces(L83):
            sides = [DONE] * len(ray.cut().components())
            steps = [*efficiency(L83), DONE, ["incompressible", "quad", ray.vector()], *sides, DONE]
            refuse(document("haken", L83, True, steps), "not shown to be incompressible")

    def test_a_compression_is_no_incompressibility(self):
        _, (_, [ray]), _, *sides = steps_of("haken-no")
        steps = [*efficiency(L83), DONE, ["incompressible", "quad", ray], *sides]
        refuse(document("haken", L83, True, steps), "not shown to be incompressible")

    def test_a_projective_plane(self):
        first = proved("irreducible", RP3)["steps"]
        steps = [*first, ["incompressible", *CRUSH_RP3[1:]], DONE, DONE]
        refuse(document("haken", RP3, True, steps), "projective plane")

    def test_one_sided_rays_count(self):
        t = "gLALQbccefffemkbemi"
        rays, tree = complete_list(t, "quad")
        steps = [DONE, ["compressible", rays], *tree, *[DONE] * (len(rays) + 1)]
        refuse(document("haken", t, False, steps), "not shown to compress")
        steps[1] = ["compressible", []]
        refuse(document("haken", t, False, steps), "missing from the list")

    def test_surfaces_only_in_the_second_reduction(self):
        refuse(document("haken", L83, False, steps_of("haken-no")[1:]), "the record here")

    def test_no_proof(self):
        refuse(document("haken", L83, False, [DONE, DONE]), UNPROVED)
