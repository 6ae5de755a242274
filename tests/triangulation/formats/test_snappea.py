"""SnapPea's files and SnapPy's objects and censuses, with their curves and fillings."""

import io
import itertools
import random

import pytest

import kneser as kn
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.exports.snappea import write as write_snappea
from kneser.triangulation.formats import snappea, tables
from kneser.triangulation.markings import curves
from tests.support.oracle import ask, needs

FIGURE_EIGHT = kn.Link.from_braid([1, -2, 1, -2])
NAMES = ["m003", "m004", "m000", "m124", "m129", "s776", "v3539", "L6a4", "K12n242", "8^4_1"]


def figure_eight_file(filling="0.0 0.0"):
    return write_snappea(FIGURE_EIGHT.exterior(), "4_1").replace(
        "torus 0.0 0.0", f"torus {filling}"
    )


def relabelled(t, rng):
    """The same triangulation and curves, with the vertices of each tetrahedron renamed."""
    p = [rng.choice(PERMS) for _ in range(t.size)]
    gluings = [(a, p[a][f], b, p[b] @ q @ p[a].inverse()) for a, f, b, q in t.gluings()]
    moved = curves.relabelled(t.peripheral_curves, lambda i: (i, p[i]))
    return kn.Triangulation.from_gluings(t.size, gluings)._with_curves(moved)


def test_files_keep_gluings_and_curves():
    for t in FIGURE_EIGHT.exterior(), kn.load("bkaaid").with_curves(), kn.load("bkaajj"):
        assert snappea.read(write_snappea(t, " two\nwords ")) == (
            "two words",
            t,
            [None] * t.is_ideal,
        )


def test_a_filling_is_carried_out():
    for filling in "5 1", "5.000 1e0", "-0.5E+1 +2.":
        t = kn.load(figure_eight_file(filling), "tri")
        assert (t.is_closed, str(t.homology())) == (True, "Z_5")


@pytest.mark.parametrize(
    ("filling", "message"),
    [
        ("2 0", "coprime"),
        ("1.00000000000000000001 0", "no manifold"),
        ("nan 1", "two numbers"),
        ("1e999 1", "at most"),
    ],
)
def test_other_fillings_are_refused(filling, message):
    with pytest.raises(kn.InvalidInput, match=message):
        kn.load(figure_eight_file(filling), "tri")


def test_a_filling_without_curves_is_refused():
    text = write_snappea(kn.load("cPcbbbiht")).replace("\n0 0\n", "\n1 0\ntorus 5 1\n")
    with pytest.raises(kn.InvalidInput, match="no curves"):
        kn.load(text, "tri")


def test_curves_are_checked():
    lines = figure_eight_file().split("\n")
    rows = [i for i, line in enumerate(lines) if len(line.split()) == 16]
    doubled = list(lines)
    for i in rows[::4]:
        doubled[i] = " ".join(str(2 * int(x)) for x in lines[i].split())
    with pytest.raises(kn.InvalidInput, match="not a meridian and a longitude"):
        snappea.read("\n".join(doubled))
    lines[rows[0]] = "0 7" + " 0" * 14
    with pytest.raises(kn.InvalidInput, match="not closed"):
        snappea.read("\n".join(lines))


def test_joined_files_are_read_one_by_one():
    good, errors = figure_eight_file(), []
    data = (good + good[:-40] + "\n" + good).encode("utf-16")
    assert [label for label, _ in kn.read(io.BytesIO(data), on_error=errors.append)] == ["4_1"] * 2
    assert "ends before tetrahedron" in str(*errors)


@pytest.mark.parametrize("signature", ["a", "bGaj", "bkaajjbkaajj", "cMcabbgci", "bkaaaa"])
def test_what_would_crash_snappy_is_refused(signature):
    with pytest.raises(kn.KneserError):
        kn.load(signature).to_snappy()


@needs("snappy")
def test_snappy_objects_keep_numbering_and_curves():
    def compare():
        import snappy

        classes = [snappy.Manifold, snappy.Triangulation, snappy.ManifoldHP]
        for name, kind in zip(NAMES, itertools.cycle(classes)):
            theirs = kind(name)
            ours = kn.load(theirs)
            gluings = [[(u, list(p)) for u, p in tet.gluings] for tet in ours.tetrahedra]
            listed = theirs._get_tetrahedra_gluing_data()
            assert gluings == [list(zip(*row, strict=True)) for row in listed]
            assert kn.load(ours.to_snappy()) == ours
            assert kn.load(name).is_isomorphic(ours)
        return kn.load("fvPQcdecedekrsnrs").to_snappy().homology().order()

    assert ask(compare) == 1


@needs("snappy")
def test_slopes_keep_their_meaning_in_any_numbering():
    def compare():
        import snappy

        rng = random.Random(0)
        for name in ["m003", "m015", "m129", "s776"] * 5:
            theirs = snappy.Manifold(name)
            back = relabelled(kn.load(theirs), rng).to_snappy()
            for manifold in theirs, back:
                manifold.dehn_fill([(7 + i, 1) for i in range(theirs.num_cusps())])
            assert abs(back.volume() - theirs.volume()) < 1e-9
        return True

    assert ask(compare)


@needs("snappy", "regina")
def test_fillings_agree_with_snappy():
    def compare():
        import regina
        import snappy

        for name in [
            "m003(-3,1)",
            "m004(1,2)",
            "m129(0,0)(5,2)",
            "s776(1,2)(0,0)(-5,1)",
            "m129(5,1)",
        ]:
            theirs = snappy.Manifold(name)
            inside_regina = regina.SnapPeaTriangulation(theirs._to_string())
            for form in name, theirs, theirs.triangulation_isosig(), inside_regina:
                ours = kn.load(form)
                assert len(ours.boundary_components) == sum(theirs.cusp_info("is_complete"))
                divisors = [*ours.homology().torsion, *[0] * ours.homology().rank]
                assert divisors == theirs.homology().elementary_divisors()
                if ours.is_ideal:
                    assert (
                        ours.simplify().to_snappy().is_isometric_to(theirs.filled_triangulation())
                    )
        for text, message in [
            ("m004(1,2)(3,4)", "2 fillings for 1 cusp"),
            ("m000(1,1)", "filling"),
        ]:
            with pytest.raises(kn.InvalidInput, match=message):
                kn.load(text)
        return len(kn.load("m004(0,0)").peripheral_curves)

    assert ask(compare) == 1


@needs("snappy")
@pytest.mark.parametrize("census", tables.censuses.CENSUSES, ids=lambda census: census.table)
def test_tables_agree_with_snappy(census):
    def compare():
        import snappy

        both = zip(kn.census_table(census.table), getattr(snappy, census.snappy_name), strict=False)
        for (label, ours), theirs in itertools.islice(both, 17):
            assert label == (theirs.name() if ours.is_ideal else repr(theirs))
            assert ours.is_closed == ("closed" in census.table)
            divisors = [*ours.homology().torsion, *[0] * ours.homology().rank]
            assert divisors == theirs.homology().elementary_divisors()
            assert kn.load(label).homology() == ours.homology()
        return next(kn.census_table(census.snappy_name))[0]

    assert ask(compare)


@needs("snappy_manifolds")
def test_names_need_only_the_databases():
    assert kn.load("m004").isosig() == kn.load("K4a1").isosig() == "cPcbbbiht"
    assert kn.load("K12n242").size == 3
    with pytest.raises(kn.InvalidInput, match="nor in the censuses"):
        kn.load("m999")


def test_a_file_in_the_package_is_a_table(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "DATA", tmp_path)
    (tmp_path / "small_lens.tsv").write_text("name\tisosig\nL(4,1)\tbkaajj\n")
    assert list(kn.census_table("Small-Lens")) == [("L(4,1)", kn.load("bkaajj"))]
    with pytest.raises(kn.InvalidInput, match="the tables are small_lens, "):
        kn.census_table("large")
