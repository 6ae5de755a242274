"""Every sample file gives its recorded result."""

import csv
import io
import re

import pytest

import kneser as kn
from tests.support.inputs import OWN_SAMPLES, SAMPLES, needs_samples

pytestmark = pytest.mark.filterwarnings("ignore:.*skipped the packets")


def recorded(name, folder=OWN_SAMPLES):
    with open(folder / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def summary(t):
    return t.isosig(), str(t.homology())


@pytest.mark.parametrize("folder", [OWN_SAMPLES, pytest.param(SAMPLES, marks=needs_samples)])
def test_regina_files(folder):
    expected = [tuple(row.values()) for row in recorded("expected-rga.tsv", folder)]
    paths = sorted(folder.glob("*.rga"))
    assert [(p.name, label, *summary(t)) for p in paths for label, t in kn.read(p)] == expected


@pytest.mark.parametrize(
    ("name", "signature", "homology", "curves"),
    [
        ("m004-minimal", "cPcbbbiht", "Z", 0),
        ("m004-cs", "cPcbbbiht", "Z", 1),
        ("borromean-three-cusps", "ivLAPQccddfghghhoooaaaooo", "3 Z", 3),
        ("m000-nonorientable", "bkaaid", "Z", 1),
        ("mixed-cusps-nonorientable", "eLPkbdcddbaaab", "2 Z + Z_2", 3),
        ("poincare-finite-vertex", "fvPQcdecedekrsnrs", "0", 0),
        ("m015-crlf-variant", "dLQbcccdero", "Z", 1),
    ],
)
def test_snappea_files(name, signature, homology, curves):
    t = kn.load(OWN_SAMPLES / f"{name}.tri")
    assert summary(t) == (signature, homology)
    assert len(t.peripheral_curves or ()) == curves


def test_filled_snappea_files():
    weeks = kn.load(OWN_SAMPLES / "m003-filled.tri")
    assert weeks.is_closed
    assert str(weeks.homology()) == "2 Z_5"
    partly = kn.load(str(OWN_SAMPLES / "m129-two-cusps-one-filled.tri"))
    assert (len(partly.boundary_components), str(partly.homology())) == (1, "Z + Z_9")
    ((label, _),) = kn.read(OWN_SAMPLES / "m129-two-cusps-one-filled.tri")
    assert label == "m129(0,0)(5,2)"
    with pytest.raises(kn.InvalidInput, match=r"\(2.5,0\) gives no manifold"):
        kn.load(OWN_SAMPLES / "m004-cone-filling.tri")


def test_lists_of_signatures():
    for path in [*OWN_SAMPLES.glob("census-*.tsv"), OWN_SAMPLES / "manifold-names.tsv"]:
        expected = [(r.get("census_name", ""), r["isosig"], r["H1"]) for r in recorded(path.name)]
        assert [(label, *summary(t)) for label, t in kn.read(path)] == expected
    special = recorded("isosig-special.tsv")
    expected = [(row["case"], row["canonical_without_locks"], row["H1"]) for row in special]
    assert [
        (label, *summary(t)) for label, t in kn.read(OWN_SAMPLES / "isosig-special.tsv")
    ] == expected


@needs_samples
def test_files_of_other_programs():
    ((_, knot),) = kn.read_links(SAMPLES / "knot.lnk")
    assert (knot.component_count, knot.crossing_count, knot.writhe) == (1, 11, 1)
    taut = SAMPLES / "taut-signatures.txt"
    plain = [line.partition("_")[0] for line in taut.read_text().split()]
    assert [t.isosig() for _, t in kn.read(taut)] == plain


def test_gluings_as_regina_3_wrote_them():
    text = (OWN_SAMPLES / "mixed-gen2-plain.rga").read_text(encoding="utf-8")
    signed = re.sub(
        r"(?<=[ \t])(?:1[3-9]|2[0-9])[0-9](?= [-0-9 ]*</tet>)", lambda n: str(int(n[0]) - 256), text
    )
    assert " -58 " in signed
    assert list(kn.read(io.BytesIO(signed.encode()))) == list(kn.read(io.BytesIO(text.encode())))


def test_dehydrations():
    found = kn.read(OWN_SAMPLES / "dehydrations.tsv", "dehydration")
    for row, (_, t) in zip(recorded("dehydrations.tsv"), found, strict=True):
        assert (t.dehydration(), *summary(t)) == tuple(row.values())


def test_knots():
    path = OWN_SAMPLES / "knots.tsv"
    for row, (label, link) in zip(recorded(path.name), kn.read_links(path), strict=True):
        assert (label, link.writhe) == (row["name"], int(row["writhe"]))
        assert str(link.exterior().homology()) == row["H1_complement"]
        assert (link.signature(), link.signature(mirror=False)) == (row["sig"], row["sig_chiral"])
        if row["DT"]:
            assert kn.Link.from_signature(row["sig_chiral"]).writhe == link.writhe
            assert kn.Link.from_gauss(row["signed_Gauss"]).writhe == link.writhe
            assert kn.Link.from_dt(row["DT"]) == kn.Link.from_dt(row["DT_alpha"])
            assert abs(kn.Link.from_dt(row["DT"]).writhe) == abs(link.writhe)
            assert abs(kn.Link.from_gauss(row["Gauss"]).writhe) == abs(link.writhe)
    assert [label for label, _ in kn.read(path)] == [row["name"] for row in recorded(path.name)]
    for format, count in ("dt", 7), ("gauss", 7), ("knot-signature", 10):
        errors = []
        assert len(list(kn.read_links(path, format, errors.append))) == count == 10 - len(errors)
