"""The cases in which tori are dropped, or fibrations are not unique."""

import random

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.decomposition.names import glued, name_of_prime
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.construction import triangulate
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.moves.simplify import scramble
from tests.recognition.naming.linking import discriminant
from tests.recognition.naming.samples import random_graph

KLEIN, TREFOIL = "SFS [D: (2,1) (2,-1)]", "SFS [D: (2,1) (3,1)]"
BAND, COLLAR, PANTS = "M/n2 x~ S1", "A x S1", "Or, g=0 + 3 punctures x S1"
CABLE = "SFS [A: (2,1)]"
MATCH, SWAP, SKEW = "[ 1,0 | 0,-1 ]", "[ 0,1 | 1,0 ]", "[ 1,1 | 1,0 ]"


def pair(left, right, matrix):
    return f"{left} U/m {right}, m = {matrix}"


#: A description; the base and geometry of each piece; the tori; whether any torus is essential.
CASES = [
    # Solid tori are absorbed, and a disc with one cone point is one.
    (pair("SFS [D: (3,1)]", "SFS [D: (2,1)]", SKEW), ["S2 S3"], 0, False),
    (pair(CABLE, "D x S1", "[ 0,1 | 1,1 ]"), ["D E3"], 0, False),
    (pair(TREFOIL, "D x S1", "[ 0,1 | 1,7 ]"), ["S2 SL2R"], 0, False),
    # T² × I stands only alone, or in a Sol bundle.
    (COLLAR, ["A E3"], 0, False),
    (pair(COLLAR, TREFOIL, SKEW), ["D H2xR"], 0, False),
    (f"{TREFOIL} U/m {COLLAR} U/n {TREFOIL}, m = {SWAP}, n = {SWAP}", ["S2 SL2R"], 0, True),
    (f"{TREFOIL} U/m {COLLAR} U/n {TREFOIL}, m = {SWAP}, n = {MATCH}", ["D H2xR"] * 2, 1, True),
    # Matching fibres merge, and give a handle or two cross-caps in one piece.
    (pair(TREFOIL, TREFOIL, "[ 1,0 | 1,-1 ]"), ["S2 SL2R"], 0, True),
    (pair(TREFOIL, CABLE, MATCH), ["D H2xR"], 0, True),
    (f"{CABLE} / {MATCH}", ["T SL2R"], 0, True),
    (f"{CABLE} / [ -1,0 | 0,1 ]", ["KB/n2 SL2R"], 0, True),
    (f"{CABLE} / {SWAP}", ["A H2xR"], 1, True),
    (PANTS, ["Or, g=0 + 3 punctures H2xR"], 0, False),
    (pair(PANTS, PANTS, MATCH), ["Or, g=0 + 4 punctures H2xR"], 0, True),
    # The twisted I-bundle over the Klein bottle has two fibrations.
    (BAND, ["D E3"], 0, False),
    (pair(KLEIN, TREFOIL, MATCH), ["S2 SL2R"], 0, True),
    (pair(KLEIN, TREFOIL, SWAP), ["RP2/n2 SL2R"], 0, True),
    (pair(KLEIN, TREFOIL, SKEW), ["D E3", "D H2xR"], 1, True),
    (pair(BAND, CABLE, MATCH), ["M/n2 H2xR"], 0, True),
    # Two of them are Seifert fibred if one of the four pairs of fibres match, and otherwise Sol.
    (pair(KLEIN, KLEIN, MATCH), ["KB/n2 E3"], 0, True),
    (pair(KLEIN, KLEIN, "[ 1,0 | 3,-1 ]"), ["S2 Nil"], 0, True),
    (pair(KLEIN, KLEIN, SWAP), ["RP2/n2 E3"], 0, True),
    (pair(KLEIN, KLEIN, SKEW), ["RP2/n2 Nil"], 0, True),
    (pair(KLEIN, KLEIN, "[ 0,1 | 1,2 ]"), ["RP2/n2 Nil"], 0, True),
    (pair(KLEIN, KLEIN, "[ 1,2 | 0,-1 ]"), ["KB/n2 Nil"], 0, True),
    (pair(KLEIN, KLEIN, "[ 1,1 | 2,1 ]"), ["D Sol"] * 2, 1, True),
    # Torus bundles, by their traces.
    ("T x I / [ 2,1 | 1,1 ]", ["A Sol"], 1, True),
    ("T x I / [ -2,-1 | -1,-1 ]", ["A Sol"], 1, True),
    ("T x I / [ 1,0 | 0,1 ]", ["T E3"], 0, True),
    ("T x I / [ 1,3 | 0,1 ]", ["T Nil"], 0, True),
    ("T x I / [ -1,0 | 0,-1 ]", ["KB/n2 E3"], 0, True),
    ("T x I / [ -1,2 | 0,-1 ]", ["KB/n2 Nil"], 0, True),
    ("T x I / [ 0,1 | -1,-1 ]", ["S2 E3"], 0, True),
    ("T x I / [ 0,1 | -1,0 ]", ["S2 E3"], 0, True),
    ("T x I / [ 0,1 | -1,1 ]", ["S2 E3"], 0, True),
    # Closed spaces with several fibrations, and their neighbours.
    ("SFS [S2: (3,1) (5,2)]", ["S2 S3"], 0, False),
    ("SFS [RP2/n2: (3,2)]", ["S2 S3"], 0, False),
    ("SFS [RP2/n2: (2,1)]", ["S2 S3"], 0, False),
    ("SFS [S2: (3,1) (3,-1)]", ["S2 S2xR"], 0, False),
    ("SFS [S2: (3,1) (3,1) (3,1)]", ["S2 Nil"], 0, False),
    ("SFS [S2: (5,1) (5,1) (5,-2)]", ["S2 H2xR"], 0, False),
    ("SFS [S2: (2,1) (3,-1)]", [], 0, False),
    ("RP2/n2 x~ S1", ["S2 S3"] * 2, 0, False),
]


@pytest.mark.parametrize(("name", "pieces", "tori", "is_toroidal"), CASES)
def test_special_cases(name, pieces, tori, is_toroidal):
    t = scramble(kn.load(name), 30, 0)
    found = kn.decompose(t)
    assert [f"{piece.base} {piece.geometry}" for piece in found.pieces] == pieces
    assert len(found.tori) == tori
    assert (kn.is_seifert(t), kn.is_toroidal(t)) == (not tori, is_toroidal)


@pytest.mark.parametrize(
    ("trace", "orders"), [(-1, [3, 3, 3]), (0, [2, 4, 4]), (1, [2, 3, 6])], ids=str
)
def test_periodic_torus_bundles(trace, orders):
    (piece,) = kn.decompose(f"T x I / [ 0,1 | -1,{trace} ]").pieces
    assert [alpha for alpha, _ in piece.fibres] == orders


@pytest.mark.parametrize("seed", range(50))
def test_random_graphs_come_back_with_their_orientations(seed):
    graph = random_graph(random.Random(seed), orientable=True)
    expected, t = classify(graph), triangulate(graph)
    found = kn.decompose(scramble(t, 30, seed))
    if expected is None or isinstance(expected.form, forms.Sum) or expected.form.name == "S3":
        assert len(found.summands) == len(kn.summands(t))
        return
    assert all(Matrix.of(torus.matrix).det == -1 for torus in found.tori)
    rebuilt = glued(found.pieces, found.tori, Run())
    assert rebuilt.homology() == t.homology()
    assert not t.is_closed or discriminant(rebuilt.orient()) == discriminant(t)
    if not expected.form.name.startswith("Graph"):  # those have no normal form
        assert name_of_prime(found.pieces, found.tori, 0, Run()).name == expected
