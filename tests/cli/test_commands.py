"""The answers of the commands, and the files that they write."""

import gzip
import json
from pathlib import Path

import pytest

import kneser as kn
from tests.batch.jobs import lines

TREFOIL = "'PD[X[1,5,2,4],X[3,1,4,6],X[5,3,6,2]]'"
POINCARE, RP3, S2XS1 = "fvPQcdecedekrsnrs", "cMcabbgqw", "cMcabbjaj"
INVALID = kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]).isosig()


def test_info(kneser):
    facts = kneser("info cPcbbbiht --json").answer
    assert (facts["size"], facts["edges"], facts["homology"], facts["is_ideal"]) == (
        2,
        2,
        "Z",
        True,
    )
    assert facts["boundary_components"] == [{"is_ideal": True, "is_orientable": True, "genus": 1}]
    assert "Klein bottle (ideal)" in kneser("info bkaaid").out
    assert "identified with itself in reverse" in kneser(f"info {INVALID}").out


@pytest.mark.parametrize(
    ("question", "yes", "no"),
    [
        ("sphere", "eLAkaccddjgjqc", POINCARE),
        ("ball", "baa", "bGaj"),
        ("solid-torus", "bGaj", "cPcbbbiht"),
        ("unknot", "--format braid '1 -2'", TREFOIL),
        ("zero-efficient", POINCARE, RP3),
        ("irreducible", RP3, S2XS1),
        ("haken", "gLALQbccefffemkbemi", POINCARE),
    ],
)
def test_yes_and_no_with_certificates(kneser, question, yes, no):
    assert kneser(f"is {question} {yes}") == (0, "yes\n", "")
    assert kneser(f"is {question} {no} --no-shortcuts --json").answer is False
    assert kneser(f"is {question} {no} --certificate no.cert") == (0, "no\n", "")
    claim = kneser("verify no.cert --json").answer
    assert (claim["question"], claim["answer"]) == (question, False)


def test_unmet_preconditions_get_one_line(kneser):
    assert kneser(f"is sphere {INVALID}").complains(1, "valid")
    assert kneser("is haken bGaj").complains(1, "closed")


def test_a_directory_of_certificates(kneser):
    outcome = kneser(f"is sphere bkaagb oops {POINCARE} --certificates proofs --jobs 1")
    assert (outcome.status, outcome.out) == (1, f"bkaagb\tyes\n{POINCARE}\tno\n")
    assert sorted(path.name for path in Path("proofs").iterdir()) == ["000001.cert", "000003.cert"]
    Path("proofs/000002.cert").write_bytes(Path("proofs/000001.cert").read_bytes()[:-9])
    outcome = kneser("verify proofs --jobs 1")
    assert outcome.complains(1, "000002.cert")
    assert "is the 3-sphere" in outcome.out
    assert f"Subject: {POINCARE}" in outcome.out


def test_verify_never_passes_what_it_has_not_checked(kneser):
    Path("empty").mkdir()
    assert kneser("verify empty").complains(1, "no .cert file")
    assert kneser("verify absent.cert").complains(1, "cannot be read")


def test_a_certificate_is_the_librarys_byte_for_byte(kneser):
    kneser(f"summands {RP3} --certificate plain.json")
    kneser(f"summands {RP3} --certificate packed.cert")
    kn.prove("summands", RP3).save("library.json")
    text = Path("library.json").read_bytes()
    assert Path("plain.json").read_bytes() == text
    assert gzip.decompress(Path("packed.cert").read_bytes()) == text
    assert kneser("verify plain.json --json").answer["answer"] == [RP3]


def test_sweep_keeps_certificates(tmp_path):
    for function in kn.is_sphere, lambda t: kn.prove("sphere", t):
        results = list(kn.sweep(function, ["bkaagb", RP3], jobs=1, certificates=tmp_path))
        assert [result.answer for result in results] == [True, False]
        assert [kn.verify(result.certificate).answer for result in results] == [True, False]
    (result,) = kn.sweep(len, ["bkaagb"], certificates=tmp_path)
    assert "kneser.prove" in str(result.error)


def test_summands(kneser):
    signature = kn.load(POINCARE).connected_sum(RP3).isosig()
    found = kneser(f"summands {signature} --json").answer
    assert sorted(str(kn.load(summand).homology()) for summand in found) == ["0", "Z_2"]
    assert kneser(f"summands {signature}").out == " # ".join(found) + "\n"
    assert kneser("summands bkaagb").out == "S3\n"
    kneser(f"summands {signature} --output out.rga")
    assert [t.isosig() for _, t in kn.read("out.rga")] == found


def test_simplify(kneser):
    big = kn.load("bkaajn").subdivide().isosig()
    assert kneser(f"simplify {big} --height 1").out == "bkaajn\n"
    assert kneser(f"simplify {TREFOIL} --output knot.tri").status == 0
    assert str(kn.load("knot.tri").fill([(7, 1)]).homology()) == "Z_7"
    assert kneser("simplify bGaj --keep 99").complains(1, "99")


def test_crosscap(kneser):
    assert kneser(f"crosscap {TREFOIL}").out == "1\n"
    assert kneser("crosscap --format dt '4 6 8 2' --effort 2 --json").answer == [2, 2]
    assert kneser("crosscap-number --format dt '4 6 8 2' --certificate eight.cert").out == "2\n"
    assert "the knot has crosscap number 2" in kneser("verify eight.cert").out


def test_convert(kneser):
    Path("in.csv").write_text("name,isosig\nfigure eight,cPcbbbiht\nsister,cPcbbbdxm\n")
    assert kneser("convert in.csv --output a.rga --jobs 1") == (0, "", "")
    assert kneser("convert a.rga --output b.tsv.gz --jobs 1") == (0, "", "")
    assert list(kn.read("b.tsv.gz")) == list(kn.read("in.csv"))
    assert kneser("convert cPcbbbiht --to dehydration").out == "cabbbbtqi\n"
    assert kneser("convert cabbbbtqi --format dehydration").out == "cPcbbbiht\n"
    assert kneser(f"convert {TREFOIL} --to pd --output knots.rga").status == 0
    assert kneser("is unknot knots.rga --json").answer is False
    assert kneser("convert bGaj --to pd").complains(1, "diagram")
    assert kneser("convert in.csv --output out.tri").complains(2, "one input")
    assert kneser("convert bGaj --output out.xyz").complains(2, ".rga")


def test_convert_says_what_it_leaves_behind(kneser):
    kn.write("in.rga", kn.vertex_surfaces("cPcbbbiht"))
    assert kneser("convert in.rga --output out.rga").complains(0, "not converted: 1 surface list")


def vectors(outcome):
    return [tuple(surface["vector"]) for surface in outcome.answer]


def test_the_table_of_surfaces(kneser):
    title, header, *rows = kneser("surfaces cPcbbbahh --coords standard").out.splitlines()
    assert title == "5 vertex surfaces in standard coordinates"
    assert header.split() == ["#", "euler", "orientable", "sides", "boundary", "link", "vector"]
    assert [row.split()[1:4] for row in rows].count(["1", "no", "1"]) == 2
    spun = kneser("surfaces cPcbbbiht --json").answer
    assert {(s["is_compact"], s["euler_characteristic"]) for s in spun} == {(False, -1)}


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--euler 0", {"euler": 0}),
        ("--euler -2:-1", {"euler": (-2, -1)}),
        ("--euler 1:", {"euler": (1, None)}),
        ("--max-weight 8", {"max_weight": 8}),
        ("--closed", {"closed": True}),
        ("--no-embedded", {"embedded": False}),
        (
            "--equations '0,0,0,0,1/2,0,0" + ",0" * 14 + "'",
            {"equations": [[0] * 4 + [1] + [0] * 16]},
        ),
        ("--inequalities -1" + ",0" * 20, {"inequalities": [[-1] + [0] * 20]}),
    ],
)
def test_filters_are_the_librarys(kneser, flags, keywords):
    t = kn.examples.layered_solid_torus(3, 5).isosig()
    expected = list(kn.vertex_surfaces(t, "standard", **keywords).vectors())
    assert expected != list(kn.vertex_surfaces(t, "standard").vectors())
    assert vectors(kneser(f"surfaces {t} --coords standard {flags} --json")) == expected


def test_slopes_compatibility_and_fundamental_surfaces(kneser):
    kn.write("knot.tri", kn.examples.figure_eight())
    found = kneser("surfaces knot.tri --slopes -4,1 --json").answer
    assert len(found) == 2
    assert all(m == -4 * n for s in found for m, n in s["boundary_slopes"])
    vector = json.dumps(found[0]["vector"])
    assert found[0] in kneser(f"surfaces knot.tri --compatible-with '{vector}' --json").answer
    basis = list(kn.fundamental_surfaces("knot.tri", embedded=False).vectors())
    assert vectors(kneser("surfaces knot.tri --fundamental --no-embedded --json")) == basis
    assert len(kneser("surfaces cPcbbbiht --with-curves --json").answer[0]["boundary_slopes"]) == 1
    assert kneser("surfaces knot.tri --slopes 1,2,3").complains(2, "slope")
    assert kneser("surfaces knot.tri --euler 2:1").complains(2, "range")
    assert kneser("surfaces knot.tri --equations 0.5").complains(2, "fractions")
    assert kneser("surfaces knot.tri --equations 1,0").complains(1, "6")


def test_surfaces_to_files(kneser):
    expected = kn.vertex_surfaces(POINCARE, "standard")
    for option in "--output out.rga", "--output out.csv", "--certificate out.cert":
        assert kneser(f"surfaces {POINCARE} --coords standard {option}").status == 0
    assert [surface for _, surface in kn.read_surfaces("out.rga")] == list(expected)
    assert len(lines("out.csv")) == len(expected) + 1
    assert kneser("verify out.cert --json").answer["answer"] == list(map(list, expected.vectors()))
    assert kneser(f"surfaces {RP3} --euler 0 --certificate c").complains(2, "whole list")
    assert kneser(f"surfaces {RP3} {RP3} --output out.csv").complains(2, "one input")


@pytest.mark.parametrize(
    ("target", "has", "lacks", "euler"),
    [
        ("reducing-sphere", S2XS1, POINCARE, 2),
        ("compressing-disc", "bGaj", "baa", 1),
        ("essential-surface", "gLALQbccefffemkbemi", "cPcbbbiht", 0),
        ("sphere-or-disc", S2XS1, POINCARE, 2),
        ("almost-normal-sphere", "bkaagj", POINCARE, 2),
        ("surface --euler 1 --best weight", RP3, POINCARE, 1),
    ],
)
def test_find(kneser, target, has, lacks, euler):
    found = kneser(f"find {target} {has} --json").answer
    surface = kn.NormalSurface(has, found["vector"], found["coords"])
    assert surface.euler_characteristic == found["euler_characteristic"] == euler
    assert kneser(f"find {target} {lacks}") == (0, "none\n", "")


def test_find_saves_surfaces_and_refuses_filters_that_it_would_ignore(kneser):
    assert kneser("find compressing-disc bGaj baa --output discs.rga --jobs 1").status == 0
    assert [s.euler_characteristic for _, s in kn.read_surfaces("discs.rga")] == [1]
    assert kneser("find compressing-disc bGaj --euler 1").complains(2, "find surface")


def test_verify_sums_up_many_files(kneser):
    assert kneser("is sphere bkaagj cMcabbgqs --no-shortcuts --certificates proofs").status == 0
    Path("proofs/000003.cert").write_text("{}")
    outcome = kneser("verify proofs --jobs 2")
    lines = outcome.out.splitlines()
    assert lines[0] == "proofs/000001.cert\tProved: the manifold is the 3-sphere. Subject: bkaagj"
    assert outcome.out.count("Uses: Quad coordinates") == 1
    assert (outcome.status, lines[-1]) == (1, "Total: 2 of 3 proved; 1 NOT proved.")
    assert "000003.cert" in outcome.err
    assert kneser("verify proofs --quiet") == (1, "", outcome.err)
    assert kneser("verify proofs/000001.cert --quiet") == (0, "", "")
    assert kneser("verify proofs --quiet --json").complains(2, "--quiet")
    assert kneser("verify proofs --output claims.txt").out == ""
    assert Path("claims.txt").read_text().count("Uses: Quad coordinates") == 2
