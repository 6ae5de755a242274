"""The page in headless Chromium, opened from a file and used as a reader would use it."""

import json
from functools import cache
from xml.etree.ElementTree import canonicalize
from xml.sax.saxutils import quoteattr

import pytest

import kneser as kn
from kneser import examples
from tests.views.svg import shapes, words

LABELS = [
    '<img src="x" onerror="document.title=1">',
    "</script><script>document.title=1</script><!--",
    '" autofocus onfocus="document.title=1',
    "Möbius &amp; 結び目 $1 @",
]

#: WebDriver's codes for keys.
TAB, ENTER, END, HOME, LEFT, UP, RIGHT, DOWN = "\ue004\ue007\ue010\ue011\ue012\ue013\ue014\ue015"

MANY = 10_000
HUGE = 2**70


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


class Reader:
    def __init__(self, browser):
        self.browser = browser

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector):
        return self.browser.find_element("css selector", selector)

    def open(self, label):
        self.browser.find_element("partial link text", label).click()
        self.settle()

    def press(self, keys):
        self.browser.switch_to.active_element.send_keys(keys)

    def paste(self, box, text):
        self.browser.execute_script("arguments[0].select(); arguments[0].focus()", box)
        self.browser.execute_cdp_cmd("Input.insertText", {"text": text})

    def settle(self):
        self.browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")

    def column(self, title):
        script = """
            const table = document.querySelector(".current .listing table");
            const j = [...table.rows[0].cells].findIndex((c) => c.textContent === arguments[0]);
            return [...table.tBodies[0].rows].map((row) => row.cells[j].textContent);
        """
        return self.browser.execute_script(script, title)

    def filter(self, title):
        return self.one(f'.current [aria-label="filter by {title}"]')

    def text(self, selector):
        return self.one(f".current {selector}").text


@pytest.fixture
def reader(browser, url):
    """A freshly opened page, which must then log no error and fetch nothing."""
    browser.get("about:blank")
    browser.get_log("performance")
    browser.get(url)
    yield Reader(browser)
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event for event in events if event["method"] == "Network.requestWillBeSent"]
    assert {event["params"]["request"]["url"] for event in requests} - {"data:,"} == {url}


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
    assert (reader.filter("χ").get_attribute("aria-invalid"), reader.column("#")) == ("true", tori)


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
    def visible():
        return [link.text.split("\n")[-1] for link in reader.all("nav a") if link.is_displayed()]

    reader.one("nav summary").send_keys(LEFT)
    assert visible() == ["knot", "many", "varied", "proof"]
    reader.press(RIGHT)
    reader.one("nav input").send_keys("LIST")
    assert visible() == [LABELS[1], "list"]


def test_labels_stay_text(reader):
    contents = reader.one("nav").text
    assert all(LABELS[i] in contents for i in (0, 1, 3))
    reader.open("list")
    assert reader.column("name") == LABELS[1:3]
    reader.open("Möbius")
    assert (reader.text("h1"), reader.text("pre")) == (LABELS[3], "<b>plain</b>")
    assert reader.browser.title == LABELS[1]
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
    saved = tmp_path / "the-face-pairing-graph.svg"
    waiting = pytest.importorskip("selenium.webdriver.support.wait")
    waiting.WebDriverWait(reader.browser, 60, 0.05).until(lambda _: saved.exists())
    expected = kn.draw_face_pairing(examples.figure_eight()).svg
    assert canonicalize(from_file=saved) == canonicalize(expected)


def test_a_link_leads_to_a_part_of_a_proof(reader, url):
    reader.browser.get(f"{url}#e3-steps")
    reader.settle()
    assert reader.text(".proved").startswith("Proved: the prime summands")
    assert [article.is_displayed() for article in reader.all("article")].count(True) == 1
