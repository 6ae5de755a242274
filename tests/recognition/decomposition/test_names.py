"""The names of mixed manifolds, and the commands."""

import json
import random
import re

import pytest

import kneser as kn
from kneser.cli.main import main
from kneser.common.run import Run
from kneser.recognition.decomposition.pieces import NO_VOLUME
from kneser.recognition.naming import lookup
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.moves.simplify import scramble
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.operations.tori import disjoint_union, glue_tori
from tests.recognition.decomposition import gluing
from tests.support.oracle import ask, needs

SATELLITE = "jLLAzMQbccegghiiitordjkhucv"


@needs("snappy_manifolds", "snappy")
@pytest.mark.parametrize(
    ("t", "name"),
    [
        ("K12n725(20,1)", "m003 U/m SFS [D: (2,1) (2,1)], m = [ 0,1 | 1,0 ]"),
        ("9_35(0,1)", "m202[0,1] / [ 1,0 | 1,-1 ]"),
        ("kLLMvPQkacdeigjhjijjkanlmvfoko", "SFS [S2: (2,1) (3,1) (15,-13)]"),
        ("K14a1000", "K14a1000"),
        ("m004(1,12)", "None"),
    ],
)
def test_what_identify_makes_of_the_decomposition(t, name):
    assert str(kn.identify(scramble(kn.load(t), 30, 0))) == name


def pd_code_of(name):
    import snappy

    return snappy.Link(name).PD_code()


@needs("snappy_manifolds", "snappy")
def test_a_knot_is_named_from_its_own_diagram():
    assert kn.identify(kn.Link.from_pd(ask(pd_code_of, "K14a1000"))).name == "K14a1000"


@needs("snappy_manifolds", "snappy")
@pytest.mark.parametrize("seed", range(4))
def test_a_mixed_name_describes_the_manifold(seed):
    """Build it again from the text alone, with SnapPy's curves."""
    rng = random.Random(seed)
    space = Seifert(fibres=((2, 1), (5, 2)), boundaries=1)
    pieces = [
        gluing.hyperbolic_piece(rng, 1 + seed % 2),
        kn.GeometricPiece("H2xR", NO_VOLUME, space),
    ]
    t = gluing.disguised(
        pieces, [kn.JSJTorus(((0, 0), (1, 0)), gluing.random_matrix(rng, 1).rows)], 0
    )
    manifold = kn.identify(t)
    assert (manifold.family, manifold.name) == ("mixed manifold", str(kn.decompose(t)))
    assert manifold == kn.identify(mirror(scramble(t, 30, 1))) == kn.identify(manifold)

    census, cusp, *numbers = re.fullmatch(
        r"(\w+)(?:\[(\d)\])? U/m SFS \[D: \(2,1\) \(5,(\d)\)\], m = \[ (.+),(.+) \| (.+),(.+) \]",
        manifold.name,
    ).groups()
    beta, a, b, c, d = map(int, numbers)
    fibred = kn.GeometricPiece("H2xR", NO_VOLUME, space._replace(fibres=((2, 1), (5, beta))))
    union = disjoint_union(kn.load(census + "(0,0)" * (1 + seed % 2)), fibred.triangulation)
    rebuilt = glue_tori(union, 1 + seed % 2, int(cusp or 0), ((a, b), (c, d)), Run())
    assert rebuilt.homology() == t.homology()
    assert kn.identify(rebuilt) == manifold


@needs("snappy_manifolds", "snappy")
@pytest.mark.parametrize("t", [SATELLITE, "m015"])
def test_bounded_summands_are_oriented(t):
    t, lens = kn.load(t).orient(), kn.examples.lens(7, 1)
    first, second = (kn.identify(part.connected_sum(lens)) for part in (t, mirror(t)))
    assert {first.parameters, second.parameters} == {(1, 1), (1, -1)}
    assert [kn.identify(manifold.triangulation()) for manifold in (first, second)] == [
        first,
        second,
    ]


def test_without_the_censuses_a_signature_stands_for_a_piece(monkeypatch):
    monkeypatch.setattr(lookup, "is_installed", lambda *_: False)
    found = kn.decompose(SATELLITE)
    signature = found.pieces[1].name
    assert kn.volume(signature) == found.pieces[1].volume
    assert str(found).startswith(f"{signature}[")
    assert kn.identify(SATELLITE).family == "mixed manifold"


def test_the_commands(capsys, tmp_path):
    def answer(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)["answer"]

    found = answer("decompose", "eLMkbcddddlihe")
    assert [piece["fibres"] for piece in found["pieces"]] == [
        [[2, 1], [3, 1]],
        [[2, 1], [3, 2]],
        [],
    ]
    assert [torus["sides"] for torus in found["tori"]] == [[[0, 0], [2, 0]], [[1, 0], [2, 1]]]
    assert answer("volume", "cPcbbbiht") == ["2.0298832128", "2.0298832129"]
    assert answer("volume", "cPcbbbadu") == ["0", "0"]
    kinds = "hyperbolic", "seifert", "toroidal"
    assert [answer("is", kind, SATELLITE) for kind in kinds] == [False, False, True]
    assert answer("find", "essential-torus", "cPcbbbadu") is None
    assert main(["decompose", SATELLITE, "--output", str(tmp_path / "pieces.rga")]) == 0
    assert len(list(kn.read(tmp_path / "pieces.rga"))) == 2
