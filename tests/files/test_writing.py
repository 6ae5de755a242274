"""What is written reads back the same, here and in Regina and SnapPy."""

import csv
import io

import pytest

import kneser as kn
from kneser.files.writing import write_stream
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.formats.reading import rows
from kneser.triangulation.formats.row import Row
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs

LABELS = [
    "plain",
    "",
    "L(4,1)",
    "half (open",
    "RP3 # RP3",
    "# no comment",
    'a "b"; c,\td',
    " padded ",
    "two\nlines",
    "</tri> &amp; ]]> é 🙂",
    "=SUM(A1)",
    "'=1",
    "'quoted'",
    "-",
    "@x",
    "isosig",
    "m004",
    "bkaagb",
    "[[1,1,2,2]]",
    "bkaagb # or so",
]
LENS, TREFOIL = kn.load("bkaajj"), kn.Link.from_braid([1, 1, 1])
SUFFIXES = [".rga", ".csv", ".tsv", ".txt", ".sig.gz", ".RGA.gz"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_labels_stay_text(suffix, tmp_path):
    path = tmp_path / f"out{suffix}"
    for labels in [LABELS, *([label] for label in LABELS), []]:
        items = [(label, LENS) for label in labels]
        kn.write(path, iter(items))
        assert list(kn.read(path)) == items


def test_no_cell_is_a_formula(tmp_path):
    kn.write(tmp_path / "out.csv", [(label, LENS) for label in LABELS])
    with open(tmp_path / "out.csv", encoding="utf-8", newline="") as file:
        table = list(csv.reader(file))
    assert [row[1] for row in table] == ["isosig", *["bkaajj"] * len(LABELS)]
    assert not any(row[0].lstrip().startswith(tuple("=+-@")) for row in table)


def test_characters_that_xml_cannot_hold(tmp_path):
    kn.write(tmp_path / "out.rga", [("a\0b\ud800", LENS)])
    assert next(kn.read(tmp_path / "out.rga"))[0] == "a\ufffdb\ufffd"


@pytest.mark.parametrize("suffix", [*SUFFIXES, ".pd"])
def test_links(suffix, tmp_path):
    items = [("3_1", TREFOIL), ("", kn.Link.from_pd([])), ("split", kn.Link.from_braid([2, 2]))]
    kn.write(tmp_path / f"out{suffix}", items)
    assert list(kn.read_links(tmp_path / f"out{suffix}")) == items


def test_forms_of_the_items():
    def written(items):
        write_stream(file := io.BytesIO(), items, ".txt")
        return file.getvalue()

    assert written(LENS) == written([LENS]) == written("bkaajj") == b"bkaajj\n"
    assert written({"x": LENS}) == written([["x", "bkaajj"]]) == b"bkaajj\tx\n"
    assert written([[LENS, LENS]]) == b"bkaajj\n" * 2


def test_folders_survive_conversion(tmp_path):
    places = [("a", "b"), ("a",), (), ("c",), ("c",)]
    kn.write(tmp_path / "1.rga", [Row("bkaajj", folders=place) for place in places])
    kn.write(tmp_path / "2.rga", rows(tmp_path / "1.rga"))
    assert [row.folders for row in rows(tmp_path / "2.rga")] == places


@pytest.mark.parametrize(
    ("name", "items", "message"),
    [
        ("out.xlsx", [LENS], "the suffixes are"),
        ("out.tri", [LENS, LENS], "exactly one"),
        ("out.tri", ["bGaj"], "boundary faces"),
        ("out.rga", [LENS, 7], "not int"),
        ("out.rga", [(7, LENS)], "label must be a str"),
        ("out.txt", [kn.NormalSurface(LENS, [0, 0, 0])], "only to a .rga"),
    ],
)
def test_a_failure_leaves_the_old_file(name, items, message, tmp_path):
    (tmp_path / name).write_text("old")
    with pytest.raises(kn.KneserError, match=message):
        kn.write(tmp_path / name, items)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@needs("regina")
def test_regina_opens_our_files(tmp_path):
    signatures = [*random_mixture(200), "a"]
    links = [TREFOIL, kn.Link.from_pd([]), kn.Link.from_braid([1, -1, 3])]
    labels = LABELS * 11
    kn.write(tmp_path / "out.rga", zip(labels, [*signatures, *links], strict=False))

    def reopened():
        import regina

        root = regina.open(str(tmp_path / "out.rga"))
        return [(packet.label(), load_subject(packet)) for packet in root.children()]

    assert ask(reopened) == list(zip(labels, [*map(kn.load, signatures), *links], strict=False))


@needs("snappy")
def test_snappy_opens_our_files(tmp_path):
    t = kn.Link.from_braid([1, -2] * 3).exterior()
    kn.write(tmp_path / "out.tri", [("Borromean rings", t)])
    assert list(kn.read(tmp_path / "out.tri")) == [("Borromean rings", t)]

    def reopened():
        import snappy

        manifold = snappy.Manifold(str(tmp_path / "out.tri"))
        return manifold.name(), manifold.is_isometric_to(snappy.Manifold("L6a4"))

    assert ask(reopened) == ("Borromean rings", True)


def test_a_pd_file_takes_only_diagrams(tmp_path):
    kn.write(tmp_path / "out.pd", [TREFOIL])
    with pytest.raises(kn.InvalidInput, match="only diagrams"):
        kn.write(tmp_path / "out.pd", [TREFOIL, "cPcbbbiht"])
    assert len(list(kn.read_links(tmp_path / "out.pd"))) == 1


def test_a_lone_pair_is_one_labelled_entry(tmp_path):
    t, path = kn.load("cPcbbbiht"), tmp_path / "out.rga"
    kn.write(path, ("bkaagb", t))
    assert list(kn.read(path)) == [("bkaagb", t)]
    kn.write(path, ("spun", kn.vertex_surfaces(t)))
    assert {label for label, _ in kn.read_surfaces(path)} == {"spun"}
    kn.write(path, ("bkaagb", "cPcbbbiht"))
    assert list(kn.read(path)) == [("", kn.load("bkaagb")), ("", t)]


@pytest.mark.parametrize("first", ["", "mine"])
def test_later_labels_may_look_like_signatures(tmp_path, first):
    pairs = [(label, kn.load("cPcbbbiht")) for label in (first, "bkaagb", "bkaajj")]
    kn.write(tmp_path / "out.txt", pairs)
    assert list(kn.read(tmp_path / "out.txt")) == pairs


@needs("regina", "snappy")
@pytest.mark.parametrize("label", ["x" * 1100, "é" * 600, "a\0b" * 400], ids=range(3))
def test_other_programs_read_a_snappea_file_with_a_long_label(tmp_path, label):
    def signatures(path):
        import regina
        import snappy

        theirs = snappy.Triangulation(path).triangulation_isosig(decorated=False)
        return regina.SnapPeaTriangulation(path).isoSig(), theirs

    with pytest.warns(UserWarning, match="bytes of a label"):
        kn.write(path := tmp_path / "long.tri", [(label, "cPcbbbiht")])
    assert ask(signatures, str(path)) == ("cPcbbbiht", "cPcbbbiht")
    ((kept, _),) = kn.read(path)
    assert label.replace("\0", " ").startswith(kept)
