"""A list gives the same entries however it was saved, or an error that names the line."""

import bz2
import gzip
import io
import lzma
import pickle
import tracemalloc

import pytest

import kneser as kn
from kneser.triangulation.formats.reading import arguments, rows
from tests.support.oracle import needs

A, B, C = "cPcbbbiht", "bkaajj", "fvPQcdecedekrsnrs"
NAMED = [("m004", A), ("L(4,1)", B), ("SFS [S2: (2,1) (3,1) (5,-4)]", C)]
BARE = [("", signature) for _, signature in NAMED]
TREFOIL = "[[1,5,2,4],[3,1,4,6],[5,3,6,2]]"


def entries(data, format=None, on_error=None):
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return [(label, t.isosig()) for label, t in kn.read(stream, format, on_error)]


def links(text, format=None):
    found = kn.read_links(io.BytesIO(text.encode()), format)
    return [(label, link.crossing_count) for label, link in found]


def table(template, top=""):
    return top + "".join(template.format(name=name, sig=sig) + "\n" for name, sig in NAMED)


TITLES = [
    "",
    "# made on Monday\n\n",
    "% a remark\n",
    "My three manifolds\n\n",
    "This is a list, from 2024\n",
    "some examples\n\n",
    "census of closed orientable manifolds\n",
    "Results\n=======\n",
]


@pytest.mark.parametrize("title", TITLES)
@pytest.mark.parametrize("header", ["", "isosig\n", "Isomorphism signatures\n"])
@pytest.mark.parametrize(
    "row",
    ["{sig}", "  {sig} \t", '"{sig}"', "'{sig}',", "“{sig}”", "{sig};", "{sig}\n", "{sig} # ok"],
)
def test_one_signature_on_each_line(title, header, row):
    assert entries(table(row, title + header)) == BARE


@pytest.mark.parametrize("title", TITLES)
@pytest.mark.parametrize("separator", ["\t", ",", ", ", ";", " ", "    ", " | "])
def test_tables_with_names(title, separator):
    for cells in ["{name}", "{sig}"], ["{sig}", "{name}"], ['"{name}"', '"{sig}"']:
        row = separator.join(cells)
        header = row.format(name="Name", sig="IsoSig") + "\n"
        assert entries(table(row, title)) == NAMED
        assert entries(table(row, title + header)) == NAMED


@pytest.mark.parametrize(
    "text",
    [
        table("7,{name},x,{sig},", "sep=,\nExported by,me\n,,,\nn,name,notes,signature,\n"),
        table("| {name} | `{sig}` |", "| name | isosig |\n|---|:--|\n"),
        table("12\t{name}\t{sig}"),
        table("0,boundary,{name},{sig}", "n,kind,name,isosig\n"),
        table("{name}: {sig}"),
        table("{name},{sig}\n,\nname,isosig", "name,isosig\n"),
        table("{name},{sig},bkaagb", "manifold,isosig,simplified\n"),
        table("{name},{sig}", "what,isosig\n").rstrip(),
    ],
)
def test_other_shapes(text):
    assert entries(text) == NAMED


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, line_end):
    data = f"name,isosig{line_end}Poincaré,{C}{line_end}".encode(encoding)
    for compress in bytes, gzip.compress, bz2.compress, lzma.compress:
        assert entries(compress(data)) == [("Poincaré", C)]


def test_the_content_tells_the_compression(tmp_path):
    for name, compress in (
        ("a.dt.xz", lzma.compress),
        ("b.dt.BZ2", bz2.compress),
        ("c.dt.gz", bytes),
    ):
        (tmp_path / name).write_bytes(compress(b"4 6 8 2\n"))
        assert kn.load(str(tmp_path / name)).isosig() == A
    assert entries(gzip.compress(f"{A}\n".encode()) * 2 + bytes(9)) == [("", A)] * 2


def test_an_accent_far_from_the_start():
    data = (f"x,{B}\n" * 10_000 + f"Poincaré,{C}\n").encode("cp1252")
    assert entries(data)[-1] == ("Poincaré", C)


def test_labels_that_look_like_syntax():
    assert entries(table("{name},{sig}") + f"{B} # {B},{A}\n")[-1] == (f"{B} # {B}", A)
    assert entries(f"RP3 # RP3\t{A}\n#1\t{B}\n") == [("RP3 # RP3", A), ("#1", B)]
    assert entries(f"{A} m004 : #1\n{B} RP3 # RP3\n") == [("m004 : #1", A), ("RP3 # RP3", B)]
    assert entries(f'"two\nlines, ""quoted""",{A}\nx,{B}') == [
        ('two\nlines, "quoted"', A),
        ("x", B),
    ]


def test_rows_of_different_shapes():
    text = f"{A} first\n{B}\n{C}\n" + f"{B}\n" * 40 + f"{A},last\n"
    assert entries(text) == [("first", A), ("", B), ("", C), *[("", B)] * 40, ("last", A)]


def test_dialects_and_leading_signs():
    large = kn.load("baa").subdivide().subdivide().isosig()
    assert large.startswith("-")
    text = f"{large}\n{A}_12\n{A}_BaCB\nbGaj.r\na\n"
    assert [sig for _, sig in entries(text)] == [large, A, A, "bGaj", "a"]


@pytest.mark.parametrize(
    "text", ["", "\n \n", "# nothing\n", "isosig\n", "name,isosig\n", "n\tisosig\tH1"]
)
def test_empty_lists(text):
    assert entries(text) == []


@pytest.mark.parametrize(
    "bad", ["cPcbbbih", "CPCBBBIHT", "Bkaajj", "garbage", "not-a-signature", "cPcbb biht", '"x']
)
@pytest.mark.parametrize("position", range(3))
@pytest.mark.parametrize("row", ["{}", "m004,{}", "{}\tm004", "Weeks {}"])
def test_a_bad_row_is_never_skipped(bad, position, row):
    if (row, position) == ("Weeks {}", 0) and not bad.startswith("cP"):
        row = "K3a1 {}"  # capitalised prose on the first line would be a title
    signatures = [A, B]
    signatures.insert(position, bad)
    text = "".join(row.format(signature) + "\n" for signature in signatures)
    with pytest.raises(kn.InvalidInput, match=f"line {position + 1}: "):
        entries(text)
    errors = []
    assert [sig for _, sig in entries(text, on_error=errors.append)] == [A, B]
    assert len(errors) == 1


def test_ambiguity_is_reported():
    with pytest.raises(kn.InvalidInput, match="line 2: columns 1 and 2"):
        entries(f"before,after\n{A},{B}\n")
    with pytest.raises(kn.InvalidInput, match=r"line 41: .*several"):
        entries(f"{A}\n" * 40 + f"{A} {B}\n")
    with pytest.raises(kn.InvalidInput, match="line 3: column 2"):
        entries(f"name,isosig\nx,{A}\nm004,\n")
    with pytest.raises(kn.InvalidInput, match="line 3: 1 could be a label"):
        links("a 1 1 1\nb 1 1\n1 1 1\nc 1 2\nd 2 2", "braid")


def test_a_damaged_signature_is_not_replaced_by_another_cell():
    with pytest.raises(kn.InvalidInput, match="line 2: 'CPCBBBIHT'"):
        entries("name,isosig\nm004,CPCBBBIHT\n")
    with pytest.raises(kn.InvalidInput, match="line 2: 'cPcbbbih'"):
        entries(f"isosig,cover\ncPcbbbih,{B}\n")


@needs("snappy_manifolds")
def test_census_names():
    assert entries("name\nm004\n4_1\n") == [("", A)] * 2


def test_dehydrations_need_a_format_or_a_header():
    assert entries("m004 cabbbbtqi\n", "dehydration") == [("m004", A)]
    assert entries("name,dehydration\nm004,cabbbbtqi\n") == [("m004", A)]
    with pytest.raises(kn.InvalidInput, match="format 'dehydration'"):
        entries("cabbbbtqi\n")


@pytest.mark.parametrize(
    ("format", "code"),
    [
        (None, TREFOIL),
        (None, "PD[X[1, 5, 2, 4], X[3, 1, 4, 6], X[5, 3, 6, 2]]"),
        (None, "[(1, 5, 2, 4),\n (3, 1, 4, 6),\n (5, 3, 6, 2)]"),
        (None, "DT:[(4,6,2)]"),
        ("pd", "1 5 2 4 3 1 4 6 5 3 6 2"),
        ("dt", "4 6 2"),
        ("dt", "4,6,2"),
        ("dt", "bca"),
        ("gauss", "1, -2, 3, -1, 2, -3"),
        ("gauss", "O1+U2+O3+U1+O2+U3+"),
        ("braid", "1 1 1"),
        ("braid", "[1,1,1]"),
        ("knot-signature", "dabcabcv-"),
    ],
)
def test_lists_of_knots(format, code):
    assert links(f"{code}\n" * 2, format) == [("", 3)] * 2
    assert links(f"My knots\n{code} # trefoil\n", format) == [("", 3)]
    for separator in "\t", ",", ";", " ":
        assert links(f"3_1{separator}{code}\n" * 2, format) == [("3_1", 3)] * 2
    assert links(f'name,crossings,code\n3_1,3,"{code}"\n', format) == [("3_1", 3)]


def test_a_header_names_the_knot_format():
    assert links("name\tDT\n3_1\t4 6 2\n") == [("3_1", 3)]
    assert links("id,braid\n1,1\n2,1 1 1\n") == [("1", 1), ("2", 3)]


def test_a_bad_knot_does_not_swallow_the_next():
    errors = []
    text = f"{TREFOIL[:-1]}\n{TREFOIL}\n[[1,2,1,2]]\n{A}\n"
    assert len(list(kn.read_links(io.BytesIO(text.encode()), on_error=errors.append))) == 1
    assert [str(error).split(":")[0] for error in errors] == [f"input, line {n}" for n in (1, 3, 4)]


def test_rows_keep_their_text_and_travel():
    first, second = rows(io.BytesIO(b"x,cPcbbblxu\ny,oops\n"))
    assert (first.text, first.label, first.line) == ("cPcbbblxu", "x", 1)
    assert pickle.loads(pickle.dumps(first)).value().isosig() == A
    with pytest.raises(kn.InvalidInput, match="line 2"):
        second.value()


def test_arguments_of_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "census", A:
        (tmp_path / name).write_text(B)
    texts = [row.text for argument in ("census", A, f"./{A}") for row in arguments(argument)]
    assert texts == [B, A, B]
    assert next(arguments(TREFOIL)).value() == kn.Link.from_pd(TREFOIL)


def test_memory_does_not_grow_with_the_list(tmp_path):
    def peak(count):
        (tmp_path / "long.txt").write_text(f"{C}\n" * count)
        tracemalloc.start()
        assert sum(1 for _ in kn.read(tmp_path / "long.txt")) == count
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(8_000) + 50_000 > peak(20_000)
