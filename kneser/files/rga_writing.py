"""Writing Regina's data files, in the third generation. No cached result is ever written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, count, groupby, pairwise
from xml.sax.saxutils import escape

from kneser.files import vectors
from kneser.files.items import Item
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.perm import SIGN_INDEX
from kneser.triangulation.links.diagram import Pass
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

#: Flags of a list. "Custom" stops Regina from taking it for the complete list of vertex surfaces.
_EMBEDDED, _IMMERSED, _CUSTOM = 1, 2, 32768

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_ATTRIBUTES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}


def rga_lines(items: Iterable[Item]) -> Iterator[str]:
    """The lines of a file. Surfaces and angle structures go in lists under their triangulation,
    which is written for them unless it is the item just before.
    """
    yield '<?xml version="1.0"?>\n<regina engine="7.0">\n<container label="">'
    inside: tuple[str, ...] = ()
    identifiers = (f"t{number}" for number in count())
    for head, members in _families(items):
        yield from _change_folder(inside, head.folders)
        inside = head.folders
        if isinstance(head.value, Link):
            yield from _link(head.value, head.label)
        elif isinstance(head.value, Triangulation):
            first = next(members, None)
            identifier = "" if first is None else next(identifiers)
            yield from _open_triangulation(head.value, head.label, identifier)
            if first is not None:
                yield from _lists(chain([first], members), identifier)
            yield "</tri>"
    yield from _change_folder(inside, ())
    yield "</container>\n</regina>"


def _families(items: Iterable[Item]) -> Iterator[tuple[Item, Iterator[Item]]]:
    """Each link or triangulation, with the surfaces and angle structures in it that follow."""
    number, head = 0, Item(Triangulation.from_gluings(0, []), "", ())

    def family(item: Item) -> tuple[int, Item]:
        nonlocal number, head
        if isinstance(item.value, Triangulation | Link):
            number, head = number + 1, item
        elif number == 0 or item.value.triangulation != head.value:
            number, head = number + 1, Item(item.value.triangulation, "", item.folders)
        return number, head

    for (_, parent), group in groupby(items, family):
        yield parent, (item for item in group if not isinstance(item.value, Triangulation | Link))


def _change_folder(old: Sequence[str], new: Sequence[str]) -> Iterator[str]:
    shared = 0
    while shared < min(len(old), len(new)) and old[shared] == new[shared]:
        shared += 1
    yield from ["</container>"] * (len(old) - shared)
    yield from (f"<container {_label(name)}>" for name in new[shared:])


def _label(label: str) -> str:
    """The attribute. Characters that XML cannot hold become U+FFFD."""
    text = _NOT_IN_XML.sub("\ufffd", label)
    return f'label="{escape(text, _IN_ATTRIBUTES)}"'


def _open_triangulation(t: Triangulation, label: str, identifier: str) -> Iterator[str]:
    reference = f' id="{identifier}"' if identifier else ""
    yield f'<tri dim="3" size="{t.size}" perm="index" {_label(label)}{reference}>'
    gluings = [
        "-1 -1" if other < 0 else f"{other} {SIGN_INDEX[code]}"
        for other, code in zip(t._adj, t._perm, strict=True)
    ]
    for slot in range(0, len(gluings), 4):
        yield f"  <simplex> {' '.join(gluings[slot : slot + 4])} </simplex>"


def _link(link: Link, label: str) -> Iterator[str]:
    def word(step: Pass) -> str:
        return f"{'^' if step.is_over else '_'}{step.crossing}"

    components = link._passes()
    following = {a: b for steps in components for a, b in pairwise(steps + steps[:1])}
    order = sorted(following, key=lambda step: (step.crossing, not step.is_over))
    signs = " ".join("+" if step.sign > 0 else "-" for step in order[::2])
    starts = " ".join(word(steps[0]) if steps else "(null)" for steps in components)
    yield f"<link {_label(label)}>"
    yield f'  <crossings size="{link.crossing_count}"> {signs} </crossings>'
    yield f"  <connections> {' '.join(word(following[step]) for step in order)} </connections>"
    yield f'  <components size="{len(components)}"> {starts} </components>'
    yield "</link>"


def _lists(members: Iterable[Item], identifier: str) -> Iterator[str]:
    """A list for each run of members that have the same label and are of the same sort."""
    for (tag, sort, label), run in groupby(members, _list_of):
        yield f'<{tag} tri="{identifier}" {sort} algorithm="{_CUSTOM}" {_label(label)}>'
        for value, _, _ in run:
            if isinstance(value, NormalSurface):
                encoding, vector = vectors.surface_vector(value)
                yield f'  <surface enc="{encoding}" {_sparse(vector)}</surface>'
            elif not isinstance(value, Triangulation | Link):
                yield f"  <struct {_sparse(vectors.angle_vector(value.angles))}</struct>"
        yield f"</{tag}>"


def _list_of(item: Item) -> tuple[str, str, str]:
    if not isinstance(item.value, NormalSurface):
        return "angles", 'tautonly="F"', item.label
    flags = _CUSTOM | (_EMBEDDED if item.value.is_embedded else _IMMERSED)
    coords = vectors.COORDS_NUMBER[vectors.surface_coords(item.value)]
    return "surfaces", f'type="{flags}" coords="{coords}"', item.label


def _sparse(vector: Sequence[int | None]) -> str:
    """The end of a start tag, and the non-zero entries. ``Decimal`` prints any number of digits."""
    pairs = (f"{j} {'inf' if x is None else Decimal(x)} " for j, x in enumerate(vector) if x != 0)
    return f'len="{len(vector)}"> {"".join(pairs)}'
