"""HTML with holes in it. Every string is escaped, unless it is marked as `Html`."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import islice

from kneser.common.markup import Html
from kneser.common.picture import Picture

#: The most rows of a plain table.
MAX_ROWS = 1000


@dataclass(frozen=True)
class Hole:
    """Content that a worker process computes, within the time limit.

    ``compute`` must be picklable. If a ``vital`` hole fails, its entry counts as unread.
    """

    compute: Callable[[], object]
    vital: bool = False


class Shortfall(Html):
    """Marks content as incomplete, so that the maker of the page can be told."""


Fragment = list[Html | Hole]


def flatten(content: object) -> Iterator[Html | Hole]:
    """The pieces of some content: text, a number, HTML, a hole, or a list or iterator of these."""
    if isinstance(content, Html | Hole):
        yield content
    elif isinstance(content, list | Iterator):
        for item in content:
            yield from flatten(item)
    elif isinstance(content, bool):
        yield Html("yes" if content else "no")
    elif content is not None:
        yield Html(escape(str(content)))


def opening(name: str, /, **attributes: object) -> Html:
    """A start tag. The keyword ``aria_label`` is ``aria-label``, and ``class_`` is ``class``."""
    written = (
        f' {key.strip("_").replace("_", "-")}="{escape(str(value))}"'
        for key, value in attributes.items()
    )
    return Html(f"<{name}{''.join(written)}>")


def tag(name: str, /, *content: object, **attributes: object) -> Fragment:
    return [opening(name, **attributes), *flatten(list(content)), Html(f"</{name}>")]


def note(*content: object) -> Fragment:
    return tag("p", *content, class_="note")


def warning(*content: object) -> Fragment:
    return tag("span", *content, class_="warning")


def findable(name: str, text: str) -> Fragment:
    """An element by whose text, as well as by its label, Find knows the entry."""
    return tag(name, text, class_="findable")


def shortfall(sentence: str) -> Fragment:
    """A warning that a limit cut something short."""
    return [Shortfall("<p>"), *warning(sentence), Html("</p>")]


def details(summary: object, *content: object, is_open: bool = False) -> Fragment:
    return tag("details", tag("summary", summary), *content, **({"open": ""} if is_open else {}))


def facts(pairs: Iterable[tuple[object, object]]) -> Fragment:
    return tag("dl", ([tag("dt", name), tag("dd", value)] for name, value in pairs))


def table(
    name: str, header: Sequence[str], rows: Iterable[Sequence[object]], total: int
) -> Fragment:
    """A table that scrolls if it is long, and says so if it is cut short."""
    head = tag("thead", tag("tr", (tag("th", title, scope="col") for title in header)))
    body = (tag("tr", (tag("td", cell) for cell in row)) for row in islice(rows, MAX_ROWS))
    grid = tag("table", head, tag("tbody", body))
    shown = tag("div", grid, class_="scroll", tabindex=0, role="group", aria_label=name)
    if total > MAX_ROWS:
        return tag("div", shown, note(f"These are the first {MAX_ROWS:,} of {total:,}."))
    return shown


def figure(picture: Picture, caption: str = "") -> Fragment:
    title = caption or picture.title[0].upper() + picture.title[1:] + "."
    return tag("figure", tag("div", Html(picture.svg)), tag("figcaption", title))


def data(value: object, **attributes: object) -> Fragment:
    """JSON for the page's script. With every ``<`` escaped, no text in it can end the element."""
    text = json.dumps(value, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")
    return tag("script", Html(text), type="application/json", **attributes)


def sections(anchor: str, titled: dict[str, object]) -> Fragment:
    """Sections, after a row of links to them."""
    ids = {title: f"{anchor}-{title.lower().replace(' ', '-')}" for title in titled}
    links = (tag("a", title, href=f"#{ids[title]}") for title in titled)
    bodies = (tag("section", tag("h2", title), titled[title], id=ids[title]) for title in titled)
    return [*tag("div", links, class_="jumps"), *flatten(bodies)]
