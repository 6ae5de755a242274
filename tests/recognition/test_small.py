"""Small manifolds, against published tables and the search for the surface itself."""

import csv
import gzip
import random
from collections import Counter
from math import gcd
from pathlib import Path

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.decomposition import small
from kneser.recognition.engine.candidates import closed_vertex_surfaces
from kneser.recognition.questions.essential import is_essential
from tests.check.documents import accept, proved
from tests.recognition.norms.tables import diagram, knotinfo, sample
from tests.support.inputs import SAMPLES
from tests.support.oracle import needs

braid = kn.Link.from_braid

KNOWN = {
    "unknot": (braid([1]), True),
    "solid torus": ("bGaj", True),
    "trefoil": ("cPcbbbadu", True),
    "Hopf link": (braid([1, 1]), True),
    "cable space": (braid([1] * 4), True),
    "pants times a circle": (braid([1, 2] * 3), True),
    "(4, 4) torus link": (braid([1, 2, 3] * 4), False),
    "(4, 6) torus link": (braid([1, 2, 3] * 6), False),
    "granny knot": (braid([1, 1, 1, 2, 2, 2]), False),
    "unlink": (braid([1, -1]), False),
    "figure eight": (braid([1, -2] * 2), True),
    "Whitehead link": ("m129", True),
    "Borromean rings": (braid([1, -2] * 3), True),
    "8_16": ("8_16", False),
    "S3": ("bkaagb", True),
    "RP3": ("cMcabbgqw", True),
    "S2xS1": ("cMcabbjaj", False),
    "Poincare sphere": ("fvPQcdecedekrsnrs", True),
    "closed and Haken": ("gLALQbccefffemkbemi", False),
}


@pytest.mark.parametrize(("subject", "expected"), KNOWN.values(), ids=KNOWN)
def test_known_manifolds(subject, expected):
    assert kn.is_small(subject) is kn.is_small(subject, shortcuts=False, threads=2) is expected
    assert accept(proved("small", subject)).answer is expected


@pytest.mark.parametrize(("name", "expected"), [("4_1", True), ("8_16", False)])
def test_real_boundary_and_sums(name, expected):
    t = kn.load(name).truncate()
    assert accept(proved("small", t)).answer is kn.is_small(t) is expected
    t = t.connected_sum(kn.examples.lens(5, 2))
    assert accept(proved("small", t)).answer is kn.is_small(t) is False


@pytest.mark.parametrize(("name", "expected"), [("4_1", True), ("8_16", False), ("m129", True)])
def test_hyperbolic_without_finding_angles(monkeypatch, name, expected):
    monkeypatch.setattr(small, "has_strict_angles", lambda *_: False)
    assert accept(proved("small", name)).answer is kn.is_small(name) is expected


def test_torus_knots_are_small():
    assert all(kn.is_small(kn.Link.torus(p, 5)) for p in range(2, 8) if gcd(p, 5) == 1)


def test_agrees_with_the_search_for_a_surface():
    rng, answers = random.Random(1), []
    while len(answers) < 25:
        link = braid([rng.choice([1, -2, 1, -2, -1, 2]) for _ in range(rng.choice([8, 10]))])
        if link.component_count == 1:
            answers.append(kn.is_small(link))
            t = link.exterior()
            surfaces = closed_vertex_surfaces(t, "quad", Run())
            is_large = not kn.is_unknot(t) and any(is_essential(s, Run(), False) for s in surfaces)
            assert answers[-1] == (not is_large) == (kn.find_essential_surface(t) is None)
    assert set(answers) == {True, False}


def test_census():
    path = SAMPLES / "census-small.tsv.gz"
    if not path.exists():
        pytest.skip("the table is absent")
    with gzip.open(path, "rt") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for word in "yes", "no":
        for row in random.Random(2).sample([row for row in rows if row["small"] == word], 20):
            assert kn.is_small(row["name"]) == (word == "yes"), row


@needs("database_knotinfo")
def test_the_published_table():
    path = Path(__file__).parents[2] / "docs" / "small-knots.tsv"
    with path.open(newline="", encoding="ascii") as file:
        lines = {line["name"]: line for line in csv.DictReader(file, delimiter="\t")}
    rows = [row for row in knotinfo() if row["crossing_number"] == "13"]
    assert list(lines) == [row["name"] for row in rows]
    assert Counter(line["small"] for line in lines.values()) == {"yes": 5133, "no": 4855}
    assert sum(line["certificate"] == "checked" for line in lines.values()) == 200
    for row in sample(rows, 6):
        assert kn.is_small(diagram(row), seed=2) == (lines[row["name"]]["small"] == "yes")


@pytest.mark.parametrize(
    ("subject", "cause"),
    [("m000", "orientable"), (kn.Triangulation.from_gluings(1, []), "no torus")],
)
def test_preconditions(subject, cause):
    for ask in kn.is_small, lambda t: kn.prove("small", t):
        with pytest.raises(kn.PreconditionError, match=cause):
            ask(subject)
