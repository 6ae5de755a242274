"""Names as input: what `identify` prints, torus links, and SnapPy's spellings."""

import io
import random
import sqlite3

import pytest

import kneser as kn
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.graphs import Graph, Joint
from kneser.triangulation.manifolds.matrices import EXCHANGE, Matrix
from kneser.triangulation.manifolds.seifert import Base, Seifert
from tests.support.oracle import ask, needs

NAMES = [
    *("S3", "RP3", "S2 x S1", "S2 x~ S1", "RP2 x S1", "B3", "B2 x S1", "B2 x~ S1", "L(7,2)"),
    *("Genus 2 handlebody", "T x S1", "KB/n2 x~ S1", "A x S1", "SFS [D: (3,1) (4,3)]"),
    *("L(3,1) # L(3,1)", "L(3,1) # -L(3,1)", "T x I / [ 2,1 | 1,1 ]", "SFS [A=/o2: (2,1)]"),
    *("SFS [A=: (2,1)]", "SFS [M_/n2: (2,1)]", "SFS [KB/n3: (2,1)]", "SFS [T/o2: (2,1)]"),
    "SFS [A: (2,1)] / [ 0,1 | 1,0 ]",
    "SFS [D: (2,1) (2,1)] U/m SFS [D: (2,1) (3,1)], m = [ 0,1 | 1,0 ]",
]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_gives_its_manifold(name):
    manifold = kn.identify(name)
    assert manifold.name == name
    assert kn.load(manifold) == manifold.triangulation()
    assert kn.load(name.replace(" ", "")) == kn.load(f" {name}\n")


@pytest.mark.parametrize("table", ["closed_orientable", "closed_nonorientable"])
def test_the_names_of_the_censuses(table):
    rows = sorted(dict(kn.census_table(table)).items())
    for name, t in random.Random(0).sample(rows, 20):
        assert kn.load(name).homology() == t.homology()
        assert kn.identify(name).name == name


BASES = [
    Base(*fields)
    for fields in [
        *((crosscaps, kind) for crosscaps in (2, 4) for kind in ("o1", "o2", "n1", "n2", "n3")),
        *((0, "o1", 2), (0, "o2", 0, 2), (0, "o2", 1, 2), (1, "n3", 0, 2), (3, "n4", 1)),
    ]
]


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("boundaries", [0, 1])
def test_every_printed_form_reads_back(base, boundaries):
    space, leaf = Seifert(base, (), 0, boundaries).plus((3, 1), (5, -7)), Seifert().plus((2, 1))
    twist = Matrix(1, 2, 1, 1)
    for form in (
        forms.Fibred(space),
        forms.Fibred(Seifert(base, (), 0, boundaries)),
        forms.GraphManifold(Graph((space,), (Joint(0, 0, twist),))),
        forms.GraphManifold(Graph((leaf, space, leaf), (Joint(0, 1, twist), Joint(1, 2, twist)))),
        forms.GraphManifold(Graph((space, leaf), (Joint(0, 1, twist), Joint(1, 0, EXCHANGE)))),
    ):
        assert kn.load(form.name) == form.triangulation()


def test_names_need_not_be_in_normal_form():
    assert kn.identify("L(7,-3)").name == "L(7,2)"
    assert kn.identify("SFS [S2: (1,−1) (5,1) (3,1) (2,1)]") == kn.identify("fvPQcdecedekrsnrs")
    assert kn.identify("L(3,1) # L(3,2)").name == "L(3,1) # -L(3,1)"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("L(4,2)", "not coprime"),
        ("L(7)", "written like L"),
        ("L(1 1,2)", "written like L"),
        ("SFS [S2: (0,1)]", "a ≠ 0"),
        ("SFS [S2/o2: (2,1)]", "class o2"),
        ("SFS [RP2/n3: (2,1)]", "class n3"),
        ("SFS [A*/o2] / [ 0,1 | 1,0 ]", "no Seifert fibred piece"),
        ("KB/n2 x S1", "x~ goes with"),
        ("T x I / [ 2,0 | 0,1 ]", "determinant"),
        ("SFS [D: (2,1)] / [ 0,1 | 1,0 ]", "fewer boundary tori"),
        ("SFS [D: (2,1)] U/m SFS [D: (2,1)]", "needs one matrix"),
        ("SFS [D: (2,1)] U/m m004, m = [ 0,1 | 1,0 ]", "only such pieces"),
        ("m004 U/m SFS [D: (2,1)], m = [ 0,1 | 1,0 ]", "only such pieces"),
        ("Graph [A x S1; A x S1] / [0-0 [ 0,1 | 1,0 ]]", "must connect"),
        ("Graph [A x S1] / [0-1 [ 0,1 | 1,0 ]]", "must connect"),
        ("RP3 # what", "'what' is not the name"),
        ("T(0,0)", "no link"),
    ],
)
def test_bad_names(name, message):
    with pytest.raises(kn.InvalidInput, match=message):
        kn.load(name)


@pytest.mark.parametrize("row", ["{}\n", "{}\tx\n", 'x,"{}"\n'])
def test_lists_of_names(row):
    text = "".join(row.format(name) for name in NAMES)
    assert [t for _, t in kn.read(io.BytesIO(text.encode()))] == list(map(kn.load, NAMES))


def test_a_sum_is_not_cut_into_a_name_and_a_label():
    with pytest.raises(kn.InvalidInput, match="connected sum"):
        list(kn.read(io.BytesIO(b"m003 one\nm004 two\nm004 # RP3 three\n")))


def test_torus_links():
    assert kn.identify("T(3,4)").name == "SFS [D: (3,1) (4,3)]"
    assert kn.load("T(3, 7)") == kn.Link.torus(7, 3).exterior()
    for p, q, components, writhe in (2, 3, 1, 3), (3, -2, 1, -3), (-4, -6, 2, 18), (1, 9, 1, 0):
        link = kn.Link.torus(p, q)
        assert (link.component_count, link.writhe) == (components, writhe)
    assert kn.Link.torus(0, 3).component_count == 3
    assert kn.identify(kn.Link.torus(2, 5).exterior().fill([(11, 1)])).name == "L(11,3)"


@needs("snappy_manifolds")
def test_one_family_of_names_for_knots():
    assert kn.load("5_1^2") == kn.load("5^2_1")
    assert kn.load("12n_553") == kn.load("K12n553")
    assert [kn.identify(name).name for name in ("11_51", "11_58")] == ["K11n34", "K11n42"]


@needs("snappy_manifolds", "snappy")
def test_sums_with_census_manifolds():
    for name in "L(7,1) # m003(-3,1)", "L(7,1) # -m003(-3,1)":
        assert kn.identify(name).name == name


@needs("snappy")
def test_a_decoration_that_only_orders_the_cusps():
    def filled(signature):
        import snappy

        return snappy.Triangulation(signature).homology().elementary_divisors()

    for signature in "cPcbbbiht_a(7,1)", "eLPkbdcddhgggb_ba(7,1)(0,0)", "eLPkbdcddhgggb_ab(5,2)":
        group = kn.load(signature).homology()
        assert [*group.torsion, *[0] * group.rank] == ask(filled, signature)
    with pytest.raises(kn.InvalidInput, match="no change of basis"):
        kn.load("eLPkbdcddhgggb_aa(7,1)")


def test_knots_with_15_crossings(tmp_path, monkeypatch):
    (folder := tmp_path / "snappy_15_knots" / "sqlite_files").mkdir(parents=True)
    (folder.parent / "__init__.py").touch()
    database = sqlite3.connect(folder / "15_knots.sqlite")
    database.execute("CREATE TABLE HT_links AS SELECT 'K15n1' name, 'cPcbbbiht_BaCB' triangulation")
    database.close()
    monkeypatch.syspath_prepend(tmp_path)
    assert kn.load("K15n1").isosig() == "cPcbbbiht"
