"""The page in headless Chromium, opened from a file and used as a reader would use it."""

import re
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import canonicalize
from xml.sax.saxutils import quoteattr

import pytest

import kneser as kn
from kneser import examples
from tests.support.inputs import OWN_SAMPLES
from tests.views.reader import reading
from tests.views.svg import shapes, words

LABELS = [
    '<img src="x" onerror="document.title=1">',
    "</script><script>document.title=1</script><!--",
    '" autofocus onfocus="document.title=1',
    "Möbius &amp; 結び目 $1 @",
]

#: WebDriver's codes for keys.
TAB, ENTER, END, HOME, LEFT, UP, RIGHT, DOWN = "\ue004\ue007\ue010\ue011\ue012\ue013\ue014\ue015"
BACKSPACE = "\ue003"

MANY = 10_000
HUGE = 2**70
LONG = "SFS [D: (2,1) (3,1)] U/m SFS [A_: (2,1)], m = [ -1,1 | 0,1 ]"


def many_surfaces():
    """Distinct surfaces in one tetrahedron, of which the last two have almost equal huge χ."""
    vectors = [[i % 100, i // 100, 0, 0, 1, 0, 0] for i in range(MANY - 2)]
    vectors += [[HUGE + 1, 0, 0, 0, 0, 0, 0], [HUGE, 0, 0, 0, 0, 0, 0]]
    return kn.SurfaceList(kn.load("baa"), "standard", list(map(tuple, vectors)))


@cache
def eulers():
    return [surface.euler_characteristic for surface in many_surfaces()]


def varied_surfaces():
    listed = kn.vertex_surfaces(examples.lens(34, 13), "almost-normal")
    return [*listed[::2], 1234567 * listed[-1]]


def labelled_file(path):
    folder, name, surface, text = map(quoteattr, LABELS)
    path.write_text(
        f'<regina engine="7.4"><container label="root"><container label={folder}>'
        f'<tri dim="3" size="1" perm="index" id="t" label={name}>'
        "<simplex>-1 -1 -1 -1 -1 -1 -1 -1</simplex>"
        '<surfaces tri="t" type="5" algorithm="0" coords="0" label="list">'
        f'<surface enc="279" len="7" name={name}>0 1</surface>'
        f'<surface enc="279" len="7" name={surface}>1 1</surface></surfaces></tri></container>'
        f"<textdata label={text}>&lt;b&gt;plain&lt;/b&gt;</textdata></container></regina>",
        "utf-8",
    )
    return path


def census_file(path):
    """Folders of entries whose long labels differ only at the end, as in Regina's censuses."""
    one = '<tri dim="3" size="1" perm="index" label="{}"><simplex>' + "-1 " * 8 + "</simplex></tri>"
    entries = "".join(one.format(f"{LONG} : #{i}") for i in range(30))
    folders = "".join(f'<container label="folder {i}">{entries}</container>' for i in range(2))
    path.write_text(f'<regina engine="7.4"><container>{folders}</container></regina>')
    return path


def forged_file(path):
    kn.prove("sphere", examples.poincare()).save(path)
    path.write_text(path.read_text().replace('"answer":false', '"answer":true'))
    return path


@pytest.fixture(scope="module")
def files_url(browser, tmp_path_factory):
    """A page of files, in which only the first triangulation has more than a summary."""
    folder = tmp_path_factory.mktemp("files")
    items = [
        ("first", examples.lens(7, 2)),
        ("mine", OWN_SAMPLES / "m003-filled.tri"),
        forged_file(folder / "forged.json"),
        OWN_SAMPLES / "snapshot-gen3-plain.rga",
        census_file(folder / "census.rga"),
    ]
    kn.write_page(folder / "files.html", items, detailed=1, timeout=300, jobs=1)
    return (folder / "files.html").as_uri()


@pytest.fixture(scope="module")
def url(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    items = [
        ("knot", examples.figure_eight()),
        ("many", many_surfaces()),
        ("varied", varied_surfaces()),
        ("proof", kn.prove("summands", examples.poincare().connected_sum(examples.rp3()))),
        labelled_file(folder / "labels.rga"),
    ]
    kn.write_page(folder / "page.html", items, title=LABELS[1], timeout=300, jobs=1)
    return (folder / "page.html").as_uri()


@pytest.fixture
def reader(browser, url):
    yield from reading(browser, url)


@pytest.fixture
def files(browser, files_url):
    yield from reading(browser, files_url)


@pytest.fixture
def drilled(browser, tmp_path):
    """Haken tests in the exterior of an edge. The first has its surface in 112 tetrahedra."""
    stored = Path(__file__).parents[1] / "check" / "fixtures"
    items = [stored / "haken-yes-capped.cert", stored / "haken-no-drilled.json"]
    kn.write_page(tmp_path / "drilled.html", items, timeout=300, jobs=1)
    yield from reading(browser, (tmp_path / "drilled.html").as_uri())


def test_the_key_to_a_proof_is_shown_without_a_click(drilled):
    steps = drilled.one("#e0-steps").text
    assert "Drill out an edge loop" in steps
    assert re.search(r"The surface: [\w ,-]+\n.*Euler characteristic\n-?\d", steps, re.S)
    assert "The discs in 16 of the 112 tetrahedra" in steps
    assert drilled.one("#e0-steps details figure svg").is_displayed()
    assert "0 0 0" not in steps
    drilled.open("haken-no")
    assert "π/3 π/3 π/3" in drilled.one("#e1-steps").text


def test_ten_thousand_surfaces_are_sorted_exactly(reader):
    reader.open("many")
    assert reader.text("[role=status]") == "1–100 of 10,000"
    sort = reader.all(".current th button")[1]
    sort.click()
    assert reader.column("χ") == list(map(str, sorted(eulers())[:100]))
    sort.click()
    assert reader.column("χ") == list(map(str, sorted(eulers(), reverse=True)[:100]))
    assert reader.text("h3") == f"Surface {MANY - 2}"


def test_numbers_are_filtered(reader):
    reader.open("many")
    cases = {"3": [3], "<=2": [1, 2], "-1..4": [1, 2, 3, 4], f">{HUGE}": [HUGE + 1], "<0": []}
    for typed, wanted in cases.items():
        reader.paste(reader.filter("χ"), typed)
        assert reader.column("#") == [str(i) for i, x in enumerate(eulers()) if x in wanted]
        assert reader.text("[role=status]").endswith("filtered from 10,000")


def test_filters_combine_and_a_bad_one_is_marked(reader):
    reader.open("varied")
    reader.filter("orientable").send_keys("yes")
    reader.filter("topology").send_keys("TOR")
    tori = [
        str(i)
        for i, s in enumerate(varied_surfaces())
        if s.is_connected and s.is_orientable and s.genus == 1
    ]
    assert reader.column("#") == tori != []
    reader.filter("χ").send_keys("x")
    assert (reader.filter("χ").get_attribute("aria-invalid"), reader.column("#")) == ("true", [])
    assert reader.text("[role=status]").startswith("“x” is not understood as a filter for χ")
    reader.paste(reader.filter("χ"), "≤ 0")
    assert reader.column("#") == tori


def test_sorting_and_reloading_keep_the_chosen_surface_and_the_filter(reader):
    reader.open("many")
    reader.paste(reader.filter("χ"), ">3")
    number = reader.column("#")[2]
    reader.one(".current tbody tr:nth-child(3) td").click()
    reader.one(".current th button").click()
    for _ in range(2):
        assert reader.text("h3") == f"Surface {number}"
        assert reader.filter("χ").get_attribute("value") == ">3"
        assert reader.text("[aria-sort=descending]") == "#"
        assert reader.text("[aria-selected=true] td") == number
        assert reader.in_sight(".current [aria-selected=true] td")
        reader.browser.refresh()


def test_a_disabled_button_does_nothing(reader):
    reader.open("many")
    reader.one(".current tbody tr:nth-child(3) td").click()
    reader.one(".current .bar button").click()
    assert reader.text("h3") == "Surface 2"


def test_the_selected_surface_is_drawn_as_the_library_draws_it(reader):
    reader.open("varied")
    reader.one(".current tbody td").click()
    for surface in varied_surfaces():
        drawn = reader.one(".current .detail svg").get_attribute("outerHTML")
        expected = kn.draw_surface(surface).svg
        assert words(drawn) == words(expected)
        assert [p.attrib for p in shapes(drawn, "polygon")] == [
            p.attrib for p in shapes(expected, "polygon")
        ]
        reader.press(DOWN)


def test_the_keyboard_is_enough(reader):
    reader.one("nav input").send_keys(TAB)
    reader.press(DOWN)
    assert reader.text("h1") == "many"
    stops = reader.all(".current thead :is(button, input, select)")
    reader.press(TAB * (len(stops) + 1) + END + UP)
    assert reader.text("h3") == f"Surface {MANY - 2}"
    assert reader.text("[role=status]") == "9,901–10,000 of 10,000"
    reader.press(HOME + TAB + TAB + ENTER)
    assert reader.text("h3") == "Surface 100"


def test_the_contents_fold_and_can_be_searched(reader):
    reader.one("nav summary").send_keys(LEFT)
    assert reader.entries() == ["knot", "many", "varied", "proof"]
    reader.one("nav input").send_keys("LIST")
    assert reader.entries() == [LABELS[1], "list"]
    reader.press(BACKSPACE * 4)
    assert reader.entries() == ["knot", "many", "varied", "proof"]
    reader.one("nav summary").send_keys(RIGHT)
    assert "list" in reader.entries()


def test_find_knows_signatures_and_names_and_says_when_nothing_matches(files):
    search = files.one("nav input")
    filled = kn.load(OWN_SAMPLES / "m003-filled.tri").isosig()
    for typed, found, status in [
        ("l(7, 2)", ["first"], "1 match"),
        ("nowhere", [], "No match"),
        (filled, ["mine"], "1 match"),
    ]:
        files.paste(search, typed)
        assert (files.entries(), files.one("nav [role=status]").text) == (found, status)
    files.press(ENTER)
    assert files.text("h1") == "mine"


def test_long_labels_are_shown_whole(files):
    assert f"{LONG} : #29" in files.entries()
    assert files.cut("nav ul, nav a, nav bdi, nav summary") == []


def test_arrow_keys_choose_entries_after_a_click(files):
    files.open("mine")
    files.press(DOWN)
    assert (files.text("h1"), files.browser.title) == ("forged.json", "forged.json – files")


def test_the_contents_follow_links_history_and_search(files):
    def place():
        return files.text("h1").removeprefix(LONG), files.in_sight("nav [aria-current]")

    files.run("for (const folder of document.querySelectorAll('nav details')) folder.open = false")
    files.go("e68")
    assert place() == (" : #29", True)
    files.go("e7")  # a folder
    assert place() == (" : #0", True)
    files.paste(files.one("nav input"), "first")
    files.browser.back()
    files.settle()
    assert place() == (" : #29", True)
    files.paste(files.one("nav input"), "#28")
    files.all("nav li:not([hidden]) > a")[-1].click()
    files.one("nav input").send_keys(BACKSPACE * 3)
    assert place() == (" : #28", True)
    assert files.browser.title.endswith("#28 – folder 1 – census.rga – files")


def test_no_article_is_shown_while_the_page_loads(files, files_url):
    watch = """document.addEventListener("readystatechange", () => {
        window.early ??= [...document.querySelectorAll("article")].map((x) => x.checkVisibility());
    })"""
    added = files.browser.execute_cdp_cmd(
        "Page.addScriptToEvaluateOnNewDocument", {"source": watch}
    )
    files.go("e68")
    files.browser.refresh()
    files.browser.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", added)
    assert set(files.run("return early")) == {False}
    assert files.in_sight("#e68 h1")
    assert files.in_sight("nav [aria-current]")


def test_refusals_and_summaries_are_marked_in_the_contents(files):
    states = [link.text.split("\n")[2:] for link in files.all("nav > ul > li > a")]
    assert states == [[], ["summary"], ["refused"]]
    assert "Entries marked “summary” (62)" in files.one("nav").text
    files.open("forged")
    assert files.text(".alert").startswith("Refused, so this proves nothing")
    files.open("mine")
    assert files.text(".place") == "Triangulation, summary only"


def test_a_filling_and_a_list_say_what_they_are_about(files):
    files.open("mine")
    assert "Dehn filling of the file's triangulation: cusp 0 along (-3,1)" in files.text(".remark")
    files.open("list on a snapshot")
    assert "earlier triangulation" in files.text(".remark")
    about = [fact.text for fact in files.all(".current dd")]
    assert (about[0].split(",")[0], about[1]) == ("2 tetrahedra", "quad")
    assert files.text("th:last-child") == "quad coordinates"
    files.one(".current .bar input").click()
    assert files.text("th:last-child") == "standard coordinates"


def test_printing_cuts_nothing_and_opens_every_part(reader):
    closed = ".current details:not([open])"
    reader.open("many")
    reader.paste(reader.filter("χ"), ">99999")
    reader.emulate(700, "print")
    assert reader.text(".printed") == "χ: >99999"
    for anchor in ("e0", "e1", "e2", "e3"):
        reader.go(anchor)
        before = len(reader.all(closed))
        reader.run("dispatchEvent(new Event('beforeprint'))")
        assert reader.all(closed) == []
        assert reader.cut(".current :is(.scroll, td, dd, figure > div, svg)") == []
        reader.run("dispatchEvent(new Event('afterprint'))")
        assert len(reader.all(closed)) == before > 0


def test_a_phone_shows_every_section_and_the_whole_of_a_search_tree(reader):
    reader.emulate(360)
    for anchor in ("e0", "e3"):
        reader.go(anchor)
        assert reader.cut("main, .jumps, .jumps a, figure > div") == []
    reader.one("#e3-search-trees .enlarge").click()
    assert len(reader.cut("figure > div")) == 1


def test_labels_stay_text(reader):
    contents = reader.one("nav").text
    assert all(LABELS[i] in contents for i in (0, 1, 3))
    reader.open("list")
    assert reader.column("name") == LABELS[1:3]
    reader.open("Möbius")
    assert (reader.text("h1"), reader.text("pre")) == (LABELS[3], "<b>plain</b>")
    assert reader.browser.title == f"{LABELS[3]} – labels.rga – {LABELS[1]}"
    assert reader.all("img, main b, [onfocus]") == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_page_and_its_pictures_follow_the_theme(reader, scheme):
    def is_dark():
        parts = ("body", "background-color"), ("svg .paper", "fill"), ("svg", "color")
        colours = (reader.one(part).value_of_css_property(name) for part, name in parts)
        return [int(colour.split("(")[1].split(",")[0]) < 128 for colour in colours]

    features = [{"name": "prefers-color-scheme", "value": scheme}]
    reader.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
    dark = scheme == "dark"
    assert is_dark() == [dark, dark, not dark]
    reader.one("header button").send_keys(ENTER)
    assert is_dark() == [not dark, not dark, dark]


def test_a_picture_can_be_saved(reader, tmp_path):
    behaviour = {"behavior": "allow", "downloadPath": str(tmp_path)}
    reader.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
    reader.one("figcaption button").send_keys(ENTER)
    reader.one(".current .detail figcaption button").send_keys(ENTER)
    saved = tmp_path / "knot_e0_the_face_pairing_graph.svg"
    both = {saved, tmp_path / "knot_e0_surface_0.svg"}
    waiting = pytest.importorskip("selenium.webdriver.support.wait")
    waiting.WebDriverWait(reader.browser, 60, 0.05).until(lambda _: set(tmp_path.iterdir()) == both)
    expected = kn.draw_face_pairing(examples.figure_eight()).svg
    assert canonicalize(from_file=saved) == canonicalize(expected)


def test_a_link_leads_to_a_part_of_a_proof(reader, url):
    reader.browser.get(f"{url}#e3-steps")
    reader.settle()
    assert reader.text(".proved").startswith("Proved: the prime summands")
    assert [article.is_displayed() for article in reader.all("article")].count(True) == 1
