"""Forged certificates for fibring."""

import random

import pytest

import kneser as kn
from kneser.check.core.reading import Steps
from kneser.check.core.values import Refusal
from kneser.check.facts import laurent
from kneser.common.run import Run
from kneser.recognition.engine.covers import actions
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.fibring.development import Development
from kneser.recognition.fibring.levels import shifted, tree_levels
from kneser.triangulation.algebra.cohomology import dual_basis
from tests.check.documents import DONE, accept, document, fixture, proved, refuse

FIGURE_EIGHT, TWIST = "cPcbbbiht", "dLQbcccdero"  # 4₁ is fibred, and 5₂ is not
WHITEHEAD = kn.Link.from_dt([(6, 8), (2, 10, 4)])
UNPROVED = "do not prove"


def marked(name):
    t = kn.load(name).orient()
    return MarkedPiece(t, False, dual_basis(t)[:1], curves=False)


def by_hand(piece, answer, *facts):
    """A certificate for the generator, in the triangulation as it stands."""
    steps = [["class", *piece.subject()["classes"]], *facts, DONE]
    return document("fibred", piece.t, answer, steps, cls=[1])


def kernel(piece, copies):
    """The record of two developments that stop after so many copies, successful or not."""
    t, [cls] = piece.t, piece.classes
    levels, logs = tree_levels(t, cls, [0] * t.size), []
    for sign in 1, -1:
        development = Development(t, [sign * x for x in shifted(t, cls, levels)], True)
        development.advance(copies)
        logs.append([*map(list, development.log)])
    return ["kernel", levels, *logs]


def record(proof, name):
    return next(step for step in proof["steps"] if step[0] == name)


class TestKernel:
    def test_a_long_development_succeeds_only_if_the_class_is_fibred(self):
        fibred, other = marked(FIGURE_EIGHT), marked(TWIST)
        assert accept(by_hand(fibred, True, kernel(fibred, 300))).answer
        refuse(by_hand(other, True, kernel(other, 1000)), "does not lift")

    @pytest.mark.parametrize("half", [2, 3])
    def test_each_half_is_needed(self, half):
        fact = kernel(piece := marked(FIGURE_EIGHT), 100)
        fact[half] = []
        refuse(by_hand(piece, True, fact), "does not lift")

    def test_no_loops_at_all_prove_a_class_that_is_not_fibred(self):
        rng, piece = random.Random(0), marked(TWIST)
        for _ in range(10):
            log = [[t, k] for t in range(3) for k in (1, 2, 3)]
            log += [[rng.randrange(9 + 2 * i), *rng.sample(range(4), 2)] for i in range(400)]
            refuse(by_hand(piece, True, [*kernel(piece, 0)[:2], log, log]), "does not lift")

    @pytest.mark.parametrize(
        ("item", "reason"),
        [
            ([0, 0], "starts at level 1"),
            ([0, -1], "starts at level 1"),
            ([2, 1], "a tetrahedron"),
            ([-1, 1], "a tetrahedron"),
            ([-1, 0, 1], "a copy"),
            ([10**6, 0, 1], "a copy"),
            ([0, 1, 1], "two different faces"),
            ([0, 1, -1], "two different faces"),
            ([0, 1, 4], "two different faces"),
            ([0, True], "only integers"),
            ([0], "3 items"),
        ],
    )
    def test_bad_items(self, item, reason):
        fact = kernel(piece := marked(FIGURE_EIGHT), 100)
        fact[2].append(item)
        refuse(by_hand(piece, True, fact), reason)

    def test_levels_that_leave_level_zero_in_parts(self):
        """One tetrahedron of 5₂, far below the others, would lift with no work at all."""
        piece = marked(TWIST)
        for low in range(3):
            levels = [1000 * (t == low) + 100 * t for t in range(3)]
            refuse(by_hand(piece, True, ["kernel", levels, [], []]), "spanning tree|does not lift")

    def test_real_boundary_and_the_class_zero(self):
        piece = marked(kn.load(FIGURE_EIGHT).truncate().simplify())
        refuse(by_hand(piece, True, ["kernel", [0] * piece.t.size, [], []]), "no unglued face")
        zero = by_hand(marked(FIGURE_EIGHT), True, ["kernel", [0, 1], [], []])
        zero["steps"][0][1], zero["options"] = [0] * 8, {"cls": [0]}
        refuse(zero, "spanning tree|does not lift")
        refuse(zero | {"steps": [zero["steps"][0], DONE]}, UNPROVED)

    def test_the_proof_of_one_class_is_no_proof_of_another(self):
        proof, other = (proved("fibred", WHITEHEAD, cls=cls) for cls in [(1, 1), (1, 0)])
        refuse(proof | {"options": other["options"]}, "not the one that cls names")
        record(proof, "class")[:] = record(other, "class")
        with pytest.raises(Refusal):
            accept(proof | {"options": other["options"]})


class TestHomology:
    @pytest.mark.parametrize(
        "name", [FIGURE_EIGHT, "T x I / [ 2,1 | 1,1 ]", "T x I / [ 0,1 | -1,0 ]", "S2xS1", "bGaj"]
    )
    def test_no_primes_and_covers_disagree_about_a_bundle(self, name):
        piece = marked(name)
        covers = [None, *(action for d in (2, 3, 4, 5) for action in actions(piece.t, d, Run()))]
        facts = [["fibre-homology", p, action] for p in (2, 3, 5) for action in covers]
        refuse(by_hand(piece, False, *facts), UNPROVED)

    def test_a_multiple_has_the_same_fibre(self):
        piece = marked(FIGURE_EIGHT)
        forged = by_hand(
            piece, False, *(["fibre-homology", 2, a] for a in [None, *actions(piece.t, 2, Run())])
        )
        forged["steps"][0][1] = [6 * x for x in forged["steps"][0][1]]
        refuse(forged | {"options": {"cls": [6]}}, UNPROVED)

    def test_it_takes_two_primes_that_differ(self):
        def primes(*moduli):
            return by_hand(marked(TWIST), False, *(["fibre-homology", m, None] for m in moduli))

        assert accept(primes(2, 3)).answer is False
        refuse(primes(2), UNPROVED)
        refuse(primes(3, 5, 35), UNPROVED)
        refuse(primes(3, 4), "not prime")
        for modulus in 1, 0, -2, True, 1 << 64:
            refuse(primes(3, modulus), "modulus")

    def test_covers_that_are_branched_or_in_parts_or_not_glued(self):
        piece = marked(FIGURE_EIGHT)
        same, swap, cycle = [0, 1], [1, 0], [1, 2, 0]
        _, _, u, p = next(iter(piece.t.gluings()))
        branched = [swap if slot in (0, 4 * u + p[0]) else same for slot in range(8)]
        for action, reason in [
            ([same] * 8, "not connected"),
            (branched, "a relation"),
            ([cycle] * 8, "a relation"),
            ([[]] * 8, "not connected"),
            ([None] * 8, "array"),
            ([same] * 7 + [[0, 0]], "permutation"),
        ]:
            refuse(by_hand(piece, False, ["fibre-homology", 2, action]), reason)

    def test_dimensions_against_determinants(self):
        flint, rng = pytest.importorskip("flint"), random.Random(0)
        for _ in range(100):
            entries = [[[rng.randrange(3) for _ in range(3)] for _ in "ab"] for _ in "ab"]
            (a, b), (c, d) = ([flint.nmod_poly(entry, 3) for entry in row] for row in entries)
            terms = [k for k, x in enumerate((a * d - b * c).coeffs()) if x]
            rows = [
                {j: {k - 1: x for k, x in enumerate(e) if x} for j, e in enumerate(row) if any(e)}
                for row in entries
            ]
            expected = terms[-1] - terms[0] if terms else None
            assert laurent.dimension(rows, [0, 1], 3, Steps(iter(()), 0)) == expected


class TestOtherObstructions:
    def test_a_norm_that_a_fibre_attains(self):
        """The tree shows that the norm of 4₁ is above 0, which does not trouble its fibre."""
        genus = fixture("genus")
        [cls], tree = record(genus, "class")[1:], record(genus, "tree")

        def forged(bound):
            steps = [["class", cls], ["norm-above", bound], tree, ["fibre-homology", 2, None], DONE]
            return document("fibred", genus["subject"], False, steps, cls=[1])

        refuse(forged(0), UNPROVED)
        refuse(forged(-1), "not negative")
        with pytest.raises(Refusal):
            accept(forged(1))

    @pytest.mark.parametrize("name", ["fibred-no-norm", "fibred-no-sphere"])
    def test_a_bound_needs_the_homology(self, name):
        proof = fixture(name)
        steps = [step for step in proof["steps"] if step[0] != "fibre-homology"]
        refuse(proof | {"steps": steps}, UNPROVED)

    def test_an_efficient_bundle(self):
        proof = proved("zero-efficient", t := kn.load("T x I / [ 2,1 | 1,1 ]").simplify().orient())
        assert proof["answer"]
        refuse(
            by_hand(marked(t), False, *proof["steps"][:-1], ["fibre-homology", 2, None]), UNPROVED
        )

    def test_a_summand_must_be_shown_to_be_no_sphere(self):
        refuse(by_hand(marked("S2xS1"), False, ["summand"], DONE), "no piece has b1 = 0")
        proof = fixture("fibred-no-summand")
        shown = ("no-octagon", "representation", "tree")
        steps = [step for step in proof["steps"] if step[0] not in shown]
        refuse(proof | {"steps": steps}, "no piece has b1 = 0")

    def test_the_main_reduction_may_not_crush(self):
        proof = fixture("fibred-no-summand")
        proof["steps"].remove(["summand"])
        refuse(proof, "the record here")
