"""HTML for notebook display. Every value is escaped, and long tables are summarised."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

#: The most rows that a table shows, and the most characters that a cell shows.
MAX_ROWS = 30
MAX_CELL = 400


class Html(str):
    """Text that is already HTML, and so is not escaped again."""


def text(value: object) -> Html:
    """``value`` as escaped, shortened text."""
    if isinstance(value, Html):
        return value
    shown = ("yes" if value else "no") if isinstance(value, bool) else str(value)
    return Html(escape(shown if len(shown) <= MAX_CELL else shown[:MAX_CELL] + "…"))


def table(header: Sequence[str], rows: Iterable[Sequence[object]], total: int) -> Html:
    """The first rows of a table of ``total`` rows. Later rows are never computed."""
    head = "".join(f"<th>{text(name)}</th>" for name in header)
    body = "".join(
        "<tr>" + "".join(f"<td>{text(cell)}</td>" for cell in row) + "</tr>"
        for row in islice(rows, MAX_ROWS)
    )
    rest = f"<p>… and {total - MAX_ROWS:,} more</p>" if total > MAX_ROWS else ""
    return Html(f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{rest}")


def details(summary: object, content: object) -> Html:
    """Content that opens on demand."""
    return Html(f"<details><summary>{text(summary)}</summary>{text(content)}</details>")


def card(title: object, facts: Iterable[tuple[str, object]] = (), *parts: Html) -> Html:
    """A titled list of facts, followed by further parts."""
    rows = "".join(f"<tr><th>{text(name)}</th><td>{text(fact)}</td></tr>" for name, fact in facts)
    listing = f"<table>{rows}</table>" if rows else ""
    return Html(f"<div><p><strong>{text(title)}</strong></p>{listing}{''.join(parts)}</div>")
