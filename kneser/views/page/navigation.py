"""The contents beside the articles: every entry's sign, label and state."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set

from kneser.common.markup import Html
from kneser.views.page.contents import Entry
from kneser.views.page.elements import Fragment, note, tag

#: A longer label loses its middle in the contents, since labels tend to differ at their ends.
MAX_LABEL = 160

#: What each kind of entry is called, and its sign in the contents.
KINDS = {
    "container": ("Folder", ""),
    "triangulation": ("Triangulation", "△"),
    "link": ("Link", "∞"),
    "surfaces": ("Normal surfaces", "◇"),
    "angles": ("Angle structures", "∠"),
    "text": ("Text", "¶"),
    "proof": ("Certificate", "∴"),
    "other": ("Not shown", "·"),
    "error": ("Unreadable", "!"),
}


def label_of(entry: Entry) -> str:
    return entry.label if entry.label.strip() else KINDS[entry.kind][0]


def navigation(entries: Sequence[Entry], brief: Set[int], failed: Mapping[int, str]) -> Fragment:
    """The contents, if there are several entries.

    ``brief`` holds the numbers of the entries that have only a summary, and ``failed`` a word or
    two for each entry that could not be shown, such as "refused".
    """
    if len(entries) == 1:
        return []
    key = note(f"Entries marked “summary” ({len(brief):,}) have only their basic facts.")
    tree = tag("ul", _tree(entries, brief, failed))
    return tag("nav", key if brief else None, tree, aria_label="Contents")


def _tree(entries: Sequence[Entry], brief: Set[int], failed: Mapping[int, str]) -> Iterator[object]:
    """Nested lists of links, in which a folder can be closed."""
    closers: list[Html] = []
    for number, entry in enumerate(entries):
        while len(closers) > entry.depth:
            yield closers.pop()
        label = tag("bdi", _shortened(label_of(entry)))
        if entry.kind == "container":
            yield [Html("<li><details open>"), tag("summary", label), Html("<ul>")]
            closers.append(Html("</ul></details></li>"))
            continue
        kind, sign = KINDS[entry.kind]
        state = tag("small", "summary") if number in brief else []
        if number in failed:
            sign, state = "!", tag("small", failed[number], class_="warning")
        mark = tag("span", sign, role="img", aria_label=kind, title=kind)
        yield [Html("<li>"), tag("a", mark, label, state, href=f"#e{number}"), Html("<ul>")]
        closers.append(Html("</ul></li>"))
    yield closers[::-1]


def _shortened(label: str) -> str:
    half = MAX_LABEL // 2
    return label if len(label) <= MAX_LABEL else f"{label[:half]}…{label[-half:]}"
