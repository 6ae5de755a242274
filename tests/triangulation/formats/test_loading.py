"""`load`, the text formats, and objects of Regina and SnapPy in both directions."""

import io
import subprocess
import sys

import pytest

import kneser as kn
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs

FIGURE_EIGHT = "cPcbbbiht"
TABLE = """
Tetrahedron\tFace 012\tFace 013\tFace 023\tFace 123
0 (core)\t1 (203)\t1 (013)\t\t1 (123)
1\t\t0 (013)\t0 (102)\t0 (123)
"""


@pytest.mark.parametrize(
    "suffix", ["", "\n", "_", "_12", "_12_[1,0]", "_BaCB", "_abBrtB", ".aa", ".aa_12"]
)
def test_dialects_keep_the_numbering(suffix):
    assert kn.load("cPcbbblxu" + suffix) == kn.Triangulation.from_isosig("cPcbbblxu")


def test_a_triangulation_is_returned_as_it_is():
    t = kn.load(FIGURE_EIGHT)
    assert kn.load(t) is t


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ("", "empty"),
        ("cpcbbbiht", "not an isomorphism signature"),
        ("cPcbbbiht_1", "1 digits for 2 tetrahedra"),
        ("cPcbbbiht_q", "neither taut angles nor"),
        ("cPcbbbiht_BaCB(1,2", "written like"),
        ("cPcbbbiht_BaCB(2,4)", "coprime"),
        ("cPcbbbiht_BaCB(2.5,0)", "no manifold"),
        ("cPcbbbiht_bbbb(1,2)", "no change of basis"),
        ("cPcbbbiht(1,2)", "needs a meridian"),
        ("cPcbbbiht_12(1,2)", "needs a meridian"),
        ("bGaj_baab(1,2)", "boundary faces"),
        ("cabbbbtqi", "format 'dehydration'"),
        ("4 6 2", "give the format"),
        ("[[1,1,2,2]]", "looks like a PD code"),
        ("absent.rga", "absent.rga: cannot read"),
        ("./", "cannot read"),
        ("./\0", "cannot read"),
        ([[1, 1, 2, 2]], "needs a format"),
        (b"bkaajj", "not bytes"),
        (None, "not NoneType"),
    ],
)
def test_refusals_name_the_cause(x, message):
    with pytest.raises(kn.InvalidInput, match=message):
        kn.load(x)


def test_wrong_arguments_are_refused_at_once():
    for call in (
        lambda: kn.load(FIGURE_EIGHT, "isosigs"),
        lambda: kn.read(3),
        lambda: kn.read("x.txt", "xml"),
        lambda: kn.read("x.txt", on_error="skip"),
        lambda: kn.census_table("orientable"),
    ):
        with pytest.raises(kn.InvalidInput):
            call()


def test_a_file_must_hold_one_entry(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ONE.TXT").write_text(FIGURE_EIGHT)
    (tmp_path / "two").write_text(f"{FIGURE_EIGHT}\n" * 2)
    (tmp_path / "none.csv").write_text("")
    assert kn.load("ONE.TXT") == kn.load(tmp_path / "ONE.TXT") == kn.load(FIGURE_EIGHT)
    with pytest.raises(kn.InvalidInput, match="several entries"):
        kn.load("./two")
    with pytest.raises(kn.InvalidInput, match="no triangulation"):
        kn.load("none.csv")


@pytest.mark.parametrize("separator", ["\t", ",", ";", " | ", " & "])
def test_gluing_tables(separator, tmp_path):
    text = TABLE.replace("\t", separator)
    (tmp_path / "table.txt").write_text(text)
    assert kn.load(text, "gluings") == kn.load(tmp_path / "table.txt") == kn.load("cHcbban")


def test_a_table_is_recognised_without_its_heading(tmp_path):
    for row, signature in ("boundary " * 4, "baa"), ("0 (123) - - 0 (012)", "bGaj"):
        (tmp_path / "table").write_text(f"0 {row}")
        assert kn.load(tmp_path / "table").isosig() == signature


def test_the_heading_orders_the_faces():
    text = "tet 123 023 013 012\n0 1(123) boundary 1(013) 1(203)\n1 0(123) 0(102) 0(013) -"
    assert kn.load(text, "gluings") == kn.load("cHcbban")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 (203)", "1 (230)", "not glued back"),
        ("1 (203)", "1 (200)", "line 3: .*repeats a vertex"),
        ("1 (203)", "7 (203)", "out of range"),
        ("1 (203)", "one", "line 3: 'one'"),
        ("\n1\t", "\n2\t", "line 4: expected tetrahedron 1"),
        ("\t", " ", "line 3: a row needs 4 entries"),
    ],
)
def test_bad_gluing_tables(old, new, message):
    with pytest.raises(kn.InvalidInput, match=message):
        kn.load(TABLE.replace(old, new), "gluings")


def test_the_locks_in_a_gluing_table_are_ignored():
    locked = """  Tet  |  gluing:       (012)       (013)       (023)       (123)
  -----+---------------------------------------------------------
    0* |             boundary*    1 (120)    boundary     1 (123)*
    1  |              0 (301)    boundary    boundary*    0 (123)*
"""
    for text in locked, locked.replace(" ", "\xa0"):
        assert [t for _, t in kn.read(io.BytesIO(text.encode()))] == [kn.load("cHabj")]


def test_dehydration_has_preconditions():
    assert kn.load("a").dehydration() == "aaa"
    assert kn.load("AAA", "dehydration").size == 0
    for t in kn.load("bGaj"), kn.load("bkaajjbkaajj"), kn.load(FIGURE_EIGHT).subdivide():
        with pytest.raises(kn.PreconditionError, match="isosig"):
            t.dehydration()


def shuffled_in_regina(signatures):
    import regina

    regina.RandomEngine.reseedWithDefault()
    for signature in signatures:
        t = regina.Triangulation3(signature)
        yield regina.Isomorphism3.random(t.size())(t) if t.size() else t


@needs("regina")
def test_regina_objects_tables_and_dehydrations():
    def compare(signatures):
        import regina

        for theirs in shuffled_in_regina(signatures):
            ours = kn.load(theirs)
            assert ours.to_regina() == theirs
            assert kn.load(regina.make_packet(regina.Triangulation3(theirs))) == ours
            assert kn.load(theirs.detail(), "gluings") == ours
            if not ours.has_boundary and ours.is_connected:
                text = theirs.dehydrate()
                assert ours.dehydration() == text
                rehydrated = kn.load(regina.Triangulation3.rehydrate(text))
                assert kn.load(text, "dehydration") == rehydrated
        return len(signatures)

    assert ask(compare, [*random_mixture(200), "a", "bGajbkaajj"]) == 202


@needs("regina")
def test_other_objects_of_regina_are_refused():
    def refused():
        import regina

        for x in regina.Example2.torus(), regina.Example4.cp2(), regina.SnapPeaTriangulation():
            with pytest.raises(kn.InvalidInput):
                kn.load(x)
        return True

    assert ask(refused)


def test_what_read_yields_can_be_swept(tmp_path):
    path = tmp_path / "list.csv"
    kn.write(path, [("sphere", "bkaagj"), ("lens", "bkaajj")])
    results = kn.sweep(kn.is_sphere, kn.read(path), jobs=1, certificates=tmp_path / "proofs")
    found = [(r.input[0], r.answer, kn.verify(r.certificate).answer) for r in results]
    assert found == [("sphere", True, True), ("lens", False, False)]
    trefoil = kn.Link.from_braid([1, 1, 1])
    assert kn.verify(kn.prove("unknot", ("3_1", trefoil))).subject == trefoil
    with pytest.raises(kn.InvalidInput, match="not tuple"):
        kn.load(("bkaagj", "bkaajj"))


def test_the_peers_are_never_needed():
    script = """
import sys
sys.modules.update(regina=None, snappy=None, snappy_manifolds=None)
import kneser as kn
t = kn.load("cPcbbbiht_BaCB")
for call in (t.to_regina, t.to_snappy, lambda: kn.load("cPcbbbiht_BaCB(1,2)"),
             lambda: kn.load("m004"), lambda: kn.census_table("census_knots")):
    try:
        call()
    except kn.InvalidInput as error:
        print(str(error).split("pip install ")[1].strip("'"))
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert printed.split() == ["regina", "snappy", "snappy", *["snappy_manifolds"] * 2]
