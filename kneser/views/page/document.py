"""Putting the page together, with its holes filled by worker processes."""

from __future__ import annotations

import hashlib
import os
import shutil
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import closing
from functools import partial
from importlib.resources import files
from tempfile import TemporaryFile
from typing import Any, BinaryIO, NamedTuple

from kneser.batch.sweeps import sweep
from kneser.common.arguments import file_name, integer, one_of
from kneser.common.errors import InvalidCertificate, InvalidInput, KneserError, SearchTimeout
from kneser.common.markup import Html
from kneser.common.output import open_output
from kneser.common.run import Run
from kneser.common.version import VERSION
from kneser.surfaces.coordinates import COORDS
from kneser.triangulation.formats.names import suffix_of
from kneser.views import discs
from kneser.views.page import contents, listings, proofs, triangulations
from kneser.views.page.contents import Entry
from kneser.views.page.elements import (
    Fragment,
    Hole,
    Shortfall,
    data,
    flatten,
    note,
    opening,
    tag,
    warning,
)
from kneser.views.page.navigation import KINDS, label_of, navigation
from kneser.views.page.triangulations import Settings

#: The seconds past its limit after which work that has not stopped by itself is killed.
GRACE = 3

#: The parts of the script, in the order in which they run.
SCRIPTS = ("elements.js", "listing.js", "contents.js", "page.js")


class Outcome(NamedTuple):
    """What is wrong with the entries of a page, and how many computations met a limit."""

    faults: list[str]
    late: int


def write_page(
    path: str | os.PathLike[str],
    items: object,
    *,
    title: str | None = None,
    coords: str = "quad",
    timeout: float = 10,
    detailed: int = 100,
    jobs: int | None = None,
    progress: bool = False,
) -> None:
    """Write one HTML file that shows the items in any browser, without a network.

    ``items`` is one item or a list. An item is whatever `load` takes, a file with many entries, a
    certificate or its file, surfaces or angle structures of one triangulation, or a ``(label,
    item)`` pair. A damaged entry of a file, or a certificate that fails, is shown as such.

    Args:
        coords: the coordinates in which each triangulation's vertex surfaces are listed.
        timeout: the seconds allowed for each computation. The page says which ran out of time.
        detailed: how many triangulations get more than a summary.
        jobs: the number of processes; by default, one for each core.
    """
    check_name(file_name(path, "the first argument"))
    if timeout is None:
        raise InvalidInput("a page needs a timeout, in seconds, for each computation")
    Run(timeout=timeout)  # checks it
    detailed = integer(detailed, "detailed", least=0)
    settings = Settings(one_of(coords, COORDS, "coords"), float(timeout), detailed, jobs)
    is_single = contents.is_labelled(items) or contents.list_kind(items)
    several: Any = (
        items if isinstance(items, list | tuple | Iterator) and not is_single else [items]
    )
    entries = [entry for item in several for entry in contents.of_item(item)]
    name = os.path.splitext(os.path.basename(path))[0] if title is None else str(title)
    if not entries:
        raise InvalidInput("there is nothing to show: the items have no entries")
    with open_output(path) as file:
        write_entries(file, name, entries, settings, progress)


def check_name(path: str | os.PathLike[str]) -> None:
    """Refuse a name whose suffix promises something other than a page."""
    suffix = suffix_of(os.fspath(path))
    if suffix not in ("", ".html", ".htm"):
        raise InvalidInput(f"a page is HTML, so its name must end in .html, not {suffix}")


def write_entries(
    file: BinaryIO, title: str, entries: Sequence[Entry], settings: Settings, progress: bool
) -> Outcome:
    """Write the page of a tree of entries.

    The articles wait in a temporary file, since the contents come first and say which failed.
    """
    subjects = [i for i, entry in enumerate(entries) if entry.kind in ("triangulation", "link")]
    brief = set(subjects[settings.detailed :])
    articles = dict(_articles(entries, settings, brief))
    failed = {i: "unreadable" for i, entry in enumerate(entries) if entry.kind == "error"}
    faults = [entries[number].value for number in failed]
    with TemporaryFile() as body:
        errors, late = _write_articles(body, articles, settings, progress)
        for number, error in errors.items():
            entry = entries[number]
            failed[number] = _failure(entry, error)
            faults.append(f"{label_of(entry)}: {_excuse(error, settings.timeout, vital=True)}")
        _write(file, _start(title, navigation(entries, brief, failed)))
        body.seek(0)
        shutil.copyfileobj(body, file)
    _write(file, _end(settings))
    return Outcome(faults, late)


def _write_articles(
    file: BinaryIO, articles: dict[int, Fragment], settings: Settings, progress: bool
) -> tuple[dict[int, BaseException | None], int]:
    """Return the errors of vital holes by entry, and how many computations met a limit."""
    holes = [piece for article in articles.values() for piece in article if isinstance(piece, Hole)]
    errors: dict[int, BaseException | None] = {}
    late, limit = 0, settings.timeout + GRACE
    with closing(
        sweep(_filled, holes, jobs=settings.jobs, timeout=limit, progress=progress)
    ) as results:
        for number, article in articles.items():
            for piece in article:
                if not isinstance(piece, Hole):
                    _write(file, [piece])
                elif (result := next(results)).answer is not None:
                    html, is_incomplete = result.answer
                    _write(file, [html])
                    late += is_incomplete
                else:
                    excuse = _excuse(result.error, settings.timeout, vital=piece.vital)
                    _write(file, _alert(excuse) if piece.vital else warning(excuse))
                    late += isinstance(result.error, SearchTimeout)
                    if piece.vital:
                        errors[number] = result.error
    return errors, late


def _write(file: BinaryIO, pieces: Iterable[object]) -> None:
    file.write("".join(map(str, pieces)).encode(errors="replace"))  # a file's name may not be text


def _filled(hole: Hole) -> tuple[str, bool]:
    """The HTML for a hole, and whether it is incomplete."""
    pieces = list(flatten(hole.compute()))
    return "".join(map(str, pieces)), any(isinstance(piece, Shortfall) for piece in pieces)


def _excuse(error: BaseException | None, timeout: float, *, vital: bool) -> str:
    if isinstance(error, SearchTimeout):
        state = "Not checked" if vital else "Not known"
        return f"{state}: the time limit of {timeout:g} s passed."
    if isinstance(error, InvalidCertificate):
        return f"Refused, so this proves nothing: {error}."
    cause = error if isinstance(error, KneserError) else repr(error)
    return f"Not computed: {cause}."


def _failure(entry: Entry, error: BaseException | None) -> str:
    """What the contents say of an entry whose vital hole was not filled."""
    if isinstance(error, InvalidCertificate):
        return "refused"
    return "not checked" if entry.kind == "proof" else "not read"


def _alert(sentence: str) -> Fragment:
    return tag("p", sentence, class_="alert")


def _articles(
    entries: Sequence[Entry], settings: Settings, brief: Set[int]
) -> Iterator[tuple[int, Fragment]]:
    above: list[str] = []
    for number, entry in enumerate(entries):
        above[entry.depth :] = [label_of(entry)]
        if entry.kind == "container":
            continue
        anchor = f"e{number}"
        place = tag(
            "p",
            (tag("bdi", label) for label in above[:-1]),
            tag("bdi", KINDS[entry.kind][0], ", summary only" * (number in brief)),
            class_="place",
        )
        heading = tag("h1", label_of(entry))
        remark = tag("p", entry.remark, class_="remark") if entry.remark else None
        body = _body(anchor, entry, settings, in_full=number not in brief)
        yield number, tag("article", place, heading, remark, body, id=anchor)


def _body(anchor: str, entry: Entry, settings: Settings, *, in_full: bool) -> object:
    match entry.kind:
        case "triangulation" | "link" if in_full:
            return triangulations.article(anchor, entry.value, settings)
        case "triangulation" | "link":
            return triangulations.brief(entry.value)
        case "surfaces" | "angles":
            return Hole(partial(listings.given, entry.kind, entry.value, settings.timeout), True)
        case "proof":
            return Hole(partial(proofs.article, anchor, entry.value, settings.timeout), True)
        case "text":
            return tag("pre", entry.value)
        case "error":
            return _alert(entry.value)
    return note(f"Kneser does not read packets of this kind ({entry.value}).")


def _asset(name: str) -> Html:
    return Html(files(__package__).joinpath(name).read_text("utf-8"))


def _start(title: str, tree: Fragment) -> Iterator[object]:
    """Everything before the articles. The policy lets nothing load, and only our script run."""
    style, script = (
        b64encode(hashlib.sha256(source.encode()).digest()).decode()
        for source in (_asset("page.css"), _script())
    )
    policy = (
        f"default-src 'none'; style-src 'sha256-{style}'; script-src 'sha256-{script}'; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    head = tag(
        "head",
        opening("meta", charset="utf-8"),
        opening("meta", http_equiv="Content-Security-Policy", content=policy),
        opening("meta", name="viewport", content="width=device-width, initial-scale=1"),
        opening("link", rel="icon", href="data:,"),
        tag("title", title),
        tag("style", _asset("page.css")),
        tag("script", _script()),  # here, so that the articles are hidden before any is laid out
    )
    bar = tag("header", tag("b", "Kneser"), tag("bdi", title))
    return flatten(
        [
            Html('<!doctype html>\n<html lang="en">'),
            head,
            opening("body"),
            bar,
            tree,
            opening("main"),
        ]
    )


def _end(settings: Settings) -> Iterator[object]:
    credit = f"Made by Kneser {VERSION}, with up to {settings.timeout:g} s for each computation."
    stencils = data(discs.stencils(), id="stencils")
    return flatten([tag("footer", credit), Html("</main>"), stencils, Html("</body></html>\n")])


def _script() -> Html:
    return Html("".join(map(_asset, SCRIPTS)))
