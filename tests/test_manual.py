"""The manual is whole and current. Its examples run in ``test_docs``."""

import doctest
import re
import runpy
from contextlib import chdir

import pytest

from tests.support.oracle import ask, needs
from tests.test_docs import PAGES, ROOT, blocks

FROM_REGINA = ROOT / "docs" / "from-regina.md"
ROWS = re.findall(r"^\| `(.*)` \| `(.*)` \|$", FROM_REGINA.read_text("utf-8"), re.M)

REGINA_VALUES = """
from regina import *
from regina import open
t, cusped, torus = map(Triangulation3, ["fvPQcdecedekrsnrs", "cPcbbbiht", "bGaj"])
s = NormalSurface(t, NormalCoords.Quad, [0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0, 1])
knot = Link.fromDT("4 6 2")
"""


def results(setup, cells, folder):
    """Run each cell on fresh values. Give its result as text if it is plain, and otherwise None."""
    texts = []
    with chdir(folder):
        for cell in cells:
            names = {}
            exec(setup, names)
            exec(cell if re.match(r"\w+ = ", cell) else f"result = {cell}", names)
            result = names.get("result")
            parts = result if isinstance(result, tuple) else [result]
            is_plain = all(isinstance(x, int | str) or "Integer" in str(type(x)) for x in parts)
            texts.append(str(result) if is_plain else None)
    return texts


@pytest.fixture(scope="module")
def our_results(tmp_path_factory):
    setup = doctest.script_from_examples(blocks(FROM_REGINA, "pycon")[0])
    return results(setup, [ours for _, ours in ROWS], tmp_path_factory.mktemp("kneser"))


def test_every_call_in_the_table_from_regina_runs(our_results):
    assert len(our_results) == FROM_REGINA.read_text("utf-8").count("\n| `")


@needs("regina")
def test_both_columns_give_the_same_plain_values(our_results, tmp_path):
    theirs = ask(results, REGINA_VALUES, [call for call, _ in ROWS], tmp_path)
    pairs = [pair for pair in zip(ROWS, theirs, our_results, strict=True) if pair[2] is not None]
    assert len(pairs) > len(ROWS) / 2
    assert [row for row, expected, found in pairs if found != expected] == []


def test_the_reference_is_current():
    script = runpy.run_path(str(ROOT / "docs" / "reference.py"))
    is_current = script["PAGE"].read_text("utf-8") == script["page"]()
    assert is_current, "a public docstring has changed; run python docs/reference.py"


def test_the_readme_lists_every_page():
    readme, *pages = PAGES
    listed = set(re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", readme.read_text("utf-8"), re.M))
    assert listed == {page.name for page in pages if page.parent.name == "docs"}


def test_the_format_lists_every_page_of_rules():
    index = (ROOT / "docs" / "certificate-format.md").read_text("utf-8")
    listed = set(re.findall(r"^\| \[.*?\]\(format/(.*?)\)", index, re.M))
    assert listed == {page.name for page in PAGES if page.parent.name == "format"}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), anchor
