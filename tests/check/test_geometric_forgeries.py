"""Reductions whose every step is well formed, but which break one rule of a decomposition."""

import cmath
import json
from fractions import Fraction

import pytest
from flint import acb, arb, ctx, fmpq

import kneser as kn
from kneser.angles.strict import strict_or_farkas
from kneser.check.core.triangulation import walk
from kneser.check.core.values import Refusal
from kneser.check.facts.geometry.gaussian import SCALE, Gaussian, logarithm
from kneser.common.run import Run
from kneser.proofs.encoding import records
from kneser.recognition.decomposition import blocks
from kneser.recognition.decomposition.covering import has_strict_cover
from kneser.recognition.decomposition.drilling import filled_volume
from kneser.recognition.decomposition.search import find_parts
from kneser.recognition.engine.exteriors import drilled, make_ideal
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.markings.curves import combination, with_pairs
from kneser.triangulation.moves.move import result_of
from kneser.triangulation.moves.simplify import scramble
from tests.check.documents import DONE, accept, document, fixture, own_table, proved, refuse
from tests.recognition.decomposition.test_merging import BAND, CABLE, TREFOIL

FIGURE_EIGHT = "cPcbbbiht"
REGULAR = [round(x * SCALE) for x in (0.5, 0.75**0.5)]
RUN = Run()


class Forgery:
    """A certificate of `hyperbolic`, from whatever is done to ``root``."""

    def __init__(self, subject):
        self.t = kn.load(subject)
        self.root = MarkedPiece(self.t, recording=True)
        self.first = [] if self.t.is_closed else [("curves", self.root.subject()["curves"])]

    def claiming(self, answer):
        steps = [*map(json.loads, records([*self.first, *self.root.reduction()]))]
        return document("hyperbolic", self.t, answer, steps)

    def fails(self, reason):
        for answer in True, False:
            refuse(self.claiming(answer), reason)


def surfaces(piece, euler, *, bounded=False, two_sided=True):
    for surface in kn.vertex_surfaces(piece.t, "standard"):
        kind = surface.euler_characteristic, surface.has_boundary, surface.is_two_sided
        if kind == (euler, bounded, two_sided):
            yield surface


def witness(parts):
    for part in parts:
        make_ideal(part, RUN)
        find_parts(part, 1, RUN)


def filling(slope):
    return kn.examples.figure_eight().fill([slope])


def drill_until(piece, wanted):
    """Drill an edge that leaves what is wanted, in some triangulation of a closed piece."""
    for seed in range(40):
        make_ideal(piece, RUN, seed)
        for edge in range(len(piece.t.edges)):
            if wanted(exterior := drilled(piece, edge, RUN)):
                return piece.adopt(exterior)
        piece.scramble(seed)
    raise AssertionError("no edge serves")


class TestSpheres:
    def test_a_crush_may_not_delete_an_l31(self):
        forgery = Forgery(kn.load("L(3,1)").connected_sum(kn.load("L(3,1)")).simplify())
        spheres = (s for s in surfaces(forgery.root, 2) if any(s.vector("quad")))
        forgery.root.crush(next(s for s in spheres if len(s.crush().homology().torsion) < 2))
        forgery.fails("deletes an L")

    def test_a_crush_may_not_lose_the_boundary(self):
        forgery = Forgery("bGaj")
        discs = surfaces(forgery.root, 1, bounded=True)
        forgery.root.crush(next(s for s in discs if any(s.vector("quad"))))
        forgery.fails("only a closed piece may be crushed")

    def test_a_sphere_must_be_capped(self):
        forgery = Forgery("RP3")
        forgery.root.cut(next(surfaces(forgery.root, 2)))
        forgery.fails("bounded by tori")

    def test_no_sphere_after_a_torus(self):
        forgery = Forgery(filling((1, 1)))
        part = forgery.root.cut(next(surfaces(forgery.root, 0))).parts[0]
        make_ideal(part, RUN)
        part._move(*_with_a_vertex(part))
        part.cut(next(surfaces(part, 2)))
        forgery.fails("a sphere is cut after a torus")

    def test_a_summand_cannot_pass_for_the_sphere(self):
        steps = [["sphere"], DONE, DONE]
        for subject in kn.examples.poincare(), filling((1, 2)):
            refuse(document("hyperbolic", subject, False, steps), "not shown to be the 3-sphere")


def _with_a_vertex(piece):
    log = [("1-4", 0, 0)]
    return result_of(piece.t, log, RUN), log


class TestCuts:
    def test_a_torus_round_a_knot_does_not_make_a_manifold_toroidal(self):
        for seed in range(40):
            forgery = Forgery(filling((5, 1)))
            forgery.root.scramble(seed)
            make_ideal(forgery.root, RUN, seed)
            if torus := next(surfaces(forgery.root, 0), None):
                break
        witness(forgery.root.cut(torus).parts)
        forgery.fails("a torus bounds a solid torus")

    def test_nor_does_the_link_of_a_cusp(self):
        forgery = Forgery(FIGURE_EIGHT)
        witness(forgery.root.cut(next(surfaces(forgery.root, 0))).parts)
        forgery.fails("T2xI lies beside another piece")

    @pytest.mark.parametrize(
        ("subject", "kind", "reason"),
        [
            ("RP3", {"euler": 1, "two_sided": False}, "must be two-sided"),
            ("L(4,1)", {"euler": 0, "two_sided": False}, "must be two-sided"),
            ("bGaj", {"euler": 1, "bounded": True}, "a sphere, a torus or an annulus"),
        ],
    )
    def test_other_surfaces(self, subject, kind, reason):
        forgery = Forgery(subject)
        forgery.root.cut(next(surfaces(forgery.root, **kind)))
        forgery.fails(reason)

    def test_a_leaf_needs_a_witness(self):
        Forgery(FIGURE_EIGHT).fails("has no witness")
        Forgery("S3").fails("has no witness")

    def test_the_subject_is_connected_orientable_and_bounded_by_tori(self):
        curves = [["curves", []], DONE]
        refuse(document("hyperbolic", "bkaaid", False, curves), "must be orientable")
        refuse(document("hyperbolic", "baa", False, curves), "bounded by tori")
        refuse(document("hyperbolic", FIGURE_EIGHT, True, curves), "bounded by tori")
        refuse(document("hyperbolic", "bkaagjbkaagj", False, [DONE]), "must be connected")


def annulus_forgeries(subject):
    """For each vertex annulus, a cut along it, with a proof for each part that is a solid torus."""
    forgery = Forgery(subject)
    forgery.root.make_compact(RUN)
    compact = forgery.root.fork()
    for annulus in surfaces(compact, 0, bounded=True):
        forgery.root = compact.fork()
        cut = forgery.root.cut(annulus)
        yield forgery, cut, all(blocks.solid_torus(part, RUN) for part in cut.parts)


class TestBlocks:
    def test_no_annulus_fibres_a_hyperbolic_manifold(self):
        forgery, *_ = next(annulus_forgeries(FIGURE_EIGHT))
        forgery.fails("not shown to be a solid torus|bounded by tori")

    def test_an_annulus_over_a_band_is_not_one_over_a_disc(self):
        forgery = next(
            f for f, cut, solid in annulus_forgeries(BAND) if solid and len(cut.parts) == 1
        )
        forgery.fails("meet one torus and leave two parts")

    def test_a_solid_torus_has_one_description(self):
        reasons = set()
        for forgery, _, solid in annulus_forgeries("D x S1"):
            if solid:
                with pytest.raises(Refusal) as refusal:
                    accept(forgery.claiming(False))
                reasons.add(str(refusal.value).partition(": ")[2])
        assert "an annulus cuts up a solid torus" in reasons

    def test_an_annulus_of_meridians_is_not_vertical(self):
        """It cuts the solid torus plus a lens space into two solid tori."""
        subject = kn.load("D x S1").connected_sum(kn.load("L(3,1)")).simplify()
        for seed in range(20):
            for forgery, cut, solid in annulus_forgeries(scramble(subject, 4, seed)):
                if solid and len(cut.parts) == 2:
                    return forgery.fails("finite order in homology")
        raise AssertionError("no annulus serves")

    def test_no_second_annulus(self):
        forgery, cut, _ = next(annulus_forgeries(CABLE))
        cut.parts[0].make_compact(RUN)
        cut.parts[0].cut(next(surfaces(cut.parts[0], 0, bounded=True)))
        forgery.fails("that an annulus leaves must be a solid torus")

    def test_a_knot_is_no_solid_torus(self):
        forgery = Forgery(FIGURE_EIGHT)
        forgery.root.note("solid-torus", proof=[DONE])
        forgery.fails("not shown to be a solid torus")

    def test_other_manifolds_with_three_cusps_are_not_pants(self):
        forgery = Forgery("gvLQQcdeffeffffaafa")
        forgery.root.note("pants")
        forgery.fails("the piece is not fLAP")


class TestDrilling:
    def test_a_hyperbolic_exterior_says_nothing_of_its_filling(self):
        forgery = Forgery(filling((1, 1)))
        drill_until(forgery.root, lambda piece: strict_or_farkas(piece.t, RUN)[0])
        forgery.root.note("strict-angles", strict_or_farkas(forgery.root.t, RUN)[0])
        forgery.fails("has no witness")

    def test_the_sphere_is_no_summand(self):
        forgery = Forgery("S3")
        drill_until(forgery.root, lambda piece: blocks.solid_torus(piece, RUN))
        forgery.fails("the 3-sphere|is a fibre")

    def test_a_filling_along_the_fibre_is_not_prime(self):
        def is_trefoil(piece):
            return piece.t.homology().rank == 1 and blocks.find_block(
                piece, lambda t: surfaces(MarkedPiece(t), 0, bounded=True), RUN
            )

        forgery = Forgery(kn.load(TREFOIL).with_curves().fill([fibre_of(TREFOIL)]))
        drill_until(forgery.root, is_trefoil)
        forgery.fails("the meridian of a drilling is a fibre")

    def test_no_torus_after_it(self):
        forgery = Forgery(filling((5, 1)))
        drill_until(forgery.root, lambda piece: len(piece.t.vertices) == 1)
        forgery.root.cut(next(surfaces(forgery.root, 0)))
        forgery.fails("a torus is cut after a drilling")

    def test_only_a_closed_piece(self):
        forgery = Forgery(kn.load("RP3").connected_sum(kn.load(FIGURE_EIGHT)))
        t = forgery.root.t
        inner = [(v.index, v.index) for v in t.vertices if not v.is_ideal]
        forgery.root.drill(next(e.index for e in t.edges if tuple(e.vertices) in inner))
        forgery.fails("only a closed piece may be drilled")


def fibre_of(name):
    (_, b), (_, d) = kn.decompose(name).boundary[0].matrix
    return d, -b


def with_shapes(document, change):
    steps = [["shapes", change(s[1])] if s[0] == "shapes" else s for s in document["steps"]]
    return document | {"steps": steps}


class TestShapes:
    @pytest.mark.parametrize(
        ("change", "reason"),
        [
            (lambda zs: [[x + SCALE // 20, y] for x, y in zs], "near a solution"),
            (lambda zs: [REGULAR] * len(zs), "near a solution"),
            (lambda zs: [[x, -y] for x, y in zs], "upper half plane"),
            (lambda zs: [[x, 0] for x, _ in zs], "upper half plane"),
            (lambda zs: [[x, 1] for x, _ in zs], "near a solution"),
            (lambda zs: [[0, 1]] * len(zs), "too degenerate"),
            (lambda zs: [[10**400, 1]] * len(zs), "too degenerate"),
            (lambda zs: zs[1:], "must have"),
        ],
    )
    def test_other_shapes(self, change, reason):
        refuse(with_shapes(fixture("hyperbolic-closed"), change), reason)

    def test_rough_shapes_are_enough(self):
        rough = with_shapes(
            fixture("hyperbolic-closed"), lambda zs: [[x >> 40 << 40 for x in z] for z in zs]
        )
        assert accept(rough).answer is True

    @pytest.mark.parametrize("slope", [(1, 1), (2, 1), (3, 1)])
    def test_the_complete_structure_is_no_filling(self, slope):
        forgery = Forgery(filling(slope))
        drill_until(forgery.root, lambda piece: piece.t.isosig() == FIGURE_EIGHT)
        forgery.root.note("shapes", [REGULAR] * 2)
        forgery.fails("near a solution")

    def test_a_loop_round_a_vertex_of_the_cusp_adds_no_turn(self):
        forgery = Forgery(FIGURE_EIGHT)
        (_, [(meridian, longitude)]), table = forgery.first[0], own_table(forgery.root.t)
        loop = [[t, a, d, 1] for t, a, _, _, d in walk(table, (0, 0, 1, 2, 3))[0]]
        forgery.first = [("curves", [(meridian + loop, longitude)])]
        forgery.root.note("shapes", [REGULAR] * 2)
        forgery.fails("near a solution")

    def test_shapes_speak_only_of_a_drilled_piece(self):
        t = kn.examples.figure_eight()
        ((m, n),) = t.peripheral_curves
        forgery = Forgery(with_pairs(t, [(combination([(5, m), (1, n)]), combination([(-1, m)]))]))
        assert filled_volume(forgery.root, RUN)
        forgery.fails("has no witness")

    def test_shapes_need_one_cusp(self):
        forgery = Forgery("eLPkbdcddhgggb")
        forgery.root.note("shapes", [REGULAR] * 4)
        forgery.fails("one vertex is a marked cusp")

    @pytest.mark.parametrize("z", [1j, 1e-6j, -3 + 1e-9j, 1e7 + 1e-3j, 0.5 + 0.8j])
    def test_a_logarithm_is_within_its_bound(self, z):
        def ball(x):
            return arb(fmpq(x.numerator, x.denominator))

        near, error = logarithm(exact := Gaussian.near(z))
        with ctx.workprec(200):
            true = acb(ball(exact.re), ball(exact.im)).log()
            assert abs(true - acb(ball(near.re), ball(near.im))) < ball(error)
        assert error < Fraction(1, 10**13)

    @pytest.mark.parametrize("offset", [2j * cmath.pi, 1])
    def test_a_wrong_proposal_is_not_believed(self, monkeypatch, offset):
        honest = cmath.log
        monkeypatch.setattr(cmath, "log", lambda z: honest(z) + offset)
        refuse(fixture("hyperbolic-closed"), "too degenerate|could not be confirmed")


@pytest.fixture(scope="module")
def covered():
    """m007(3,1), which has no known triangulation with positive shapes."""
    document = proved("hyperbolic", "jvLLMQQegffhhiiihguxlmpinvc")
    (at,) = (k for k, step in enumerate(document["steps"]) if step[0] == "cover")
    return document, at


class TestCovers:
    def test_a_closed_cover(self, covered):
        assert any("Gabai" in theorem for theorem in accept(covered[0]).theorems)

    def test_a_cusped_cover(self):
        forgery = Forgery(FIGURE_EIGHT)
        assert has_strict_cover(forgery.root, 2, RUN)
        assert accept(forgery.claiming(True)).answer is True

    def test_a_branched_or_disconnected_cover(self, covered):
        document, at = covered
        before, (_, action), *after = document["steps"][:at], *document["steps"][at:]
        trivial = [[0, 1]] * len(action)
        refuse(document | {"steps": [*before, ["cover", trivial], *after]}, "not connected")
        branched = [[1, 0]] * len(action)
        refuse(document | {"steps": [*before, ["cover", branched], *after]}, "a relation")

    def test_the_cover_must_be_hyperbolic_and_not_only_its_drilling(self):
        forgery = Forgery(filling((1, 1)))
        lift = MarkedPiece(forgery.root.t, recording=True)
        drill_until(lift, lambda piece: strict_or_farkas(piece.t, RUN)[0])
        lift.note("strict-angles", strict_or_farkas(lift.t, RUN)[0])
        forgery.root.note("cover", [[0]] * 4 * forgery.t.size, proof=lift.reduction())
        forgery.fails("the cover is not shown hyperbolic")

    def test_no_cover_of_a_cover(self):
        forgery = Forgery(FIGURE_EIGHT)
        forgery.root.note("cover", [[0]] * 8, proof=[("cover", [[0]] * 8)])
        forgery.fails("the record here must be one of")
