"""What a decomposition claims, read from its definitions alone and compared with the manifold."""

import json
import random
from fractions import Fraction

import pytest
from flint import fmpz_mat

import kneser as kn
from kneser.check import reports
from kneser.check.core.values import Refusal
from kneser.check.facts.geometry.slopes import image, inverse, times
from kneser.triangulation.operations.relabelling import mirror
from tests.check.documents import accept, fixture, proved, refuse

TREFOIL, CABLE = "SFS [D: (2,1) (3,1)]", "SFS [A: (2,1)]"
SLOPES = (1, 0), (0, 1), (1, 1), (1, -1), (2, 1)


def report(document):
    return reports.describe(accept(document))


class TestWhatIsPrinted:
    def test_mirror_images_are_different_subjects(self):
        """They have one signature, and what is proved of the one is false of the other."""
        lens = kn.load("L(7,2)").orient()
        proofs = [proved("decomposition", t) for t in (lens, mirror(lens))]
        refuse(proofs[0] | {"answer": proofs[1]["answer"]}, "closed summands are wrong")
        for proof in proofs:
            again = proved("decomposition", report(proof)["subject"].split()[-1])
            assert accept(proof | {"answer": again["answer"]})

    def test_a_link_lies_in_the_left_handed_sphere(self):
        """The fibre of the right-handed trefoil is 6m + l, and usually it has (2,1) and (3,1)."""
        described = report(proved("decomposition", kn.Link.from_braid([1, 1, 1])))
        answer = described["answer"]
        assert image((6, 1), answer["boundary"][0]["matrix"]) in ((1, 0), (-1, 0))
        assert answer["pieces"][0]["fibres"] == [[2, 1], [3, 2]]
        assert "left-handed" in described["text"]

    @pytest.mark.parametrize(
        ("name", "theorem"),
        [("cusped", "Hyperbolic manifolds"), ("lens", "Geometries"), ("sol", "Geometries")],
    )
    def test_theorems(self, name, theorem):
        assert f"Uses: {theorem}:" in report(fixture(f"decomposition-{name}"))["text"]


@pytest.mark.parametrize(
    "name", ["SFS [D: (3,1) (3,1)]", "SFS [D: (2,1) (4,1)]", "SFS [D: (2,1) (3,2)]"]
)
def test_a_flat_filling_has_the_orientation_that_its_fibres_give(name):
    """It is proved as a torus bundle, by other formulas than those of the piece that is filled."""
    t = kn.load(name).orient().with_curves()
    answer = accept(proved("decomposition", t)).answer
    (piece,), (torus,) = answer["pieces"], answer["boundary"]
    euler = piece["b"] + sum(Fraction(beta, alpha) for alpha, beta in piece["fibres"])
    c, a = (-euler).as_integer_ratio()
    proof = proved("decomposition", t.fill([image((c, a), inverse(torus["matrix"]))]))
    assert all(step[0] != "drill" for step in proof["steps"])
    (closed,) = accept(proof).answer["pieces"]
    assert (closed["geometry"], closed["fibres"]) == ("E3", sorted([*piece["fibres"], [a, c % a]]))


def homology(answer, slope):
    """The rank and torsion of H₁ of a stated graph manifold, with its one boundary torus filled."""
    relations = []

    def curve(side, row, sign=1):
        return [(("f", *side), sign * row[0]), (("o", *side), sign * row[1])]

    for k, piece in enumerate(answer["pieces"]):
        fibre, sides = ("f", k, 0), range(piece["tori"])
        relations += [[(fibre, 1), (("f", k, i), -1)] for i in sides]
        total = [(fibre, -piece["b"]), *((("o", k, i), 1) for i in sides)]
        for i, (alpha, beta) in enumerate(piece["fibres"]):
            relations.append([(("q", k, i), alpha), (fibre, beta)])
            total.append((("q", k, i), 1))
        total += [(("x", k, i), 2 * (not piece["orientable"])) for i in range(piece["crosscaps"])]
        relations += [total, [(fibre, 2 * (not piece["orientable"]))]]
    for torus in answer["tori"]:
        first, second = torus["sides"]
        for own, row in zip([(1, 0), (0, 1)], torus["matrix"], strict=True):
            relations.append(curve(first, row) + curve(second, own, -1))
    (torus,) = answer["boundary"]
    relations.append(curve(torus["side"], image(slope, torus["matrix"])))
    names = sorted({name for relation in relations for name, _ in relation})
    rows = [[sum(n for x, n in relation if x == name) for name in names] for relation in relations]
    orders = [abs(int(n)) for n in fmpz_mat(rows).snf().entries() if n]
    loops = len(answer["tori"]) - len(answer["pieces"]) + 1
    return len(names) - len(orders) + loops, [n for n in orders if n > 1]


def altered(answer, rng):
    """With a few changes of b, of a fibre, or of the curves on a side, which may cancel."""
    answer = json.loads(json.dumps(answer))
    for _ in range(rng.randint(1, 3)):
        piece = answer["pieces"][k := rng.randrange(len(answer["pieces"]))]
        side, n, sign = [k, rng.randrange(piece["tori"])], rng.choice([1, -1]), rng.choice([1, -1])
        if rng.random() < 0.6:
            piece["b"] += n
        if rng.random() < 0.1:
            piece["fibres"] = sorted([alpha, alpha - beta] for alpha, beta in piece["fibres"])
        changes = [((sign, 0), (sign * n, sign))] * 6
        change = rng.choice([*changes, ((sign, 0), (0, n)), ((1, n), (0, 1))])
        for torus in answer["tori"] + answer["boundary"]:
            first, *second = torus.get("sides") or [torus["side"]]
            if first == side:
                torus["matrix"] = times(torus["matrix"], inverse(change))
            if second == [side]:
                torus["matrix"] = times(change, torus["matrix"])
    return answer


@pytest.mark.parametrize(
    "name",
    [
        f"{TREFOIL} U/m {CABLE}, m = [ 1,1 | 1,0 ]",
        f"M/n2 x~ S1 U/m {CABLE}, m = [ 1,0 | 1,-1 ]",
        "Or, g=0 + 3 punctures x S1 / [ 1,1 | 1,0 ]",
    ],
)
def test_an_altered_answer_that_is_accepted_has_the_homology_of_every_filling(name):
    t, rng = kn.load(name).orient().with_curves(), random.Random(0)
    proof = proved("decomposition", t)
    groups = [t.fill([slope]).homology() for slope in SLOPES]
    truth, accepted = [(group.rank, list(group.torsion)) for group in groups], 0
    for _ in range(20):
        answer = altered(proof["answer"], rng)
        try:
            accept(proof | {"answer": answer})
        except Refusal:
            continue
        accepted += 1
        assert [homology(answer, slope) for slope in SLOPES] == truth
    assert 0 < accepted < 20
