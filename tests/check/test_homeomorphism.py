"""Forgeries aimed at the rules of the question ``homeomorphic``."""

import functools
from itertools import islice, pairwise

import pytest

import kneser as kn
from kneser.check.core.values import Refusal
from kneser.check.facts.comparison import covers
from kneser.common.run import Run
from kneser.recognition.comparison import records
from kneser.recognition.comparison.sides import Side
from kneser.recognition.decomposition.drilling import written_shapes
from kneser.recognition.engine.canonical import complete_shapes
from kneser.recognition.engine.landmarks import meetings
from kneser.recognition.engine.marked import MarkedPiece
from kneser.triangulation.core.perm import CODE
from kneser.triangulation.moves.simplify import scramble
from tests.check.documents import DONE, accept, document, proved, refuse, table
from tests.recognition.comparison.pairs import mirror
from tests.recognition.decomposition.gluing import disguised

EIGHT, CHIRAL = kn.load("cPcbbbiht").orient(), kn.load("dLQbcccdero").orient()


def plain(value):
    return [*map(plain, value)] if isinstance(value, list | tuple) else value


def forged(a, b, answer, steps, oriented=False):
    curves = [("curves", MarkedPiece(t).subject()["curves"]) for t in (a, b) if not t.is_closed]
    pair = {"pair": [{"triangulation": table(t)} for t in (a, b)]}
    return document("homeomorphic", pair, answer, plain([*curves, *steps]), oriented=oriented)


def honest(a, b, oriented=False):
    return proved("homeomorphic", (a, b), oriented=oriented)


def test_a_yes_by_moves_trusts_only_the_moves():
    theorems = accept(honest(EIGHT, scramble(EIGHT, 9, 0))).theorems
    assert len(theorems) <= 2
    assert not any("hyperbolic" in theorem for theorem in theorems)


def test_no_isomorphism_joins_different_manifolds_or_mirror_images():
    sister = kn.load("cPcbbbdxm").orient()
    doubled = kn.covers(EIGHT, 2)[0]  # it covers, and so passes every local test
    for a, b in (EIGHT, sister), (doubled, EIGHT), (CHIRAL, mirror(CHIRAL)):
        for t in range(b.size):
            for k in range(24):
                steps = [["by-moves"], DONE, DONE, ["isomorphism", t, k]]
                refuse(forged(a, b, True, steps, oriented=True), "not isomorphic|do not prove")


def test_drilled_cusps_must_match_with_their_meridians():
    """The exteriors are all solid tori, but the lens spaces differ."""
    a, b = (kn.examples.lens(p, 1).orient() for p in (4, 5))
    run, leaves = Run(), []
    for t in a, b:
        piece = MarkedPiece(t, recording=True)
        for edge in range(len(t.edges)):
            fork = piece.fork()
            fork.drill(edge)
            fork.simplify(run, grow=True)
            leaves.append((t, fork))
    tried = 0
    for first in (fork for t, fork in leaves if t is a):
        for second in (fork for t, fork in leaves if t is b):
            for found in first.t.isomorphisms(second.t):
                t, p = found.tetrahedron(0)
                last = ["isomorphism", t, CODE[p]]
                steps = [["by-moves"], *first.reduction(), *second.reduction(), last]
                refuse(forged(a, b, True, steps), "another slope")
                tried += 1
    assert tried


def test_a_drilled_manifold_is_not_its_exterior():
    closed = kn.examples.lens(4, 1).orient()
    piece = MarkedPiece(closed, recording=True)
    piece.drill(0)
    exterior = piece.t._with_curves(None)
    steps = [["by-moves"], *piece.reduction(), DONE, ["isomorphism", 0, 0]]
    refuse(forged(closed, exterior, True, steps), "another kind")


def test_each_sign_must_be_excluded():
    proof = honest(CHIRAL, mirror(CHIRAL), oriented=True)
    assert accept(proof).answer is False
    refuse(proof | {"options": {"oriented": False}}, "steps end")
    twice = proof["steps"] + proof["steps"][2:]
    refuse(proof | {"options": {"oriented": False}, "steps": twice}, "excludes no")
    refuse(proof | {"options": {"oriented": 1}}, "true or false")


def test_a_table_that_is_not_canonical_excludes_nothing():
    """A 2-3 move keeps the shapes positive, but leaves a table with no isomorphism to the first."""
    other = MarkedPiece(EIGHT.apply(EIGHT.moves("2-3")[0])).t._with_curves(None)
    shapes = [["shapes", written_shapes(complete_shapes(t, Run()))] for t in (EIGHT, other)]
    steps = [["by-canonical"], DONE, shapes[0], DONE, shapes[1]]
    refuse(forged(EIGHT, other, False, steps), "not shown to be convex")
    refuse(forged(EIGHT, EIGHT, False, [*steps[:4], shapes[0]]), "excludes no")
    steps[4] = ["shapes", written_shapes([0.5 + 0.866j] * 3)]
    refuse(forged(EIGHT, other, False, steps), "not shown to lie near")


def test_faces_inside_a_cell_are_not_convex():
    cube = kn.load("fLLQcbdeedemnamjp").orient()  # five regular tetrahedra
    shapes = ["shapes", written_shapes(complete_shapes(cube, Run()))]
    steps = [["by-canonical"], DONE, shapes, DONE, shapes]
    refuse(forged(cube, mirror(cube), False, steps, oriented=True), "not shown to be convex")


@pytest.mark.parametrize("faces", [[], [7, 3, 3, 0]])
def test_covers_never_tell_a_manifold_from_itself(faces):
    other = scramble(CHIRAL, 4, 0)
    for degree, p in (1, 0), (2, 7), (3, 0), (4, 3):
        steps = [["by-covers", degree, p], DONE, ["faces", faces], DONE, ["faces", []]]
        refuse(forged(CHIRAL, other, False, steps, oriented=True), "excludes no")


def test_the_limits_on_covers(monkeypatch):
    def claim(degree, p):
        lens = kn.examples.lens(5, 1).orient()
        steps = [["by-covers", degree, p], *[DONE, ["faces", []]] * 2]
        return forged(lens, mirror(lens), False, steps, oriented=True)

    for p in 1, 2, 5, 15, -1, True:  # at 5, negating the form keeps its symbol
        refuse(claim(1, p), "the prime")
    for degree in 0, 31:
        refuse(claim(degree, 0), "the degree")
    monkeypatch.setattr(covers, "MAX_WORK", 100)
    refuse(claim(5, 0), "more than 100 steps")


@functools.cache
def splice(*rows):
    piece = kn.GeometricPiece(
        "H3", (2, 3), MarkedPiece(kn.Link.from_braid([1, -2] * 2).exterior()).t
    )
    return disguised([piece] * 2, [kn.JSJTorus(((0, 0), (1, 0)), rows)], 0).orient()


def by_pieces(a, b, answer, oriented=False, landmarks=0):
    """The decompositions of two closed manifolds, and the meetings of their first landmarks."""
    sides = [Side(MarkedPiece(t, recording=True), 1, Run()) for t in (a, b)]
    assert all(side.graph for side in sides)
    found = meetings(*([*side.explorers.values()] for side in sides))
    steps = [*records.by_pieces(sides, [m for _, own in islice(found, landmarks) for m in own])]
    certificate = kn.Certificate("homeomorphic", {"oriented": oriented}, (a, b), answer, steps)
    return b"".join(certificate._text())


def test_hyperbolic_pieces_prove_nothing_by_themselves():
    t = splice((2, 1), (1, 0))
    refuse(by_pieces(t, t, True), "do not prove")
    refuse(by_pieces(t, t, False), "excludes no")


def test_the_meetings_of_pieces_must_agree_on_the_tori():
    """The pieces are all one, and the homology is the same, but the matrices are not."""
    a, b = splice((1, 1), (1, 0)), splice((2, 1), (1, 0))
    assert a.homology() == b.homology()
    assert accept(by_pieces(a, a, True, landmarks=8)).answer is True
    refuse(by_pieces(a, b, True, landmarks=8), "do not prove")


def test_decompositions_give_only_the_true_answer():
    names = ["L(7,1)", "L(7,2)", "L(7,5)", "T x I / [ 2,1 | 1,1 ]", "T x I / [ 3,1 | 2,1 ]"]
    names += [f"SFS [D: (2,1) (3,1)] U/m SFS [D: (2,1) (3,1)], m = [ {k},1 | 1,0 ]" for k in (0, 1)]
    ts = [kn.load(name).orient() for name in names]
    for a, b in [*pairwise(ts), *((t, mirror(t)) for t in ts[2:])]:
        answer = kn.is_homeomorphic(a, b, oriented=True)
        assert accept(by_pieces(a, b, answer, True)).answer is answer
        with pytest.raises(Refusal):
            accept(by_pieces(a, b, not answer, True))
