"""Every sample file gives its recorded result."""

import csv

import pytest

import kneser as kn
from tests.support.inputs import SAMPLES, needs_samples

pytestmark = [needs_samples, pytest.mark.filterwarnings("ignore:.*skipped the packets")]


def recorded(name):
    with open(SAMPLES / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def summary(t):
    return t.isosig(), str(t.homology())


def test_regina_files():
    expected = [tuple(row.values()) for row in recorded("expected-rga.tsv")]
    paths = sorted(SAMPLES.glob("*.rga"))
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
    t = kn.load(SAMPLES / f"{name}.tri")
    assert summary(t) == (signature, homology)
    assert len(t.peripheral_curves or ()) == curves


def test_filled_snappea_files():
    weeks = kn.load(SAMPLES / "m003-filled.tri")
    assert weeks.is_closed
    assert str(weeks.homology()) == "2 Z_5"
    partly = kn.load(str(SAMPLES / "m129-two-cusps-one-filled.tri"))
    assert (len(partly.boundary_components), str(partly.homology())) == (1, "Z + Z_9")
    with pytest.raises(kn.InvalidInput, match=r"\(2.5,0\) gives no manifold"):
        kn.load(SAMPLES / "m004-cone-filling.tri")


def test_lists_of_signatures():
    for path in [*SAMPLES.glob("census-*.tsv"), SAMPLES / "manifold-names.tsv"]:
        expected = [(r.get("census_name", ""), r["isosig"], r["H1"]) for r in recorded(path.name)]
        assert [(label, *summary(t)) for label, t in kn.read(path)] == expected
    special = recorded("isosig-special.tsv")
    expected = [(row["case"], row["canonical_without_locks"], row["H1"]) for row in special]
    assert [
        (label, *summary(t)) for label, t in kn.read(SAMPLES / "isosig-special.tsv")
    ] == expected
    taut = SAMPLES / "taut-signatures.txt"
    plain = [line.partition("_")[0] for line in taut.read_text().split()]
    assert [t.isosig() for _, t in kn.read(taut)] == plain


def test_dehydrations():
    found = kn.read(SAMPLES / "dehydrations.tsv", "dehydration")
    for row, (_, t) in zip(recorded("dehydrations.tsv"), found, strict=True):
        assert (t.dehydration(), *summary(t)) == tuple(row.values())


def test_knots():
    path = SAMPLES / "knots.tsv"
    for row, (label, link) in zip(recorded(path.name), kn.read_links(path), strict=True):
        assert (label, link.writhe) == (row["name"], int(row["writhe"]))
        assert str(link.exterior().homology()) == row["H1_complement"]
        assert kn.Link.from_signature(row["sig"]).component_count == link.component_count
        if row["DT"]:
            assert kn.Link.from_signature(row["sig_chiral"]).writhe == link.writhe
            assert kn.Link.from_gauss(row["signed_Gauss"]).writhe == link.writhe
            assert kn.Link.from_dt(row["DT"]) == kn.Link.from_dt(row["DT_alpha"])
            assert abs(kn.Link.from_dt(row["DT"]).writhe) == abs(link.writhe)
            assert abs(kn.Link.from_gauss(row["Gauss"]).writhe) == abs(link.writhe)
    for format, count in ("dt", 7), ("gauss", 7), ("knot-signature", 10):
        errors = []
        assert len(list(kn.read_links(path, format, errors.append))) == count == 10 - len(errors)
