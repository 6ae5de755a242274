"""`identify`, its values and its command."""

import csv
import json
import pickle
import random
import subprocess
import sys

import pytest

import kneser as kn
from kneser.recognition.naming import lookup
from kneser.triangulation.moves.simplify import scramble
from kneser.triangulation.operations.relabelling import mirror
from tests.recognition.naming.peer import census_names
from tests.support.inputs import OWN_SAMPLES, random_mixture, random_signatures
from tests.support.oracle import ask, needs

examples = kn.examples
POINCARE = "SFS [S2: (2,1) (3,1) (5,-4)]"


def disguised(t, seed=0):
    return scramble(t, 30, seed)


def connected_sum(*parts, seed=0):
    t = parts[0]
    for part in parts[1:]:
        t = t.connected_sum(part)
    return kn.identify(disguised(t, seed))


@pytest.mark.parametrize(
    ("t", "name", "family"),
    [
        (examples.sphere(), "S3", "lens space"),
        (examples.lens(7, 5), "L(7,2)", "lens space"),
        (examples.seifert([(3, 1), (5, 2), (1, 1)]), "L(26,7)", "lens space"),
        (examples.s2xs1(), "S2 x S1", "lens space"),
        (examples.sphere_bundle(twisted=True), "S2 x~ S1", "twisted bundle"),
        (examples.rp2xs1(), "RP2 x S1", "Seifert fibred space"),
        (examples.three_torus(), "T x S1", "Seifert fibred space"),
        (examples.poincare(), POINCARE, "Seifert fibred space"),
        (examples.figure_eight().fill([(0, 1)]), "T x I / [ 2,1 | 1,1 ]", "torus bundle"),
        (examples.ball(), "B3", "handlebody"),
        (examples.solid_torus(), "B2 x S1", "handlebody"),
        (examples.handlebody(2), "Genus 2 handlebody", "handlebody"),
        (examples.solid_klein_bottle(), "B2 x~ S1", "twisted bundle"),
        (examples.trefoil(), "SFS [D: (2,1) (3,1)]", "Seifert fibred space"),
    ],
)
def test_examples(t, name, family):
    manifold = kn.identify(disguised(t))
    assert (str(manifold), manifold.family) == (name, family)
    assert manifold == kn.identify(t) == kn.identify(manifold.triangulation())
    assert manifold.homology() == t.homology()


def test_a_manifold_is_a_value():
    manifold, again = kn.identify(examples.lens(7, 2)), kn.identify(disguised(examples.lens(7, 3)))
    assert manifold.evidence != again.evidence
    assert len({manifold, again, pickle.loads(pickle.dumps(manifold))}) == 1
    assert manifold != kn.identify(examples.lens(7, 1))
    assert (repr(manifold), manifold.parameters) == ("<Manifold L(7,2)>", (7, 2))
    assert "layered solid torus" in manifold._repr_html_()
    with pytest.raises(AttributeError):
        manifold.evidence = ""


@pytest.mark.parametrize(
    ("t", "name"),
    [
        (
            examples.lens(354224848179261915075, 135301852344706746049),
            "L(354224848179261915075,135301852344706746049)",
        ),
        (examples.layered_loop(500), "L(500,1)"),
        (examples.layered_loop(500, twisted=True), "SFS [S2: (2,1) (2,1) (500,-499)]"),
        (examples.seifert([(2, 1), (1001, 1), (2003, 2)]), "SFS [S2: (2,1) (1001,1) (2003,2)]"),
    ],
    ids=["fibonacci", "loop", "twisted loop", "seifert"],
)
def test_structure_is_read_for_any_parameters(t, name):
    assert kn.identify(t, budget=0).name == name


@pytest.mark.parametrize(
    "summand", [examples.lens(3, 1), examples.lens(7, 2), examples.poincare().orient()]
)
def test_sums_depend_on_orientations(summand):
    name, other = kn.identify(summand).name, mirror(summand)
    for seed in range(2):
        assert connected_sum(summand, summand, seed=seed).name == f"{name} # {name}"
        assert connected_sum(other, other, seed=seed).name == f"{name} # {name}"
        assert connected_sum(other, summand, seed=seed).name == f"{name} # -{name}"


def test_random_sums_of_lens_spaces():
    rng = random.Random(0)
    for seed in range(12):
        chosen = [(p, rng.choice((1, -1))) for p in sorted(rng.choices((3, 3, 4, 9), k=4))]
        manifold = connected_sum(*(examples.lens(*pair) for pair in chosen), seed=seed)
        found = [
            (s.parameters[0], sign)
            for s, sign in zip(manifold.summands, manifold.parameters, strict=True)
        ]
        assert sorted(found) in (sorted(chosen), sorted((p, -q) for p, q in chosen))
        assert kn.identify(manifold.triangulation()) == manifold


def test_orientations_vanish_where_they_do_not_matter():
    a, b = examples.lens(3, 1), examples.lens(3, 2)
    assert connected_sum(b, examples.lens(5, 2)).name == "L(3,1) # L(5,2)"
    twisted = examples.sphere_bundle(twisted=True)
    assert connected_sum(a, b, twisted).name == "L(3,1) # L(3,1) # S2 x~ S1"


def test_granny_and_square_knots_differ():
    granny, square = (kn.Link.from_braid([1, 1, 1, *[k] * 3]) for k in (2, -2))
    assert kn.identify(granny).family == kn.identify(square).family == "graph manifold"
    assert kn.identify(granny) != kn.identify(square)


def test_unknown_manifolds_give_none():
    assert kn.identify(examples.weber_seifert(), budget=20) is None
    assert kn.identify(disguised(examples.poincare()), budget=0) is None
    assert kn.identify(examples.ball().connected_sum(examples.rp3())) is None
    assert kn.identify(examples.solid_torus().connected_sum(examples.ball())) is None


@pytest.mark.parametrize("signature", ["dLQabccddjb", "eHwkbbddaobb"])
def test_a_branched_quotient_of_the_solid_torus_is_no_solid_klein_bottle(signature):
    t = kn.load(signature)
    assert kn.is_solid_torus(t.double_cover())
    assert kn.identify(t) is None


def test_bad_input_is_refused():
    for t in kn.Triangulation.from_gluings(0, []), kn.Triangulation.from_gluings(2, []):
        with pytest.raises(kn.PreconditionError, match="connected"):
            kn.identify(t)
    with pytest.raises(kn.PreconditionError, match="valid"):
        kn.identify(kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]))
    with pytest.raises(kn.InvalidInput, match="budget"):
        kn.identify("bkaagb", budget=-1)
    with pytest.raises(kn.SearchTimeout):
        kn.identify(examples.weber_seifert(), budget=10**9, timeout=0)


@needs("snappy_manifolds")
@pytest.mark.parametrize("name", ["m000", "m004", "m129", "s776", "v2553", "x100", "K8a12"])
def test_census_manifolds(name):
    t = kn.load(name)
    manifold = kn.identify(disguised(t))
    assert (manifold.name, manifold.family) == (name, "census manifold")
    assert kn.identify(t.truncate()) == kn.identify(manifold.triangulation()) == manifold


@needs("snappy_manifolds", "snappy")
def test_closed_census_manifolds_and_their_sums():
    weeks = examples.weeks().orient()
    assert kn.identify(weeks).name == "m003(-3,1)"
    assert connected_sum(weeks, mirror(weeks)).name == "m003(-3,1) # -m003(-3,1)"


@needs("snappy_manifolds", "snappy")
@pytest.mark.parametrize("name", ["m003(-3,1)", "m003(-2,3)", "m003(-4,3)"])
def test_a_census_summand_is_oriented_as_its_name_is(name):
    t, lens = kn.load(name), examples.lens(7, 1)
    manifold = connected_sum(t, lens)
    assert manifold.name == f"L(7,1) # {name}"
    assert connected_sum(mirror(t), lens).name == f"L(7,1) # -{name}"
    assert kn.identify(manifold.triangulation()) == manifold


def test_without_the_censuses(monkeypatch):
    monkeypatch.setattr(lookup, "is_installed", lambda *_: False)
    assert kn.identify(examples.figure_eight(), budget=20) is None
    assert kn.identify(examples.trefoil()).name == "SFS [D: (2,1) (3,1)]"


@needs("regina")
def test_random_triangulations_agree_with_reginas_census():
    signatures = [*random_signatures("closed", 150), *random_signatures("closed-nonorientable", 50)]
    theirs = ask(census_names, signatures, True)
    names = [kn.identify(signature).name for signature in signatures]
    assert sum(map(bool, theirs)) > 100
    assert [name for name, other in zip(names, theirs, strict=True) if other] == list(
        filter(None, theirs)
    )


@needs("regina")
def test_names_survive_moves():
    named = 0
    for seed, signature in enumerate(random_mixture(100)):
        t = kn.load(signature)
        before, after = kn.identify(t, budget=30), kn.identify(disguised(t, seed), budget=30)
        if before and after:
            assert before == after
            named += 1
    assert named >= 75


def test_sample_names():
    with (OWN_SAMPLES / "manifold-names.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            name = row["census_name"]
            if (
                "*" not in name and " U " not in name
            ):  # those need Klein bottles or hyperbolic pieces
                manifold = kn.identify(row["isosig"])
                assert (manifold.name, str(manifold.homology())) == (name, row["H1"])


def test_the_command():
    def output(*words):
        command = [sys.executable, "-m", "kneser", "identify", *words]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert output("fvPQcdecedekrsnrs") == f"{POINCARE}\n"
    lines = output("bkaajj", "cPcbbbiht", "--budget", "0", "--json").splitlines()
    lens, unknown = (json.loads(line)["answer"] for line in lines)
    assert (lens["name"], lens["homology"], unknown) == ("L(4,1)", "Z_4", None)
