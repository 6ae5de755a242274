"""Lists of surfaces and of angle structures, as data that the page's script sorts and filters.

A row holds a cell for each column, and then the vector as words. An undefined cell is null.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sized
from time import monotonic
from typing import Any, NamedTuple

from kneser.angles.lists import iter_taut_structures, vertex_angle_structures
from kneser.angles.structure import AngleStructure, times_pi
from kneser.common.errors import InvalidInput, PreconditionError, SearchTimeout
from kneser.common.wording import counted, tetrahedra
from kneser.files.reading import packet_members, stored_angle_structure
from kneser.files.vectors import stored_coords, stored_surface, surface_coords
from kneser.surfaces.listing.lists import iter_vertex_surfaces, vertex_surfaces
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.formats.packets import Packet, StoredList
from kneser.triangulation.triangulation import Triangulation
from kneser.views import wording
from kneser.views.discs import disc_counts
from kneser.views.page.elements import (
    Fragment,
    data,
    details,
    facts,
    note,
    shortfall,
    table,
    tag,
    warning,
)

#: The most members of one list on a page.
MAX_MEMBERS = 50_000

#: The part of the time limit in which a whole list must be found. The rest goes to describing it,
#: or else to finding a part of it.
WHOLE_SHARE = 0.5

#: JavaScript's numbers are exact below this. Larger ones are sent as text.
MAX_EXACT = 2**53

#: A member's own name, and the member or why it cannot be read.
Named = tuple[str, Any]


class Column(NamedTuple):
    """``kind`` is how a column is filtered: ``number``, ``choice`` or ``text``."""

    title: str
    kind: str
    cell: Callable[[Any], object]


def _link(surface: NormalSurface) -> str:
    if surface.is_vertex_linking:
        return "vertex"
    edges = surface.thin_edges
    return f"edge {', '.join(map(str, edges))}" if edges else ""


def _slopes(surface: NormalSurface) -> str | None:
    if surface.triangulation.peripheral_curves is None:
        return None
    return " ".join(
        f"({meridian},{longitude})" for meridian, longitude in surface.boundary_slopes()
    )


SURFACE_COLUMNS = (
    Column("χ", "number", lambda s: s.euler_characteristic),
    Column("topology", "text", wording.topology),
    Column("orientable", "choice", lambda s: s.is_orientable),
    Column("two-sided", "choice", lambda s: s.is_two_sided),
    Column(
        "boundary",
        "choice",
        lambda s: "real" if s.has_boundary else "none" if s.is_compact else "spun",
    ),
    Column("slopes", "text", _slopes),
    Column("link of", "text", _link),
    Column("weight", "number", lambda s: sum(s.edge_weights)),
    Column("octagons", "number", lambda s: s.octagons),
)

ANGLE_COLUMNS = (
    Column("strict", "choice", lambda a: a.is_strict),
    Column("taut", "choice", lambda a: a.is_taut),
    Column("transverse taut", "choice", lambda a: a.is_transverse_taut),
    Column("veering", "choice", lambda a: a.is_veering),
)


def _disc_words(surface: NormalSurface) -> Iterator[str]:
    return ("∞" if n is None else str(n) for block in disc_counts(surface) for n in block)


def _angle_words(structure: AngleStructure) -> Iterator[str]:
    return (times_pi(angle) for triple in structure.angles for angle in triple)


class _Kind(NamedTuple):
    noun: str
    columns: tuple[Column, ...]
    words: Callable[[Any], Iterable[str]]
    decode: Callable[..., Any]


KINDS = {
    "surfaces": _Kind("surface", SURFACE_COLUMNS, _disc_words, stored_surface),
    "angles": _Kind("angle structure", ANGLE_COLUMNS, _angle_words, stored_angle_structure),
}


def found_surfaces(t: Triangulation, coords: str, timeout: float) -> Fragment:
    """The vertex surfaces, or those that there is time to find."""
    deadline = monotonic() + timeout
    members: Iterable[NormalSurface]
    try:
        members = vertex_surfaces(t, coords, timeout=WHOLE_SHARE * timeout)
    except SearchTimeout:
        members = _until(deadline, iter_vertex_surfaces, t, coords)
    return _listing("surfaces", t, members, deadline, f"{coords} vertex surface")


def found_angles(t: Triangulation, timeout: float) -> Fragment:
    """The vertex angle structures; or, if they take too long, the taut ones."""
    deadline = monotonic() + timeout
    try:
        members = vertex_angle_structures(t, timeout=WHOLE_SHARE * timeout)
    except SearchTimeout:
        taut = _until(deadline, iter_taut_structures, t)
        late = shortfall("The time limit allowed no list of all vertex angle structures.")
        return [*late, *_listing("angles", t, taut, deadline, "taut structure")]
    return _listing("angles", t, members, deadline, "vertex angle structure")


def _until(
    deadline: float, search: Callable[..., Iterator[Any]], *subject: object
) -> Iterator[Any]:
    """A search that starts when it is first read, since even starting may run out of time."""
    yield from search(*subject, timeout=max(0, deadline - monotonic()))


def given(kind: str, source: Any, timeout: float) -> Fragment:
    """A list from a file's packet, or a sequence of members of one triangulation."""
    deadline, noun = monotonic() + timeout, KINDS[kind].noun
    if isinstance(source, Packet):
        assert isinstance(source.content, StoredList)
        t, total = source.content.triangulation, len(source.content.members)
        entries = packet_members(source, KINDS[kind].decode)
        named = (("" if name == source.label else name, member) for name, _, member in entries)
        listing = _table(kind, t, named, total, deadline, noun)
    else:
        t = source[0].triangulation if source else source.triangulation
        listing = _listing(kind, t, source, deadline, noun)
    about = [("triangulation", f"{tetrahedra(t.size)}, {t._kind()}")]
    if kind == "surfaces":
        about.append(("coordinates", _coords(source)))
    return [*facts(about), *listing, *details("The triangulation's gluings", gluing_table(t))]


def _coords(source: Packet | Iterable[NormalSurface]) -> str:
    """The coordinate systems in which some surfaces were made."""
    if isinstance(source, SurfaceList):
        return source.coords
    if not isinstance(source, Packet):
        return ", ".join(sorted(set(map(surface_coords, source))))
    assert isinstance(source.content, StoredList)
    try:
        return stored_coords(source.content)
    except InvalidInput as error:
        return str(error)


def gluing_table(t: Triangulation) -> Fragment:
    return table("gluings", *t._gluing_table(), t.size)


def _listing(
    kind: str, t: Triangulation, members: Iterable[Any], deadline: float, noun: str
) -> Fragment:
    total = len(members) if isinstance(members, Sized) else None
    return _table(kind, t, (("", member) for member in members), total, deadline, noun)


def _table(
    kind: str,
    t: Triangulation,
    members: Iterable[Named],
    total: int | None,
    deadline: float,
    noun: str,
) -> Fragment:
    rows, faults, cut_short = _rows(KINDS[kind], members, deadline)
    count = counted(len(rows), noun)
    if not cut_short:
        summary = note(f"{count}.")
    elif total is None:
        summary = shortfall(f"Incomplete: the search stopped at {cut_short}, with {count}.")
    else:
        summary = shortfall(f"Incomplete: {count} of {total:,}, because of {cut_short}.")
    if faults:
        summary += tag(
            "p", warning(f"{len(faults):,} could not be read. The first is {faults[0]}.")
        )
    if not rows:
        return summary
    columns = [("#", "number"), ("name", "text"), *(c[:2] for c in KINDS[kind].columns)]
    blank = {title: (None, "", 0) if title == "octagons" else (None, "") for title, _ in columns}
    used = [j for j, c in enumerate(columns) if any(row[j] not in blank[c[0]] for row in rows)]
    content = {
        "kind": kind,
        "size": t.size,
        "columns": [columns[j] for j in used],
        "rows": [[*(row[j] for j in used), row[-1]] for row in rows],
    }
    fallback = tag("noscript", warning("The table needs JavaScript."))
    return [*summary, *tag("div", data(content), fallback, class_="listing")]


def _rows(
    kind: _Kind, members: Iterable[Named], deadline: float
) -> tuple[list[list[object]], list[InvalidInput], str]:
    """The rows, the errors of the members that have none, and the limit that was met, if any."""
    rows: list[list[object]] = []
    faults: list[InvalidInput] = []
    try:
        for index, (name, member) in enumerate(members):
            if len(rows) == MAX_MEMBERS:
                return rows, faults, "the limit on a list's length"
            if monotonic() > deadline:
                raise SearchTimeout
            if isinstance(member, InvalidInput):
                faults.append(member)
            else:
                cells = (_cell(column, member) for column in kind.columns)
                rows.append([index, name, *cells, " ".join(kind.words(member))])
    except SearchTimeout:
        return rows, faults, "the time limit"
    return rows, faults, ""


def _cell(column: Column, member: object) -> object:
    try:
        value = column.cell(member)
    except PreconditionError:  # the surface is spun, or crosses itself
        return None
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value) if isinstance(value, int) and abs(value) >= MAX_EXACT else value
