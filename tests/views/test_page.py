"""What ``kneser view`` and `write_page` put on a page."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

import kneser as kn
from kneser import examples
from kneser.common.markup import Html
from kneser.views import outline
from kneser.views.page import contents, listings, proofs, triangulations
from kneser.views.page.elements import Hole, flatten
from tests.support.inputs import OWN_SAMPLES

FIXTURES = sorted((Path(__file__).resolve().parents[1] / "check/fixtures").glob("*.json"))
SETTINGS = triangulations.Settings("quad", 60, 100, 1)


def filled(content):
    """The HTML of some content, computed in this process."""
    pieces = flatten(content)
    return "".join(filled(x.compute()) if isinstance(x, Hole) else x for x in pieces)


def text_of(html):
    visible = re.sub(r"<(script|style)\b.*?</\1>", "", html, flags=re.S)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", visible)).split())


def tables_of(html):
    found = re.findall(r'<script type="application/json">(.*?)</script>', html)
    return [
        [dict(zip([*dict(table["columns"]), "vector"], row, strict=True)) for row in table["rows"]]
        for table in map(json.loads, found)
    ]


@pytest.mark.parametrize(
    ("subject", "phrases"),
    [
        (examples.poincare(), ["0-efficient yes 3-sphere no irreducible yes", "Haken no"]),
        (examples.lens(7, 3), ["name L(7,2)", "H₁(M) Z₇"]),
        (examples.three_torus(), ["H₂(M) 3 Z", "Haken yes", "A closed triangulation has none"]),
        (examples.s2xs1(), ["irreducible no prime summands cMcabbjaj with H₁ = Z"]),
        (examples.solid_torus(), ["real torus", "solid torus yes handlebody yes, of genus 1"]),
        (examples.figure_eight(), ["Cusp at vertex 0", "strict angle structure yes", "meridian"]),
        (examples.gieseking(), ["ideal Klein bottle", "non-orientable"]),
        (kn.Link.from_braid([1, 1, 1]), ["1 component, 3 crossings", "unknot no", "small yes"]),
        (kn.load("baabaa"), ["disconnected", "real sphere, real sphere"]),
        (kn.load("a"), ["empty"]),
        (kn.Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]), ["with itself in reverse"]),
    ],
)
def test_a_triangulation_gets_the_questions_that_apply(subject, phrases):
    text = text_of(filled(triangulations.article("e0", subject, SETTINGS)))
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_rows_agree_with_the_surfaces():
    t = examples.lens(8, 3)
    [rows] = tables_of(filled(listings.found_surfaces(t, "standard", 60)))
    surfaces = kn.vertex_surfaces(t, "standard")
    assert [row["vector"] for row in rows] == [" ".join(map(str, x)) for x in surfaces.vectors()]
    assert [row["χ"] for row in rows] == [s.euler_characteristic for s in surfaces]
    assert {"Klein bottle", "sphere"} == {row["topology"] for row in rows}


def test_spun_surfaces_have_slopes_and_an_euler_characteristic():
    [rows] = tables_of(filled(listings.found_surfaces(examples.figure_eight(), "quad", 60)))
    assert sorted(row["slopes"] for row in rows) == ["(-4,-1)", "(-4,1)", "(4,-1)", "(4,1)"]
    assert all(row["χ"] == -1 and row["vector"].startswith("∞") for row in rows)


def test_a_list_that_is_cut_short_says_so(monkeypatch):
    late = text_of(filled(listings.found_surfaces(examples.weber_seifert(), "standard", 0)))
    assert late.startswith("Incomplete: the search stopped at the time limit")
    late = text_of(filled(listings.found_angles(examples.borromean_rings(), 0)))
    assert "no list of all vertex angle structures" in late
    monkeypatch.setattr(listings, "MAX_MEMBERS", 4)
    long = text_of(filled(listings.found_surfaces(examples.poincare(), "quad", 60)))
    assert long.startswith("Incomplete: 4 quad vertex surfaces of 6")


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_every_stored_certificate_reads_as_a_proof(path):
    text = text_of(filled(proofs.article("e0", path.read_bytes(), 60)))
    claim = kn.verify(path)
    assert text.startswith(str(claim).partition("\n")[0])
    assert all(theorem in text for theorem in claim.theorems)
    records = {record[0] for record in json.loads(path.read_text())["steps"]}
    assert ("Crush a normal" in text) <= ("crush" in records)
    _, proof = outline.replayed(path.read_bytes())
    for step in outline.all_steps(proof):
        assert step.text.endswith(".")
        assert step.text in text
        assert "; ".join(theorem.name for theorem in step.theorems) in text
    used = {str(theorem) for step in outline.all_steps(proof) for theorem in step.theorems}
    assert used == set(claim.theorems)


def test_the_argument_is_about_this_proof():
    t = examples.lens(5, 2).connected_sum(examples.s2xs1())
    content = outline.certificate_bytes(kn.prove("irreducible", t, label="<b>mine</b>"))
    page = filled(proofs.article("e0", content, 60))
    assert re.search(r"the manifold is piece \d+ # S²×S¹", text_of(page))
    assert re.search(
        r"Crush a normal sphere. This leaves [^.]*\. Uses: [^.]*Crushing", text_of(page)
    )
    assert "&lt;b&gt;mine" in page
    assert re.search(r"The surface.*?Euler characteristic</dt><dd>2</dd>.*?<svg", page, re.S)


def test_values_without_a_label_get_one():
    items = [kn.load("baa"), ("mine", kn.load("baa")), "bGaj", kn.prove("ball", "baa")]
    labels = [entry.label for item in items for entry in contents.of_item(item)]
    assert labels == ["baa", "mine", "bGaj", "Proof: ball"]


def test_text_is_escaped_unless_marked():
    assert filled(["<b>", Html("<i>"), True, None, 0]) == "&lt;b&gt;<i>yes0"


def test_the_command_names_the_page_after_its_input(kneser):
    assert kneser("view cPcbbbiht --jobs 1") == (0, "cPcbbbiht.html\n", "")
    page = Path("cPcbbbiht.html").read_text("utf-8")
    assert "Link" not in text_of(page)
    assert [len(rows) for rows in tables_of(page)] == [4, 5]
    assert not re.search(r'(src|href)="(?!#|data:)', page)


def test_a_bad_entry_spoils_only_itself(kneser, tmp_path):
    Path("my list.txt").write_text("baa ball\nnot?a?signature\nbGaj torus\n")
    kn.prove("sphere", examples.poincare()).save("good.json")
    forged = Path("good.json").read_text().replace('"answer":false', '"answer":true')
    Path("forged.json").write_text(forged)
    outcome = kneser(f"view '{tmp_path}/my list.txt' good.json forged.json --detailed 1 --jobs 1")
    assert (outcome.status, outcome.out) == (1, "my_list.html\n")
    assert "my list.txt, line 2" in outcome.err
    assert "forged.json: Refused" in outcome.err
    page = Path("my_list.html").read_text("utf-8")
    assert str(tmp_path) not in page
    text = text_of(page)
    assert (text.count("Proved:"), text.count("Refused"), text.count("Only a summary")) == (1, 1, 1)


def test_a_time_limit_is_stated_and_is_never_a_no(kneser):
    outcome = kneser(f"view {examples.weber_seifert().isosig()} --timeout 0 --jobs 1 --output -")
    assert outcome.complains(0, "of the page short")
    assert "Haken Not known: the time limit of 0 s passed." in text_of(outcome.out)


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("view missing.rga", 1, "missing.rga"),
        ("view missing.cert", 1, "cannot be read"),
        ("view empty.txt", 1, "no entries"),
        ("view .", 1, "no .cert file"),
        ("view baa --output nowhere/page.html", 2, "cannot write"),
        ("view baa --output baa.rga", 2, "must end in .html"),
        ("view baa --output .", 2, "directory"),
        ("view empty.txt --output empty.txt", 2, "also an input"),
    ],
)
def test_no_page_is_written_for_nothing(kneser, line, status, cause):
    Path("empty.txt").touch()
    assert kneser(line).complains(status, cause)
    assert [path.name for path in Path().iterdir()] == ["empty.txt"]


def test_every_sample_file_gives_a_tree():
    for path in OWN_SAMPLES.glob("*.rga"):
        entries = list(contents.of_argument(str(path), None))
        depths = [-1, *(entry.depth for entry in entries)]
        assert all(depths[i + 1] <= depths[i] + 1 for i in range(len(entries)))
        assert [entry for entry in entries if entry.kind == "error"] == []
        lists = [entry.value for entry in entries if entry.kind == "surfaces"]
        tables = [tables_of(filled(listings.given("surfaces", packet, 60))) for packet in lists]
        assert sum(len(rows) for table in tables for rows in table) == sum(
            len(packet.content.members) for packet in lists
        )


def test_a_list_under_a_filled_manifold_is_said_to_be_about_the_unfilled_one(tmp_path):
    snappea = (OWN_SAMPLES / "m003-filled.tri").read_text()
    (tmp_path / "filled.rga").write_text(
        f'<regina engine="7.4"><snappeadata id="t" label="M"><snappea>{snappea}</snappea>'
        '<surfaces tri="t" type="5" algorithm="0" coords="1"/></snappeadata></regina>'
    )
    manifold, listed = contents.of_argument(str(tmp_path / "filled.rga"), None)
    assert "cusp 0 along (-3,1)" in manifold.remark
    assert "before Dehn filling, and not to “M”" in listed.remark
    plain = contents.of_argument(str(OWN_SAMPLES / "mixed-gen3-plain.rga"), None)
    assert not any("earlier" in entry.remark for entry in plain)


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        ((examples.ball(), "page.html"), {}, "first argument must be a path"),
        (("page.html", []), {}, "nothing to show"),
        (("page.html", 3.5), {}, "not float"),
        (("page.html", "missing.rga"), {}, "no file"),
        (("page.html", "baa"), {"timeout": None}, "needs a timeout"),
        (("page.html", "baa"), {"coords": "cube"}, "coords"),
        (("page.html", "baa"), {"jobs": 0}, "jobs"),
    ],
)
def test_write_page_refuses_bad_arguments(arguments, keywords, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(kn.InvalidInput, match=message):
        kn.write_page(*arguments, **keywords)
    assert not list(tmp_path.iterdir())
